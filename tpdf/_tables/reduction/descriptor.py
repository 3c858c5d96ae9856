"""The descriptor: a small YAML file that says what a series of DNS snapshots holds."""

import re
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from tpdf._chemistry.options import MechanismOptions
from tpdf._chemistry.streams import Definition, Stream
from tpdf._errors import InputError
from tpdf._input.schema import OneOrMore, Section
from tpdf._input.text import NUMBER
from tpdf._input.units import Count, Number, Temperature, Whole, in_units, parse_quantity
from tpdf._input.validation import locate, validate
from tpdf._input.yaml_file import read_yaml
from tpdf._tables.reduction.reducer import Reduction
from tpdf._tables.reduction.storage_keys import AnyCase, Blocks, Direction, Mesh, Quantity, Raw, Times

FORMAT_VERSION = 1
UNITS = {
    "density": "kg/m^3",
    "pressure": "Pa",
    "u": "m/s",
    "v": "m/s",
    "w": "m/s",
    "T": "K",
    "molecular_diffusivity": "m^2/s",
    "viscosity": "Pa s",
}


def _uniform_pressure(given: Any) -> Any:
    if isinstance(given, str) and re.match(NUMBER, given):
        return {"value": parse_quantity(given, "Pa"), "unit": "Pa"}
    return {"value": given, "unit": "Pa"} if isinstance(given, int | float) else given


class Fields(Section):
    density: Quantity | None = None
    """kg/m^3."""
    pressure: Annotated[Quantity | None, BeforeValidator(_uniform_pressure)] = None
    """The absolute pressure, or a uniform one such as 1 atm. It gives a density that is not stored."""
    u: Quantity | None = None
    v: Quantity | None = None
    """The cross-stream velocity, m/s."""
    w: Quantity | None = None
    Z: Quantity | None = None
    T: Quantity | None = None
    molecular_diffusivity: Quantity | None = None
    viscosity: Quantity | None = None


class Streams(Section):
    """What gives Z from the mass fractions."""

    mechanism: str | None = None
    """By default the descriptor's."""
    fuel: Stream
    oxidiser: Stream
    definition: Annotated[Definition, AnyCase] = "bilger"


class PowerLaw(Section):
    """μ = viscosity (T / temperature)^exponent, and ρD = μ / schmidt, where the files hold neither."""

    viscosity: Annotated[float, in_units("Pa s"), Field(gt=0)]
    """At `temperature`, Pa s."""
    temperature: Temperature = 300.0
    exponent: Number = 0.7
    schmidt: Annotated[Number, Field(gt=0)] = 0.7


class ProgressEnds(Section):
    """The mass fractions of O2 at which the progress variable is 0 and 1."""

    unburnt: Annotated[Number, Field(gt=0, le=1)]
    burnt: Annotated[Number, Field(ge=0, le=1)]

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if self.burnt >= self.unburnt:
            raise ValueError("burnt gas must hold less O2 than unburnt gas. Give its mass fraction in each")
        return self


class PeriodicBox(Section):
    """Says that the snapshots are of a box that is periodic in all directions, and not of a jet."""

    progress: ProgressEnds | None = None
    """For premixed gas. The statistics are then conditioned on c, and there is no Z."""
    lewis: dict[str, Annotated[Number, Field(gt=0)]] = {}
    """The DNS's Lewis numbers, for each species' mixing rate. The others have 1."""


def _flag(given: Any) -> Any:
    return {} if given is True else None if given is False else given


class Descriptor(Section):
    format_version: Count = FORMAT_VERSION
    source: Annotated[str, BeforeValidator(lambda text: "" if text is None else text)] = ""
    """What made the snapshots. It is printed on every figure."""
    files: Annotated[tuple[str, ...], OneOrMore, Field(min_length=1)]
    """A pattern such as snapshots/*.h5, or a list. It may hold {field}, {time} and {block}."""
    groups: str | None = None
    """A pattern such as step_*, if a file has a group for each snapshot."""
    blocks: Blocks | None = None
    """The number of blocks of a snapshot, as {x: 4, y: 2}."""
    axes: tuple[Annotated[Literal["time", "component", "x", "y", "z"], AnyCase], ...] = ()
    """The axes of the arrays, slowest first: [z, y, x] for Fortran's a(x, y, z)."""
    across: Direction = "y"
    """The files' own name for the cross-stream direction, if they name their axes."""
    mesh: Mesh = Mesh()
    """The coordinates along each axis."""
    time: Times = Times()
    """A variable's or attribute's name, or {step: ...}, or {values: [...]}."""
    units: Annotated[Literal["si", "cgs"] | None, AnyCase] = None
    """Of the stored numbers that have no unit of their own."""
    level: Whole | None = None
    """The level of refinement at which AMReX plotfiles are read. By default the finest."""
    field_order: Annotated[Literal["xyz", "zyx"], AnyCase] | None = None
    """Of the axes in BLASTNet's fields, slowest first. By default that in which the fields are smooth."""
    origin_order: Annotated[Literal["xyz", "zyx"], AnyCase] | None = None
    """Of the numbers in XDMF's ORIGIN_DXDY and ORIGIN_DXDYDZ. By default zyx, as ParaView reads them."""
    fields: Fields = Fields()
    """Where to find density, pressure, u, v, w, Z, T, molecular_diffusivity and viscosity."""
    species: dict[str, Quantity | None] = {}
    balance: str | None = None
    """A species that is not stored, and makes the mass fractions sum to 1."""
    mechanism: str | None = None
    """A bundled name, or a Cantera or Chemkin file."""
    chemistry: MechanismOptions = MechanismOptions()
    """The mechanism's phase and companion files, as in a case."""
    mixture_fraction: Streams | None = None
    transport: PowerLaw | None = None
    raw: Raw | None = None
    table: Reduction = Reduction()
    box: Annotated[PeriodicBox | None, BeforeValidator(_flag)] = None
    """`true`, or its keys."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        raw, patterns = self.raw, str((self.files, self.groups))
        _refuse(
            {
                "raw.shape: give one number for each of the axes": raw and len(raw.shape) != len(self.axes),
                "raw.variables: list the arrays of a file in order, or put {field} in files": (
                    raw and not raw.variables and "{field}" not in patterns
                ),
                "groups: raw files have none. Remove this key": raw and self.groups,
                "blocks: put {block} in files, where a block's number stands, as in '*/field.{block}'": (
                    self.blocks and self.blocks._count() > 1 and "{block}" not in patterns
                ),
                "mixture_fraction.mechanism: it differs from mechanism. Give only one of them": (
                    self.mechanism and self._mechanism() != self.mechanism
                ),
            }
        )
        return self

    def _check_complete(self) -> None:
        """Raise an InputError for what neither the descriptor nor the files say."""
        fields, quantities = self.fields, self._quantities()
        in_mesh = [axis for axis in "xyz" if getattr(self.mesh, axis)]
        stored_keys = {"time": self.time} | {f"mesh.{a}": getattr(self.mesh, a) for a in in_mesh} | quantities
        has_gas = bool(self._mechanism() and self.species)
        _refuse(
            {
                "axes: list the arrays' axes, slowest first: Fortran's a(x,y,z) is [z, y, x]": not self.axes,
                "axes: list each axis of the mesh once, and no other direction. One of them must be y": (
                    sorted(self._directions()) != in_mesh
                    or "y" not in in_mesh
                    or len(set(self.axes)) < len(self.axes)
                ),
                "axes: a field has a component. Add 'component' where that axis stands": (
                    any(quantity.component is not None for quantity in quantities.values())
                    and "component" not in self.axes
                ),
                "fields.v: name the cross-stream velocity": not (fields.v or self.box),
                **{
                    f"{key}: give its name in the files, or {stored._others()}": not stored._sources()
                    for key, stored in stored_keys.items()
                },
                "give fields.density, or else fields.pressure, fields.T, species and mechanism": not (
                    fields.density or (fields.pressure and has_gas)
                ),
                "fields.density: a field is stored per volume, so name the stored density too": (
                    any(quantity.per_volume for quantity in quantities.values()) and not fields.density
                ),
                "give either fields.Z, or mixture_fraction with species": (
                    bool(fields.Z) == bool(self.mixture_fraction and self.species) and not self._is_premixed
                ),
                "mechanism: add one, for mixture_fraction": self.mixture_fraction and not self._mechanism(),
                "give fields.molecular_diffusivity, or transport, or a mechanism and its species": not (
                    fields.molecular_diffusivity or self.transport or has_gas
                ),
                "fields.T is needed by species and transport. Add it": (
                    not fields.T and bool(self.species or self.transport)
                ),
                f"balance: {self.balance} is stored, or no other species is. Remove this key": (
                    self.balance and (self.balance in self.species or not self.species)
                ),
            }
        )

    @property
    def _is_premixed(self) -> bool:
        return bool(self.box and self.box.progress)

    def _directions(self) -> list[str]:
        return [axis for axis in self.axes if axis in ("x", "y", "z")]

    def _swapped(self, axis: str) -> str:
        """The files' name for one of our axes, and ours for one of theirs."""
        return self.across if axis == "y" else "y" if axis == self.across else axis

    def _mechanism(self) -> str | None:
        return (self.mixture_fraction and self.mixture_fraction.mechanism) or self.mechanism

    def _species(self) -> list[str]:
        return [*self.species, *([self.balance] if self.balance else [])]

    def _quantities(self) -> dict[str, Quantity]:
        """Every field that is given, under the reducer's names."""
        fields = {name: quantity for name, quantity in self.fields if quantity}
        return fields | {f"Y_{name}": quantity for name, quantity in self.species.items() if quantity}


def _refuse(problems: dict[str, Any]) -> None:
    if found := [problem for problem, present in problems.items() if present]:
        raise InputError(f"{found[0]}.")


def read_descriptor(path: Path) -> Descriptor:
    data = read_yaml(path)
    version = data.get("format_version")
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise InputError(
            f"{locate(path, ('format_version',))}this tpdf reads descriptors up to version {FORMAT_VERSION}, "
            f"not {version}. Upgrade tpdf."
        )
    return validate(Descriptor, data, path)
