"""The homogeneous box with particles: one cell that nothing enters or leaves."""

import contextlib

import numpy as np
from scipy.interpolate import make_interp_spline

from tpdf._base.particles import Particles
from tpdf._base.ranks import Ranks
from tpdf._chemistry.streams import mixture_fraction, stoichiometric_fraction
from tpdf._chemistry.vessel import Vessel
from tpdf._errors import InputError
from tpdf._flamelet.grid import clustered_grid, equilibrium, mixed
from tpdf._flamelet.reduced_hydrogen import reduced_hydrogen
from tpdf._kinds.box.files import read_gas_particles, read_passive_particles
from tpdf._kinds.box.flame_kernel import sample_kernel
from tpdf._kinds.box.frequency import FrequencyHistory
from tpdf._kinds.box.keys import BoxCase
from tpdf._kinds.box.start import sample_pdf, sample_streams
from tpdf._kinds.box.table import BoxTable
from tpdf._solver.domain import Domain
from tpdf.kernels.jit import Floats
from tpdf.kernels.random import make_key

_OMEGA_DT = 0.02
_FEWEST_STEPS = 200
_TRIAL_PARTICLES = 10_000
_EQUILIBRIUM_POINTS = 401


class BoxDomain(Domain):
    case: BoxCase
    start_notice = ""
    """What was done about species of the table that the mechanism lacks."""

    def __init__(self, case: BoxCase, ranks: Ranks) -> None:
        self.table = table = BoxTable.of(case)
        case = table.completed(case) if table else case
        self.box = box = case.box
        super().__init__(case, ranks, None if box.kinetics == "detailed" else reduced_hydrogen(box.kinetics))
        self._starts_from_table = bool(table and table.has_start and self.medium.is_gas)
        if not (box.start or self._starts_from_table):
            raise InputError(
                "box.start: this key is missing, and no table has a start for this case. Give one."
            )
        given, key = box.mixing_frequency, "box.mixing_frequency"
        if given is None:
            if table is None:  # `tpdf dns` needs neither, so the case itself is sound
                raise InputError(f"{key}: this key is missing. Give it, or a box.table.")
            given, key = table.frequency, "box.table"
        last = table.frequency.time[-1] if table else None
        self.step, self.end = case.time._or(step=np.inf, end=last)  # the default step needs the end
        self.frequency = FrequencyHistory.of(given, self.end, key)
        self.step, self.end = case.time._or(
            step=1 / max(self.frequency.values.max() / _OMEGA_DT, _FEWEST_STEPS / self.end), end=last
        )
        self.vessel: Vessel | None = None
        self._last_rise = 0.0

        if box.fuel and box.oxidiser:
            gas = self.medium.mechanism.gas
            self._oxidiser = self.medium.phi_of(box.oxidiser, "box.oxidiser")
            self._fuel = self.medium.phi_of(box.fuel, "box.fuel")
            self.medium.mixture_fraction = mixture_fraction(
                gas, self._oxidiser, self._fuel, box.mixture_fraction
            )
            z_st = stoichiometric_fraction(gas, self._oxidiser, self._fuel)
            self.medium.stoichiometric = z_st if 0 < z_st < 1 else None
        if case.method == "particles":
            self._try_start()

    def populate(self) -> Particles:
        phi, weight = self._sample(self.case.particles)
        particles = self.new_particles(phi, make_key(self.case.seed, "box", "state"), weight=weight)
        if self.box.constant == "volume":
            T = particles["temperature"]
            self.vessel = Vessel.holding(self.medium.mechanism, phi[:-1], T, weight, self.medium.pressure)
        return particles

    def mixing_frequency(self, particles: Particles, time: float) -> Floats:
        return np.full(len(particles), self.frequency(time))

    def react(self, particles: Particles, time: float, dt: float) -> Floats | None:
        if self.vessel:
            # Reacting at the pressure expected half-way through the step makes the split second order.
            self.medium.pressure = self.vessel.compress(
                *_parcels(particles), self.medium.pressure, self._last_rise / 2
            )
        return super().react(particles, time, dt)

    def end_step(self, particles: Particles, time: float, dt: float) -> None:
        if self.vessel:
            before = self.medium.pressure - self._last_rise / 2
            self.medium.pressure = self.vessel.fit(*_parcels(particles), self.medium.pressure)
            self._last_rise = self.medium.pressure - before

    def state(self) -> dict[str, Floats]:
        if self.vessel is None:
            return {}
        return {"vessel": np.array([self.vessel.volume, self.medium.pressure, self._last_rise])}

    def restore(self, state: dict[str, Floats]) -> None:
        if "vessel" in state:
            volume, self.medium.pressure, self._last_rise = map(float, state["vessel"])
            self.vessel = Vessel(self.medium.mechanism, volume)

    def idle_keys(self) -> dict[str, str]:
        idle, pdf = super().idle_keys(), self.box.start and self.box.start.pdf
        if self.case.method == "particles":
            idle["cmc"] = "the method is particles"
        if self._starts_from_table:
            idle["box.start"] = "the run starts from the table's own initial state"
        elif pdf and pdf.file:
            idle["box.start.pdf.shape"] = "the file gives the shape"
        if not self.box.fuel:
            idle["box.mixture_fraction"] = "there are no box.fuel and box.oxidiser"
        return idle

    def grid(self, points: int) -> Floats:
        """Nodes in mixture fraction that resolve the flame."""
        return clustered_grid(self.medium.stoichiometric or 0.5, points)

    def mixtures(self, z: Floats, burnt: bool) -> Floats:
        """φ of the fuel mixed with the oxidiser, (scalars, len(z)), as it is or at equilibrium."""
        phi = mixed(self._oxidiser, self._fuel, z)
        return equilibrium(self.medium.mechanism, self.case.pressure, phi)[0] if burnt else phi

    def _try_start(self) -> None:
        """Find the errors in the start, and what the statistics need to know of it, from a small sample."""
        phi, weight = self._sample(min(self.case.particles, _TRIAL_PARTICLES))
        if not self.medium.is_gas:
            pdf = self.box.start and self.box.start.pdf
            low, high = (0.0, 1.0) if pdf and not pdf.file else (phi.min(), phi.max())
            self.bounds = (low, high) if high > low else (low - 0.5, low + 0.5)
        elif self.medium.burnt is None:
            z_st, mean = self.medium.stoichiometric, np.average(phi, axis=1, weights=weight)[:, None]
            typical = self.mixtures(np.array([z_st]), burnt=False) if z_st else mean
            with contextlib.suppress(
                InputError
            ):  # it serves only for Lewis numbers, which unburnt gas has too
                typical = equilibrium(self.medium.mechanism, self.medium.pressure, typical)[0]
            self.medium.burnt = typical[:, 0]

    def _sample(self, count: int) -> tuple[Floats, Floats]:
        """φ and the weights at the start."""
        start, pressure = self.box.start, self.case.pressure
        if self.table and self._starts_from_table:
            mechanism = self.medium.mechanism
            self.medium.progress = self.table.progress(mechanism)
            phi, self.start_notice = self.table.sample(
                mechanism, count, make_key(self.case.seed, "box", "table")
            )
            return phi, np.ones(count)
        assert start is not None
        if start.file and self.medium.is_gas:
            return read_gas_particles(start.file, self.medium.mechanism)
        if start.file:
            return read_passive_particles(start.file)
        if start.streams:
            return sample_streams(start.streams, self.medium.mechanism, pressure, count)
        if start.flame_kernel:
            key = make_key(self.case.seed, "box", "kernel")
            kernel = sample_kernel(start.flame_kernel, self.medium.mechanism, pressure, count, key)
            self.medium.progress, self.medium.burnt = kernel.progress, kernel.burnt
            return kernel.phi, kernel.weight
        assert start.pdf is not None
        values, weight = sample_pdf(start.pdf, count)
        if not self.medium.is_gas:
            return values[None], weight
        if values.min() < 0 or values.max() > 1:
            raise InputError(
                f"box.start.pdf: {start.pdf.file} is a PDF of mixture fraction. Keep it in [0, 1]."
            )
        z = self.grid(_EQUILIBRIUM_POINTS)
        return make_interp_spline(z, self.mixtures(z, start.pdf.burnt), k=1, axis=1)(values), weight


def _parcels(particles: Particles) -> tuple[Floats, Floats, Floats]:
    return particles.phi, particles["temperature"], particles.weight
