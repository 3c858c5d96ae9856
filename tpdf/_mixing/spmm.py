"""The shadow position mixing model (Pope 2013), as Tang et al. use it."""

from typing import Annotated, ClassVar, Self

from pydantic import Field

from tpdf._base.particles import Particles
from tpdf._base.threads import share
from tpdf._errors import InputError, Unsuited
from tpdf._input.units import Number
from tpdf._mixing.model import MixingModel, MixingSetting, MixingStep
from tpdf.kernels.mixing.spmm import mix_spmm, walk_shadows

Positive = Annotated[Number, Field(gt=0)]
_IEM_VARIANCE = 2.0
_DEFAULT_Q = 1.0


class SPMM(MixingModel):
    """Particles mix with their neighbours in a shadow position, which trails their own.

    In a uniform mean gradient G, var(φ) Ω/(ΓG²) = (1 + 1/q)/c, with q = a(1 + b²)/(4c). Give a and c, or q
    and that variance, or one of each pair.
    """

    a: Positive | None = None
    """How fast the shadow follows the particle, in units of Ω. By default from q and variance."""
    b: Annotated[Number, Field(ge=0)] = 1.0
    """The strength of the shadow's own random walk."""
    c: Positive | None = None
    """The mixing rate, in units of Ω. By default from q and variance."""
    q: Positive | None = None
    """a(1 + b²)/(4c). Small values mix locally, like EMST, and large ones like IEM. By default 1."""
    variance: Positive | None = None
    """The var(φ) Ω/(ΓG²) wanted in a uniform mean gradient G. By default 2, as for IEM."""

    state: ClassVar[tuple[str, ...]] = ("shadow",)
    _positions: ClassVar[tuple[str, ...]] = ("shadow",)

    def _prepared(self, setting: MixingSetting) -> Self:
        if not setting.has_position:
            raise Unsuited(
                "mixing.model: SPMM mixes by a shadow of each particle's random walk in position, and here "
                "there is none. Use it in a jet or the mean-gradient case, or choose another model."
            )
        a, c = self._coefficients()
        return self.model_copy(update={"a": a, "c": c, "q": None, "variance": None})

    def _coefficients(self) -> tuple[float, float]:
        a, c, q, variance, spread = self.a, self.c, self.q, self.variance, (1 + self.b**2) / 4
        if len(given := [name for name in ("a", "c", "q", "variance") if getattr(self, name)]) > 2:
            raise InputError(f"mixing: {', '.join(given)} are too many. Give a and c, or q and variance.")
        if a and c:
            return a, c
        if a and q:
            return a, a * spread / q
        if a or (c and variance):
            # The variance is 1/c + 1/(a spread), so the one that is given sets a floor.
            floor, variance = 1 / (c or spread * (a or 0)), variance or _IEM_VARIANCE
            if variance <= floor:
                raise InputError(
                    f"mixing.{given[0]}: with it the variance cannot be {variance:g}. Give both a and c."
                )
            return a or 1 / (spread * (variance - floor)), c or 1 / (variance - floor)
        q = q or _DEFAULT_Q
        c = c or (1 + 1 / q) / (variance or _IEM_VARIANCE)
        return c * q / spread, c

    def _drift(self, particles: Particles, step: MixingStep) -> None:
        share(
            walk_shadows,
            particles.cell_count,
            particles.start,
            particles["shadow"],
            particles["position"],
            step.local["velocity"],
            step.local["diffusivity"],
            step.frequency,
            self.a,
            self.b,
            step.dt,
            step.key,
            particles.first_cell,
        )

    def _mix(self, particles: Particles, step: MixingStep) -> None:
        assert self.c is not None
        share(
            mix_spmm,
            particles.cell_count,
            particles.phi,
            particles.weight,
            particles["shadow"],
            particles.start,
            step.frequency,
            self.c * step.dt,
        )
