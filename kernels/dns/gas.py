"""The temperature, the volume and the conductivity of every cell, in one pass."""

import math
from typing import NamedTuple

from tpdf.kernels.compiler.lanes import lane_inline, lane_kernel
from tpdf.kernels.compiler.vectors import Vector, at_least, at_most, bits, item, load, prefetch, store, where
from tpdf.kernels.dns.grid import RUN, Grid, extent, runs
from tpdf.kernels.jit import Floats, Ints

COLDEST, HOTTEST = 100.0, 6000.0
"""K. A series holds between these, and is constant beyond."""
PIVOT = math.sqrt(COLDEST * HOTTEST)
_AHEAD = 4 * RUN
"""Cells. The species are too many streams for a processor to prefetch by itself."""
_LAST_CORRECTION = 0.1
"""K. Newton's method leaves about 10⁻⁴/K times its square."""
_LARGEST_JUMP = 10.0
"""K. Fits that do not meet leave a gap in h, across which Newton's method hops for ever."""


class Gas(NamedTuple):
    bounds: Floats
    """The temperatures between which the `fits` hold."""
    fits: Floats
    """(range, species, coefficient): the enthalpy, J/kg, in T⁰ to T⁵, and for NASA-9 in 1/T and ln T."""
    per_kelvin: Floats
    """Each species' volume at 1 K, m³/kg."""
    conductivity: Floats
    """A series for Γ, kg/m/s: the coefficients of the powers of (T − PIVOT)/(T + PIVOT), from the highest."""
    logarithm: Floats
    """Likewise for ln T."""


@lane_kernel
def update_gas(planes: Ints, grid: Grid, gas: Gas, phi: Floats, rounds: int, out: Floats) -> None:
    """The rows of `out` are T, 1/ρ, Γ, and the size of the negative mass fractions together.

    T is improved from its last value up to `rounds` times, and is NaN if that fails.
    """
    n = len(gas.per_kelvin)
    for j in runs(grid, planes):
        first, end = extent(grid, planes, j)
        for i in range(first, end, RUN):
            T, h = load(out, (0, i), RUN), load(phi, (n, i), RUN)
            change = volume = deficit = 0.0 * h
            for _ in range(rounds):
                low, high, fit = _fit_mixture(gas, phi, i, T)
                for _ in range(2):
                    found, cp = _enthalpy_and_slope(gas, fit, T)
                    change = (h - found) / cp
                    T += at_most(
                        at_least(change, -0.25 * T), 0.25 * T
                    )  # a fit goes wild far beyond its range
                change = at_least(change, -change)
                if not bits((change > _LAST_CORRECTION) | (T <= low) | (T > high)):
                    break
            T = where((T > 1.0) & (change < _LARGEST_JUMP), T, math.nan)
            for k in range(n):
                y = load(phi, (k, i), RUN)
                prefetch(phi, (k, i + _AHEAD))
                volume, deficit = volume + item(gas.per_kelvin, k) * y, deficit - at_most(y, 0.0)
            store(out, (0, i), T)
            store(out, (1, i), volume * T)
            store(out, (3, i), deficit)
    for j in runs(grid, planes):  # apart, so that the processor overlaps the long series of several vectors
        first, end = extent(grid, planes, j)
        for i in range(first, end, RUN):
            store(out, (2, i), _series(gas.conductivity, load(out, (0, i), RUN)))


@lane_inline
def mixture_enthalpy(gas: Gas, amounts: Floats, i: int, T: Vector) -> Vector:
    """Σ h × amount over the species' rows, with h in J/kg."""
    return _enthalpy_and_slope(gas, _fit_mixture(gas, amounts, i, T)[2], T)[0]


@lane_inline
def _fit_mixture(gas: Gas, Y: Floats, i: int, T: Vector) -> tuple[Vector, Vector, tuple[Vector, ...]]:
    """The range about T in which one polynomial gives the mixture's h, and its coefficients."""
    fits = gas.fits
    low = high = a = b = c = d = e = f = inverse = logarithm = 0.0 * T
    for r in range(len(fits)):
        inside = (T > gas.bounds[r]) & (T <= gas.bounds[r + 1])
        if bits(inside):
            low, high = where(inside, gas.bounds[r], low), where(inside, gas.bounds[r + 1], high)
            for k in range(fits.shape[1]):
                y = where(inside, load(Y, (k, i), RUN), 0.0)
                a, b = a + item(fits, (r, k, 0)) * y, b + item(fits, (r, k, 1)) * y
                c, d = c + item(fits, (r, k, 2)) * y, d + item(fits, (r, k, 3)) * y
                e, f = e + item(fits, (r, k, 4)) * y, f + item(fits, (r, k, 5)) * y
            for k in range(fits.shape[1] if fits.shape[2] > 6 else 0):  # apart, to spare the registers
                y = where(inside, load(Y, (k, i), RUN), 0.0)
                inverse += item(fits, (r, k, 6)) * y
                logarithm += item(fits, (r, k, 7)) * y
    return low, high, (a, b, c, d, e, f, inverse, logarithm)


@lane_inline
def _enthalpy_and_slope(gas: Gas, a: tuple[Vector, ...], T: Vector) -> tuple[Vector, Vector]:
    h = a[0] + T * (a[1] + T * (a[2] + T * (a[3] + T * (a[4] + T * a[5]))))
    cp = a[1] + T * (2.0 * a[2] + T * (3.0 * a[3] + T * (4.0 * a[4] + T * (5.0 * a[5]))))
    if gas.fits.shape[2] > 6:
        h += a[6] / T + a[7] * _series(gas.logarithm, T)
        cp += (a[7] - a[6] / T) / T
    return h, cp


@lane_inline
def _series(coefficients: Floats, T: Vector) -> Vector:
    T = at_most(at_least(T, COLDEST), HOTTEST)
    x, total = (T - PIVOT) / (T + PIVOT), 0.0 * T
    square, odd = x * x, total
    for n in range(0, len(coefficients), 2):
        odd, total = odd * square + item(coefficients, n), total * square + item(coefficients, n + 1)
    return total + x * odd
