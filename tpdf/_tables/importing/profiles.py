"""One file of averaged profiles, text or netCDF, as rows of numbers in SI."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from tpdf._errors import InputError
from tpdf._input.columns import Columns, read_columns
from tpdf._input.text import NUMBER, parse_number, to_float
from tpdf._tables.format.table import load_netcdf
from tpdf._tables.format.variables import REQUIRED, VARIABLES
from tpdf._tables.importing.naming import PER_SPECIES, Naming, variable_of

_NETCDF_MARKS = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
_TITLE_TIME = re.compile(
    rf"(?:\b(?i:(?:solution)?time)|(?<![\w/])t) *(?:[\[(](\S+)[\])] *)?[=:] *({NUMBER})(?![\d:])"
    r" *[\[(]?((?i:[mnuµμ]?s(?:ec(?:ond)?s?)?)\b)?"
)
_NUMBER_IN_NAME = re.compile(r"(\d+(?:\.\d+)?(?:[eEdD][-+]?\d+)?)([mnuµ]?s\b)?\D*$")


@dataclass
class Profiles:
    """Columns of equal length, under the table's names."""

    path: Path
    columns: dict[str, NDArray[np.float64]] = field(default_factory=dict)
    origins: dict[str, str] = field(default_factory=dict)
    """Where each came from, and in which unit."""
    labels: list[str] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)
    source: str = ""

    def take(self, name: str, label: str, written: str, values: NDArray[np.float64], naming: Naming) -> None:
        unit, unit_name = naming.unit(name, label, written, str(self.path))
        self.columns[name] = values * unit.factor + unit.offset
        self.origins[name] = f"'{label}', in {unit_name}"
        self.unused = [other for other in self.unused if other != label]


def read_profiles(path: Path, naming: Naming, names: Sequence[str], time: str, gaps: bool) -> Profiles:
    """`time` is the file's time as the user typed it, "name" for that in its name, or empty."""
    profiles = _from_netcdf(path, naming) if _is_netcdf(path) else _from_text(path, naming, names, gaps)
    if missing := [name for name in ("y", *REQUIRED) if name not in profiles.columns]:
        raise InputError(
            f"{path} has no column for {', '.join(missing)}. It holds: {', '.join(profiles.labels)}. "
            f"Map each with --column {missing[0]}=LABEL, or name a file's columns in order with --names."
        )
    if time:
        if np.unique(profiles.columns.get("time", [])).size > 1:
            raise InputError(f"{path} holds several times of its own. Leave out --times.")
        _set_time(profiles, time, naming)
    if "time" not in profiles.columns:
        raise InputError(
            f"{path} does not state its time. Map a column with --column time=LABEL, add a line "
            "'# time = 1e-5 s', or use --times. A column called T is not taken for the time."
        )
    return profiles


def _is_netcdf(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(4) in _NETCDF_MARKS
    except OSError:
        return False  # the text reader explains


def _set_time(profiles: Profiles, time: str, naming: Naming) -> None:
    path = profiles.path
    if time == "name":
        match = _NUMBER_IN_NAME.search(path.stem if re.search(r"\.[A-Za-z]\w*$", path.name) else path.name)
        if not match:
            raise InputError(f"--times name: {path.name} has no number in it. List the times instead.")
    elif not (match := re.fullmatch(rf"({NUMBER}) *([^\d\s]+)?", time)):
        raise InputError(f"--times: '{time}' is not a time. Write them like 0,1e-5,2e-5 or 0,10us,20us.")
    values = np.full(len(profiles.columns["y"]), to_float(match[1]))
    profiles.take("time", "--times", match[2] or "", values, naming)


def _from_text(path: Path, naming: Naming, names: Sequence[str], gaps: bool) -> Profiles:
    columns = read_columns(path, names, naming.known())
    profiles = Profiles(path, labels=columns.labels, unused=columns.labels)
    for name, (label, written) in naming.match(columns.labels, str(path)).items():
        may_have_gaps = name not in ("time", "y") and (gaps or VARIABLES[variable_of(name)].values == "any")
        profiles.take(name, label, written, columns.numbers(label, may_have_gaps), naming)
    if "time" not in profiles.columns:
        _time_from_titles(profiles, columns, naming)
    return profiles


def _time_from_titles(profiles: Profiles, columns: Columns, naming: Naming) -> None:
    """Each row takes the time of the last line like '# time = 5 us' above it."""
    stated = [(line, match) for line, text in columns.notes if (match := _TITLE_TIME.search(text))]
    if not stated or stated[0][0] > columns.lines[0]:
        return
    times = []
    for line, match in stated:
        where = f"{columns.path}, line {line}"
        unit, unit_name = naming.unit("time", "time", match[1] or match[3] or "", where)
        try:
            times.append(parse_number(match[2]) * unit.factor)
        except ValueError as error:
            raise InputError(f"{where}: {error}.") from error
    above = np.searchsorted([line for line, _ in stated], columns.lines) - 1
    profiles.columns["time"] = np.array(times)[above]
    profiles.origins["time"] = f"the title, in {unit_name}"


def _from_netcdf(path: Path, naming: Naming) -> Profiles:
    file = load_netcdf(path)
    variables = {str(name): variable.squeeze() for name, variable in file.variables.items()}
    for group in PER_SPECIES:
        if group in file and "species" in file[group].coords:
            del variables[group]
            for i, species in enumerate(np.char.strip(file.species.values.astype(str))):
                variables[f"{group}_{species}"] = file[group].variable.isel(species=i).squeeze()
    if isinstance(time := file.attrs.get("time"), np.number):
        variables.setdefault("time", xr.Variable((), time))
    labels = [label for label in variables if label != "species"]
    profiles = Profiles(path, labels=labels, unused=labels, source=str(file.attrs.get("source", "")))
    found = naming.match(labels, str(path))
    if "y" not in found:
        raise InputError(f"{path} has no y. It holds: {', '.join(labels)}. Map it with --column y=LABEL.")
    sizes: dict[Hashable, int] = {}
    for axis in ("time", "y"):
        sizes |= variables[found[axis][0]].sizes if axis in found else {}
    for name, (label, written) in found.items():
        variable = variables[label]
        if variable.dtype.kind not in "fiu" or not set(variable.dims) <= set(sizes):
            raise InputError(
                f"{path}: {label} must hold numbers on time and y alone, but is {variable.dtype} on "
                f"({', '.join(map(str, variable.dims))}). Map the time with --column time=LABEL, or average "
                "over other directions, as 'tpdf table from-dns' does."
            )
        written = str(variable.attrs.get("units", written)).partition(" since ")[0].strip()
        profiles.take(name, label, written, variable.set_dims(sizes).values.astype(float).ravel(), naming)
    return profiles
