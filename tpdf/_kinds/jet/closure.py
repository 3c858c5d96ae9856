"""A mean flow that the k-ε model works out as the run goes, with the particles' density."""

from collections.abc import Callable

import numpy as np
import xarray as xr
from scipy.integrate import cumulative_trapezoid

from tpdf._kinds.jet.flow import Flow
from tpdf._kinds.jet.k_epsilon import C_MU, Turbulence, advance
from tpdf._kinds.jet.keys import JetCase
from tpdf._kinds.jet.start import top_hat
from tpdf._solver.lookup import Profiles
from tpdf.kernels.jit import Floats

SOURCE = "k-epsilon model, not DNS"
_CELLS = 400
_OVERHANG = 1.3  # so that the mesh still covers the particles' if a flame goes out and the gas contracts
_AMBIENT = 1e-4  # k and ε outside the jet, relative to the core
_DENSITY_LAG = 0.2  # jet times; it filters the particles' noise out of the velocity
_TABLE_POINTS = 193


class ClosureFlow(Flow):
    """It runs one `step` ahead of the particles, and is linear in time within it."""

    source = SOURCE
    points = 1024

    def __init__(
        self,
        case: JetCase,
        c_phi: float,
        width: float,
        step: float,
        volume_at: Callable[[Floats], Floats],
    ) -> None:
        """`volume_at(y)` is 1/ρ at the start."""
        shape, options = case.jet, case.flow
        self.width, self._step, self._shape = width, step, shape
        self._schmidt, self.c_phi = options.schmidt, c_phi
        spacing = _OVERHANG * width / _CELLS
        y = (np.arange(_CELLS) + 0.5) * spacing
        core = top_hat(y, shape.height, case._shear_thickness)
        k = 1.5 * (options.intensity * shape.velocity) ** 2
        epsilon = C_MU**0.75 * k**1.5 / case._length_scale
        strength = np.maximum(core**2, _AMBIENT)
        self._time, self._mass = 0.0, spacing / volume_at(y)
        self._now = Turbulence(volume_at(y), shape.velocity * (core - 0.5), k * strength, epsilon * strength)
        self._next = advance(self._now, self._mass, step)
        self._times, self._history = [0.0], [self._on_table_mesh()]

    def at(self, time: float) -> Profiles:
        state = self._within_step(time)
        velocity = (self._next.centres(self._mass) - self._now.centres(self._mass)) / self._step
        return Profiles(state.centres(self._mass), 1 / state.volume, velocity, *self._closed(state))

    def follow(self, time: float, y: Floats, volume: Floats) -> None:
        """Go on from `time`, at which the particles' mean of 1/ρ is `volume` at `y`, or NaN if unknown."""
        self._time, self._now = time, self._within_step(time)
        known = np.isfinite(volume)
        wanted = np.interp(self._now.centres(self._mass), y[known], volume[known])
        share = -np.expm1(-self._step / (_DENSITY_LAG * self._shape.jet_time))
        lagging = self._now.volume + share * (wanted - self._now.volume)
        self._next = advance(self._now, self._mass, self._step)._replace(volume=lagging)
        # The fields change ever more slowly as the jet spreads.
        if time >= 1.03 * self._times[-1] + 0.1 * self._shape.jet_time:
            self._times.append(time)
            self._history.append(self._on_table_mesh())

    def table(self) -> xr.Dataset:
        """The fields so far. The velocity follows from continuity on the table's own mesh and times."""
        times, history = np.array(self._times), np.array(self._history)
        earlier = times < max(self._time - 0.05 * self._shape.jet_time, 0.5 * self._time)
        times = np.append(times[earlier], self._time)
        state = Turbulence(*np.stack([*history[earlier], self._on_table_mesh()], axis=1))
        y, density = np.linspace(0, self.width, _TABLE_POINTS), 1 / state.volume
        mass_within = cumulative_trapezoid(density, y, initial=0)
        diffusivity, frequency = self._closed(state)
        fields = {
            "density": density,
            "velocity": -np.gradient(mass_within, times, axis=0) / density,
            "diffusivity": diffusivity,
            "mixing_frequency": frequency,
            "k": state.k,
            "epsilon": state.epsilon,
            "streamwise_velocity": state.U,
        }
        variables = {name: (("time", "y"), values.astype(np.float32)) for name, values in fields.items()}
        attributes = {"source": SOURCE} | {f"jet_{key}": size for key, size in self._shape._sizes.items()}
        return xr.Dataset(variables, {"time": times, "y": y}, attributes)

    def state(self) -> dict[str, Floats]:
        names = ("time", "mass", "now", "next", "times", "history")
        return {name: np.array(getattr(self, f"_{name}")) for name in names}

    def restore(self, state: dict[str, Floats]) -> None:
        self._time, self._mass = float(state["time"]), state["mass"]
        self._now, self._next = Turbulence(*state["now"]), Turbulence(*state["next"])
        self._times, self._history = list(state["times"]), list(state["history"])

    def _within_step(self, time: float) -> Turbulence:
        now, later = np.array(self._now), np.array(self._next)
        return Turbulence(*(now + np.clip((time - self._time) / self._step, 0.0, 1.0) * (later - now)))

    def _closed(self, state: Turbulence) -> tuple[Floats, Floats]:
        """Γ = ν/Sc and Ω = C_φ ε/k."""
        return state.viscosity / self._schmidt, self.c_phi * state.epsilon / state.k

    def _on_table_mesh(self) -> Floats:
        y, centres = np.linspace(0, self.width, _TABLE_POINTS), self._now.centres(self._mass)
        return np.array([np.interp(y, centres, field) for field in self._now])
