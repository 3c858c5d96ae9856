"""What all figures share: sizes, colours, labels, and the line that says where the flow came from."""

import io
import re
import textwrap
from collections.abc import Sequence
from itertools import cycle
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox
from numpy.typing import ArrayLike

from tpdf._base.files import replacing
from tpdf._errors import InputError
from tpdf._results.summary import method, title

# Okabe and Ito's colours and four of Tol's, which colour-blind readers can tell apart.
COLOURS = {
    "IEM": "#0072B2",
    "MC": "#009E73",
    "EMST": "#D55E00",
    "MAPPING": "#332288",
    "KERM": "#999933",
    "MMC": "#882255",
    "SPMM": "#CC79A7",
    "IEM-DD": "#56B4E9",
    "EMST-DD": "#E69F00",
    "EMST-BURSTS": "#AA3377",
}
REFERENCE_STYLE: dict[str, Any] = {"color": "black", "linewidth": 2.2, "zorder": 1.9}
_OTHER_COLOUR = "0.5"
_BANNER = 0.3  # inches
_LETTERS_PER_INCH = 13
_DASHES = ("-", "--", ":", "-.")
_PREFIXES = ((1.0, ""), (1e-3, "m"), (1e-6, "µ"), (1e-9, "n"))


class _NotebookFigure(Figure):
    """Notebooks show only pyplot's figures by themselves, and pyplot would keep every one in memory."""

    def _repr_png_(self) -> bytes:
        self.savefig(image := io.BytesIO(), format="png")
        return image.getvalue()


def as_typed(text: str) -> str:
    """A user's words for a figure. Matplotlib would take what stands between two $ for a formula."""
    return text.replace("$", r"\$")


def new_figure(results: Sequence[xr.Dataset], rows: int, columns: int, **sharing: Any) -> tuple[Figure, Any]:
    """A figure and its 2-D array of axes, with the results' sources along the bottom."""
    width = max(3.3 * columns + 0.8, 6.4)
    figure = _NotebookFigure(figsize=(width, max(2.5 * rows + 0.9, 4.0)), layout="constrained")
    if sources := "; ".join(dict.fromkeys(filter(None, (result.attrs["source"] for result in results)))):
        text = as_typed(textwrap.fill(f"Source: {sources}", int(14 * width)))
        figure.supxlabel(text, fontsize="small", color="0.35")
    return figure, figure.subplots(rows, columns, squeeze=False, **sharing)


def save_figure(figure: Figure, path: Path, banner: str = "") -> None:
    """A `banner` is written in red, in a strip that is added above the figure."""
    kind = path.suffix[1:].lower()
    if kind not in figure.canvas.get_supported_filetypes():
        raise InputError(f"{path} is not the name of an image. End it with .png, .pdf or .svg.")
    (width, height), page = figure.get_size_inches(), None
    if banner:
        look: dict[str, Any] = {"ha": "center", "va": "center", "color": "red", "weight": "bold"}
        text = figure.text(0.5, 1 + _BANNER / 2 / height, banner, **look)
        page = Bbox.from_bounds(0, 0, width, height + _BANNER)
    with replacing(path) as draft:
        figure.savefig(draft, format=kind, dpi=140, bbox_inches=page)
    if banner:
        text.remove()


def names(results: Sequence[xr.Dataset]) -> list[str]:
    """The case and the model, and the file too if those do not tell the results apart."""
    titles = [
        _reference_name(it) if is_reference(it) else it.attrs.get("label") or title(it) for it in results
    ]
    return [
        as_typed(name if titles.count(name) == 1 else f"{result.attrs.get('file', i + 1)}: {name}")
        for i, (result, name) in enumerate(zip(results, titles, strict=True))
    ]


def line_styles(results: Sequence[xr.Dataset]) -> list[dict[str, Any]]:
    """One colour for each model, and black for a reference. Those of one colour differ by their dashes."""
    styles = [
        REFERENCE_STYLE if is_reference(result) else {"color": COLOURS.get(method(result), _OTHER_COLOUR)}
        for result in results
    ]
    swept = [i for i, result in enumerate(results) if "label" in result.attrs]
    if len({method(results[i]) for i in swept}) == 1:  # of one model, so colour is free for the varied keys
        for i, colour in zip(swept, cycle(COLOURS.values())):
            styles[i] = {"color": colour}
    return [
        style | {"linestyle": _DASHES[styles[:i].count(style) % len(_DASHES)], "label": name}
        for i, (style, name) in enumerate(zip(styles, names(results), strict=True))
    ]


def plot_band(axes: Axes, along: ArrayLike, mean: ArrayLike, error: ArrayLike, colour: str) -> None:
    """One standard error to each side of a curve."""
    low, high = np.subtract(mean, np.asarray(error)), np.add(mean, np.asarray(error))
    axes.fill_between(along, low, high, color=colour, alpha=0.25, linewidth=0)


def is_reference(statistics: xr.Dataset) -> bool:
    return "case" not in statistics.attrs


def _reference_name(reference: xr.Dataset) -> str:
    """The start of its source. The whole is printed below the figure."""
    start = re.split(r"[,;:] | \(", reference.attrs["source"])[0]
    return f"reference: {textwrap.shorten(start, 28, placeholder='…')}"


def add_legend(figure: Figure, *axes: Any) -> None:
    """Above the figure, with each label of these axes once."""
    lines = {
        name: handle for each in axes for handle, name in zip(*each.get_legend_handles_labels(), strict=True)
    }
    fitting = int(_LETTERS_PER_INCH * figure.get_figwidth() / (max(map(len, lines), default=0) + 6))
    columns = max(min(len(lines), fitting, 3), 1)
    figure.legend(lines.values(), lines, loc="outside upper center", ncols=columns, frameon=False)


def scale_for(values: Sequence[xr.DataArray]) -> tuple[float, str]:
    """A handy unit for some times or lengths, in SI and by name."""
    largest, si = max(float(np.abs(array).max()) for array in values), values[0].attrs["units"]
    factor, prefix = next((pair for pair in _PREFIXES if largest >= pair[0]), _PREFIXES[-1])
    return factor, prefix + si


def label(variable: xr.DataArray, width: int = 30) -> str:
    name, units = variable.attrs.get("long_name", variable.name), variable.attrs.get("units", "1")
    return as_typed(textwrap.fill(str(name) if units == "1" else f"{name},\N{NO-BREAK SPACE}{units}", width))
