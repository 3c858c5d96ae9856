"""The table of a premixed slot flame: its mean flow, its start, and the statistics of each seed of a DNS."""

from pathlib import Path

import numpy as np
import xarray as xr

from tpdf._errors import InputError
from tpdf._tables.format.box import box_variables
from tpdf._tables.format.table import check_version, load_netcdf
from tpdf._tables.format.variables import VARIABLES

KIND = "bunsen"
_NEEDED = (
    "axial_velocity",
    "k",
    "epsilon",
    "density",
    "c_mean",
    "initial_sample_T",
    "initial_sample_Y",
    "initial_sample_v",
)
_OWN = {
    "x": ("m", "distance from the slot"),
    "axial_velocity": ("m/s", "speed that turns time into distance"),
    "initial_sample_v": ("m/s", "cross-stream velocity of sampled states, less its mean"),
}


def labelled(table: xr.Dataset) -> xr.Dataset:
    """With its kind, and the units and the meaning of each variable."""
    known = {name: (it.units, it.long_name) for name, it in (VARIABLES | box_variables("c")).items()} | _OWN
    table = table.copy().assign_attrs(kind=KIND)
    for name in set(known) & set(table.variables):
        table[name].attrs.update(units=known[name][0], long_name=known[name][1])
    return table


def is_of_slot(table: xr.Dataset) -> bool:
    return table.attrs.get("kind") == KIND


def read_slot_table(path: Path) -> xr.Dataset:
    return usable_slot_table(load_netcdf(path), str(path))


def usable_slot_table(table: xr.Dataset, where: str) -> xr.Dataset:
    """Checked. It is taken as `tpdf dns` wrote it, in SI."""
    check_version(table, where)
    if not (is_of_slot(table) and "dns_flame" in table.attrs and set(_NEEDED) <= set(table)):
        raise InputError(
            f"{where} is not the table of a Bunsen flame. Make one with 'tpdf dns', or give a mean flow of "
            "your own as bunsen.file."
        )
    if spoilt := [name for name in _NEEDED if not np.isfinite(table[name]).all()]:
        raise InputError(f"{where}: {spoilt[0]} holds NaN or infinity. Make the table again with 'tpdf dns'.")
    return table


def describe_slot(table: xr.Dataset) -> list[str]:
    return [
        f"Source: {table.attrs['source']}",
        f"A Bunsen flame at {table.sizes['x']} distances up to {float(table.x[-1]):g} m, with "
        f"{table.sizes['sample']} states at each of {table.sizes['y']} points of its start",
    ]
