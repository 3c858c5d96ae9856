"""Each reaction's rate of progress, from its forward and reverse rate coefficients."""

from tpdf.kernels.chemistry.elementary import exp2
from tpdf.kernels.chemistry.pressure import apply_collisions
from tpdf.kernels.chemistry.sparse import row_product
from tpdf.kernels.chemistry.tables import GAS_CONSTANT, LOG2_E, POWERS, Kinetics, Record, Records, Scratch
from tpdf.kernels.compiler.lanes import Lanes, Rows, by_precision, lane_inline, spread
from tpdf.kernels.compiler.spans import span
from tpdf.kernels.compiler.vectors import at_least, at_most


@lane_inline
def mass_action(reactions: Records, r: int, C: Rows) -> tuple[Lanes, Lanes]:
    """The products of the concentrations on the two sides of reaction r."""
    reaction = reactions[r]
    left, right = reaction.reactants, reaction.products
    reactants, products = C[left[0]] * C[left[1]], C[right[0]] * C[right[1]]
    if reaction.has_third:
        return reactants * C[left[2]], products * C[right[2]]
    return reactants, products


@lane_inline
def _rise(reaction: Record, by_species: Rows) -> Lanes:
    """The sum of a property over the products, less that over the reactants."""
    left, right = reaction.reactants, reaction.products
    rise = by_species[right[0]] - by_species[left[0]] + (by_species[right[1]] - by_species[left[1]])
    return rise + (by_species[right[2]] - by_species[left[2]]) if reaction.has_third else rise


@lane_inline
def exact_progress(kinetics: Kinetics, scratch: Scratch, n: int, log_T: Lanes, with_slopes: bool) -> None:
    """Fill `progress` and, `with_slopes`, the coefficients and their slopes. These include third bodies."""
    reactions, root, inverse_root = kinetics.reactions, scratch.root, scratch.inverse_root
    T = scratch.base[0]
    inverse = 1.0 / T
    _equilibrium_factors(kinetics, scratch, n, inverse, with_slopes)
    binary_log, binary_inverse = LOG2_E * log_T, LOG2_E * inverse
    for r in span(len(reactions)):
        reaction = reactions[r]
        a, b, c = reaction.reactants[0], reaction.reactants[1], reaction.reactants[2]
        d, e, f = reaction.products[0], reaction.products[1], reaction.products[2]
        forward, reverse, power = spread(reaction.factor, T), spread(0.0, T), spread(0.0, T)
        if reaction.varies:
            power = reaction.scale + reaction.exponent * binary_log - reaction.activation * binary_inverse
            forward *= exp2(power)
        if reaction.reversible:
            if by_precision(T, False, True):  # an equilibrium constant alone would overflow
                reverse = reaction.factor * exp2(power + 2.0 * _rise(reaction, scratch.gibbs))
            else:
                ratio = (root[d] * inverse_root[a]) * (root[e] * inverse_root[b])
                if reaction.has_third:
                    ratio *= root[f] * inverse_root[c]
                # Below some 35 K one factor may overflow and another vanish. The NaN then counts as zero.
                reverse = forward * at_most(at_least(reverse, ratio * ratio), 1e280)
        reactants, products = mass_action(reactions, r, scratch.concentration)
        scratch.progress[r] = forward * reactants - reverse * products
        if with_slopes:
            slope = (reaction.exponent + reaction.activation * inverse) * inverse
            scratch.forward[r], scratch.reverse[r] = forward, reverse
            scratch.forward_slope[r] = slope
            scratch.reverse_slope[r] = slope + _rise(reaction, scratch.gibbs_slope)
    apply_collisions(kinetics.collisions, scratch, T, log_T, with_slopes)
    if with_slopes:
        for i in span(len(kinetics.colliders.starts) - 1):
            scratch.base_collider[i] = scratch.collider[i]


@lane_inline
def extrapolated_progress(kinetics: Kinetics, scratch: Scratch, T: Lanes) -> None:
    """Fill `progress` from the latest coefficients and slopes, to second order in 1/T and first in [M]."""
    warming = (T - scratch.base[0]) * scratch.base[0] / T
    for r in span(len(kinetics.reactions)):
        reactants, products = mass_action(kinetics.reactions, r, scratch.concentration)
        x, y = scratch.forward_slope[r] * warming, scratch.reverse_slope[r] * warming
        forward = scratch.forward[r] * (1.0 + x * (1.0 + 0.5 * x))
        reverse = scratch.reverse[r] * (1.0 + y * (1.0 + 0.5 * y))
        scratch.progress[r] = forward * reactants - reverse * products
    for r in span(len(kinetics.collisions)):
        i = kinetics.collisions[r].collider
        change = scratch.collider[i] - scratch.base_collider[i]
        scratch.progress[r] *= 1.0 + scratch.collider_slope[r] * change


@lane_inline
def _equilibrium_factors(
    kinetics: Kinetics, scratch: Scratch, n: int, inverse: Lanes, with_slopes: bool
) -> None:
    """One exponential per species gives every equilibrium constant. Square roots survive cold gas."""
    root, inverse_root, gibbs_slope = scratch.root, scratch.inverse_root, scratch.gibbs_slope
    if with_slopes:
        for k in span(n):
            gibbs_slope[k] = (1.0 - scratch.enthalpy[k] * inverse * (1 / GAS_CONSTANT)) * inverse
    powers = len(kinetics.powers.starts) - 1
    for i in span(powers):
        scratch.gibbs[n + POWERS + i] = row_product(kinetics.powers, i, scratch.gibbs)
        gibbs_slope[n + POWERS + i] = row_product(kinetics.powers, i, gibbs_slope)
    if by_precision(inverse, True, False):
        for k in span(n + POWERS + powers if powers else n):
            root[k] = exp2(scratch.gibbs[k])
            inverse_root[k] = 1.0 / root[k]
