"""One step of the Strang-split loop: TM-RMT (Krisman et al. 2014), or with shadows TSMRMST (Tang et al.)."""

from dataclasses import replace

from tpdf._base.particles import Particles
from tpdf._mixing.model import MixingStep
from tpdf._solver.domain import Domain
from tpdf._solver.stopwatch import Stopwatch
from tpdf.kernels.jit import Floats
from tpdf.kernels.random import make_key

_FREQUENCY_SAMPLES = 4000


class Loop:
    """A domain's particles, `steps` steps into a run."""

    def __init__(self, domain: Domain, particles: Particles, steps: int, stopwatch: Stopwatch) -> None:
        self.domain, self.particles, self.steps, self.timing = domain, particles, steps, stopwatch
        self.omega_dt = 0.0
        """About the largest Ω dt of the latest step."""
        self.work: Floats | None = None
        """Each particle's share in the cost of the latest reaction."""
        self._last_dt = domain.step if steps else 0.0

    def advance(self, dt: float) -> None:
        """Transport and mix for half the step, react for all of it, then mix and transport again.

        A domain that `mixes_once` joins the last mixing to the first. So does one whose steps share a
        reaction, which then comes in the middle of them.
        """
        domain, mixer, timing, key = self.domain, self.domain.mixer, self.timing, self._key
        time = self.steps * domain.step
        middle, since_sorted = time + dt / 2, (self._last_dt + dt) / 2
        sharing = domain.steps_per_reaction(self.steps)
        mixes_once = domain.mixes_once or sharing > 1

        with timing("transport"):
            domain.transport(self.particles, time, dt / 2, key("first transport"))
        with timing("sorting"):
            particles = self.particles = domain.regroup(self.particles, middle, since_sorted, key("regroup"))
        with timing("mixing"):
            half = self._half_step(middle, dt / 2)
            mixer.drift(particles, replace(half, key=key("first drift")))
            if mixes_once:
                mixer.mix(particles, replace(half, key=key("mixing"), number=self.steps, dt=dt))
            else:
                mixer.mix(particles, replace(half, key=key("first mixing"), number=2 * self.steps))
        with timing("reaction"):
            reacts = self.steps % sharing == (sharing - 1) // 2
            self.work = domain.react(particles, time, dt + (sharing - 1) * domain.step) if reacts else None
        with timing("mixing"):
            if not mixes_once:
                mixer.mix(particles, replace(half, key=key("last mixing"), number=2 * self.steps + 1))
            mixer.drift(particles, replace(half, key=key("last drift")))
        with timing("transport"):
            domain.transport(particles, middle, dt / 2, key("last transport"))
        with timing("mean fields"):
            domain.end_step(particles, time + dt, dt)

        self.steps, self._last_dt = self.steps + 1, dt

    def regrouped(self, time: float) -> Particles:
        """A copy of the particles in their present cells, for statistics. It lasts until the next step."""
        return self.domain.regroup(self.particles, time, self._last_dt / 2, self._key("statistics"))

    def _half_step(self, time: float, dt: float) -> MixingStep:
        domain, particles = self.domain, self.particles
        frequency = domain.mixing_frequency(particles, time)
        self.omega_dt = (
            float(frequency[:: 1 + len(particles) // _FREQUENCY_SAMPLES].max(initial=0.0)) * 2 * dt
        )
        local = domain.local_flow(particles, time) if domain.mixer.positions else {}
        return MixingStep(time, dt, frequency, 0, local)

    def _key(self, purpose: str) -> int:
        return make_key(self.domain.case.seed, self.steps, purpose)
