"""AMReX plotfiles, read through yt on the uniform mesh of one level."""

import re
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tpdf._errors import InputError
from tpdf._tables.reduction.layouts.arrays import Arrays, Layout, Lazy, Piece, StoredArray, optional

Indices = NDArray[np.int64]
_FAULTS = (OSError, ValueError, LookupError, RuntimeError, AttributeError, AssertionError, StopIteration)
_PELEC_NAMES = ("rho_E", "rho_e", "xmom", "ymom", "Temp")
"""Plotfiles name no units. These variables show PeleC, which works in CGS; PeleLMeX has none of them."""


def amrex_layout(paths: list[Path], level: int | None) -> Layout:
    folders = [path if path.is_dir() else path.parent for path in paths]
    shapes: list[Indices] = []
    for folder in folders:  # a run gains and loses levels as it goes
        dataset = _load(folder)
        shapes = max(shapes, _shapes(folder)[: dataset.index.max_level + 1], key=len)
    if level is not None and level >= len(shapes):
        raise InputError(f"level: the finest level of the plotfiles is {len(shapes) - 1}. Give that or less.")
    shapes = shapes if level is None else shapes[: level + 1]
    pieces = [Piece(str(folder), partial(_open, folder, shapes), str(folder)) for folder in folders]
    units = "cgs" if any(name in _PELEC_NAMES for _, name in dataset.field_list) else "si"
    return Layout(f"AMReX at level {len(shapes) - 1}", pieces, tuple("xyz"[: dataset.dimensionality]), units)


def _shapes(folder: Path) -> list[Indices]:
    """The cells that span the domain at each level. The header's ratios, which yt takes, hold for x alone."""
    corners = re.findall(r"\(\(([-\d,]+)\) *\(([-\d,]+)\)", (folder / "Header").read_text(errors="replace"))
    return [np.array(high.split(","), int) - np.array(low.split(","), int) + 1 for low, high in corners]


def _load(folder: Path) -> Any:
    optional("yt", "amrex", "AMReX plotfiles").set_log_level("error")
    frontend = optional("yt.frontends.amrex.api", "amrex", "AMReX plotfiles")
    try:
        # Not yt.load, which takes a code's job_info for that of an astrophysical one.
        dataset = frontend.BoxlibDataset(str(folder), cparam_filename="no job_info")
        _ = dataset.index
    except _FAULTS as error:
        raise _unreadable(folder, error) from error
    if dataset.geometry != "cartesian":
        raise InputError(f"{folder} is {dataset.geometry}. A table needs a plane jet on a Cartesian mesh.")
    return dataset


def _unreadable(folder: Path, error: Exception) -> InputError:
    return InputError(
        f"{folder} cannot be read as an AMReX plotfile ({error!r}). "
        "Check that it is whole, and written with the default vismf.headerversion of 1."
    )


def _open(folder: Path, shapes: list[Indices]) -> nullcontext[Arrays]:
    dataset = _load(folder)
    levels = _Levels(dataset, shapes, folder)
    shape = tuple(shapes[-1].tolist())
    arrays: dict[str, Any] = {name: Lazy(shape, partial(levels.read, name)) for _, name in dataset.field_list}
    for i, size in enumerate(shape):
        arrays["xyz"[i]] = np.linspace(
            dataset.domain_left_edge.d[i], dataset.domain_right_edge.d[i], size + 1
        )
    arrays["time"] = np.asarray(float(dataset.current_time))
    return nullcontext({name: StoredArray(data) for name, data in arrays.items()})


class _Levels:
    """A field on the finest level. Outside its boxes, it is interpolated linearly from the level below."""

    def __init__(self, dataset: Any, shapes: list[Indices], folder: Path) -> None:
        self._dataset, self._shapes, self._folder = dataset, shapes, folder
        count, index = dataset.dimensionality, dataset.index
        self._level = np.array([grid.Level for grid in index.grids])
        within = ((index.grid_left_edge - dataset.domain_left_edge) / dataset.domain_width).d[:, :count]
        self._starts = np.rint(within * np.array(_shapes(folder))[self._level]).astype(int)
        self._stops = self._starts + index.grid_dimensions[:, :count]

    def read(self, name: str, box: tuple[slice, ...]) -> NDArray[np.float64]:
        low, high = np.transpose([(part.start, part.stop) for part in box])
        try:
            return self._read(name, len(self._shapes) - 1, low, high)
        except _FAULTS as error:
            raise _unreadable(self._folder, error) from error

    def _read(self, name: str, level: int, low: Indices, high: Indices) -> NDArray[np.float64]:
        starts, stops = np.maximum(self._starts, low), np.minimum(self._stops, high)
        inside = np.flatnonzero((self._level == level) & (stops > starts).all(axis=1))
        covered = (stops - starts)[inside].prod(axis=1).sum() == (high - low).prod()
        values = (
            np.full(high - low, np.nan) if covered or not level else self._refined(name, level, low, high)
        )
        for i in inside:
            grid, first = self._dataset.index.grids[i], self._starts[i]
            stored = grid["boxlib", name].d.reshape(self._stops[i] - first)
            values[*map(slice, starts[i] - low, stops[i] - low)] = stored[
                *map(slice, starts[i] - first, stops[i] - first)
            ]
            grid.clear_data()
        return values

    def _refined(self, name: str, level: int, low: Indices, high: Indices) -> NDArray[np.float64]:
        ratio = self._shapes[level] // self._shapes[level - 1]
        first, last = np.maximum(low // ratio - 1, 0), np.minimum(high // ratio + 2, self._shapes[level - 1])
        values = self._read(name, level - 1, first, last)
        for axis, size in enumerate(last - first):
            fine = np.arange(low[axis], high[axis]) + 0.5
            centres = (fine / ratio[axis] - 0.5 - first[axis]).clip(0, size - 1)
            left, lines = centres.astype(int), np.moveaxis(values, axis, -1)
            lines = lines[..., left] + (centres - left) * (
                lines[..., (left + 1).clip(max=size - 1)] - lines[..., left]
            )
            values = np.moveaxis(lines, -1, axis)
        return values
