"""The Euclidean minimum spanning tree of some of a cell's particles."""

import numpy as np

from tpdf.kernels.compiler.lanes import lane_routine
from tpdf.kernels.compiler.vectors import item, store
from tpdf.kernels.jit import Floats, kernel
from tpdf.kernels.mixing.boruvka import boruvka
from tpdf.kernels.mixing.points import GRID, Indices, Singles, copy_points, new_points
from tpdf.kernels.mixing.prim import prim

_FEW = 640
"""Below this many distinct points Prim's method is the faster in any case."""
_MOST_VISITS = 0.1
"""It is also the faster if Borůvka's must search more than this share of the points for each one."""


@kernel
def spanning_tree(
    phi: Floats, members: Indices, low: Floats, high: Floats, unit: Floats
) -> tuple[Indices, Indices]:
    """The tree of the columns `members` of `phi`, whose rows lie between `low` and `high`.

    Row k counts in the distance multiplied by ``unit[k]``. The tree is exact for the compositions rounded
    to 2⁻²⁴ of the widest such range, which must not be zero. Particles that then coincide form a chain.

    Returns the members with every child before its parent, and the place of each one's parent among them.
    """
    count = len(members)
    axes = np.empty(len(phi), np.int32)
    dimensions, widest = _widest_first(low, high, unit, axes)
    rounded = new_points(dimensions, count)
    for k in range(dimensions):
        origin, factor = low[axes[k]], unit[axes[k]] * (GRID / widest)
        for i in range(count):
            rounded[k, i] = np.rint((item(phi, (axes[k], members[i])) - origin) * factor)

    edges, names = np.empty((count, 2), np.int32), np.empty(count, np.int32)
    distinct = _chain_twins(rounded, np.empty(count, np.uint32), np.empty(4 * count, np.int32), names, edges)
    points = new_points(dimensions, distinct)
    copy_points(rounded, names[:distinct], points)
    rest = edges[count - distinct :]
    if distinct < _FEW or not boruvka(points, names[:distinct], rest, _MOST_VISITS):
        room = points.shape[1]
        prim(points, names[:distinct], np.empty(room, np.float32), np.empty(room, np.int32), rest)

    order, parent = np.empty(count + 1, np.int32), np.empty(count, np.int32)
    _peel(edges[: count - 1], names, np.empty(count, np.int32), order, parent)
    for i in range(count):
        order[i] = members[order[i]]
    return order[:count], parent


@lane_routine
def _widest_first(low: Floats, high: Floats, unit: Floats, axes: Indices) -> tuple[int, float]:
    """Sort the rows by range into `axes`. Return how many survive the rounding, and the widest range."""
    widest = 0.0
    for k in range(len(axes)):
        widest = max(widest, (high[k] - low[k]) * unit[k])
    count = 0
    for k in range(len(axes)):
        extent = (high[k] - low[k]) * unit[k]
        if extent * GRID > 0.5 * widest:
            place = count
            while place and (high[axes[place - 1]] - low[axes[place - 1]]) * unit[axes[place - 1]] < extent:
                axes[place] = axes[place - 1]
                place -= 1
            axes[place] = k
            count += 1
    return count, widest


@lane_routine
def _chain_twins(points: Singles, hashes: Indices, table: Indices, names: Indices, edges: Indices) -> int:
    """Join each point to the latest one at the same place. List the others in `names`; return their number.

    A chain is what nearly equal values of one scalar would form. A star would be as short, but would let
    a whole pure stream mix as one particle.
    """
    for i in range(len(hashes)):
        hashes[i] = 0
    for k in range(len(points)):
        for i in range(len(hashes)):
            hashes[i] = (hashes[i] + np.uint32(np.int32(points[k, i]))) * np.uint32(0x9E3779B1)
    for slot in range(len(table)):
        table[slot] = -1
    distinct = 0
    for i in range(len(hashes)):
        slot = int(np.int64(hashes[i]) * len(table) >> 32)
        twin = item(table, slot)
        while twin >= 0 and not (item(hashes, twin) == hashes[i] and _coincide(points, i, twin)):
            slot = slot + 1 if slot + 1 < len(table) else 0
            twin = item(table, slot)
        store(table, slot, np.int32(i))
        names[distinct] = i
        edges[i - distinct, 0], edges[i - distinct, 1] = i, twin
        distinct += twin < 0
    return distinct


@lane_routine
def _coincide(points: Singles, a: int, b: int) -> bool:
    differing = 0
    for k in range(len(points)):
        differing += item(points, (k, a)) != item(points, (k, b))
    return differing == 0


@lane_routine
def _peel(edges: Indices, degree: Indices, neighbours: Indices, order: Indices, parent: Indices) -> None:
    """Root the tree at its centre by taking off its leaves, one layer after another.

    `neighbours` holds the exclusive or of a node's remaining neighbours: for a leaf, that is its parent.
    """
    count = len(parent)
    for node in range(count):
        degree[node] = neighbours[node] = 0
    for edge in range(len(edges)):
        a, b = np.uint32(edges[edge, 0]), np.uint32(edges[edge, 1])
        degree[a] += 1
        degree[b] += 1
        neighbours[a] ^= b
        neighbours[b] ^= a
    queued = 0
    for node in range(count):
        order[queued] = node
        queued += degree[node] <= 1
    for place in range(count - 1):
        leaf = np.uint32(order[place])
        above = np.uint32(neighbours[leaf])
        neighbours[above] ^= leaf
        degree[above] -= 1
        order[queued] = above
        queued += degree[above] == 1
    place_of = degree
    for place in range(count):
        place_of[np.uint32(order[place])] = place
    for place in range(count - 1):
        parent[place] = item(place_of, item(neighbours, order[place]))
    parent[count - 1] = count - 1
