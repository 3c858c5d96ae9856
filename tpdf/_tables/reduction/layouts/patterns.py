"""Patterns of files and groups, in which {time} and {block} stand for numbers."""

import glob
import re
from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any, NamedTuple

from tpdf._errors import InputError
from tpdf._input.text import to_float

_NUMBERS = {"{time}": r"\d+(?:\.\d+)?(?:[eEdD][-+]?\d+)?", "{block}": r"\d+"}
_SPECIAL = re.compile(r"(\{time\}|\{block\}|\*|\?|\[[^]]+\])")


class Found(NamedTuple):
    name: str
    step: str
    """The name without the block's number."""
    block: int
    time: float | None


def find_files(patterns: Sequence[str], folder: Path) -> list[Found]:
    """The matches of each pattern in turn, sorted by the numbers in their names."""
    found = []
    for given in patterns:
        pattern = str(Path(given).expanduser())
        if not (matches := _parsed(pattern, glob.glob(_wildcards(pattern), root_dir=folder))):
            raise InputError(f"files: nothing matches {given}. Paths are relative to this file.")
        found += [match._replace(name=str(folder / match.name)) for match in matches]
    return found


def find_groups(pattern: str, names: Iterable[str]) -> list[Found]:
    """The groups that match, among those that hold the arrays `names`."""
    pattern = pattern.strip("/")
    depth = pattern.count("/") + 1
    groups = {"/".join(name.split("/")[:depth]) for name in names if name.count("/") >= depth}
    return _parsed(pattern, [group for group in groups if fnmatchcase(group, _wildcards(pattern))])


def _wildcards(pattern: str) -> str:
    return pattern.replace("{time}", "*").replace("{block}", "*")


def _parsed(pattern: str, names: list[str]) -> list[Found]:
    if "{time}" not in pattern and "{block}" not in pattern:
        return [Found(name, name, 0, None) for name in sorted(names, key=_by_number)]
    parts = _SPECIAL.split(pattern)
    expression = "".join(
        f"({_NUMBERS.get(part, '.*?' if part == '*' else '.') if i % 2 else re.escape(part)})"
        for i, part in enumerate(parts)
    )
    found = []
    for name in sorted(names, key=_by_number):
        if match := re.fullmatch(expression, name):
            pairs = list(zip(parts, match.groups(), strict=True))
            step = "".join("*" if part == "{block}" else text for part, text in pairs)
            time, block = dict(pairs).get("{time}"), dict(pairs).get("{block}")
            found.append(Found(name, step, int(block or 0), to_float(time) if time else None))
    return found


def _by_number(name: str) -> list[Any]:
    """A key that puts field_9 before field_10, and 9.0E-06 before 1.0E-05."""
    parts = re.split(r"(\d+(?:\.\d+)?(?:[eE][-+]\d+)?)", name)
    return [float(part) if i % 2 else part for i, part in enumerate(parts)]
