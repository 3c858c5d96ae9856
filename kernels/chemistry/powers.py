"""Products of concentrations to any orders, as global mechanisms have them.

An order a below 1 gives C^a an infinite slope where the species runs out, which stalls an implicit method.
So C^a is taken as C (C² + ε²)^((a - 1)/2). That is linear below ε, and off by (1 - a) ε²/2C² above it.
"""

from tpdf.kernels.chemistry.elementary import exp, log
from tpdf.kernels.chemistry.tables import POWERS, Sparse
from tpdf.kernels.compiler.lanes import Lanes, Rows, lane_inline, lane_routine, spread, tiny
from tpdf.kernels.compiler.spans import span
from tpdf.kernels.compiler.vectors import at_least, where

TRACE = 1e-9
"""ε, kmol/m³. In a flame at 1 atm that is a mole fraction of about 10⁻⁷."""


@lane_inline
def _power(C: Lanes, order: float, trace: float) -> tuple[Lanes, Lanes]:
    """C^order and its slope. As in Cantera, it is zero if the species is absent. `trace` is ε."""
    if order == 0.0:
        return where(C > 0.0, spread(1.0, C), 0.0), spread(0.0, C)
    if order > 1.0 or trace == 0.0:
        ratio = where(C > 0.0, exp((order - 1.0) * log(at_least(C, tiny(C)))), 0.0)
        return C * ratio, order * ratio
    square = C * C + trace * trace
    ratio = exp(0.5 * (order - 1.0) * log(square))
    return C * ratio, ratio * (1.0 + (order - 1.0) * (C * C / square))


@lane_routine
def power_products(powers: Sparse, trace: float, C: Rows, n: int) -> None:
    """Fill the rows of `C` that hold the products."""
    for i in span(len(powers.starts) - 1):
        product = spread(1.0, C)
        for j in span(powers.starts[i], powers.starts[i + 1]):
            product *= _power(C[powers.terms[j].column], powers.terms[j].weight, trace)[0]
        C[n + POWERS + i] = product


@lane_inline
def power_slope(powers: Sparse, trace: float, C: Rows, i: int, by: int) -> Lanes:
    """The derivative of product i by the concentration in its term `by`."""
    product = spread(1.0, C)
    for j in span(powers.starts[i], powers.starts[i + 1]):
        value, slope = _power(C[powers.terms[j].column], powers.terms[j].weight, trace)
        product *= slope if j == by else value
    return product
