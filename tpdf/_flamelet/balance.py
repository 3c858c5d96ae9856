"""The balance of diffusion and reaction in mixture-fraction space, which flamelets and CMC share.

    inertia (φ − φ_previous) = ½χ ∂²φ/∂z² + S(φ)

with unity Lewis numbers, in second-order differences. Newton's method works on a *state*: the mass
fractions and then the temperature, (species + 1, points). No enthalpy is ever inverted.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dgbsv

from tpdf._chemistry.mechanism import Mechanism
from tpdf._flamelet.grid import node_widths, slope_jumps
from tpdf.kernels.jit import Floats

_ITERATIONS = 10
_LARGEST_MOVE = 400.0  # K in one iteration
_COLDEST = 50.0  # K
# On the last Newton step, so the error that is left is about their square.
_RELATIVE_TOLERANCE = 1e-4
_ABSOLUTE_TOLERANCE = 1e-9

Steering = Callable[[Floats, Floats], float]
"""Given a Newton step at fixed χ and ∂state/∂ln χ, the change to make in ln χ."""


class Solution(NamedTuple):
    state: Floats
    gain: float
    """The factor by which steering has multiplied χ."""
    slope: Floats
    """∂state/∂ln χ."""
    iterations: int


def phi_of(mechanism: Mechanism, state: Floats) -> Floats:
    """The same mass fractions, with enthalpy in place of temperature."""
    return np.vstack([state[:-1], mechanism.enthalpy(state[-1], state[:-1])])


@dataclass(frozen=True)
class Balance:
    """One implicit Euler step, or with no inertia the steady state."""

    mechanism: Mechanism
    pressure: float
    z: Floats
    dissipation: Floats
    """χ at each node, 1/s; zero at both ends."""
    inertia: Floats
    """1/Δt at each node, 1/s."""
    previous: Floats
    """φ at the start of the step."""
    reacting: bool = True

    def solve(self, state: Floats, steering: Steering | None = None) -> Solution | None:
        """Newton's method from `state`. None if it does not converge."""
        gain = 1.0
        for iteration in range(1, _ITERATIONS + 1):
            step, slope = self._linearised(state, gain)
            shift = steering(step, slope) if steering else 0.0
            step += shift * slope
            if not np.isfinite(step).all():
                return None
            damping = 1 / max(1.0, np.abs(step[-1]).max() / _LARGEST_MOVE, abs(shift))
            state = np.maximum(state + damping * step, 0.0)
            gain *= np.exp(damping * shift)
            if state[-1].min() < _COLDEST:
                return None
            if (np.abs(step) <= _RELATIVE_TOLERANCE * state + _ABSOLUTE_TOLERANCE).all():
                return Solution(state, gain, slope, iteration)
        return None

    def _linearised(self, state: Floats, gain: float) -> tuple[Floats, Floats]:
        """The Newton step and ∂state/∂ln χ. Both are solved for in φ, where the band is narrowest."""
        size, points = state.shape
        phi = phi_of(self.mechanism, state)
        source, jacobian, heating = self._source(state)
        conductance = 0.5 * gain * self.dissipation / node_widths(self.z)
        diffusion = conductance * slope_jumps(self.z, phi)
        residual = diffusion + source - self.inertia * (phi - self.previous)

        to_next = np.append(conductance[:-1] / np.diff(self.z), 0.0)
        to_last = np.append(0.0, conductance[1:] / np.diff(self.z))
        # LAPACK's band storage, transposed: band[node, j, 2 size + i - j] is row i, column j of its block.
        band = np.zeros((points, size, 3 * size + 1))
        for j in range(size):
            band[:, j, 2 * size - j : 3 * size - j - 1] = -jacobian[:, j].T
        band[:, :, 2 * size] += (self.inertia + to_next + to_last)[:, None]
        band[1:, :, size] = -to_next[:-1, None]
        band[:-1, :, 3 * size] = -to_last[1:, None]
        sides = np.stack([residual.T.ravel(), diffusion.T.ravel()], axis=1)
        _, _, solved, singular = dgbsv(
            size, size, band.reshape(points * size, -1).T, sides, overwrite_ab=True
        )

        changes = solved.reshape(points, size, 2).T * (np.nan if singular else 1.0)
        changes[:, -1] = (heating * changes).sum(axis=1)
        return changes[0], changes[1]

    def _source(self, state: Floats) -> tuple[Floats, Floats, Floats]:
        """S, ∂S/∂φ as (species, scalars, points), and ∂T/∂φ, from one batch of nudged states."""
        size, points = state.shape
        nudge = 1e-7 * state + 1e-10
        batch = np.repeat(state[:, None], size + 1, axis=1)
        batch[range(size), range(size)] += nudge
        Y, T = batch[:-1].reshape(size - 1, -1), batch[-1].ravel()

        rates = (
            self.mechanism.rates(T, self.pressure, Y, as_integrated=True)
            if self.reacting
            else np.zeros_like(Y)
        )
        rates = rates.reshape(size - 1, size + 1, points)
        jacobian = (rates[:, :-1] - rates[:, -1:]) / nudge

        pure = np.repeat(np.eye(size - 1), points, axis=1)
        enthalpies = self.mechanism.enthalpy(np.tile(state[-1], size - 1), pure).reshape(size - 1, points)
        heating = np.vstack([-enthalpies, np.ones(points)])
        heating /= self.mechanism.heat_capacity(state[-1], state[:-1])

        by_temperature = jacobian[:, -1:].copy()
        jacobian[:, -1] = 0.0
        return np.vstack([rates[:, -1], np.zeros(points)]), jacobian + by_temperature * heating, heating
