"""A steady flow that is marched downstream, so that the run's clock stands for the distance x."""

from abc import abstractmethod

import numpy as np

from tpdf._base.particles import Particles
from tpdf._solver.cells import Line
from tpdf._solver.domain import Domain
from tpdf.kernels.jit import Floats
from tpdf.kernels.statistics import cell_sums


class March(Domain):
    """A particle's weight is a mass flow, and it takes the time Δx/U to advance a step."""

    cells: Line
    c_phi: float

    @abstractmethod
    def x(self, time: float) -> float:
        """The distance from the nozzle, m."""

    @abstractmethod
    def speed(self, time: float) -> float:
        """dx/dt, m/s."""

    @abstractmethod
    def axial_velocity(self, particles: Particles, time: float) -> Floats:
        """The mean U at each particle, m/s."""

    @abstractmethod
    def eddy_frequency(self, particles: Particles, time: float) -> Floats:
        """ε/k at each particle, 1/s."""

    def local_time_ratio(self, particles: Particles, time: float) -> Floats:
        return self.speed(time) / self.axial_velocity(particles, time)

    def mixing_frequency(self, particles: Particles, time: float) -> Floats:
        return self.c_phi * self.eddy_frequency(particles, time) * self.local_time_ratio(particles, time)

    def within_faces(self, values: Floats, particles: Particles) -> Floats:
        """The sum of the particles' `values` from the axis to each face of the whole mesh."""
        return np.append(0.0, self.cells.gather(cell_sums(values, particles.start)).cumsum())
