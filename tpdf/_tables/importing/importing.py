"""Making a table from profiles that are already averaged."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from tpdf._errors import InputError
from tpdf._tables.format.table import usable
from tpdf._tables.format.variables import PROFILE, VARIABLES
from tpdf._tables.importing.naming import PER_SPECIES, Naming, variable_of
from tpdf._tables.importing.profiles import Profiles, read_profiles

Columns = dict[str, NDArray[np.float64]]

_MOST_POINTS = 4000
"""Of a mesh that is merged from differing ones."""


def import_table(
    paths: Sequence[Path],
    naming: Naming,
    *,
    names: Sequence[str] = (),
    times: Sequence[str] = (),
    clip: bool = False,
    fill_gaps: bool = False,
    source: str = "",
) -> tuple[xr.Dataset, list[str]]:
    """A checked and folded table, and notes on how the files were read."""
    if list(times) in ([], ["name"]):
        times = ["".join(times)] * len(paths)
    if len(times) != len(paths):
        raise InputError(f"--times has {len(times)} values for {len(paths)} files. Give one for each file.")
    files = [read_profiles(path, naming, names, t, fill_gaps) for path, t in zip(paths, times, strict=True)]
    first = files[0]
    notes = [f"{name} from {origin}" for name, origin in first.origins.items()]
    notes += [f"Not used: {', '.join(first.unused)}"] * bool(first.unused)

    by_time = _by_time(files)
    if fill_gaps:
        notes.append(f"Filled {sum(map(_fill_gaps, by_time.values()))} gaps.")
    mesh = np.unique(np.concatenate([profile["y"] for profile in by_time.values()]))
    if any(len(profile["y"]) != len(mesh) for profile in by_time.values()):
        mesh = mesh[np.linspace(0, len(mesh) - 1, min(len(mesh), _MOST_POINTS)).round().astype(int)]
        notes.append(f"Warning: the mesh differs between times. Interpolated onto {len(mesh)} points.")
    table = _gridded(by_time, mesh)
    if clip:
        notes += _clip(table)
    where = str(first.path) + (f" and {len(paths) - 1} more" if len(paths) > 1 else "")
    table.attrs["source"] = source or first.source or f"imported from {Path(where).name}"
    return usable(table, where), notes


def _by_time(files: Sequence[Profiles]) -> dict[float, Columns]:
    """The rows of each time, in ascending y. One time may be spread over several files."""
    for file in files:
        if odd := set(file.columns) ^ set(files[0].columns):
            raise InputError(
                f"Only one of {files[0].path} and {file.path} has {', '.join(sorted(odd))}. "
                "Give every file the same columns."
            )
    rows = {name: np.concatenate([file.columns[name] for file in files]) for name in files[0].columns}
    owner = np.repeat(np.arange(len(files)), [len(file.columns["y"]) for file in files])
    time, y = rows.pop("time"), rows["y"]
    if (bad := np.flatnonzero(~np.isfinite(time + y))).size:
        raise InputError(f"{files[owner[bad[0]]].path}: time or y is NaN or infinite. Remove those rows.")
    order = np.lexsort((y, time))
    same_time = np.diff(time[order]) == 0
    if (twice := np.flatnonzero(same_time & (np.diff(y[order]) == 0))).size:
        pair = order[twice[0] : twice[0] + 2]
        where = " and ".join(dict.fromkeys(str(files[i].path) for i in owner[pair]))
        raise InputError(
            f"{where}: time = {time[pair[0]]:g} s, y = {y[pair[0]]:g} m occurs twice. "
            "Keep one of the rows, or correct the time."
        )
    groups = np.split(order, np.flatnonzero(~same_time) + 1)
    if lone := [group[0] for group in groups if len(group) == 1]:
        raise InputError(
            f"{files[owner[lone[0]]].path}: time = {time[lone[0]]:g} s has a single row. "
            "Give a whole profile at each time, and check which column is the time."
        )
    return {time[group[0]]: {name: values[group] for name, values in rows.items()} for group in groups}


def _fill_gaps(profile: Columns) -> int:
    filled = 0
    for values in profile.values():
        good = np.isfinite(values)
        if good.any():
            values[~good] = np.interp(profile["y"][~good], profile["y"][good], values[good])
            filled += int((~good).sum())
    return filled


def _gridded(by_time: dict[float, Columns], mesh: NDArray[np.float64]) -> xr.Dataset:
    profiles = list(by_time.values())
    fields = {
        name: xr.Variable(PROFILE, [np.interp(mesh, profile["y"], profile[name]) for profile in profiles])
        for name in profiles[0]
        if name != "y"
    }
    table = xr.Dataset({name: fields[name] for name in fields if name in VARIABLES})
    table = table.assign_coords(time=list(by_time), y=mesh)
    groups = {
        group: {name[len(group) + 1 :]: fields[name] for name in fields if variable_of(name) == group}
        for group in PER_SPECIES
    }
    species = list(dict.fromkeys(name for columns in groups.values() for name in columns))
    for group, columns in groups.items():
        if columns:
            absent = 0.0 if group == "initial_Y" else np.nan
            table[group] = (
                xr.Dataset(columns).to_dataarray("species").reindex(species=species, fill_value=absent)
            )
    for name in {"initial_T", "initial_Y"} & set(table):
        table[name] = table[name].isel(time=0, drop=True)
    return table


def _clip(table: xr.Dataset) -> list[str]:
    notes = []
    for name in table.data_vars:
        if VARIABLES[str(name)].values == "not negative" and (count := int((table[name] < 0).sum())):
            table[name] = table[name].clip(min=0)
            notes.append(f"Set {count} negative values of {name} to zero.")
    return notes
