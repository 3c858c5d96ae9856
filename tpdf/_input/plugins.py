"""A user's Python code. It is loaded here alone, and only where they name it as ``file.py:name``."""

import importlib.util
import sys
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, ValidationInfo

from tpdf._errors import InputError, suggest
from tpdf._input.schema import beside_case


def is_code_reference(text: str) -> bool:
    return ".py:" in text


def resolve_reference(reference: str, info: ValidationInfo) -> str:
    """Check the form and make the path absolute. Nothing is loaded yet."""
    if not is_code_reference(reference):
        raise ValueError(f"'{reference}' does not name Python code. Write it as file.py:name")
    file, _, name = reference.rpartition(":")
    return f"{beside_case(Path(file), info)}:{name}"


CodeReference = Annotated[str, AfterValidator(resolve_reference)]


def load_code(reference: str, key: str) -> Any:
    """Run the file of a `CodeReference` and return the named object. `key` is the case key, for errors."""
    file, _, name = reference.rpartition(":")
    if not Path(file).is_file():
        raise InputError(f"{key}: there is no file {file}. Paths are relative to the case file.")
    spec = importlib.util.spec_from_file_location(f"tpdf_user_{Path(file).stem}", file)
    assert spec and spec.loader
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    try:
        spec.loader.exec_module(module)
    except Exception as error:
        raise InputError(
            f"{key}: {file} failed with {type(error).__name__}: {error}. Run it with Python to see where."
        ) from error
    if not hasattr(module, name):
        public = [item for item in vars(module) if not item.startswith("_")]
        raise InputError(f"{key}: {file} defines no '{name}'. {suggest(name, public)}")
    return getattr(module, name)
