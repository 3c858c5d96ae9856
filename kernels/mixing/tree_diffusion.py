"""Diffusion along a tree, w dφ/dt = -α C Σ B (φ - φ_neighbour), by implicit Euler steps.

A panel of values is (nodes, PANEL), with children before their parents. Values are measured from the cell's
minimum and only positive terms are added, so none turns negative.
"""

import math

import numpy as np

from tpdf.kernels.compiler.lanes import lane_routine
from tpdf.kernels.compiler.vectors import Vector, at_least, filled, load, load_like, store
from tpdf.kernels.jit import Floats
from tpdf.kernels.mixing.points import Indices
from tpdf.kernels.mixing.scalar_table import PANEL


@lane_routine
def edge_coefficients(weight: Floats, parent: Indices, coefficient: Floats) -> None:
    """B = 2 W / W_T for the edge above each node, where W is the lighter of the two parts that it joins."""
    root = len(weight) - 1
    for node in range(root + 1):
        coefficient[node] = weight[node]
    for node in range(root):
        coefficient[np.uint32(parent[node])] += coefficient[node]
    whole = coefficient[root]
    for node in range(root + 1):
        below = coefficient[node]
        # The part above holds at least the parent, which the subtraction may have rounded away.
        above = max(whole - below, weight[np.uint32(parent[node])])
        coefficient[node] = 2.0 * min(below, above) / whole


@lane_routine
def roughness(values: Floats, parent: Indices, coefficient: Floats) -> Vector:
    """Σ B (φ - φ_parent)² for one panel. The variance Σ w φ'² falls at 2 α C times this rate."""
    result = filled(0.0, PANEL)
    for node in range(len(parent) - 1):
        jump = load(values, (node, 0), PANEL) - load(values, (parent[node], 0), PANEL)
        result += coefficient[node] * jump * jump
    return result


@lane_routine
def implicit_step(
    before: Floats,
    after: Floats,
    weight: Floats,
    parent: Indices,
    coefficient: Floats,
    extent: float | Vector,
    work: Floats,
) -> tuple[Vector, Vector, Vector]:
    """Advance one panel by α C dt = `extent`, which is one number or one for each scalar.

    Returns Σ w Δφ², the largest Δφ², and the `roughness` afterwards. `work` is (nodes, 1 or PANEL).
    """
    root = len(parent) - 1
    for node in range(root + 1):
        store(work, (node, 0), 0.0 * extent + weight[node])
        store(after, (node, 0), weight[node] * load(before, (node, 0), PANEL))

    # Up: a subtree acts on its parent as one particle, of which only the share `pull` is felt.
    for node in range(root):
        above = parent[node]
        conductance, mass = extent * coefficient[node], load_like(work, (node, 0), extent)
        content = load(after, (node, 0), PANEL)
        inverse = 1.0 / (conductance + mass)
        pull = conductance * inverse
        store(work, (above, 0), load_like(work, (above, 0), extent) + pull * mass)
        store(after, (above, 0), load(after, (above, 0), PANEL) + pull * content)
        store(work, (node, 0), pull)
        store(after, (node, 0), inverse * content)
    store(after, (root, 0), load(after, (root, 0), PANEL) / load_like(work, (root, 0), extent))
    store(work, (root, 0), 0.0 * extent)

    moved = largest = rough = filled(0.0, PANEL)
    for node in range(root, -1, -1):
        above_value = load(after, (parent[node], 0), PANEL)
        value = load(after, (node, 0), PANEL) + load_like(work, (node, 0), extent) * above_value
        store(after, (node, 0), value)
        move, jump = value - load(before, (node, 0), PANEL), value - above_value
        moved += weight[node] * (move * move)
        largest = at_least(move * move, largest)
        rough += coefficient[node] * jump * jump
    return moved, largest, rough


@lane_routine
def share_that_loses(loss: float, gone: float, moved: float) -> float:
    """The share s of a step that removes the variance `loss`: (gone + moved) s - moved s² = loss."""
    slope = gone + moved
    root = math.sqrt(max(1.0 - 4.0 * (moved / slope) * (loss / slope), 0.0))
    return min(2.0 * loss / (slope * (1.0 + root)), 1.0)
