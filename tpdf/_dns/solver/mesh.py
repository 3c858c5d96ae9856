"""The staggered mesh: periodic and uniform in x and z, and in y either that too or stretched to open ends."""

import threading
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from tpdf._base.memory import available_memory
from tpdf._base.threads import Result, share, share_in_blocks
from tpdf._errors import InputError
from tpdf.kernels.compiler.lanes import Rows
from tpdf.kernels.dns.grid import GHOSTS, RUN, Grid, fill_ghosts
from tpdf.kernels.jit import Floats, Ints

WORK_FIELDS = 35
"""Those of a flow, besides three of each scalar, or four with Lewis numbers."""
_SNAPSHOT_BYTES = 120  # for each cell
_FEWEST_CELLS = (4, 10, 4)
_STRETCH_POWER = 6
_SLAB = 32768
"""Cells. Their fields fit the cache, and are enough to hide the cost of a call."""
_FLAT_SLAB = 12288
"""Fewer in two dimensions, where the whole mesh may be no larger than that and is yet to be shared."""
_FEWEST_PLANES = 4
"""In a slab. Each needs three more on either side, which come from memory."""
_per_thread = threading.local()


class Mesh:
    """Fields are flat arrays that include ghost cells. `inner` shows one as (y, z, x) without them.

    Parameters
    ----------
    size
        The box along x, y and z, m. y = 0 is its middle.
    counts
        The cells along x, y and z. With one along z, the flow has two dimensions and two components.
    stretch
        The spacing in y at the ends, over that in the middle.
    dtype
        The precision of the fields.
    periodic
        Whether y wraps around too, which closes the box.
    """

    def __init__(
        self,
        size: tuple[float, ...],
        counts: tuple[int, ...],
        stretch: float = 1.0,
        dtype: DTypeLike = float,
        periodic: bool = False,
    ) -> None:
        (nx, ny, nz), self.size, self.dtype = counts, size, np.dtype(dtype)
        self.shape, self.axes, self.periodic = (ny, nz, nx), 3 if nz > 1 else 2, periodic
        self.padded = tuple(count + 2 * GHOSTS for count in self.shape)
        self._inside = tuple(slice(GHOSTS, GHOSTS + count) for count in self.shape)
        if self.axes == 2:
            self.padded = self.padded[0], 1, RUN * -(-self.padded[2] // RUN)
            self._inside = self._inside[0], slice(0, 1), self._inside[2]
        dx, dz, even = size[0] / nx, size[2] / nz, np.linspace(-1, 1, 2 * ny + 1)
        stretched = even + (mean_spacing(stretch) - 1) * even ** (_STRETCH_POWER + 1)
        y = stretched * size[1] / 2 / stretched[-1]
        self.faces = {"y": y[::2], "z": dz * np.arange(nz), "x": dx * np.arange(nx)}
        self.centres = {"y": y[1::2], "z": self.faces["z"] + dz / 2, "x": self.faces["x"] + dx / 2}
        self.heights = np.diff(y[::2])
        heights = np.pad(self.heights, GHOSTS, "symmetric")
        gaps = (heights + np.roll(heights, 1)) / 2
        strides = self.padded[2], self.padded[1] * self.padded[2]
        self.grid = Grid(nx, nz, *strides, dx, dz, heights, gaps, self.axes, periodic)
        cells = _SLAB if self.axes == 3 else _FLAT_SLAB
        depth = _FEWEST_PLANES * max(round(cells / (nx * nz * _FEWEST_PLANES)), 1)
        self._slabs = np.split(np.arange(ny) + GHOSTS, range(depth, ny, depth))

    def zeros(self, *rows: int) -> Floats:
        return np.zeros((*rows, np.prod(self.padded)), self.dtype)

    def box(self, fields: Floats) -> Floats:
        """A view as (..., y, z, x), with the ghosts."""
        return fields.reshape(*fields.shape[:-1], *self.padded)

    def inner(self, fields: Floats) -> Floats:
        return self.inner_planes(fields)[..., self._inside[0], :, :]

    def inner_planes(self, fields: Floats) -> Floats:
        """As `inner`, with the ghost planes in y."""
        return self.box(fields)[..., self._inside[1], self._inside[2]]

    def inner_cells(self) -> Ints:
        """The indices of those cells of a plane that are no ghosts."""
        return np.arange(self.grid.plane).reshape(self.padded[1:])[self._inside[1:]].ravel()

    def spread(self, values: Floats) -> Floats:
        """Fields from values that broadcast to (..., y, z, x)."""
        rows = values.shape[:-3]
        kept = [(0, 0)] * len(rows)
        y, z, x = (
            (part.start, size - part.stop) for part, size in zip(self._inside, self.padded, strict=True)
        )
        values = np.pad(
            np.broadcast_to(values.astype(self.dtype), (*rows, *self.shape)),
            [*kept, (0, 0), z, x],
            "wrap",
        )
        values = np.pad(values, [*kept, y, (0, 0), (0, 0)], "wrap" if self.periodic else "symmetric")
        return values.reshape(*rows, -1)

    def mirror(self, fields: Floats) -> None:
        """Fill the ghost planes beyond each end, for no gradient there."""
        box = self.box(fields)
        box[..., :GHOSTS, :, :] = box[..., 2 * GHOSTS - 1 : GHOSTS - 1 : -1, :, :]
        box[..., -GHOSTS:, :, :] = box[..., -GHOSTS - 1 : -2 * GHOSTS - 1 : -1, :, :]

    def set_outflow(self, velocity: Floats, speed: float) -> None:
        """Let the gas leave evenly through both ends, with no shear there."""
        self.mirror(velocity[::2])
        v = self.box(velocity[1])
        v[GHOSTS], v[-GHOSTS] = -speed, speed
        v[:GHOSTS] = -2 * speed - v[2 * GHOSTS : GHOSTS : -1]
        v[1 - GHOSTS :] = 2 * speed - v[-GHOSTS - 1 : -2 * GHOSTS : -1]

    def integral(self, inner: Floats) -> Floats:
        """Over y, of the plane averages of (..., y, z, x)."""
        return inner.mean(axis=(-2, -1), dtype=float) @ self.heights

    def sweep(
        self,
        kernel: Callable[..., Result],
        *arguments: Any,
        wrap: Sequence[Floats] = (),
        surround: Sequence[Floats] = (),
        extra_planes: int = 0,
        uneven: bool = False,
    ) -> list[Result]:
        """Call ``kernel(planes, grid, *arguments)`` on the threads, for the inner planes and any above.

        Then, while they are in the cache, the fields to `wrap` get their periodic ghosts, and those to
        `surround` all of them. Work that is `uneven` in y is dealt out in turns.
        """

        def work(planes: Ints) -> Result:
            result = kernel(planes, self.grid, *arguments)
            for mirror, fields in (False, wrap), (True, surround):
                for field in fields:
                    fill_ghosts(planes, self.grid, np.atleast_2d(field), mirror)
            return result

        top = self.shape[0] + GHOSTS + (0 if self.periodic else extra_planes)  # a ghost holds the same
        slabs = [*self._slabs[:-1], np.arange(self._slabs[-1][0], top)]
        deal = share if uneven else share_in_blocks
        by_thread = deal(lambda items: [work(slabs[i]) for i in items], len(slabs))
        return [result for results in by_thread for result in results]

    def slab(self, fields: Floats, planes: Ints) -> Floats:
        """A view of some adjoining planes, with their ghosts."""
        return fields[..., planes[0] * self.grid.plane : (planes[-1] + 1) * self.grid.plane]

    def inner_slab(self, fields: Floats, planes: Ints) -> Floats:
        return self.inner(fields)[..., planes[0] - GHOSTS : planes[-1] + 1 - GHOSTS, :, :]


def open_mesh(
    key: str,
    unit: float,
    box: tuple[float, ...],
    resolution: float,
    stretch: float,
    precision: str,
    fields: int,
) -> Mesh:
    """That of a plane jet, with its `box` and `resolution` in `unit` (m), if so many `fields` fit in memory.

    `key` is the case's key that errors name.
    """
    x, y, z = (resolution * size for size in box)
    counts = round(x), 2 * round(y / mean_spacing(stretch) / 2), round(z)
    if any(count < fewest for count, fewest in zip(counts, _FEWEST_CELLS, strict=True)):
        raise InputError(
            f"{key}: the mesh would have {counts} cells, and needs {_FEWEST_CELLS} or more. "
            "Raise it, or enlarge dns.box."
        )
    per_cell = np.dtype(precision).itemsize * fields + _SNAPSHOT_BYTES
    needed, free = per_cell * np.prod(np.add(counts, 2.0 * GHOSTS)), available_memory()
    if needed > free:
        raise InputError(
            f"{key}: {' × '.join(map(str, counts))} cells need about {needed / 1e9:,.1f} GB "
            f"of memory, and {free / 1e9:,.1f} GB are free. Lower it, or shrink dns.box."
        )
    return Mesh(tuple(unit * size for size in box), counts, stretch, precision)


def scratch(size: int, dtype: DTypeLike) -> Floats:
    """The calling thread's memory, with whatever it last held. Fresh pages would cost more than their use."""
    needed = size * np.dtype(dtype).itemsize
    if len(getattr(_per_thread, "memory", ())) < needed:
        _per_thread.memory = Rows(needed // RUN + 1, np.uint8).array.ravel()
    return _per_thread.memory[:needed].view(dtype)


def mean_spacing(stretch: float) -> float:
    """The mean spacing in y, over that in the middle."""
    return 1 + (stretch - 1) / (_STRETCH_POWER + 1)
