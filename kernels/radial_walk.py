"""What a round jet's particles need beyond the plane walk. Profiles are linear between uneven knots."""

import math

import numpy as np

from tpdf.kernels.jit import Floats, Ints, inline, kernel
from tpdf.kernels.random import normal, subkey
from tpdf.kernels.sums import dot, squares_about, total

_MOST_DEVIATIONS = 3.0


@inline
def _linear(at: float, knots: Floats, values: Floats) -> float:
    """As `np.interp`, by a search without branches."""
    low, size = np.uint64(0), np.uint64(len(knots) - 1)
    while size > np.uint64(1):
        half = size >> np.uint64(1)
        low += half * np.uint64(knots[low + half] <= at)
        size -= half
    high = low + np.uint64(1)
    part = min(max((at - knots[low]) / (knots[high] - knots[low]), 0.0), 1.0)
    return values[low] + part * (values[high] - values[low])


@kernel
def interpolate(cells: Ints, start: Ints, radius: Floats, knots: Floats, values: Floats, out: Floats) -> None:
    """The value of a profile at the particles of `cells`."""
    for cell in cells:
        here, found = radius[start[cell] : start[cell + 1]], out[start[cell] : start[cell + 1]]
        for i in range(len(here)):
            found[i] = _linear(here[i], knots, values)


@kernel
def follow_streamlines(
    cells: Ints, start: Ints, data: Floats, position_rows: Ints, before: Floats, after: Floats
) -> None:
    """Take r², of the first of `position_rows`, from `before` to `after`. The other rows move alike."""
    for cell in cells:
        first, end = start[cell], start[cell + 1]
        radius, step = data[position_rows[0], first:end], np.empty(end - first)
        for i in range(len(step)):
            step[i] = math.sqrt(_linear(radius[i] ** 2, before, after)) - radius[i]
        for row in position_rows:
            moved = data[row, first:end]
            for i in range(len(step)):
                moved[i] += step[i]


@kernel
def walk_azimuthally(
    cells: Ints, start: Ints, radius: Floats, reach: Floats, key: int, first_cell: int
) -> None:
    """A normal step of rms `reach`, square to the radius. It gives the drift Γ/r, without its pole."""
    for cell in cells:
        cell_key = subkey(key, first_cell + cell)
        for i in range(start[cell], start[cell + 1]):
            radius[i] = math.sqrt(radius[i] ** 2 + (reach[i] * normal(cell_key, i - start[cell])) ** 2)


@kernel
def divide_by_velocity(cells: Ints, start: Ints, flow: Floats, Z: Floats, a: Floats, out: Floats) -> None:
    """Each particle's `flow` over exp(a (Z - mean)/rms), with its cell's `a`, mean and rms."""
    for cell in cells:
        first, end = start[cell], start[cell + 1]
        weight, z, mass = flow[first:end], Z[first:end], out[first:end]
        mean = dot(weight, z) / total(weight)
        rms = math.sqrt(squares_about(mean, z, weight) / total(weight))
        for i in range(len(z)):
            deviations = min(max((z[i] - mean) / rms, -_MOST_DEVIATIONS), _MOST_DEVIATIONS) if rms else 0.0
            mass[i] = weight[i] * math.exp(-a[cell] * deviations)
