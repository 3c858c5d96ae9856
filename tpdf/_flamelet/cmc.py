"""First-order conditional moment closure in a homogeneous box (Smith, Eq. 10).

    ∂Q/∂t = ½⟨χ|η⟩ ∂²Q/∂η² + S(Q)

Each step is one implicit Euler `Balance`, with the ⟨χ|η⟩ that carries the presumed PDF from the start of
the step to its end. The same symmetric difference acts on Q and on the PDF's double integral, so mixing
conserves every unconditional mean on any grid and with any step.
"""

from collections.abc import Callable

import numpy as np

from tpdf._chemistry.mechanism import Mechanism
from tpdf._chemistry.vessel import Vessel
from tpdf._errors import RunError
from tpdf._flamelet.balance import Balance, phi_of
from tpdf._flamelet.presumed import GriddedPdf
from tpdf.kernels.jit import Floats

NEGLIGIBLE_MASS = 1e-9
"""A node with less of the probability does not limit the step, and is not reported."""
_FIRST_STEP = 1e-5  # of the longest
_SHORTEST_STEP = 1e-12
_TRACE = 1e-9  # added to each species' largest mass fraction, to scale its error


class ConditionalMeans:
    """The conditional means Q, advanced in steps that keep the local error within `tolerance`."""

    def __init__(
        self,
        mechanism: Mechanism,
        pressure: float,
        phi: Floats,
        pdf_at: Callable[[float], GriddedPdf],
        longest_step: float,
        tolerance: float,
        reacting: bool,
        rigid: bool,
    ) -> None:
        self.mechanism, self.pressure = mechanism, pressure
        self.time, self.pdf = 0.0, pdf_at(0.0)
        self.state = np.vstack([phi[:-1], mechanism.temperature(phi, np.full(phi.shape[1], 1000.0))])
        """The mass fractions and then the temperature, (species + 1, points)."""
        self._vessel = (
            Vessel.holding(mechanism, phi[:-1], self.state[-1], self.pdf.mass, pressure) if rigid else None
        )
        self._pdf_at, self._reacting = pdf_at, reacting
        self._longest, self._tolerance = longest_step, tolerance
        self._dt = _FIRST_STEP * longest_step
        self._trend, self._pressure_trend = np.zeros_like(self.state), 0.0

    def step_towards(self, end: float) -> None:
        """Try one step, of a length that lands on `end` in time."""
        steps = np.ceil((end - self.time) / self._dt - 1e-6)
        time = self.time + (end - self.time) / steps if steps > 1 else end
        dt = time - self.time
        error = self._attempt(time)
        self._dt = min(self._longest, dt * np.clip(0.8 / np.sqrt(error + 1e-12), 0.2, 2.0))
        if error > 1 and self._dt < _SHORTEST_STEP * self._longest:
            raise RunError(
                f"CMC found no solution beyond {self.time:.6g} s. Check that the mechanism's rates are "
                "smooth, or try another cmc.tolerance."
            )

    def saved(self) -> dict[str, Floats]:
        """All that `restore` needs to go on exactly."""
        numbers = self.time, self.pressure, self._pressure_trend, self._dt, self._longest
        return {"means": self.state, "trend": self._trend, "numbers": np.array(numbers)}

    def restore(self, saved: dict[str, Floats]) -> None:
        self.time, self.pressure, self._pressure_trend, self._dt, self._longest = map(float, saved["numbers"])
        self.state, self._trend, self.pdf = saved["means"], saved["trend"], self._pdf_at(self.time)

    def _attempt(self, time: float) -> float:
        """Step to `time` unless the error is too large. Returns the error over the tolerance."""
        dt, pdf = time - self.time, self._pdf_at(time)
        previous, pressure = phi_of(self.mechanism, self.state), self.pressure
        if self._vessel:
            # Compressing only after the step would knock the fast species off balance every time.
            rise = dt * self._pressure_trend
            pressure = self._vessel.compress(previous, self.state[-1], self.pdf.mass, pressure, rise)
        dissipation, inertia = self.pdf.dissipation(pdf, dt), np.full(len(pdf.z), 1 / dt)
        balance = Balance(self.mechanism, pressure, pdf.z, dissipation, inertia, previous, self._reacting)
        extrapolated = self.state + dt * self._trend
        solution = balance.solve(np.maximum(extrapolated, 0.5 * self.state))
        if solution is None:
            return np.inf

        # Implicit Euler's local error is half its distance from the explicit step.
        state, occupied = solution.state, pdf.mass > NEGLIGIBLE_MASS
        scale = state[:, occupied].max(axis=1, keepdims=True) + _TRACE
        error = 0.5 * float((np.abs(state - extrapolated)[:, occupied] / scale).max()) / self._tolerance
        if error <= 1:
            if self._vessel:
                pressure = self._vessel.fit(phi_of(self.mechanism, state), state[-1], pdf.mass, pressure)
            self._trend, self._pressure_trend = (state - self.state) / dt, (pressure - self.pressure) / dt
            self.time, self.pdf, self.state, self.pressure = time, pdf, state, pressure
        return error
