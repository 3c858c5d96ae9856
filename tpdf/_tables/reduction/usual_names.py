"""Filling in what a descriptor leaves out, from the names that DNS codes usually give their arrays."""

import re
from typing import Any, TypeVar

from tpdf._errors import InputError
from tpdf._tables.reduction.descriptor import Descriptor, Fields
from tpdf._tables.reduction.layouts.arrays import Arrays, Layout
from tpdf._tables.reduction.storage_keys import Axis, Mesh, Quantity, Stored

Key = TypeVar("Key", bound=Stored)

# In order of preference. (?-i:...) keeps a letter's case: t is a time, and z a coordinate.
_FIELDS = {
    "density": ("density|rho|rho_kgm-3|dens",),
    "pressure": ("pressure|p_pa|pres|press", "p"),
    "T": ("temperature|temp|t_k", "(?-i:T)"),
    "Z": ("mixture[_ ]?fraction|mixfrac|zmix|z_?bilger", "(?-i:Z)"),
    "viscosity": ("(dynamic[_ ])?viscosity|mu_pas",),
    "molecular_diffusivity": ("molecular[_ ]diffusivity",),
}
_VELOCITY = "{u}|{u}_?vel|u_?{x}(_ms-1)?|v_?{x}|{x}[-_ ]?velocity|vel(ocity)?[-_ ]?{x}"
_SPECIES = {
    False: r"Y(?:_|\(|(?=[A-Z]))(.*[A-Z].*?)",
    True: r"rho(?:\.Y\(|_(?!E$|omega_|Y_?)|_?Y_?)(.*[A-Z].*?)",
}


def time_name(arrays: Arrays) -> str | None:
    return _find(arrays, "time", "(?-i:t)")


def coordinate_name(arrays: Arrays, axis: str) -> str | None:
    """A lone capital Z is a mixture fraction, and a lone Y a mass fraction."""
    capital = [f"(?-i:{axis.upper()})"] if _find(arrays, "(?-i:X)") and _find(arrays, "(?-i:Y)") else []
    return _find(arrays, f"(?-i:{axis})", *capital)


def completed(descriptor: Descriptor, layout: Layout, arrays: Arrays) -> Descriptor:
    """`descriptor`, with what the layout and its first file say in place of the keys that it leaves out."""
    own = tuple(map(descriptor._swapped, layout.axes or _dimensions(arrays)))
    axes = descriptor.axes or own
    if layout.axes and [a for a in axes if a != "component"] != [a for a in own if a != "component"]:
        raise InputError(
            f"axes: {layout.name} files give their own. Remove this key, and if the jet spreads along "
            "their x or z, say so with 'across'."
        )
    mesh = {
        axis: _filled(given, Axis(name=coordinate_name(arrays, descriptor._swapped(axis))))
        if axis in axes
        else given
        for axis, given in descriptor.mesh
    }
    descriptor = descriptor.model_copy(
        update={
            "source": descriptor.source or ", ".join(descriptor.files),
            "axes": axes + ("component",) * ("component" in layout.axes and "component" not in axes),
            "mesh": Mesh.model_construct(**mesh),  # type: ignore[arg-type]
            "time": descriptor.time
            if descriptor.time._sources()
            else _named(descriptor.time, time_name(arrays)),
            "units": descriptor.units or layout.units,
        }
    )
    found: dict[str, Quantity] = {}
    update: dict[str, Any] = {}
    # Whoever names the velocity in files without a fixed layout lists all that is to be read.
    if layout.axes or not (descriptor.fields.v and descriptor.fields.v._sources()):
        update["fields"] = _fields(descriptor, arrays)
        if descriptor.species or "species" not in descriptor.model_fields_set:
            found = _species(descriptor.model_copy(update=update), arrays) if update["fields"].T else {}
    species = found | {
        name: given and _filled(given, found.get(name)) for name, given in descriptor.species.items()
    }
    update["species"] = {name: quantity for name, quantity in species.items() if quantity}
    descriptor = descriptor.model_copy(update=update)
    fields = descriptor.fields
    has_scalar = fields.Z or descriptor._is_premixed
    needs_gas = not (fields.density and has_scalar and (fields.molecular_diffusivity or descriptor.transport))
    if layout.mechanism and needs_gas and not descriptor._mechanism():
        return descriptor.model_copy(update={"mechanism": str(layout.mechanism)})
    return descriptor


def _fields(descriptor: Descriptor, arrays: Arrays) -> Fields:
    given, found = descriptor.fields, {}
    for key, patterns in _FIELDS.items():
        if (name := _find(arrays, *patterns)) and name != coordinate_name(arrays, "z"):
            found[key] = Quantity(name=name)
    for key, axis in zip("uvw", "xyz", strict=True):
        if velocity := _velocity(descriptor, arrays, descriptor._swapped(axis)):
            found[key] = velocity
    stores_density = given.density or ("density" in found and "density" not in given.model_fields_set)
    unwanted: dict[str, object] = {"pressure": stores_density and not descriptor.box}
    unwanted["Z"] = descriptor.mixture_fraction or descriptor._is_premixed
    unwanted |= dict.fromkeys(("viscosity", "molecular_diffusivity"), descriptor.transport)
    return given.model_copy(
        update={
            key: _filled(getattr(given, key), quantity)
            for key, quantity in found.items()
            if getattr(given, key) or not (key in given.model_fields_set or unwanted.get(key))
        }
    )


def _velocity(descriptor: Descriptor, arrays: Arrays, axis: str) -> Quantity | None:
    index, rank = "xyz".index(axis), len(descriptor.axes) - ("component" in descriptor.axes)
    scalar = _find(arrays, _VELOCITY.format(u="uvw"[index], x=axis))
    if scalar and len(arrays[scalar].data.shape) <= rank:
        return Quantity(name=scalar)
    if "component" in descriptor.axes and (vector := _find(arrays, "velocity|vel", "u", "v")):
        shape = arrays[vector].data.shape
        if len(shape) > rank and index < shape[descriptor.axes.index("component")]:
            return Quantity(name=vector, component=index)
    momentum = _find(arrays, f"{axis}mom")
    return Quantity(name=momentum, per_volume=True) if momentum else None


def _species(descriptor: Descriptor, arrays: Arrays) -> dict[str, Quantity]:
    """Y_OH, YOH and Y(OH); or else the partial densities rho.Y(OH) and rho_OH."""
    taken = {quantity.name for quantity in descriptor._quantities().values()}
    spelling = {name.lower(): name for name in descriptor.species}
    found = {}
    for per_volume, pattern in reversed(_SPECIES.items()):
        for name in arrays:
            last = name.rpartition("/")[2]
            if name not in taken and (match := re.fullmatch(pattern, last)) and arrays[name].data.shape:
                species = match[1].removesuffix(")") if "Y(" in last else match[1]
                found[spelling.get(species.lower(), species)] = Quantity(name=name, per_volume=per_volume)
    return found


def _dimensions(arrays: Arrays) -> tuple[str, ...]:
    """Those of a netCDF file's density or temperature, if they are called time, x, y and z."""
    name = _find(arrays, *_FIELDS["density"], *_FIELDS["T"])
    axes = tuple(dimension.lower() for dimension in arrays[name].dimensions) if name else ()
    return axes if set(axes) <= {"time", "x", "y", "z"} else ()


def _find(arrays: Arrays, *patterns: str) -> str | None:
    """The array that the first pattern to match fits, in whichever group lies highest. None if two do."""
    names = list(arrays)
    for pattern in patterns:
        if found := [name for name in names if re.fullmatch(pattern, name.rpartition("/")[2], re.IGNORECASE)]:
            depth = min(name.count("/") for name in found)
            found = [name for name in found if name.count("/") == depth]
            return found[0] if len(found) == 1 else None
    return None


def _filled(given: Key | None, found: Key | None) -> Key | None:
    """`given` may say no more than a scale or a unit."""
    if given is None or found is None or given._sources():
        return given or found
    return found.model_copy(update=given.model_dump(exclude_unset=True))


def _named(stored: Key, name: str | None) -> Key:
    return stored.model_copy(update={"name": name})
