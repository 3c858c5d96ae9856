"""Linear-Burke rates: the mixture rule LMR-R, as Cantera evaluates it.

A partner i has the mole fraction X_i and the efficiency ε_i(T), which is 1 for the reference and for any
species not named. With ε = Σ ε_i X_i, the rate coefficient is k = Σ (ε_i X_i/ε) k_i(T, p ε/ε_i).
A partner with no rate of its own has the reference's, k_0(T, p ε).
"""

import math

from tpdf.kernels.chemistry.elementary import exp, log
from tpdf.kernels.chemistry.pressure import Factor, apply, chebyshev, falloff, plog_level
from tpdf.kernels.chemistry.tables import (
    AS_REFERENCE,
    BY_CHEBYSHEV,
    BY_FALLOFF,
    GAS_CONSTANT,
    TOTAL,
    Kinetics,
    Record,
    Scratch,
)
from tpdf.kernels.compiler.lanes import Lanes, lane_inline, lane_routine, spread, tiny
from tpdf.kernels.compiler.spans import span
from tpdf.kernels.compiler.vectors import at_least, bits, where


@lane_routine
def apply_linear_burke(
    kinetics: Kinetics, scratch: Scratch, n: int, p: float, with_slopes: bool, extrapolated: bool
) -> None:
    """Multiply each `progress` by its k. One that is `extrapolated` in T lacks only the change of X."""
    partners, C, T = kinetics.partners, scratch.concentration, scratch.base[0]
    log_T, inverse, volume = log(T), 1.0 / T, 1.0 / C[n + TOTAL]
    first = 0
    while first < len(partners):
        r, end = partners[first].reaction, int(partners[first].end)
        mean, mean_slope = spread(1.0, T), spread(0.0, T)
        scratch.efficiency[first] = 1.0
        for i in span(first + 1, end):
            e, X = partners[i].efficiency, C[partners[i].species] * volume
            scratch.efficiency[i] = efficiency = e[0] * exp(e[1] * log_T - e[2] * inverse)
            mean += (efficiency - 1.0) * X
            mean_slope += efficiency * X * (e[1] + e[2] * inverse) * inverse
        scale = 1.0 / at_least(mean, tiny(T))

        # Start from k_0, and let each partner with a rate of its own replace its share of it.
        k = by_T = by_mean = k_0 = k_0_by_T = k_0_by_p = spread(0.0, T)
        for i in span(first, end):
            partner, by_own = partners[i], spread(0.0, T)
            if partner.form != AS_REFERENCE:
                weight = scratch.efficiency[i] * scale
                own, slope, order = _own_rate(kinetics, partner, T, log_T, math.log(p) - log(weight))
                if i == first:
                    k_0, k_0_by_T, k_0_by_p = own, own * slope, own * order
                    k, by_T, by_mean = k_0, k_0_by_T, k_0_by_p
                else:
                    share, gain, e = weight * C[partner.species] * volume, own - k_0, partner.efficiency
                    k += share * gain
                    by_efficiency = (gain - own * order) * (e[1] + e[2] * inverse) * inverse
                    by_T += share * (own * slope - k_0_by_T + by_efficiency)
                    by_mean += share * (own * order - k_0_by_p - gain)  # ∂k/∂ ln ε
                    by_own = weight * gain
            if with_slopes:
                scratch.partner_slope[i] = by_own

        relative = where(k > tiny(T), 1.0 / k, 0.0)
        by_mean *= scale
        if extrapolated:
            scratch.progress[r] *= k / at_least(scratch.base_rate[first], tiny(T))
        else:
            apply(scratch, r, k, (by_T + by_mean * mean_slope) * relative, with_slopes)
        if with_slopes:
            scratch.base_rate[first] = k
            for i in span(first + 1, end):
                by_X = scratch.partner_slope[i] + by_mean * (scratch.efficiency[i] - 1.0)
                scratch.partner_slope[i] = by_X * relative
        first = end


@lane_inline
def _own_rate(kinetics: Kinetics, partner: Record, T: Lanes, log_T: Lanes, log_p: Lanes) -> Factor:
    """A partner's rate coefficient, at a pressure that differs from lane to lane."""
    inverse = 1.0 / T
    if partner.form == BY_CHEBYSHEV:
        return chebyshev(partner.chebyshev, kinetics.chebyshev_coefficients, T, log_p)
    if partner.form == BY_FALLOFF:
        a, M = partner.leading, exp(log_p) * inverse * (1 / GAS_CONSTANT)
        factor, slope, order = falloff(partner.falloff, M, T, log_T, inverse)
        k = factor * a[0] * exp(a[1] * log_T - a[2] * inverse)
        return k, slope + (a[1] + a[2] * inverse - order) * inverse, order
    levels, first, last = kinetics.levels, int(partner.plog.first), int(partner.plog.end) - 1
    log_k = slope = order = spread(0.0, T)
    for i in span(first, last + 1):
        # A level counts between its neighbours, and alone beyond the end of the list.
        here = levels[i].log_pressure
        below = levels[i - 1].log_pressure if i > first else -math.inf
        above = levels[i + 1].log_pressure if i < last else math.inf
        near = (log_p >= below) & (log_p < above)
        if bits(near):
            steepness = where(log_p < here, spread(1.0 / (here - below), T), 1.0 / (here - above))
            weight = 1.0 + steepness * (log_p - here)
            level, level_slope = plog_level(levels[i], kinetics.level_rates, log_T, inverse)
            log_k = where(near, log_k + weight * level, log_k)
            slope = where(near, slope + weight * level_slope, slope)
            order = where(near, order + steepness * level, order)
    return exp(log_k), slope, order
