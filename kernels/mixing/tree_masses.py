"""EMST-DD's view of the values on a tree (Richardson and Chen 2012, Eqs. 11, 17 and 18).

Each value is the amount of a scalar per unit of the particle's weight at the start of the sub-step. The
species' amounts add up to the factor by which the weight has grown, and dividing by it gives the composition.
"""

from typing import Any, NamedTuple

from numba import types
from numba.extending import overload

from tpdf.kernels.compiler.lanes import lane_routine
from tpdf.kernels.compiler.vectors import add_up, filled, item, load, store
from tpdf.kernels.jit import Floats
from tpdf.kernels.mixing.points import Indices
from tpdf.kernels.mixing.scalar_table import LOW, MEAN, METRIC, PANEL
from tpdf.kernels.mixing.tree_diffusion import share_that_loses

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


@lane_routine
def grow(values: Floats, trial: Floats, differential: Differential, growth: Floats) -> None:
    """From the growth that goes with `values`, in row 0, work out that with `trial`, in row 1."""
    for node in range(growth.shape[1]):
        growth[1, node] = growth[0, node]
    for panel in range(len(values)):
        is_species = load(differential.is_species, panel * PANEL, PANEL)
        for node in range(growth.shape[1]):
            at = (panel, node, 0)
            growth[1, node] += add_up(is_species * (load(trial, at, PANEL) - load(values, at, PANEL)))


@lane_routine
def true_variance(
    values: Floats, trial: Floats, share: float, weight: Floats, growth: Floats, table: Floats
) -> float:
    """The tree's part of the cell's variance, a `share` of the way from `values` to `trial`."""
    variance = 0.0
    for panel in range(len(values)):
        low, mean = load(table, (LOW, panel * PANEL), PANEL), load(table, (MEAN, panel * PANEL), PANEL)
        squares = filled(0.0, PANEL)
        for node in range(len(weight)):
            at = (panel, node, 0)
            grown = (1.0 - share) * growth[0, node] + share * growth[1, node]
            amount = low + (1.0 - share) * load(values, at, PANEL) + share * load(trial, at, PANEL)
            excess = amount - grown * mean
            squares += weight[node] / grown * (excess * excess)
        variance += add_up(load(table, (METRIC, panel * PANEL), PANEL) * squares)
    return variance


@lane_routine
def refine_share(
    share: float,
    values: Floats,
    trial: Floats,
    weight: Floats,
    growth: Floats,
    table: Floats,
    held: float,
    loss: float,
    gone: float,
) -> float:
    """The share of a step that takes `loss` from the variance `held`, when the whole step takes `gone`.

    The variance is convex in the share and nearly a parabola, so each guess comes from one.
    """
    for _ in range(8):
        lost = held - true_variance(values, trial, share, weight, growth, table)
        if abs(lost - loss) <= _TOLERANCE * loss or share >= 1.0:
            break
        share = share_that_loses(loss, gone, max((lost / share - gone) / (1.0 - share), 0.0))
    return share


@lane_routine
def advance_growth(growth: Floats, share: float) -> None:
    for node in range(growth.shape[1]):
        growth[0, node] = (1.0 - share) * growth[0, node] + share * growth[1, node]


@lane_routine
def scatter_masses(
    values: Floats, nodes: Indices, table: Floats, growth: Floats, phi: Floats, weight: Floats
) -> None:
    for node in range(len(nodes)):
        weight[nodes[node]] *= growth[node]
    for panel in range(len(values)):
        first = panel * PANEL
        for node in range(len(nodes)):
            particle, inverse = nodes[node], 1.0 / growth[node]
            for k in range(min(PANEL, len(phi) - first)):
                amount = values[panel, node, k] + item(table, (LOW, first + k))
                store(phi, (first + k, particle), amount * inverse)
