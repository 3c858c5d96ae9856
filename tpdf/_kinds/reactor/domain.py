"""The partially stirred reactor of Ren and Pope (2004), section 2, with any number of inflow streams."""

import math

import numpy as np

from tpdf._base.particles import Particles
from tpdf._base.ranks import Ranks
from tpdf._kinds.reactor.feed import Feed
from tpdf._kinds.reactor.keys import ReactorCase
from tpdf._kinds.reactor.statistics import Burning, StationarySums
from tpdf._results.statistics import pdf_species
from tpdf._solver.domain import ANCESTOR, Domain
from tpdf.kernels.jit import Floats
from tpdf.kernels.random import make_key

_STEPS_PER_TIME_SCALE = 10
AVERAGED_RESIDENCE_TIMES = 10


class Reactor(Domain):
    """One cell of constant mass, in which fresh particles replace ones chosen at random."""

    fields = ("age",)

    def __init__(self, case: ReactorCase, ranks: Ranks) -> None:
        super().__init__(case, ranks)
        self.options = options = case.reactor
        self.step, self.end = case.time._or(
            step=min(options.residence_time, options.mixing_time) / _STEPS_PER_TIME_SCALE,
            end=(options.settling + AVERAGED_RESIDENCE_TIMES) * options.residence_time,
        )
        self.feed = feed = Feed(options.streams, self.medium.mechanism.gas, self.medium.pressure)
        self.medium.mixture_fraction, self.medium.stoichiometric = feed.mixture_fraction, feed.stoichiometric
        self.medium.progress, self.medium.burnt = feed.progress, feed.burnt
        self.medium.hottest = max(self.medium.hottest, 1.1 * feed.hottest)
        with_pdfs = pdf_species(self.medium, case.output.pdf_species)
        self.sums = StationarySums(feed, with_pdfs, case.output.bins, self.medium.hottest)
        self.latest = Burning()

    def populate(self) -> Particles:
        count, key = self.case.particles, make_key(self.case.seed, "start")
        match self.options.start:
            case "burnt":
                phi = self.feed.at_equilibrium(count)
            case "ren-pope":
                phi = self.feed.as_ren_and_pope(count)
            case "unburnt":
                phi = self.feed.phi[:, self.feed.draw(count, np.random.default_rng(key))]
        particles = self.new_particles(phi, key)
        self.latest = self._burning(particles, heat_release=0.0)
        return particles

    def mixing_frequency(self, particles: Particles, time: float) -> Floats:
        return np.full(len(particles), 1 / self.options.mixing_time)

    def transport(self, particles: Particles, time: float, dt: float, key: int) -> None:
        """Each particle leaves with the probability 1 - exp(-dt/τ_res), whatever its weight."""
        rng = np.random.default_rng(key)
        particles["age"][:] += dt
        expected = -len(particles) * math.expm1(-dt / self.options.residence_time)
        count = int(expected + rng.random())
        scheduled = (
            self.feed.scheduled(expected * time / dt, expected) if self.feed.has_scarce_stream else None
        )
        if (count := count if scheduled is None else min(len(scheduled), len(particles))) == 0:
            return
        leaving = rng.choice(len(particles), count, replace=False)
        streams = self.feed.draw(count, rng) if scheduled is None else rng.permutation(scheduled)[:count]
        particles.phi[:, leaving] = self.feed.phi[:, streams]
        particles["temperature"][leaving] = self.feed.temperature[streams]
        particles["age"][leaving] = dt / 2  # on average, they entered half-way through
        if ANCESTOR in particles.fields:
            particles[ANCESTOR][leaving] = 0
        particles.weight[leaving] = particles.weight[leaving].mean()
        for name, values in self.mixer.model.initial_state(count, rng).items():
            particles[name][leaving] = values

    def react(self, particles: Particles, time: float, dt: float) -> Floats | None:
        before = self._chemical_enthalpy(particles)
        work = super().react(particles, time, dt)
        self.latest = self._burning(particles, (before - self._chemical_enthalpy(particles)) / dt)
        return work

    def end_step(self, particles: Particles, time: float, dt: float) -> None:
        if time - dt / 2 > self.options.settling * self.options.residence_time:
            self.sums.add(particles, self.medium.temperature(particles), self.latest)

    def idle_keys(self) -> dict[str, str]:
        reason = "no blend of the streams is stoichiometric"
        return super().idle_keys() | (
            {} if self.feed.stoichiometric else {"reactor.stoichiometric_band": reason}
        )

    def state(self) -> dict[str, Floats]:
        return self.sums.arrays | {"latest": np.array(self.latest)}

    def restore(self, state: dict[str, Floats]) -> None:
        self.latest = Burning(*state["latest"])
        for name, array in self.sums.arrays.items():
            array[...] = np.reshape(state[name], array.shape)

    def _burning(self, particles: Particles, heat_release: float) -> Burning:
        if self.medium.mixture_fraction is None or self.medium.stoichiometric is None:
            return Burning(heat_release)
        distance = np.abs(self.medium.mixture_fraction(particles.phi) - self.medium.stoichiometric)
        weight = particles.weight * (distance < self.options.stoichiometric_band)
        return Burning(heat_release, weight.sum(), (weight * particles["temperature"]).sum())

    def _chemical_enthalpy(self, particles: Particles) -> float:
        mean = np.einsum("sp,p->s", particles.phi[:-1], particles.weight) / particles.weight.sum()
        return float(self.feed.formation_enthalpy @ mean)
