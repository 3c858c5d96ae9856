"""What goes on one pair of axes. A panel shows whichever results and references have its variable."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from tpdf._figures.style import is_reference, label, line_styles, names, plot_band, scale_for
from tpdf._results.reference import reference_of
from tpdf._results.seeds import errors_in

Results = Sequence[xr.Dataset]
Pick = Callable[[xr.Dataset], xr.DataArray | None]


def with_references(results: Results) -> list[xr.Dataset]:
    """The references that the results carry, and then the results. Of each source, the longest and finest."""
    found = [reference for result in results if (reference := reference_of(result)) is not None]
    found.sort(key=lambda reference: (float(reference.time[-1]), reference.sizes.get("y", 0)))
    return [*{reference.attrs["source"]: reference for reference in found}.values(), *results]


def all_have(results: Results, *variables: str) -> bool:
    return all(name in result.variables for result in results for name in variables)


def has_map(statistics: xr.Dataset) -> bool:
    return all_have([statistics], "T_mean", "y") and min(statistics.T_mean.shape) > 1


def plot_maps(panels: Sequence[Axes], shown: Results) -> Any:
    """Mean temperature over y and time, one in each panel, on one colour scale. It returns an image."""
    metres, length = scale_for([each.y for each in shown])
    low, high = min(float(s.T_mean.min()) for s in shown), max(float(s.T_mean.max()) for s in shown)
    for axes, each, name in zip(panels, shown, names(shown), strict=True):
        along, along_label = _along(shown, each)
        image = axes.pcolormesh(
            along, each.y / metres, each.T_mean.values.T, shading="gouraud", cmap="inferno", rasterized=True
        )
        image.set_clim(low, high)
        axes.set(title=name, xlabel=along_label, ylabel=f"y, {length}")
    return image


def plot_history(axes: Axes, shown: Results, name: str) -> None:
    """Against time; for a profile, its peak."""
    for each, style in zip(shown, line_styles(shown), strict=True):
        if name in each:
            values, (along, along_label) = each[name], _along(shown, each)
            place: dict[str, Any] = {}
            if "y" in values.dims:
                values, place = _over_y(values, on_centre=name.endswith("_mean") and "c_mean" in each)
            axes.plot(along, values, **style)
            if f"{name}_se" in each:
                plot_band(axes, along, values, each[f"{name}_se"].isel(place), style["color"])
    axes.set(xlabel=along_label, ylabel=label(values, 22))


def plot_curves(axes: Axes, shown: Results, pick: Pick, time: float) -> None:
    """What `pick` takes from each, at the nearest of its times."""
    for each, style in zip(shown, line_styles(shown), strict=True):
        if (curves := pick(each)) is not None:
            curve = curves.sel(time=time, method="nearest")
            along = curve[curve.dims[0]]
            values, along_label = along.values, label(along)
            if along.name == "y":
                metres, length = scale_for([other.y for other in shown if "y" in other.coords])
                values, along_label = values / metres, f"y, {length}"
            axes.plot(values, curve, marker="." if curve.isnull().any() else "", markersize=3, **style)
            if (errors := errors_in(each)) and (band := pick(errors)) is not None:
                plot_band(axes, values, curve, band.sel(time=time, method="nearest"), style["color"])
    axes.set(xlabel=along_label, ylabel=label(curve, 22))


def three_times(shown: Results) -> list[float]:
    """Early, midway and at the end of the shortest run. A reference may have fewer times, so it chooses."""
    end = min(float(each.time[-1]) for each in shown if not is_reference(each))
    first = min(shown, key=lambda each: (not is_reference(each), float(each.time[-1])))
    return [float(first.time.sel(time=share * end, method="nearest")) for share in (0.1, 0.4, 1.0)]


def time_title(shown: Results, time: float) -> str:
    along, along_label = _along(shown, shown[0].sel(time=time, method="nearest"))
    name, unit = along_label.split(", ")
    return f"{name} = {along:.3g} {unit}"


def _over_y(profiles: xr.DataArray, on_centre: bool) -> tuple[xr.DataArray, dict[str, Any]]:
    """The peak, and where it is. A premixed jet's is its burnt coflow, so there the centre tells more."""
    index, word = (0, "central") if on_centre else (profiles.fillna(-np.inf).argmax("y"), "peak")
    values = profiles.isel(y=index)
    return values.assign_attrs(profiles.attrs, long_name=f"{word} {profiles.attrs['long_name']}"), {
        "y": index
    }


def _along(shown: Results, statistics: xr.Dataset) -> tuple[np.ndarray, str]:
    """The horizontal axis: time, or the distance x for a flame that is marched downstream."""
    name = "x" if all_have(shown, "x") else "time"
    factor, unit = scale_for([other[name] for other in shown])
    return statistics[name].values / factor, f"{name}, {unit}"
