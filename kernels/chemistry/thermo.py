"""Ideal-gas thermodynamics from NASA polynomials. Outside its range a fit is extrapolated, as in Cantera."""

import math

from tpdf.kernels.chemistry.elementary import log
from tpdf.kernels.chemistry.tables import Scratch, Thermo
from tpdf.kernels.compiler.lanes import Lanes, Mask, Rows, lane_inline, magnitude, spread
from tpdf.kernels.compiler.spans import span
from tpdf.kernels.compiler.vectors import at_least, at_most, bits, highest, item, lowest, where

_LAST_CORRECTION = 1e-3
"""K. Newton's method squares it, which leaves round-off."""
_LARGEST_JUMP = 10.0
"""K. Fits that do not meet leave a gap in h, across which Newton's method hops for ever."""
_ITERATIONS = 40


@lane_inline
def species_thermo(thermo: Thermo, scratch: Scratch, state: Rows, log_T: Lanes, with_heat: bool) -> None:
    """Fill each species' Gibbs function and, `with_heat`, its enthalpy; and `scratch.base`."""
    n = len(thermo.molar_mass)
    T = state[n]
    inverse, ordered = 1.0 / T, where(T > 0.0, T, 0.0)
    coldest, hottest = lowest(ordered), highest(ordered)
    heat_capacity = spread(0.0, T)
    for k in span(n):
        h = cp = g = spread(0.0, T)
        for i in span(thermo.first_piece[k], thermo.first_piece[k + 1]):
            piece = thermo.pieces[i]
            if hottest <= piece.above or coldest > piece.up_to:
                continue
            inside, a, b, c = T > piece.above, piece.enthalpy, piece.heat_capacity, piece.gibbs
            new_g = c[0] + c[5] * inverse + c[6] * log_T + T * (c[1] + T * (c[2] + T * (c[3] + T * c[4])))
            if thermo.nasa9:
                new_g += (c[7] * inverse + c[8] * log_T) * inverse
            g = where(inside, new_g, g)
            if with_heat:
                new_h = a[0] + T * (a[1] + T * (a[2] + T * (a[3] + T * (a[4] + T * a[5]))))
                new_cp = b[0] + T * (b[1] + T * (b[2] + T * (b[3] + T * b[4])))
                if thermo.nasa9:
                    new_h += a[6] * inverse + a[7] * log_T
                    new_cp += (b[5] * inverse + b[6]) * inverse
                h, cp = where(inside, new_h, h), where(inside, new_cp, cp)
        scratch.gibbs[k] = g
        if with_heat:
            scratch.enthalpy[k] = h
            heat_capacity += cp * state[k]
    scratch.base[0] = T
    scratch.base[1] = heat_capacity


@lane_inline
def fit_mixture(thermo: Thermo, Y: Rows, T: Lanes, polynomial: Rows) -> tuple[Lanes, Lanes]:
    """Sum the species' fits at T into one polynomial for h. Return the range over which it holds."""
    bounds, mixture = thermo.bounds, thermo.mixture
    low = high = T
    for i in span(len(mixture)):
        inside = (T > bounds[i]) & (T <= bounds[i + 1])
        if bits(inside):
            low, high = where(inside, bounds[i], low), where(inside, bounds[i + 1], high)
            for j in range(0, mixture.shape[2], 2):  # two sums at a time keep the processor busy, and fit it
                even = odd = spread(0.0, T)
                for k in span(mixture.shape[1]):
                    fit, y = mixture[i, k], Y[k]
                    even, odd = even + item(fit, j) * y, odd + item(fit, j + 1) * y
                polynomial[j] = where(inside, even, polynomial[j])
                polynomial[j + 1] = where(inside, odd, polynomial[j + 1])
    return low, high


@lane_inline
def enthalpy_and_slope(a: Rows, T: Lanes, nasa9: bool) -> tuple[Lanes, Lanes]:
    """h in J/kg and cp in J/kg/K, from the polynomial of `fit_mixture`."""
    h = a[5]
    cp = spread(0.0, T)
    for j in range(4, -1, -1):
        cp = cp * T + h
        h = h * T + a[j]
    if nasa9:
        h += a[6] / T + a[7] * log(T)
        cp += (a[7] - a[6] / T) / T
    return h, cp


@lane_inline
def find_temperature(thermo: Thermo, Y: Rows, h: Lanes, T: Lanes, wanted: Mask, polynomial: Rows) -> Lanes:
    """The temperature at which Y has the enthalpy h, from a guess T, in the wanted lanes; or NaN."""
    T = where((T > 100.0) & (T < 3000.0), T, where(T > 100.0, 3000.0, 300.0))  # fits are sound in here
    low = high = change = T
    for _ in span(_ITERATIONS):
        if bits(wanted & ((T <= low) | (T > high))):
            low, high = fit_mixture(thermo, Y, T, polynomial)
        found, cp = enthalpy_and_slope(polynomial, T, thermo.nasa9)
        change = (h - found) / cp
        T = where(wanted, T + at_most(at_least(change, -0.5 * T), 0.5 * T), T)
        wanted = wanted & (magnitude(change) > _LAST_CORRECTION)
        if not bits(wanted):
            return T
    return where(wanted & (magnitude(change) > at_most(T, _LARGEST_JUMP)), math.nan, T)
