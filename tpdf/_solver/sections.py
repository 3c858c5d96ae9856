"""The groups of keys that several kinds of case have."""

from typing import Annotated

from tpdf._errors import InputError
from tpdf._input.schema import OneOrMore, Section
from tpdf._input.units import Count, Duration, Instant, Length, Whole


class Time(Section):
    step: Duration | None = None
    """The time step, s. By default the kind's.

    Jet: 1/25 of the jet time. Reactor: a tenth of the shorter of its two times. Box: 0.02/Ω at the largest
    Ω, and at most 1/200 of the run; for CMC this is the longest step. Mean-gradient: 0.01/Ω. Bunsen: 1/200
    of the time to the end of its flow.
    """
    end: Duration | None = None
    """When the run ends, s. By default the kind's.

    Jet: the table's end, or else 50 jet times. Reactor: 10 residence times after settling. Box: its table's
    end, or else required. Mean-gradient: 20/Ω. Bunsen: the end of its flow. If it lies between two steps, the
    last is shorter.
    """

    def _or(self, step: float, end: float | None = None) -> tuple[float, float]:
        """The step and the end, with these defaults."""
        if (end := self.end or end) is None:
            raise InputError("time.end: this key is missing. Give it in seconds, or with a unit.")
        return float(self.step or step), float(end)


class Mesh(Section):
    """Equal cells across the flow. A jet's and a Bunsen flame's begin at the plane of symmetry."""

    cells: Count = 96
    """The number of cells."""
    width: Length | None = None
    """The length that the mesh spans, m. By default the kind's.

    Jet: 7 H; with a table, the mesh always spans the table's y. Mean-gradient: 0.2 m. Bunsen: its file's y,
    or else 2.5 slot widths.
    """


class Output(Section):
    interval: Duration | None = None
    """The time between statistics, s. By default one jet time, or else 1/50 of the run."""
    snapshots: Annotated[tuple[Instant, ...], OneOrMore] = ()
    """Times at which every particle is stored, s."""
    snapshot_interval: Duration | None = None
    """The time between further snapshots, from the start on, s."""
    source_terms: bool = False
    """Whether snapshots hold each particle's dY/dt."""
    trajectories: Whole = 0
    """The number of particles whose whole history is stored, at the times of the statistics."""
    bins: Count = 50
    """The number of bins along each axis of conditional statistics and PDFs."""
    pdf_species: Annotated[tuple[str, ...] | None, OneOrMore] = None
    """Species whose conditional PDFs are stored. By default OH, if the mechanism has it."""
    mixing_rates: bool = False
    """Whether to store each species' mixing rate and its conditional diffusion rate."""


class Checkpoint(Section):
    interval: Duration = 60.0
    """Wall-clock time between checkpoints, s."""
