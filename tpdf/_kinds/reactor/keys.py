"""The keys of a partially stirred reactor."""

from typing import Annotated, Literal

from pydantic import Field

from tpdf._chemistry.streams import Stream
from tpdf._input.schema import Section
from tpdf._input.units import Duration, Number
from tpdf._solver.case import Case


class Inflow(Stream):
    share: Annotated[Number, Field(ge=0)] = 1.0
    """Its part of the mass flow. The shares are normalised."""


class ReactorOptions(Section):
    residence_time: Duration
    """The reactor's mass over the mass flow through it, s."""
    mixing_time: Duration
    """1/Ω, s."""
    streams: Annotated[dict[str, Inflow], Field(min_length=1)]
    """The inflow streams by name, each with its share, T, and X or Y."""
    start: Literal["burnt", "ren-pope", "unburnt"] = "burnt"
    """At the feed's own equilibrium, [as in Ren and Pope](reactors.md#the-stirred-reactor), or filled with
    the streams as they enter."""
    settling: Annotated[Number, Field(ge=0)] = 4.0
    """Residence times that pass before the stationary statistics begin."""
    stoichiometric_band: Annotated[Number, Field(gt=0, le=1)] = 0.05
    """T_stoich is the mean over the particles this close to the stoichiometric mixture fraction."""


class ReactorCase(Case):
    reactor: ReactorOptions
