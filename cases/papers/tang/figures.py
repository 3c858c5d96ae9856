"""Figs. 1 to 6."""

from collections.abc import Collection
from functools import partial

from matplotlib.figure import Figure

from tpdf._figures.style import COLOURS, new_figure
from tpdf._reproduce.paper import Name, Plot, Results
from tpdf.cases.papers.krisman.fields import draw_pdfs
from tpdf.cases.papers.krisman.profiles import draw_profiles
from tpdf.cases.papers.krisman.runs import MODELS
from tpdf.cases.papers.tang.gradient import points
from tpdf.cases.papers.tang.runs import GRADIENT_B, GRADIENT_Q, SHOWN_Q, TIMES, jet_of, spmm

_PROFILES = {
    2: ("Z_mean", "The mean mixture fraction across the jet"),
    3: ("Z_rms", "The rms of mixture fraction across the jet"),
    4: ("T_mean", "The mean temperature across the jet"),
}
_MARKERS = "os^D"


def plots(names: Collection[Name], flame: str) -> list[Plot]:
    gradient, jet = ([name for name in names if name[0] == kind] for kind in ("gradient", "jet"))
    shown = [name for name in jet if name[1] in (*MODELS, spmm(SHOWN_Q), "table")]
    verification = (
        "SPMM's stationary variance in a uniform mean gradient, without and with the shadow's own walk. "
        "Above, against the exact result; below, against Eq. 7 as the paper prints it. The line is equality."
    )
    return [
        Plot(1, verification, draw_gradient, gradient),
        *(
            Plot(number, f"{what}, near the paper's two times.", partial(_profiles, flame, variable), shown)
            for number, (variable, what) in _PROFILES.items()
        ),
        *(
            Plot(
                number,
                f"The PDF of temperature given the mixture fraction, near {time:g} jet times. Above are the "
                "established models, and below is SPMM, from its most local mixing to its least.",
                partial(_pdfs, flame, time),
                jet,
            )
            for number, time in zip((5, 6), TIMES, strict=True)
        ),
    ]


def draw_gradient(results: Results) -> Figure:
    figure, grid = new_figure([], 2, 2, sharex="row", sharey=True)
    found = points(results)
    top = 1.15 * max(point.measured for point in found)
    formulas = {"exact": "exact, (1 + 1/q)/c", "printed": "Eq. 7 as printed, 1/c + 1/q"}
    for row, (formula, label) in zip(grid, formulas.items(), strict=True):
        for axes, b in zip(row, GRADIENT_B, strict=True):
            axes.plot([0, top], [0, top], color="black", linewidth=1)
            for q, marker in zip(GRADIENT_Q, _MARKERS, strict=True):
                own = [point for point in found if (point.b, point.q) == (b, q)]
                x, y = [getattr(point, formula) for point in own], [point.measured for point in own]
                axes.plot(x, y, marker, color=COLOURS["SPMM"], fillstyle="none", label=f"q = {q:g}")
            axes.set(title=f"b = {b}", xlabel=label, xlim=(0, None), ylim=(0, top))
        row[0].set_ylabel("simulated var(φ) Ω/(ΓG²)")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=4, frameon=False)
    return figure


def _profiles(flame: str, variable: str, results: Results) -> Figure:
    return draw_profiles([jet_of(results, flame)], variable, TIMES)


def _pdfs(flame: str, time: float, results: Results) -> Figure:
    return draw_pdfs(jet_of(results, flame), "T", [time])
