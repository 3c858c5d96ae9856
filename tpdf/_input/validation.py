"""Checking data against a schema, with errors that name the file, the key and the remedy."""

from collections.abc import Iterable
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, TypeVar, Union, get_args, get_origin

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from tpdf._errors import InputError, suggest
from tpdf._input.yaml_file import line_of

Model = TypeVar("Model", bound=BaseModel)
Keys = tuple[str | int, ...]


def validate(
    model: type[Model], data: Any, path: Path | None, within: Keys = (), overridden: Iterable[str] = ()
) -> Model:
    """Build `model` from the contents of the file `path`, or from those of its section `within`.

    Keys match in any letter case, and paths are relative to the file. The dotted keys
    `overridden` do not have their values from the file, so errors in them point to no line.
    """
    try:
        return model.model_validate(respelt(model, data), context={"folder": path.parent if path else Path()})
    except ValidationError as error:
        problems = dict.fromkeys(
            _describe(model, problem, path, within, overridden) for problem in error.errors()
        )
        raise InputError("\n".join(problems)) from None


def respelt(model: type[BaseModel], data: Any) -> Any:
    """`data` with its keys spelt as in `model`, at every depth. A key that is null gets its default."""
    if not isinstance(data, dict):
        return data
    spelling = {plain_key(name): name for name in model.model_fields}
    result = {}
    for key, value in data.items():
        name: Any = key if key in model.model_fields else spelling.get(plain_key(key), key)
        if name in result or (name != key and name in data):
            raise InputError(f"The key '{name}' is given twice, once as '{key}'. Remove one of them.")
        field = model.model_fields.get(name)
        if value is None and field and not field.is_required() and not _admits_none(field.annotation):
            continue
        result[name] = _respelt_value(field.annotation, value) if field else value
    return result


def locate(path: Path | None, keys: Keys) -> str:
    """The start of a message: file, line and key, as far as they are known."""
    line = line_of(path, keys) if path and keys else None
    place = [f"{path}, line {line}" if line else str(path or ""), ".".join(map(str, keys))]
    return "".join(f"{part}: " for part in place if part)


def plain_key(key: Any) -> str:
    """The form in which keys are compared: letter case, and - for _, make no difference."""
    return str(key).strip().lower().replace("-", "_")


def type_within(annotation: Any, key: Any) -> Any:
    """The type of what a key or an index names within a field of this type. None if it is not known."""
    section = _section_in(annotation)
    fields = {plain_key(name): it for name, it in section.model_fields.items()} if section else {}
    if item := _item_of_dict(annotation):
        return item
    if str(key).isdecimal():
        return annotation
    return fields[plain_key(key)].annotation if plain_key(key) in fields else None


def holds_path(annotation: Any) -> bool:
    return annotation is Path or any(map(holds_path, get_args(annotation)))


def _respelt_value(annotation: Any, value: Any) -> Any:
    if isinstance(value, dict) and (item := _item_of_dict(annotation)) and not _admits_none(item):
        value = {name: each for name, each in value.items() if each is not None}
    section = _section_in(annotation)
    if section is None:
        return value
    if isinstance(value, list):
        return [respelt(section, item) for item in value]
    if isinstance(value, dict) and get_origin(annotation) is dict:
        return {name: respelt(section, item) for name, item in value.items()}
    return respelt(section, value)


def _admits_none(annotation: Any) -> bool:
    if get_origin(annotation) in (Annotated, Union, UnionType):
        return any(map(_admits_none, get_args(annotation)))
    return annotation is NoneType


def _item_of_dict(annotation: Any) -> Any:
    """The type of a dict's values, if the field holds one."""
    if get_origin(annotation) is dict:
        return get_args(annotation)[1]
    return next(filter(None, map(_item_of_dict, get_args(annotation))), None)


def _section_in(annotation: Any) -> type[BaseModel] | None:
    """The section that a field holds: alone, optionally, or in a list or a dict."""
    if get_origin(annotation) is None and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_section_in, get_args(annotation))), None)


def _describe(
    model: type[BaseModel], problem: ErrorDetails, path: Path | None, within: Keys, overridden: Iterable[str]
) -> str:
    # Pydantic names the members of a union in the location, in brackets.
    keys = tuple(key for key in problem["loc"] if "[" not in str(key))
    section = model
    for key in keys[:-1]:
        if isinstance(key, str) and key in section.model_fields:
            section = _section_in(section.model_fields[key].annotation) or section
    field = section.model_fields.get(str(keys[-1])) if keys else None
    first_paragraph = field.description.split("\n\n")[0] if field and field.description else ""
    meaning = first_paragraph and f" ({' '.join(first_paragraph.split()).rstrip('.')})"
    given = repr(problem["input"])[:60]

    match problem["type"]:
        case "extra_forbidden" | "invalid_key":
            remedy = f"there is no such key. {suggest(str(keys[-1]), section.model_fields)}"
        case "missing":
            remedy = f"this key is missing. Add it{meaning}."
        case "value_error":
            remedy = f"{str(problem['ctx']['error']).rstrip('.')}."
        case "model_type" | "dict_type":
            remedy = f"{given} should be a group of keys{meaning}. Indent them below it."
        case _:
            remedy = f"{given} {problem['msg'].removeprefix('Input ').removeprefix('Value ')}{meaning}."
    dotted = ".".join(map(str, within + keys))
    if any(f"{dotted}.".startswith(f"{plain_key(key)}.") for key in overridden):
        return f"{locate(path, ())}{dotted}: {remedy}"
    return locate(path, within + keys) + remedy
