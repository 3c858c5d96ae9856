"""The standard k-ε model (Launder and Sharma's constants) for a temporal plane jet.

On a mesh that moves with the mean flow, each cell keeps its mass dm = ρ dy and nothing is convected:

    dU/dt = ∂/∂m (ρ² ν ∂U/∂m),                    ν = C_μ k²/ε,  P = ν (∂U/∂y)²
    dk/dt = ∂/∂m (ρ² ν/σ_k ∂k/∂m) + P - ε
    dε/dt = ∂/∂m (ρ² ν/σ_ε ∂ε/∂m) + (C_1 P - C_2 ε) ε/k
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dptsv

from tpdf.kernels.jit import Floats

C_MU, C_1, C_2, SIGMA_K, SIGMA_EPSILON = 0.09, 1.44, 1.92, 1.0, 1.3
_LARGEST_GROWTH = 0.005  # of k in one sub-step; the scheme is of first order in this


class Turbulence(NamedTuple):
    """The state of each mass cell, in SI units."""

    volume: Floats
    """1/ρ."""
    U: Floats
    k: Floats
    epsilon: Floats

    @property
    def viscosity(self) -> Floats:
        return C_MU * self.k**2 / self.epsilon

    def centres(self, mass: Floats) -> Floats:
        """Where the cells lie, m. `mass` is theirs, kg/m²."""
        return np.cumsum(mass * self.volume) - 0.5 * mass * self.volume


def advance(state: Turbulence, mass: Floats, dt: float) -> Turbulence:
    """The state `dt` seconds later at the same density. No flux passes either end."""
    gap = np.diff(state.centres(mass))
    remaining = dt
    while remaining > 0:
        volume, U, k, epsilon = state
        viscosity, rate = state.viscosity, epsilon / k
        conductance = _at_faces(viscosity / volume) / gap
        production = viscosity * _shear_squared(U, gap)
        h = remaining / np.ceil(remaining * max((production / k).max(), rate.max()) / _LARGEST_GROWTH)
        state = Turbulence(
            volume,
            _implicit(U, mass, h * conductance, 0.0),
            _implicit(k + h * production, mass, h * conductance / SIGMA_K, h * rate),
            _implicit(
                epsilon + h * C_1 * rate * production, mass, h * conductance / SIGMA_EPSILON, h * C_2 * rate
            ),
        )
        remaining -= h
    return state


def _at_faces(values: Floats) -> Floats:
    return 0.5 * (values[1:] + values[:-1])


def _shear_squared(U: Floats, gap: Floats) -> Floats:
    return _at_faces(np.concatenate([[0.0], np.diff(U) / gap, [0.0]])) ** 2


def _implicit(values: Floats, mass: Floats, exchange: Floats, loss: Floats | float) -> Floats:
    """Implicit Euler for diffusion and a linear sink, which keeps k and ε positive."""
    diagonal = mass * (1 + loss)
    diagonal[:-1] += exchange
    diagonal[1:] += exchange
    return dptsv(diagonal, -exchange, mass * values)[2]
