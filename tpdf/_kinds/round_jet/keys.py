"""The keys of a round jet."""

from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag, model_validator

from tpdf._chemistry.streams import Stream
from tpdf._errors import suggest
from tpdf._input.schema import CasePath, OneOrMore, Section
from tpdf._input.units import Count, Length, Number, Speed, in_units
from tpdf._mixing.options import MixingOptions
from tpdf._solver.case import Case
from tpdf._solver.sections import Output

_FASTEST_COFLOW = 0.9
_KERM_SIGMA = 0.18  # fitted to flame D in release 512dc72
_UNSTRETCHED = {"c_eps3": 0.0, "streamwise_flux": 0.0}
_OF_512DC72 = {
    "c_eps1": 1.61,
    "c_eps2": 2.0,
    "sigma_k": 1.25,
    "sigma_eps": 2.0,
    "schmidt": 0.59,
    "schmidt_exponent": 0.2,
}
_STANDARD = {"c_eps1": 1.44, "c_eps2": 1.92, "sigma_k": 1.0, "sigma_eps": 1.3, "schmidt": 0.7}
_OTHER_CLOSURES = {"realisable": _OF_512DC72 | _UNSTRETCHED, "standard": _STANDARD | _UNSTRETCHED}


class Nozzle(Stream):
    diameter: Length
    """The diameter, m. A pilot or a ring reaches from the stream within it to this."""
    velocity: Speed
    """The bulk velocity, m/s."""


class JetNozzle(Nozzle):
    shape: Literal["pipe", "flat"] = "pipe"
    """The profile of U: developed pipe flow, or the flat one of a contraction."""


class Coflow(Stream):
    velocity: Annotated[float, in_units("m/s"), Field(ge=0)] = 0.0
    """The velocity, m/s. 0 is still air."""


def _by_label(columns: Any) -> Any:
    """A list names the columns in order, and a number stands for a column's place."""
    if isinstance(columns, list | tuple):
        columns = dict(enumerate(columns, 1))
    return {str(label): name for label, name in columns.items()} if isinstance(columns, dict) else columns


class InletFile(Section):
    """A table, with what its header leaves unsaid."""

    file: CasePath
    """The table."""
    columns: Annotated[dict[str, str | None], BeforeValidator(_by_label)] = {}
    """What columns hold, by their label or their number from 1, as in `{pos: "r [mm]", 3: T_mean}`. A column
    that is null is left out. A list names them all in order."""

    @classmethod
    def of(cls, given: Path | Self) -> Self:
        return cls(file=given) if isinstance(given, Path) else given


class MeasurementFile(InletFile):
    station: Annotated[Number, Field(ge=0)] | None = None
    """x/d, for a table without a column of x. By default what the file declares."""
    form: Literal["profiles", "conditional", "shots"] | None = None
    """Profiles, means conditioned on Z, or single shots. By default what the file declares."""


# Errors leave out a tag that is in brackets.
_Alone = Annotated[CasePath, Tag("[path]")]
_AloneOrGroup = Discriminator(lambda value: "[group]" if isinstance(value, dict | InletFile) else "[path]")
_Inlet = Annotated[_Alone | Annotated[InletFile, Tag("[group]")], _AloneOrGroup]
_Measured = Annotated[_Alone | Annotated[MeasurementFile, Tag("[group]")], _AloneOrGroup]


def _opened(given: tuple[Path | InletFile, ...]) -> tuple[Path | InletFile, ...]:
    """A folder stands for its files."""
    found: list[Path | InletFile] = []
    for each in given:
        is_folder = isinstance(each, Path) and each.is_dir()
        found += sorted(filter(Path.is_file, each.glob("[!.]*"))) if is_folder else [each]  # type: ignore[union-attr]
    if not found:
        raise ValueError("there is no file in it. Give one with x, r, U, k and epsilon")
    return tuple(found)


_Tables = Annotated[
    tuple[_Inlet, ...],
    BeforeValidator(lambda value: value if isinstance(value, list | tuple) else [value]),
    AfterValidator(_opened),
]


class Extremes(Section):
    """The two streams that define Bilger's Z: jet, pilot, coflow, or rings.0 for the first ring."""

    fuel: str = "jet"
    """That in which Z = 1."""
    oxidiser: str = "coflow"
    """That in which Z = 0."""


class MeanFlowKeys(Section):
    """The mean flow. The defaults serve all round jets, and each closure has constants of its own."""

    closure: Literal["vortex-stretching", "standard", "realisable"] = "vortex-stretching"
    """[Which k-ε closure](round-jet.md#the-mean-flow). If it is not named, and one of the six constants that
    release 512dc72 had is set, it is that release's `realisable`."""
    profiles: _Inlet | None = None
    """[A table across the nozzle's plane](measurements.md#the-inlet), of the flow, the gas, or both."""
    table: _Tables | None = None
    """[A mean flow of your own](round-jet.md#your-own-mean-flow), in place of the closure's: one file, or a
    list or a folder of files that hold a field each."""
    c_eps1: Annotated[Number, Field(ge=1, le=1.75)] = 1.45
    """C_ε1."""
    c_eps2: Annotated[Number, Field(gt=1.75, le=2.3)] = 1.9
    """C_ε2."""
    c_eps3: Annotated[Number, Field(ge=0, le=1.5)] = 0.4
    """C_ε3, of vortex stretching. 0 leaves it out."""
    sigma_k: Annotated[Number, Field(ge=0.3, le=3)] = 1.0
    """σ_k."""
    sigma_eps: Annotated[Number, Field(ge=0.3, le=3)] = 1.3
    """σ_ε."""
    schmidt: Annotated[Number, Field(ge=0.3, le=2)] = 0.68
    """The turbulent Schmidt number in gas as dense as the coflow."""
    schmidt_exponent: Annotated[Number, Field(ge=0, le=0.5)] = 0.0
    """It grows as (ρ_coflow/ρ) to this power. 0 keeps it constant."""
    streamwise_flux: Annotated[Number, Field(ge=0, le=1.5)] = 1.01
    """How much faster rich gas moves than lean, in √k for each rms of Z. 0 leaves it out."""
    gravity: Annotated[Number, Field(ge=0)] = 9.81
    """In m/s². The jet points upwards; 0 leaves buoyancy out."""

    @model_validator(mode="after")
    def _with_the_closures_constants(self) -> Self:
        """They are not marked as set, so that a copy with another closure takes that one's."""
        given = self.model_fields_set
        if given & set(_OF_512DC72) and not given & {"closure", *_UNSTRETCHED}:
            self.__dict__["closure"] = "realisable"
        constants = _OTHER_CLOSURES.get(self.closure, {})
        self.__dict__.update({name: value for name, value in constants.items() if name not in given})
        return self


class RadialMesh(Section):
    cells: Annotated[Count, Field(ge=4)] = 32
    """The number of cells from the axis to just beyond the jet and its pilot. They grow with the jet."""


class RoundJetMixing(MixingOptions):
    model: Any = "emst-bursts"
    """As in every case. If it is not named and `sigma` is set, it is kerm. C_φ and KerM's σ have
    [other defaults](round-jet.md#mixing-models)."""

    @model_validator(mode="after")
    def _with_kerms_sigma(self) -> Self:
        options = self.model_extra
        assert options is not None
        has_sigma = any(key.lower() == "sigma" and value is not None for key, value in options.items())
        if has_sigma and "model" not in self.model_fields_set:
            self.__dict__["model"] = "kerm"
        if self.model == "kerm" and not has_sigma:
            options["sigma"] = _KERM_SIGMA
        return self


class RoundJetOutput(Output):
    snapshots: Annotated[tuple[Length, ...] | None, OneOrMore] = None  # type: ignore[assignment]
    """Values of x at which every particle is stored, m. By default those of the reference's single shots,
    or else 15 and 30 diameters."""
    snapshot_interval: Length | None = None
    """The distance in x between further snapshots, from the nozzle on, m."""


class RoundJetCase(Case):
    particles: Count = 500
    """The number in each cell."""
    jet: JetNozzle
    """The gas of the central pipe."""
    pilot: Nozzle | None = None
    """A ring of gas around the jet, which is taken to hold the flame."""
    rings: Annotated[tuple[Nozzle, ...], OneOrMore] = ()
    """Further rings, from the inside out."""
    coflow: Coflow
    """The gas around them all."""
    mixture_fraction: Extremes = Extremes()
    length: Length | None = None
    """How far to march, m. By default 80 diameters, or to the end of a shorter `flow.table`."""
    flame_holder: Annotated[float, in_units("m"), Field(ge=0)] | None = None
    """The distance over which gas that has gone out is lit again, m. By default 10 diameters, but 0 with a
    pilot or with streams that ignite by themselves."""
    reference: Annotated[tuple[_Measured, ...], OneOrMore] | None = None
    """Files or folders of measurements."""
    flow: MeanFlowKeys = MeanFlowKeys()
    mesh: RadialMesh = RadialMesh()
    mixing: RoundJetMixing = RoundJetMixing()
    output: RoundJetOutput = RoundJetOutput()

    _has_turbulence: ClassVar[bool] = True
    _end_key: ClassVar[str] = "length"

    @property
    def _nozzles(self) -> dict[str, Nozzle]:
        """By their keys, from the axis outwards."""
        rings = {f"rings.{i}": ring for i, ring in enumerate(self.rings)}
        return {"jet": self.jet} | ({"pilot": self.pilot} if self.pilot else {}) | rings

    @property
    def _streams(self) -> dict[str, Nozzle | Coflow]:
        return {**self._nozzles, "coflow": self.coflow}

    @property
    def _burner_radius(self) -> float:
        return max(nozzle.diameter for nozzle in self._nozzles.values()) / 2

    @property
    def _makes_table(self) -> bool:
        return self.flow.table is None

    @model_validator(mode="after")
    def _check_streams(self) -> Self:
        jet = self.jet
        for (within, inner), (name, outer) in pairwise(self._nozzles.items()):
            if outer.diameter <= inner.diameter:
                raise ValueError(
                    f"{name}.diameter: at {outer.diameter:g} m it lies inside the {within}, of "
                    f"{inner.diameter:g} m. Give its outer diameter"
                )
        for role, name in self.mixture_fraction:
            if name not in self._streams:
                remedy = suggest(name, self._streams).rstrip(".")
                raise ValueError(f"mixture_fraction.{role}: there is no stream '{name}'. {remedy}")
        if self.mixture_fraction.fuel == self.mixture_fraction.oxidiser:
            raise ValueError("mixture_fraction: the fuel and the oxidiser are one stream. Name two")
        if self.coflow.velocity > (fastest := _FASTEST_COFLOW * jet.velocity):
            raise ValueError(
                f"coflow.velocity: {self.coflow.velocity:g} m/s makes a wake, and the closure is that of a "
                f"jet. Give at most {_FASTEST_COFLOW:g} of jet.velocity, {fastest:g} m/s"
            )
        if self.time.end:
            raise ValueError("time.end: a round jet is steady. Give length instead")
        return self
