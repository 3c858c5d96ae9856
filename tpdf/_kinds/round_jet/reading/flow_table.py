"""A user's mean flow on x and r, checked against the case."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from tpdf._errors import InputError
from tpdf._kinds.round_jet.keys import InletFile, RoundJetCase
from tpdf._kinds.round_jet.reading.field import Field, fields_of
from tpdf._kinds.round_jet.reading.inlet_profiles import checked_bulk
from tpdf._kinds.round_jet.reading.places import Coordinates
from tpdf._kinds.round_jet.reading.quantities import NOT_NEGATIVE, fastest, turbulence
from tpdf._kinds.round_jet.reading.table import JetTable, read_tables
from tpdf._kinds.round_jet.reading.vocabulary import Meaning
from tpdf.kernels.jit import Floats

_VELOCITIES = {"x": "U_mean", "y": "V_mean", "z": "W_mean"}
_OPTIONAL = {"density": ("density_mean", 1e-3, 2e3), "nu_t": ("nut_mean", 0.0, 1e3)}
_FIRST_X, _FIRST_RADIUS = 1.0, 0.15  # diameters, by which a table must begin
_HALF_ANGLE = 0.25  # no jet spreads faster
_REVERSED = 0.02
"""Of the largest U at that x. Still air drifts back more slowly as a jet draws it in."""
_BETA = 0.09  # ε = β k ω


@dataclass(frozen=True)
class FlowTable:
    fields: dict[str, Field]
    """U, k and epsilon, and density and nu_t if they were given."""
    source: str
    account: str
    warnings: list[str]

    @classmethod
    def of(cls, case: RoundJetCase) -> Self:
        try:
            return cls._read([InletFile.of(each) for each in case.flow.table or ()], case)
        except InputError as error:
            raise InputError(f"flow.table: {error}") from error

    @property
    def end(self) -> float:
        """The last x of all its fields, m."""
        return float(min(field.x[-1] for field in self.fields.values()))

    @property
    def edge(self) -> float:
        """Likewise the last r."""
        return float(min(field.r[-1] for field in self.fields.values()))

    @classmethod
    def _read(cls, files: list[InletFile], case: RoundJetCase) -> Self:
        tables = [_only_table(given) for given in files]
        moving = next((table for table in tables if "U_mean" in table), None)
        axis = _axis(moving) if moving else "x"
        fields: dict[str, Field] = {}
        for table in tables:
            found = _fields(table, axis, case)
            if twice := set(found) & set(fields):
                raise InputError(f"{twice.pop()} is in {table.path}, and in another file too. Keep one.")
            fields |= found
        if (omega := fields.pop("omega", None)) and "k" in fields and "epsilon" not in fields:
            k = [fields["k"].at(x, omega.r) for x in omega.x]
            fields["epsilon"] = omega._replace(values=_BETA * omega.values * k)
        names = ", ".join(table.path.name for table in tables)
        if missing := [name for name in ("U", "k", "epsilon") if name not in fields]:
            labels = ", ".join(dict.fromkeys(label for table in tables for label in table.labels))
            raise InputError(
                f"there is no {' and no '.join(missing)} in {names}, among the columns {labels}. Add what is "
                "missing, or say what the columns hold under `columns`."
            )
        assert moving is not None
        _refuse_recirculation(moving, U := fields["U"], case)
        bulk = checked_bulk(moving, U.r, U.values[0], case)
        taken = dict.fromkeys(label for table in tables for label in table.taken.values())
        account = (
            f"{names}: {', '.join(fields)} from {', '.join(taken)}, with a bulk velocity of {bulk:.3g} m/s"
        )
        if axis != "x":
            account += f". The jet flows along its {axis}"
        stated = [note[8:] for _, note in moving.notes if note.startswith("source: ")]
        warnings = [notice for table in tables for notice in table.notices]
        return cls(fields, stated[0] if stated else f"the mean flow of {names}", account, warnings)


def _only_table(given: InletFile) -> JetTable:
    table, *others = read_tables(given.file, given)
    if others:
        raise InputError(
            f"{given.file} holds several tables, the second from line {others[0].lines[0]}. Make them one, "
            "with a column of x."
        )
    table.leave_out_invalid()
    if "z" in table.labels_of("Z_mean"):  # a mean flow has no use for a mixture fraction
        table.reinterpret("z", Meaning("z", "m", ""))
    return table


def _axis(table: JetTable) -> str:
    """The coordinate along which most flows. A CFD code's jet may lie along any."""
    if "y" not in table or table.is_mapped("U_mean"):
        return "x"
    return max(
        (axis for axis, name in _VELOCITIES.items() if name in table and axis in table),
        key=lambda axis: abs(np.nansum(table.peek(_VELOCITIES[axis]))),
        default="x",
    )


def _places(table: JetTable, axis: str, diameter: float) -> tuple[Floats, Floats]:
    """x and r. The sign of r tells the two halves of a slice apart."""
    coordinates = Coordinates(table, diameter)
    x = coordinates.x if axis == "x" else coordinates.take(axis)
    names = "r" if coordinates.take("r") is not None else "xyz".replace(axis, "")
    across = [values for name in names if (values := coordinates.take(name)) is not None]
    if x is None or not across:
        raise InputError(
            f"{table.path} has the columns {', '.join(table.labels)}. Give x and r, or say what its columns "
            "hold under `columns`."
        )
    widest = max(across, key=lambda values: np.nanmax(abs(values), initial=0.0))
    return x, np.copysign(np.linalg.norm(across, axis=0), widest)


def _fields(table: JetTable, axis: str, case: RoundJetCase) -> dict[str, Field]:
    diameter, speed = case.jet.diameter, fastest(case)
    x, r = _places(table, axis, diameter)
    table.kept &= ~(x < -1e-6 * diameter)  # inside the burner
    found = {"U": table.take(_VELOCITIES[axis], (-speed, speed))} if _VELOCITIES[axis] in table else {}
    found |= turbulence(table, case)
    for name, (column, *possible) in _OPTIONAL.items():
        if column in table:
            found[name] = table.take(column, (possible[0], possible[1]), NOT_NEGATIVE)
    if not found:
        table.notices.append(f"{table.path} is left out: it has none of U, k, epsilon, density and nu_t.")
        return {}
    values = np.array(list(found.values()))
    table.leave_out(np.isnan(x + r + values.sum(axis=0)), "a value is missing")
    x, r, values = x[table.kept], r[table.kept], values[:, table.kept]
    if empty := [name for name, each in zip(found, values, strict=True) if not each.any()]:
        raise InputError(
            f"{empty[0]} in {table.path} is zero or empty from x = 0 on. A march needs it over 0."
        )
    nearest, reach = abs(r).min(), abs(r).max()
    if x.min() > _FIRST_X * diameter or nearest > _FIRST_RADIUS * diameter or reach < case._burner_radius:
        raise InputError(
            f"{table.path} has x from {x.min():.3g} m, and r from {nearest:.3g} to {reach:.3g} m. It must "
            f"cover the burner's mouth: x = 0, and r from 0 to {case._burner_radius:.3g} m. Measure from the "
            "middle of that, and give the unit, as in 'r [mm]' or 'r/d'."
        )
    try:
        return dict(zip(found, fields_of(x, r, values, diameter), strict=True))
    except ValueError as error:
        raise InputError(
            f"{table.path}: {error}. Give a whole plane through the axis, or a wedge."
        ) from error


def _refuse_recirculation(table: JetTable, U: Field, case: RoundJetCase) -> None:
    x, r = np.meshgrid(U.x, U.r, indexing="ij")
    near = (r < case._burner_radius + case.jet.diameter + _HALF_ANGLE * x) & (x <= (case.length or np.inf))
    if (back := near & (U.values < -_REVERSED * U.values.max(axis=1, keepdims=True))).any():
        raise InputError(
            f"{table.path} has recirculation from x = {x[back].min():.3g} to {x[back].max():.3g} m and r = "
            f"{r[back].min():.3g} to {r[back].max():.3g} m, where U falls to {U.values[back].min():.3g} m/s. "
            "A march only goes downstream. Start it beyond that, with the gas there as flow.profiles, or end "
            "it before with length."
        )
    if (drifts := near & (U.values < 0)).any():
        table.notices.append(
            f"{table.path}: U is slightly negative, down to {U.values[drifts].min():.2g} m/s, first at x = "
            f"{x[drifts].min():.3g} m. That gas is taken to be still."
        )
