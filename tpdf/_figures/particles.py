"""Figures of single particles: snapshots as scatter plots, and trajectories."""

from collections.abc import Callable

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from tpdf._figures.panels import Results, all_have
from tpdf._figures.style import label, line_styles, names, new_figure, scale_for
from tpdf.kernels.jit import Floats

_MOST_DOTS = 5000
_MOST_SNAPSHOTS = 3
_ACROSS = ("Z", "c", "position", "age")
"""What goes along the horizontal axis, the most telling first."""


def particle_figures(results: Results) -> dict[str, Callable[[Results], Figure]]:
    """Those for which all the results have the data."""
    found: dict[str, Callable[[Results], Figure]] = {}
    if all_have(results, "particle_weight"):
        found["scatter"] = draw_scatter
    if all_have(results, "trajectory_T") or all_have(results, "trajectory_phi"):
        found["trajectories"] = draw_trajectories
    return found


def spread_over(snapshots: xr.DataArray) -> Floats:
    """The first, the middle and the last of their times or places."""
    return snapshots.values[
        np.unique(np.linspace(0, snapshots.size - 1, _MOST_SNAPSHOTS).round().astype(int))
    ]


def plot_dots(axes: Axes, across: Floats, values: Floats, colour: str) -> None:
    every, size = -(-len(across) // _MOST_DOTS) or 1, 1.5 if len(across) > _MOST_DOTS else 3
    axes.plot(
        across[::every],
        values[::every],
        ".",
        markersize=size,
        markeredgewidth=0,
        color=colour,
        rasterized=True,
    )


def draw_scatter(results: Results) -> Figure:
    """A row for each result, and a column for each of up to three snapshots."""
    shown, across = _quantities(results, "particle_")
    dim = str(results[0].particle_weight.dims[0])
    moments, (factor, unit) = spread_over(results[0][dim]), scale_for([results[0][dim]])
    figure, grid = new_figure(results, len(results), len(moments), sharex=True, sharey=True)
    for row, result, style in zip(grid, results, line_styles(results), strict=True):
        for axes, moment in zip(row, moments, strict=True):
            taken = result.sel({dim: moment}, method="nearest")
            along = taken[across or "particle"]
            plot_dots(axes, along.values, taken[shown].values, style["color"])
            title = (
                f"{style['label']}\n{dim.removeprefix('snapshot_')} = {float(taken[dim]) / factor:.3g} {unit}"
            )
            axes.set(xlabel=label(along), ylabel=label(taken[shown]))
            axes.set_title(title, fontsize="medium")
            axes.label_outer()
    return figure


def draw_trajectories(results: Results) -> Figure:
    """A row for each result: the paths in Z and T, coloured by time or distance, and T along them."""
    shown, across = _quantities(results, "trajectory_")
    clock = "x" if all_have(results, "x") else "time"
    factor, unit = scale_for([result[clock] for result in results])
    figure, grid = new_figure(results, len(results), 1 + bool(across), sharex="col", sharey=True)
    end = max(float(result[clock][-1]) for result in results) / factor
    for row, result, name in zip(grid, results, names(results), strict=True):
        along = np.broadcast_to(result[clock].values[:, None] / factor, result[shown].shape)
        row[-1].plot(along, result[shown], color="0.25", linewidth=0.7, alpha=0.7)
        row[-1].set_xlabel(f"{clock}, {unit}")
        if across:
            points = np.stack([result[across].values, result[shown].values], axis=-1)
            steps = np.stack([points[:-1], points[1:]], axis=-2).reshape(-1, 2, 2)
            paths = LineCollection(list(steps), array=along[1:].ravel(), clim=(0, end), linewidths=0.9)
            row[0].add_collection(paths)
            row[0].autoscale()
            row[0].set_xlabel(label(result[across]))
            figure.colorbar(paths, ax=row[0], label=f"{clock}, {unit}")
        row[0].set_ylabel(label(result[shown]))
        row[0].set_title(name, fontsize="medium")
    return figure


def _quantities(results: Results, prefix: str) -> tuple[str, str | None]:
    """The variable to draw, and the one to draw it against. Gas of one temperature shows its Z."""
    candidates = [prefix + name for name in ("T", "phi", *_ACROSS) if all_have(results, prefix + name)]
    varying = [
        name for name in candidates if any(it[name].std() > 1e-3 * abs(it[name]).max() for it in results)
    ]
    shown, *others = varying or candidates[:1]
    return shown, next(iter(others), None)
