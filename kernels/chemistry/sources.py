"""The rate of change of a state, adiabatic and at constant pressure."""

from tpdf.kernels.chemistry.elementary import log
from tpdf.kernels.chemistry.powers import power_products
from tpdf.kernels.chemistry.progress import exact_progress, extrapolated_progress
from tpdf.kernels.chemistry.sparse import row_product
from tpdf.kernels.chemistry.tables import (
    GAS_CONSTANT,
    TOTAL,
    Kinetics,
    Scratch,
    Thermo,
)
from tpdf.kernels.chemistry.thermo import species_thermo
from tpdf.kernels.chemistry.user import user_source
from tpdf.kernels.compiler.lanes import Lanes, Rows, by_precision, lane_inline, spread
from tpdf.kernels.compiler.packing import call_at
from tpdf.kernels.compiler.spans import span
from tpdf.kernels.compiler.vectors import at_least

SPECIES_ONLY, EXACT, WITH_SLOPES, EXTRAPOLATED = range(4)
"""What `evaluate` does. The first leaves out dT/dt. The last saves all the exponentials, by extrapolating
the rate coefficients of the latest `WITH_SLOPES`."""


@lane_inline
def evaluate(
    thermo: Thermo, kinetics: Kinetics, scratch: Scratch, state: Rows, p: float, how: int, source: Rows
) -> None:
    """Fill `source` with the time derivative of `state`."""
    n = len(thermo.molar_mass)
    T, log_T = state[n], spread(0.0, state)
    if how != EXTRAPOLATED:
        log_T = log(T)
        species_thermo(thermo, scratch, state, log_T, how != SPECIES_ONLY)
    if by_precision(T, kinetics.user_source, 0):
        user_source(kinetics.user_source, thermo, scratch, state, p, source)
    else:
        volume = _concentrations(kinetics, scratch, state, n, p)
        if how == EXTRAPOLATED:
            extrapolated_progress(kinetics, scratch, T)
        else:
            exact_progress(kinetics, scratch, n, log_T, how == WITH_SLOPES)
        if kinetics.uncommon:
            call_at(kinetics.uncommon, (kinetics, scratch, n, p, how == WITH_SLOPES, how == EXTRAPOLATED))
        for k in span(n):
            source[k] = volume * row_product(kinetics.stoichiometry, k, scratch.progress)
    if how != SPECIES_ONLY:
        heat = spread(0.0, T)
        for k in span(n):
            heat -= scratch.enthalpy[k] * source[k]
        source[n] = heat / scratch.base[1]


@lane_inline
def total_amount(state: Rows, n: int) -> Lanes:
    """kmol/kg."""
    total = spread(0.0, state)
    for k in span(n):
        total += state[k]
    return total


@lane_inline
def _concentrations(kinetics: Kinetics, scratch: Scratch, state: Rows, n: int, p: float) -> Lanes:
    """Fill the concentrations of species and colliders, and return the specific volume."""
    C = scratch.concentration
    volume = total_amount(state, n) * state[n] * (GAS_CONSTANT / p)
    density = 1.0 / volume
    for k in span(n):
        C[k] = density * state[k]
    C[n + TOTAL] = (p / GAS_CONSTANT) / state[n]
    if len(kinetics.powers.terms):
        power_products(kinetics.powers, kinetics.trace, C, n)
    least = by_precision(C, 1e-60, 1e-20)  # kmol/m³; an absent collider still has a slope
    for i in span(len(kinetics.colliders.starts) - 1):
        scratch.collider[i] = at_least(row_product(kinetics.colliders, i, C), least)
    return volume
