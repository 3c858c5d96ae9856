"""Interaction by exchange with the mean: dφ/dt = -½Ω(φ - φ̃)."""

import math

import numpy as np

from tpdf.kernels.jit import Floats, Ints, kernel
from tpdf.kernels.mixing.cells import dot, is_uniform, total

# Up to here eight terms of the series for 1 - exp(-x) are exact to round-off.
_SERIES_LIMIT = 0.04


@kernel
def mix_iem(cells: Ints, phi: Floats, weight: Floats, start: Ints, frequency: Floats, dt: float) -> None:
    """Mix `cells` in place. `phi` is (scalars, particles), and `frequency` is Ω at each particle."""
    for cell in cells:
        first, end = start[cell], start[cell + 1]
        fraction, exchanged = np.empty(end - first), np.empty(end - first)
        mass = exchange(weight[first:end], frequency[first:end], 0.5 * dt, fraction, exchanged)
        if mass > 0.0:
            for scalar in range(len(phi)):
                values = phi[scalar, first:end]
                if not is_uniform(values):
                    relax(values, fraction, dot(exchanged, values) / mass)


@kernel
def exchange(weight: Floats, frequency: Floats, time: float, fraction: Floats, exchanged: Floats) -> float:
    """Fill in the `fraction` 1 - exp(-frequency time) and the mass `exchanged`; return the sum of that.

    Relaxing towards the mean over the exchanged mass, not the whole, is what conserves where Ω varies.
    """
    beyond_series = 0
    for i in range(len(weight)):
        x = frequency[i] * time
        tail = 1 / 120 - x * (1 / 720 - x * (1 / 5040 - x * (1 / 40320)))
        fraction[i] = x * (1.0 - x * (1 / 2 - x * (1 / 6 - x * (1 / 24 - x * tail))))
        beyond_series += x > _SERIES_LIMIT
    if beyond_series:
        for i in range(len(weight)):
            fraction[i] = -math.expm1(-frequency[i] * time)
    for i in range(len(weight)):
        exchanged[i] = weight[i] * fraction[i]
    return total(exchanged)


@kernel
def relax(values: Floats, fraction: Floats, target: float) -> None:
    """Move each value its own fraction of the way to `target`."""
    for i in range(len(values)):
        values[i] -= fraction[i] * (values[i] - target)
