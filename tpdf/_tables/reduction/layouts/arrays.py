"""What every layout gives: pieces of snapshots, with named arrays that are read when they are sliced."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from tpdf._errors import InputError

_READ_AT_ONCE = 1 << 16
"""Values. A shorter span of a flat array is read whole, even if only some of it is wanted."""


class StoredArray(NamedTuple):
    data: Any
    """It has a shape and a dtype, and is read when it is sliced."""
    unit: str = ""
    dimensions: tuple[str, ...] = ()


Arrays = Mapping[str, StoredArray]


class Piece(NamedTuple):
    """What is opened at once: a snapshot, one of its blocks, or a file with a time axis."""

    name: str
    open: Callable[[], AbstractContextManager[Arrays]]
    step: str
    """The blocks of a snapshot share it."""
    block: int = 0
    time: float | None = None
    """If a name or an index gives it. It stands among the arrays as 'time'."""


class Layout(NamedTuple):
    name: str
    pieces: list[Piece]
    axes: tuple[str, ...] = ()
    """If the layout fixes them. The coordinates are then the arrays x, y and z."""
    units: str = "si"
    mechanism: Path | None = None
    """If the data come with one."""


class OnDemand(Mapping[str, StoredArray]):
    """Arrays that are opened only when they are asked for, so that an unused one cannot fail."""

    def __init__(self, openers: Mapping[str, Callable[[], Any]]) -> None:
        self._openers, self._opened = openers, dict[str, StoredArray]()

    def __getitem__(self, name: str) -> StoredArray:
        if name not in self._opened:
            self._opened[name] = StoredArray(self._openers[name]())
        return self._opened[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._openers)

    def __len__(self) -> int:
        return len(self._openers)


@dataclass(frozen=True)
class Lazy:
    """An array that takes whole numbers and plain slices. `read` is given a slice for every axis."""

    shape: tuple[int, ...]
    read: Callable[[tuple[slice, ...]], Any]
    dtype: DTypeLike = float

    def __getitem__(self, index: Any) -> NDArray[Any]:
        index = () if index is Ellipsis else index if isinstance(index, tuple) else (index,)
        index += (slice(None),) * (len(self.shape) - len(index))
        box = [
            slice(*part.indices(size)[:2]) if isinstance(part, slice) else slice(part, part + 1)
            for part, size in zip(index, self.shape, strict=True)
        ]
        kept = tuple(slice(None) if isinstance(part, slice) else 0 for part in index)
        return np.asarray(self.read(tuple(box)))[kept]


def from_flat(shape: Sequence[int], span: Callable[[int, int], Any], dtype: DTypeLike = float) -> Lazy:
    """An array in C order, of which `span` reads the values between two flat positions."""

    def read(box: tuple[slice, ...], offset: int = 0) -> Any:
        rows, inner = box[0], shape[len(shape) - len(box) + 1 :]
        stride = math.prod(inner)
        start, stop = offset + rows.start * stride, offset + rows.stop * stride
        if stop - start <= _READ_AT_ONCE or box[1:] == tuple(slice(0, size) for size in inner):
            return np.reshape(span(start, stop), (-1, *inner))[:, *box[1:]].copy()
        step = _READ_AT_ONCE // stride
        if step > 1:
            parts = (slice(row, min(row + step, rows.stop)) for row in range(rows.start, rows.stop, step))
            return np.concatenate([read((part, *box[1:]), offset) for part in parts])
        return np.stack([read(box[1:], first) for first in range(start, stop, stride)])

    return Lazy(tuple(shape), read, dtype)


def mapped(path: Path) -> NDArray[np.uint8]:
    """A file's bytes, which the system reads as they are touched."""
    try:
        return np.memmap(path, mode="r") if path.stat().st_size else np.empty(0, np.uint8)
    except OSError as error:
        raise InputError(
            f"{path} cannot be read ({error.strerror}). Check that the data are whole."
        ) from error


def optional(module: str, extra: str, files: str) -> ModuleType:
    """A library that only one layout needs."""
    try:
        return import_module(module)
    except ImportError as error:
        raise InputError(
            f"{files} need an optional library, which could not be imported ({error}). "
            f"Install it in tpdf's folder with: pip install '.[{extra}]'"
        ) from error
