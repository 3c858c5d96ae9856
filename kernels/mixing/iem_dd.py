"""IEM with differential diffusion (Richardson and Chen 2012, Eqs. 11, 14 and 15).

Each scalar's amount w φ relaxes exponentially at its own rate, so it is conserved and never turns negative.
The first `species` rows are mass fractions, whose amounts add up to the new weight.
"""

import math

import numpy as np

from tpdf.kernels.compiler.vectors import add_up, at_least, filled, highest, load, store
from tpdf.kernels.jit import Floats, Ints, kernel
from tpdf.kernels.mixing.cells import cell_omega_dt
from tpdf.kernels.mixing.iem import SERIES_LIMIT, small_fraction
from tpdf.kernels.sums import STRIDE, dot, is_uniform, squares_about, total

_LONGEST = 0.1
"""The most that a given mixing rate times one sub-step may come to."""
_TOLERANCE = 1e-4
"""On a matched rate, relative to it."""
_SLOW = 0.01
"""Rates below this multiple of Ω are matched to the same absolute tolerance as it is."""
_FAINT = 1e-10
"""A scalar whose rms is under this share of its mean has no variance to match."""


@kernel
def mix_iem_dd(
    cells: Ints,
    phi: Floats,
    weight: Floats,
    start: Ints,
    frequency: Floats,
    dt: float,
    factor: Floats,
    species: int,
) -> None:
    """Mix `cells` in place, scalar k at ``factor[k]`` times the `frequency` at the particle."""
    for cell in cells:
        first, end = start[cell], start[cell + 1]
        fraction, growth = np.empty(end - first), np.ones(end - first)
        mixed = False
        for k in range(len(phi)):
            values = phi[k, first:end]
            if not is_uniform(values):
                time = 0.5 * dt * factor[k]
                mass, amount = _exchange(values, weight[first:end], frequency[first:end], time, fraction)
                if mass > 0.0:
                    _relax(values, fraction, amount / mass, 1.0 if k < species else 0.0, growth)
                    mixed = True
        if mixed and species:
            _take_up_growth(phi, first, weight[first:end], growth)


@kernel
def _exchange(
    values: Floats, weight: Floats, frequency: Floats, time: float, fraction: Floats
) -> tuple[float, float]:
    """Fill in the `fraction` 1 - exp(-frequency time). Return the mass exchanged and the amount in it."""
    masses = amounts = largest = filled(0.0, STRIDE)
    whole = len(weight) // STRIDE * STRIDE
    for i in range(0, whole, STRIDE):
        x = load(frequency, i, STRIDE) * time
        share = small_fraction(x)
        store(fraction, i, share)
        exchanged = load(weight, i, STRIDE) * share
        masses, amounts = masses + exchanged, amounts + exchanged * load(values, i, STRIDE)
        largest = at_least(x, largest)
    mass, amount = add_up(masses), add_up(amounts)
    if highest(largest) > SERIES_LIMIT:
        whole, mass, amount = 0, 0.0, 0.0
    for i in range(whole, len(weight)):
        exponent = frequency[i] * time
        fraction[i] = -math.expm1(-exponent) if exponent > SERIES_LIMIT else small_fraction(exponent)
        mass += weight[i] * fraction[i]
        amount += weight[i] * fraction[i] * values[i]
    return mass, amount


@kernel
def _relax(values: Floats, fraction: Floats, target: float, is_species: float, growth: Floats) -> None:
    for i in range(len(values)):
        change = fraction[i] * (values[i] - target)
        values[i] -= change
        growth[i] -= is_species * change


@kernel
def _take_up_growth(phi: Floats, first: int, weight: Floats, growth: Floats) -> None:
    """Turn amounts per unit of the old weight into compositions."""
    for i in range(len(weight)):
        weight[i] *= growth[i]
        growth[i] = 1.0 / growth[i]
    for k in range(len(phi)):
        values = phi[k, first:]
        for i in range(len(weight)):
            values[i] *= growth[i]


@kernel
def mix_at_rates(
    cells: Ints,
    phi: Floats,
    weight: Floats,
    start: Ints,
    frequency: Floats,
    dt: float,
    factor: Floats,
    species: int,
    rate: Floats,
) -> Floats:
    """As `mix_iem_dd`, but with the cell's mean Ω, and factors that make variances fall at `rate` times it.

    A scalar whose rate is NaN keeps its factor. Returns each scalar's worst relative error in its rate.
    """
    worst, fastest = np.zeros(len(phi)), 0.0
    for k in range(len(phi)):
        fastest = max(fastest, factor[k] if math.isnan(rate[k]) else abs(rate[k]))
    for cell in cells:
        first, end = start[cell], start[cell + 1]
        omega_dt = cell_omega_dt(weight[first:end], frequency[first:end], dt)
        sub_steps = math.ceil(omega_dt * fastest / _LONGEST)
        for _ in range(sub_steps):
            _step_at_rates(phi, first, weight[first:end], omega_dt / sub_steps, factor, species, rate, worst)
    return worst


@kernel
def _step_at_rates(
    phi: Floats,
    first: int,
    weight: Floats,
    omega_dt: float,
    factor: Floats,
    species: int,
    rate: Floats,
    worst: Floats,
) -> None:
    """Find the fraction of the way to its mean that each scalar must go, by Newton's method, and go there."""
    scalars, count, mass = len(phi), len(weight), total(weight)
    mean, variance = np.empty(scalars), np.empty(scalars)
    fraction, floor = np.empty(scalars), np.empty(scalars)
    offset, matched, growth = np.empty((scalars, count)), np.empty(scalars, np.bool_), np.empty(count)
    for k in range(scalars):
        values = phi[k, first : first + count]
        mean[k] = dot(weight, values) / mass
        lowest = values[0]
        for i in range(count):
            offset[k, i] = values[i] - mean[k]
            lowest = min(lowest, values[i])
        squares = variance[k] = squares_about(mean[k], values, weight)
        matched[k] = squares > mass * (_FAINT * mean[k]) ** 2 and not math.isnan(rate[k])
        # A scalar may have to move away from its mean. A species then keeps at least half of its amount.
        floor[k] = (
            max(-0.5 * lowest / (mean[k] - lowest), -_LONGEST) if k < species and matched[k] else -_LONGEST
        )
        fraction[k] = max(-math.expm1(-0.5 * omega_dt * (rate[k] if matched[k] else factor[k])), floor[k])
    slope = _sensitivities(offset, weight, mean, variance, species)

    excess, miss = np.zeros(scalars), np.zeros(scalars)
    for attempt in range(20):
        if attempt:
            _solve_within_bounds(slope, excess, matched, floor, fraction)
        growth[:] = 1.0
        for k in range(species):
            for i in range(count):
                growth[i] -= fraction[k] * offset[k, i]
        largest = 0.0
        for k in range(scalars):
            if matched[k]:
                squares = 0.0
                for i in range(count):
                    amount = (1.0 - fraction[k]) * offset[k, i] + (1.0 - growth[i]) * mean[k]
                    squares += weight[i] * amount * amount / growth[i]
                excess[k] = squares - variance[k] * math.exp(-rate[k] * omega_dt)
                miss[k] = abs(excess[k]) / (variance[k] * omega_dt * max(abs(rate[k]), _SLOW))
                largest = max(largest, miss[k])
        if largest < _TOLERANCE:
            break

    for k in range(scalars):
        worst[k] = max(worst[k], miss[k])
        for i in range(count):
            phi[k, first + i] -= fraction[k] * offset[k, i]
    _take_up_growth(phi, first, weight, growth)


@kernel
def _sensitivities(offset: Floats, weight: Floats, mean: Floats, variance: Floats, species: int) -> Floats:
    """How scalar a's variance changes with scalar b's fraction: -2 V δ_ab + Σ w φ_a² Y_b' (Appendix C)."""
    slope, lever = np.zeros((len(offset), len(offset))), np.empty(len(weight))
    for a in range(len(offset)):
        for i in range(len(weight)):
            lever[i] = weight[i] * offset[a, i] * (offset[a, i] + 2.0 * mean[a])
        for b in range(species):
            slope[a, b] = dot(lever, offset[b])
        slope[a, a] -= 2.0 * variance[a]
    return slope


@kernel
def _solve_within_bounds(
    slope: Floats, excess: Floats, matched: np.ndarray, floor: Floats, fraction: Floats
) -> None:
    """Change the matched fractions to cancel `excess`, by Gauss-Seidel sweeps that respect their bounds."""
    for _ in range(100):
        for b in range(len(fraction)):
            if matched[b] and slope[b, b] < 0.0:
                # The upper bound keeps at least half of every weight.
                change = min(max(fraction[b] - excess[b] / slope[b, b], floor[b]), 0.4) - fraction[b]
                fraction[b] += change
                for a in range(len(fraction)):
                    excess[a] += slope[a, b] * change
