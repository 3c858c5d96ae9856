"""Stored arrays as numbers in SI."""

from typing import Any

import numpy as np

from tpdf._errors import InputError, suggest
from tpdf._input.unit_names import conversion, parse_unit
from tpdf._tables.reduction.layouts.arrays import Arrays, StoredArray
from tpdf._tables.reduction.planes import Array
from tpdf._tables.reduction.storage_keys import Stored


def named(arrays: Arrays, stored: Stored, key: str) -> StoredArray:
    name = str(stored.name).lstrip("/")
    if (array := arrays.get(name)) is None:
        if len(within := [other for other in arrays if other.endswith(f"/{name}")]) > 1:
            raise InputError(
                f"{key}: the file holds {within[0]} and {within[1]}. Name one by its path; or, if each "
                "group is a snapshot, give their pattern as 'groups'."
            )
        raise InputError(f"{key}: the file holds no '{name}'. {suggest(name, arrays)}")
    if np.dtype(array.data.dtype).kind not in "fiu":
        raise InputError(f"{key}: '{name}' does not hold numbers. Name another variable.")
    return array


def floats(values: Any) -> Array:
    """With NaN for what netCDF marks as missing."""
    return np.ma.filled(np.ma.asarray(values, float), np.nan)


def in_si(values: Any, stored: Stored, written: str, key: str, si: str, system: str | None = None) -> Any:
    """`written` is the file's unit, and `system` that of numbers with neither a unit nor a scale."""
    written = "" if stored.scale else written.partition(" since ")[0].strip()
    if system == "cgs" and not (stored.unit or written or stored.scale):
        mass, length, *_ = parse_unit(si).powers
        return values * (1e-3**mass * 1e-2**length)
    try:
        unit = conversion(stored.unit or written or si, si)
    except ValueError as error:
        raise InputError(f"{key}: {error}. Its keys 'unit' and 'scale' replace the file's unit.") from error
    return values * (unit.factor * (stored.scale or 1.0)) + unit.offset
