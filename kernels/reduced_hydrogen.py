"""Source terms of the two-step and one-step hydrogen schemes, for one state. Units are kmol, m, s and K.

    I   3 H2 + O2 = 2 H2O + 2 H        ω_I  = w1 − w7 + w9 + w11
    II  2 H + M = H2 + M               ω_II = w5 + w6 + w7 + w8

The w are the net rates of the first 13 reactions of the hydrogen mechanism; the others involve H2O2.
OH and O follow from the partial equilibrium of reactions 3 and 2, and HO2 from its steady state.
With H in steady state too, ω_I = ω_II is the rate of the single step 2 H2 + O2 = 2 H2O.
"""

import math
from typing import NamedTuple

import numpy as np

from tpdf.kernels.jit import Floats, inline, kernel

SPECIES = ("H2", "O2", "H2O", "N2", "H", "O", "OH", "HO2")
"""The one-step scheme carries the first four, and the two-step scheme five."""
REACTIONS = 13

_GAS_CONSTANT = 8314.46261815324
_REFERENCE_PRESSURE = 101325.0
_SCARCE = 1e-6
"""Partial equilibrium divides by [H2]. Step I fades out below this mole fraction of it."""
_LOG_LEAST_H = -60.0
_BISECTIONS = 52


class Rates(NamedTuple):
    molar_mass: Floats
    efficiency: Floats
    """Of each species as a third body."""
    nasa: Floats
    """(species, 15): the middle temperature, then the hot and the cold NASA-7 polynomial."""
    arrhenius: Floats
    """(reactions, 3): ln A, b and the activation temperature."""
    stoichiometry: Floats
    """(reactions, species): products less reactants."""


@kernel
def reduced_source(T: float, p: float, Y: Floats, rates: Rates) -> Floats:
    """dY/dt of four or five species, which selects the scheme."""
    amounts = np.zeros(5)
    for k in range(len(Y)):
        amounts[k] = max(Y[k], 0.0) / rates.molar_mass[k]
    total = p / (_GAS_CONSTANT * T)
    density, M = total / amounts.sum(), 0.0
    for k in range(len(Y)):
        M += density * amounts[k] * rates.efficiency[k]
    major = density * amounts[0], density * amounts[1], density * amounts[2]
    forward, reverse = _coefficients(T, rates)

    H = density * amounts[4]
    if len(Y) == 4:
        low, high = _LOG_LEAST_H, 0.0
        for _ in range(_BISECTIONS):
            middle = 0.5 * (low + high)
            H = total * math.exp(middle)
            first, second = _global_rates(forward, reverse, major, H, M, total)
            low, high = (middle, high) if first > second else (low, middle)
    first, second = _global_rates(forward, reverse, major, H, M, total)
    if len(Y) == 4:
        first = second

    production = second - 3 * first, -first, 2 * first, 0.0, 2 * (first - second)
    source = np.empty(len(Y))
    for k in range(len(Y)):
        source[k] = production[k] * rates.molar_mass[k] / density
    return source


@inline
def _coefficients(T: float, rates: Rates) -> tuple[Floats, Floats]:
    """Forward and reverse rate coefficients, indexed by the reactions' numbers."""
    log_T, log_standard = math.log(T), math.log(_REFERENCE_PRESSURE / (_GAS_CONSTANT * T))
    potential = np.empty(len(rates.nasa))
    for k in range(len(potential)):
        a = rates.nasa[k, 1:8] if rates.nasa[k, 0] < T else rates.nasa[k, 8:]
        powers = T * (a[1] / 2 + T * (a[2] / 6 + T * (a[3] / 12 + T * a[4] / 20)))
        potential[k] = a[0] * (1 - log_T) - powers + a[5] / T - a[6] - log_standard
    forward, reverse = np.zeros(REACTIONS + 1), np.zeros(REACTIONS + 1)
    for r in range(REACTIONS):
        log_rate = rates.arrhenius[r, 0] + rates.arrhenius[r, 1] * log_T - rates.arrhenius[r, 2] / T
        forward[r + 1] = math.exp(log_rate)
        for k in range(len(potential)):
            log_rate += rates.stoichiometry[r, k] * potential[k]
        reverse[r + 1] = math.exp(log_rate)
    return forward, reverse


@inline
def _global_rates(
    f: Floats, b: Floats, major: tuple[float, float, float], H: float, M: float, total: float
) -> tuple[float, float]:
    """ω_I and ω_II, from the forward and backward coefficients."""
    H2, O2, H2O = major
    divisor = H2 + _SCARCE * total
    OH = b[3] / f[3] * H2O * H / divisor
    O = b[2] / f[2] * OH * H / divisor  # noqa: E741
    made = O2 * (f[8] * H * M + b[10] * H2 + b[12] * OH + b[13] * H2O) + b[9] * OH * OH + b[11] * H2O * O
    lost = b[8] * M + (f[9] + f[10] + f[11]) * H + f[12] * O + f[13] * OH
    HO2 = made / lost if lost > 0.0 else 0.0

    w1 = f[1] * O2 * H - b[1] * OH * O
    w5 = M * (f[5] * H * H - b[5] * H2)
    w6 = M * (f[6] * H * OH - b[6] * H2O)
    w7 = M * (f[7] * O * O - b[7] * O2)
    w8 = M * (f[8] * H * O2 - b[8] * HO2)
    w9 = f[9] * HO2 * H - b[9] * OH * OH
    w11 = f[11] * HO2 * H - b[11] * H2O * O
    first = w1 - w7 + w9 + w11
    return first * H2 / divisor, w5 + w6 + w7 + w8
