"""Finding the cases that come with tpdf."""

import os
from importlib.resources import files
from pathlib import Path

from tpdf._errors import InputError, suggest


def bundled_folder() -> Path:
    return Path(str(files("tpdf.cases")))


def bundled_cases() -> dict[str, Path]:
    return {path.stem: path for path in sorted(bundled_folder().glob("*.yaml"))}


def find_case(source: str | os.PathLike[str]) -> Path:
    """The file of a bundled case, or the user's own."""
    path, bundled = Path(source).expanduser(), bundled_cases()
    if isinstance(source, str) and source.lower() in bundled:
        return bundled[source.lower()]
    if path.is_file():
        return path.absolute()
    raise InputError(f"'{source}' is neither a file nor a bundled case. {suggest(path.stem, bundled)}")
