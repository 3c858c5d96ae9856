"""Reading a case's keys, applying overrides to them, and checking them against its kind."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from tpdf._errors import InputError, suggest
from tpdf._input.bundled import find_case
from tpdf._input.plugins import is_code_reference
from tpdf._input.schema import Section
from tpdf._input.validation import holds_path, locate, plain_key, type_within, validate
from tpdf._input.yaml_file import read_yaml
from tpdf._kinds import KINDS
from tpdf._mixing.options import MixingOptions
from tpdf._solver.case import FORMAT_VERSION, Case

Source = str | os.PathLike[str] | Case
Overrides = Mapping[str, Any] | None


def read_case(source: Source, overrides: Overrides = None) -> Case:
    """A bundled case as it is today, a file, or a copy of a case."""
    if isinstance(source, Case):
        path, data = source._path, _given(source)
    else:
        path = find_case(source)
        data = read_yaml(path)
    overrides = {} if overrides is None else overrides
    if not (isinstance(overrides, Mapping) and all(isinstance(key, str) for key in overrides)):
        raise InputError('The overrides must be a dict by dotted key, such as {"mixing.model": "emst"}.')
    _check_version(data | dict(overrides), path)
    kind = _kind({**data, **overrides}, path)
    for key, value in overrides.items():
        _override(data, KINDS[kind].keys, key, value)
    data[_spelt(data, "kind")] = kind
    case = validate(KINDS[kind].keys, data, path, overridden=overrides)
    case._path = path
    return case


def _kind(keys: Mapping[str, Any], path: Path | None) -> str:
    named = [value for key, value in keys.items() if plain_key(key) == "kind"]
    kind = str(named and named[-1] or "jet").lower()
    if kind not in KINDS:
        raise InputError(f"{locate(path, ('kind',))}there is no kind '{kind}'. {suggest(kind, KINDS)}")
    return kind


def _given(value: Any) -> Any:
    """The keys that were set, as plain data, so that defaults follow from overrides as in a file."""
    if isinstance(value, MixingOptions):
        return {name: getattr(value, name) for name in value.model_fields_set}
    if isinstance(value, Section):
        return {name: _given(getattr(value, name)) for name in value.model_fields_set}
    if isinstance(value, dict):
        return {name: _given(item) for name, item in value.items()}
    return [_given(item) for item in value] if isinstance(value, list | tuple) else value


def _spelt(data: dict[str, Any], key: str) -> str:
    """`key` as `data` spells it."""
    return key if key in data else next((name for name in data if str(name).lower() == key.lower()), key)


def _override(data: Any, kind: type[Case], dotted: str, value: Any) -> None:
    """Set one key. A dict sets the keys within a section, but replaces a composition or a file whole."""
    *sections, last = dotted.split(".")
    annotation: Any = kind
    for part in *sections, last:
        annotation = type_within(annotation, part)
    if isinstance(value, Mapping) and not sections and not holds_path(annotation):
        for key, item in value.items():
            _override(data, kind, f"{dotted}.{key}", item)
        return
    try:
        for section in sections:
            if isinstance(data, dict) and data.get(_spelt(data, section)) is None:
                data[_spelt(data, section)] = {}
            data = data[int(section) if isinstance(data, list) else _spelt(data, section)]
        # A mechanism is a name, unless there is such a file.
        is_file = plain_key(dotted) == "mechanism" and isinstance(value, str) and os.path.isfile(value)
        place = int(last) if isinstance(data, list) else _spelt(data, last)
        data[place] = _from_here(Path if is_file else annotation, value)
    except (TypeError, ValueError, IndexError):
        raise InputError(
            f"{dotted}: there is no such key within '{'.'.join(sections)}'. `tpdf init` shows a case's keys."
        ) from None


def _from_here(annotation: Any, value: Any) -> Any:
    """An override's value. Its paths are made absolute, since those of a file are relative to that file."""
    if isinstance(value, Mapping):
        return {name: _from_here(type_within(annotation, name), item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [_from_here(annotation, item) for item in value]
    if isinstance(value, os.PathLike) or (
        isinstance(value, str) and (holds_path(annotation) or is_code_reference(value))
    ):
        return os.path.abspath(Path(value).expanduser())
    return value.tolist() if hasattr(value, "tolist") else value


def _check_version(data: dict[str, Any], path: Path | None) -> None:
    version = data.get(_spelt(data, "format_version"))
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise InputError(
            f"{locate(path, ('format_version',))}this tpdf reads cases up to version {FORMAT_VERSION}, "
            f"not {version}. Upgrade tpdf."
        )
