"""The keys of a temporal jet."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from tpdf._chemistry.streams import Definition, Stream
from tpdf._input.schema import Section, TablePath
from tpdf._input.units import Length, Number, Speed, Temperature
from tpdf._solver.case import Case
from tpdf._solver.sections import Mesh


class FlowOptions(Section):
    table: TablePath | None = None
    """A table's file, or the name of a bundled one. Without one, the k-ε closure makes the flow."""
    molecular_diffusion: bool = False
    """Whether to add the table's molecular diffusivity to its turbulent one."""
    schmidt: Annotated[Number, Field(gt=0)] = 0.7
    """The closure's turbulent Schmidt number, ν_t/Γ."""
    intensity: Annotated[Number, Field(ge=1e-4, le=1)] = 0.05
    """The initial rms velocity in the core, over jet.velocity, for the closure and the DNS.

    Outside the core, the closure's k and ε start at 10⁻⁴ of the core's.
    """
    length_scale: Length | None = None
    """The initial length scale C_μ^¾ k^1.5/ε of the closure and the DNS, m. By default H/3."""
    shear_thickness: Length | None = None
    """The δ of the initial tanh profile of velocity in the closure and the DNS, m. By default H/8."""


class JetShape(Section):
    height: Length
    """H, the full height of the slab that moves, m."""
    velocity: Speed
    """ΔU, the difference in speed between the streams, m/s."""
    fuel_height: Length | None = None
    """The full height of the slab of fuel, m. By default H."""

    @property
    def _sizes(self) -> dict[str, float]:
        """The keys above with their defaults. A table holds them as its attributes jet_*."""
        return {"height": self.height, "velocity": self.velocity, "fuel_height": self._fuel_height}

    @property
    def _fuel_height(self) -> float:
        return self.fuel_height or self.height

    @property
    def jet_time(self) -> float:
        return self.height / self.velocity


_Positive = Annotated[Number, Field(gt=0)]


class LaterMesh(Section):
    after: _Positive
    """The mesh takes over at the first snapshot from this many jet times on."""
    fineness: _Positive = 1
    """Its cells per jet height, over `dns.resolution`."""
    width: _Positive
    """The box's size in y, in jet heights. A box that is wider already stays so."""


class DnsOptions(Section):
    """Only `tpdf dns` uses these."""

    resolution: _Positive = 24
    """Cells per jet height, on the first mesh. The later ones follow it."""
    box: tuple[_Positive, _Positive, _Positive] = (8, 12, 4)
    """The size along the stream (x), across it (y, both sides) and along the span (z), in jet heights."""
    remesh: tuple[LaterMesh, ...] = ()
    """Later meshes, in order. A jet spreads and its eddies grow, so they can be wider and coarser."""
    reynolds: _Positive | None = None
    """The fuel's ΔU H/ν, reached by scaling viscosity and diffusivities alike. By default the gas's own."""
    stretch: Annotated[Number, Field(ge=1, le=10)] = 4
    """The spacing in y at the open ends, over that in the middle."""
    lewis: dict[str, Annotated[Number, Field(ge=0.05, le=20)]] = {}
    """Lewis numbers by species. The others have 1."""
    courant: Annotated[Number, Field(gt=0, le=1)] = 0.9
    """The time step, as a share of the longest stable one."""
    steps_per_reaction: Annotated[int, Field(ge=1, le=8)] = 2
    """How many steps of transport share one of chemistry."""
    chemistry_tolerance: Annotated[Number, Field(ge=0, le=0.1)] | None = None
    """The `chemistry.tolerance` of the DNS alone. By default that of the case."""
    frozen_below: Temperature | None = None
    """Gas that is colder than this does not react, K. That saves time with stiff chemistry."""
    precision: Literal["single", "double"] = "single"
    """Of the fields. Single is faster, and needs less memory."""
    bounded: bool = True
    """Whether to limit the fluxes where a front is too thin for the mesh, to keep the scalars in bounds."""
    burning_oh: Annotated[Number, Field(gt=0, lt=1)] = 7e-4
    """The mass fraction of OH above which the stoichiometric surface counts as burning."""


class JetOptions(JetShape):
    fuel: Stream
    """The gas in the slab."""
    oxidiser: Stream
    """The gas on both sides of it."""
    mixture_fraction: Definition = "bilger"
    """bilger, or nitrogen for that of the element."""
    start: Literal["flamelet", "unburnt"] = "flamelet"
    """The initial state, unless the table has one. Streams that hold no flame need not say unburnt."""
    quenching_fraction: Annotated[Number, Field(gt=0, lt=1)] = 0.75
    """The initial flamelet's dissipation rate, as a fraction of that which quenches it."""
    layer_thickness: Length | None = None
    """The δ of the fuel slab's tanh edges, m. By default that which gives the flamelet's χ_st.

    Without a flame it is that of the velocity.
    """


class JetCase(Case):
    jet: JetOptions
    flow: FlowOptions = FlowOptions()
    mesh: Mesh = Mesh()
    dns: DnsOptions = DnsOptions()

    _has_turbulence: ClassVar[bool] = True

    @property
    def _length_scale(self) -> float:
        return self.flow.length_scale or self.jet.height / 3

    @property
    def _shear_thickness(self) -> float:
        return self.flow.shear_thickness or self.jet.height / 8

    @property
    def _makes_table(self) -> bool:
        return self.flow.table is None
