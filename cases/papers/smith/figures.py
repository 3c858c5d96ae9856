"""Smith's figures: CMC as lines, and tpdf's own DNS as dots."""

from collections.abc import Callable, Mapping
from typing import Any

import xarray as xr
from matplotlib.figure import Figure

from tpdf._figures.style import new_figure
from tpdf._reproduce.paper import Plot, Results
from tpdf._tables.format.box import pooled
from tpdf.cases.papers.smith.runs import SCHEMES, at

# Tol's muted colours, which keep clear of those of the mixing models.
_SPECIES = {
    "H2": ("H₂", "#332288"),
    "O2": ("O₂", "#44AA99"),
    "H2O": ("H₂O", "#882255"),
    "H": ("H", "#999933"),
}
_TIMES = {1 / 3: ("t = τ/3", "#88CCEE"), 2 / 3: ("t = 2τ/3", "#4477AA"), 1: ("t = τ", "#332288")}
_SCHEME_COLOURS = {"one-step": "#CC6677", "two-step": "#332288", "detailed": "#117733"}
_ETA = "mixture fraction η"
_T = "⟨T | η⟩, K"

Pick = Callable[[xr.Dataset], xr.DataArray]
Pair = tuple[xr.Dataset, xr.Dataset]


def _pair(results: Results, scheme: str) -> Pair:
    """CMC, and the mean of the DNS's seeds."""
    return results[scheme], pooled(results[scheme, "dns"])


def _new(columns: int, chemistry: str) -> tuple[Figure, Any]:
    figure, axes = new_figure([], 1, columns)
    remark = f"Lines are CMC and dots tpdf's own DNS, not the paper's, with {chemistry} chemistry."
    figure.supxlabel(remark, fontsize="small", color="0.35")
    return figure, axes[0]


def _draw(axes: Any, pair: Pair, pick: Pick, colour: str, label: str = "", weight: float = 1) -> None:
    """Against η, or against t/τ."""
    line = {"label": label, "linewidth": 1.5 * weight}
    dots = {"linestyle": "none", "marker": "o", "markersize": 3 * weight**0.6}
    for result, look in zip(pair, (line, dots), strict=True):
        curve = pick(result)
        axes.plot(curve.Z if "Z" in curve.dims else curve.time / curve.time[-1], curve, color=colour, **look)
    axes.set(xlabel=_ETA if "Z" in curve.dims else "t / τ", xlim=(0, 1))


def _legend(axes: Any) -> None:
    """Above the panel, where it hides nothing."""
    count = len(axes.get_legend_handles_labels()[0])
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=count, frameon=False, columnspacing=1)


def _profiles(axes: Any, pair: Pair, pick: Pick, label: str, times: tuple[float, ...] = (1 / 3, 1)) -> None:
    for fraction in times:
        name, colour = _TIMES[fraction]
        _draw(axes, (at(pair[0], fraction), at(pair[1], fraction)), pick, colour, name)
    axes.set_ylabel(label)
    _legend(axes)


def _of(variable: str, species: str | None = None, factor: float = 1) -> Pick:
    return lambda result: factor * (result[variable].sel(species=species) if species else result[variable])


def _species(axes: Any, pair: Pair, variable: str, factors: Mapping[str, int], label: str) -> None:
    for species, factor in factors.items():
        name, colour = _SPECIES[species]
        _draw(
            axes,
            pair,
            _of(variable, species, factor),
            colour,
            name if factor == 1 else f"{name} × {factor:,}",
        )
    axes.set(ylabel=label, ylim=(0, None))
    _legend(axes)


def _start(results: Results) -> Figure:
    figure, (axes,) = _new(1, "two-step")
    cmc, dns = (at(each, 0) for each in _pair(results, "two-step"))
    _species(axes, (cmc, dns), "conditional_Y_mean", {"H2": 10, "O2": 1, "H2O": 1, "H": 200_000}, "⟨Y | η⟩")
    return figure


def _schemes(results: Results) -> Figure:
    figure, (left, right) = _new(2, "reduced")
    for scheme, weight in zip(SCHEMES, (3, 1), strict=True):  # or the second would hide the first
        pair, look = _pair(results, scheme), (_SCHEME_COLOURS[scheme], scheme, weight)
        _draw(left, pair, lambda each: each.Z_rms**2 / (each.Z_mean * (1 - each.Z_mean)), *look)
        _draw(right, pair, _of("Y_mean", "H2O"), *look)
    for axes, label in (left, "unmixedness, by mass"), (right, "mean mass fraction of H₂O"):
        axes.set_ylabel(label)
        _legend(axes)
    return figure


def _dissipation(results: Results) -> Figure:
    figure, (axes,) = _new(1, "two-step")
    _profiles(axes, _pair(results, "two-step"), _of("conditional_dissipation"), "⟨χ | η⟩, 1/s", tuple(_TIMES))
    axes.set_ylim(bottom=0)
    return figure


def _one_step_profiles(results: Results) -> Figure:
    (figure, (left, right)), pair = _new(2, "one-step"), _pair(results, "one-step")
    _profiles(left, pair, _of("conditional_T_mean"), _T)
    _profiles(right, pair, _of("conditional_Y_mean", "H2O"), "⟨Y | η⟩ of H₂O")
    return figure


def _one_step_histories(results: Results) -> Figure:
    (figure, (left, middle, right)), pair = _new(3, "one-step"), _pair(results, "one-step")
    _species(left, pair, "Y_mean", {"H2": 10, "O2": 1, "H2O": 1}, "mean mass fraction")
    _draw(middle, pair, _of("T_mean"), "0.2")
    _draw(right, pair, _of("pressure", factor=1e-3), "0.2")
    middle.set_ylabel("mean temperature, K")
    right.set_ylabel("pressure, kPa")
    return figure


def _radical(results: Results) -> Figure:
    figure, (axes,) = _new(1, "two-step")
    _profiles(axes, _pair(results, "two-step"), _of("conditional_Y_mean", "H", 1e4), "⟨Y | η⟩ of H × 10,000")
    return figure


def _temperatures(results: Results) -> Figure:
    figure, (left, right) = _new(2, "reduced and detailed")
    _profiles(left, _pair(results, "two-step"), _of("conditional_T_mean"), _T)

    def near_peak(result: xr.Dataset) -> xr.DataArray:
        return at(result, 1).conditional_T_mean.sel(Z=slice(0.38, 0.62))

    for scheme, colour in _SCHEME_COLOURS.items():
        _draw(right, _pair(results, scheme), near_peak, colour, scheme)
    right.set(ylabel="⟨T | η⟩ at t = τ, K", xlim=(0.4, 0.6))
    _legend(right)
    return figure


def _two_step_histories(results: Results) -> Figure:
    figure, (axes,) = _new(1, "two-step")
    _species(
        axes, _pair(results, "two-step"), "Y_mean", {"H2": 10, "H2O": 1, "H": 10_000}, "mean mass fraction"
    )
    return figure


_ONE, _TWO, _DETAILED = ([scheme, (scheme, "dns")] for scheme in _SCHEME_COLOURS)
PLOTS = [
    Plot(2, "The conditional mass fractions at the start, which are those of equilibrium.", _start, _TWO),
    Plot(3, "The unmixedness, which CMC takes from the DNS, and the mean H₂O.", _schemes, _ONE + _TWO),
    Plot(4, "The conditional scalar dissipation. CMC's follows from a clipped Gaussian.", _dissipation, _TWO),
    Plot(5, "The conditional temperature and H₂O with one-step chemistry.", _one_step_profiles, _ONE),
    Plot(6, "The mean species, temperature and pressure with one-step chemistry.", _one_step_histories, _ONE),
    Plot(7, "The conditional mass fraction of H with two-step chemistry.", _radical, _TWO),
    Plot(
        8,
        "Left: the conditional temperature with two-step chemistry. Right: its peak at τ in each scheme, "
        "and in the detailed mechanism.",
        _temperatures,
        _ONE + _TWO + _DETAILED,
    ),
    Plot(9, "The mean species with two-step chemistry.", _two_step_histories, _TWO),
]
