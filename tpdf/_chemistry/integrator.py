"""The reaction step: which particles react, and by which method."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tpdf._chemistry.estimates import cold_ceilings, typical_stiffness
from tpdf._chemistry.mechanism import Mechanism
from tpdf._chemistry.methods import RK3, RK4, RODAS4
from tpdf._chemistry.options import ChemistryOptions
from tpdf._errors import RunError
from tpdf._threads import share
from tpdf.kernels.chemistry.march import march
from tpdf.kernels.chemistry.tables import Method
from tpdf.kernels.jit import Floats, Ints
from tpdf.kernels.lanes import WIDTH

NEGLIGIBLE = 0.01
"""A cold particle is skipped if its rates would change no mass fraction by this many `atol` in the step."""
_MOST_ATTEMPTS = 100_000


class Tier(NamedTuple):
    """A method, and how many attempts a particle gets with it before it passes to the next tier."""

    method: Method
    budget: int = _MOST_ATTEMPTS


class Integrator:
    """Advances particles through adiabatic reaction at constant pressure.

    A particle's result depends on its own state, p and dt alone, bit for bit. Nothing carries over between calls.
    """

    def __init__(self, mechanism: Mechanism, options: ChemistryOptions) -> None:
        self.mechanism = mechanism
        self.options = options
        self._ceilings = lru_cache(1)(lambda p: cold_ceilings(mechanism, p))
        self._stiffness = lru_cache(1)(lambda p: typical_stiffness(mechanism, p))

    def advance(self, phi: Floats, T: Floats, p: float, dt: float | Floats) -> Floats:
        """React `phi` (species, then enthalpy) in place for `dt` seconds, and update the guess `T` to match.

        Returns each particle's work, in units of about one evaluation of the source terms.
        """
        mechanism, p, steps = self.mechanism, float(p), np.array(dt, dtype=float, ndmin=1)
        dt = float(steps.max(initial=0))
        if phi.shape != (len(mechanism.species) + 1, len(T)) or not all(
            array.flags.c_contiguous and array.dtype == float for array in (phi, T)
        ):
            raise ValueError("phi must be (species + 1, n) and T (n,), both contiguous float64")
        tiers = self._tiers(p, dt)
        ceilings = self._ceilings(p) if tiers else None
        # Nothing is known about the rates of a user's source, so none is negligible.
        negligible = (
            NEGLIGIBLE * self.options.atol / dt if tiers and not mechanism.kinetics.user_source else 0.0
        )
        length = WIDTH * min(max(len(T) // (64 * WIDTH), 1), 64)
        work = np.full(len(T), 0.2)

        def react(chunks: Ints) -> Ints:
            queue = mechanism.survey(chunks, length, phi, T, ceilings, negligible)
            for tier in tiers:
                if len(queue):
                    queue = queue[: self._march(tier, queue, phi, T, p, steps, work)]
            return queue

        failed = np.concatenate(share(react, -(-len(T) // length)))
        if len(failed):
            raise RunError(self._failure(phi[:, failed.min()], T[failed.min()], p, dt))
        return work

    def _tiers(self, p: float, dt: float) -> list[Tier]:
        """The methods to try, cheapest first. Each controls its error, so the choice affects only the cost."""
        kinetics, choice = self.mechanism.kinetics, self.options.integrator
        if choice == "none" or dt == 0 or not (kinetics.user_source or len(kinetics.reactions)):
            return []
        if choice != "auto":
            return [Tier(RK4 if choice == "rk" else RODAS4)]
        if kinetics.user_source:
            return [Tier(RK4, 2 + len(self.mechanism.species) // 4), Tier(RODAS4)]
        stiffness = self._stiffness(p) * dt
        if stiffness < 10:
            return [Tier(RK3._replace(extrapolates=True), 3), Tier(RODAS4)]
        return [Tier(RODAS4)]

    def _march(
        self, tier: Tier, queue: Ints, phi: Floats, T: Floats, p: float, dt: Floats, work: Floats
    ) -> int:
        mechanism, method = self.mechanism, tier.method
        cost = 1 + (len(method.error) - 1) * (0.4 if method.extrapolates else 1) + (4 if method.gamma else 0)
        return march(
            queue,
            mechanism.thermo,
            mechanism.kinetics,
            mechanism.pattern,
            method,
            mechanism.scratch,
            mechanism.solver,
            phi,
            T,
            p,
            dt,
            self.options.rtol,
            self.options.atol,
            tier.budget,
            tier.budget < _MOST_ATTEMPTS,
            float(cost),
            work,
        )

    def _failure(self, phi: Floats, T: float, p: float, dt: float) -> str:
        if self.options.integrator == "rk":
            remedy = "The chemistry may be too stiff for 'rk': set chemistry.integrator to auto."
        else:
            remedy = "Check the rates at this state, or try another chemistry.atol or a shorter time.step."
        return (
            f"A particle's chemistry could not be integrated over {dt} s. It has T = {T} K, p = {p} Pa, "
            f"{self.mechanism.describe(phi)}. {remedy}"
        )
