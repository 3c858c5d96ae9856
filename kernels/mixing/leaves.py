"""A k-d tree flattened to two levels: leaves of 16 nearby points, in groups of 16 nearby leaves."""

import numpy as np

from tpdf.kernels.compiler.lanes import lane_routine
from tpdf.kernels.compiler.vectors import highest, item, load, lowest
from tpdf.kernels.jit import Ints
from tpdf.kernels.mixing.points import INFINITE, Indices, Singles

LEAF = 16
_SAMPLES = 12
_LOW_HALF = 2**32 - 1


@lane_routine
def order_by_leaf(points: Singles, axes: int, order: Indices, keys: Ints, pending: Ints) -> None:
    """Permute `order` by splitting the points again and again across the widest of the first `axes`."""
    pending[0], depth, first = len(order), 1, 0
    while depth:
        end = pending[depth - 1]
        if end - first <= LEAF:
            first, depth = end, depth - 1
            continue
        axis = _widest_axis(points, axes, order[first:end])
        for i in range(first, end):
            point = item(order, i)
            keys[np.uint64(i)] = np.int64(item(points, (axis, point))) << 32 | point
        unit = LEAF * LEAF if end - first > LEAF * LEAF else LEAF
        middle = first + (end - first + unit - 1) // unit // 2 * unit
        _partition(keys[first:end], middle - first)
        for i in range(first, end):
            order[np.uint64(i)] = item(keys, i) & _LOW_HALF
        pending[depth] = middle
        depth += 1


@lane_routine
def _widest_axis(points: Singles, axes: int, members: Indices) -> int:
    widest, extent = 0, np.float32(-1.0)
    stride = len(members) // _SAMPLES
    for k in range(axes):
        low, high = INFINITE, -INFINITE
        for sample in range(_SAMPLES):
            value = item(points, (k, item(members, sample * stride)))
            low, high = value if value < low else low, value if value > high else high
        if high - low > extent:
            widest, extent = k, high - low
    return widest


@lane_routine
def _partition(keys: Ints, count: int) -> None:
    """Bring the `count` smallest of distinct keys to the front, by quickselect without branches."""
    first, end = 0, len(keys)
    while first < count < end:
        a, b, c = keys[first], keys[(first + end) // 2], keys[end - 1]
        # Never the smallest key, so that both parts shrink.
        pivot = max(min(a, b), min(max(a, b), c))
        split = first
        for i in range(first, end):
            key = item(keys, i)
            keys[np.uint64(i)] = item(keys, split)
            keys[np.uint64(split)] = key
            split += key < pivot
        first, end = (split, end) if split <= count else (first, split)


@lane_routine
def enclose(low: Singles, high: Singles, count: int, outer_low: Singles, outer_high: Singles) -> None:
    """The box round each 16 of `count` boxes. The last of these is repeated to fill its vector."""
    for k in range(len(outer_low)):
        for i in range(count, (count + LEAF - 1) // LEAF * LEAF):
            low[k, i], high[k, i] = low[k, count - 1], high[k, count - 1]
        for first in range(0, count, LEAF):
            outer_low[k, first // LEAF] = lowest(load(low, (k, first), LEAF))
            outer_high[k, first // LEAF] = highest(load(high, (k, first), LEAF))
