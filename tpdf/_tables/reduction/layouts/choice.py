"""Which layout a descriptor's files have."""

from collections import ChainMap
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path

from tpdf._errors import InputError
from tpdf._tables.reduction.descriptor import Descriptor
from tpdf._tables.reduction.layouts import vtk
from tpdf._tables.reduction.layouts.amrex import amrex_layout
from tpdf._tables.reduction.layouts.arrays import Arrays, Layout, Piece
from tpdf._tables.reduction.layouts.blastnet import blastnet_layout
from tpdf._tables.reduction.layouts.hdf import Within, open_hdf
from tpdf._tables.reduction.layouts.patterns import Found, find_files, find_groups
from tpdf._tables.reduction.layouts.raw import raw_arrays
from tpdf._tables.reduction.layouts.xdmf import xdmf_layout
from tpdf._tables.reduction.storage_keys import Raw

_XDMF = (".xdmf", ".xmf", ".xdmf2", ".xdmf3", ".xmf2", ".xmf3")


def describes_itself(path: Path) -> bool:
    """Whether a path is data that can stand in place of a descriptor."""
    return path.is_dir() or path.name == "info.json" or path.suffix.lower() in (*_XDMF, *vtk.SUFFIXES)


def layout_of(descriptor: Descriptor, folder: Path) -> Layout:
    if descriptor.raw or any("{field}" in pattern for pattern in descriptor.files):
        return _plain(descriptor, folder)
    files = find_files(descriptor.files, folder)
    paths = [Path(file.name) for file in files]
    first = paths[0]
    if first.suffix.lower() == ".json" or (first / "info.json").is_file():
        return blastnet_layout(paths, descriptor.field_order)
    if first.name == "Header" or (first / "Header").is_file():
        return amrex_layout(paths, descriptor.level)
    if first.suffix.lower() in _XDMF:
        return xdmf_layout(files, descriptor.origin_order)
    if first.suffix.lower() in vtk.SUFFIXES:
        return vtk.vtk_layout(files)
    if first.is_dir():
        raise InputError(
            f"files: {first} is a folder with neither BLASTNet's info.json nor AMReX's Header. "
            "Name the files in it, in a descriptor."
        )
    return _plain(descriptor, folder)


def _plain(descriptor: Descriptor, folder: Path) -> Layout:
    """netCDF, HDF5 or raw files, with all the fields or one each."""
    names = [quantity.name for quantity in descriptor._quantities().values() if quantity.name] or ["{field}"]
    found = {
        name: find_files([pattern.replace("{field}", name) for pattern in descriptor.files], folder)
        for name in (names if "{field}" in str(descriptor.files) else names[:1])
    }
    if len({len(files) for files in found.values()}) > 1:
        counts = ", ".join(f"{len(files)} of {name}" for name, files in found.items())
        raise InputError(f"files: there are {counts}. Give every field at every time.")
    pieces = []
    for files in zip(*found.values(), strict=True):
        file = files[0]
        if other := next(
            (other for other in files if (other.block, other.time) != (file.block, file.time)), None
        ):
            raise InputError(
                f"files: {other.name} does not go with {file.name}. Give every field at every time."
            )
        paths = {Path(file.name): name for name, file in zip(found, files, strict=True)}
        if descriptor.groups:
            pieces += _by_group(file, paths, descriptor.groups)
        else:
            pieces.append(Piece(file.name, partial(_open, paths, descriptor.raw), *file[1:]))
    return Layout("raw binary" if descriptor.raw else "netCDF or HDF5", pieces)


def _by_group(file: Found, paths: dict[Path, str], pattern: str) -> list[Piece]:
    with _open(paths, None) as arrays:
        groups = find_groups(pattern, arrays)
    if not groups:
        raise InputError(f"groups: nothing in {file.name} matches {pattern}. Give the groups' whole path.")
    names = [group.name for group in groups]

    @contextmanager
    def open_group(name: str) -> Iterator[Arrays]:
        with _open(paths, None) as arrays:
            yield Within(arrays, name, names)

    return [
        Piece(
            f"{file.name}, group {group.name}",
            partial(open_group, group.name),
            f"{file.step}/{group.step}",
            file.block + group.block,
            file.time if group.time is None else group.time,
        )
        for group in groups
    ]


@contextmanager
def _open(paths: dict[Path, str], raw: Raw | None) -> Iterator[Arrays]:
    with ExitStack() as stack:
        opened = [
            raw_arrays(path, raw, field) if raw else stack.enter_context(open_hdf(path))
            for path, field in paths.items()
        ]
        yield ChainMap(*opened[::-1])  # type: ignore[arg-type]
