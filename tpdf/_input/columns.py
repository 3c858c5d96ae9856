"""Text tables and particle files: columns of numbers, found by name and converted to SI."""

import re
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from tpdf._errors import InputError, suggest
from tpdf._input.cells import cell_value, decimal_marks
from tpdf._input.formats import read_layouts
from tpdf._input.layout import Layout
from tpdf._input.unit_names import conversion

_BRACKETED = re.compile(r"(.+?) *(?:\[(.*)\]|\((.*)\))")
_SUFFIXED = re.compile(r"(.+?)(?: */ *|, *| in |_| )(?=(.+))")
_JOINED = ("rows", "lines", "notes")


class Columns(Mapping[str, NDArray[np.float64]]):
    """The columns of a file, in order, under their labels. Without a header these are "1", "2", ...

    ``columns["t"]`` finds a label in any letter case, with or without its unit, and gives the numbers
    as written. `si` also converts them. A cell that is not a number is refused when its column is read.
    """

    def __init__(self, path: Path, layout: Layout) -> None:
        self.path = path
        self.has_header = bool(layout.labels)
        self.labels = [
            label or str(n) for n, label in enumerate(layout.labels or [""] * len(layout.rows[0]), 1)
        ]
        self.lines = layout.lines
        self.notes = layout.notes
        self._rows, self._read = layout.rows, set[str]()

    def __iter__(self) -> Iterator[str]:
        return iter(self.labels)

    def __len__(self) -> int:
        return len(self.labels)

    def __contains__(self, name: object) -> bool:
        return self.find(str(name)) is not None

    def __getitem__(self, name: str) -> NDArray[np.float64]:
        if (label := self.find(name)) is None:
            raise KeyError(name)
        return self.numbers(label)

    def find(self, name: str, si: str | None = None) -> str | None:
        """The label of the column called `name`. With its SI unit, labels like y/mm and T_K match too."""
        found = match_label(name, self.labels, si, str(self.path))
        return found and found[0]

    def si(self, name: str, si: str, gaps: bool = False) -> NDArray[np.float64]:
        """A column in the SI unit `si` ("1" for a pure number). A column with no unit is SI already."""
        found = match_label(name, self.labels, si, str(self.path))
        if found is None:
            remedy = suggest(name, self.labels) if self.has_header else "Add a first line that names them."
            raise InputError(f"{self.path} has no column '{name}'. {remedy}")
        label, written = found
        try:
            unit = conversion(written or si, si)
        except ValueError as error:
            raise InputError(f"{self.path}, column '{label}': {error}.") from error
        return self.numbers(label, gaps) * unit.factor + unit.offset

    def numbers(self, label: str, gaps: bool = False) -> NDArray[np.float64]:
        """The numbers under an exact label. Empty cells and NaN are refused, unless `gaps` allows them."""
        self._read.add(label)
        return self.numbers_at(self.labels.index(label), gaps)

    def numbers_at(self, index: int, gaps: bool = False) -> NDArray[np.float64]:
        """As `numbers`, of a column by its place from 0."""
        label = self.labels[index]
        cells = [row[index] for row in self._rows]
        try:
            values = np.array(cells, dtype=float) if not self._has_commas else self._parse(cells, label)
        except InputError:
            raise
        except ValueError:
            values = self._parse(cells, label)
        if not gaps and (bad := np.flatnonzero(~np.isfinite(values))).size:
            raise InputError(
                f"{self.path}, line {self.lines[bad[0]]}, column '{label}': a value is missing or not "
                f"finite ('{cells[bad[0]]}'). Fill it in, or remove the row."
            )
        return values

    def warn_of_unread(self) -> None:
        """Name the columns that nothing has asked for."""
        if unread := [label for label in self.labels if label not in self._read]:
            warnings.warn(f"{self.path}: the columns {', '.join(unread)} are left out.", stacklevel=2)

    def _parse(self, cells: list[str], label: str) -> NDArray[np.float64]:
        values = np.empty(len(cells))
        for row, cell in enumerate(cells):
            try:
                values[row] = cell_value(cell, self.decimal_marks)
            except ValueError as error:
                raise InputError(
                    f"{self.path}, line {self.lines[row]}, column '{label}': {error}."
                ) from error
        return values

    @property
    def proves_decimal_points(self) -> bool:
        return self.decimal_marks == {"."} and any("." in cell for cell in chain.from_iterable(self._rows))

    @cached_property
    def _has_commas(self) -> bool:
        return any("," in cell for cell in chain.from_iterable(self._rows))

    @cached_property
    def decimal_marks(self) -> set[str]:
        return decimal_marks(chain.from_iterable(self._rows)) if self._has_commas else {"."}


def read_columns(path: Path | str, names: Sequence[str] = (), known: Iterable[str] = ()) -> Columns:
    """Read a table, however it was saved. Its blocks, zones or sheets are joined.

    `names` label the columns in order, in place of any header. `known` are names that the header is
    likely to hold: they tell it from a title or comment that happens to have as many words.
    """
    path = Path(path)
    layout = _joined(path, read_layouts(path, known))
    if names:
        if len(names) != len(layout.rows[0]):
            raise InputError(
                f"{path} has {len(layout.rows[0])} columns, but {len(names)} are named: {', '.join(names)}. "
                "Name each column, in order."
            )
        layout = replace(layout, labels=list(names))
    return Columns(path, layout)


def _joined(path: Path, layouts: list[Layout]) -> Layout:
    first = layouts[0]
    for other in layouts[1:]:
        if other.labels != first.labels or len(other.rows[0]) != len(first.rows[0]):
            raise InputError(
                f"{path}, line {other.lines[0]}: here the columns are "
                f"{', '.join(other.labels) or 'unnamed'}, and above {', '.join(first.labels) or 'unnamed'}. "
                "Give every block the same ones."
            )
    if len(layouts) == 1:
        return first
    rows, lines, notes = ([item for it in layouts for item in getattr(it, name)] for name in _JOINED)
    return Layout(first.labels, rows, lines, sorted(set(notes)))


def match_label(name: str, labels: Sequence[str], si: str | None, where: str) -> tuple[str, str] | None:
    """The label that stands for `name`, and the unit written in it. The exact spelling wins: t is not T."""
    for spelling in (str, _folded):
        matches = []
        for label in labels:
            units = [unit for stem, unit in _readings(label, si) if spelling(stem) == spelling(name)]
            matches += [(label, unit) for unit in units[:1]]
        matches = [match for match in matches if match[0] == name] or matches
        if len(matches) > 1:
            both = " and ".join(f"'{label}'" for label, _ in matches)
            raise InputError(f"{where}: '{name}' is ambiguous: it matches {both}. Rename or remove one.")
        if matches:
            return matches[0]
    return None


def split_label(label: str) -> tuple[str, str]:
    """The name and the unit of a label such as ``y [mm]``."""
    match = _BRACKETED.fullmatch(label)
    return (match[1], (match[2] or match[3] or "").strip()) if match else (label, "")


def _readings(label: str, si: str | None) -> Iterator[tuple[str, str]]:
    """Each way to part a label into a name and a unit. Y(OH) may be a name as a whole."""
    stem, unit = split_label(label)
    suffixed = [(label[: m.end(1)], m[2]) for m in _SUFFIXED.finditer(label) if _measures(m[2], si)]
    if stem != label:
        yield stem, unit
    else:
        yield from suffixed
        unit = suffixed[0][1] if suffixed else ""
    yield label, unit if "[" in label or _measures(unit, si) else ""


def _measures(unit: str, si: str | None) -> bool:
    try:
        return si is not None and bool(conversion(unit, si))
    except ValueError:
        return False


def _folded(name: str) -> str:
    return re.sub(r"[\s_\-()\[\]]", "", name).casefold()
