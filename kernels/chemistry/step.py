"""One attempt at a step, by any `Method`, with a step size of its own in each lane."""

import math

from tpdf.kernels.chemistry.errors import discount, error_norm, extrapolation_error, stale
from tpdf.kernels.chemistry.jacobian import assemble
from tpdf.kernels.chemistry.sources import EXACT, EXTRAPOLATED, WITH_SLOPES, evaluate
from tpdf.kernels.chemistry.sparse import factorise, solve
from tpdf.kernels.chemistry.tables import (
    Kinetics,
    Method,
    Pattern,
    Scratch,
    Solver,
    Thermo,
    Tolerance,
)
from tpdf.kernels.compiler.lanes import Lanes, Mask, Rows, lane_inline, rows_from, spread
from tpdf.kernels.compiler.spans import span
from tpdf.kernels.compiler.vectors import at_least, bits, where
from tpdf.kernels.jit import Floats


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
    fresh: Mask,
    tolerance: Tolerance,
) -> Lanes:
    """Step from `scratch.state` to `solver.trial`. Return the squared error in units of the tolerance.

    A lane is `fresh` in its particle's first attempt, and `last` if this step would end it.
    """
    n, implicit, count = len(thermo.molar_mass), method.gamma > 0.0, len(method.error)
    state, trial, stages = scratch.state, solver.trial, solver.stages
    # An explicit stage is a slope, and a Rosenbrock stage an increment.
    scale, inverse_h = spread(1.0, h) if implicit else h, 1.0 / h
    sound = h > 0.0
    at, how = state, WITH_SLOPES if implicit or method.extrapolates else EXACT
    for i in span(count):
        stage = rows_from(stages, i * (n + 2))
        if not method.repeats[i]:
            evaluate(thermo, kinetics, scratch, at, p, how, scratch.source if implicit else stage)
        if implicit:
            enthalpy = _enthalpy(scratch, at, n)
            if i == 0:
                solver.enthalpy[0] = where(fresh, enthalpy, solver.enthalpy[0])
                assemble(thermo, kinetics, pattern, scratch, solver, p, inverse_h / method.gamma)
                # A negative determinant means an explosive mode that so long a step would wrongly damp.
                sound = factorise(pattern, solver.matrix)
            for k in span(n):
                stage[k] = scratch.source[k] + inverse_h * _weighted(method.c[i], i, stages, n, k)
            stage[n] = solver.enthalpy[0] - enthalpy
            stage[n + 1] = 0.0
            solve(pattern, solver.matrix, stage)
        if not method.repeats[i + 1]:
            for k in span(n + 1):
                solver.step[k] = step = scale * _weighted(method.a[i + 1], i + 1, stages, n, k)
                trial[k] = state[k] + step
            at, how = trial, EXTRAPOLATED if method.extrapolates else EXACT

    errors = rows_from(stages, count * (n + 2))
    for k in span(n):
        errors[k] = scale * _weighted(method.error, count, stages, n, k)
    if implicit and bits(~last):
        discount(pattern, solver, n, inverse_h / method.gamma, last, errors)
    error = error_norm(thermo, method, scratch, solver, h, errors, tolerance)
    if method.extrapolates:
        error = at_least(error, extrapolation_error(kinetics, scratch, trial[n], tolerance))
    if implicit:
        sound = sound & ~stale(thermo, kinetics, scratch, solver, inverse_h / method.gamma, tolerance)
    return where(sound & (trial[n] > 0.0) & (error < math.inf), error, math.inf)


@lane_inline
def _weighted(weights: Floats, count: int, stages: Rows, n: int, k: int) -> Lanes:
    total = spread(0.0, stages)
    for j in span(count):
        total += weights[j] * stages[j * (n + 2) + k]
    return total


@lane_inline
def _enthalpy(scratch: Scratch, state: Rows, n: int) -> Lanes:
    """J/kg, exact at the temperature of the latest coefficients and linear about it."""
    total = scratch.base[1] * (state[n] - scratch.base[0])
    for k in span(n):
        total += scratch.enthalpy[k] * state[k]
    return total
