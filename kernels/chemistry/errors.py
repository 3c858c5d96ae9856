"""Judging a step. Each measure is squared, and the step is acceptable where it is at most 1."""

from tpdf.kernels.chemistry.sparse import solve
from tpdf.kernels.chemistry.tables import (
    THREE_BODY,
    Kinetics,
    Method,
    Pattern,
    Scratch,
    Solver,
    Thermo,
    Tolerance,
)
from tpdf.kernels.lanes import Lanes, Mask, Rows, lane_inline, magnitude, spread
from tpdf.kernels.vectors import at_least, at_most, where

_ROUND_OFF = 1e-13
"""A relative change in a step that is mere noise."""
_LEAST_COUNTED = 0.1
"""The share of an error that is never discounted: its decay is known only from the Jacobian at the start."""


@lane_inline
def error_norm(
    thermo: Thermo,
    method: Method,
    scratch: Scratch,
    solver: Solver,
    h: Lanes,
    errors: Rows,
    tolerance: Tolerance,
) -> Lanes:
    """The mean square of the species' `errors` in units of the tolerance, unless the step is unstable."""
    n, stages, explicit = len(thermo.molar_mass), solver.stages, method.gamma == 0.0
    error = slope = bend = spread(0.0)
    for k in range(n):
        before, after = scratch.state[k], solver.trial[k]
        floor = tolerance.absolute * thermo.moles_per_mass[k]
        unit = 1.0 / (floor + tolerance.relative * at_least(magnitude(after), magnitude(before)))
        # Crossing zero is an error too, unless the rates themselves insist, as those of zero order do.
        undershoot = where(before > -10.0 * floor, at_least(at_most(before, 0.0) - after, 0.0), 0.0)
        error += _square(unit * errors[k]) + _square(undershoot * (1.0 / floor))
        if explicit:
            slope += _square(unit * stages[k])
            bend += _square(unit * (stages[n + 2 + k] - stages[k]))
    error *= 1.0 / n
    if explicit:
        # The first two stages reveal h|λ|. Error control alone would let an unstable mode grow to atol.
        slope += _square(_ROUND_OFF / tolerance.relative / h)
        instability = bend / (slope * _square(method.a[1, 0] * method.stability))
        error = at_least(error, _square(_square(instability)))
    return error


@lane_inline
def discount(pattern: Pattern, solver: Solver, n: int, shift: Lanes, last: Mask, errors: Rows) -> None:
    """Discount the error in fast modes, unless the step is the `last`, by multiplying it by (1 - γhJ)⁻².

    At least h remains, over which a decaying mode shrinks by e^(hλ), and that is the smaller factor.
    Without this, steps would resolve the transient that each mixing step excites in the radicals.
    """
    damped = solver.stages  # a Rosenbrock step needs its stages no more
    for k in range(n):
        damped[k] = errors[k]
    for _ in range(2):
        for k in range(n):
            damped[k] *= shift
        damped[n] = damped[n + 1] = 0.0
        solve(pattern, solver.matrix, damped)
    for k in range(n):
        counted = at_least(magnitude(damped[k]), _LEAST_COUNTED * magnitude(errors[k]))
        errors[k] = where(last, errors[k], counted)


@lane_inline
def extrapolation_error(kinetics: Kinetics, scratch: Scratch, T: Lanes, tolerance: Tolerance) -> Lanes:
    """The error of extrapolated coefficients, from how far T and each falloff's [M] have moved."""
    warming = magnitude(T - scratch.base[0]) / (tolerance.warming * scratch.base[0])
    error = warming * warming * warming
    for r in range(len(kinetics.collisions)):
        if kinetics.collisions[r].form != THREE_BODY:
            i = kinetics.collisions[r].collider
            change = scratch.collider[i] / scratch.base_collider[i] - 1.0
            error = at_least(error, _square(change) * (0.25 / tolerance.relative))
    return _square(error)


@lane_inline
def _square(x: Lanes) -> Lanes:
    return x * x
