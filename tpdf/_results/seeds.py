"""From a sweep back to its runs, and from runs that differ in their seed to one result with error bars."""

from collections.abc import Sequence
from itertools import product

import numpy as np
import xarray as xr

SWEEP = "tpdf sweep"
"""A sweep's attribute "format"."""
_NOTES = ("case", "source", "warnings")
_GIVEN = ("reference_", "measured_")


def varied_keys(study: xr.Dataset) -> list[str]:
    """Of a sweep, but for the seed."""
    return [str(key) for key in study.complete.dims if key != "seed"]


def point_label(point: dict[str, object]) -> str:
    return ", ".join(
        f"{key} = {it:g}" if isinstance(it, float) else f"{key} = {it}" for key, it in point.items()
    )


def seed_means(study: xr.Dataset) -> list[xr.Dataset]:
    """For each combination of a sweep's other keys, its `mean_of` the seeds, with an attribute "label"."""
    keys, means = varied_keys(study), []
    for values in product(*(study[key].values.tolist() for key in keys)):
        point = dict(zip(keys, values, strict=True))
        if runs := runs_of(study.sel(point, drop=True)):
            means.append(mean_of(runs).assign_attrs({"label": point_label(point)} if point else {}))
    return means


def runs_of(seeds: xr.Dataset) -> list[xr.Dataset]:
    """The finished runs of a sweep in which at most the seed varies, as results."""
    runs = [seeds.sel(seed=it, drop=True) for it in seeds.seed] if "seed" in seeds.dims else [seeds]
    return [_as_result(run) for run in runs if run.complete]


def mean_of(runs: Sequence[xr.Dataset]) -> xr.Dataset:
    """On the first one's grid. With two or more, each statistic X has its standard error X_se."""
    mean = runs[0].copy()
    for name, first in runs[0].items() if len(runs) > 1 else ():
        if first.dtype.kind == "f" and not str(name).startswith(_GIVEN):
            samples = xr.Variable.concat([on_grid_of(first, run[name]).variable for run in runs], "seed")
            mean[name] = samples.mean("seed", keep_attrs=True)
            mean[f"{name}_se"] = standard_error_over_seeds(samples, str(name))
    return mean


def errors_in(mean: xr.Dataset) -> xr.Dataset | None:
    """A `mean_of` runs with each standard error in the place of its statistic. None if it has none."""
    names = [name for name in mean if f"{name}_se" in mean]
    return mean.assign({name: mean[f"{name}_se"] for name in names}) if names else None


def standard_error_over_seeds(samples: xr.Variable, name: str) -> xr.Variable:
    """NaN where fewer than two seeds have a value."""
    count = samples.count("seed")
    squares = ((samples - samples.mean("seed")) ** 2).sum("seed")
    error = (squares / (count * (count - 1)).where(count > 1)) ** 0.5
    error.attrs = samples.attrs | {"long_name": f"standard error of the mean of {name} over seeds"}
    return error


def on_grid_of(model: xr.DataArray, field: xr.DataArray) -> xr.DataArray:
    """Interpolated where the two differ. A round jet's radii follow its width, and so its seed."""
    field = field.reset_coords(drop=True)
    for dim in model.dims:
        if not np.array_equal(field[dim], model[dim]):
            field = field.interp({dim: model[dim].values})
    return field


def _as_result(run: xr.Dataset) -> xr.Dataset:
    """Undo the gathering: its notes are attributes again, and numbered points are times and positions."""
    notes = {name: str(run[name].item()) for name in _NOTES}
    run = run.drop_vars([*_NOTES, "failure", "complete", *(it for it in run if str(it).endswith("_se"))])
    for index in [str(dim) for dim in run.dims if str(dim).endswith("_index")]:
        name = index.removesuffix("_index")
        run = run.isel({index: np.isfinite(run[name].values)}).swap_dims({index: name}).drop_vars(index)
    run = run.rename({it: str(it).removesuffix("_result") for it in run if str(it).endswith("_result")})
    # A credit that the runs did not share has been left out. A table's is also the source of the flow.
    run.attrs = run.attrs | notes | {"format": "tpdf result"}
    for prefix, credit in zip(_GIVEN, (notes["source"], "several sources"), strict=True):
        if any(str(name).startswith(prefix) for name in run):
            run.attrs.setdefault("reference", credit)
    return run
