"""The Euclidean minimum spanning tree model (Subramaniam and Pope 1998)."""

from collections.abc import Callable
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, PrivateAttr

from tpdf._base.particles import Particles
from tpdf._base.threads import share
from tpdf._errors import Unsuited
from tpdf._input.units import Number
from tpdf._mixing.grouping import grouped
from tpdf._mixing.model import MixingModel, MixingSetting, MixingStep
from tpdf._mixing.per_scalar import PositiveByScalar, by_row, species_count
from tpdf.kernels.jit import Floats
from tpdf.kernels.mixing.cells import omega_dt_by_cell
from tpdf.kernels.mixing.emst import mix_emst, mix_emst_by_guide
from tpdf.kernels.mixing.intermittency import MIXING, RESTING
from tpdf.kernels.mixing.tree_masses import Differential
from tpdf.kernels.random import make_key

_SPECIES_SCALE = 0.1


class TreeModel(MixingModel):
    """What EMST shares with its variants: the scales of the distance, and one Ω to a cell."""

    scales: PositiveByScalar = {}
    """What each scalar is divided by to measure distance and variance, as {H: 0.01, enthalpy: 1e6}.
    By default 0.1 for species, 1 for passive scalars. Enthalpy counts only if it is given a scale."""

    _unit: Floats = PrivateAttr()

    def _prepared(self, setting: MixingSetting) -> Self:
        self._unit = np.ones(len(setting.scalars))
        if species_count(setting):
            self._unit[:-1], self._unit[-1] = 1 / _SPECIES_SCALE, 0.0
        for row, scale in by_row(self.scales, setting, "scales").items():
            self._unit[row] = 1 / scale
        return self

    def _omega_dt(self, particles: Particles, step: MixingStep) -> Floats:
        """The weighted mean of Ω dt in each cell."""
        found = np.empty(particles.cell_count)
        share(omega_dt_by_cell, len(found), particles.weight, particles.start, step.frequency, step.dt, found)
        return found


class EMST(TreeModel):
    """Particles mix with their neighbours in composition space, along a minimum spanning tree.

    Means are kept, values stay within their bounds, and the variance that `control` names
    falls by exp(-Ω dt) at every step. Ω is the cell's weighted mean.
    """

    control: Literal["summed", "mixture-fraction"] = "summed"
    """Whose variance decays as exp(-Ωt): the scaled scalars' sum, as published, or the mixture fraction's."""
    grouping: Annotated[Number, Field(ge=0, le=MIXING[0])] = 0.0035
    """Where particles walk between cells, shorter half-steps are taken several at once, up to this Ωt.
    0 takes each by itself."""

    state: ClassVar[tuple[str, ...]] = ("spell",)

    _differential: Differential | None = PrivateAttr(None)
    _guide: Floats | None = PrivateAttr(None)
    _groups: bool = PrivateAttr(False)

    def initial_state(self, count: int, rng: np.random.Generator) -> dict[str, Floats]:
        """The Ωt left of each particle's spell, negative if it rests, from the stationary distribution."""
        kind, length, left = rng.random((3, count))
        mixing = kind < sum(MIXING) / (sum(MIXING) + sum(RESTING))
        shortest, longest = np.where(mixing[:, np.newaxis], MIXING, RESTING).T
        # A moment falls within a spell with a chance in proportion to the spell's length.
        spell = np.sqrt(shortest**2 + length * (longest**2 - shortest**2)) * (1 - left)
        return {"spell": np.where(mixing, spell, -spell)}

    def _prepared(self, setting: MixingSetting) -> Self:
        self._groups = setting.has_position and self.grouping > 0
        if self.control == "mixture-fraction":
            self._guide = setting.mixture_fraction
            if self._guide is None and setting.gas is None:
                self._guide = np.ones(1)
            if self._guide is None:
                raise Unsuited(
                    "mixing.control: this case has no mixture fraction. Use summed, or in a box give "
                    "box.fuel and box.oxidiser."
                )
        return super()._prepared(setting)

    def _mix(self, particles: Particles, step: MixingStep) -> None:
        cells, weight, start = particles.cell_count, particles.weight, particles.start
        omega_dt = self._omega_dt(particles, step)
        if self._groups and step.number is not None:
            omega_dt = grouped(omega_dt, step.number, self.grouping)
        sub_steps = int(np.ceil(omega_dt.max(initial=0) / MIXING[0]))
        keys = np.array([make_key(step.key, number) for number in range(sub_steps)], np.int64)
        kernel: Callable[..., None] = mix_emst if self._guide is None else mix_emst_by_guide
        control = (self._unit, self._differential) if self._guide is None else (self._guide,)
        own = particles.phi, weight, particles["spell"], start
        share(kernel, cells, *own, omega_dt, self._unit, *control, keys, particles.first_cell)
