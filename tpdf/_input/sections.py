"""The groups of keys that several kinds of case have."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from tpdf._input.schema import Section
from tpdf._input.units import Duration, Instant, Length


def _whole_number(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(f"{value} is not a number. Give a whole number")
    return value


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str | int | float) else value


Whole = Annotated[int, BeforeValidator(_whole_number), Field(ge=0)]
Count = Annotated[Whole, Field(gt=0)]


class Time(Section):
    step: Duration | None = None
    """The time step, s."""
    end: Duration | None = None
    """When the run ends, s."""


class Mesh(Section):
    cells: Count = 96
    """The number of cells, all equally wide."""
    width: Length | None = None
    """The length that the mesh spans, m."""


class Output(Section):
    interval: Duration | None = None
    """The time between statistics, s. By default one jet time in a jet, and else a fiftieth of the run."""
    snapshots: Annotated[tuple[Instant, ...], BeforeValidator(_listed)] = ()
    """Times at which every particle is stored, s."""
    bins: Count = 50
    """The number of bins along each axis of conditional statistics and PDFs."""
    pdf_species: Annotated[tuple[str, ...] | None, BeforeValidator(_listed)] = None
    """Species whose conditional PDFs are stored. By default OH, if the mechanism has it."""
    mixing_rates: bool = False
    """Whether to store each species' mixing rate and its conditional diffusion rate."""


class Checkpoint(Section):
    interval: Duration = 60.0
    """Wall-clock time between checkpoints, s."""
