"""Fluent's plot files (.xy) and boundary profiles (.prof). Both are lists in brackets."""

import re
from pathlib import Path
from typing import Any

from tpdf._errors import InputError
from tpdf._input.layout import Layout

_START = re.compile(
    r'\s*\((?:title\s+"|labels\s+"|\s*\(xy/key/label|\s*\(\S+\s+(?:point|line|mesh|radial|axial)\b)'
)
_TOKEN = re.compile(r'"[^"]*"|[()\n]|[^\s()"]+')


class _List(list[Any]):
    """The words and the lists between two brackets, and the line of the first."""

    line = 1


def is_format_of(text: str) -> bool:
    return bool(_START.match(text))


def layouts(path: Path, text: str) -> list[Layout]:
    """One for each curve or profile."""
    found, labels = [], list[str]()
    for entry in _parsed(path, text):
        head = entry[0] if entry else ""
        if head == "labels":
            labels = entry[1:]
        elif isinstance(head, list) and head[:1] == ["xy/key/label"]:
            found.append(_curve(path, entry, labels))
        elif isinstance(head, list):
            found.append(_profile(path, entry))
    if not found:
        raise InputError(f"{path} holds no rows of numbers. Write it from Fluent again.")
    return found


def _curve(path: Path, entry: _List, labels: list[str]) -> Layout:
    """Its key, such as "x/d = 15", is its title."""
    values = [item for item in entry if isinstance(item, str)]
    if not values or len(values) % 2 or len(labels) not in (0, 2):
        raise InputError(f"{path}, line {entry.line}: the curve is not of pairs of numbers. Complete it.")
    rows = [values[first : first + 2] for first in range(0, len(values), 2)]
    lines = list(range(entry.line + 1, entry.line + 1 + len(rows)))
    return Layout(labels, rows, lines, [(entry.line, " ".join(map(str, entry[0][1:])))])


def _profile(path: Path, entry: _List) -> Layout:
    head, *fields = entry
    sound = all(isinstance(it, list) and all(isinstance(word, str) for word in it) for it in fields)
    if not (sound and len(lengths := set(map(len, fields))) == 1 and min(lengths) > 1):
        raise InputError(
            f"{path}, line {entry.line}: the fields of this profile differ in length, or are empty. Give "
            "each a value at every point."
        )
    labels, *rows = map(list, zip(*fields, strict=True))
    return Layout(labels, rows, [entry.line + 1] * len(rows), [(entry.line, " ".join(map(str, head[:1])))])


def _parsed(path: Path, text: str) -> list[_List]:
    opened, line = [_List()], 1
    for token in _TOKEN.findall(text):
        if token == "\n":
            line += 1
        elif token == "(":
            opened.append(_List())
            opened[-1].line = line
        elif len(opened) == 1:
            raise InputError(f"{path}, line {line}: '{token}' stands outside all brackets. Remove it.")
        elif token == ")":
            closed = opened.pop()
            opened[-1].append(closed)
        else:
            opened[-1].append(token.strip('"'))
    if len(opened) > 1:
        raise InputError(
            f"{path}, line {opened[-1].line}: the bracket is never closed. The file is cut short."
        )
    return opened[0]
