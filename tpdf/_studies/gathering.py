"""A sweep's results as one dataset."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr

from tpdf._results.seeds import standard_error_over_seeds


def gather(results: Sequence[xr.Dataset | None], axes: Mapping[str, Sequence[Any]]) -> xr.Dataset:
    """One dataset with the keys of `axes` as its first dimensions.

    `results` follows the product of the axes, and has None for a failed run, whose values become NaN.
    If "seed" is an axis, each variable X gets X_se, the standard error of its mean over the seeds.
    """
    shape = tuple(len(values) for values in axes.values())
    present = {index: result for index, result in enumerate(results) if result is not None}
    gathered = xr.Dataset()
    if present:
        runs = _stack(list(present.values())).assign_coords(run=list(present))
        runs = runs.reindex(run=range(len(results))).drop_vars("run")
        # A varied key may be the name of a statistic too, as `pressure` is.
        runs = runs.rename({name: f"{name}_result" for name in axes if name in runs.variables})
        variables = {name: _unfolded(v, tuple(axes), shape) for name, v in runs.variables.items()}
        gathered = xr.Dataset(variables, attrs=runs.attrs).set_coords(list(runs.coords))
    # A coordinate that kept the dimension would be lost in a mean over the seeds.
    for name, values in list(gathered.coords.items()):
        if "seed" in values.dims and values.max("seed").equals(values.min("seed")):
            gathered.coords[name] = values.variable.max("seed", keep_attrs=True)
    if len(axes.get("seed", ())) > 1:
        gathered.update(
            {
                f"{name}_se": standard_error_over_seeds(v.variable, str(name))
                for name, v in gathered.items()
                if v.dtype.kind == "f"
            }
        )
    gathered["complete"] = tuple(axes), np.reshape([result is not None for result in results], shape)
    return gathered.assign_coords({key: list(values) for key, values in axes.items()})


def _stack(results: list[xr.Dataset]) -> xr.Dataset:
    """Along "run". Species are matched by name; times and positions that differ are numbered."""
    for name in {name for result in results for name in result.indexes}:
        values = [result[name].values for result in results if name in result.indexes]
        if values[0].dtype.kind == "f" and not all(np.array_equal(values[0], other) for other in values):
            results = [_numbered(result, str(name)) for result in results]
    stacked = xr.concat(
        results, "run", data_vars="all", coords="all", join="outer", combine_attrs="drop_conflicts"
    )
    return stacked.drop_encoding()


def _numbered(result: xr.Dataset, name: str) -> xr.Dataset:
    """With the dimension `name` replaced by `name`_index, along which `name` is an ordinary coordinate."""
    if name not in result.indexes:
        return result
    index = f"{name}_index"
    return result.assign_coords({index: (name, np.arange(result.sizes[name]))}).swap_dims({name: index})


def _unfolded(variable: xr.Variable, keys: tuple[str, ...], shape: tuple[int, ...]) -> xr.Variable:
    if "run" not in variable.dims:
        return variable
    variable = variable.transpose("run", ...)
    return xr.Variable(
        keys + variable.dims[1:], variable.values.reshape(shape + variable.shape[1:]), variable.attrs
    )
