"""Forward and reverse rate coefficients, and the slopes of their logarithms in T."""

from tpdf.kernels.chemistry.elementary import exp
from tpdf.kernels.chemistry.pressure import apply_chebyshevs, apply_collisions, apply_plogs
from tpdf.kernels.chemistry.sparse import row_product
from tpdf.kernels.chemistry.tables import GAS_CONSTANT, POWERS, Kinetics, Scratch
from tpdf.kernels.lanes import Lanes, at_most, lane_inline


@lane_inline
def rate_coefficients(
    kinetics: Kinetics, scratch: Scratch, n: int, log_T: Lanes, p: float, with_slopes: bool
) -> None:
    """Fill `forward` and `reverse`, after `species_thermo`. Third bodies are part of the coefficients."""
    reactions, forward, slope = kinetics.reactions, scratch.forward, scratch.forward_slope
    T = scratch.base[0]
    inverse = 1.0 / T
    for r in range(len(reactions)):
        reaction = reactions[r]
        if reaction.varies:
            forward[r] = reaction.factor * exp(reaction.exponent * log_T - reaction.activation * inverse)
        else:
            forward[r] = reaction.factor
        if with_slopes:
            slope[r] = (reaction.exponent + reaction.activation * inverse) * inverse
    apply_collisions(kinetics.collisions, scratch, T, log_T, with_slopes)
    if len(kinetics.plogs):
        apply_plogs(kinetics, scratch, T, log_T, p)
    if len(kinetics.chebyshevs):
        apply_chebyshevs(kinetics, scratch, T, p)

    # One exponential per species gives every equilibrium constant. Square roots do not overflow in cold gas.
    root, inverse_root, gibbs_slope = scratch.root, scratch.inverse_root, scratch.gibbs_slope
    for k in range(n):
        root[k] = exp(scratch.gibbs[k])
        inverse_root[k] = 1.0 / root[k]
        if with_slopes:
            gibbs_slope[k] = (1.0 - scratch.enthalpy[k] * inverse * (1 / GAS_CONSTANT)) * inverse
    for i in range(len(kinetics.powers.starts) - 1):
        k = n + POWERS + i
        root[k] = exp(row_product(kinetics.powers, i, scratch.gibbs))
        inverse_root[k] = 1.0 / root[k]
        gibbs_slope[k] = row_product(kinetics.powers, i, gibbs_slope)
    for r in range(len(reactions)):
        reaction = reactions[r]
        if reaction.reversible:
            a, b, c = reaction.reactants[0], reaction.reactants[1], reaction.reactants[2]
            d, e, f = reaction.products[0], reaction.products[1], reaction.products[2]
            ratio = (root[d] * inverse_root[a]) * (root[e] * inverse_root[b])
            if reaction.has_third:
                ratio *= root[f] * inverse_root[c]
            scratch.reverse[r] = forward[r] * at_most(ratio * ratio, 1e280)
            if with_slopes:
                change = gibbs_slope[d] - gibbs_slope[a] + (gibbs_slope[e] - gibbs_slope[b])
                if reaction.has_third:
                    change += gibbs_slope[f] - gibbs_slope[c]
                scratch.reverse_slope[r] = slope[r] + change
