"""A user's source-term function. Kernels call it through a pointer, so they need no recompiling."""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from numba import types

from tpdf.kernels.chemistry.tables import Scratch, Thermo
from tpdf.kernels.compiler.lanes import WIDTH, Rows, lane_routine
from tpdf.kernels.compiler.packing import call_c_function
from tpdf.kernels.compiler.spans import span
from tpdf.kernels.jit import Floats

UserSource = Callable[[float, float, Floats], Floats]


def compile_source(source: UserSource, n: int) -> Any:
    """Wrap a Numba function ``(T, p, Y) -> dY/dt``. The result has an `address`, valid while it lives."""

    @numba.cfunc(types.void(types.float64, types.float64, types.CPointer(types.float64)), error_model="numpy")
    def wrapper(T: float, p: float, pointer: Any) -> None:
        exchange = numba.carray(pointer, 2 * n)
        for k in range(n):
            exchange[n + k] = np.nan
        try:
            rates = source(T, p, exchange[:n])
        except Exception:  # the NaNs make the integrator retry, and in the end report the state
            return
        if len(rates) == n:
            for k in range(n):
                exchange[n + k] = rates[k]

    return wrapper


@lane_routine
def user_source(address: int, thermo: Thermo, scratch: Scratch, state: Rows, p: float, source: Rows) -> None:
    """Fill the species' rows of `source`, one lane at a time."""
    n, exchange = len(thermo.molar_mass), scratch.exchange
    for lane in span(WIDTH):
        for k in span(n):
            exchange[0, k] = state[k, lane] * thermo.molar_mass[k]
        call_c_function(address, (state[n, lane], p, exchange))
        for k in span(n):
            source[k, lane] = exchange[0, n + k] * thermo.moles_per_mass[k]
