"""The keys of a Bunsen flame."""

import json
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from tpdf._chemistry.streams import Stream
from tpdf._input.schema import CasePath, Section, TablePath
from tpdf._input.units import Count, Length, Number, Speed
from tpdf._solver.case import Case
from tpdf._solver.sections import Mesh


class Stations(Section):
    """The turbulence within the jet at a few distances from the slot, joined by straight lines."""

    x: tuple[Length, ...]
    """The distances from the slot, m."""
    u_rms: tuple[Speed, ...]
    """u' at each, m/s. k = 1.5 u'²."""
    length: tuple[Length, ...]
    """The length scale at each, m. ε = u'³/length."""

    @model_validator(mode="after")
    def _check_lists(self) -> Self:
        if not len(self.x) == len(self.u_rms) == len(self.length) >= 2:
            raise ValueError("give x, u_rms and length at the same stations, and at least two")
        if np.diff(self.x).min() <= 0:
            raise ValueError("x must rise from each station to the next. Sort them")
        return self


class Bunsen(Section):
    """A slot jet of unburnt gas in a coflow of its products."""

    unburnt: Stream
    """The jet's gas. The coflow is the burnt side of its laminar flame."""
    slot_width: Length
    """The slot's whole width, m."""
    jet_speed: Speed
    """The speed at the slot, which also turns the run's time into distance, m/s."""
    coflow_speed: Speed
    """The speed of the burnt gas around the jet, m/s."""
    start: Length
    """The distance from the slot at which the march begins, m."""
    table: TablePath | None = None
    """A table from `tpdf dns`, or the name of a bundled one. It gives the flow, the start and the reference.

    If it was made for other values of the keys in this section, it is set aside with a warning.
    """
    wrinkling: Length | None = None
    """Without a table, the rms displacement of the flame from the slot's edge at the start, m."""
    turbulence: Stations | None = None
    """Without a table, what the mean flow is modelled from. `tpdf dns` compares its own with it."""
    file: CasePath | None = None
    """A netCDF file with axial_velocity, k and epsilon on x and y. It replaces the modelled flow."""
    c0: Annotated[Number, Field(gt=0)] = 2.1
    """The constant of the Langevin model."""


_Positive = Annotated[Number, Field(gt=0)]


class SlotDnsOptions(Section):
    """Only `tpdf dns` uses these."""

    resolution: _Positive = 30
    """Cells per slot width."""
    box: tuple[_Positive, _Positive, _Positive] = (4, 5, 2)
    """The size along the stream (x), across it (y, both sides) and along the span (z), in slot widths."""
    stretch: Annotated[Number, Field(ge=1, le=10)] = 3
    """The spacing in y at the open ends, over that in the middle."""
    intensity: Annotated[Number, Field(gt=0, le=1)] = 0.2
    """The initial rms velocity in the slab, over the difference between the two speeds."""
    integral_scale: Length | None = None
    """Of the initial turbulence, m. By default a third of the slot's width."""
    length: Length | None = None
    """The distance from the slot at which the table ends, m. By default three times `bunsen.start`."""
    snapshots: Annotated[Count, Field(le=1000)] = 9
    """How many are taken up to `bunsen.start`. The later ones are as far apart."""
    seeds: Annotated[Count, Field(le=100)] = 1
    """How many flows are run. They differ in their seeds, which count up from `seed`."""
    lewis: dict[str, Annotated[Number, Field(ge=0.05, le=20)]] = {}
    """Lewis numbers by species. The others have 1, and the most abundant one balances their fluxes."""
    courant: Annotated[Number, Field(gt=0, le=1)] = 0.9
    """The time step, as a share of the longest stable one."""
    steps_per_reaction: Annotated[Count, Field(le=8)] = 4
    """How many steps of transport share one of chemistry."""
    precision: Literal["single", "double"] = "single"
    """Of the fields. Single is faster, and needs less memory."""


class BunsenCase(Case):
    bunsen: Bunsen
    mesh: Mesh = Mesh()
    dns: SlotDnsOptions = SlotDnsOptions()

    _has_turbulence: ClassVar[bool] = True

    @property
    def _flame_text(self) -> str:
        """The keys by which a table tells that it is of this flame, as JSON."""
        keys = self.bunsen.model_dump(mode="json", exclude={"table", "c0"})
        return json.dumps({"pressure": self.pressure} | {f"bunsen.{key}": it for key, it in keys.items()})
