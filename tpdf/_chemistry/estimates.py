"""What can be known about a mechanism's rates before seeing any particle."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tpdf._chemistry.kinetics_tables import rate_coefficients
from tpdf._chemistry.mechanism import Mechanism
from tpdf.kernels.chemistry.conserve import Conserved
from tpdf.kernels.chemistry.screening import COLD
from tpdf.kernels.chemistry.tables import GAS_CONSTANT, sparse
from tpdf.kernels.compiler.lanes import WIDTH
from tpdf.kernels.jit import Floats

_MARGIN = 1.5
"""Covers a rate coefficient that peaks between the sampled temperatures, pressures or colliders."""
_FLAME_TEMPERATURE = 1500.0
_BAND = 1.1
_NO_RATE = 1e-24
"""A rate coefficient, in kmol, m and s, that is as good as zero."""


class Estimate(NamedTuple):
    ceilings: Floats
    stiffness: float


def conserved(mechanism: Mechanism) -> Conserved:
    """Nothing is assumed of a user's source."""
    gas, lowest = mechanism.gas, np.zeros(len(mechanism.species))
    if mechanism.kinetics.user_source:
        return Conserved(mechanism.thermo._replace(atoms=sparse([])), lowest - math.inf)
    for reaction in gas.reactions() if gas.n_reactions else []:
        for name, order in reaction.orders.items():
            if order == 0 and name in reaction.reactants:
                lowest[gas.species_index(name)] = -math.inf
    return Conserved(mechanism.thermo, lowest)


def pressure_band(p: float) -> float:
    """The top of p's band. One estimate serves a band, so a rigid vessel seldom needs a new one."""
    return _BAND ** (math.floor(math.log(p, _BAND)) + 1)


def estimate(mechanism: Mechanism, high: float) -> Estimate:
    """The cold ceilings and the typical stiffness in the band of pressures up to `high`."""
    if mechanism.kinetics.user_source:
        return Estimate(np.empty((0, 2)), 0.0)
    low = high / _BAND
    ceilings = np.maximum(_cold_ceilings(mechanism, low), _cold_ceilings(mechanism, high))
    return Estimate(ceilings, _typical_stiffness(mechanism, low))


def reach(
    mechanism: Mechanism, p: float, in_single: Callable[[Floats, Floats], Floats]
) -> tuple[float, float]:
    """K: the range about flame temperatures in which single precision holds all the rate coefficients.

    `in_single` gives them from T and Y, as `rate_coefficients` does.
    """
    Y = np.repeat(mechanism.molar_mass[:, None] / mechanism.molar_mass.sum(), WIDTH, axis=1)
    T, sound = np.geomspace(200, 5000, 4 * WIDTH), []
    for block in T.reshape(-1, WIDTH):
        exact = rate_coefficients(mechanism.gas, block, p, Y[:, 0])
        close = abs(in_single(block, Y) - exact) <= 1e-3 * abs(exact) + _NO_RATE
        sound.append(close.all(axis=(0, 1)))
    unsound = T[~np.concatenate(sound)]
    colder, hotter = unsound[unsound < _FLAME_TEMPERATURE], unsound[unsound >= _FLAME_TEMPERATURE]
    span = T[(T > colder.max(initial=0.0)) & (T < hotter.min(initial=math.inf))]
    return float(span.min(initial=math.inf)), float(span.max(initial=0.0))


def _cold_ceilings(mechanism: Mechanism, p: float) -> Floats:
    """For each reaction and direction, a bound on its part in any |dY/dt| of a cold particle.

    It is to be multiplied by the product of the mole fractions and by the gas's kmol/kg.
    """
    kinetics, n = mechanism.kinetics, len(mechanism.species)
    # A third body is at its weakest and strongest in some pure species.
    efficiencies = np.zeros((len(kinetics.colliders.starts) - 1, n + 2))
    efficiencies[_rows(kinetics.colliders.starts), kinetics.colliders.terms["column"]] = (
        kinetics.colliders.terms["weight"]
    )
    extremes = {0, *efficiencies[:, :n].argmin(axis=1), *efficiencies[:, :n].argmax(axis=1)}
    T = np.geomspace(*COLD, WIDTH)
    fastest = np.max([_frequencies(mechanism, T, p, np.eye(1, n, k)[0]) for k in extremes], axis=(0, 3))
    starts, terms = kinetics.stoichiometry
    heaviest = np.zeros(len(kinetics.reactions))
    np.maximum.at(heaviest, terms["column"], abs(terms["weight"]) * mechanism.molar_mass[_rows(starts)])
    return _MARGIN * heaviest[:, None] * fastest


def _typical_stiffness(mechanism: Mechanism, p: float) -> float:
    """1/s: how fast the shortest-lived species is used up in a hot, equimolar gas. It guides cost only."""
    reactions, n = mechanism.kinetics.reactions, len(mechanism.species)
    Y = mechanism.molar_mass / mechanism.molar_mass.sum()
    frequencies = _frequencies(mechanism, np.array([_FLAME_TEMPERATURE]), p, Y)[..., 0]
    frequencies *= float(n) ** (1 - _orders(mechanism))
    consumed = np.stack([reactions["reactants"], reactions["products"]], axis=1)
    return float(np.bincount(consumed.ravel(), frequencies.repeat(3), minlength=n)[:n].max())


def _frequencies(mechanism: Mechanism, T: Floats, p: float, Y: Floats) -> Floats:
    """(reaction, direction, T): the rate coefficients for mole fractions, 1/s."""
    coefficients = rate_coefficients(mechanism.gas, T, p, Y)
    return abs(coefficients) * (p / GAS_CONSTANT / T) ** (_orders(mechanism)[..., None] - 1)


def _orders(mechanism: Mechanism) -> Floats:
    reactions = mechanism.kinetics.reactions
    return np.column_stack([reactions["forward_order"], reactions["reverse_order"]])


def _rows(starts: np.ndarray) -> np.ndarray:
    """The row of each term of a sparse matrix."""
    return np.repeat(np.arange(len(starts) - 1), np.diff(starts))
