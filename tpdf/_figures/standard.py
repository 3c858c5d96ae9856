"""The standard figures. Each takes several results, and draws what they all have, beside their references."""

from collections.abc import Callable, Sequence
from functools import partial
from operator import methodcaller

import numpy as np
import xarray as xr
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from tpdf._errors import InputError
from tpdf._figures.panels import (
    Pick,
    Results,
    all_have,
    has_map,
    plot_curves,
    plot_history,
    plot_maps,
    three_times,
    time_title,
    with_references,
)
from tpdf._figures.style import add_legend, label, line_styles, names, new_figure, plot_band
from tpdf._results.species import species_in

_MOMENTS = ("T_mean", "T_rms", "Z_mean", "Z_rms", "c_mean", "c_rms", "phi_mean", "phi_rms")
_HISTORIES = ("T_mean", "T_rms", "T_stoich", "Z_rms", "c_mean", "pressure", "normalised_variance", "phi_rms")


def figures_of(results: Results) -> dict[str, Callable[[Results], Figure]]:
    """Those for which all the results have the data."""
    found: dict[str, Callable[[Results], Figure]] = {"overview": draw_overview, "history": draw_histories}
    if all(map(has_map, results)):
        found["temperature"] = draw_maps
    if all_have(results, "y"):
        found["profiles"] = draw_profiles
    if all_have(results, "phi_pdf"):
        found["pdf"] = draw_scalar_pdfs
    for condition in ("Z", "c"):
        if all_have(results, "stationary_conditional_T_mean", condition):
            found["stationary"] = partial(draw_stationary_means, condition=condition)
        if all_have(results, "conditional_T_mean", condition):
            found["conditional"] = draw_conditional_means
        if all_have(results, "conditional_T_pdf", condition):
            found["pdf"] = partial(draw_conditional_pdfs, condition=condition)
    return found


def draw_overview(results: Results) -> Figure:
    """The one figure of a run: mean temperature over y and time, or a passive PDF, or else histories."""
    shown = with_references(results)
    if len(results) == 1 and len(shown) > 1 and all(map(has_map, shown)):
        return _draw_beside_reference(shown)
    for condition in ("Z", "c") if len(shown) > len(results) and not all_have(results, "y") else ():
        if all_have(shown, f"{condition}_pdf", "conditional_Y_mean"):
            return _draw_box_beside_reference(shown, condition)
    if len(results) == 1 and has_map(results[0]):
        return draw_maps(results)
    return draw_scalar_pdfs(results) if all_have(results, "phi_pdf") else draw_histories(results)


def draw_maps(results: Results) -> Figure:
    """Mean temperature over y and time, on one colour scale."""
    shown = list(filter(has_map, with_references(results)))
    columns = 2 if len(shown) == 4 else min(len(shown), 3)
    figure, grid = new_figure(shown, -(-len(shown) // columns), columns, sharex=True, sharey=True)
    image = plot_maps(grid.flat[: len(shown)], shown)
    for i, axes in enumerate(grid.flat):
        if i >= len(shown):
            axes.remove()
        elif i + columns < len(shown):
            axes.set_xlabel("")
        else:
            axes.tick_params(labelbottom=True)
        if i % columns:
            axes.set_ylabel("")
    figure.colorbar(image, ax=figure.axes, label=label(results[0].T_mean, 40))
    return figure


def draw_histories(results: Results) -> Figure:
    """Against time; for a profile, its peak."""
    variables = [name for name in _HISTORIES if all_have(results, name)][:4]
    if not variables:
        raise InputError("These results have no statistic in common. Plot them one at a time.")
    shown, columns = with_references(results), 2 if len(variables) == 4 else len(variables)
    figure, grid = new_figure(shown, len(variables) // columns, columns, sharex=True)
    for axes, name in zip(grid.flat, variables, strict=True):
        plot_history(axes, shown, name)
    for axes in grid[:-1].flat:
        axes.set_xlabel("")
    add_legend(figure, *grid.flat)
    return figure


def draw_profiles(results: Results) -> Figure:
    """Means and rms across the mesh, at three times."""
    return _draw_at_three_times(results, [_variable(name) for name in _MOMENTS if all_have(results, name)])


def draw_conditional_means(results: Results) -> Figure:
    """Temperature, and OH if there is any, against mixture fraction or progress at three times."""
    rows = [_variable("conditional_T_mean")]
    if all(species_in(result, "OH") for result in results):
        rows.append(partial(_conditional_species, name="OH"))
    return _draw_at_three_times(results, rows)


def draw_stationary_means(results: Results, condition: str) -> Figure:
    """A stirred reactor's PDF and conditional temperature, averaged over time."""
    shown = [f"stationary_{name}" for name in (f"{condition}_pdf", "conditional_T_mean", "conditional_T_rms")]
    figure, grid = new_figure(results, 1, len(shown), sharex=True)
    for axes, name in zip(grid[0], shown, strict=True):
        for result, style in zip(results, line_styles(results), strict=True):
            axes.plot(result[condition], result[name], **style)
            if f"{name}_se" in result:
                plot_band(axes, result[condition], result[name], result[f"{name}_se"], style["color"])
        axes.set(xlabel=label(result[condition]), ylabel=label(result[name], 40))
    add_legend(figure, grid[0, 0])
    return figure


def draw_scalar_pdfs(results: Results) -> Figure:
    figure = _draw_at_three_times(results, [_variable("phi_pdf")])
    for axes in figure.axes:
        axes.set_xlabel("φ")
    return figure


def draw_conditional_pdfs(results: Results, condition: str) -> Figure:
    """The PDF of temperature at each mixture fraction or progress: one row for each result."""
    shown = [each for each in with_references(results) if "conditional_T_pdf" in each]
    times = three_times(shown)
    figure, grid = new_figure(shown, len(shown), len(times), sharex=True, sharey=True)
    peak = max(float(each.conditional_T_pdf.max()) for each in shown)
    for row, each, name in zip(grid, shown, names(shown), strict=True):
        for axes, time in zip(row, times, strict=True):
            pdf = each.conditional_T_pdf.sel(time=time, method="nearest")
            values = pdf.where(pdf > 0).values.T
            image = axes.pcolormesh(
                pdf[condition], pdf["T"], values, norm=LogNorm(peak / 1e3, peak), cmap="viridis"
            )
            axes.set(xlabel=label(pdf[condition]), ylabel=f"{name}\ntemperature, K")
    _label_edges(grid, shown, times)
    figure.colorbar(image, ax=grid, label=label(pdf, 40))
    return figure


def _draw_beside_reference(shown: Results) -> Figure:
    """The two temperature maps, and below them the peak temperature and the profiles of Z or c midway."""
    profiles = [name for name in _MOMENTS[2:6] if all_have(shown, name)][:2] or ["T_mean"]
    figure, grid = new_figure(shown, 2, 3)
    for axes in grid.flat:  # two panels above three fit no one grid
        axes.remove()
    figure.set_figheight(6.6)
    above, below = figure.subfigures(2, 1, squeeze=False).flat

    maps = above.subplots(1, 2, sharex=True, sharey=True)
    above.colorbar(plot_maps(maps, shown), ax=maps, label=label(shown[-1].T_mean, 40), pad=0.02)
    maps[1].set_ylabel("")

    history, *panels = below.subplots(1, 1 + len(profiles))
    plot_history(history, shown, "T_mean")
    time = three_times(shown)[1]
    for axes, name in zip(panels, profiles, strict=True):
        plot_curves(axes, shown, _variable(name), time)
        axes.set_title(time_title(shown, time), fontsize="medium")
    below.legend(handles=history.lines, loc="outside upper center", ncols=2, frameon=False)
    return figure


def _draw_box_beside_reference(shown: Results, condition: str) -> Figure:
    """Three histories, and below them the PDF and two conditional means at the end."""
    figure, (top, bottom) = new_figure(shown, 2, 3)
    histories = "T_mean", f"{condition}_rms", "c_mean" if condition == "c" else "pressure"
    for axes, name in zip(top, histories, strict=True):
        plot_history(axes, shown, name)
    telling = [name for name in ("CO", "H", "H2O") if all(species_in(each, name) for each in shown)]
    picks = [_variable(f"{condition}_pdf"), _variable("conditional_T_mean")]
    picks.append(partial(_conditional_species, name=telling[0] if telling else shown[0].species.values[0]))
    time = three_times(shown)[-1]
    for axes, pick in zip(bottom, picks, strict=True):
        plot_curves(axes, shown, pick, time)
        axes.set_title(time_title(shown, time), fontsize="medium")
    bottom[0].set_yscale("log")
    add_legend(figure, top[0])
    return figure


def _draw_at_three_times(results: Results, rows: Sequence[Pick]) -> Figure:
    shown = [each for each in with_references(results) if any(pick(each) is not None for pick in rows)]
    times = three_times(shown)
    figure, grid = new_figure(shown, len(rows), len(times), sharex=True, sharey="row")
    for row, pick in zip(grid, rows, strict=True):
        for axes, time in zip(row, times, strict=True):
            plot_curves(axes, shown, pick, time)
    _label_edges(grid, shown, times)
    add_legend(figure, *grid[:, 0])
    return figure


def _variable(name: str) -> Pick:
    return methodcaller("get", name)


def _conditional_species(statistics: xr.Dataset, name: str) -> xr.DataArray | None:
    if "conditional_Y_mean" not in statistics or not (own := species_in(statistics, name)):
        return None
    values = statistics.conditional_Y_mean.sel(species=own)
    return values.assign_attrs(long_name=f"conditional mean {name} mass fraction")


def _label_edges(grid: np.ndarray, shown: Results, times: list[float]) -> None:
    for axes in grid.flat:
        axes.label_outer()
    for top, time in zip(grid[0], times, strict=True):
        top.set_title(time_title(shown, time))
