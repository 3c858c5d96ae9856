"""Arrays and attributes in netCDF and HDF5 files, by their paths."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import h5py
import netCDF4
import numpy as np

from tpdf._errors import InputError
from tpdf._input.text import to_float
from tpdf._tables.reduction.layouts.arrays import Arrays, StoredArray


@contextmanager
def open_hdf(path: Path) -> Iterator[Arrays]:
    try:
        if _is_netcdf(path):
            with netCDF4.Dataset(path) as file:
                yield dict(_netcdf_arrays(file))
        else:
            with h5py.File(path, "r") as file:
                yield _Hdf5Arrays(file)
    except (OSError, RuntimeError) as error:
        raise InputError(
            f"{path} cannot be read ({getattr(error, 'strerror', None) or error}). "
            "If it is neither netCDF nor HDF5, describe it under 'raw'."
        ) from error


class Within(Mapping[str, StoredArray]):
    """A file as seen from the group of one step: a name is sought there first, and then above it."""

    def __init__(self, arrays: Arrays, group: str, steps: Collection[str]) -> None:
        self._arrays, self._steps, parts = arrays, steps, group.split("/")
        self._prefixes = ["".join(f"{part}/" for part in parts[:n]) for n in range(len(parts), -1, -1)]

    def __getitem__(self, name: str) -> StoredArray:
        for prefix in self._prefixes:
            with suppress(KeyError):
                return self._arrays[prefix + name]
        raise KeyError(name)

    def __iter__(self) -> Iterator[str]:
        own, steps = self._prefixes[0], tuple(f"{step}/" for step in self._steps)
        names = (name for name in self._arrays if name.startswith(own) or not name.startswith(steps))
        return iter(dict.fromkeys(name.removeprefix(own) for name in names))

    def __len__(self) -> int:
        return sum(1 for _ in self)


class _Hdf5Arrays(Mapping[str, StoredArray]):
    """It looks each name up, so that it follows soft and external links."""

    def __init__(self, file: h5py.File) -> None:
        self._file = file

    def __getitem__(self, name: str) -> StoredArray:
        item = self._item(name)
        if isinstance(item, h5py.Dataset):
            unit = np.ravel(item.attrs.get("units", ""))[0]
            return StoredArray(item, unit.decode(errors="replace") if isinstance(unit, bytes) else str(unit))
        owner, _, key = name.rpartition("/")
        if (item := self._item(owner)) is not None and key in item.attrs:
            return _attribute(item.attrs[key])
        raise KeyError(name)

    def _item(self, name: str) -> Any:
        item = self._file
        for part in filter(None, name.split("/")):
            link = item.get(part, getlink=True) if isinstance(item, h5py.Group) else None
            if link is None:
                return None
            if (item := item.get(part)) is None:
                target = f"{getattr(link, 'filename', '')}:{link.path}".lstrip(":")
                raise InputError(f"'{part}' is a link to {target}, which is missing. Put that back in place.")
        return item

    def __iter__(self) -> Iterator[str]:
        def names(item: Any, path: str, above: list[Any]) -> Iterator[str]:
            if not isinstance(item, h5py.Group):
                yield path.rstrip("/")
            elif item not in above:
                for key in item:
                    yield from names(item.get(key), f"{path}{key}/", [*above, item])
            yield from (path + key for key in getattr(item, "attrs", ()) if key != "units")

        return names(self._file, "", [])

    def __len__(self) -> int:
        return sum(1 for _ in self)


def _is_netcdf(path: Path) -> bool:
    """A netCDF-4 file is HDF5 too, but only its own library unpacks it and marks what is missing."""
    if path.suffix.lower() in (".nc", ".nc4", ".cdf") or not h5py.is_hdf5(path):
        return True
    with h5py.File(path, "r") as file:
        return "_NCProperties" in file.attrs


def _netcdf_arrays(group: Any, prefix: str = "") -> Iterator[tuple[str, StoredArray]]:
    for name in group.ncattrs():
        yield prefix + name, _attribute(group.getncattr(name))
    for name, variable in group.variables.items():
        yield prefix + name, StoredArray(variable, str(getattr(variable, "units", "")), variable.dimensions)
        if "time" in variable.ncattrs():
            yield f"{prefix}{name}/time", _attribute(variable.getncattr("time"))
    for name, child in group.groups.items():
        yield from _netcdf_arrays(child, f"{prefix}{name}/")


def _attribute(value: Any) -> StoredArray:
    """Text such as '2.5E-05' or '25 us' counts as a number."""
    values = np.asarray(value)
    if values.size == 1 and isinstance(text := values.item(), str | bytes):
        with suppress(ValueError):
            number, _, unit = (text.decode() if isinstance(text, bytes) else text).strip().partition(" ")
            return StoredArray(np.asarray(to_float(number)), unit)
    return StoredArray(values)
