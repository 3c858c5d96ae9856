"""The coordinates along each axis, from the snapshots, from another file or from a spacing."""

import math
from collections.abc import Mapping

import numpy as np

from tpdf._errors import InputError
from tpdf._input.columns import match_label, read_columns
from tpdf._tables.reduction.descriptor import Descriptor
from tpdf._tables.reduction.layouts.arrays import Arrays, StoredArray, mapped
from tpdf._tables.reduction.layouts.hdf import open_hdf
from tpdf._tables.reduction.layouts.raw import single_array
from tpdf._tables.reduction.planes import Array
from tpdf._tables.reduction.storage_keys import Axis
from tpdf._tables.reduction.values import floats, in_si, named


def stored_line(descriptor: Descriptor, name: str, arrays: Arrays, count: int) -> Array:
    """The coordinates (m) that an open file holds for an axis of `count` points."""
    return _line(descriptor, name, named(arrays, getattr(descriptor.mesh, name), f"mesh.{name}"), count)


def coordinates(descriptor: Descriptor, name: str, sizes: Mapping[str, int], stored: Array | None) -> Array:
    """Those of the whole mesh (m), with y measured from the centre plane."""
    axis: Axis = getattr(descriptor.mesh, name)
    key, count = f"mesh.{name}", sizes[name]
    if axis.spacing:
        points = np.arange(count) * axis.spacing
        return points - (points[-1] / 2 if axis.centre is None else axis.centre)
    points = _from_file(descriptor, name, sizes) if stored is None else _centres(stored, count)
    if len(points) != count:
        raise InputError(
            f"{key} has {len(points)} points, and the fields {count}. Check the order of axes, "
            "and give 'blocks' if a file holds only a part of a snapshot."
        )
    if name == "y" and axis.centre is None and not descriptor.box and points[0] * points[-1] >= 0:
        raise InputError(
            f"mesh.y runs from {points[0]:g} to {points[-1]:g} m, so the jet's centre plane is unclear. Give "
            f"it as mesh.y.centre: the middle is {(points[0] + points[-1]) / 2:g}, and half a jet has 0."
        )
    return points - (axis.centre or 0.0)


def _from_file(descriptor: Descriptor, name: str, sizes: Mapping[str, int]) -> Array:
    axis: Axis = getattr(descriptor.mesh, name)
    assert axis.file
    if axis.name:
        with open_hdf(axis.file) as arrays:
            return stored_line(descriptor, name, arrays, sizes[name])
    if axis.type:
        values = single_array(axis.file, axis.type, descriptor.raw.byte_order if descriptor.raw else "little")
        values = values.reshape(tuple(sizes.values())) if len(values) == math.prod(sizes.values()) else values
        return _line(descriptor, name, StoredArray(values), sizes[name])
    if axis.file.is_file() and (mapped(axis.file)[:64] == 0).sum() > 40:
        raise InputError(
            f"mesh.{name}: {axis.file} is not text. Give the array's 'name' in it, or its 'type'."
        )
    columns = read_columns(axis.file)
    label = columns.labels[-1]
    _, unit = match_label(label, [label], "m", str(axis.file)) or (label, "")
    return _line(descriptor, name, StoredArray(np.asarray(columns.numbers(label)), unit), sizes[name])


def _line(descriptor: Descriptor, name: str, array: StoredArray, count: int) -> Array:
    key, shape, directions = f"mesh.{name}", array.data.shape, descriptor._directions()
    if sum(size > 1 for size in shape) <= 1:
        points = floats(array.data[...]).ravel()
    elif len(shape) == len(directions):
        # Two opposite edges, and a line between them.
        places = [
            [
                slice(None) if axis == name else (size - 1) * half // 2
                for axis, size in zip(directions, shape, strict=True)
            ]
            for half in range(3)
        ]
        points, *others = (floats(array.data[tuple(place)]) for place in places)
        if not all(np.abs(other - points).max() <= 1e-5 * np.ptp(points) for other in others):
            raise InputError(
                f"{key} changes along another axis than {name}. Check the order of axes. "
                "A curved or tilted mesh cannot be averaged over planes."
            )
    else:
        raise InputError(f"{key} has the shape {shape}. Give a line, or an array on the axes {directions}.")
    return _centres(
        in_si(points, getattr(descriptor.mesh, name), array.unit, key, "m", descriptor.units), count
    )


def _centres(points: Array, count: int) -> Array:
    """One coordinate more than there are values gives the faces of cells."""
    return (points[1:] + points[:-1]) / 2 if len(points) == count + 1 else points
