"""What a mixing model is: one class, with its own options and its own per-particle state."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar, Self

import numpy as np
from pydantic import PrivateAttr

from tpdf._base.particles import Particles
from tpdf._input.schema import Section
from tpdf.kernels.jit import Floats
from tpdf.kernels.random import make_key

if TYPE_CHECKING:
    import cantera as ct

_SHIFT, _ROUND_OFF = 1e-6, 1e-10  # of a scalar's range in the cell, and of its mean


@dataclass(frozen=True)
class Cell:
    """One cell's particles, as a user's model sees them. Change `phi` and `state` in place."""

    phi: Floats
    """(particles, scalars): mass fractions and then enthalpy (J/kg), or passive scalars."""
    weight: Floats
    """The particles' masses."""
    omega_dt: float
    """The cell's mean mixing frequency times the step. Variance should fall by exp(-omega_dt)."""
    state: dict[str, Floats]
    """The model's own per-particle values, by name."""
    rng: np.random.Generator
    """Keyed by seed, step and cell, so that results repeat on any number of threads or ranks."""
    omega: Floats = field(default_factory=lambda: np.empty(0))
    """Each particle's own mixing frequency Ω, per unit of `dt`."""
    dt: float = 1.0
    """The length of this mixing step on the run's clock, s."""
    position: float | None = None
    """The mean y or r of the cell's mass, m. None in a case without a mesh."""
    _setting: "MixingSetting | None" = field(default=None, repr=False)

    @property
    def scalars(self) -> tuple[str, ...]:
        """The names of the columns of `phi`."""
        return self._setting.scalars if self._setting else tuple(map(str, range(self.phi.shape[1])))

    @property
    def Z(self) -> Floats | None:
        """Each particle's mixture fraction, from `phi` as it is now. None if the case has none."""
        if not self._setting or (coefficients := self._setting.mixture_fraction) is None:
            return None
        return self.phi[:, : len(coefficients)] @ coefficients + self._setting.mixture_fraction_offset

    @property
    def T(self) -> Floats | None:
        """Each particle's temperature, K, from `phi` as it is now. None for passive scalars."""
        if not self._setting or not self._setting.temperature:
            return None
        return self._setting.temperature(self.phi.T, 1000.0)


@dataclass(frozen=True)
class MixingSetting:
    """What a model may need to know of the case before the run starts."""

    scalars: tuple[str, ...]
    """Names of the rows of phi: the species and "enthalpy", or the passive scalars."""
    gas: "ct.Solution | None" = None
    """The mechanism, set to a burnt state typical of the case; None with passive scalars."""
    has_position: bool = False
    """Whether particles follow a random walk in space."""
    mixture_fraction: Floats | None = None
    """Its coefficient for each species, if the case has one."""
    progress: Floats | None = None
    """Likewise for a progress variable."""
    mixture_fraction_offset: float = 0.0
    """Z is this plus the sum of those terms."""
    temperature: Callable[[Floats, float], Floats] | None = None
    """T in K, from phi as (scalars, particles) and a guess. None with passive scalars."""


@dataclass(frozen=True)
class MixingStep:
    """One mixing step."""

    time: float
    """At the middle of the step, s."""
    dt: float
    frequency: Floats
    """Ω at each particle, 1/s."""
    key: int
    """For random numbers; new at every step."""
    local: dict[str, Floats] = field(default_factory=dict)
    """For `_drift`: the mean "velocity" (m/s) and the "diffusivity" (m²/s) at each particle."""
    number: int | None = None
    """Of a run's half-steps, how many came before. None for a step that stands alone."""


class MixingModel(Section):
    """The base of all mixing models.

    A subclass declares its options as annotated fields, which become keys under ``mixing``, and
    overrides `mix_cell`. To give each particle values of its own, it lists their names in `state`
    and overrides `initial_state`.

    The bundled models override the private methods instead, and treat all cells in one kernel.
    """

    state: ClassVar[tuple[str, ...]] = ()

    _changes_weights: ClassVar[bool] = False
    """If so, the solver removes particles whose weight has vanished and corrects their velocities."""
    _positions: ClassVar[tuple[str, ...]] = ()
    """Those of `state` that are positions. They start at the particle's own, and are mirrored and
    wrapped with it at a boundary. A model that has any gets the S steps of the TSMRMST split."""
    _warning: str = PrivateAttr("")
    """What the model has warned of on this rank. The result keeps it."""
    _setting: MixingSetting | None = PrivateAttr(None)

    def initial_state(self, count: int, rng: np.random.Generator) -> dict[str, Floats]:
        """The `state` of `count` new particles."""
        return {name: np.zeros(count) for name in self.state}

    def mix_cell(self, cell: Cell) -> None:
        """Mix the particles of one cell, of which there are at least two."""
        raise NotImplementedError(f"{type(self).__name__} must define mix_cell(self, cell)")

    def _prepared(self, setting: MixingSetting) -> Self:
        """This model with its defaults worked out for a case. Raises Unsuited if it cannot run there."""
        self._setting = setting
        return self

    def _drift(self, particles: Particles, step: MixingStep) -> None:
        """Advance `_positions`: the S of TSMRMST."""

    def _mix(self, particles: Particles, step: MixingStep) -> None:
        """Mix every cell, in place."""
        for index in range(particles.cell_count):
            members = slice(particles.start[index], particles.start[index + 1])
            weight = particles.weight[members]
            if len(weight) < 2:
                continue
            cell = Cell(
                phi=particles.phi[:, members].T,
                weight=weight,
                omega_dt=float(np.average(step.frequency[members], weights=weight)) * step.dt,
                state={name: particles[name][members] for name in self.state},
                rng=np.random.default_rng(make_key(step.key, particles.first_cell + index)),
                omega=step.frequency[members],
                dt=step.dt,
                position=_centre(particles, members),
                _setting=self._setting,
            )
            before, spread = weight @ cell.phi / weight.sum(), np.ptp(cell.phi, axis=0)
            self.mix_cell(cell)
            self._check_conservation(cell, before, spread)

    def _check_conservation(self, cell: Cell, before: Floats, spread: Floats) -> None:
        """Mixing must keep the mean of each scalar. `before` and `spread` are its mean and its range."""
        shift = np.abs(cell.weight @ cell.phi / cell.weight.sum() - before)
        moved = shift > _SHIFT * spread + _ROUND_OFF * (np.abs(before) + _ROUND_OFF)
        if moved.any() and not self._warning:
            self._warning = (
                f"The mixing model {type(self).__name__} does not conserve: in one step it has moved a "
                f"cell's mean of {cell.scalars[moved.argmax()]} by {shift[moved.argmax()]:.2g}. Weight each "
                "particle by cell.weight."
            )
            warnings.warn(self._warning, stacklevel=2)


def _centre(particles: Particles, members: slice) -> float | None:
    if "position" not in particles.fields:
        return None
    return float(np.average(particles["position"][members], weights=particles.weight[members]))
