"""The figure of ``tpdf table check``."""

import textwrap

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tpdf._figures.style import as_typed, label, new_figure, scale_for
from tpdf._tables.format.box import is_of_box, pooled
from tpdf._tables.format.check import continuity
from tpdf._tables.format.slot import is_of_slot
from tpdf._tables.format.variables import REQUIRED, VARIABLES

_OPTIONAL = ("k", "epsilon", "Z_mean", "Z_rms", "T_mean", "T_rms", "c_phi")


def draw(table: xr.Dataset) -> Figure:
    """A map of each field over y and time, with crosses on gaps and on values of the wrong sign."""
    if is_of_box(table):
        return _draw_box(table)
    if is_of_slot(table):
        return _draw_slot(table)
    names = [*REQUIRED, *(name for name in _OPTIONAL if name in table)]
    columns = 3 if len(names) < 6 or len(names) == 8 else 4
    rows = len(names) // columns + 1
    figure = Figure(figsize=(3.8 * columns, 2.8 * rows + 0.6), layout="constrained")
    panels = (figure.add_subplot(rows, columns, number) for number in range(1, len(names) + 2))
    for name in names:
        axes, variable = next(panels), VARIABLES[name]
        title = name if variable.units == "1" else f"{name}, {variable.units}"
        _map(axes, table, table[name], title, signed=name == "velocity")
        if variable.values != "any":
            _mark_faults(axes, table[name], variable.values)
    _map(next(panels), table, 100 * continuity(table).drift, "continuity error, % of density", signed=True)
    source = f"Source: {table.attrs.get('source', 'not stated')}"
    figure.suptitle(as_typed(textwrap.fill(source, 40 * columns)), fontsize="medium")
    return figure


def _draw_box(table: xr.Dataset) -> Figure:
    """Its histories, with a line for each seed."""
    names = [name for name in ("mixing_frequency", "Z_rms", "c_mean", "T_mean") if name in table]
    figure, grid = new_figure([table], 1, len(names))
    seconds, unit = scale_for([table.time])
    for axes, name in zip(grid[0], names, strict=True):
        axes.plot(table.time / seconds, table[name].T, color="black", linewidth=1)
        axes.set(xlabel=f"time, {unit}", ylabel=label(table[name]))
    return figure


def _draw_slot(table: xr.Dataset) -> Figure:
    """Maps over y and x, as the mean of its seeds."""
    figure, grid = new_figure([table], 1, 3, sharey=True)
    for axes, field in zip(grid[0], (table.k, table.epsilon, pooled(table).c_mean), strict=True):
        figure.colorbar(axes.pcolormesh(1e3 * table.y, 1e3 * table.x, field, rasterized=True), ax=axes)
        axes.set_title(label(field), fontsize="medium")
        axes.set(xlabel="y, mm", xlim=1e3 * table.y[[0, -1]], ylim=1e3 * table.x[[0, -1]])
    grid[0, 0].set_ylabel("distance from the slot, mm")
    return figure


def _map(axes: Axes, table: xr.Dataset, field: xr.DataArray, title: str, signed: bool) -> None:
    """`field` lies on the table's points, or in the boxes between them."""
    y, time = 1e3 * table.y.values, 1e3 * table.time.values
    values = np.ma.masked_invalid(field.values)
    reach = float(np.abs(values.filled(0)).max()) or 1.0
    colours = {"cmap": "PuOr_r", "vmin": -reach, "vmax": reach} if signed else {"cmap": "viridis"}
    mesh = axes.pcolormesh(y, time, values, rasterized=True, **colours)
    axes.figure.colorbar(mesh, ax=axes)
    axes.set(xlabel="y, mm", ylabel="time, ms", xlim=y[[0, -1]], ylim=time[[0, -1]])
    axes.set_title(title, fontsize="medium")


def _mark_faults(axes: Axes, field: xr.DataArray, allowed: str) -> None:
    values = field.values
    wrong_sign = {"positive": values <= 0, "not negative": values < 0}.get(allowed, False)
    times, places = np.nonzero(~np.isfinite(values) | wrong_sign)
    if times.size:
        y, time = 1e3 * field.y.values[places], 1e3 * field.time.values[times]
        axes.plot(y, time, "x", color="red", clip_on=False, label=f"gaps or negative: {times.size}")
        axes.legend(fontsize="small")
