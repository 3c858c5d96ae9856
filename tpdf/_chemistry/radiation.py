"""Optically thin radiation by H2O and CO2: ρ dh/dt = -4σ (T⁴ - T_b⁴) Σ p_k a_k."""

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy.constants import Stefan_Boltzmann, atm

from tpdf._chemistry.mechanism import Mechanism
from tpdf._errors import InputError
from tpdf.kernels.chemistry.tables import GAS_CONSTANT
from tpdf.kernels.jit import Floats

BACKGROUND = 300.0
"""T_b, K."""
_FITTED = (300.0, 3000.0)
# Planck-mean absorption coefficients in 1/(m atm), as polynomials in 1000 K/T, from the TNF Workshop.
_ABSORPTION = {
    "H2O": (-0.23093, -1.1239, 9.4153, -2.9988, 0.51382, -1.8684e-5),
    "CO2": (18.741, -121.31, 273.5, -194.05, 56.31, -5.8169),
}


class Radiation:
    def __init__(self, mechanism: Mechanism) -> None:
        self._mechanism = mechanism
        self._fits = {
            row: fit for name, fit in _ABSORPTION.items() if (row := mechanism.row_of(name)) is not None
        }
        if not self._fits:
            raise InputError(
                "radiation: only H2O and CO2 radiate, and the mechanism has neither. Remove the key."
            )

    def emission(self, T: Floats, Y: Floats) -> Floats:
        """4σ Σ p_k a_k/ρ, W/kg/K⁴. It does not depend on the pressure."""
        inverse, molar_mass = 1000 / np.clip(T, *_FITTED), self._mechanism.molar_mass
        moles = sum(Y[row] / molar_mass[row] * polyval(inverse, fit) for row, fit in self._fits.items())
        return 4 * Stefan_Boltzmann * GAS_CONSTANT / atm * T * moles

    def cool(self, phi: Floats, guess: Floats, dt: float | Floats) -> None:
        """Take `dt` seconds' loss from the enthalpy. T relaxes towards T_b, so no step is too long."""
        T = self._mechanism.temperature(phi, guess)
        heat_capacity = self._mechanism.heat_capacity(T, phi[:-1])
        rate = self.emission(T, phi[:-1]) * (T + BACKGROUND) * (T**2 + BACKGROUND**2) / heat_capacity
        phi[-1] -= heat_capacity * (T - BACKGROUND) * rate * dt / (1 + rate * dt)
