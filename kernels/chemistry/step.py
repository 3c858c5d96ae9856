"""One attempt at a step, by any `Method`, with a step size of its own in each lane."""

import math

from tpdf.kernels.chemistry.jacobian import assemble
from tpdf.kernels.chemistry.sources import EXACT, EXTRAPOLATED, WITH_SLOPES, evaluate
from tpdf.kernels.chemistry.sparse import factorise, solve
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
from tpdf.kernels.jit import Floats
from tpdf.kernels.lanes import (
    Lanes,
    Mask,
    Rows,
    at_least,
    bits,
    lane_inline,
    magnitude,
    rows_from,
    spread,
    where,
)


@lane_inline
def attempt(
    thermo: Thermo,
    kinetics: Kinetics,
    pattern: Pattern,
    method: Method,
    scratch: Scratch,
    solver: Solver,
    p: float,
    h: Lanes,
    last: Mask,
    tolerance: Tolerance,
) -> Lanes:
    """Step from `scratch.state` to `solver.trial`. Return the squared error in units of the tolerance."""
    n, implicit, count = len(thermo.molar_mass), method.gamma > 0.0, len(method.error)
    state, trial, stages = scratch.state, solver.trial, solver.stages
    # An explicit stage is a slope, and a Rosenbrock stage an increment.
    scale, inverse_h = spread(1.0) if implicit else h, 1.0 / h
    sound = h > 0.0
    at, how = state, WITH_SLOPES if implicit or method.extrapolates else EXACT
    for i in range(count):
        stage = rows_from(stages, i * (n + 2))
        if i == 0 or method.a[i, 0] != 0.0:  # otherwise this stage shares the first one's state
            evaluate(thermo, kinetics, scratch, at, p, how, scratch.source if implicit else stage)
        if implicit:
            if i == 0:
                assemble(thermo, kinetics, pattern, scratch, solver, p, inverse_h / method.gamma)
                # A negative determinant means an explosive mode that so long a step would wrongly damp.
                sound = factorise(pattern, solver.matrix)
            _combine(scratch.source, inverse_h, method.c[i], i, stages, n, stage)
            stage[n] = solver.initial[n] - _enthalpy(scratch, at, n)
            stage[n + 1] = 0.0
            solve(pattern, solver.matrix, stage)
        _combine(state, scale, method.a[i + 1], i + 1, stages, n, trial)
        at, how = trial, EXTRAPOLATED if method.extrapolates else EXACT

    errors = rows_from(stages, count * (n + 2))
    for k in range(n):
        errors[k] = _weighted(method.error, count, stages, n, k)
    if implicit and bits(~last):
        _damp(pattern, solver, n, inverse_h / method.gamma, last, errors)
    error = spread(0.0)
    for k in range(n):
        size = at_least(magnitude(trial[k]), magnitude(state[k]))
        ratio = errors[k] / (tolerance.absolute * thermo.moles_per_mass[k] + tolerance.relative * size)
        error += ratio * ratio
    error *= scale * scale * (1.0 / n)
    if method.extrapolates:
        error = at_least(error, _extrapolation_error(kinetics, scratch, trial[n], tolerance))
    return where(sound & (trial[n] > 0.0) & (error < math.inf), error, math.inf)


@lane_inline
def _damp(pattern: Pattern, solver: Solver, n: int, shift: Lanes, last: Mask, errors: Rows) -> None:
    """Discount the error in fast modes, unless the step is the `last`, by multiplying it by (1 - γhJ)⁻².

    At least h remains, over which a decaying mode shrinks by e^(hλ) or more, and that is the smaller factor.
    Without this, steps would resolve the transient that each mixing step excites in the radicals.
    """
    damped = solver.stages
    for k in range(n):
        damped[k] = errors[k]
    for _ in range(2):
        for k in range(n):
            damped[k] *= shift
        damped[n] = damped[n + 1] = 0.0
        solve(pattern, solver.matrix, damped)
    for k in range(n):
        errors[k] = where(last, errors[k], damped[k])


@lane_inline
def _extrapolation_error(kinetics: Kinetics, scratch: Scratch, T: Lanes, tolerance: Tolerance) -> Lanes:
    """The squared error of extrapolated coefficients, from how far T and each falloff's [M] have moved."""
    warming = magnitude(T - scratch.base[0]) / (tolerance.warming * scratch.base[0])
    error = warming * warming * warming
    for r in range(len(kinetics.collisions)):
        if kinetics.collisions[r].form != THREE_BODY:
            i = kinetics.collisions[r].collider
            change = scratch.collider[i] / scratch.base_collider[i] - 1.0
            error = at_least(error, change * change * (0.25 / tolerance.relative))
    return error * error


@lane_inline
def _weighted(weights: Floats, count: int, stages: Rows, n: int, k: int) -> Lanes:
    total = spread(0.0)
    for j in range(count):
        total += weights[j] * stages[j * (n + 2) + k]
    return total


@lane_inline
def _combine(start: Rows, scale: Lanes, weights: Floats, count: int, stages: Rows, n: int, out: Rows) -> None:
    for k in range(n + 1):
        out[k] = start[k] + scale * _weighted(weights, count, stages, n, k)


@lane_inline
def _enthalpy(scratch: Scratch, state: Rows, n: int) -> Lanes:
    """J/kg, exact at the temperature of the latest coefficients and linear about it."""
    total = scratch.base[1] * (state[n] - scratch.base[0])
    for k in range(n):
        total += scratch.enthalpy[k] * state[k]
    return total
