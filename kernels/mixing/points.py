"""Points in single precision, as the spanning-tree searches want them.

Coordinates are whole numbers up to `GRID`, so their differences are exact and a distance is the same
from either end. An array of points is (dimensions, room), with spare room after the last point.
"""

import numpy as np
from numpy.typing import NDArray

from tpdf.kernels.compiler.lanes import lane_routine
from tpdf.kernels.jit import kernel

Singles = NDArray[np.float32]
Indices = NDArray[np.int32]

GRID = 2.0**24
INFINITE = np.float32(np.inf)
ZERO = np.float32(0.0)


@kernel
def new_points(dimensions: int, count: int) -> Singles:
    """Room for whole vectors of 32. Rows start on cache lines, an odd number of them apart."""
    room = (count + 31) // 32 * 32 + 16
    memory = np.empty(dimensions * room + 16, np.float32)
    skip = -np.int64(memory.ctypes.data) % 64 // 4
    return memory[skip : skip + dimensions * room].reshape(dimensions, room)


@lane_routine
def copy_points(points: Singles, chosen: Indices, copy: Singles) -> None:
    for k in range(len(points)):
        for i in range(len(chosen)):
            copy[k, i] = points[k, np.uint32(chosen[i])]
