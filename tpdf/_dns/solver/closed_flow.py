"""The flow in a closed box, whose pressure rises as the gas burns."""

import cantera as ct
import numpy as np

from tpdf._dns.solver.flow import Flow
from tpdf._errors import RunError
from tpdf.kernels.jit import Floats

_STIFFNESS = 1.35
"""About c_p/c_v. It sets only how fast the search for the pressure converges."""
_MISFIT = 1e-5
"""The share of the box that the gas may overfill."""
_ROUNDS = 20


class ClosedFlow(Flow):
    """A `Flow` on a periodic mesh. Its `gas_pressure` keeps the gas at the volume of the box.

    Compression, dh = dp/ρ, goes with the reaction, and conserves the internal energy. Half of what is
    expected comes before it, which keeps the split of second order.
    """

    _pressure_rate = 0.0
    """Pa/s."""

    def state(self) -> dict[str, Floats]:
        return super().state() | {"vessel": np.array([self.gas_pressure, self._pressure_rate])}

    def restore(self, state: dict[str, Floats]) -> None:
        pressure, self._pressure_rate = map(float, state["vessel"])
        self._set_pressure(pressure)
        super().restore(state)

    def _react(self, dt: float) -> None:
        before = self.gas_pressure
        self._compress(self._pressure_rate * dt / 2)
        # The reaction starts from T, which must have that compression in it.
        phi, T = self.mesh.inner(self.phi), self.mesh.inner(self.temperature)
        T[...] = self.mechanism.temperature(phi.reshape(len(phi), -1), T.ravel()).reshape(T.shape)
        super()._react(dt)
        for _ in range(_ROUNDS):
            overfill = float(self.mesh.inner(self._excess).mean(dtype=float))
            if abs(overfill) < _MISFIT:
                self._pressure_rate = (self.gas_pressure - before) / dt if dt else 0.0
                return
            if not abs(overfill) < 1:
                break
            self._compress(_STIFFNESS * self.gas_pressure * overfill)
            self.mesh.sweep(self._expand, dt, surround=[self._properties])
        raise RunError(f"No pressure near {before:.6g} Pa fits the gas into the box.")

    def _compress(self, rise: float) -> None:
        self.phi[-1] += float(rise) / self.density
        self._set_pressure(self.gas_pressure + float(rise))

    def _set_pressure(self, pressure: float) -> None:
        self.gas_pressure = pressure
        self._gas.per_kelvin[:] = ct.gas_constant / pressure / self.mechanism.molar_mass
