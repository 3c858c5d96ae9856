"""The gas's properties as the DNS's kernels take them."""

from collections.abc import Callable

import cantera as ct
import numpy as np
from numpy.polynomial import Chebyshev, Polynomial
from numpy.typing import DTypeLike

from tpdf._chemistry.mechanism import Mechanism
from tpdf._dns.solver.transport import Transport
from tpdf.kernels.dns.gas import HOTTEST, PIVOT, Gas
from tpdf.kernels.jit import Floats

_TERMS = 18
"""An even number."""


def tabulate_gas(mechanism: Mechanism, law: Transport, pressure: float, dtype: DTypeLike) -> Gas:
    thermo, per_kelvin = mechanism.thermo, ct.gas_constant / pressure / mechanism.molar_mass
    tables = thermo.bounds, thermo.mixture, per_kelvin, _series(law.conductivity), _series(np.log)
    return Gas(*(np.array(table, dtype, order="C") for table in tables))


def _series(function: Callable[[Floats], Floats]) -> Floats:
    """A power of T costs more than all else in a cell, and is nearly a polynomial in this variable."""
    reach = (HOTTEST - PIVOT) / (HOTTEST + PIVOT)
    fit = Chebyshev.interpolate(lambda x: function(PIVOT * (1 + x) / (1 - x)), _TERMS - 1, [-reach, reach])
    coefficients = fit.convert(kind=Polynomial).coef
    return np.pad(coefficients, (0, _TERMS - len(coefficients)))[::-1].astype(float)
