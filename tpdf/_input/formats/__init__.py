"""The formats in which this field's tools save columns of numbers. Each gives a file's tables as layouts."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from tpdf._errors import InputError
from tpdf._input.formats import cfd_post, fluent, spreadsheet, tecplot
from tpdf._input.layout import Layout, delimited_layouts
from tpdf._input.text import read_text

LARGEST = 64 * 2**20
"""Bytes. That is over 400,000 single shots in the TNF Workshop's layout, and takes about 1 GB to read."""


def read_layouts(path: Path, known: Iterable[str] = ()) -> list[Layout]:
    """One for each block, zone or sheet. `known` names help to tell a header from titles and comments."""
    known = frozenset(name.lower() for name in known)
    is_spreadsheet = path.suffix.lower() in spreadsheet.SUFFIXES
    with suppress(OSError):  # the readers say why a file cannot be read
        size = spreadsheet.unpacked_size(path) if is_spreadsheet else path.stat().st_size
        if size > LARGEST:
            raise InputError(
                f"{path} is too large: it holds {size / 2**20:.0f} MB, and the limit for a table is "
                f"{LARGEST // 2**20} MB. Keep fewer rows or columns, or split it into several files."
            )
    if is_spreadsheet:
        return spreadsheet.layouts(path, known)
    text = read_text(path, LARGEST)
    if tecplot.is_format_of(text):
        return tecplot.layouts(path, text)
    if fluent.is_format_of(text):
        return fluent.layouts(path, text)
    lines = list(enumerate(text.split("\n"), 1))
    if cfd_post.is_format_of(text):
        return cfd_post.layouts(path, lines, known)
    return delimited_layouts(path, lines, known)
