"""The rate of change of a state, adiabatic and at constant pressure."""

from tpdf.kernels.chemistry.coefficients import rate_coefficients
from tpdf.kernels.chemistry.elementary import exp, log
from tpdf.kernels.chemistry.sparse import row_product
from tpdf.kernels.chemistry.tables import (
    GAS_CONSTANT,
    POWERS,
    TOTAL,
    Kinetics,
    Records,
    Scratch,
    Sparse,
    Thermo,
)
from tpdf.kernels.chemistry.thermo import species_thermo
from tpdf.kernels.chemistry.user import user_source
from tpdf.kernels.lanes import Lanes, Rows, at_least, lane_inline, lane_routine, spread, where

SPECIES_ONLY, EXACT, WITH_SLOPES, EXTRAPOLATED = range(4)
"""What `evaluate` does. The first leaves out dT/dt. The last saves all the exponentials: it takes the rate
coefficients from the latest `WITH_SLOPES`, to second order in 1/T and first order in [M]."""

_LEAST_COLLIDER = 1e-60
"""kmol/m³. An absent collider still has a slope."""


@lane_inline
def evaluate(
    thermo: Thermo, kinetics: Kinetics, scratch: Scratch, state: Rows, p: float, how: int, source: Rows
) -> None:
    """Fill `source` with the time derivative of `state`."""
    n = len(thermo.molar_mass)
    T, log_T = state[n], spread(0.0)
    if how != EXTRAPOLATED:
        log_T = log(T)
        species_thermo(thermo, scratch, state, log_T, how != SPECIES_ONLY)
    heat = spread(0.0)
    if kinetics.user_source:
        user_source(kinetics.user_source, thermo, scratch, state, p, source)
        for k in range(n):
            heat -= scratch.enthalpy[k] * source[k]
    else:
        volume = _concentrations(kinetics, scratch, state, n, p)
        if how == EXTRAPOLATED:
            _extrapolated_progress(kinetics, scratch, (T - scratch.base[0]) * scratch.base[0] / T)
        else:
            rate_coefficients(kinetics, scratch, n, log_T, p, how == WITH_SLOPES)
            if how == WITH_SLOPES:
                for i in range(len(kinetics.colliders.starts) - 1):
                    scratch.base_collider[i] = scratch.collider[i]
            for r in range(len(kinetics.reactions)):
                reactants, products = mass_action(kinetics.reactions, r, scratch.concentration)
                scratch.progress[r] = scratch.forward[r] * reactants - scratch.reverse[r] * products
        for k in range(n):
            rate = volume * row_product(kinetics.stoichiometry, k, scratch.progress)
            source[k] = rate
            heat -= scratch.enthalpy[k] * rate
    source[n] = heat / scratch.base[1]


@lane_inline
def total_amount(state: Rows, n: int) -> Lanes:
    """kmol/kg."""
    total = spread(0.0)
    for k in range(n):
        total += state[k]
    return total


@lane_inline
def mass_action(reactions: Records, r: int, C: Rows) -> tuple[Lanes, Lanes]:
    """The products of the concentrations on the two sides of reaction r."""
    reaction = reactions[r]
    left, right = reaction.reactants, reaction.products
    reactants, products = C[left[0]] * C[left[1]], C[right[0]] * C[right[1]]
    if reaction.has_third:
        return reactants * C[left[2]], products * C[right[2]]
    return reactants, products


@lane_routine
def power_products(powers: Sparse, C: Rows, n: int) -> None:
    """Fill the rows of the power products. As in Cantera, one is zero unless all its species are present."""
    for i in range(len(powers.starts) - 1):
        logarithm, present = spread(0.0), spread(1.0)
        for j in range(powers.starts[i], powers.starts[i + 1]):
            term = powers.terms[j]
            logarithm += term.weight * log(C[term.column])
            present = where(C[term.column] > 0.0, present, 0.0)
        C[n + POWERS + i] = present * exp(logarithm)


@lane_inline
def _concentrations(kinetics: Kinetics, scratch: Scratch, state: Rows, n: int, p: float) -> Lanes:
    """Fill the concentrations of species and colliders, and return the specific volume."""
    C = scratch.concentration
    volume = total_amount(state, n) * state[n] * (GAS_CONSTANT / p)
    density = 1.0 / volume
    for k in range(n):
        C[k] = density * state[k]
    C[n + TOTAL] = (p / GAS_CONSTANT) / state[n]
    if len(kinetics.powers.terms):
        power_products(kinetics.powers, C, n)
    for i in range(len(kinetics.colliders.starts) - 1):
        scratch.collider[i] = at_least(row_product(kinetics.colliders, i, C), _LEAST_COLLIDER)
    return volume


@lane_inline
def _extrapolated_progress(kinetics: Kinetics, scratch: Scratch, warming: Lanes) -> None:
    for r in range(len(kinetics.reactions)):
        reactants, products = mass_action(kinetics.reactions, r, scratch.concentration)
        x, y = scratch.forward_slope[r] * warming, scratch.reverse_slope[r] * warming
        forward = scratch.forward[r] * (1.0 + x * (1.0 + 0.5 * x))
        reverse = scratch.reverse[r] * (1.0 + y * (1.0 + 0.5 * y))
        scratch.progress[r] = forward * reactants - reverse * products
    for r in range(len(kinetics.collisions)):
        i = kinetics.collisions[r].collider
        change = scratch.collider[i] - scratch.base_collider[i]
        scratch.progress[r] *= 1.0 + scratch.collider_slope[r] * change
