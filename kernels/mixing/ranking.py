"""A cell's particles in order of one value, such as the guide: the scalar that a local model follows.

The guide is Σ coefficient φ: the mixture fraction, a progress variable or a passive scalar.
"""

import numpy as np

from tpdf.kernels.compiler.vectors import at_least, at_most, filled, highest, item, load, lowest, store
from tpdf.kernels.jit import Floats, kernel
from tpdf.kernels.mixing.points import Indices
from tpdf.kernels.sums import dot, total

_ROUND_OFF = 1e-9
"""A guide that spans less than this share of its own terms says nothing about the particles."""
_DIGITS, _BASE = 3, 256


@kernel
def bounds(values: Floats) -> tuple[float, float]:
    low = high = filled(values[0], 16)
    whole = len(values) // 16 * 16
    for first in range(0, whole, 16):
        low, high = at_most(load(values, first, 16), low), at_least(load(values, first, 16), high)
    for i in range(whole, len(values)):
        low, high = at_most(values[i], low), at_least(values[i], high)
    return lowest(low), highest(high)


@kernel
def guide_of(phi: Floats, first: int, weight: Floats, coefficients: Floats, guide: Floats) -> bool:
    """Fill in the `guide` from column `first` on, about its mean and over its range. False if it has none."""
    guide[:] = size = 0.0
    for row in range(len(coefficients)):
        coefficient, values = coefficients[row], phi[row, first : first + len(guide)]
        if coefficient != 0.0:
            size += abs(coefficient * values[0])
            for i in range(len(guide)):
                guide[i] += coefficient * (values[i] - values[0])
    low, high = bounds(guide)
    if not max(_ROUND_OFF * size, 1e-300) < high - low < np.inf:
        return False
    mean, scale = dot(weight, guide) / total(weight), 1.0 / (high - low)
    for i in range(len(guide)):
        guide[i] = (guide[i] - mean) * scale
    return True


@kernel
def ranked(values: Floats) -> Indices:
    """A stable argsort of the values rounded to 2⁻²⁴ of their range.

    It is a radix sort, so its time is linear however the values cluster.
    """
    low, high = bounds(values)
    scale = (_BASE**_DIGITS - 1) / (high - low) if high > low else 0.0
    keys, spare = np.empty(len(values), np.int64), np.empty(len(values), np.int64)
    for i in range(len(keys)):
        keys[i] = np.int64((values[i] - low) * scale) << 32 | i
    slots = np.zeros((_DIGITS, _BASE), np.int32)
    for key in keys:
        for place in range(_DIGITS):
            slots[place, np.uint8(key >> 32 + 8 * place)] += 1
    for place in range(_DIGITS):
        before = 0
        for digit in range(_BASE):
            slots[place, digit], before = before, before + slots[place, digit]
        for key in keys:
            at = place, np.uint8(key >> 32 + 8 * place)
            slot = item(slots, at)
            store(spare, slot, key)
            store(slots, at, np.int32(slot + 1))
        keys, spare = spare, keys
    order = np.empty(len(keys), np.int32)
    for i in range(len(keys)):
        order[i] = np.int32(keys[i])
    return order


@kernel
def in_order(values: Floats, order: Indices, scale: float) -> Floats:
    result = np.empty(len(order))
    for k in range(len(order)):
        result[k] = scale * item(values, order[k])
    return result


@kernel
def running_sum(values: Floats) -> Floats:
    sums, so_far = np.empty(len(values)), 0.0
    for i in range(len(values)):
        so_far += values[i]
        sums[i] = so_far
    return sums
