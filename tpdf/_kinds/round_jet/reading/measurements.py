"""Measurements of a round jet, from the TNF Workshop's files, from plain tables, or from a CFD code."""

from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import xarray as xr

from tpdf._errors import InputError
from tpdf._kinds.round_jet.keys import MeasurementFile, RoundJetCase
from tpdf._kinds.round_jet.reading import declarations
from tpdf._kinds.round_jet.reading.files import measurement_files
from tpdf._kinds.round_jet.reading.places import Coordinates, profile_places, station_of
from tpdf._kinds.round_jet.reading.quantities import conditional_means, profile_means, single_shots
from tpdf._kinds.round_jet.reading.table import JetTable, read_tables
from tpdf._kinds.round_jet.reading.vocabulary import is_conditional
from tpdf.kernels.jit import Floats

FORMS = {
    "profiles": "points of profiles",
    "conditional": "conditional means",
    "shots": "single shots",
    "similar": "points of a self-similar profile",
}
_QUANTITIES = {"profiles": profile_means, "conditional": conditional_means, "shots": single_shots}


@dataclass(frozen=True)
class Measurements:
    """A table of each form in SI units, along "point". A quantity that a file lacks is NaN at its points."""

    profiles: xr.Dataset = field(default_factory=xr.Dataset)
    """x, r, and statistics such as Z_mean and Y_CO."""
    conditional: xr.Dataset = field(default_factory=xr.Dataset)
    """x, Z, and statistics conditioned on Z."""
    shots: xr.Dataset = field(default_factory=xr.Dataset)
    """x, Z and T of single shots."""
    similar: xr.Dataset = field(default_factory=xr.Dataset)
    """eta = r/(x - x₀), and U over that on the axis as "ratio"."""
    credit: str = ""
    warnings: list[str] = field(default_factory=list)
    """Of the files, rows, values and unknown columns that were left out."""
    left_out: list[str] = field(default_factory=list)
    """The labels of all columns that were not used."""
    account: list[str] = field(default_factory=list)
    """For each file, a line on how it was read."""


def read_measurements(case: RoundJetCase, species: Collection[str]) -> Measurements:
    """Those of the case's `reference`. `species` are the usual names of the mechanism's."""
    reading = _Reading(case, species)
    for given in case.reference or ():
        try:
            reading.add(MeasurementFile.of(given))
        except InputError as error:
            raise InputError(f"reference: {error}") from error
    return reading.measurements()


class _Reading:
    def __init__(self, case: RoundJetCase, species: Collection[str]) -> None:
        self._case, self._species = case, species
        self._points: dict[str, list[xr.Dataset]] = {form: [] for form in FORMS}
        self._tables: list[JetTable] = []
        self._credits: dict[str, bool] = {}
        self._seen: set[Path] = set()
        self._skipped: list[str] = []
        self._account: list[str] = []

    def add(self, given: MeasurementFile) -> None:
        """A file of a folder that cannot be read is left out with a warning, if others can."""
        files, repeats = measurement_files(given.file)
        failures = []
        for path in files:
            if path in self._seen:
                continue
            self._seen.add(path)
            try:
                self._add_file(path, given)
            except InputError as error:
                failures.append(str(error))
        if len(failures) == len(files):
            raise InputError(
                failures[0] if files else f"{given.file} holds no measurements. Unpack them there."
            )
        self._skipped += [f"a file is left out. {why}" for why in failures]
        if repeats:
            self._account.append(f"Left out, as they repeat others: {', '.join(it.name for it in repeats)}")

    def measurements(self) -> Measurements:
        named = [credit for credit, is_name in self._credits.items() if is_name] or list(self._credits)
        warnings = [*self._skipped, *(said for table in self._tables for said in table.surprises())]
        return Measurements(
            **{form: _joined(parts) for form, parts in self._points.items()},
            credit="; ".join(named),
            warnings=list(dict.fromkeys(warnings)),
            left_out=list(dict.fromkeys(label for table in self._tables for label in table.unused())),
            account=self._account,
        )

    def _add_file(self, path: Path, given: MeasurementFile) -> None:
        tables = read_tables(path, given, self._species)
        found = [_points_of(table, tables[0], given, self._case) for table in tables]
        for table, (form, points) in zip(tables, found, strict=True):
            self._points[form].append(points)
            self._account.append(_account_of(table, form, points, self._case.jet.diameter))
        self._tables += tables
        credit = declarations.credit_of(tables[0])
        self._credits[credit or given.file.name] = bool(credit)


def _points_of(
    table: JetTable, first: JetTable, given: MeasurementFile, case: RoundJetCase
) -> tuple[str, xr.Dataset]:
    """The form of a table, and its rows. `first` is the first table of its file."""
    table.leave_out_invalid()
    if {"r/(x-x0)", "U/Ucl"} <= set(table.names):
        form, places = "similar", {"eta": table.take("r/(x-x0)", (-1.0, 1.0))}
        values = {"ratio": table.take("U/Ucl", (-0.2, 1.2))}
    else:
        coordinates = Coordinates(table, case.jet.diameter)
        form = given.form or _form_of(table, first, coordinates)
        values = _QUANTITIES[form](table, case)
        if form == "profiles":
            places = dict(zip("xr", profile_places(table, coordinates, given.station, case), strict=True))
        else:
            x = (
                station_of(table, given.station, case.jet.diameter)
                if coordinates.x is None
                else coordinates.x
            )
            places = {"x": x, "Z": values.pop("Z")}
        if given.station is not None and coordinates.x is not None:
            raise InputError(f"{table.path} has a column of x, so `station` has no use. Remove the key.")
    table.leave_out(np.logical_and.reduce(np.isnan(list(values.values()))), "there is no value")
    for name, place in places.items():
        if (unplaced := table.kept & np.isnan(place)).any():
            raise InputError(
                f"{table.path}, line {table.lines[unplaced][0]}: {name} is missing. Give it on every row, "
                "also where a spreadsheet had merged the cells."
            )
    if not table.kept.any():
        raise InputError(
            f"{table.path}, line {table.lines[0]}: the table has no value to compare with. Fill its "
            "columns, or remove it."
        )
    return form, xr.Dataset({name: ("point", it[table.kept]) for name, it in (values | places).items()})


def _form_of(table: JetTable, first: JetTable, coordinates: Coordinates) -> str:
    """A declaration counts only where the columns allow it."""
    form, x = declarations.declared_form(table, first), coordinates.x
    if form is None or declarations.TNF_SUFFIX.fullmatch(table.path.suffix):
        return form or "profiles"
    is_one_to_a_station = x is not None and len(np.unique(x)) == len(x) > 1
    is_averaged = any(word in label.lower() for label in table.labels for word in ("mean", "rms"))
    if "Z_mean" not in table or (is_one_to_a_station and not any(map(is_conditional, table.labels))):
        return "profiles"
    return "profiles" if (coordinates.has_radius() if form == "conditional" else is_averaged) else form


def stations_text(x: Floats, diameter: float) -> str:
    stations = np.unique(np.round(x / diameter, 2))
    if len(stations) > 8:
        return f"x/d = {stations[0]:g} to {stations[-1]:g}"
    return f"x/d = {', '.join(f'{station:g}' for station in stations)}"


def _account_of(table: JetTable, form: str, points: xr.Dataset, diameter: float) -> str:
    where = f" at {stations_text(points.x.values, diameter)}" if "x" in points else ""
    used = ", ".join(
        name if name == label else f"{name} from '{label}'" for name, label in table.taken.items()
    )
    return table.with_unused(
        f"{table.path.name}: {points.sizes['point']:,} {FORMS[form]}{where}, with {used}"
    )


def _joined(tables: list[xr.Dataset]) -> xr.Dataset:
    def column(name: str) -> Floats:
        return np.concatenate([each.get(name, np.full(each.sizes["point"], np.nan)) for each in tables])

    return xr.Dataset(
        {name: ("point", column(name)) for name in dict.fromkeys(str(n) for each in tables for n in each)}
    )
