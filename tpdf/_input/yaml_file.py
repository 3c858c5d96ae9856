"""Case files and descriptors as plain data: YAML 1.2, however it was saved, and within sane limits."""

import re
from copy import deepcopy
from functools import lru_cache
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML, YAMLError, events, nodes

from tpdf._errors import InputError
from tpdf._input.text import read_text, to_float

MAX_BYTES = 256 * 1024
MAX_DEPTH = 20
MAX_VALUES = 20_000
"""With every alias expanded."""

_TAG = "tag:yaml.org,2002:"
_PLAIN_TAGS = {_TAG + name for name in ("str", "int", "float", "bool", "null", "map", "seq")}
_FORTRAN = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)[dD][-+]?\d+")
_CURLY_QUOTES = re.compile(r"(?<=[\s\[{,])[“„‘]([^“”‘’'\n]*)[”“’](?=[\s\]},:]|$)")


def read_yaml(path: Path | str) -> dict[str, Any]:
    """The keys of a YAML file, as dicts, lists, text, numbers, booleans and None."""
    data, _ = _read(Path(path))
    if not isinstance(data, dict):
        problem = "is empty" if data is None else "holds no keys"
        raise InputError(f"{path} {problem}. Write one 'key: value' on each line, with a space after ':'.")
    return deepcopy(data)


def parse_value(text: str) -> Any:
    """The right side of ``--set key=value``, read as it would be in a file."""
    where = f"The value '{text[:40]}'"
    if len(text) > MAX_BYTES:
        raise InputError(f"{where}... is too large. Keep bulk data in a table or a particle file.")
    return deepcopy(_load(text.strip(), where)[0])


def line_of(path: Path | str, keys: tuple[str | int, ...]) -> int | None:
    """The line (from 1) of a nested key or list item, in any letter case. None if the file lacks it."""
    try:
        _, node = _read(Path(path))
    except InputError:
        return None
    line = None
    for key in keys:
        if isinstance(node, nodes.SequenceNode) and isinstance(key, int) and key < len(node.value):
            named = node = node.value[key]
        elif isinstance(node, nodes.MappingNode):
            pairs = [pair for pair in node.value if pair[0].value.lower() == str(key).lower()]
            if not pairs:
                return None
            named, node = max(pairs, key=lambda pair: pair[0].value == key)
        else:
            return None
        line = named.start_mark.line + 1
    return line


def _read(path: Path) -> tuple[Any, Any]:
    text = _CURLY_QUOTES.sub(r"'\1'", read_text(path, MAX_BYTES))
    text = re.sub(r"(?m)^%YAML.*", "", text)  # under version 1.1, the species NO would be false
    text = re.sub(r"(?m)^```\w*$", "", text)  # copied from the docs with its fence
    if "\t" not in text:
        return _load(text, str(path))
    # YAML forbids tabs. Take them at every usual width, and insist that the meaning is the same.
    readings, errors = [], []
    for width in (8, 4, 2):
        try:
            readings.append(_load(text.expandtabs(width), str(path)))
        except InputError as error:
            errors.append(error)
    if not readings:
        raise errors[0]
    if any(repr(data) != repr(readings[0][0]) for data, _ in readings):
        line = next((n for n, row in enumerate(text.split("\n"), 1) if re.match(r" *\t", row)), 1)
        raise InputError(
            f"{path}, line {line}: tabs and spaces are mixed, so the nesting is ambiguous. Use spaces."
        )
    return readings[0]


@lru_cache(maxsize=32)  # a study loads one file for every run
def _load(text: str, where: str) -> tuple[Any, Any]:
    """The data and its tree of nodes, which knows the lines."""
    try:
        _check_limits(text, where)
        yaml = YAML(typ="safe", pure=True)
        documents = [node for node in yaml.compose_all(text) if node.tag != _TAG + "null"]
        if not documents:
            return None, None
        if len(documents) > 1:
            raise _refusal(where, documents[1], "a second document starts. Remove the '---' above it.")
        _make_plain(documents[0], where)
        return YAML(typ="safe", pure=True).constructor.construct_document(documents[0]), documents[0]
    except InputError:
        raise
    except (YAMLError, ValueError, KeyError) as error:
        raise InputError(_explain(error, text, where)) from error


def _check_limits(text: str, where: str) -> None:
    """Measure the data from the parser's events, before anything recursive or large is built."""
    count = 0
    anchored: dict[str, tuple[int, int]] = {}  # the number of values and the depth behind each anchor
    opened: list[list[Any]] = []  # the anchor, the count at its start, and the deepest level within it
    for event in YAML(typ="safe", pure=True).parse(text):
        size, depth = 1, 0
        if isinstance(event, events.AliasEvent):
            if any(event.anchor == anchor for anchor, _, _ in opened):
                raise _refusal(where, event, f"the alias *{event.anchor} contains itself. Write it out.")
            size, depth = anchored.get(event.anchor, (1, 0))
        elif isinstance(event, events.CollectionStartEvent):
            opened.append([event.anchor, count, 0])
        elif isinstance(event, events.CollectionEndEvent):
            anchor, start, deepest = opened.pop()
            size, depth = 0, deepest - len(opened)
            anchored[anchor] = count - start, depth
        count += size
        if opened:
            opened[-1][2] = max(opened[-1][2], len(opened) + depth)
        if len(opened) + depth > MAX_DEPTH:
            raise _refusal(where, event, f"nested too deeply: the limit is {MAX_DEPTH} levels. Flatten it.")
        if count > MAX_VALUES:
            raise _refusal(
                where,
                event,
                f"too large: the limit is {MAX_VALUES} values, with aliases expanded. "
                "Keep bulk data in a table or a particle file.",
            )


def _make_plain(node: Any, where: str) -> None:
    """Read Fortran exponents, keep dates and keys as text, and refuse tags and repeated keys."""
    if node.tag in (_TAG + "timestamp", _TAG + "value"):
        node.tag = _TAG + "str"
    if node.tag not in _PLAIN_TAGS:
        raise _refusal(where, node, f"the tag '{node.tag}' is not allowed. Write plain values, without '!'.")
    if isinstance(node, nodes.ScalarNode):
        if not node.style and _FORTRAN.fullmatch(node.value):
            node.tag, node.value = _TAG + "float", repr(to_float(node.value))
    elif isinstance(node, nodes.SequenceNode):
        for item in node.value:
            _make_plain(item, where)
    else:
        lines: dict[str, int] = {}
        for key, value in node.value:
            if not isinstance(key, nodes.ScalarNode):
                raise _refusal(where, key, "a key must be a name. Remove the brackets around it.")
            if key.value in lines:
                problem = f"duplicate key '{key.value}', first given on line {lines[key.value]}. Keep one."
                raise _refusal(where, key, problem)
            lines[key.value] = key.start_mark.line + 1
            if key.tag != _TAG + "merge":
                key.tag = _TAG + "str"
            _make_plain(value, where)


def _refusal(where: str, place: Any, problem: str) -> InputError:
    return InputError(f"{where}, line {place.start_mark.line + 1}: {problem}")


def _explain(error: Exception, text: str, where: str) -> str:
    """Quote the line at which the parser stopped, or the one where the unfinished item began."""
    mark = getattr(error, "problem_mark", None)
    if mark is None:
        return f"{where} is not valid YAML: {str(error).splitlines()[0]}. Remove or retype that value."
    if re.search("simple key|flow|quoted", getattr(error, "context", None) or ""):
        mark = getattr(error, "context_mark", None) or mark
    line = "".join(text.split("\n")[mark.line : mark.line + 1]).strip()[:100]
    return (
        f"{where}, line {mark.line + 1}: not valid YAML ({getattr(error, 'problem', '')}):\n    {line}\n"
        "Check the indentation, the space after each ':', and that brackets and quotes are closed. "
        "Put text that holds ': ' or starts with '*' in single quotes."
    )
