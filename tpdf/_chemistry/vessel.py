"""A rigid, adiabatic vessel: parcels of gas that share one pressure."""

from dataclasses import dataclass

import numpy as np

from tpdf._chemistry.mechanism import Mechanism
from tpdf._errors import RunError
from tpdf.kernels.jit import Floats

_ITERATIONS = 50
_TOLERANCE = 1e-10


@dataclass(frozen=True)
class Vessel:
    """Parcels mix and react at constant pressure, and are then compressed with dh = v dp.

    The work V Δp is shared out by volume, so the internal energy ⟨h⟩ − pV is conserved to round-off.
    """

    mechanism: Mechanism
    volume: float
    """Per unit mass, m³/kg."""

    @classmethod
    def holding(cls, mechanism: Mechanism, Y: Floats, T: Floats, weight: Floats, pressure: float) -> "Vessel":
        return cls(mechanism, float(np.average(mechanism.specific_volume(T, pressure, Y), weights=weight)))

    def compress(self, phi: Floats, T: Floats, weight: Floats, pressure: float, rise: float) -> float:
        """Add the work of a `rise` in pressure to the enthalpy, and return the new pressure."""
        volumes = self.mechanism.specific_volume(self.mechanism.temperature(phi, T), pressure, phi[:-1])
        phi[-1] += rise * self.volume * volumes / np.average(volumes, weights=weight)
        return pressure + rise

    def fit(self, phi: Floats, T: Floats, weight: Floats, pressure: float) -> float:
        """Compress until the parcels just fill the vessel, update T and return the new pressure."""
        mechanism, Y = self.mechanism, phi[:-1]
        T[:] = mechanism.temperature(phi, T)
        gas_constant = mechanism.specific_volume(np.ones_like(T), 1.0, Y)
        enthalpy, before = phi[-1].copy(), pressure
        for _ in range(_ITERATIONS):
            mean_RT = np.average(gas_constant * T, weights=weight)
            volumes = self.volume * gas_constant * T / mean_RT
            expansion = np.average(gas_constant * volumes / mechanism.heat_capacity(T, Y), weights=weight)
            rise = float((mean_RT - pressure * self.volume) / (self.volume - expansion))
            if abs(rise) < _TOLERANCE * pressure:
                return pressure
            pressure += rise
            # With the final volumes here and the first in `compress`, the work is the trapezoidal rule's.
            phi[-1] = enthalpy + (pressure - before) * volumes
            T[:] = mechanism.temperature(phi, T)
        # A mechanism's enthalpy may jump slightly where its polynomials meet, and leave no exact root.
        if abs(rise) < 1e-5 * pressure:
            return pressure
        raise RunError(f"No pressure near {pressure:.6g} Pa fits the gas into the box. Shorten time.step.")
