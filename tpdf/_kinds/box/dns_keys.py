"""The keys of a box's own DNS."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from tpdf._input.schema import Section
from tpdf._input.units import Count, Length, Number, Speed


class BoxDnsOptions(Section):
    """Only `tpdf dns` uses these."""

    u_rms: Speed
    """The initial rms of each component of the velocity, m/s."""
    integral_scale: Length
    """The initial longitudinal integral scale of the velocity, m. The mixture fraction has its spectrum."""
    size: Length | None = None
    """The side of the box, m. By default a flame kernel's `box_size`, or else 8 integral scales."""
    cells: Annotated[Count, Field(ge=8)] = 128
    """Along each side."""
    dimensions: Annotated[Literal[2, 3], BeforeValidator(lambda n: int(n) if n in ("2", "3") else n)] = 2
    """2 or 3. In three, a flame kernel is a sphere."""
    seeds: Annotated[Count, Field(le=100)] = 1
    """How many flows are run and averaged. They differ in their seeds, which count up from `seed`."""
    unmixedness_by: Literal["mass", "volume"] = "mass"
    """How `box.start.pdf.unmixedness` is weighted. The mean is always by mass."""
    lewis: dict[str, Annotated[Number, Field(ge=0.05, le=20)]] = {}
    """Lewis numbers by species. The others have 1. A correction velocity balances their fluxes."""
    prandtl: Annotated[Number, Field(ge=0.05, le=20)] | None = None
    """The Prandtl number. By default the mean of the mechanism's, over the initial states."""
    courant: Annotated[Number, Field(gt=0, le=1)] = 0.9
    """The share of the longest stable time step that is taken."""
    steps_per_reaction: Annotated[Count, Field(le=8)] = 2
    """The steps of transport for each one of chemistry and compression."""
    precision: Literal["single", "double"] = "single"
    """That in which the fields are held."""
