"""The exponential and the logarithm of `Lanes`, as accurate as the round-off in x allows."""

import math

from numpy.polynomial import Chebyshev, Polynomial

from tpdf.kernels.compiler.lanes import (
    Lanes,
    binary_exponent,
    by_precision,
    lane_inline,
    power_of_two,
    rounded,
    tiny,
)
from tpdf.kernels.compiler.vectors import at_least, at_most

_LN2 = math.log(2)


def _economised(taylor: list[float], low: float, high: float, terms: int) -> tuple[float, ...]:
    """A nearly minimax polynomial on an interval, from a longer Taylor series."""
    series = Polynomial(taylor).convert(domain=[low, high], kind=Chebyshev).truncate(terms)
    return tuple(map(float, series.convert(kind=Polynomial).coef))


# (2^r - 1)/r, and 2 atanh(s)/s in s², for double and for single precision.
_EXP2, _SHORT_EXP2 = (
    _economised([_LN2 ** (i + 1) / math.factorial(i + 1) for i in range(16)], -0.5, 0.5, terms)
    for terms in (10, 4)
)
_LOG, _SHORT_LOG = (
    _economised([2 / (2 * i + 1) for i in range(14)], 0, (3 - math.sqrt(8)) ** 2, terms) for terms in (8, 3)
)


@lane_inline
def exp2(x: Lanes) -> Lanes:
    """2^x, which is never infinite. In double precision it is never zero either."""
    x = at_most(at_least(x, by_precision(x, -1000.0, -127.0)), by_precision(x, 1000.0, 126.0))
    r = x - rounded(x)
    c, d, square = _EXP2, _SHORT_EXP2, r * r
    odd = c[0] + square * (c[2] + square * (c[4] + square * (c[6] + square * c[8])))
    even = c[1] + square * (c[3] + square * (c[5] + square * (c[7] + square * c[9])))
    series = by_precision(x, odd + r * even, d[0] + r * (d[1] + r * (d[2] + r * d[3])))
    return (1.0 + r * series) * power_of_two(x)


@lane_inline
def exp(x: Lanes) -> Lanes:
    return exp2(x * (1 / _LN2))


@lane_inline
def log(x: Lanes) -> Lanes:
    """ln x, with x held above `tiny`, as in Cantera's rate expressions."""
    x = at_least(x, tiny(x))
    power = binary_exponent(x * math.sqrt(2.0))
    mantissa = x * power_of_two(-power)
    s = (mantissa - 1.0) / (mantissa + 1.0)
    c, d, u = _LOG, _SHORT_LOG, s * s
    series = c[0] + u * (c[1] + u * (c[2] + u * (c[3] + u * (c[4] + u * (c[5] + u * (c[6] + u * c[7]))))))
    return power * _LN2 + s * by_precision(x, series, d[0] + u * (d[1] + u * d[2]))
