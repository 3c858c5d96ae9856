"""The methods that a particle tries, cheapest first. Each controls its error."""

import math
from typing import NamedTuple

from tpdf._chemistry.mechanism import Mechanism
from tpdf._chemistry.methods import RK2, RK3, RK4, RODAS3, RODAS4, extrapolating, step_cost
from tpdf._chemistry.options import ChemistryOptions
from tpdf.kernels.chemistry.tables import Effort, Method, Tolerance

_MOST_ATTEMPTS = 100_000
_ABSOLUTE = 3e-5
"""The shortcut's absolute tolerance, over its relative one."""


class Tier(NamedTuple):
    """A method that particles try before they pass to the next one."""

    method: Method
    tolerance: Tolerance
    attempts: int = _MOST_ATTEMPTS
    stiffness: tuple[float, float] = (0.0, math.inf)
    """The range of dt times the mechanism's typical stiffness in which the method is worth trying."""
    single: bool = False
    """Whether it works in single precision."""

    def effort(self, exact_temperature: bool) -> Effort:
        final = self.attempts == _MOST_ATTEMPTS
        cost = step_cost(self.method) * (0.5 if self.single else 1.0)
        # Stability holds an explicit step down for good, whereas an implicit one grows after a transient.
        return Effort(
            self.attempts, not (final or self.method.gamma), final, cost, exact_temperature or not self.single
        )


def tiers(mechanism: Mechanism, options: ChemistryOptions) -> list[Tier]:
    direct, user_source = tolerance_of(options.rtol, options.atol), mechanism.kinetics.user_source
    if options.integrator == "none" or not (user_source or len(mechanism.kinetics.reactions)):
        return []
    if options.integrator != "auto":
        return [Tier(RK4 if options.integrator == "rk" else RODAS4, direct)]
    if user_source:  # a Jacobian by differences costs an evaluation per species
        return [Tier(RK4, direct, 2 + len(mechanism.species) // 4), Tier(RODAS4, direct)]
    if shortcut := options.shortcut_tolerance:
        loose = tolerance_of(shortcut, _ABSOLUTE * shortcut)
        # Slow chemistry and all but the faintest traces are held as tightly as ever.
        loose = loose._replace(share=min(loose.share, direct.share), finest=min(loose.finest, direct.finest))
        loose = loose._replace(faintest=1e-12, burning=1200.0)
        return [
            Tier(extrapolating(RK2), loose, 3, (0.0, 25.0), single=True),
            Tier(extrapolating(RK3), loose, 3, (0.0, 25.0), single=True),
            Tier(extrapolating(RODAS3), loose, 300, single=True),
            Tier(RODAS4, direct),
        ]
    return [
        Tier(extrapolating(RK3), direct, 3, (0.0, 10.0)),
        Tier(extrapolating(RK4), direct, 3, (10.0, 40.0)),
        Tier(extrapolating(RODAS4), direct, 40),
        Tier(RODAS4, direct),
    ]


def tolerance_of(relative: float, absolute: float) -> Tolerance:
    # Extrapolated coefficients err by (θ ΔT/T)³/6, with θ = Ea/RT about 10, and by about (ΔT/T)².
    warming = min(0.1 * relative ** (1 / 3), math.sqrt(relative))
    return Tolerance(
        relative, absolute, share=10 * relative, finest=0.01 * absolute, faintest=1e-15, warming=warming
    )
