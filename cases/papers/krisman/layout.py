"""What the figures share: the line that names the flows, the lines' styles and the axes' labels."""

import textwrap
from collections.abc import Sequence
from typing import Any

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from tpdf._figures.style import COLOURS, REFERENCE_STYLE, as_typed
from tpdf.cases.papers.krisman.jet import Jet

TIME, Y = "$t/t_j$", "$y/H$"
LABELS = {"T_mean": "mean T, K", "Z_mean": "mean Z", "Z_rms": "rms Z"}
_DASHES = ("-", "--", "-.", ":")


def sheet(
    jets: Sequence[Jet], rows: int, columns: int, variable: str | None, width: float = 3.3, **sharing: Any
) -> tuple[Figure, Any]:
    """A figure and its 2-D array of axes. Its foot names each flow, and says if it lacks `variable`."""
    flames: dict[str, dict[str, None]] = {}
    for jet in jets:
        lacks = variable and jet.reference_with(variable) is None
        flames.setdefault(jet.source + ("; no reference to show" if lacks else ""), {})[jet.title] = None
    width = max(width * columns + 0.8, 7.0)
    lines = [
        textwrap.fill(f"{', '.join(titles)}: {said}.", int(14 * width)) for said, titles in flames.items()
    ]
    foot = "\n".join(lines)
    figure = Figure(figsize=(width, 2.3 * rows + 0.9 + 0.15 * foot.count("\n")), layout="constrained")
    figure.supxlabel(as_typed(foot), fontsize="small", color="0.35")
    return figure, figure.subplots(rows, columns, squeeze=False, **sharing)


def styles(jet: Jet) -> list[dict[str, Any]]:
    """For each run, its model's colour. Runs of one model differ by their dashes, and the last is solid."""
    colours = [COLOURS[jet.model or label.split()[0].rstrip(",")] for label in jet.runs]
    return [
        {
            "color": colour,
            "linestyle": _DASHES[colours[i + 1 :].count(colour) % len(_DASHES)],
            "linewidth": 1.3,
        }
        for i, colour in enumerate(colours)
    ]


def add_legend(figure: Figure, jets: Sequence[Jet], variable: str | None, name: str = "{}") -> None:
    """Above the figure. `name` makes a label of a varied key's value."""
    lines = {}
    for jet in jets:
        if variable and jet.reference_with(variable) is not None:
            lines[f"reference: {jet.origin}"] = Line2D([], [], **REFERENCE_STYLE)
    for jet in jets:
        for label, style in zip(jet.runs, styles(jet), strict=True):
            if jet.model:
                style["color"] = "0.4"
            lines[name.format(label)] = Line2D([], [], **style)
    figure.legend(lines.values(), lines, loc="outside upper center", ncols=min(len(lines), 5), frameon=False)


def reach(jets: Sequence[Jet]) -> float:
    """The y/H a little beyond which only oxidiser is found, at any time."""
    runs = [run for jet in jets for run in jet.runs.values()]
    edge = max(float(run.y.where((run.Z_mean > 0.002).any("time")).max()) for run in runs)
    return min(1.05 * edge, max(float(run.y[-1]) for run in runs))


def heading(jet: Jet) -> str:
    return f"{jet.title}, {jet.model or jet.origin}"
