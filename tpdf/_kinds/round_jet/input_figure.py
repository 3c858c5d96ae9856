"""The figure of what was read for a round jet: where it was measured, the measurements, and the inlet."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from tpdf._figures.style import new_figure
from tpdf._kinds.round_jet.panels import label_of
from tpdf._kinds.round_jet.reading.field import Field
from tpdf._kinds.round_jet.report import RoundJetReport

_SHOWN = ("Z_mean", "Z_rms", "T_mean", "T_rms", "U_mean")
_INLET = {"U": "U, m/s", "k": "k, m²/s²", "epsilon": "ε, m²/s³"}
_TABLED = {"density": "ρ, kg/m³", "nu_t": "ν_t, m²/s"}
_ON_AXIS = 0.01  # diameters


def draw_inputs(report: RoundJetReport) -> Figure | None:
    """Measurements are coloured by their station."""
    found, diameter = report.measurements, report.domain.case.jet.diameter
    tables = [table for table in (found.profiles, found.conditional, found.shots) if table] if found else []
    scale = Normalize(0, max((float(table.x.max()) / diameter for table in tables), default=1.0))
    if not (panels := [*_measured_panels(report, scale), *_inlet_panels(report), *_table_panels(report)]):
        return None
    credits = [xr.Dataset(attrs={"source": f"measurements by {found.credit}"})] if found else []
    columns = min(len(panels), 4 if len(panels) > 9 else 3)
    figure, grid = new_figure(credits, -(-len(panels) // columns), columns)
    for axes, draw in zip(grid.flat, panels, strict=False):
        draw(axes)
    for axes in grid.flat[len(panels) :]:
        axes.remove()
    if coloured := [dots for axes in figure.axes for dots in axes.collections]:
        figure.colorbar(coloured[0], ax=figure.axes, label="x/d", aspect=40)
    return figure


def _measured_panels(report: RoundJetReport, scale: Normalize) -> Iterator[Callable[[Axes], None]]:
    if not (found := report.measurements):
        return
    diameter = report.domain.case.jet.diameter

    def dots(table: xr.Dataset, along: str, name: str, title: str, axes: Axes) -> None:
        across, up = (table[it] / diameter if it in "xr" else table[it] for it in (along, name))
        axes.scatter(across, up, c=table.x / diameter, norm=scale, s=2 if table.x.size > 2000 else 12)
        labels = [
            f"{it}/d" if it in "xr" else {"Z": "Z", "T": "T, K"}.get(it) or label_of(it)
            for it in (along, name)
        ]
        axes.set(xlabel=labels[0], ylabel=labels[1], title=title)

    if profiles := found.profiles:
        yield partial(dots, profiles, "r", "x", "where")
        axis = profiles.isel(point=np.abs(profiles.r) < _ON_AXIS * diameter)
        for name in [name for name in _SHOWN if name in profiles] or [str(next(iter(profiles)))]:
            if axis.x.size < profiles.x.size:
                yield partial(dots, profiles, "r", name, "across the jet")
            if len(np.unique(axis.x[axis[name].notnull()])) > 2 or axis.x.size == profiles.x.size:
                yield partial(dots, axis, "x", name, "on the axis")
    if found.conditional:
        yield partial(dots, found.conditional, "Z", str(next(iter(found.conditional))), "conditional means")
    if found.shots:
        yield partial(dots, found.shots, "Z", "T", "single shots")
    if found.similar:
        yield partial(_plot_similar, found.similar)


def _plot_similar(table: xr.Dataset, axes: Axes) -> None:
    axes.plot(table.eta, table.ratio, "ko", markersize=3.5)
    axes.set(xlabel="r/(x − x₀)", ylabel="U over that on the axis", title="self-similar")


def _inlet_panels(report: RoundJetReport) -> Iterator[Callable[[Axes], None]]:
    burner, points = report.domain.burner, report.domain.burner.profiles.points
    diameter = burner.case.jet.diameter

    def profile(name: str, axes: Axes) -> None:
        radii, values = points[name]
        r = np.linspace(0, 1.2 * max(radii[-1], burner.radius), 400)
        if name in _INLET:
            axes.plot(r / diameter, getattr(burner.flow_at(r), name), color="0.5", label="as it is run")
        axes.plot(radii / diameter, values, "ko", markersize=3.5, label="as it was read")
        axes.set(xlabel="r/d", ylabel=_INLET.get(name, "T, K" if name == "T" else name), title="inlet")
        axes.legend(frameon=False)

    yield from (partial(profile, name) for name in points)


def _table_panels(report: RoundJetReport) -> Iterator[Callable[[Axes], None]]:
    table, diameter = report.domain.table, report.domain.case.jet.diameter

    def profiles(name: str, field: Field, axes: Axes) -> None:
        last = report.domain.x(report.domain.end)
        for x in 0.0, last / 8, last / 2, last:
            r = np.linspace(0, min(report.domain.burner.radius + last / 4, field.r[-1]), 400)
            axes.plot(r / diameter, field.at(x, r), label=f"x/d = {x / diameter:.3g}")
        axes.set(xlabel="r/d", ylabel=(_INLET | _TABLED)[name], title="flow.table")
        axes.legend(frameon=False)

    yield from (partial(profiles, *each) for each in (table.fields.items() if table else ()))
