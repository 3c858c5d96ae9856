"""EMST-DD's view of the values on a tree (Richardson and Chen 2012, Eqs. 11, 17 and 18).

Each value is the amount of a scalar per unit of the particle's weight at the start of the sub-step. The
species' amounts add up to the factor by which the weight has grown, and dividing by it gives the composition.
"""

from typing import Any, NamedTuple

from numba import types
from numba.extending import overload

from tpdf.kernels.jit import Floats
from tpdf.kernels.lanes import lane_inline, lane_routine
from tpdf.kernels.mixing.points import Indices
from tpdf.kernels.mixing.scalar_table import LOW, MEAN, METRIC, PANEL
from tpdf.kernels.mixing.tree_diffusion import share_that_loses
from tpdf.kernels.mixing.vectors import Vector, add_up, filled, item, load, store

_TOLERANCE = 1e-6
"""On the variance removed, relative to it."""


class Differential(NamedTuple):
    """What differential diffusion adds. Both have one number to a scalar, padded to whole panels."""

    factor: Floats
    """C, by which the scalar mixes faster."""
    is_species: Floats
    """1 if the scalar is part of the particle's mass, and else 0."""


def factors(differential: Differential | None, first: int) -> Any:
    """C for the panel that starts at scalar `first`: a vector, or without differential diffusion just 1."""


@overload(factors, strict=False)
def _factors(differential: Any, first: Any) -> Any:
    if differential == types.none:
        return lambda differential, first: 1.0
    return lambda differential, first: load(differential.factor, first, PANEL)


@lane_inline
def _between(values: Floats, trial: Floats, share: float, panel: int, node: int) -> Vector:
    at = (panel, node, 0)
    return (1.0 - share) * load(values, at, PANEL) + share * load(trial, at, PANEL)


@lane_inline
def _species_sum(values: Floats, trial: Floats, share: float, node: int, differential: Differential) -> float:
    result = filled(0.0, PANEL)
    for panel in range(len(values)):
        result += load(differential.is_species, panel * PANEL, PANEL) * _between(
            values, trial, share, panel, node
        )
    return add_up(result)


@lane_routine
def fill_balance(values: Floats, differential: Differential, balance: Floats) -> None:
    """What must be added to each node's species to give the growth of its weight, which is now 1."""
    for node in range(len(balance)):
        balance[node] = 1.0 - _species_sum(values, values, 0.0, node, differential)


@lane_routine
def true_variance(
    values: Floats,
    trial: Floats,
    share: float,
    weight: Floats,
    balance: Floats,
    table: Floats,
    differential: Differential,
) -> float:
    """The tree's part of the cell's variance, a `share` of the way from `values` to `trial`."""
    result = filled(0.0, PANEL)
    for node in range(len(weight)):
        growth = balance[node] + _species_sum(values, trial, share, node, differential)
        factor = weight[node] / growth
        for panel in range(len(values)):
            first = panel * PANEL
            amount = _between(values, trial, share, panel, node) + load(table, (LOW, first), PANEL)
            excess = amount - growth * load(table, (MEAN, first), PANEL)
            result += factor * load(table, (METRIC, first), PANEL) * excess * excess
    return add_up(result)


@lane_routine
def refine_share(
    share: float,
    values: Floats,
    trial: Floats,
    weight: Floats,
    balance: Floats,
    table: Floats,
    differential: Differential,
    held: float,
    loss: float,
    gone: float,
) -> float:
    """The share of a step that takes `loss` from the variance `held`, when the whole step takes `gone`.

    The variance is convex in the share and nearly a parabola, so each guess comes from one.
    """
    for _ in range(8):
        lost = held - true_variance(values, trial, share, weight, balance, table, differential)
        if abs(lost - loss) <= _TOLERANCE * loss or share >= 1.0:
            break
        share = share_that_loses(loss, gone, max((lost / share - gone) / (1.0 - share), 0.0))
    return share


@lane_routine
def scatter_masses(
    values: Floats,
    nodes: Indices,
    table: Floats,
    differential: Differential,
    balance: Floats,
    phi: Floats,
    weight: Floats,
) -> None:
    for node in range(len(nodes)):
        growth = balance[node] + _species_sum(values, values, 0.0, node, differential)
        particle, inverse = nodes[node], 1.0 / growth
        weight[particle] *= growth
        for panel in range(len(values)):
            first = panel * PANEL
            for k in range(min(PANEL, len(phi) - first)):
                amount = values[panel, node, k] + item(table, (LOW, first + k))
                store(phi, (first + k, particle), amount * inverse)
