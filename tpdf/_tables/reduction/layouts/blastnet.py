"""BLASTNet's folders: an info.json, and a file of little-endian float32 for each field and time.

The format is that of blastnet.github.io, under "Contribute", with the variations of its published sets.
"""

import json
import math
import re
import warnings
from contextlib import nullcontext
from functools import cached_property, partial
from pathlib import Path
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from tpdf._errors import InputError
from tpdf._input.text import read_text
from tpdf._input.unit_names import conversion
from tpdf._tables.reduction.layouts.arrays import Layout, OnDemand, Piece, mapped

Order = Literal["C", "F"]
_STEP_KEY = re.compile(r"(?i)time[-_ ]step[-_ ]snapshot ?\[s\]")
_FIELDS_TRIED, _RUNS, _RUN_LENGTH = 6, 200, 256
_ROUGHER = 1.5
"""The factor by which a wrong order must make the fields rougher, to be ruled out."""


def blastnet_layout(paths: list[Path], field_order: str | None = None) -> Layout:
    pieces = []
    for given in paths:
        path = given / "info.json" if given.is_dir() else given
        try:
            info = json.loads(read_text(path))
            folder = _Folder(path, info["global"], field_order)
            snapshots = info["local"] if isinstance(info["local"], list) else [info["local"]]
            pieces += [folder.piece(entry, i) for i, entry in enumerate(snapshots)]
        except (ValueError, LookupError, TypeError, AttributeError) as error:
            raise InputError(
                f"{path} is not an info.json of BLASTNet ({type(error).__name__}: {error}). "
                "It needs 'Nxyz' under 'global', and a list of snapshots under 'local'."
            ) from error
    return Layout("BLASTNet", pieces, tuple("xyz"[: len(folder.shape)]), mechanism=folder.mechanism())


class _Folder:
    def __init__(self, path: Path, info: dict[str, Any], field_order: str | None) -> None:
        self._path, self._info, self._given_order = path, info, field_order
        self._first_files: list[Path] = []
        self.shape = tuple(int(size) for size in info["Nxyz"])
        self._grid = info["grid"] if isinstance(info.get("grid"), dict) else {}

    def mechanism(self) -> Path | None:
        """The one file in Cantera's formats that is named and present."""
        named = self._info.get("chem_thermo_tran")
        paths = [self._path.parent / str(name) for name in named.values()] if isinstance(named, dict) else []
        paths = [path for path in paths if path.suffix in (".yaml", ".xml") and path.is_file()]
        return paths[0].absolute() if len(paths) == 1 else None

    def piece(self, entry: dict[str, Any], index: int) -> Piece:
        files = {
            key.removesuffix("filename").strip(" _"): self._path.parent / file
            for key, file in entry.items()
            if key.endswith("filename")
        }
        self._first_files = self._first_files or list(files.values())
        openers = {name: partial(self._field, name, files) for name in files} | self._coordinates()
        number, time = entry.get("id", index), entry.get("time [s]", entry.get("time"))
        step = next((value for key, value in self._info.items() if _STEP_KEY.fullmatch(key)), None)
        if time is None and step:
            time = int(number) * float(step)
        name = f"{self._path}, id {number}"
        return Piece(
            name, lambda: nullcontext(OnDemand(openers)), name, time=None if time is None else float(time)
        )

    def _coordinates(self) -> dict[str, Any]:
        """Files of them, or the lengths of a uniform mesh from its first point to its last."""
        openers: dict[str, Any] = {}
        for axis, size in zip("xyz", self.shape, strict=False):
            if isinstance(file := self._grid.get(axis), str):
                openers[axis] = partial(self._array, self._path.parent / file, self._grid_order, (size,))
            elif length := self._grid.get(f"L{axis}"):
                factor = conversion(self._grid.get("unit", "m"), "m").factor
                openers[axis] = partial(np.linspace, 0, float(length) * factor, size)
        return openers

    @cached_property
    def _field_order(self) -> Order:
        """The files do not state it, and that of the grid may differ. A wrong order scrambles a field."""
        if self._given_order:
            return "C" if self._given_order == "xyz" else "F"
        size = 4 * math.prod(self.shape)
        whole = [path for path in self._first_files if path.is_file() and path.stat().st_size == size]
        fields = [mapped(path).view("<f4") for path in whole[:_FIELDS_TRIED]]
        in_c, in_fortran = (sum(_roughness(it, self.shape[::way]) for it in fields) for way in (1, -1))
        if max(in_c, in_fortran) > _ROUGHER * min(in_c, in_fortran):
            return "C" if in_c < in_fortran else "F"
        if self._grid_order == "F":
            warnings.warn(
                f"{self._path}: x is the fastest axis in the grid's files, and the fields do not show their "
                "own order, so they are read likewise. State it as field_order: zyx or xyz.",
                stacklevel=2,
            )
        return self._grid_order

    @cached_property
    def _grid_order(self) -> Order:
        """x is the slowest axis, unless its own file shows that it is the fastest."""
        path = self._path.parent / str(self._grid.get("x"))
        if not path.is_file() or path.stat().st_size != 4 * math.prod(self.shape):
            return "C"
        x = mapped(path).view("<f4")
        return "F" if abs(x[1] - x[0]) > 0.1 * abs(x[-1] - x[0]) / self.shape[0] else "C"

    def _field(self, name: str, files: dict[str, Path]) -> NDArray[np.float32]:
        if len(sharing := [other for other, file in files.items() if file == files[name]]) > 1:
            raise InputError(f"{' and '.join(sharing)} all point to {files[name].name}. Correct info.json.")
        return self._array(files[name], self._field_order)

    def _array(self, path: Path, order: Order, *other_shapes: tuple[int, ...]) -> NDArray[np.float32]:
        file = mapped(path)
        for shape in (self.shape, *other_shapes):
            if len(file) == 4 * math.prod(shape):
                return file.view("<f4").reshape(shape, order=order)
        raise InputError(
            f"{path} has {len(file)} bytes, but Nxyz implies {4 * math.prod(self.shape)}. "
            "Check that the file is whole, and not compressed."
        )


def _roughness(flat: NDArray[np.float32], shape: tuple[int, ...]) -> float:
    """The mean square difference between neighbours over the variance, if the last axis is the fastest.

    It reads only some short runs of the file.
    """
    starts = np.linspace(0, max(len(flat) - _RUN_LENGTH, 0), _RUNS).astype(int)
    points = np.unique(starts[:, None] + np.arange(min(_RUN_LENGTH, len(flat))))
    if not (variance := np.var(flat[points], dtype=float)) > 0:
        return 0.0
    total = 0.0
    for axis, place in enumerate(np.unravel_index(points, shape)):
        if len(inner := points[place < shape[axis] - 1]):
            total += np.mean((flat[inner + math.prod(shape[axis + 1 :])] - flat[inner].astype(float)) ** 2)
    return float(total / variance)
