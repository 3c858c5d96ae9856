"""The keys of a descriptor that say where and how something is stored."""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from tpdf._input.schema import CasePath, OneOrMore, Section
from tpdf._input.units import Count, Duration, Length, Number, Whole, in_units

AnyCase = BeforeValidator(lambda word: word.lower() if isinstance(word, str) else word)
Unquoted = BeforeValidator(lambda word: int(word) if isinstance(word, str) and word.isdecimal() else word)
Direction = Annotated[Literal["x", "y", "z"], AnyCase]
FloatType = Annotated[Literal["float32", "float64"], AnyCase]
Moment = Annotated[float, in_units("s")]
Position = Annotated[float, in_units("m")]


class Stored(Section):
    """Something that the snapshot files may hold. A bare word is its name."""

    _IN_PLACE_OF_NAME: ClassVar[tuple[str, ...]]

    name: str | None = None
    """Its name in the files; within an HDF5 or netCDF group, its path."""
    unit: str | None = None
    """By default its units attribute, or else SI."""
    scale: Annotated[Number, Field(gt=0)] | None = None
    """A factor that makes it SI, or that gives `unit`, for non-dimensional data."""

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, given: Any) -> Any:
        return {"name": given} if isinstance(given, str) else given

    @model_validator(mode="after")
    def _check(self) -> Self:
        # Only an axis has a file, and the name is then that of an array in it.
        if len(sources := self._sources()) > 1 and sources != ["name", "file"]:
            raise ValueError(f"give exactly one of the keys name, {', '.join(self._IN_PLACE_OF_NAME)}")
        return self

    def _sources(self) -> list[str]:
        return [key for key in ("name", *self._IN_PLACE_OF_NAME) if getattr(self, key) is not None]

    def _others(self) -> str:
        return " or ".join(f"{{{key}: ...}}" for key in self._IN_PLACE_OF_NAME)


class Quantity(Stored):
    _IN_PLACE_OF_NAME = ("value",)

    component: Whole | None = None
    """Its index, from 0, along the axis 'component'."""
    per_volume: bool = False
    """Whether it is stored times the density, as a momentum or a partial density."""
    value: Number | None = None
    """A uniform value, in place of a name."""


class Axis(Stored):
    _IN_PLACE_OF_NAME = ("file", "spacing")

    file: CasePath | None = None
    """Text whose last column holds the coordinates. With `name` it is HDF5 or netCDF, with `type` binary."""
    type: FloatType | None = None
    """Of a binary file: float32 or float64."""
    spacing: Length | None = None
    """Of a uniform mesh, m. A uniform y is centred on its middle."""
    centre: Position | None = None
    """For y, the position of the centre plane, m."""
    periodic: bool = True
    """For x and z, whether the first point follows the last."""


class Mesh(Section):
    x: Axis | None = None
    """The streamwise direction."""
    y: Axis | None = None
    """The cross-stream direction, as 'y: NAME' or 'y: {spacing: 15 um}'."""
    z: Axis | None = None
    """The spanwise direction."""


class Times(Stored):
    _IN_PLACE_OF_NAME = ("values", "step")

    values: tuple[Moment, ...] | None = None
    """The time of each snapshot, s."""
    start: Moment = 0.0
    """The time of the first snapshot, s."""
    step: Duration | None = None
    """The time between snapshots, s."""


class Raw(Section):
    shape: tuple[Count, ...]
    """The number of points along each of `axes`, in one file."""
    type: FloatType
    """float32 or float64."""
    byte_order: Annotated[Literal["little", "big"], AnyCase] = "little"
    header: Whole = 0
    """Bytes to skip at the start of each file."""
    record_marker: Annotated[Literal[0, 4, 8], Unquoted] = 0
    """Bytes before and after each record, as Fortran's sequential files have."""
    variables: tuple[str, ...] = ()
    """The arrays of a file, in order. Leave it out if each has its own file."""
    scalars: Annotated[tuple[str, ...], OneOrMore] = ()
    """Names for the first of the records that are shorter than an array, such as the time."""


class Blocks(Section):
    """How a snapshot is cut into blocks. A bare 1 says that it is not."""

    x: Count = 1
    y: Count = 1
    z: Count = 1
    order: tuple[Direction, ...] = ("z", "y", "x")
    """Of the blocks' numbers, slowest first."""
    ghosts: Whole = 0
    """Points to leave out at both ends of each block, in every direction."""

    @model_validator(mode="before")
    @classmethod
    def _from_one(cls, given: Any) -> Any:
        return {} if given == 1 else given

    @model_validator(mode="after")
    def _check(self) -> Self:
        if any(self.order.count(axis) != 1 for axis in "xyz" if getattr(self, axis) > 1):
            raise ValueError("order must list each direction that is cut, once")
        return self

    def _count(self) -> int:
        return self.x * self.y * self.z
