"""The numbers in the cells of a text table, whose decimal mark is settled by the file as a whole."""

import re
from collections.abc import Iterable

from tpdf._input.text import NUMBER, to_float

_NUMBER = re.compile(NUMBER)
_GAP = re.compile(r"(?i)[-+]?(nan|inf|infinity)|n/?a|null|none|-+|\*+|#(n/a|div/0!|num!|value!|ref!)")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([., '’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")


def is_value(cell: str) -> bool:
    """Whether a cell is a number, or a word that stands for a missing one."""
    grouped = _GROUPED.fullmatch(cell)
    return bool(_NUMBER.fullmatch(cell) or grouped or _GAP.fullmatch(cell))


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks that the cells prove. 1,234 proves none, since its comma may mark thousands."""
    marks = set()
    for cell in cells:
        if _EITHER.fullmatch(cell):
            continue
        if grouped := _GROUPED.fullmatch(cell):
            marks |= set(".,") - {grouped[1]} if grouped[1] in ".," else set(".,") & set(cell)
        elif _NUMBER.fullmatch(cell):
            marks |= set(".,") & set(cell)
    return marks


def cell_value(cell: str, marks: set[str]) -> float:
    """The number in a cell, or NaN for a gap. Raises ValueError with the remedy."""
    if _EITHER.fullmatch(cell):
        mark = cell[-4]
        if marks != {mark} and (marks or mark == ","):
            raise ValueError(
                f"'{cell}' is ambiguous: its '{mark}' may mark decimals or thousands. "
                "Save the file with one decimal mark and no thousands separators"
            )
    if _NUMBER.fullmatch(cell):
        return to_float(cell)
    if grouped := _GROUPED.fullmatch(cell):
        return to_float(cell.replace(grouped[1], ""))
    if not cell or _GAP.fullmatch(cell):
        return float("nan")
    raise ValueError(
        f"'{cell[:40]}' is not a number. Correct it; a unit belongs in the header, as in 'y [mm]'"
    )
