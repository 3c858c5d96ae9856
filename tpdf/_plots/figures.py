"""The standard figures. Each takes several results, and draws what they all have."""

from collections.abc import Iterator, Sequence

import numpy as np
import xarray as xr
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from tpdf._errors import InputError
from tpdf._plots.style import add_legend, label, line_styles, names, new_figure, scale_for

Results = Sequence[xr.Dataset]
_MOMENTS = ("T_mean", "T_rms", "Z_mean", "Z_rms", "c_mean", "c_rms", "phi_mean", "phi_rms")
_HISTORIES = ("T_mean", "T_rms", "T_stoich", "Z_rms", "c_mean", "pressure", "normalised_variance", "phi_rms")


def draw_overview(results: Results) -> Figure:
    """The one figure of a run: mean temperature over y and time, or a passive PDF, or else histories."""
    if _have_maps(results):
        return draw_maps(results)
    return draw_scalar_pdfs(results) if _all_have(results, "phi_pdf") else draw_histories(results)


def draw_all(results: Results) -> Iterator[tuple[str, Figure]]:
    yield "history", draw_histories(results)
    if _have_maps(results):
        yield "temperature", draw_maps(results)
    if _all_have(results, "y"):
        yield "profiles", draw_profiles(results)
    if _all_have(results, "phi_pdf"):
        yield "pdf", draw_scalar_pdfs(results)
    for condition in ("Z", "c"):
        if _all_have(results, "stationary_conditional_T_mean", condition):
            yield "stationary", draw_stationary_means(results, condition)
        if _all_have(results, "conditional_T_mean", condition):
            yield "conditional", draw_conditional_means(results, condition)
        if _all_have(results, "conditional_T_pdf", condition):
            yield "pdf", draw_conditional_pdfs(results, condition)


def draw_maps(results: Results) -> Figure:
    """Mean temperature over y and time, on one colour scale."""
    columns = min(len(results), 3)
    figure, grid = new_figure(results, -(-len(results) // columns), columns, sharex=True, sharey=True)
    metres, length = scale_for([result.y for result in results])
    low, high = min(float(r.T_mean.min()) for r in results), max(float(r.T_mean.max()) for r in results)
    for axes, result, name in zip(grid.flat, results, names(results), strict=False):
        along, along_label = _along(results, result)
        image = axes.pcolormesh(
            along,
            result.y / metres,
            result.T_mean.values.T,
            shading="gouraud",
            cmap="inferno",
            rasterized=True,
        )
        image.set_clim(low, high)
        axes.set(title=name, xlabel=along_label, ylabel=f"y, {length}")
        axes.label_outer()
    for axes in grid.flat[len(results) :]:
        axes.remove()
    figure.colorbar(image, ax=figure.axes, label=label(results[0].T_mean, 40))
    return figure


def draw_histories(results: Results) -> Figure:
    """Against time; for a profile, its peak."""
    shown = [name for name in _HISTORIES if _all_have(results, name)][:4]
    if not shown:
        raise InputError("These results have no statistic in common. Plot them one at a time.")
    columns = 2 if len(shown) == 4 else len(shown)
    figure, grid = new_figure(results, len(shown) // columns, columns, sharex=True)
    for axes, name in zip(grid.flat, shown, strict=True):
        for result, style in zip(results, line_styles(results), strict=True):
            values, (along, along_label) = result[name], _along(results, result)
            if "y" in values.dims:
                values = _over_y(values, on_centre=name.endswith("_mean") and "c_mean" in result)
            axes.plot(along, values, **style)
        axes.set_ylabel(label(values))
    for axes in grid[-1]:
        axes.set_xlabel(along_label)
    add_legend(figure, grid[0, 0])
    return figure


def draw_profiles(results: Results) -> Figure:
    """Means and rms across the mesh, at three times."""
    metres, length = scale_for([result.y for result in results])
    rows = [
        [result[name].assign_coords(y=result.y / metres) for result in results]
        for name in _MOMENTS
        if _all_have(results, name)
    ]
    return _draw_at_three_times(results, rows, f"y, {length}")


def draw_conditional_means(results: Results, condition: str) -> Figure:
    """Temperature, and OH if there is any, against mixture fraction or progress at three times."""
    rows = [[result.conditional_T_mean for result in results]]
    if all("OH" in result.species for result in results):
        hydroxyl = [result.conditional_Y_mean.sel(species="OH") for result in results]
        rows.append(
            [values.assign_attrs(long_name="conditional mean OH mass fraction") for values in hydroxyl]
        )
    return _draw_at_three_times(results, rows, label(results[0][condition]))


def draw_stationary_means(results: Results, condition: str) -> Figure:
    """A stirred reactor's PDF and conditional temperature, averaged over time."""
    shown = [f"stationary_{name}" for name in (f"{condition}_pdf", "conditional_T_mean", "conditional_T_rms")]
    figure, grid = new_figure(results, 1, len(shown), sharex=True)
    for axes, name in zip(grid[0], shown, strict=True):
        for result, style in zip(results, line_styles(results), strict=True):
            axes.plot(result[condition], result[name], **style)
        axes.set(xlabel=label(result[condition]), ylabel=label(result[name], 40))
    add_legend(figure, grid[0, 0])
    return figure


def draw_scalar_pdfs(results: Results) -> Figure:
    return _draw_at_three_times(results, [[result.phi_pdf for result in results]], "φ")


def draw_conditional_pdfs(results: Results, condition: str) -> Figure:
    """The PDF of temperature at each mixture fraction or progress: one row for each result."""
    times = _three_times(results)
    figure, grid = new_figure(results, len(results), len(times), sharex=True, sharey=True)
    peak = max(float(result.conditional_T_pdf.max()) for result in results)
    for row, result, name in zip(grid, results, names(results), strict=True):
        for axes, time in zip(row, times, strict=True):
            pdf = result.conditional_T_pdf.sel(time=time, method="nearest")
            values = pdf.where(pdf > 0).values.T
            image = axes.pcolormesh(
                pdf[condition], pdf["T"], values, norm=LogNorm(peak / 1e3, peak), cmap="viridis"
            )
        row[0].set_ylabel(f"{name}\ntemperature, K")
    _label_columns(grid, results, times, label(results[0][condition]))
    figure.colorbar(image, ax=grid, label=label(pdf, 40))
    return figure


def _draw_at_three_times(results: Results, rows: list[list[xr.DataArray]], bottom: str) -> Figure:
    """Each row holds one curve for each result."""
    times = _three_times(results)
    figure, grid = new_figure(results, len(rows), len(times), sharex=True, sharey="row")
    for row, curves in zip(grid, rows, strict=True):
        for axes, time in zip(row, times, strict=True):
            for curve, style in zip(curves, line_styles(results), strict=True):
                then = curve.sel(time=time, method="nearest")
                axes.plot(
                    then[then.dims[0]], then, marker="." if then.isnull().any() else "", markersize=3, **style
                )
        row[0].set_ylabel(label(curves[0], 22))
    _label_columns(grid, results, times, bottom)
    add_legend(figure, grid[0, 0])
    return figure


def _over_y(profiles: xr.DataArray, on_centre: bool) -> xr.DataArray:
    """A premixed jet's peak is its burnt coflow, so there the centre tells more."""
    values, word = (profiles.isel(y=0), "central") if on_centre else (profiles.max("y"), "peak")
    return values.assign_attrs(profiles.attrs, long_name=f"{word} {profiles.attrs['long_name']}")


def _have_maps(results: Results) -> bool:
    return _all_have(results, "T_mean", "y") and all(min(result.T_mean.shape) > 1 for result in results)


def _all_have(results: Results, *variables: str) -> bool:
    return all(name in result.variables for result in results for name in variables)


def _along(results: Results, result: xr.Dataset) -> tuple[np.ndarray, str]:
    """The horizontal axis: time, or the distance x for a flame that is marched downstream."""
    name = "x" if _all_have(results, "x") else "time"
    factor, unit = scale_for([other[name] for other in results])
    return result[name].values / factor, f"{name}, {unit}"


def _three_times(results: Results) -> list[float]:
    """Early, midway and at the end of the shortest run."""
    times = min((result.time for result in results), key=lambda time: float(time[-1]))
    return [float(times.sel(time=share * float(times[-1]), method="nearest")) for share in (0.1, 0.4, 1.0)]


def _label_columns(grid: np.ndarray, results: Results, times: list[float], bottom: str) -> None:
    for top, last, time in zip(grid[0], grid[-1], times, strict=True):
        along, along_label = _along(results, results[0].sel(time=time, method="nearest"))
        name, unit = along_label.split(", ")
        top.set_title(f"{name} = {along:.3g} {unit}")
        last.set_xlabel(bottom)
