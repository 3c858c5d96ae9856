"""EMST in random groups and in bursts. This model is tpdf's own, and is not published."""

from typing import Annotated

from pydantic import Field

from tpdf._base.particles import Particles
from tpdf._base.threads import share
from tpdf._input.units import Count, Number
from tpdf._mixing.emst import TreeModel
from tpdf._mixing.model import MixingStep
from tpdf.kernels.mixing.bursts import mix_in_bursts


class EMSTBursts(TreeModel):
    """A cell's particles are drawn into small groups, and now and then a group mixes by EMST for a fixed Ωt.

    The groups' size sets how locally it mixes, whatever the number of particles. The bursts stand for the
    intermittency of dissipation, whatever the step. The variance, summed over the scaled scalars, falls by
    exp(-Ω dt) on average. Ω is the cell's weighted mean.
    """

    group_size: Annotated[Count, Field(ge=3)] = 25
    """The particles in a group. More mix more locally."""
    burst: Annotated[Number, Field(ge=0.01, le=2)] = 0.375
    """The Ωt of one burst. Longer ones come less often, and quench more gas."""

    def _mix(self, particles: Particles, step: MixingStep) -> None:
        share(
            mix_in_bursts,
            particles.cell_count,
            particles.phi,
            particles.weight,
            particles.start,
            self._omega_dt(particles, step),
            self._unit,
            self.group_size,
            self.burst,
            step.key,
            particles.first_cell,
        )
