"""The particles' random walk, dy = a dt + b dW. Profiles are given at equal spacings from y = 0."""

import math

import numpy as np

from tpdf.kernels.jit import Floats, Ints, inline, kernel
from tpdf.kernels.random import normal, subkey


@inline
def _even(profile: Floats, per_metre: float, y: float) -> float:
    """Linear interpolation in a profile that is symmetric about 0, and constant beyond its end."""
    place = min(abs(y) * per_metre, len(profile) - 1.000001)
    node = np.uint64(np.int64(place))
    return profile[node] + (place - np.int64(node)) * (profile[node + np.uint64(1)] - profile[node])


@inline
def _odd(profile: Floats, per_metre: float, y: float) -> float:
    return math.copysign(1.0, y) * _even(profile, per_metre, y)


@kernel
def look_up(
    cells: Ints, start: Ints, position: Floats, profile: Floats, per_metre: float, out: Floats
) -> None:
    """The value of a profile at the particles of `cells`."""
    for cell in cells:
        here, values = position[start[cell] : start[cell + 1]], out[start[cell] : start[cell + 1]]
        for i in range(len(here)):
            values[i] = _even(profile, per_metre, here[i])


@kernel
def walk_beside_plane(
    cells: Ints,
    start: Ints,
    data: Floats,
    position_rows: Ints,
    drift: Floats,
    noise: Floats,
    per_metre: float,
    dt: float,
    key: int,
    first_cell: int,
) -> None:
    """One step of Platen's explicit scheme of weak order 2 (Kloeden and Platen, Eq. 15.1.1).

    The first of `position_rows` walks. All of them are mirrored when it crosses the plane y = 0.
    """
    root = math.sqrt(dt)
    for cell in cells:
        cell_key, first = subkey(key, first_cell + cell), start[cell]
        position = data[position_rows[0], first : start[cell + 1]]
        draws = np.empty(len(position))
        for i in range(len(position)):
            draws[i] = normal(cell_key, i)
        for i in range(len(position)):
            y, draw = position[i], draws[i]
            a, b = _even(drift, per_metre, y), _even(noise, per_metre, y)
            centre, reach = y + a * dt, b * root
            a_end = _odd(drift, per_metre, centre + reach * draw)
            b_above, b_below = (
                _even(noise, per_metre, centre + reach),
                _even(noise, per_metre, centre - reach),
            )
            spread = (b_above + b_below + 2.0 * b) * draw + (b_above - b_below) * (draw * draw - 1.0)
            position[i] = y + 0.5 * (a + a_end) * dt + 0.25 * root * spread
        for i in range(len(position)):
            if position[i] < 0.0:
                for row in position_rows:
                    data[row, first + i] *= -1.0


@kernel
def walk_periodic(
    cells: Ints,
    start: Ints,
    data: Floats,
    position_row: int,
    jumps: Floats,
    low: float,
    reach: float,
    key: int,
    first_cell: int,
) -> None:
    """Normal steps of rms `reach`. `jumps` holds the change of each row over one period, the width."""
    width = jumps[position_row]
    for cell in cells:
        cell_key = subkey(key, first_cell + cell)
        for i in range(start[cell], start[cell + 1]):
            data[position_row, i] += reach * normal(cell_key, i - start[cell])
            periods = math.floor((data[position_row, i] - low) / width)
            if periods != 0:
                for row in range(len(data)):
                    data[row, i] -= periods * jumps[row]
