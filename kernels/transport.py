"""The particles' random walk, dy = a dt + b dW. Profiles are given at equal spacings from y = 0."""

import math

import numpy as np

from tpdf.kernels.jit import Floats, Ints, inline, kernel
from tpdf.kernels.random import normal, subkey


@inline
def _place(y: float, per_metre: float, points: int) -> tuple[np.uint64, float]:
    """The point before `y`, and the fraction of the way to the next. Beyond the last, nothing changes."""
    place = min(abs(y) * per_metre, points - 1.000001)
    return np.uint64(np.int64(place)), place - np.int64(place)


@kernel
def look_up(
    cells: Ints, start: Ints, position: Floats, profile: Floats, per_metre: float, out: Floats
) -> None:
    """The value of a profile at the particles of `cells`."""
    for cell in cells:
        here, values = position[start[cell] : start[cell + 1]], out[start[cell] : start[cell + 1]]
        for i in range(len(here)):
            values[i] = _between(profile, here[i], per_metre)


@inline
def _between(profile: Floats, y: float, per_metre: float) -> float:
    node, part = _place(y, per_metre, len(profile))
    return profile[node] + part * (profile[node + np.uint64(1)] - profile[node])


@kernel
def step_polynomial(
    density: Floats, velocity: Floats, diffusivity: Floats, per_metre: float, dt: float
) -> Floats:
    """At each point, a step of dy = a dt + b dW as a quadratic in a normal deviate.

    This is Platen's explicit scheme of weak order 2 (Kloeden and Platen, section 15.1), with the drift at
    the step's end taken as linear in the deviate. Working it out here spares each particle four look-ups.
    """
    count = len(density)
    a, reach, polynomial = np.zeros(count), np.empty(count), np.empty((count, 3))
    for j in range(count):
        reach[j] = math.sqrt(2 * diffusivity[j] * dt)
    for j in range(1, count - 1):
        change = density[j + 1] * diffusivity[j + 1] - density[j - 1] * diffusivity[j - 1]
        a[j] = velocity[j] + 0.5 * change * per_metre / density[j]
    a[count - 1] = velocity[count - 1]
    for j in range(count):
        middle = j / per_metre + a[j] * dt
        upper, lower = middle + reach[j], middle - reach[j]
        a_above = math.copysign(1.0, upper) * _between(a, upper, per_metre)
        a_below = math.copysign(1.0, lower) * _between(a, lower, per_metre)
        above, below = _between(reach, upper, per_metre), _between(reach, lower, per_metre)
        polynomial[j, 0] = ((a_above + a_below + 2 * a[j]) * dt - (above - below)) / 4
        polynomial[j, 1] = (above + below + 2 * reach[j] + (a_above - a_below) * dt) / 4
        polynomial[j, 2] = (above - below) / 4
    return polynomial


@kernel
def walk_beside_plane(
    cells: Ints,
    start: Ints,
    data: Floats,
    position_rows: Ints,
    polynomial: Floats,
    per_metre: float,
    key: int,
    first_cell: int,
) -> None:
    """Move the first of `position_rows` by c₀ + c₁ξ + c₂ξ², with ξ normal and c a row of `polynomial`.

    All of `position_rows` are mirrored when it crosses the plane y = 0.
    """
    for cell in cells:
        cell_key, first = subkey(key, first_cell + cell), start[cell]
        position = data[position_rows[0], first : start[cell + 1]]
        draws, crossed = np.empty(len(position)), 0
        for i in range(len(position)):
            draws[i] = normal(cell_key, i)
        for i in range(len(position)):
            node, part = _place(position[i], per_metre, len(polynomial))
            after, draw = node + np.uint64(1), draws[i]
            here = polynomial[node, 0] + draw * (polynomial[node, 1] + draw * polynomial[node, 2])
            there = polynomial[after, 0] + draw * (polynomial[after, 1] + draw * polynomial[after, 2])
            position[i] += here + part * (there - here)
            crossed += position[i] < 0.0
        for i in range(len(position) if crossed else 0):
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
