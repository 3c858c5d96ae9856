"""Where a table's rows were measured. The jet flows along x, and r is the distance from its axis."""

import re

import numpy as np

from tpdf._errors import InputError
from tpdf._kinds.round_jet.keys import RoundJetCase
from tpdf._kinds.round_jet.reading.declarations import TNF_AXIS, TNF_SUFFIX, declared_place, is_titled_axis
from tpdf._kinds.round_jet.reading.table import JetTable
from tpdf._kinds.round_jet.reading.vocabulary import Meaning, may_be_a_coordinate
from tpdf.kernels.jit import Floats

MAPPING = "Say what it holds under `columns`, as in {{file: {path.name}, columns: {{'{label}': '{name}'}}}}"
_REACH, _REACH_PER_X = 10.0, 0.5
"""No jet is wider than its burner and so many diameters, and this share of x."""


class Coordinates:
    """The columns of x and r in metres. Each is None if the table has none."""

    def __init__(self, table: JetTable, diameter: float) -> None:
        self._table, self._diameter = table, diameter
        self.has_unit = True
        """Whether r stated one."""
        self._settle_z()
        self.x: Floats | None = self.take("x")
        if self.x is None and self._name("r") and self._name("z"):  # cylindrical coordinates
            self.x = self.take("z")

    def has_radius(self) -> bool:
        return any(map(self._name, "ry"))

    def radius(self, x: Floats | None = None) -> Floats | None:
        """It keeps its sign where it is a single coordinate. A column of r/x needs `x`."""
        if (r := self.take("r", x)) is not None:
            return r
        across = [values for axis in "yz" if (values := self.take(axis, x)) is not None]
        if len(across) < 2:
            return across[0] if across else None
        self._check_axis(*across)
        return np.hypot(*across) if np.nan_to_num(across[1]).any() else across[0]

    def _name(self, axis: str) -> str | None:
        names = [name for name in (f"{axis}/d", f"{axis}/r", axis, f"{axis}/x") if name in self._table]
        return next(filter(self._table.is_mapped, names), names[0]) if names else None

    def take(self, axis: str, x: Floats | None = None) -> Floats | None:
        """The coordinate "x", "r", "y" or "z"."""
        if (name := self._name(axis)) is None or (name.endswith("/x") and x is None):
            return None
        if axis != "x":
            self.has_unit = "/" in name or self._table.states_unit(name)
        scales = {"": 1.0, "d": self._diameter, "r": self._diameter / 2, "x": np.nan if x is None else x}
        return self._table.take(name) * scales[name.partition("/")[2]]

    def _settle_z(self) -> None:
        """Beside x and y, and in their letter case, a bare z may be the third coordinate."""
        table = self._table
        trio = next((trio for trio in ("xyz", "XYZ") if set(trio) <= set(map(_stem, table.labels))), None)
        if not trio or (z := trio[2]) not in table.labels_of("Z_mean") or not {"x", "y"} <= set(table.names):
            return
        x, y, values = table.peek("x"), table.peek("y"), table.as_written(z)
        has_another = len(table.labels_of("Z_mean")) > 1 or table.is_mapped("Z_mean")
        if has_another or not _varies(values) or not (_varies(x) or _varies(y)):
            table.reinterpret(z, Meaning("z", "m", ""))
        elif not (table.states_unit("x") and table.states_unit("y")):
            raise InputError(
                f"{table.path}: '{z}' is ambiguous: it may be the third coordinate, or the mixture fraction. "
                f"{MAPPING.format(path=table.path, label=z, name='z [m]')}, or call it Z_mean."
            )

    def _check_axis(self, y: Floats, z: Floats) -> None:
        """A CFD code's jet may flow along any of its three coordinates."""
        table = self._table
        if self.x is None or any(table.is_mapped(name) for name in table.taken):
            return
        speeds = [np.nansum(table.peek(f"{name}_mean")) if f"{name}_mean" in table else 0.0 for name in "UVW"]
        r = np.hypot(y, z)
        if np.isnan(self.x).all() or np.isnan(r).all():
            return  # refused later, as missing
        beside_the_jet = _varies(self.x) and not _varies(r) and np.nanmax(r) > 2 * self._diameter
        behind = np.nanmin(self.x) < 0 and np.nanmin(r) > self._diameter
        outwards = not np.nan_to_num(self.x).any() and np.nanmax(r) > _REACH * self._diameter
        if (np.argmax(np.abs(speeds)) and "U_mean" in table) or beside_the_jet or behind or outwards:
            raise InputError(
                f"{table.path}: the jet does not seem to flow along the coordinate x. Under `columns`, call "
                "the axial one x, the others y and 'z [m]', and the axial velocity U_mean."
            )


def station_of(table: JetTable, given: float | None, diameter: float) -> Floats:
    """x of each row in metres, where no column gives it. `given` is the case's word, in diameters."""
    x = declared_place(table, "x", diameter) if given is None else np.full(len(table.lines), given * diameter)
    if x is None:
        refuse_unknown_coordinates(table, "x [mm]")
        raise InputError(
            f"{table.path}, line {table.lines[0]}: the table does not say where it was measured. Add a "
            "column x or x/d, or a line '# x/d = 15' above it, or give `station`."
        )
    return x


def profile_places(table: JetTable, found: Coordinates, station: float | None, case: RoundJetCase) -> Floats:
    """x and r of a profile's rows, in metres."""
    diameter, x, axis = case.jet.diameter, found.x, np.zeros(len(table.lines))
    if x is None and TNF_SUFFIX.fullmatch(table.path.suffix) and re.search(f"{TNF_AXIS}$", table.path.stem):
        x = found.radius()  # the TNF files of the axis label its x/d as r/d
        if x is not None:
            return np.array([x, axis])
    if x is None and "position" in table and is_titled_axis(table):
        return np.array([table.take("position"), axis])
    if x is None:
        x = station_of(table, station, diameter)
        r = found.radius(x)
        r = table.take("position") if r is None and "position" in table else r
        refuse_unknown_coordinates(table, "r [mm]" if r is None else "x [mm]")
    elif (r := found.radius(x)) is None or len(set(zip(x, r, strict=True))) < len(x):
        refuse_unknown_coordinates(table, "r [mm]")
    if r is None:
        known = x[np.isfinite(x)]
        if len(np.unique(known)) < len(known) * (0.6 if not table.unknown() else 1):
            raise InputError(
                f"{table.path} has several rows at one x, and no radius among {', '.join(table.labels)}. "
                "Name r under `columns`; or add a line '# conditional means' or '# single shots' if it "
                "holds those."
            )
        r = axis if (stated := declared_place(table, "r", diameter)) is None else stated
    _check_radii(table, x, r, found.has_unit, case)
    return np.array([x, r])


def refuse_unknown_coordinates(table: JetTable, likely: str) -> None:
    doubtful = [label for label in table.unknown() if may_be_a_coordinate(label)]
    doubtful += [
        table.label(name)
        for name in table.names
        if name.partition("/")[0] in ("position", "y", "z") and name not in table.taken
    ]
    doubtful += [table.label("r/(x-x0)")] if "r/(x-x0)" in table else []
    if doubtful:
        raise InputError(
            f"{table.path}: the column '{doubtful[0]}' may be a coordinate, such as the radius. "
            f"{MAPPING.format(path=table.path, label=doubtful[0], name=likely)}, or give it as null there."
        )


def _check_radii(table: JetTable, x: Floats, r: Floats, has_unit: bool, case: RoundJetCase) -> None:
    """A few points far out are a long traverse. Many are a wrong unit."""
    reach = case._burner_radius + _REACH * case.jet.diameter + _REACH_PER_X * np.abs(x)
    beyond, off_axis = table.kept & (np.abs(r) > reach), table.kept & (np.abs(r) > 0)
    if beyond.any() and beyond.sum() >= off_axis.sum() * (1.0 if has_unit else 0.6):
        raise InputError(
            f"{table.path}, line {table.lines[beyond][0]}: r = {r[beyond][0]:g} m lies far outside a jet of "
            f"{case.jet.diameter:g} m. Check the unit: a bare r is in metres, so write 'r/d' or 'r [mm]'."
        )
    table.leave_out(beyond, "r lies far outside the jet")


def _varies(values: Floats) -> bool:
    known = values[np.isfinite(values)]
    return bool(known.size and np.ptp(known) > 1e-6 * max(np.abs(known).max(), 1e-3))


def _stem(label: str) -> str:
    return re.split(r" *[\[(]", label)[0]
