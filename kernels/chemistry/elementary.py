"""The exponential and the logarithm of `Lanes`, as accurate as the round-off in x allows."""

import math

from numpy.polynomial import Chebyshev, Polynomial

from tpdf.kernels.lanes import ROUNDER, Lanes, binary_exponent, lane_inline, times_power_of_two
from tpdf.kernels.vectors import at_least, at_most

_LN2 = math.log(2)
_LARGEST_POWER = 1000.0


def _economised(taylor: list[float], low: float, high: float, terms: int) -> tuple[float, ...]:
    """A nearly minimax polynomial on an interval, from a longer Taylor series."""
    series = Polynomial(taylor).convert(domain=[low, high], kind=Chebyshev).truncate(terms)
    return tuple(map(float, series.convert(kind=Polynomial).coef))


_EXP2 = _economised(
    [_LN2 ** (i + 1) / math.factorial(i + 1) for i in range(16)], -0.5, 0.5, 10
)  # (2^r - 1)/r
_LOG = _economised([2 / (2 * i + 1) for i in range(14)], 0, (3 - math.sqrt(8)) ** 2, 8)  # 2 atanh(s)/s in s²


@lane_inline
def exp2(x: Lanes) -> Lanes:
    """2^x, with x held within ±1000, so that the result is never zero or infinite."""
    x = at_most(at_least(x, -_LARGEST_POWER), _LARGEST_POWER)
    power = (x + ROUNDER) - ROUNDER
    r = x - power
    c, square = _EXP2, r * r
    odd = c[0] + square * (c[2] + square * (c[4] + square * (c[6] + square * c[8])))
    even = c[1] + square * (c[3] + square * (c[5] + square * (c[7] + square * c[9])))
    return times_power_of_two(1.0 + r * (odd + r * even), power)


@lane_inline
def exp(x: Lanes) -> Lanes:
    return exp2(x * (1 / _LN2))


@lane_inline
def log(x: Lanes) -> Lanes:
    """ln x, with x held above 1e-300, as in Cantera's rate expressions."""
    x = at_least(x, 1e-300)
    power = binary_exponent(x * math.sqrt(2.0))
    mantissa = times_power_of_two(x, -power)
    s = (mantissa - 1.0) / (mantissa + 1.0)
    c, u = _LOG, s * s
    series = c[0] + u * (c[1] + u * (c[2] + u * (c[3] + u * (c[4] + u * (c[5] + u * (c[6] + u * c[7]))))))
    return power * _LN2 + s * series
