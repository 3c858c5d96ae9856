"""Quantities in case files: a bare number is SI, and text such as ``0.96 mm`` carries its unit."""

from typing import Annotated, Any

import cantera as ct
from pydantic import BeforeValidator, Field


def in_units(unit: str) -> BeforeValidator:
    """A validator that converts a field to the SI `unit`."""

    def convert(value: Any) -> Any:
        return ct.UnitSystem().convert_to(value, unit) if isinstance(value, str) else value

    return BeforeValidator(convert)


Length = Annotated[float, in_units("m"), Field(gt=0)]
Duration = Annotated[float, in_units("s"), Field(gt=0)]
Instant = Annotated[float, in_units("s"), Field(ge=0)]
Frequency = Annotated[float, in_units("1/s"), Field(ge=0)]
Speed = Annotated[float, in_units("m/s"), Field(gt=0)]
Diffusivity = Annotated[float, in_units("m^2/s"), Field(ge=0)]
Temperature = Annotated[float, in_units("K"), Field(gt=0)]
Pressure = Annotated[float, in_units("Pa"), Field(gt=0)]
