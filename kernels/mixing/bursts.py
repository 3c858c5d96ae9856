"""EMST within small random groups, each of which now and then mixes in a burst of a fixed Ωt."""

import math

import numpy as np

from tpdf.kernels.jit import Floats, Ints, kernel
from tpdf.kernels.mixing.emst import SMALLEST_RANGE
from tpdf.kernels.mixing.scalar_table import (
    HIGH,
    LOW,
    UNIT,
    measure_ranges,
    measure_variances,
    new_table,
    relax_to_means,
)
from tpdf.kernels.mixing.spanning_tree import spanning_tree
from tpdf.kernels.mixing.tree_mixing import mix_on_tree
from tpdf.kernels.random import subkey, uniform
from tpdf.kernels.sums import dot, total

_GREATEST_CHANCE = 0.25
"""Of a burst, in one draw of the groups. A longer step takes more draws, so bursts stay as irregular."""
_LEAST_SHARE = 0.01
"""Of the cell's variance, that the groups are taken to hold. It bounds the number of draws."""


@kernel
def mix_in_bursts(
    cells: Ints,
    phi: Floats,
    weight: Floats,
    start: Ints,
    omega_dt: Floats,
    unit: Floats,
    size: int,
    burst: float,
    key: int,
    first_cell: int,
) -> None:
    """Mix `cells` in place, in groups of about `size` particles and in bursts of Ωt = `burst`.

    The other arguments are those of `mix_emst`. The chance of a burst is such that a cell's variance, summed
    over the scaled scalars, falls by exp(-`omega_dt`) on average.
    """
    table = new_table(unit, unit)
    for cell in cells:
        first, end = start[cell], start[cell + 1]
        due, draw_key = omega_dt[cell], subkey(key, first_cell + cell)
        groups = max(int((end - first) / size + 0.5), 1)
        while due > 0.0:
            if not SMALLEST_RANGE <= measure_ranges(phi, first, end, table) < np.inf:
                relax_to_means(phi, first, weight[first:end], table, -math.expm1(-0.5 * due))
                break
            order = _shuffled(first, end, subkey(draw_key, -1))
            share = _share_within(phi, weight, first, order, groups, table)
            # The share of the cell's variance that would go if every group burst.
            loss = -max(share, _LEAST_SHARE) * math.expm1(-burst)
            chance = -math.expm1(-due) / loss
            if chance > _GREATEST_CHANCE:
                chance = _GREATEST_CHANCE
                due += math.log1p(-chance * loss)
            else:
                due = 0.0
            for group in range(groups):
                if uniform(draw_key, group) < chance:
                    _burst(phi, weight, order[group::groups], unit, burst, table)
            draw_key = subkey(draw_key, -2)


@kernel
def _shuffled(first: int, end: int, key: int) -> Ints:
    """The numbers from `first` to `end` in a random order, by the method of Fisher and Yates."""
    order = np.empty(end - first, np.int64)
    for i in range(len(order)):
        other = min(int(uniform(key, i) * (i + 1)), i)
        order[i] = order[other]
        order[other] = first + i
    return order


@kernel
def _share_within(phi: Floats, weight: Floats, first: int, order: Ints, groups: int, table: Floats) -> float:
    """The share of a cell's scaled variance that lies within its groups, and not between their means."""
    count = len(order)
    own_weight = weight[first : first + count]
    group_of, mass, moment = np.empty(count, np.int64), np.zeros(groups), np.empty(groups)
    for place in range(count):
        group_of[order[place] - first] = place % groups
        mass[place % groups] += weight[order[place]]
    whole = between = 0.0
    for k in range(len(phi)):
        if table[UNIT, k] == 0.0 or table[LOW, k] == table[HIGH, k]:
            continue
        values, metric = phi[k, first : first + count], table[UNIT, k] ** 2
        mean = dot(own_weight, values) / total(own_weight)
        for group in range(groups):
            moment[group] = 0.0
        for i in range(count):
            offset = own_weight[i] * (values[i] - mean)
            moment[group_of[i]] += offset
            whole += metric * offset * (values[i] - mean)
        for group in range(groups):
            if mass[group] > 0.0:
                between += metric * moment[group] ** 2 / mass[group]
    return 1.0 - between / whole if whole > 0.0 else 1.0


@kernel
def _burst(phi: Floats, weight: Floats, members: Ints, unit: Floats, burst: float, table: Floats) -> None:
    """Mix the columns `members` along their spanning tree, until exp(-`burst`) of their variance is left."""
    count = len(members)
    own, own_weight, places = np.empty((len(phi), count)), np.empty(count), np.empty(count, np.int32)
    for i in range(count):
        places[i] = i
        own_weight[i] = weight[members[i]]
        for k in range(len(phi)):
            own[k, i] = phi[k, members[i]]
    if measure_ranges(own, 0, count, table) < SMALLEST_RANGE:
        relax_to_means(own, 0, own_weight, table, -math.expm1(-0.5 * burst))
    else:
        variance, _, _ = measure_variances(own, 0, count, own_weight, own_weight, table)
        nodes, parent = spanning_tree(own, places, table[LOW], table[HIGH], unit)
        mix_on_tree(own, own_weight, nodes, parent, table, -variance * math.expm1(-burst), 0.0, None)
    for i in range(count):
        for k in range(len(phi)):
            phi[k, members[i]] = own[k, i]
