"""Borůvka's minimum spanning tree, for many points near a surface of few dimensions.

In each round every fragment of the tree finds its shortest edge to another, and they join. The 16 points
of a leaf search together, and pass over each leaf whose box is too far away or holds only their fragment.
"""

from typing import NamedTuple

import numpy as np

from tpdf.kernels.compiler.lanes import lane_inline, lane_routine
from tpdf.kernels.compiler.vectors import (
    Vector,
    at_least,
    at_most,
    bits,
    filled,
    first_lane,
    highest,
    item,
    load,
    lowest,
    store,
    where,
)
from tpdf.kernels.jit import kernel
from tpdf.kernels.mixing.leaves import LEAF, enclose, order_by_leaf
from tpdf.kernels.mixing.points import INFINITE, ZERO, Indices, Singles, copy_points, new_points

_BOX_AXES = 5
"""Boxes span only the first axes, which should be the widest. They still bound distances from below."""
_MIXED = -1


class Forest(NamedTuple):
    """The fragments so far. Each is known by one of its points. All distances are squared."""

    fragment: Indices
    """Of each point."""
    owner: Indices
    """The fragment that holds all of a leaf, or `_MIXED`."""
    nearest: Indices
    """Each point's nearest in another fragment, if it is known. Otherwise one in its own."""
    gap: Singles
    """The distance to the nearest point in another fragment is at least this."""
    shortest: Singles
    """Of each fragment, the shortest edge out of it that has been found."""
    outlet: Indices
    """Of each fragment, its point on that edge."""


@kernel
def boruvka(unordered: Singles, names: Indices, edges: Indices, most_visits: float) -> bool:
    """Fill `edges` with pairs of `names`, one name to a point.

    It gives up and returns False if, in the first round, leaves visit over the share `most_visits` of all.
    """
    count, axes = len(names), min(len(unordered), _BOX_AXES)
    leaves = (count + LEAF - 1) // LEAF
    groups, size = (leaves + LEAF - 1) // LEAF, leaves * LEAF
    order, fragment, nearest = np.empty(size, np.int32), np.empty(size, np.int32), np.empty(size, np.int32)
    gap = np.empty(size, np.float32)
    for i in range(size):
        order[i] = fragment[i] = nearest[i] = min(i, count - 1)
        gap[i] = 0.0
    order_by_leaf(unordered, axes, order[:count], np.empty(count, np.int64), np.empty(64, np.int64))
    for i in range(count, size):
        order[i] = order[count - 1]
    points = new_points(len(unordered), size)
    copy_points(unordered, order, points)
    boxes = new_points(axes, leaves), new_points(axes, leaves)
    group_boxes = new_points(axes, groups), new_points(axes, groups)
    enclose(points, points, size, boxes[0], boxes[1])
    enclose(boxes[0], boxes[1], leaves, group_boxes[0], group_boxes[1])

    owner, outlet = np.empty(groups * LEAF, np.int32), np.empty(size, np.int32)
    forest = Forest(fragment, owner, nearest, gap, np.empty(size, np.float32), outlet)
    roots, merged_into = fragment[:count].copy(), fragment.copy()
    radii = np.empty(LEAF, np.float32)
    joined = 0
    while joined < count - 1:
        _start_round(forest, roots[: count - joined])
        visits = 0
        for leaf in range(leaves):
            visits += _search(leaf, points, boxes, group_boxes, forest, radii)
            if joined == 0 and visits > most_visits * leaves * (leaf + 4):
                return False
        joined += _join(forest, roots[: count - joined], merged_into, edges[joined:])
    for edge in range(count - 1):
        edges[edge, 0], edges[edge, 1] = names[order[edges[edge, 0]]], names[order[edges[edge, 1]]]
    return True


@lane_routine
def _start_round(forest: Forest, roots: Indices) -> None:
    """Find the leaves' owners, and offer each fragment the edges known from earlier rounds."""
    fragment, owner, nearest, gap, shortest, outlet = forest
    for root in roots:
        shortest[root] = INFINITE
    for leaf in range(len(fragment) // LEAF):
        own = fragment[leaf * LEAF]
        owner[leaf] = _MIXED if bits(load(fragment, leaf * LEAF, LEAF) != own) else own
        known = 0
        for i in range(LEAF):
            point = leaf * LEAF + i
            known |= (item(fragment, item(nearest, point)) != item(fragment, point)) << i
        _offer(forest, leaf, known)


@lane_inline
def _offer(forest: Forest, leaf: int, lanes: int) -> None:
    """Offer some of a leaf's points to their fragments as outlets."""
    while lanes:
        point = leaf * LEAF + first_lane(lanes)
        lanes &= lanes - 1
        own, gap = item(forest.fragment, point), item(forest.gap, point)
        before, outlet = item(forest.shortest, own), item(forest.outlet, own)
        store(forest.outlet, own, np.int32(outlet + (gap < before) * (point - outlet)))
        store(forest.shortest, own, gap if gap < before else before)


@lane_routine
def _search(
    leaf: int,
    points: Singles,
    boxes: tuple[Singles, Singles],
    group_boxes: tuple[Singles, Singles],
    forest: Forest,
    radii: Singles,
) -> int:
    """Look for edges from a leaf that beat its fragments' shortest. Return the number of leaves visited."""
    first, leaves, owner = leaf * LEAF, len(forest.fragment) // LEAF, forest.owner[leaf]
    for i in range(LEAF):
        radii[i] = item(forest.shortest, item(forest.fragment, first + i))
    gap = load(forest.gap, first, LEAF)
    searching = gap < load(radii, 0, LEAF)
    if not bits(searching):
        return 0
    found = radius = where(searching, load(radii, 0, LEAF), ZERO)
    nearest = filled(np.int32(-1), LEAF)
    if owner == _MIXED:
        found, nearest = _visit(points, forest.fragment, first, first, found, nearest)
        radius = found

    visits, groups = 0, (leaves + LEAF - 1) // LEAF
    for turn in range(groups):
        # The leaf's own group comes first, because near finds shrink the radius.
        group = leaf // LEAF + turn
        group -= groups * (group >= groups)
        if turn and not bits(_distance_to_box(points, first, group_boxes, group) < radius):
            continue
        reach = _distance_between_boxes(boxes, leaf, group * LEAF) < highest(radius)
        candidates = bits(reach) & ((1 << min(leaves - group * LEAF, LEAF)) - 1)
        if owner != _MIXED:
            candidates &= bits(load(forest.owner, group * LEAF, LEAF) != owner)
        while candidates:
            other = group * LEAF + first_lane(candidates)
            candidates &= candidates - 1
            foreign = load(forest.fragment, first, LEAF) != item(forest.owner, other)
            if other != leaf and bits(foreign & (_distance_to_box(points, first, boxes, other) < radius)):
                found, nearest = _visit(points, forest.fragment, first, other * LEAF, found, nearest)
                radius = at_most(radius, found)
                if owner != _MIXED:
                    radius = at_most(radius, lowest(where(searching, found, INFINITE)))
                visits += 1

    exact = (nearest != -1) & (found <= radius)
    store(forest.gap, first, where(searching, radius, gap))
    store(forest.nearest, first, where(exact, nearest, load(forest.nearest, first, LEAF)))
    _offer(forest, leaf, bits(exact))
    return visits


@lane_inline
def _distance_to_box(points: Singles, first: int, boxes: tuple[Singles, Singles], box: int) -> Vector:
    low, high = boxes
    distance = filled(ZERO, LEAF)
    for k in range(len(low)):
        x = load(points, (k, first), LEAF)
        offset = x - at_most(at_least(x, item(low, (k, box))), item(high, (k, box)))
        distance += offset * offset
    return distance


@lane_inline
def _distance_between_boxes(boxes: tuple[Singles, Singles], box: int, first: int) -> Vector:
    low, high = boxes
    distance = filled(ZERO, LEAF)
    for k in range(len(low)):
        above = load(low, (k, first), LEAF) - item(high, (k, box))
        below = item(low, (k, box)) - load(high, (k, first), LEAF)
        offset = at_least(at_least(above, below), ZERO)
        distance += offset * offset
    return distance


@lane_inline
def _visit(
    points: Singles, fragment: Indices, first: int, other: int, found: Vector, nearest: Vector
) -> tuple[Vector, Vector]:
    """Improve on `found` and `nearest` with the 16 points from `other` on, four at a time."""
    own = load(fragment, first, LEAF)
    for j in range(other, other + LEAF, 4):
        a = b = c = d = filled(ZERO, LEAF)
        for k in range(len(points)):
            x = load(points, (k, first), LEAF)
            p, q = x - item(points, (k, j)), x - item(points, (k, j + 1))
            r, s = x - item(points, (k, j + 2)), x - item(points, (k, j + 3))
            a, b, c, d = a + p * p, b + q * q, c + r * r, d + s * s
        for step, distance in enumerate((a, b, c, d)):
            distance = where(own != item(fragment, j + step), distance, INFINITE)
            nearest = where(distance < found, j + step, nearest)
            found = at_most(distance, found)
    return found, nearest


@lane_routine
def _join(forest: Forest, roots: Indices, merged_into: Indices, edges: Indices) -> int:
    """Join each fragment along its shortest edge, and pack the remaining `roots`. Return the edges added."""
    fragment = forest.fragment
    added = 0
    for root in roots:
        point = item(forest.outlet, root)
        partner = item(forest.nearest, point)
        target = _root_of(item(fragment, partner), merged_into)
        # Two fragments often choose the same edge, and edges of equal length can close a loop.
        if target != root:
            store(merged_into, root, target)
            edges[added, 0], edges[added, 1] = point, partner
            added += 1
    kept = 0
    for root in roots:
        target = _root_of(root, merged_into)
        store(merged_into, root, target)
        store(roots, kept, root)
        kept += target == root
    for i in range(len(fragment)):
        fragment[i] = item(merged_into, fragment[i])
    return added


@lane_inline
def _root_of(member: np.int32, merged_into: Indices) -> np.int32:
    while item(merged_into, member) != member:
        above = item(merged_into, item(merged_into, member))
        store(merged_into, member, above)
        member = above
    return member
