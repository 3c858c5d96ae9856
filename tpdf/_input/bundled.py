"""Finding the cases and tables that come with tpdf."""

import os
import warnings
from importlib.resources import files
from pathlib import Path

from tpdf._errors import InputError, suggest


def bundled_folder() -> Path:
    return Path(str(files("tpdf.cases")))


def bundled_cases() -> dict[str, Path]:
    return {path.stem: path for path in sorted(bundled_folder().glob("*.yaml"))}


def table_or_bundled(path: Path, folders: tuple[Path, ...]) -> Path:
    """`path`, unless it is the bare name of a bundled table, resolved against one of `folders`."""
    bundled = bundled_folder() / "tables" / f"{path.name}.nc"
    is_bare = path.parent.resolve() in [folder.resolve() for folder in folders]
    return bundled if is_bare and not path.is_file() and bundled.is_file() else path


def find_case(source: str | os.PathLike[str]) -> Path:
    """The file of a bundled case, or the user's own."""
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"A case is a bundled name, a file or a tpdf.Case, not a {type(source).__name__}.")
    path, bundled = Path(source).expanduser(), bundled_cases()
    if isinstance(source, str) and source.lower() in bundled:
        own, file = Path(f"{source}.yaml"), bundled[source.lower()]
        if own.is_file() and own.read_bytes() != file.read_bytes():
            warnings.warn(f"This is the bundled {source}. To run your own copy, give {own}.", stacklevel=3)
        return file
    if path.is_file():
        return path.absolute()
    raise InputError(f"'{source}' is neither a file nor a bundled case. {suggest(path.stem, bundled)}")
