"""A flow at one time, on equal spacings, where a particle finds its values without a search."""

import numpy as np

from tpdf._flow.flow import Flow
from tpdf._particles import Particles
from tpdf._threads import share_in_blocks
from tpdf.kernels.jit import Floats
from tpdf.kernels.transport import look_up, walk_beside_plane


class Lookup:
    """Beyond the open boundary every field keeps its value there."""

    def __init__(self, flow: Flow, time: float) -> None:
        self._per_metre = flow.points / flow.width
        self.y = np.arange(flow.points + 3) / self._per_metre
        y, *fields = flow.at(time)
        within = np.minimum(self.y, flow.width)
        self.density, self.velocity, self.diffusivity, self.mixing_frequency = (
            np.interp(within, y, field) for field in fields
        )

    def at_particles(self, profile: Floats, particles: Particles) -> Floats:
        values = np.empty(len(particles))
        position = particles["position"]
        share_in_blocks(
            look_up, particles.cell_count, particles.start, position, profile, self._per_metre, values
        )
        return values

    def walk(self, particles: Particles, mirrored: tuple[str, ...], dt: float, key: int) -> None:
        """dy = [V + (1/ρ) ∂(ρΓ)/∂y] dt + √(2Γ) dW (Krisman et al. 2014, section 3), reflected at y = 0."""
        drift = self.velocity + np.gradient(self.density * self.diffusivity) * self._per_metre / self.density
        drift[0] = 0.0
        share_in_blocks(
            walk_beside_plane,
            particles.cell_count,
            particles.start,
            particles.data,
            np.array([particles.row(name) for name in ("position", *mirrored)]),
            drift,
            np.sqrt(2 * self.diffusivity),
            self._per_metre,
            dt,
            key,
            particles.first_cell,
        )
