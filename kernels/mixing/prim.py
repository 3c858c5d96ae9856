"""Prim's minimum spanning tree. It measures every pair, which suits few points or many dimensions."""

import numpy as np

from tpdf.kernels.compiler.lanes import lane_routine
from tpdf.kernels.compiler.vectors import (
    at_most,
    bits,
    filled,
    first_lane,
    item,
    lane,
    load,
    lowest,
    store,
    where,
)
from tpdf.kernels.mixing.points import INFINITE, ZERO, Indices, Singles

_WIDTH = 32
_FAR = np.float32(1e18)


@lane_routine
def prim(points: Singles, names: Indices, gaps: Singles, nearest: Indices, edges: Indices) -> None:
    """Fill `edges` with pairs of `names`, one name to a point. The other arguments are overwritten.

    The points outside the tree stay packed at the front, each with its `nearest` point in the tree and
    the squared distance to it in `gaps`. The last column holds the point that joined last.
    """
    newest = points.shape[1] - 1
    for i in range(newest):
        gaps[i] = INFINITE
    for k in range(len(points)):
        for i in range(len(names), newest):
            points[k, i] = _FAR
    chosen = 0
    for outside in range(len(names) - 1, 0, -1):
        name = names[chosen]
        for k in range(len(points)):
            points[k, newest], points[k, chosen] = points[k, chosen], points[k, outside]
        names[chosen], gaps[chosen], nearest[chosen] = names[outside], gaps[outside], nearest[outside]
        points[0, outside], gaps[outside] = _FAR, INFINITE

        shortest, found_at = filled(INFINITE, _WIDTH), filled(np.int32(0), _WIDTH)
        for first in range(0, outside, _WIDTH):
            distance = filled(ZERO, _WIDTH)
            for k in range(len(points)):
                offset = load(points, (k, first), _WIDTH) - item(points, (k, newest))
                distance += offset * offset
            gap = load(gaps, first, _WIDTH)
            store(nearest, first, where(distance < gap, name, load(nearest, first, _WIDTH)))
            gap = at_most(distance, gap)
            store(gaps, first, gap)
            found_at = where(gap < shortest, first, found_at)
            shortest = at_most(gap, shortest)
        winner = first_lane(bits(shortest == lowest(shortest)))
        chosen = lane(found_at, winner) + winner
        edges[outside - 1, 0], edges[outside - 1, 1] = names[chosen], nearest[chosen]
