"""Excel's workbooks, through the optional library openpyxl."""

import warnings
import zipfile
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path
from typing import Any

from tpdf._errors import InputError
from tpdf._input.layout import Layout, Line, delimited_layouts

SUFFIXES = (".xlsx", ".xlsm")
_MOST_CELLS = 5_000_000


def unpacked_size(path: Path) -> int:
    """In bytes. A workbook is a compressed archive."""
    try:
        with zipfile.ZipFile(path) as archive:
            return sum(member.file_size for member in archive.infolist())
    except zipfile.BadZipFile:
        return path.stat().st_size


def layouts(path: Path, known: Collection[str]) -> list[Layout]:
    """A sheet's name is its title, and a sheet without numbers holds notes on the others."""
    found: list[Layout] = []
    remarks: list[Line] = []
    for sheet in _workbook(path).worksheets:
        lines = _lines(path, sheet)
        if not any(isinstance(cell.value, int | float) for row in sheet.iter_rows() for cell in row) and (
            len(sheet.parent.worksheets) > 1
        ):
            remarks += [(0, line) for _, line in lines if line.strip()]
            continue
        place = Path(f"{path} (sheet '{sheet.title}')")
        # The name of a sheet cannot hold a slash.
        title = (0, sheet.title.replace("x_d", "x/d").replace("x_D", "x/d"))
        found += [replace(it, notes=[title, *it.notes]) for it in delimited_layouts(place, lines, known)]
    if not found:
        raise InputError(f"{path} holds no rows of numbers. Put them in a sheet, under a row of names.")
    credits = [note for note in remarks if note[1].lower().startswith(("source", "credit"))]
    return [replace(it, notes=credits + it.notes) for it in found]


def _workbook(path: Path) -> Any:
    try:
        import openpyxl
    except ImportError:
        raise InputError(
            f"{path} is a spreadsheet, which needs openpyxl. Run pip install openpyxl, or save it as CSV."
        ) from None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and charts that it leaves out
            return openpyxl.load_workbook(path, data_only=True)
    except FileNotFoundError:
        raise InputError(f"There is no file {path}. Check the name and the folder.") from None
    except Exception as error:  # a damaged archive can raise anything
        raise InputError(
            f"{path} cannot be read as a workbook ({error}). Save it again, or as CSV."
        ) from error


def _lines(path: Path, sheet: Any) -> list[Line]:
    """The rows as text with tabs. Cells that are merged down a column all hold their value."""
    if sheet.max_row * sheet.max_column > _MOST_CELLS:
        raise InputError(
            f"{path} is too large: the sheet '{sheet.title}' spans {sheet.dimensions}, and the limit is "
            f"{_MOST_CELLS:,} cells. Delete what lies beyond the table, or save it as CSV."
        )
    rows = [list(map(_text, row)) for row in sheet.iter_rows(min_row=1, min_col=1, values_only=True)]
    for merged in sheet.merged_cells.ranges:
        first, column = merged.min_row - 1, merged.min_col - 1
        if isinstance(sheet.cell(merged.min_row, merged.min_col).value, int | float):
            for row in rows[first : merged.max_row]:
                row[column] = rows[first][column]
    margin = sheet.min_column - 1
    return [(number, "\t".join(row[margin:])) for number, row in enumerate(rows, 1)]


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.17e}"  # which cannot be taken for thousands, as 1.234 could
    return "" if value is None else " ".join(str(value).split())
