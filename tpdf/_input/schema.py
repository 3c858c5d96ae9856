"""The building block of the case schema."""

from pydantic import BaseModel, ConfigDict


class Section(BaseModel):
    """A group of case keys. Unknown keys are errors, and a field's docstring documents its key."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        use_attribute_docstrings=True,
        defer_build=True,
    )
