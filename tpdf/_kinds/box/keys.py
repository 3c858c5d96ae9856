"""The keys of a homogeneous box."""

import json
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BeforeValidator,
    Discriminator,
    Field,
    Tag,
    model_validator,
)

from tpdf._chemistry.streams import Definition, Stream
from tpdf._input.schema import CasePath, OneOrMore, Section, TablePath
from tpdf._input.units import Count, Frequency, Instant, Number
from tpdf._kinds.box.dns_keys import BoxDnsOptions
from tpdf._kinds.box.start_keys import Start
from tpdf._solver.case import Case

_OF_PARTICLES = ("snapshots", "snapshot_interval", "source_terms", "trajectories", "mixing_rates")


class Series(Section):
    """Values of Ω, joined by straight lines."""

    time: tuple[Instant, ...] = ()
    """Increasing times that cover the run, s."""
    values: tuple[Frequency, ...] = ()
    """Ω at each time, 1/s."""
    file: CasePath | None = None
    """A text file with the columns time and mixing_frequency, in place of the two lists."""
    source: str = ""
    """What made the series. It goes into the result and onto every figure."""

    @model_validator(mode="after")
    def _check_lists(self) -> Self:
        if bool(self.file) == bool(self.time or self.values):
            raise ValueError("give either a file, or the lists time and values")
        if len(self.time) != len(self.values):
            raise ValueError(
                f"there are {len(self.time)} times and {len(self.values)} values. Give one for each"
            )
        return self


def _form(value: Any) -> str:
    return "[series]" if isinstance(value, dict | list | Series) else "[number]"


NumberOrSeries = Annotated[
    Annotated[Frequency, Tag("[number]")] | Annotated[Series, Tag("[series]")], Discriminator(_form)
]


class Box(Section):
    table: Annotated[tuple[TablePath, ...], OneOrMore, BeforeValidator(lambda given: given or ())] = ()
    """A DNS's table, as a file or a bundled name. It gives Ω, the start, and statistics to compare with.

    Of several, the one that was made with the case's chemistry is taken.
    """
    mixing_frequency: NumberOrSeries | None = None
    """Ω, 1/s. Give a number, the lists time and values, or a file. By default the table's."""
    start: Start | None = None
    """One of streams, pdf, file or flame_kernel. The states of a table's DNS take its place."""
    constant: Literal["pressure", "volume"] = "pressure"
    """What the box keeps constant."""
    fuel: Stream | None = None
    """The gas at a mixture fraction of 1, for a PDF start and for conditional statistics."""
    oxidiser: Stream | None = None
    """The gas at a mixture fraction of 0."""
    mixture_fraction: Definition = "bilger"
    """Bilger's, or that of the element nitrogen."""
    kinetics: Literal["detailed", "two-step", "one-step"] = "detailed"
    """The mechanism's own reactions, or a scheme reduced from the hydrogen mechanism."""

    @model_validator(mode="after")
    def _check_streams(self) -> Self:
        if self.start is None and not self.table:
            raise ValueError("the key start is missing. Give it, or a table")
        if (self.fuel is None) != (self.oxidiser is None):
            raise ValueError("a mixture fraction needs both fuel and oxidiser. Add the other one")
        return self


class Cmc(Section):
    points: Annotated[Count, Field(ge=9, le=2001)] = 81
    """The number of nodes in mixture fraction."""
    tolerance: Annotated[Number, Field(ge=1e-7, le=1)] = 1e-3
    """The error allowed in one step, relative to each scalar's largest value."""


class BoxCase(Case):
    """A statistically homogeneous, closed and adiabatic box."""

    kind: str = "box"
    box: Box
    """What the box holds, and how fast it mixes."""
    method: Literal["particles", "cmc"] = "particles"
    """particles, or cmc for first-order conditional moment closure."""
    cmc: Cmc = Cmc()
    dns: BoxDnsOptions | None = None

    @property
    def _chemistry(self) -> str:
        """As a table's attribute names it."""
        return "no" if self.chemistry.integrator == "none" else self.box.kinetics

    @property
    def _start_text(self) -> str:
        """The keys that say what the box holds at first. A table from tpdf's DNS records them."""
        keys = {"start", "constant", "fuel", "oxidiser", "mixture_fraction"}
        box = self.box.model_dump(mode="json", include=keys, exclude_defaults=True)
        return json.dumps({"mechanism": Path(self.mechanism or "").name, "pressure": self.pressure} | box)

    @model_validator(mode="after")
    def _check_gas(self) -> Self:
        box, start = self.box, self.box.start or Start.model_construct()
        needs_a_gas = {
            "box.fuel": box.fuel,
            "box.start.streams": start.streams,
            "box.start.flame_kernel": start.flame_kernel,
            "box.start.pdf.burnt": start.pdf and start.pdf.burnt,
            "box.constant": box.constant == "volume",
            "method": self.method == "cmc",
        }
        if not self.mechanism and (key := next(filter(needs_a_gas.get, needs_a_gas), None)):
            raise ValueError(f"{key}: a passive scalar has no use for this. Remove it, or name a mechanism")
        if self.mechanism and start.pdf and not box.fuel:
            raise ValueError(
                "box.start.pdf: with a mechanism this is the PDF of Z. Add box.fuel and box.oxidiser"
            )
        if box.kinetics != "detailed" and (self.mechanism != "hydrogen" or self.chemistry.source):
            raise ValueError(
                f"box.kinetics: the {box.kinetics} scheme is reduced from the bundled mechanism hydrogen. "
                "Name that one, without a chemistry.source, or set box.kinetics to detailed"
            )
        return self

    @model_validator(mode="after")
    def _check_cmc(self) -> Self:
        pdf = self.box.start and self.box.start.pdf
        if self.method == "cmc" and not (pdf and pdf._is_presumed):
            raise ValueError(
                "method: cmc presumes the PDF's shape. Start from a box.start.pdf that is beta or "
                "clipped-gaussian, or set method to particles"
            )
        if self.method == "cmc" and self.radiation:
            raise ValueError("radiation: cmc is adiabatic. Remove the key, or set method to particles")
        for key in _OF_PARTICLES if self.method == "cmc" else ():
            if getattr(self.output, key):
                raise ValueError(
                    f"output.{key}: cmc has no particles. Remove the key, or set method to particles"
                )
        return self
