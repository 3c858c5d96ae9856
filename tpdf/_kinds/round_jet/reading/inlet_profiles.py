"""A user's profiles in the nozzle's plane, checked against the case's streams."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Self

import numpy as np

from tpdf._errors import InputError, suggest
from tpdf._kinds.round_jet.keys import InletFile, RoundJetCase
from tpdf._kinds.round_jet.reading.declarations import declared_place
from tpdf._kinds.round_jet.reading.places import Coordinates, refuse_unknown_coordinates
from tpdf._kinds.round_jet.reading.quantities import NOT_NEGATIVE, fastest, inlet_gas, turbulence
from tpdf._kinds.round_jet.reading.table import JetTable, read_tables
from tpdf.kernels.jit import Floats

_FIRST_RADIUS, _LAST_RADIUS = 0.15, 0.4  # diameters, between which a profile must reach
_NEAR_THE_NOZZLE = 2.0  # diameters
_BULK_REFUSED, _BULK_WARNED = 1.4, 1.1  # factors by which its bulk velocity may differ from jet.velocity
_UNIT = "Cover the jet, and give the unit, as in 'r [mm]' or 'r/d'."
_WIDER = 0.25
"""Of jet.velocity. An excess of that much over the coflow, beyond the burner, belongs to a wider jet."""


@dataclass(frozen=True)
class InletProfiles:
    points: dict[str, tuple[Floats, Floats]]
    """The radii and the values of those given among U, k, epsilon, T, and Z, Y_... or X_.... The two sides
    are merged."""
    account: str
    warnings: list[str]

    @classmethod
    def of(cls, case: RoundJetCase, species: Collection[str]) -> Self:
        """`species` are the mechanism's, by their usual names."""
        if case.flow.profiles is None:
            return cls({}, "", [])
        try:
            return cls._read(InletFile.of(case.flow.profiles), case, species)
        except InputError as error:
            raise InputError(f"flow.profiles: {error}") from error

    def at(self, name: str, r: Floats, default: Floats) -> Floats:
        """The `default` holds beyond the last radius."""
        values = np.interp(r, *self.points[name], right=np.nan) if name in self.points else default
        return np.where(np.isnan(values), default, values)

    @classmethod
    def _read(cls, given: InletFile, case: RoundJetCase, species: Collection[str]) -> Self:
        table, r = _nearest_station(read_tables(given.file, given, species), case.jet.diameter)
        found = (_flow_columns(table, case) if case._makes_table else {}) | inlet_gas(table, case)
        if not set(found) - {"k", "epsilon", "omega"}:
            wanted = "U, or the gas" if case._makes_table else "the gas, since flow.table has the flow,"
            raise _lacking(table, f"{wanted} as T, Z, Y_CH4 or X_CH4")
        _account_for_the_gas(table, species)
        table.leave_out(
            np.isnan(r) | np.isnan(list(found.values())).all(axis=0), "r or every value is missing"
        )
        points = {name: _merged(table, name, np.abs(r), values) for name, values in found.items()}
        for radii, _ in [points["U"]] if "U" in points else points.values():
            _check_reach(table, radii, case.jet.diameter)
        radii = next(iter(points.values()))[0] / case.jet.diameter
        account = (
            f"{table.path.name}: {', '.join(points)} from {', '.join(table.taken.values())}, at {len(radii)} "
            f"radii up to r/d = {radii[-1]:.3g}"
        )
        if "U" in points:
            account += f", with a bulk velocity of {checked_bulk(table, *points['U'], case):.3g} m/s"
        return cls(points, table.with_unused(account), table.surprises())


def _account_for_the_gas(table: JetTable, species: Collection[str]) -> None:
    """A column of the gas that is not used would change the flame, so none goes in silence."""
    for label in table.unknown():
        if (named := re.fullmatch(r"[XY]_([A-Z][A-Z\d]*)( *\[.*)?", label)) and table.as_written(label).any():
            raise InputError(
                f"{table.path}, column '{label}': the mechanism has no species {named[1]}. "
                f"{suggest(named[1], species)} Or give the column as null under `columns`."
            )
    of_the_gas = [name for name in table.names if name[:2] in ("T_", "Z_", "Y_", "X_")]
    if ignored := [table.label(name) for name in of_the_gas if name not in table.taken]:
        table.notices.append(
            f"{table.path}: {', '.join(ignored)} left out. The inlet is steady, and its gas is set by the "
            "first that there is of Y, X and Z."
        )


def _lacking(table: JetTable, wanted: str) -> InputError:
    return InputError(
        f"{table.path} has the columns {', '.join(table.labels)}. Give r or r/d, and {wanted}, or say what "
        "its columns hold under `columns`."
    )


def _nearest_station(tables: list[JetTable], diameter: float) -> tuple[JetTable, Floats]:
    """The table that is nearest to the nozzle, with any rows of other stations left out, and its radii."""
    placed = [(table, *_places(table, diameter)) for table in tables]
    placed.sort(key=lambda each: np.nanmin(each[1]))
    table, x, r = placed[0]
    first, close = np.nanmin(x), 0.02 * diameter
    if len(placed) > 1 and np.nanmin(placed[1][1]) < first + close:
        raise InputError(
            f"{table.path} holds {len(tables)} tables, and does not say which is the inlet. Keep one, or "
            "give each a line such as '# x/d = 0'."
        )
    if first > _NEAR_THE_NOZZLE * diameter:
        table.notices.append(
            f"{table.path} is of x/d = {first / diameter:.3g}, and is taken for the nozzle's plane."
        )
    why = f"the inlet is the station nearest to the nozzle, x/d = {first / diameter:.3g}"
    table.leave_out(x > first + close, why)
    table.notices += [
        f"{other.path}, from line {other.lines[0]}: left out, as {why}." for other, *_ in placed[1:]
    ]
    return table, r


def _places(table: JetTable, diameter: float) -> tuple[Floats, Floats]:
    table.leave_out_invalid()
    coordinates = Coordinates(table, diameter)
    x, r = coordinates.x, coordinates.radius()
    r = table.take("position") if r is None and "position" in table else r
    if r is None:
        refuse_unknown_coordinates(table, "r [mm]")
        raise _lacking(table, "U")
    if x is None and (x := declared_place(table, "x", diameter)) is None:
        refuse_unknown_coordinates(table, "x [mm]")
        x = np.zeros(len(r))
    if (unplaced := table.kept & np.isnan(x)).any():
        raise InputError(
            f"{table.path}, line {table.lines[unplaced][0]}: x is missing. Give it on every row."
        )
    return x, r


def _flow_columns(table: JetTable, case: RoundJetCase) -> dict[str, Floats]:
    found = {"U": table.take("U_mean", (0.0, fastest(case)), NOT_NEGATIVE)} if "U_mean" in table else {}
    return found | turbulence(table, case)


def _merged(table: JetTable, name: str, r: Floats, values: Floats) -> tuple[Floats, Floats]:
    known = table.kept & np.isfinite(values)
    if not (known.any() if name[0] in "XYZ" else (values[known] > 0).any()):
        raise InputError(f"{name} in {table.path} is zero or empty. A march needs it over 0.")
    radii, index, repeats = np.unique(r[known], return_inverse=True, return_counts=True)
    return radii, np.bincount(index, values[known]) / repeats


def _check_reach(table: JetTable, r: Floats, diameter: float) -> None:
    if not _LAST_RADIUS * diameter <= r[-1] < 100 * diameter:
        raise InputError(
            f"{table.path} reaches r = {r[-1]:g} m, and the jet's radius is {diameter / 2:g} m. {_UNIT}"
        )
    if r[0] > _FIRST_RADIUS * diameter:
        raise InputError(f"{table.path} begins at r/d = {r[0] / diameter:.3g}, and misses the axis. {_UNIT}")


def checked_bulk(table: JetTable, r: Floats, U: Floats, case: RoundJetCase) -> float:
    """The mean of U over the jet's area, m/s. A profile that contradicts the case is refused."""
    diameter, stated = case.jet.diameter, case.jet.velocity
    outside = case._burner_radius + diameter / 2
    if r[-1] > outside and (excess := np.interp(outside, r, U)) > case.coflow.velocity + _WIDER * stated:
        raise InputError(
            f"{table.path} has U = {excess:.3g} m/s at r = {outside:.3g} m, beyond the burner. That "
            f"contradicts jet.diameter and coflow.velocity. {_UNIT}"
        )
    within = np.linspace(0, diameter / 2, 400)
    bulk = float(np.average(np.interp(within, r, U), weights=within))
    said = f"{table.path} has a bulk velocity of {bulk:.3g} m/s, and jet.velocity is {stated:g} m/s."
    if not 1 / _BULK_REFUSED < bulk / stated < _BULK_REFUSED:
        raise InputError(f"{said} They contradict each other. Give U in m/s, or correct jet.velocity.")
    if not 1 / _BULK_WARNED < bulk / stated < _BULK_WARNED:
        table.notices.append(f"{said} The profile holds.")
    return bulk
