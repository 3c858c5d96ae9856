"""Keeping the number of particles in a cell near its target, without bias.

A clone shares its parent's weight, which changes no statistic. Of a merged pair one survives, drawn by
weight, and takes the weight of both. That keeps the mass exactly, and the whole PDF in expectation.
"""

import math

import numpy as np

from tpdf.kernels.jit import Floats, Ints, inline, kernel
from tpdf.kernels.random import subkey, uniform
from tpdf.kernels.sums import total

BAND = 0.2
"""A count further than this fraction from the target is brought back to it."""
HEAVIEST = 2.5
"""A particle of more than this many times the target weight is split."""


@inline
def _pieces(weight: float, limit: float) -> int:
    return 1 if weight <= limit else int(math.ceil(weight / limit))


@kernel
def _count_after_splitting(weight: Floats, limit: float) -> int:
    heavy = 0
    for i in range(len(weight)):
        heavy += weight[i] > limit
    if heavy == 0:
        return len(weight)
    count = 0
    for i in range(len(weight)):
        count += _pieces(weight[i], limit)
    return count


@kernel
def plan_counts(cells: Ints, weight: Floats, start: Ints, targets: Ints, counts: Ints) -> None:
    """How many particles each of `cells` is to hold."""
    for cell in cells:
        members = weight[start[cell] : start[cell + 1]]
        target = targets[cell]
        count = _count_after_splitting(members, HEAVIEST * total(members) / target)
        counts[cell] = count if count == 0 or abs(count - target) <= BAND * target else target


@kernel
def control_number(
    members: Ints,
    weight: Floats,
    wanted: int,
    target: int,
    own: Floats,
    arrivals: Floats,
    likeness: Floats,
    key: int,
    cell: int,
) -> tuple[Ints, Floats]:
    """The indices and weights of the `wanted` particles that stand for a cell's `members`."""
    limit = HEAVIEST * total(weight) / target
    count = _count_after_splitting(weight, limit)
    if count == wanted == len(members):
        return members, weight

    chosen, chosen_weight = np.empty(max(count, wanted), np.int64), np.empty(max(count, wanted))
    count = 0
    for i in range(len(members)):
        pieces = _pieces(weight[i], limit)
        for _ in range(pieces):
            chosen[count], chosen_weight[count] = members[i], weight[i] / pieces
            count += 1
    while count < wanted:
        count = _split_heaviest(chosen, chosen_weight, count, min(wanted - count, (count + 1) // 2))
    while count > wanted:
        pairs = min(count - wanted, max(count // 3, 1))
        round_key = subkey(subkey(key, cell), count)
        count = _merge_lightest(chosen, chosen_weight, count, pairs, own, arrivals, likeness, round_key)
    return chosen[:wanted], chosen_weight[:wanted]


@kernel
def ascending_order(values: Floats) -> Ints:
    """A stable argsort, by merging ever longer runs. NumPy's takes Numba five times as long to compile."""
    count, run = len(values), 1
    order, merged = np.empty(count, np.int64), np.empty(count, np.int64)
    for i in range(count):
        order[i] = i
    while run < count:
        for first in range(0, count, 2 * run):
            middle, end = min(first + run, count), min(first + 2 * run, count)
            left, right = first, middle
            for i in range(first, end):
                if right == end or (left < middle and values[order[left]] <= values[order[right]]):
                    merged[i], left = order[left], left + 1
                else:
                    merged[i], right = order[right], right + 1
        order, merged, run = merged, order, 2 * run
    return order


@kernel
def _split_heaviest(chosen: Ints, weight: Floats, count: int, splits: int) -> int:
    by_weight = ascending_order(weight[:count])
    for clone in range(splits):
        parent = by_weight[count - 1 - clone]
        weight[parent] *= 0.5
        chosen[count + clone], weight[count + clone] = chosen[parent], weight[parent]
    return count + splits


@kernel
def _merge_lightest(
    chosen: Ints,
    weight: Floats,
    count: int,
    pairs: int,
    own: Floats,
    arrivals: Floats,
    likeness: Floats,
    key: int,
) -> int:
    """Pair the lightest with their neighbours in Σ likeness φ, so that a merge hardly changes that sum."""
    light = ascending_order(weight[:count])
    label = np.zeros(2 * pairs)
    for i in range(len(label)):
        index = chosen[light[i]]
        for row in range(len(likeness)):
            value = own[row, index] if index < own.shape[1] else arrivals[row, index - own.shape[1]]
            label[i] += likeness[row] * value
    alike = ascending_order(label)
    for pair in range(pairs):
        survivor, other = light[alike[2 * pair]], light[alike[2 * pair + 1]]
        both = weight[survivor] + weight[other]
        if uniform(key, pair) * both > weight[survivor]:
            survivor, other = other, survivor
        weight[survivor], chosen[other] = both, -1

    kept = 0
    for i in range(count):
        if chosen[i] >= 0:
            chosen[kept], weight[kept] = chosen[i], weight[i]
            kept += 1
    return kept
