"""The table of a closed box: its start, its mixing rates and its statistics, for each seed of a DNS."""

from pathlib import Path

import numpy as np
import xarray as xr

from tpdf._errors import InputError
from tpdf._tables.format.table import check_version, in_standard_form, load_netcdf
from tpdf._tables.format.variables import FORMAT_VERSION, VARIABLES, Variable

CONDITIONS = {"Z": "mixture fraction", "c": "progress variable"}
_HISTORY = ("seed", "time")


def box_variables(condition: str) -> dict[str, Variable]:
    """With the statistics conditioned on "Z" or on "c"."""
    meaning, binned = CONDITIONS[condition], (*_HISTORY, condition)
    variables = {
        "time": VARIABLES["time"],
        condition: Variable((condition,), "1", meaning, "finite"),
        "mixing_frequency": Variable(_HISTORY, "1/s", "mixing frequency", "not negative"),
        "mixing_rate": Variable((*_HISTORY, "species"), "1/s", "mixing rate Λ"),
        "initial_sample_T": VARIABLES["initial_sample_T"]._replace(dims=("sample",)),
        "initial_sample_Y": VARIABLES["initial_sample_Y"]._replace(dims=("sample", "species")),
        "pressure": Variable(_HISTORY, "Pa", "pressure", "positive"),
        f"{condition}_pdf": Variable(binned, "1", f"PDF of {meaning}"),
        "conditional_dissipation": Variable(binned, "1/s", "conditional mean scalar dissipation"),
    }
    variables |= {name: VARIABLES[name]._replace(dims=_HISTORY) for name in ("density", "k", "epsilon")}
    for moment in ("mean", "rms"):
        variables |= {
            f"{condition}_{moment}": Variable(_HISTORY, "1", f"Favre {moment} {meaning}", "finite"),
            f"T_{moment}": VARIABLES[f"T_{moment}"]._replace(dims=_HISTORY),
            f"Y_{moment}": VARIABLES[f"Y_{moment}"]._replace(dims=(*_HISTORY, "species")),
            f"conditional_T_{moment}": Variable(binned, "K", f"conditional {moment} temperature"),
            f"conditional_Y_{moment}": Variable(
                (*binned, "species"), "1", f"conditional {moment} mass fraction"
            ),
            f"conditional_diffusion_{moment}": Variable(
                (*binned, "species"), "1/s", f"conditional {moment} of the diffusion rate"
            ),
        }
    return variables


def is_of_box(table: xr.Dataset) -> bool:
    return table.attrs.get("kind") == "box"


def condition_of(statistics: xr.Dataset) -> str:
    return "c" if {"c", "c_mean"} & set(statistics.variables) else "Z"


def read_box_table(path: Path) -> xr.Dataset:
    table = load_netcdf(path)
    if not is_of_box(table):
        raise InputError(
            f"{path} is not the table of a box, whose attribute 'kind' is 'box'. Make one with 'tpdf dns', "
            "or with 'tpdf table from-dns' and a descriptor that has the key 'box'."
        )
    return usable_box_table(table, str(path))


def usable_box_table(table: xr.Dataset, where: str) -> xr.Dataset:
    """Checked, in SI and on its full dimensions, with a clock that starts at 0."""
    check_version(table, where)
    if not {"time", "mixing_frequency"} <= set(table.variables) or table.sizes.get("time", 0) < 2:
        raise InputError(f"{where} needs time and mixing_frequency, at two times or more. Add them.")
    table = table.assign_coords(seed=table.get("seed", [0])).assign_attrs(format_version=FORMAT_VERSION)
    for name, variable in box_variables(condition_of(table)).items():
        if name in table.variables:
            table[name] = in_standard_form(table, name, variable, where)
            table[name].attrs["long_name"] = variable.long_name
            _check_values(table[name], variable, where)
    if (np.diff(table.time) <= 0).any():
        raise InputError(f"{where}: time does not rise throughout. Sort it, and keep each value once.")
    if ("initial_sample_T" in table) != ("initial_sample_Y" in table):
        raise InputError(f"{where}: the start needs both initial_sample_T and initial_sample_Y. Add one.")
    if "initial_sample_Y" in table and abs(table.initial_sample_Y.sum("species") - 1).max() > 0.01:
        raise InputError(f"{where}: initial_sample_Y does not sum to 1. Give every species.")
    table.attrs.setdefault("source", f"{Path(where).name} (source not stated)")
    return table.assign_coords(time=table.time.copy(data=table.time.values - table.time.values[0]))


def _check_values(field: xr.DataArray, variable: Variable, where: str) -> None:
    if variable.values == "any":
        return
    allowed = {"positive": field > 0, "not negative": field >= 0}.get(variable.values, True)
    if not (np.isfinite(field) & allowed).all():
        raise InputError(
            f"{where}: {field.name} must be {variable.values} throughout, with no gaps. Correct it."
        )


def pooled(table: xr.Dataset) -> xr.Dataset:
    """The average over the seeds. A rate counts by the variance that it destroys, and a bin by its mass."""
    condition = condition_of(table)
    weights = {
        "mixing_frequency": table.get(f"{condition}_rms", 1) ** 2,
        "mixing_rate": table.get("Y_rms", 1) ** 2,
    }

    def average(name: str, values: xr.DataArray) -> xr.DataArray:
        weight = table.get(f"{condition}_pdf", 1) if name.startswith("conditional_") else weights.get(name, 1)
        weight = (weight * xr.ones_like(values) + 1e-300).fillna(0)
        return values.weighted(weight).mean("seed", keep_attrs=True)

    result = table.drop_dims("seed")
    for name, values in ((str(name), values) for name, values in table.items() if "seed" in values.dims):
        if name.endswith("_rms"):
            means = table.get(name.replace("_rms", "_mean")) if name.startswith("conditional_") else None
            spread = 0 if means is None else means - average(name, means)
            result[name] = (average(name, values**2 + spread**2) ** 0.5).assign_attrs(values.attrs)
        else:
            result[name] = average(name, values)
    return result


def describe_box(table: xr.Dataset) -> list[str]:
    frequency, seeds = pooled(table).mixing_frequency.values, table.sizes["seed"]
    start = f"{table.sizes['sample']:,} states" if "initial_sample_T" in table else "none"
    return [
        f"Source: {table.attrs['source']}",
        f"A box at {table.sizes['time']} times over {float(table.time[-1]):g} s"
        + f", for each of {seeds} seeds" * (seeds > 1),
        f"The mixing frequency goes from {frequency[0]:,.4g} to {frequency[-1]:,.4g} 1/s. Start: {start}",
    ]
