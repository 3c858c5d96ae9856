"""A flow at one time, on equal spacings, where a particle finds its values without a search."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from tpdf._base.particles import Particles
from tpdf._base.threads import share_in_blocks
from tpdf.kernels.jit import Floats
from tpdf.kernels.transport import look_up, step_polynomial, walk_beside_plane


class Profiles(NamedTuple):
    """The mean fields at one time, in SI units, linear between the points `y`."""

    y: Floats
    density: Floats
    velocity: Floats
    diffusivity: Floats
    mixing_frequency: Floats


class Lookup:
    """Beyond the open boundary every field keeps its value there."""

    def __init__(self, profiles: Profiles, width: float, points: int) -> None:
        self._per_metre = points / width
        self.y = np.arange(points + 3) / self._per_metre
        self._profiles, self._within = profiles, np.minimum(self.y, width)

    @cached_property
    def density(self) -> Floats:
        return self._resampled(self._profiles.density)

    @cached_property
    def velocity(self) -> Floats:
        return self._resampled(self._profiles.velocity)

    @cached_property
    def diffusivity(self) -> Floats:
        return self._resampled(self._profiles.diffusivity)

    @cached_property
    def mixing_frequency(self) -> Floats:
        return self._resampled(self._profiles.mixing_frequency)

    def at_particles(self, profile: Floats, particles: Particles) -> Floats:
        values = np.empty(len(particles))
        position = particles["position"]
        share_in_blocks(
            look_up, particles.cell_count, particles.start, position, profile, self._per_metre, values
        )
        return values

    def walk(self, particles: Particles, mirrored: tuple[str, ...], dt: float, key: int) -> None:
        """dy = [V + (1/ρ) ∂(ρΓ)/∂y] dt + √(2Γ) dW (Krisman et al. 2014, section 3), reflected at y = 0."""
        share_in_blocks(
            walk_beside_plane,
            particles.cell_count,
            particles.start,
            particles.data,
            np.array([particles.row(name) for name in ("position", *mirrored)]),
            step_polynomial(self.density, self.velocity, self.diffusivity, self._per_metre, dt),
            self._per_metre,
            key,
            particles.first_cell,
        )

    def _resampled(self, field: Floats) -> Floats:
        return np.interp(self._within, self._profiles.y, field)
