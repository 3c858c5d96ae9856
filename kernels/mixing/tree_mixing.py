"""Mixing the particles on one tree until exactly the required variance is gone.

Each implicit step is sized by Newton's method, from the rate at which variance falls at its start. The
step that goes too far is cut back along a straight line, which keeps the means and the bounds.
Variance here is Σ w METRIC (φ - mean)².
"""

import math

import numpy as np

from tpdf.kernels.compiler.vectors import add_up, highest, load
from tpdf.kernels.jit import Floats, kernel
from tpdf.kernels.mixing.panels import blend, gather, scatter
from tpdf.kernels.mixing.points import Indices
from tpdf.kernels.mixing.ranking import in_order
from tpdf.kernels.mixing.scalar_table import CAUTION, METRIC, PANEL
from tpdf.kernels.mixing.tree_diffusion import edge_coefficients, implicit_step, roughness, share_that_loses
from tpdf.kernels.mixing.tree_masses import (
    Differential,
    advance_growth,
    factors,
    grow,
    refine_share,
    scatter_masses,
    true_variance,
)

_OVERSHOOT = 1.3
"""Newton's steps all fall short. Somewhat longer ones end the search sooner."""
_CAUTIOUS_STEPS = 12
"""A tree that has not done its least by this try does so without the limit, which bounds the cost."""
_MOST_STEPS = 100
_UNLIMITED = 1e150
"""A step so long that it mixes everything, and yet overflows nothing."""


@kernel
def mix_on_tree(
    phi: Floats,
    cell_weight: Floats,
    nodes: Indices,
    parent: Indices,
    table: Floats,
    loss: float,
    optional: float,
    differential: Differential | None,
) -> float:
    """Take the variance `loss` out of the columns `nodes` of `phi`, and return what is left of it.

    Up to `optional` is left if particles move so far that a new tree is due. More is left only if the tree
    has no more to give.

    The particles' values are gathered into panels, and then each round of the loop does three things:

    1. It takes an implicit step along the tree's edges, of the extent that Newton's method expects to lose
       the rest. A step that moves any particle too far is tried again, shorter.
    2. It finds the variance that the step has lost. With differential diffusion the weights change too.
    3. It keeps the step if that was too little, and otherwise just the share of it that loses the rest.
    """
    count, panels = len(nodes), table.shape[1] // PANEL
    values, trial = np.empty((panels, count, PANEL)), np.empty((panels, count, PANEL))
    weight, coefficient = in_order(cell_weight, nodes, 1.0), np.empty(count)
    work = np.empty((count, 1 if differential is None else PANEL))
    gather(phi, nodes, table, values)
    edge_coefficients(weight, parent, coefficient)
    rate = 0.0
    for panel in range(panels):
        metric = load(table, (METRIC, panel * PANEL), PANEL) * factors(differential, panel * PANEL)
        rate += 2.0 * add_up(metric * roughness(values[panel], parent, coefficient))
    if differential is not None:
        growth = np.ones((2, count))
        held = true_variance(values, values, 0.0, weight, growth, table)

    longest, share, postponed, shortened = _UNLIMITED, 0.0, 0.0, False
    for steps in range(1, _MOST_STEPS):
        if steps == _CAUTIOUS_STEPS or (shortened and loss <= optional):
            postponed += min(loss, optional)
            loss, optional, longest = max(loss - optional, 0.0), 0.0, _UNLIMITED
        if not (loss > 0.0 and rate > 0.0):
            break
        extent = min(_OVERSHOOT * loss / rate, longest)
        moved = largest = next_rate = 0.0
        for panel in range(panels):
            first = panel * PANEL
            factor = factors(differential, first)
            squares, largest_square, rough = implicit_step(
                values[panel], trial[panel], weight, parent, coefficient, extent * factor, work
            )
            metric = load(table, (METRIC, first), PANEL)
            moved += add_up(metric * squares)
            next_rate += 2.0 * add_up(metric * factor * rough)
            largest = max(largest, highest(largest_square * load(table, (CAUTION, first), PANEL)))
        at_limit, longest = extent == longest, _UNLIMITED
        if steps < _CAUTIOUS_STEPS:
            longest = min(0.8 * extent / math.sqrt(largest), longest)
            if largest > 1.0:
                continue
            shortened = shortened or at_limit

        gone = moved + extent * next_rate
        if differential is not None:
            # That was the loss at fixed weights. The true one differs, and so will the next step's.
            grow(values, trial, differential, growth)
            true_loss = held - true_variance(values, trial, 1.0, weight, growth, table)
            next_rate *= max(true_loss / gone, 0.5)
            moved, gone = moved * true_loss / gone, true_loss
        if gone >= loss:
            share = share_that_loses(loss, gone, moved)
            if differential is not None:
                share = refine_share(share, values, trial, weight, growth, table, held, loss, gone)
                advance_growth(growth, share)
            loss = 0.0
        else:
            values, trial, rate, loss = trial, values, next_rate, loss - gone
            if differential is not None:
                held -= gone
                advance_growth(growth, 1.0)

    if share > 0.0:
        blend(values, trial, share)
    if differential is None:
        scatter(values, nodes, table, phi)
    else:
        scatter_masses(values, nodes, table, growth[0], phi, cell_weight)
    return loss + postponed
