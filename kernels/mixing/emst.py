"""The Euclidean minimum spanning tree model (Subramaniam and Pope 1998)."""

import math

import numpy as np

from tpdf.kernels.jit import Floats, Ints, kernel
from tpdf.kernels.mixing.intermittency import MIXING, age, join_early
from tpdf.kernels.mixing.ranking import guide_of
from tpdf.kernels.mixing.scalar_table import (
    HIGH,
    LOW,
    MIXING_MEAN,
    measure_ranges,
    measure_variances,
    new_table,
    relax_to_means,
)
from tpdf.kernels.mixing.spanning_tree import spanning_tree
from tpdf.kernels.mixing.tree_masses import Differential
from tpdf.kernels.mixing.tree_mixing import mix_on_tree
from tpdf.kernels.random import subkey

SMALLEST_RANGE = 4e-4
"""A cell in which no scaled scalar spans this much mixes by IEM."""
_LEAST_SHARE = 1 / 2.5
"""Of the cell's variance, that the mixing particles must hold."""
_SHORTEST_LIFE = 0.0035
"""The least Ωt that one tree serves for, however far its particles move. It bounds the cost."""


@kernel
def mix_emst(
    cells: Ints,
    phi: Floats,
    weight: Floats,
    spell: Floats,
    start: Ints,
    omega_dt: Floats,
    unit: Floats,
    controlled: Floats,
    differential: Differential | None,
    keys: Ints,
    first_cell: int,
) -> None:
    """Mix `cells` in place, in equal sub-steps of at most the shortest spell. Each has one of the `keys`.

    `phi` is (scalars, particles), and `unit` is 1 / scale for each scalar, or 0 to leave it out of the tree.
    The variance that decays is the sum of those of `controlled` φ.
    """
    table = new_table(unit, controlled)
    for cell in cells:
        first, end = start[cell], start[cell + 1]
        cell_phi, cell_weight, cell_spell = phi[:, first:end], weight[first:end], spell[first:end]
        sub_steps, taken, due, cell_key = math.ceil(omega_dt[cell] / MIXING[0]), 0, 0.0, 0
        while due > 0.0 or taken < sub_steps:
            if not due > 0.0:
                due, cell_key = omega_dt[cell] / sub_steps, subkey(keys[taken], first_cell + cell)
                taken += 1
            left, least = due, min(due, _SHORTEST_LIFE)
            if SMALLEST_RANGE <= measure_ranges(phi, first, end, table) < np.inf:
                variance, held, mass = measure_variances(phi, first, end, cell_weight, cell_spell, table)
                if 0.0 < variance < np.inf:
                    lack, mean = _LEAST_SHARE * variance - held, table[MIXING_MEAN]
                    if lack > 0.0:
                        join_early(cell_phi, cell_weight, cell_spell, controlled, mean, mass, lack, cell_key)
                    members = _mixing_particles(cell_weight, cell_spell)
                    nodes, parent = spanning_tree(cell_phi, members, table[LOW], table[HIGH], unit)
                    loss = -variance * math.expm1(-due)
                    optional = loss + variance * math.expm1(-least) if due > 2.0 * least else 0.0
                    kept = mix_on_tree(
                        cell_phi, cell_weight, nodes, parent, table, loss, optional, differential
                    )
                    left = math.log1p(kept / (variance - loss))
            if left > due - 0.5 * least:
                relax_to_means(phi, first, cell_weight, table, -math.expm1(-0.5 * left))
                left = 0.0
            age(cell_spell, due - left, cell_key)
            due, cell_key = left, subkey(cell_key, -2)


@kernel
def mix_emst_by_guide(
    cells: Ints,
    phi: Floats,
    weight: Floats,
    spell: Floats,
    start: Ints,
    omega_dt: Floats,
    unit: Floats,
    coefficients: Floats,
    keys: Ints,
    first_cell: int,
) -> None:
    """Like `mix_emst`, but the variance that decays is that of Σ coefficients φ, where that has any.

    It mixes along as one more scalar, which has no part in the tree.
    """
    rows = len(phi)
    units, guide_alone = np.zeros(rows + 1), np.zeros(rows + 1)
    for row in range(rows):
        units[row] = unit[row]
    guide_alone[rows] = 1.0
    for cell in cells:
        if omega_dt[cell] > 0.0:
            first, end = start[cell], start[cell + 1]
            both, w = np.empty((rows + 1, end - first)), weight[first:end]
            controlled = guide_alone if guide_of(phi, first, w, coefficients, both[rows]) else units
            for row in range(rows):
                _copy(phi[row, first:end], both[row])
            only, limits = np.zeros(1, np.int64), np.array([0, end - first])
            due, index = omega_dt[cell:], first_cell + cell
            mix_emst(only, both, w, spell[first:end], limits, due, units, controlled, None, keys, index)
            for row in range(rows):
                _copy(both[row], phi[row, first:end])


@kernel
def _copy(source: Floats, target: Floats) -> None:
    for i in range(len(source)):
        target[i] = source[i]


@kernel
def _mixing_particles(weight: Floats, spell: Floats) -> np.ndarray:
    members = np.empty(len(weight), np.int32)
    count = 0
    for i in range(len(weight)):
        members[count] = i
        count += (spell[i] > 0.0) & (weight[i] > 0.0)
    return members[:count]
