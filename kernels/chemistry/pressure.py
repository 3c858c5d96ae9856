"""Rate coefficients that depend on pressure or on a third body, with Cantera's conventions.

Each routine finds a factor and its ∂ ln/∂T, and applies them to the reaction's Arrhenius rate.
"""

import math

from tpdf.kernels.chemistry.elementary import exp, log
from tpdf.kernels.chemistry.tables import LINDEMANN, THREE_BODY, TROE, Kinetics, Record, Records, Scratch
from tpdf.kernels.compiler.lanes import Lanes, lane_inline, lane_routine, spread, tiny
from tpdf.kernels.compiler.spans import span
from tpdf.kernels.compiler.vectors import at_most, where
from tpdf.kernels.jit import Floats

_LOG10_E = 1 / math.log(10)

Factor = tuple[Lanes, Lanes, Lanes]
"""A rate coefficient or a factor of one, its ∂ ln/∂T, and its ∂ ln/∂ ln p."""


@lane_inline
def apply(scratch: Scratch, r: int, factor: Lanes, slope: Lanes, with_slopes: bool) -> None:
    scratch.progress[r] *= factor
    if with_slopes:
        scratch.forward[r] *= factor
        scratch.reverse[r] *= factor
        scratch.forward_slope[r] += slope
        scratch.reverse_slope[r] += slope


@lane_inline
def apply_collisions(
    collisions: Records, scratch: Scratch, T: Lanes, log_T: Lanes, with_slopes: bool
) -> None:
    """Three-body, falloff and chemically activated reactions."""
    inverse = 1.0 / T
    for r in span(len(collisions)):
        collision = collisions[r]
        M = scratch.collider[collision.collider]
        if collision.form == THREE_BODY:
            apply(scratch, r, M, spread(0.0, T), with_slopes)
            if with_slopes:
                scratch.collider_slope[r] = 1.0 / M
            continue
        multiplier, slope, by_reduced = falloff(collision, M, T, log_T, inverse)
        apply(scratch, r, multiplier, slope, with_slopes)
        if with_slopes:
            scratch.collider_slope[r] = by_reduced / M


@lane_inline
def falloff(collision: Record, M: Lanes, T: Lanes, log_T: Lanes, inverse: Lanes) -> Factor:
    """What multiplies the leading rate. The derivatives are at constant [M], and by ln [M]."""
    log_factor, exponent, activation = collision.ratio[0], collision.ratio[1], collision.ratio[2]
    reduced = at_most(M * exp(log_factor + exponent * log_T - activation * inverse), 1e30)
    share = 1.0 / (1.0 + reduced)
    multiplier = share if collision.activated else reduced * share
    by_reduced = share - 1.0 if collision.activated else share  # ∂ ln k/∂ ln Pr
    slope = spread(0.0, T)
    if collision.form != LINDEMANN:
        centre, centre_slope = _centre(collision.centre, T, inverse)
        log_centre, log_reduced = log(centre), log(reduced) * _LOG10_E
        if collision.form == TROE:
            width, by_log_reduced, by_log_centre = _troe(log_reduced, log_centre * _LOG10_E)
            log_F = width * log_centre
        else:
            width = 1.0 / (1.0 + log_reduced * log_reduced)
            by_log_reduced, by_log_centre = -2.0 * log_reduced * width * width, spread(0.0, T)
            log_F = width * log_centre + collision.scale[1] * log_T
            multiplier *= collision.scale[0]
            slope = collision.scale[1] * inverse
        multiplier *= exp(log_F)
        by_reduced += _LOG10_E * log_centre * by_log_reduced
        slope += (width + _LOG10_E * log_centre * by_log_centre) * centre_slope
    slope += by_reduced * (exponent + activation * inverse) * inverse
    return multiplier, slope, by_reduced


@lane_inline
def _centre(c: Floats, T: Lanes, inverse: Lanes) -> tuple[Lanes, Lanes]:
    """F_cent, and the slope of its logarithm."""
    centre, slope = c[0] + c[1] * T, spread(c[1], T)
    for i in (2, 4):
        if c[i] != 0.0:
            term = c[i] * exp(-c[i + 1] * T)
            centre += term
            slope -= c[i + 1] * term
    if c[6] != 0.0:
        term = c[6] * exp(-c[7] * inverse)
        centre += term
        slope += c[7] * inverse * inverse * term
    return centre, where(centre > tiny(T), slope / centre, 0.0)


@lane_inline
def _troe(log_reduced: Lanes, log_centre: Lanes) -> tuple[Lanes, Lanes, Lanes]:
    """log F / log F_cent, in Troe's form, and its derivatives by the two decimal logarithms."""
    shifted = log_reduced - 0.4 - 0.67 * log_centre
    n = 0.75 - 1.27 * log_centre
    d = n - 0.14 * shifted
    scale = 1.0 / (d * d + shifted * shifted)
    common = -2.0 * shifted * d * scale * scale
    return d * d * scale, common * n, common * (1.27 * shifted - 0.67 * n)


@lane_routine
def apply_plogs(
    kinetics: Kinetics, scratch: Scratch, T: Lanes, log_T: Lanes, p: float, with_slopes: bool
) -> None:
    """ln k is linear in ln p between the listed pressures, and constant beyond them."""
    levels, rates, inverse = kinetics.levels, kinetics.level_rates, 1.0 / T
    for plog in kinetics.plogs:
        log_p = min(max(math.log(p), levels[plog.first].log_pressure), levels[plog.end - 1].log_pressure)
        log_k = slope = spread(0.0, T)
        for i in span(plog.first, plog.end):
            offset = log_p - levels[i].log_pressure
            neighbour = i + 1 if offset > 0.0 else i - 1
            weight = (
                1.0 - offset / (levels[neighbour].log_pressure - levels[i].log_pressure) if offset else 1.0
            )
            if weight > 0.0:
                level, level_slope = plog_level(levels[i], rates, log_T, inverse)
                log_k += weight * level
                slope += weight * level_slope
        apply(scratch, plog.reaction, exp(log_k), slope, with_slopes)


@lane_inline
def plog_level(level: Record, rates: Floats, log_T: Lanes, inverse: Lanes) -> tuple[Lanes, Lanes]:
    """ln k and ∂ ln k/∂T at one of the listed pressures."""
    k = slope = spread(0.0, log_T)
    for j in span(level.first, level.end):
        term = rates[j, 0] * exp(rates[j, 3] + rates[j, 1] * log_T - rates[j, 2] * inverse)
        k += term
        slope += term * (rates[j, 1] + rates[j, 2] * inverse)
    return log(k), where(k > tiny(k), slope * inverse / k, 0.0)


@lane_routine
def apply_chebyshevs(kinetics: Kinetics, scratch: Scratch, T: Lanes, p: float, with_slopes: bool) -> None:
    for fit in kinetics.chebyshevs:
        k, slope, _ = chebyshev(fit, kinetics.chebyshev_coefficients, T, math.log(p))
        apply(scratch, fit.reaction, k, slope, with_slopes)


@lane_inline
def chebyshev(fit: Record, coefficients: Floats, T: Lanes, log_p: float | Lanes) -> Factor:
    """log k is a Chebyshev series in 1/T and log p. One pressure for all lanes is the cheaper."""
    cold, hot = fit.inverse_temperatures[0], fit.inverse_temperatures[1]
    low, high = fit.log_pressures[0], fit.log_pressures[1]
    x = (2.0 / T - cold - hot) / (hot - cold)
    y = (2.0 * log_p - low - high) / (high - low)
    zero = 0.0 * y
    log_k = by_x = by_y = spread(0.0, T)
    in_x = spread(1.0, T), x, spread(0.0, T), spread(1.0, T)
    for i in span(fit.rows):
        weight = weight_slope = zero
        in_y = zero + 1.0, y, zero, zero + 1.0
        for j in span(fit.columns):
            coefficient = coefficients[fit.first + i * fit.columns + j]
            weight += coefficient * in_y[0]
            weight_slope += coefficient * in_y[2]
            in_y = _next_polynomial(y, in_y)
        log_k += weight * in_x[0]
        by_x += weight * in_x[2]
        by_y += weight_slope * in_x[0]
        in_x = _next_polynomial(x, in_x)
    slope = by_x * (-2.0 / _LOG10_E / (hot - cold)) / (T * T)
    return exp(log_k / _LOG10_E), slope, by_y * (2.0 / _LOG10_E / (high - low))


@lane_inline
def _next_polynomial(
    x: Lanes, latest: tuple[Lanes, Lanes, Lanes, Lanes]
) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """One step of Chebyshev's recurrence, on the latest two polynomials and then their slopes."""
    term, before, slope, slope_before = latest
    return 2.0 * x * term - before, term, 2.0 * (term + x * slope) - slope_before, slope
