"""The figures of round jets. Each overlays several results, and shows the measurements that they carry."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tpdf._figures.panels import Results, all_have
from tpdf._figures.particles import spread_over
from tpdf._figures.style import add_legend, line_styles, names, new_figure
from tpdf._kinds.round_jet.comparison import field_of, measured
from tpdf._kinds.round_jet.panels import (
    at_station,
    diameter,
    label_of,
    plot_across,
    plot_axis,
    plot_burning_index,
    plot_conditional,
    plot_picture,
    plot_scatter,
)

_STATIONS = (15.0, 30.0, 45.0, 60.0, 7.5)
"""In diameters, the most telling first."""
_WARM = 5.0  # K between the coldest and the hottest mean, below which T is not worth a panel


def figures_of(results: Results) -> dict[str, Callable[[Results], Figure]]:
    """Those for which all the results have the data."""
    found: dict[str, Callable[[Results], Figure]] = {"overview": draw_overview}
    if min(result.x.size for result in results) > 1:
        found["temperature" if _pictured(results) == "T_mean" else "mixture-fraction"] = draw_pictures
    found |= {"axis": draw_axis, "profiles": draw_profiles}
    if all_have(results, "burning_index"):
        found |= {"conditional": draw_conditional_means, "burning": draw_burning_index}
        if all_have(results, "particle_T"):
            found["scatter"] = draw_scatter
    return found


def draw_overview(results: Results) -> Figure:
    """Three panels along the jet above three across it. One result gets its picture beside them."""
    figure, grid = _new_figure(results, 2, 3)
    name, burns = _pictured(results), all_have(results, "burning_index")
    if len(results) == 1 and results[0].x.size > 1:
        figure.set_figwidth(figure.get_figwidth() + 2.2)
        places = figure.add_gridspec(2, 4, width_ratios=[0.75, 1, 1, 1])
        for (row, column), axes in np.ndenumerate(grid):
            axes.set_subplotspec(places[row, column + 1])
        _plot_pictures(figure, [figure.add_subplot(places[:, 0])], results)
    along = ["T_mean", "Z_mean"] if burns else ["Z_mean", "Z_rms", "U_mean"]
    for axes, each in zip(grid[0], along, strict=False):
        plot_axis(axes, results, each)
        axes.set_title("on the axis")
    stations = _stations(results, "profiles", 2 if burns else 3)
    for axes, station in zip(grid[1], stations, strict=False):
        plot_across(axes, results, name, station)
    if burns:
        plot_burning_index(grid[0, 2], results)
        plot_conditional(grid[1, 2], results, "T_mean", _stations(results, "conditional", 1)[0])
    for axes in grid.flat:
        if not axes.lines:
            axes.remove()
    add_legend(figure, *figure.axes)
    return figure


def draw_pictures(results: Results) -> Figure:
    """Mean T over x and r, or mean Z if all is at one temperature."""
    figure, grid = new_figure(results, 1, len(results), sharex=True, sharey=True)
    figure.set_size_inches(2.2 * len(results) + 1.6, 6.4)
    _plot_pictures(figure, grid[0], results)
    for axes, name in zip(grid[0], names(results), strict=True):
        axes.set_title(name, fontsize="medium")
        axes.label_outer()
    return figure


def draw_axis(results: Results) -> Figure:
    shown = _quantities(results)
    columns = 3 if len(shown) % 3 == 0 else len(shown)
    figure, grid = _new_figure(results, len(shown) // columns, columns, sharex=True)
    for axes, name in zip(grid.flat, shown, strict=True):
        plot_axis(axes, results, name)
    for axes in grid[:-1].flat:
        axes.set_xlabel("")
    add_legend(figure, *grid.flat)
    return figure


def draw_profiles(results: Results) -> Figure:
    return _draw_at_stations(results, plot_across, _quantities(results), _stations(results, "profiles", 4))


def draw_conditional_means(results: Results) -> Figure:
    shown = ["T_mean", *_present(results, "Y_CO", "Y_H2", "Y_OH", "Y_NO")]
    return _draw_at_stations(results, plot_conditional, shown, _stations(results, "conditional", 3))


def draw_burning_index(results: Results) -> Figure:
    figure, grid = _new_figure(results, 1, 1)
    plot_burning_index(grid[0, 0], results)
    add_legend(figure, grid[0, 0])
    return figure


def draw_scatter(results: Results) -> Figure:
    """T against Z, in rows for up to three snapshots: any single shots, and then the particles."""
    first, shots = results[0], [each for each in results if measured(each, "shots")][:1]
    stations = spread_over(first.snapshot_x) / diameter(first)
    figure, grid = _new_figure(results, len(stations), len(shots) + len(results), sharex=True, sharey=True)
    for row, station in zip(grid, stations, strict=True):
        for result in shots:
            # A snapshot falls on the nearest step.
            nearest = min(
                np.unique(result.measured_shot_x) / diameter(result), key=lambda x: abs(x - station)
            )  # noqa: B023
            table = at_station(result, "shots", nearest)
            plot_scatter(row[0], table.Z.values, table["T"].values, "black")
            row[0].set_title(f"single shots, x/d = {nearest:.3g}", fontsize="medium")
        for axes, result, style in zip(row[len(shots) :], results, line_styles(results), strict=True):
            taken = result.sel(snapshot_x=station * diameter(result), method="nearest")
            plot_scatter(axes, taken.particle_Z.values, taken.particle_T.values, style["color"])
            where = float(taken.snapshot_x) / diameter(result)
            axes.set_title(f"{style['label']}, x/d = {where:.2g}", fontsize="medium")
    for axes in grid.flat:
        axes.label_outer()
    return figure


def _new_figure(results: Results, rows: int, columns: int, **sharing: Any) -> tuple[Figure, Any]:
    """With the measurements' authors among the sources."""
    credits = [
        xr.Dataset(attrs={"source": f"measurements by {result.attrs['reference']}"})
        for result in results
        if "reference" in result.attrs
    ]
    return new_figure([*results, *credits], rows, columns, **sharing)


def _plot_pictures(figure: Figure, panels: Sequence[Axes], results: Results) -> None:
    name = _pictured(results)
    limits = (
        min(float(each[name].min()) for each in results),
        max(float(each[name].max()) for each in results),
    )
    for axes, result in zip(panels, results, strict=True):
        image = plot_picture(axes, result, name, limits)
    figure.colorbar(image, ax=list(panels), label=label_of(name), aspect=35)


def _draw_at_stations(
    results: Results,
    plot: Callable[[Axes, Results, str, float], None],
    shown: list[str],
    stations: list[float],
) -> Figure:
    figure, grid = _new_figure(results, len(shown), len(stations), sharex="col", sharey="row")
    figure.set_figheight(1.9 * len(shown) + 1.1)
    for (row, column), axes in np.ndenumerate(grid):
        plot(axes, results, shown[row], stations[column])
        axes.label_outer()
        if row:
            axes.set_title("")
    add_legend(figure, *grid.flat)
    return figure


def _pictured(results: Results) -> str:
    return "T_mean" if any(np.ptp(result.T_mean.values) > _WARM for result in results) else "Z_mean"


def _quantities(results: Results) -> list[str]:
    thermal = ["T_mean", "T_rms", *_present(results, "Y_CO")] if _pictured(results) == "T_mean" else []
    return ["Z_mean", "Z_rms", "U_mean", *thermal]


def _present(results: Results, *species: str) -> list[str]:
    """Those of which every result has some."""
    fields = {name: [field_of(result, name) for result in results] for name in species}
    return [name for name in species if all(it is not None and it.max() > 1e-12 for it in fields[name])]


def _stations(results: Results, table: str, count: int) -> list[float]:
    """Values of x/d that every result reaches: where there are measured profiles, or else the usual ones."""
    end = min(float(result.x[-1]) / diameter(result) for result in results) * (1 + 1e-3)
    found: set[float] = set()
    for result in results:
        if "x" in (points := measured(result, table)):
            x, repeats = np.unique(np.round(points.x / diameter(result), 2), return_counts=True)
            found.update(x[(repeats > 3) & (x <= end)])
    found = found or {x for x in _STATIONS if x <= end} or {float(f"{end / 1.001:.3g}")}
    ranked = sorted(found, key=lambda x: (_STATIONS.index(x) if x in _STATIONS else len(_STATIONS), -x))
    return sorted(ranked[:count])
