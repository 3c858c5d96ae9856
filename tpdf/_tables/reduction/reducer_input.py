"""Checking the meshes and fields that a reducer is given."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from tpdf._errors import InputError
from tpdf._tables.format.folding import gap_at_centre
from tpdf._tables.reduction.planes import Array

# Wide enough for any flame, and narrow enough to catch a wrong unit, name or byte order.
_RANGES = {"density": (1e-6, 1e5), "Z": (-0.5, 1.5), "Y": (-0.1, 1.1), "T": (20, 1e4)}
_RANGES |= dict.fromkeys(("molecular_diffusivity", "viscosity"), (0, 1e6)) | dict.fromkeys("uvw", (-1e6, 1e6))


def checked_mesh(mesh: Mapping[str, Any], periodic: Sequence[str]) -> dict[str, Array]:
    if not isinstance(mesh, Mapping):
        raise InputError("mesh must name its axes, in the arrays' order, as {'z': z, 'y': y, 'x': x}.")
    lines = {str(axis): _numbers(f"mesh.{axis}", points) for axis, points in mesh.items()}
    _check_axes(lines)
    if not (np.iterable(periodic) and all(axis in ("x", "y", "z") for axis in periodic)):
        raise InputError(f"periodic is {periodic!r}. List the directions that wrap around, as 'xz' or ''.")
    return lines


def checked_species(species: Sequence[str]) -> list[str]:
    names = list(species) if np.iterable(species) and not isinstance(species, str) else [None]
    if not all(isinstance(name, str) for name in names) or len(set(names)) < len(names):
        raise InputError(f"species is {species!r}. Give a list of names, each once, as ['OH', 'CO'].")
    return list(map(str, names))


def arranged(fields: Mapping[str, Any], shape: Mapping[str, int]) -> dict[str, Any]:
    """Fields on the axes `shape`, or uniform ones. Arrays that are read when sliced stay unread."""
    if not isinstance(fields, Mapping):
        raise InputError("A snapshot must name its fields, as {'density': rho, 'v': v, ...}.")
    result, sizes = {}, tuple(shape.values())
    for name, field in fields.items():
        if set(getattr(field, "dims", ())) == set(shape):  # xarray's
            field = field.transpose(*shape)
        result[name] = field = field if getattr(field, "shape", ()) else _numbers(name, field)
        if field.shape not in ((), sizes):
            raise InputError(f"{name} has the shape {field.shape}, and the mesh {sizes}. Reorder one.")
    return result


def checked_field(name: str, field: Any) -> Array:
    values = _numbers(name, field)
    _check_range(str(name), values)
    return values


def _numbers(name: str, given: Any) -> Array:
    """With NaN for what is masked."""
    try:
        if np.iscomplexobj(given):
            raise TypeError
        return np.ma.filled(np.ma.asarray(given, float), np.nan)
    except (TypeError, ValueError):
        raise InputError(f"{name} does not hold real numbers. Give an array of them, in SI.") from None


def _check_axes(mesh: Mapping[str, Array]) -> None:
    if "y" not in mesh or not {"y"} < set(mesh) <= set("xyz"):
        raise InputError(f"The mesh has the axes {', '.join(mesh)}. Give y, and x, z or both.")
    for axis, points in mesh.items():
        fewest = 9 if axis == "y" else 3
        if points.ndim != 1 or len(points) < fewest:
            raise InputError(
                f"mesh.{axis} has the shape {points.shape}. Give a line of {fewest} points or more."
            )
        steps = np.diff(points)
        if not (np.isfinite(steps).all() and ((steps > 0).all() or (steps < 0).all())):
            raise InputError(f"mesh.{axis} neither rises nor falls throughout. Check its coordinates.")
        if axis != "y" and np.ptp(steps) > 0.01 * abs(steps[0]):
            raise InputError(f"mesh.{axis} is not uniform, but is averaged over. Only y may be stretched.")
    if gap := gap_at_centre(mesh["y"]):
        raise InputError(f"mesh.y comes no nearer to 0 than {gap:g} m. Measure it from the centre plane.")


def _check_range(name: str, field: Any) -> None:
    kind = "Y" if name.startswith("Y_") else name
    if kind not in _RANGES:
        raise InputError(f"There is no field '{name}'. Use {', '.join(_RANGES).replace('Y', 'Y_<name>')}.")
    (lowest, highest), low, high = _RANGES[kind], np.min(field), np.max(field)
    if not lowest <= low <= high <= highest:
        raise InputError(
            f"{name} runs from {low:g} to {high:g}, and must lie between {lowest:g} and {highest:g}. "
            "Check its name and unit, and for raw files the type and byte order."
        )
