"""The building block of the case schema."""

from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, ValidationInfo

from tpdf._input.bundled import table_or_bundled


class Section(BaseModel):
    """A group of case keys. Unknown keys are errors.

    A field's docstring documents its key in docs/keys.md, and its first paragraph also in error messages.
    """

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        use_attribute_docstrings=True,
        defer_build=True,
    )


def beside_case(path: Path, info: ValidationInfo) -> Path:
    """Resolve a path against the folder of the file that names it, passed as the context's "folder"."""
    folder = Path((info.context or {}).get("folder", "."))
    return (folder / path.expanduser()).resolve()


def _or_bundled(path: Path, info: ValidationInfo) -> Path:
    return table_or_bundled(path, (Path(), beside_case(Path(), info)))


CasePath = Annotated[Path, AfterValidator(beside_case)]
TablePath = Annotated[CasePath, AfterValidator(_or_bundled)]
"""A table's file, or the name of a bundled one."""
OneOrMore = BeforeValidator(lambda value: [value] if isinstance(value, str | int | float | dict) else value)
"""For a list, of which a single item may be written without brackets."""
