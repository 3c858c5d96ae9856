"""Finding the blocks of a delimited text file, and the delimiter, the header and the rows of each."""

import csv
import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from tpdf._errors import InputError
from tpdf._input.cells import is_value
from tpdf._input.unit_names import parse_unit

Line = tuple[int, str]
"""A line's number, from 1, and its text."""

_COMMENT = re.compile(r"""\s*"?(?:#(?!N/A|DIV/0|NUM!|VALUE!|REF!)|!|%|//|CC(?=\s))[#!%/]*""")
_END_COMMENT = re.compile(r"\s+(?:#(?!N/A|DIV/0|NUM!|VALUE!|REF!)|!|//).*")
_BRACKETS = r"\[[^\]]*\]|\([^)]*\)"
# A quotation mark quotes only at the start of a label. Within one, as in <u">, it is a double prime.
_LABEL = re.compile(rf'"([^"]*)"|((?!")(?:[^\s,;\[(]|{_BRACKETS})+(?: +(?:{_BRACKETS}))?)')
_NUMBER_FIRST = re.compile(r'[\s,;|"]*[-+]?[.,]?\d[^=]*$')
_TITLE = re.compile(r"[^\d=:]+[=:]")  # as in 'x/d = 15'
_DELIMITERS = (";", "\t", "|", ",", " ")
_LINES_TO_SNIFF = 500


@dataclass(frozen=True)
class Layout:
    """One table of a file, as text."""

    labels: list[str]
    """The header's cells, or none."""
    rows: list[list[str]]
    lines: list[int]
    """The line of each row."""
    notes: list[Line]
    """Titles and comments."""


def delimited_layouts(path: Path, lines: list[Line], known: Collection[str]) -> list[Layout]:
    """A new table begins wherever a header follows rows. `known` are likely names, in lower case."""
    starts, last_row, names, headers = [0], None, set(known), list[str]()
    for index, (_, line) in enumerate(lines):
        if not _holds_numbers(line):
            headers.append(line)
            continue
        if last_row is None:
            names.update(_stem(word) for title in headers[-3:] for word in _names_in(title))
            names -= {"and", "the", "of", "at", "in", "is"}
        elif (
            headers and _is_like(lines[last_row][1], line) and any(_heads(it, line, names) for it in headers)
        ):
            starts.append(last_row + 1)
        last_row, headers = index, []
    return [_layout(path, lines[first:end], known) for first, end in pairwise([*starts, len(lines)])]


def header_labels(line: str) -> list[str]:
    """The labels in a line that blanks, commas or semicolons part. A unit in brackets stays with its name."""
    return [quoted or bare for quoted, bare in _LABEL.findall(line)]


def _holds_numbers(line: str) -> bool:
    if _NUMBER_FIRST.match(line):
        return True
    return not (_COMMENT.match(line) or "=" in line) and sum(map(is_value, header_labels(line))) > 1


def _is_like(earlier: str, row: str) -> bool:
    """A lone number above a wider table, such as its count of rows, is a title and no table."""
    return not is_value(earlier.strip()) or is_value(row.strip())


def _names_in(line: str) -> list[str]:
    comment = _COMMENT.match(line)
    text = line[comment.end() :] if comment else line
    return next(
        (_trimmed(_split(text, mark)) for mark in _DELIMITERS[:-1] if mark in text), header_labels(text)
    )


def _heads(line: str, row: str, names: Collection[str]) -> bool:
    """Whether a line between rows is the header of the next `row`, and not a remark."""
    labels = _names_in(line)
    widths = {len(_trimmed(_split(row, delimiter))) for delimiter in _DELIMITERS}
    if len(labels) not in widths and len(labels := header_labels(line.lstrip("#!%/ "))) not in widths:
        return False
    familiar = sum(_stem(label) in names for label in labels)
    return "=" not in line and familiar > len(labels) / 2 - (len(labels) > 1 and not _COMMENT.match(line))


def _stem(label: str) -> str:
    return re.split(r" *[\[(/]", label)[0].lower()


def _layout(path: Path, given: list[Line], known: Collection[str]) -> Layout:
    body: list[Line] = []
    notes: list[Line] = []
    for number, line in given:
        if comment := _COMMENT.match(line):
            notes.append((number, line[comment.end() :]))
        elif line.strip(' \t,;|"-=+:_'):  # neither an empty row nor a rule
            body.append((number, line))
    # Rows that are mostly text count only where no others are found, since titles hold numbers too.
    found = _sniff(body[:_LINES_TO_SNIFF], 0.5) or _sniff(body[:_LINES_TO_SNIFF], 0.0)
    if not found:
        raise InputError(f"{path} holds no rows of numbers. Give one row a line, under a line of names.")
    delimiter, width, start = found
    above = sorted(body[:start] + [note for note in notes if note[0] < body[start][0]])
    labels, header_line = _header(above, {number for number, _ in body[:start]}, delimiter, width, known)
    width = len(labels) or width
    for number, line in body[:start]:
        cells = _split(line, delimiter)
        if (
            number > header_line
            and is_value(cells[0])
            and (labels or len(cells) > 1)
            and not _are_units(cells)
        ):
            raise _ragged(path, number, line, width)

    while (
        labels and start and body[start - 1][0] > header_line and _is_row(body[start - 1], delimiter, width)
    ):
        start -= 1
    end = len(body)
    while not (
        any(map(is_value, _split(body[end - 1][1], delimiter))) or _is_row(body[end - 1], delimiter, width)
    ):
        end -= 1  # a footer
    rows, lines = [], []
    for number, line in body[start:end]:
        cells = _split(line, delimiter)
        if _TITLE.match(line) and sum(map(is_value, cells)) < 2:
            notes.append((number, line))
            continue
        if len(cells) < width or any(cells[width:]):
            raise _ragged(path, number, line, width)
        rows.append(cells[:width])
        lines.append(number)
    if not labels and delimiter == "," and width == 2 and _may_be_decimals(body[start:end]):
        raise InputError(
            f"{path}, line {lines[0]}: '{body[start][1].strip()}' is ambiguous: one number with a decimal "
            "comma, or two columns. Add a header line, or use decimal points."
        )
    titles = [line for line in body[:start] if line[0] != header_line]
    return Layout(labels, rows, lines, sorted(note for note in notes + titles if note[0] != header_line))


def _is_row(line: Line, delimiter: str, width: int) -> bool:
    """Whether a line beside the rows is one of them, mistyped, so that it must not be dropped as a title."""
    cells = _split(line[1], delimiter)
    return len(cells) == width and bool(re.fullmatch(r"[^=:]*\d[^=:]*", line[1])) and not _are_units(cells)


def _split(line: str, delimiter: str) -> list[str]:
    if "#" in line or "!" in line or "//" in line:
        line = _END_COMMENT.sub("", line)
    if delimiter == " ":
        return line.replace('"', " ").split()
    if delimiter == "|":
        line = line.strip().strip("|")
    if '"' in line and len(line) < csv.field_size_limit():
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
    return [cell.strip() for cell in line.split(delimiter)]


def _trimmed(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells = cells[:-1]
    return cells


def _sniff(body: list[Line], share: float) -> tuple[str, int, int] | None:
    """The delimiter that yields most numbers, the usual number of cells, and the first row with that many.

    A row is a line in which more than `share` of the cells are numbers.
    """
    best = (0, "", 0, 0)
    for delimiter in _DELIMITERS:
        found = {}
        for index, (_, line) in enumerate(body):
            cells = _trimmed(_split(line, delimiter))
            values = sum(map(is_value, cells))
            if values > share * sum(map(bool, cells)) and not _are_units(cells):
                found[index] = (len(cells), values)
        if not found:
            continue
        counts = Counter(width for width, _ in found.values())
        width = max(counts, key=lambda width: (counts[width], width))
        rows = [index for index in found if found[index][0] == width]
        score = sum(found[index][1] for index in rows)
        # Under a header of one name, 0,5 is one number.
        single = rows[0] > 0 and re.fullmatch(r"[^\s,]+( *[\[(].*[\])])?", body[rows[0] - 1][1].strip())
        if delimiter == "," and width == 2 and single and _may_be_decimals([body[index] for index in rows]):
            continue
        if delimiter == "," and all(re.search(r"\d\s+[-+]?\d", body[index][1]) for index in rows):
            continue  # blanks part the columns, and the commas are decimal
        # Blanks must find more columns to win, unless they stand for some of a file's tabs.
        if score > best[0] and not (delimiter == " " and best[2] >= width + (best[1] == "\t")):
            best = (score, delimiter, width, rows[0])
    return best[1:] if best[0] else None


def _may_be_decimals(rows: list[Line]) -> bool:
    return all(re.fullmatch(r"[-+]?\d+(,\d+([eEdD][-+]?\d+)?)?", line.strip()) for _, line in rows)


def _header(
    above: list[Line], uncommented: set[int], delimiter: str, width: int, known: Collection[str]
) -> tuple[list[str], int]:
    """The labels, joined with a row of units if one follows, and their line."""
    candidates: list[tuple[int, list[str]]] = []
    for number, line in above:
        line = re.sub(r"(?i)^\s*(variables|columns|fields|units)\s*[=:]", "", line)
        words = header_labels(line)
        if len(words) > width:  # as in 'U mean'
            words = header_labels(re.sub(r"(?i)(?<=\w) (?=(mean|rms)\b)", "_", line))
        cells = _split(line, delimiter) if delimiter != " " else words
        # Beyond the numbers, a delimited header may name columns that are empty.
        fits = len(cells) >= width and (delimiter != " " or len(cells) == width) and any(cells[1:] or cells)
        cells = cells[: max(width, len(_trimmed(cells)))] if fits else words if len(words) == width else []
        if not cells or "=" in line:
            continue
        if candidates and _are_units(cells) and len(cells) == len(candidates[-1][1]):
            first, names = candidates.pop()
            units = [re.sub(r"^[\[(](.*)[\])]$", r"\1", cell) for cell in cells]
            candidates.append((first, list(map(_with_unit, names, units))))
        elif not any(map(is_value, cells)):
            candidates.append((number, cells))

    def merit(candidate: tuple[int, list[str]]) -> tuple[int, bool, int]:
        number, cells = candidate
        return sum(name in known for name in set(map(_stem, cells))), number in uncommented, number

    if not candidates:
        return [], 0
    number, labels = max(candidates, key=merit)
    return labels, number


def _with_unit(name: str, unit: str) -> str:
    """A dash under a label that has its unit adds nothing. Two units are both kept, and refused if used."""
    is_said = name.endswith((f"[{unit}]", f"({unit})")) or (unit == "-" and name.endswith("]"))
    return name if not unit or is_said else f"{name} [{unit}]"


def _are_units(cells: list[str]) -> bool:
    """Whether a row holds units. Among them, - and 1 stand for a pure number."""
    words = [cell for cell in cells if cell not in ("", "-", "1")]
    if any(map(is_value, words)):
        return False
    return sum(map(_is_unit, words)) > len(words) / 2


def _is_unit(cell: str) -> bool:
    try:
        return cell[0] in "[(" or bool(parse_unit(cell))
    except ValueError:
        return False


def _ragged(path: Path, number: int, line: str, width: int) -> InputError:
    return InputError(
        f"{path}, line {number}: expected {width} values, as in the header or the other rows, but found "
        f"'{line.strip()[:80]}'. Complete the row, or start it with # to skip it."
    )
