"""What the loop asks of a kind of case: to move its particles, to regroup them, and to give Ω."""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any

import numpy as np

from tpdf._base.particles import Particles
from tpdf._base.ranks import Ranks
from tpdf._chemistry.gas_states import set_state
from tpdf._chemistry.mechanism import Mechanism
from tpdf._mixing.mixer import Mixer
from tpdf._mixing.model import MixingSetting
from tpdf._solver.case import Case
from tpdf._solver.cells import Cells
from tpdf.kernels.jit import Floats, Ints

ANCESTOR = "ancestor"
"""The field that numbers a particle's ancestor at the latest statistics, from 1. A new one has 0."""


class Domain(ABC):
    """One case, set up. By default it is a single cell in which nothing moves.

    A subclass's constructor checks its input and sets `step` and `end` (s). It makes no particles, so that
    a run which is too large can be refused first.
    """

    step: float
    end: float
    fields: tuple[str, ...] = ()
    """What each particle carries for the domain, such as "position" or "age"."""
    random_walk: bool = False
    """Whether particles diffuse in space, so that `local_flow` has a meaning."""
    mixes_once: bool = False
    """Whether a step is TMRT. Statistics then never show gas that has mixed and not yet reacted."""

    def __init__(self, case: Case, ranks: Ranks, mechanism: Mechanism | None = None) -> None:
        self.case, self.cells, self.medium = case, Cells(ranks), case._medium(mechanism)

    @abstractmethod
    def populate(self) -> Particles:
        """The particles at the start; see `new_particles`."""

    @abstractmethod
    def mixing_frequency(self, particles: Particles, time: float) -> Floats:
        """Ω at each particle, per second of the run's clock."""

    def transport(self, particles: Particles, time: float, dt: float, key: int) -> None:  # noqa: B027
        """The T of the split: move or replace particles, in place. `key` is for random numbers."""

    def regroup(self, particles: Particles, time: float, elapsed: float, key: int) -> Particles:
        """The particles sorted into their cells, `elapsed` seconds after they last were.

        Statistics are taken from such a copy too, so this must leave `particles` and the domain as they are.
        """
        return self.cells.sort(particles, key)

    def local_flow(self, particles: Particles, time: float) -> dict[str, Floats]:
        """The mean "velocity" and the "diffusivity" at each particle."""
        raise NotImplementedError

    def local_time_ratio(self, particles: Particles, time: float) -> Floats | float:
        """The time that passes for each particle in one second of the run's clock."""
        return 1.0

    def favre_weight(self, particles: Particles, time: float) -> Floats:
        """What each particle counts for in its cell's Favre means."""
        return particles.weight

    def steps_per_reaction(self, step: int) -> int:
        """How many steps share one R, among them that of this number. They begin at a multiple of it."""
        return 1

    def react(self, particles: Particles, time: float, dt: float) -> Floats | None:
        """The R of the split. It returns each particle's share of the work."""
        return self.medium.react(particles, dt * self.local_time_ratio(particles, time + dt / 2))

    def end_step(self, particles: Particles, time: float, dt: float) -> None:  # noqa: B027
        """Bring the mean fields up to date after a step that ended at `time`."""

    def state(self) -> dict[str, Floats]:
        """What a checkpoint must hold besides the particles. It is the same on every rank."""
        return {}

    def restore(self, state: dict[str, Floats]) -> None:  # noqa: B027
        """Take up a `state`."""

    def settled(self) -> dict[str, Any]:
        """By dotted key, the values that setting up chose where the case left them open."""
        return {}

    def idle_keys(self) -> dict[str, str]:
        """By dotted key or group of keys, why it can have no effect on this run."""
        idle = {"dns": "only `tpdf dns` uses it", "chemistry.grouping": "only a plane jet on a table has it"}
        if not self.medium.is_gas:
            return idle | dict.fromkeys(
                ("pressure", "chemistry", "output.pdf_species", "output.source_terms"),
                "there is no mechanism",
            )
        if not self.medium.conditions:
            reason = "there is no mixture fraction or progress variable to condition on"
            idle |= dict.fromkeys(("output.bins", "output.pdf_species"), reason)
        return idle | self.case.chemistry.idle_keys()

    @cached_property
    def mixer(self) -> Mixer:
        medium = self.medium
        gas = medium.mechanism.gas if medium.is_gas else None
        if gas is not None and medium.burnt is not None:
            set_state(gas, medium.pressure, medium.burnt)
        z, progress = (s.coefficients if s else None for s in (medium.mixture_fraction, medium.progress))
        offset = medium.mixture_fraction.offset if medium.mixture_fraction else 0.0
        temperature = medium.mechanism.temperature if medium.is_gas else None
        setting = MixingSetting(medium.scalars, gas, self.random_walk, z, progress, offset, temperature)
        return Mixer(self.case.mixing, setting)

    @property
    def particle_fields(self) -> tuple[str, ...]:
        optional = ["temperature"] * self.medium.is_gas + [ANCESTOR] * bool(self.case.output.trajectories)
        return ("weight", *self.fields, *optional, *self.mixer.model.state)

    def new_particles(self, phi: Floats, key: int, start: Ints | None = None, **fields: Any) -> Particles:
        """Particles of composition `phi`, (scalars, count), with every row that this run needs.

        `start` divides them among this rank's cells. `fields` gives the domain's own, and may give "weight".
        """
        rows: dict[str, Any] = dict.fromkeys(self.particle_fields, 0.0) | {"weight": 1.0} | fields
        if self.medium.is_gas:
            rows["temperature"] = self.medium.mechanism.temperature(phi, np.full(phi.shape[1], 1000.0))
        particles = Particles.of(phi, start, 0 if start is None else self.cells.own.start, **rows)
        self.mixer.initialise(particles, key)
        return particles
