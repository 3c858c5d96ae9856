"""Tecplot's ASCII files: zones of values at nodes, packed by point or by block."""

import math
import re
from dataclasses import dataclass, field
from pathlib import Path

from tpdf._errors import InputError
from tpdf._input.layout import Layout, Line, header_labels

_RECORD = re.compile(r"(?i)\s*(title|filetype|variables|zone|text|geometry|\w*auxdata|customlabels)\b")
_NUMBERS = re.compile(r"(?i)\s*([-+]?\.?\d|[-+]?(nan|inf)\b)")
_SETTING = re.compile(r'(\w+)\s*=\s*("[^"]*"|\([^)]*\)|[^\s,]+)')
_DECIMAL_COMMA = re.compile(r"(\d+\*)?[-+]?\d+(,\d+)?([eEdD][-+]?\d+)?")
_MOST_VALUES = 30_000_000


@dataclass
class _Record:
    """A keyword, the lines of text that go with it, and then those of numbers."""

    keyword: str
    line: int
    text: str
    data: list[Line] = field(default_factory=list)


def is_format_of(text: str) -> bool:
    start = text[:20_000]
    return all(re.search(rf"(?im)^[ \t]*{word}", start) for word in (r"variables\s*=", r"zone\b")) or bool(
        re.search(r'(?im)^[ \t]*variables\s*=\s*".*\n[ \t]*"', start)
    )


def layouts(path: Path, text: str) -> list[Layout]:
    """One for each zone. Its notes are the file's title, its own, and the comments above it."""
    records, comments = _records(path, text)
    names = next((it.text.partition("=")[2] for it in records if it.keyword == "variables"), "")
    labels = header_labels(names.replace("\n", " "))
    titles = [(it.line, _settings(it).get("TITLE", "")) for it in records if it.keyword == "title"]
    found, above = [], 0
    for zone in records:
        if zone.keyword not in ("zone", "variables") or not (zone.data or zone.keyword == "zone"):
            continue
        settings = _settings(zone) if zone.keyword == "zone" else {}
        rows, lines = _rows(f"{path}, line {zone.line}", zone, settings, len(labels))
        own = [(zone.line, settings.get("T", ""))]
        # Tecplot gives every zone a time, and 0 to those that have none.
        if "SOLUTIONTIME" in settings:
            own.insert(0, (zone.line, f"SOLUTIONTIME={settings['SOLUTIONTIME']}"))
        own += [note for note in comments if above < note[0] < zone.data[0][0]]
        found.append(Layout(labels, rows, lines, titles + own))
        above = zone.data[0][0]
    if not found:
        raise InputError(f"{path} holds no rows of numbers. Give them under a line ZONE.")
    return found


def _records(path: Path, text: str) -> tuple[list[_Record], list[Line]]:
    records, comments = [_Record("", 0, "")], []
    for number, line in enumerate(text.split("\n"), 1):
        last = records[-1]
        if _NUMBERS.match(line) and last.keyword:
            last.data.append((number, line))
        elif keyword := _RECORD.match(line):
            records.append(_Record(keyword[1].lower(), number, line))
            if records[-1].keyword.endswith("auxdata") and last.keyword == "zone" and not last.data:
                records.pop()  # it is part of the zone's header
        elif line.lstrip().startswith("#") or not last.keyword:
            comments.append((number, line.lstrip("# \t")))
        elif not last.data:
            last.text += f"\n{line}"
        elif line.strip():
            raise InputError(f"{path}, line {number}: '{line.strip()[:40]}' is not a number. Correct it.")
    return records, comments


def _settings(record: _Record) -> dict[str, str]:
    return {key.upper(): value.strip('"') for key, value in _SETTING.findall(record.text)}


def _rows(
    where: str, zone: _Record, settings: dict[str, str], width: int
) -> tuple[list[list[str]], list[int]]:
    """The zone's points, and the line on which each begins."""
    cell_centred = "CELLCENTERED" in settings.get("VARLOCATION", "").upper()
    if cell_centred or settings.keys() & {"VARSHARELIST", "PASSIVEVARLIST", "D"}:
        raise InputError(
            f"{where}: the zone has values in cells, or shares or leaves out variables. Save it with every "
            "variable at the nodes, and without sharing."
        )
    by_line = _values(where, zone.data)
    values = [value for line in by_line for value in line]
    lines = [number for (number, _), line in zip(zone.data, by_line, strict=True) for _ in line]
    packing = settings.get("DATAPACKING", settings.get("F", "")).upper()
    count = _point_count(where, settings)
    if packing not in ("POINT", "FEPOINT", "BLOCK", "FEBLOCK") and any(
        len(line) != width for line in by_line[:count]
    ):
        raise InputError(
            f"{where}: the zone's lines do not each hold {width} values, one for each variable. Complete "
            "them, or state DATAPACKING=POINT or BLOCK."
        )
    has_elements = bool(settings.keys() & {"E", "ELEMENTS"})  # whose lists of nodes follow the values
    count = count or len(values) // max(width, 1)
    if not values or len(values) < count * width or (len(values) > count * width and not has_elements):
        raise InputError(
            f"{where}: the zone holds {len(values)} values, but {count} points of {width} variables need "
            f"{count * width}. Correct I, J and K, or complete the zone."
        )
    if packing.endswith("BLOCK"):
        return [values[point : count * width : count] for point in range(count)], lines[:count]
    firsts = range(0, count * width, width)
    return [values[first : first + width] for first in firsts], [lines[first] for first in firsts]


def _point_count(where: str, settings: dict[str, str]) -> int | None:
    sizes = [settings[key] for key in ("N", "NODES") if key in settings][:1]
    sizes = sizes or [settings[key] for key in "IJK" if key in settings]
    if not all(size.isdecimal() for size in sizes):
        raise InputError(f"{where}: the zone's size, {' by '.join(sizes)}, is not whole. Correct it.")
    return math.prod(map(int, sizes)) if sizes else None


def _values(where: str, data: list[Line]) -> list[list[str]]:
    """Those of each line. Commas part them, unless blanks do so and the commas are plainly decimal."""
    words = [line.replace(";", " ").split() for _, line in data]
    has_decimal_commas = any(len(line) > 1 for line in words) and all(
        _DECIMAL_COMMA.fullmatch(word) for line in words for word in line
    )
    if not has_decimal_commas:
        words = [" ".join(line).replace(",", " ").split() for line in words]
    repeated = [[_repetition(word) for word in line] for line in words]
    if sum(count for line in repeated for count, _ in line) > _MOST_VALUES:
        raise InputError(f"{where}: the zone has over {_MOST_VALUES:,} values. Save a line of it instead.")
    return [[value for count, value in line for _ in range(count)] for line in repeated]


def _repetition(word: str) -> tuple[int, str]:
    """Tecplot writes 3*0.5 for three values of 0.5."""
    count, star, value = word.partition("*")
    return (int(count), value) if star and count.isdecimal() else (1, word)
