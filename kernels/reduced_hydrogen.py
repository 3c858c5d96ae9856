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
_BISECTIONS = 9
_SECANTS = 12
_CLOSE = 1e-13
"""In the logarithm of the steady state's H."""
_COLD = 500.0
"""K. Below it nothing reacts, unless H is brought there."""
_NO_H = 1e-14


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
    source = np.zeros(len(Y))
    if T < _COLD and (len(Y) == 4 or Y[4] < _NO_H):
        return source
    moles = colliders = 0.0
    for k in range(len(Y)):
        source[k] = max(Y[k], 0.0) / rates.molar_mass[k]  # kmol/kg, for now
        moles, colliders = moles + source[k], colliders + source[k] * rates.efficiency[k]
    total = p / (_GAS_CONSTANT * T)
    density = total / moles
    M, major = density * colliders, (density * source[0], density * source[1], density * source[2])
    forward, reverse = _coefficients(T, rates)

    H = _steady_hydrogen(forward, reverse, major, M, total) if len(Y) == 4 else density * source[4]
    first, second = _global_rates(forward, reverse, major, H, M, total)
    if len(Y) == 4:  # they differ by round-off, which must not use up H2 that is not there
        first = second = first if abs(first) < abs(second) else second

    production = second - 3 * first, -first, 2 * first, 0.0, 2 * (first - second)
    for k in range(len(Y)):
        source[k] = production[k] * rates.molar_mass[k] / density
    return source


@inline
def _steady_hydrogen(
    f: Floats, b: Floats, major: tuple[float, float, float], M: float, total: float
) -> float:
    """[H] at which ω_I = ω_II. Its logarithm is bracketed by bisection, and then found by secants."""
    low, high = _LOG_LEAST_H, 0.0
    last = last_gain = guess = gain = 0.0
    for count in range(_BISECTIONS + _SECANTS):
        trial = 0.5 * (low + high)
        if count >= _BISECTIONS and gain != last_gain:
            secant = guess - gain * (guess - last) / (gain - last_gain)
            if abs(secant - guess) < _CLOSE:
                break
            trial = secant if low < secant < high else trial
        first, second = _global_rates(f, b, major, total * math.exp(trial), M, total)
        last, last_gain, guess, gain = guess, gain, trial, first - second
        low, high = (guess, high) if gain > 0 else (low, guess)
    return total * math.exp(guess)


@inline
def _coefficients(T: float, rates: Rates) -> tuple[Floats, Floats]:
    """Forward and reverse rate coefficients, indexed by the reactions' numbers."""
    log_T, log_standard = math.log(T), math.log(_REFERENCE_PRESSURE / (_GAS_CONSTANT * T))
    room = np.empty((3, REACTIONS + 1))
    forward, reverse, potential = room[0], room[1], room[2]
    a = rates.nasa
    for k in range(len(SPECIES)):
        i = 1 if a[k, 0] < T else 8
        powers = T * (a[k, i + 1] / 2 + T * (a[k, i + 2] / 6 + T * (a[k, i + 3] / 12 + T * a[k, i + 4] / 20)))
        potential[k] = a[k, i] * (1 - log_T) - powers + a[k, i + 5] / T - a[k, i + 6] - log_standard
    for r in range(REACTIONS):
        log_rate = rates.arrhenius[r, 0] + rates.arrhenius[r, 1] * log_T - rates.arrhenius[r, 2] / T
        forward[r + 1] = math.exp(log_rate)
        for k in range(len(SPECIES)):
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
