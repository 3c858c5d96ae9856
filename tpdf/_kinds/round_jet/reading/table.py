"""One block, zone or sheet of a user's file, with its columns under tpdf's names."""

import re
from collections.abc import Collection, Mapping
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from tpdf._errors import InputError, suggest
from tpdf._input.columns import Columns, split_label
from tpdf._input.formats import read_layouts
from tpdf._input.unit_names import conversion
from tpdf._kinds.round_jet.keys import InletFile
from tpdf._kinds.round_jet.reading.arrays import array_columns
from tpdf._kinds.round_jet.reading.vocabulary import LIKELY, Meaning, is_unneeded, meaning_of
from tpdf.kernels.jit import Floats

_FILL_VALUE = re.compile(r"-99|-?9{3,}(\.9+|0+)?|-99\.9+|-1|-?0")
_HUGE = 1e20
_COMPONENTS = {"U": ("_x", "_y", "_z"), "UMean": ("_x", "_y", "_z")}


class JetTable:
    """It keeps account of the columns that were taken, and of the rows and values that were left out."""

    def __init__(self, columns: Columns, given: Mapping[str, str | None], species: Collection[str]) -> None:
        """`given` is the case's word on some columns, by label or by number."""
        self.path, self.notes, self.lines = columns.path, columns.notes, np.array(columns.lines)
        self.labels, self.has_decimal_points = columns.labels, columns.proves_decimal_points
        self.kept = np.ones(len(self.lines), bool)
        self.notices: list[str] = []
        self.taken: dict[str, str] = {}
        """The label of each column that was used, by tpdf's name."""
        self._columns, self._species = columns, species
        self._renamed = _by_place(columns, given)
        read_as = columns.labels if columns.has_header else _openfoam_labels(columns, species)
        self._meanings = [self._meaning(index, read_as) for index in range(len(read_as))]
        self._used: set[int] = set()

    def __contains__(self, name: str) -> bool:
        return self._index(name) is not None

    def label(self, name: str) -> str:
        return self.labels[self._required(name)]

    def states_unit(self, name: str) -> bool:
        meaning = self._meanings[self._required(name)]
        return bool(meaning and meaning.unit)

    def is_mapped(self, name: str) -> bool:
        return self._required(name) in self._renamed

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(meaning.name for meaning in self._meanings if meaning))

    def labels_of(self, name: str) -> list[str]:
        """Of all the columns that may hold it, but for those that the case has named."""
        return [
            label
            for index, (label, meaning) in enumerate(zip(self.labels, self._meanings, strict=True))
            if meaning and meaning.name == name and index not in self._renamed
        ]

    def as_written(self, label: str) -> Floats:
        return self._columns.numbers(label, gaps=True)

    def reinterpret(self, label: str, meaning: Meaning) -> None:
        self._meanings[self.labels.index(label)] = meaning

    def peek(self, name: str) -> Floats:
        """A column in SI, with NaN for its gaps. It does not count as used."""
        index = self._required(name)
        meaning = self._meanings[index]
        assert meaning is not None
        try:
            unit = conversion(meaning.unit or meaning.si, meaning.si)
        except ValueError as error:
            raise InputError(f"{self.path}, column '{self.labels[index]}': {error}.") from error
        is_difference = name.endswith(("_rms", "_variance"))
        values = self._columns.numbers_at(index, gaps=True)
        return np.where(np.isfinite(values), values, np.nan) * unit.factor + unit.offset * (not is_difference)

    def take(self, name: str, possible: tuple[float, float] = (-_HUGE, _HUGE), remedy: str = "") -> Floats:
        """As `peek`. A value that is not `possible` is refused, unless it is a fill value such as -999."""
        index, values = self._required(name), self.peek(name)
        written = self._columns.numbers_at(index, gaps=True)
        if np.isnan(values).all():
            self.notices.append(f"{self.path}: the column '{self.labels[index]}' holds no numbers.")
        elif (endless := self.kept & np.isinf(written)).any():
            self.notices.append(
                f"{self.path}, {self._where(endless)}: '{self.labels[index]}' is infinite, and left out."
            )
        outside = self.kept & ((values < possible[0]) | (values > possible[1]) | (written == -999))
        for row in np.flatnonzero(outside):
            # In a velocity, -1 is no sign of a gap.
            is_small = name.startswith(("U_", "k_")) and written[row] == -1
            if is_small or abs(written[row]) < _HUGE and not _FILL_VALUE.fullmatch(f"{written[row]:.10g}"):
                raise InputError(
                    f"{self.path}, line {self.lines[row]}, column '{self.labels[index]}': {written[row]:g} "
                    f"is not possible. In SI, {name} lies between {possible[0]:.3g} and {possible[1]:.3g}. "
                    f"{remedy or 'Correct it, or state its unit.'}"
                )
        if outside.any():
            self.notices.append(
                f"{self.path}, {self._where(outside)}: {written[outside][0]:g} under '{self.labels[index]}' "
                "is taken for a fill value, and left out."
            )
        self._used.add(index)
        self.taken[name] = self.labels[index]
        return np.where(outside, np.nan, values)

    def take_rms(self, base: str, largest: float) -> Floats | None:
        """From a column of the rms, or else of the variance."""
        if f"{base}_rms" in self:
            return self.take(f"{base}_rms", (0.0, largest))
        if f"{base}_variance" in self:
            return np.sqrt(np.maximum(self.take(f"{base}_variance", (-1e-6 * largest**2, largest**2)), 0.0))
        return None

    def leave_out(self, rows: NDArray[np.bool_], why: str) -> None:
        if (rows := rows & self.kept).any():
            self.notices.append(f"{self.path}, {self._where(rows)}: left out, as {why}.")
            self.kept &= ~rows

    def leave_out_invalid(self) -> None:
        if "valid" in self:
            self.leave_out(self.take("valid") == 0, "ParaView found no mesh there")

    def unused(self) -> list[str]:
        return [label for index, label in enumerate(self.labels) if index not in self._used]

    def with_unused(self, account: str) -> str:
        """An `account` of what was read, and then the columns that were not."""
        return f"{account}. Left out: {', '.join(unused)}" if (unused := self.unused()) else account

    def unknown(self) -> list[str]:
        """The labels of columns of numbers that neither tpdf nor the case has a word for."""
        return [
            label
            for index, label in enumerate(self.labels)
            if not (self._meanings[index] or index in self._renamed) and self._holds_numbers(index)
        ]

    def surprises(self) -> list[str]:
        """The warnings of what was left out. A familiar column that tpdf has no use for draws none."""
        if not (labels := [label for label in self.unknown() if not is_unneeded(label)]):
            return self.notices
        return [
            *self.notices,
            f"{self.path}: the columns {', '.join(labels)} are not known, and are left out. Say what they "
            "hold under `columns`, or give them as null there.",
        ]

    def _meaning(self, index: int, labels: list[str]) -> Meaning | None:
        if index not in self._renamed:
            return meaning_of(labels[index], labels, self._species)
        if (name := self._renamed[index]) is None:
            return None
        if (meaning := meaning_of(name, [], self._species)) is None:
            raise InputError(
                f"{self.path}: columns: '{name}' is not a quantity of this jet. Give one such as x/d, "
                "'r [mm]', Z_mean, 'T_rms [K]', U_mean or Y_CO, or null to leave the column out."
            )
        written = split_label(self.labels[index])[1] if meaning.si != "1" else ""
        return meaning._replace(unit=meaning.unit or written, rank=(-1,))

    def _index(self, name: str) -> int | None:
        ranked = sorted((it.rank, i) for i, it in enumerate(self._meanings) if it and it.name == name)
        if len(ranked) > 1 and ranked[0][0] == ranked[1][0]:
            first, second = (self.labels[index] for _, index in ranked[:2])
            raise InputError(
                f"{self.path}: {name} is ambiguous: it matches '{first}' and '{second}'. Remove one, or "
                "give it as null under `columns`."
            )
        return ranked[0][1] if ranked else None

    def _required(self, name: str) -> int:
        index = self._index(name)
        assert index is not None
        return index

    def _holds_numbers(self, index: int) -> bool:
        try:
            return bool(np.isfinite(self._columns.numbers_at(index, gaps=True)).any())
        except InputError:
            return False

    def _where(self, rows: NDArray[np.bool_]) -> str:
        first, count = self.lines[rows][0], int(rows.sum())
        return f"line {first}" + (f" and {count - 1} more" if count > 1 else "")


def read_tables(path: Path, given: InletFile, species: Collection[str] = ()) -> list[JetTable]:
    if (arrays := array_columns(path)) is not None:
        return [JetTable(arrays, given.columns, species)]
    return [JetTable(Columns(path, layout), given.columns, species) for layout in read_layouts(path, LIKELY)]


def _by_place(columns: Columns, given: Mapping[str, str | None]) -> dict[int, str | None]:
    """A column is known by its label, with or without the unit, or by its number from 1."""
    places = {str(index + 1): index for index in range(len(columns))}
    for spelling in (lambda label: split_label(label)[0].lower(), str.lower, str):
        places |= {spelling(label): index for index, label in enumerate(columns.labels)}
    found = {}
    for label, name in given.items():
        if (index := places.get(label, places.get(label.lower()))) is None:
            remedy = suggest(label, columns.labels)
            if name in columns.labels:
                remedy = f"The file's label comes first, as in {{{name}: {label}}}."
            raise InputError(f"{columns.path}: columns: there is no column '{label}'. {remedy}")
        found[index] = name
    return found


def _openfoam_labels(columns: Columns, species: Collection[str]) -> list[str]:
    """OpenFOAM's raw samples have no header: line_T_U.xy holds one or three coordinates, T, and then U."""
    fields: list[str] = []
    if columns.path.suffix.lower() in (".xy", ".raw"):
        for word in reversed(columns.path.stem.split("_")[1:]):
            meaning = meaning_of(word, [], species)
            if not (is_unneeded(word) or (meaning and "_" in meaning.name)):
                break
            fields[:0] = [word + ending for ending in _COMPONENTS.get(word, [""])]
    coordinates = {1: ["position"], 3: ["x", "y", "z-coordinate"]}.get(len(columns) - len(fields))
    return coordinates + fields if fields and coordinates else columns.labels
