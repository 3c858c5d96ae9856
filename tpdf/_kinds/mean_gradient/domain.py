"""A passive scalar with a uniform mean gradient in homogeneous turbulence (Tang et al.)."""

import numpy as np

from tpdf._base.particles import Particles
from tpdf._base.ranks import Ranks
from tpdf._base.threads import share
from tpdf._errors import InputError
from tpdf._kinds.mean_gradient.keys import MeanGradientCase
from tpdf._solver.cells import Line
from tpdf._solver.domain import Domain
from tpdf.kernels.jit import Floats
from tpdf.kernels.random import make_key
from tpdf.kernels.transport import walk_periodic

_DEFAULT_WIDTH = 0.2


class MeanGradient(Domain):
    """Jump-periodic: a particle that leaves at one end enters at the other, with φ changed by G × width."""

    cells: Line
    fields = ("position",)
    random_walk = True

    def __init__(self, case: MeanGradientCase, ranks: Ranks) -> None:
        if case.mechanism:
            raise InputError("mechanism: the mean-gradient case has one passive scalar. Remove this key.")
        super().__init__(case, ranks)
        self.options, width = case.gradient, case.mesh.width or _DEFAULT_WIDTH
        self.cells = Line(ranks, case.mesh.cells, case.particles, self.medium, width, -width / 2)
        self.step, self.end = case.time._or(
            0.01 / self.options.mixing_frequency, 20 / self.options.mixing_frequency
        )

    def idle_keys(self) -> dict[str, str]:
        return super().idle_keys() | {"output.bins": "this case stores no PDF"}

    def populate(self) -> Particles:
        key = make_key(self.case.seed, "start")
        y, start = self.cells.spread_evenly(make_key(key, "position"))
        return self.new_particles(self.options.slope * y[None], key, start, position=y)

    def transport(self, particles: Particles, time: float, dt: float, key: int) -> None:
        jumps = np.zeros(len(particles.data))
        jumps[0] = self.options.slope * self.cells.width
        jumps[[particles.row(name) for name in ("position", *self.mixer.positions)]] = self.cells.width
        share(
            walk_periodic,
            particles.cell_count,
            particles.start,
            particles.data,
            particles.row("position"),
            jumps,
            self.cells.low,
            np.sqrt(2 * self.options.diffusivity * dt),
            key,
            particles.first_cell,
        )

    def mixing_frequency(self, particles: Particles, time: float) -> Floats:
        return np.full(len(particles), self.options.mixing_frequency)

    def local_flow(self, particles: Particles, time: float) -> dict[str, Floats]:
        return {
            "velocity": np.zeros(len(particles)),
            "diffusivity": np.full(len(particles), self.options.diffusivity),
        }
