"""What goes on one pair of axes for round jets: results as lines, and their measurements as points.

Distances are in diameters, and quantities have the names that measurements have, such as Y_CO.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh

from tpdf._figures.panels import Results
from tpdf._figures.particles import plot_dots
from tpdf._figures.style import line_styles, names, plot_band
from tpdf._kinds.round_jet.comparison import at_points, field_of, measured
from tpdf._results.seeds import errors_in
from tpdf._results.summary import case_of
from tpdf.kernels.jit import Floats

_LABELS = {
    "Z_mean": "mean Z",
    "Z_rms": "rms Z",
    "T_mean": "mean T, K",
    "T_rms": "rms T, K",
    "U_mean": "mean U, m/s",
}
_POINTS: dict[str, Any] = {"marker": "o", "markersize": 3.5, "markerfacecolor": "none", "linestyle": ""}
_SAME_PLACE = 0.01  # diameters


def label_of(name: str) -> str:
    return _LABELS.get(name, f"{name[2:]} mass fraction")


def diameter(result: xr.Dataset) -> float:
    return case_of(result)["jet"]["diameter"]  # a sweep may have varied it, and lost the attribute


def plot_picture(axes: Axes, result: xr.Dataset, name: str, limits: tuple[float, float]) -> QuadMesh:
    """The jet as it stands in the laboratory, with the stoichiometric contour of mean Z."""
    r = np.append(-result.r.values[:0:-1], result.r.values) / diameter(result)
    x = result.x.values / diameter(result)

    def mirrored(field: xr.DataArray) -> Floats:
        return np.hstack([field.values[:, :0:-1], field.values])

    colours = "inferno" if name == "T_mean" else "viridis"
    image = axes.pcolormesh(r, x, mirrored(result[name]), shading="gouraud", cmap=colours, rasterized=True)
    image.set_clim(*limits)
    axes.set_facecolor(image.cmap(0.0))  # a neighbouring panel may be wider
    if "stoichiometric_fraction" in result.attrs:
        level = [result.attrs["stoichiometric_fraction"]]
        axes.contour(r, x, mirrored(result.Z_mean), level, colors="deepskyblue", linewidths=0.8)
    axes.set(xlabel="r/d", ylabel="x/d")
    return image


def plot_axis(axes: Axes, results: Results, name: str) -> None:
    _plot_lines(axes, results, lambda result: (result.x / diameter(result), _field(result, name).isel(r=0)))
    for result, style in _with_measurements(results):
        if name in (table := measured(result, "profiles")):
            near = np.abs(table.r) < _SAME_PLACE * diameter(result)
            _points(axes, table.x[near] / diameter(result), table[name][near], style)
    axes.set(xlabel="x/d", ylabel=label_of(name))


def plot_across(axes: Axes, results: Results, name: str, station: float) -> None:
    """Measurements from both sides of the axis are folded onto one."""

    def profile(result: xr.Dataset) -> tuple[Floats, Floats]:
        x = station * diameter(result)
        r = result.r.values[result.r.values <= np.interp(x, result.x, result.width)]
        return r / diameter(result), at_points(_field(result, name), np.full(len(r), x), r)

    _plot_lines(axes, results, profile)
    for result, style in _with_measurements(results):
        if name in (table := at_station(result, "profiles", station)):
            _points(axes, np.abs(table.r) / diameter(result), table[name], style)
    axes.set(xlabel="r/d", ylabel=label_of(name), title=f"x/d = {station:g}")


def plot_conditional(axes: Axes, results: Results, name: str, station: float) -> None:
    def means(result: xr.Dataset) -> tuple[Floats, Floats]:
        x, Z = np.full(result.Z.size, station * diameter(result)), result.Z.values
        return Z, at_points(_field(result, name, "conditional_"), x, Z)

    _plot_lines(axes, results, means)
    for result, style in _with_measurements(results):
        if name in (table := at_station(result, "conditional", station)):
            _points(axes, table.Z, table[name], style)
    _spread_small_z(axes, results[0])
    axes.set(
        xlabel="Z", ylabel=f"{label_of(name).removeprefix('mean ')}\ngiven Z", title=f"x/d = {station:g}"
    )


def _spread_small_z(axes: Axes, result: xr.Dataset) -> None:
    """As the result's bins do, where Z_st is small."""
    if result.Z.size > 2 and np.ptp(np.diff(result.Z)) > 1e-6:
        axes.set_xscale("log")


def plot_burning_index(axes: Axes, results: Results) -> None:
    _plot_lines(axes, results, lambda result: (result.x / diameter(result), result.burning_index))
    for result, style in _with_measurements(results):
        if (index := result.get("measured_burning_index")) is not None:
            _points(axes, index.measured_station / diameter(result), index, style)
    axes.set(xlabel="x/d", ylabel="burning index", ylim=(0, 1.1))


def plot_scatter(axes: Axes, Z: Floats, T: Floats, colour: str) -> None:
    plot_dots(axes, Z, T, colour)
    axes.set(xlabel="Z", ylabel="T, K")


def at_station(result: xr.Dataset, table: str, station: float) -> xr.Dataset:
    found = measured(result, table)
    return found.isel(point=np.abs(found.x / diameter(result) - station) < _SAME_PLACE) if found else found


def _plot_lines(axes: Axes, results: Results, curve: Callable[[xr.Dataset], tuple[Any, Any]]) -> None:
    """The `curve` of each result. A mean over seeds gets a band."""
    for result, style in zip(results, line_styles(results), strict=True):
        along, values = curve(result)
        axes.plot(along, values, **style)
        if errors := errors_in(result):
            plot_band(axes, along, values, curve(errors.assign(width=result.width))[1], style["color"])


def _field(result: xr.Dataset, name: str, prefix: str = "") -> xr.DataArray:
    field = field_of(result, name, prefix)
    assert field is not None
    return field


def _with_measurements(results: Results) -> Iterator[tuple[xr.Dataset, dict[str, Any]]]:
    """One result for each set of measurements. Several sets are told apart by their markers."""
    found: list[tuple[xr.Dataset, str]] = []
    for result, name in zip(results, names(results), strict=True):
        own = measured(result, "profiles")
        if "reference" in result.attrs and not any(own.equals(measured(it, "profiles")) for it, _ in found):
            found.append((result, name))
    for i, (result, name) in enumerate(found):
        label = "measured" if len(found) == 1 else f"measured: {name.rpartition(',')[0]}"
        yield result, _POINTS | {"marker": "os^vD"[i % 5], "color": "black", "label": label}


def _points(axes: Axes, along: xr.DataArray, values: xr.DataArray, style: dict[str, Any]) -> None:
    if np.isfinite(values).any():
        axes.plot(along, values, markeredgewidth=0.8, **style)
