"""Judging a step. Each measure is squared, and the step is acceptable where it is at most 1."""

from tpdf.kernels.chemistry.jacobian import BY_PRODUCT, BY_REACTANT, PER_REACTION
from tpdf.kernels.chemistry.sparse import solve
from tpdf.kernels.chemistry.tables import (
    ONES,
    THREE_BODY,
    Indices,
    Kinetics,
    Method,
    Pattern,
    Scratch,
    Solver,
    Thermo,
    Tolerance,
)
from tpdf.kernels.compiler.lanes import (
    Lanes,
    Mask,
    Rows,
    by_precision,
    lane_inline,
    magnitude,
    rows_from,
    spread,
)
from tpdf.kernels.compiler.spans import span
from tpdf.kernels.compiler.vectors import at_least, at_most, bits, where

_FAINTEST_BURNING = 1e-3
_LEAST_COUNTED = 0.1
"""The share of an error that is never discounted: its decay is known only from the Jacobian at the start."""
_STALE = 0.25
"""A Jacobian is stale once a species' stiffness has fallen to this share."""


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
    error = slope = bend = spread(0.0, h)
    change = spread(0.0, h)
    for k in span(n):
        change = at_least(change, magnitude(solver.step[k]) * thermo.molar_mass[k])
    share = tolerance.share
    absolute = at_most(at_least(share * change, tolerance.finest), tolerance.absolute)
    per_absolute = 1.0 / absolute
    faintest = where(scratch.state[n] > tolerance.burning, spread(_FAINTEST_BURNING, h), tolerance.faintest)
    faintest = faintest * change + by_precision(h, 1e-60, 1e-30)
    for k in span(n):
        before, after, moles = scratch.state[k], solver.trial[k], thermo.moles_per_mass[k]
        floor = absolute * moles
        least = where(after > before, at_most(share * magnitude(after) + faintest * moles, floor), floor)
        unit = 1.0 / (least + tolerance.relative * at_least(magnitude(after), magnitude(before)))
        # Crossing zero is an error too, unless the rates themselves insist, as those of zero order do.
        undershoot = where(before > -10.0 * floor, at_least(at_most(before, 0.0) - after, 0.0), 0.0)
        error += _square(unit * errors[k]) + _square(undershoot * thermo.molar_mass[k] * per_absolute)
        if explicit:
            slope += _square(unit * stages[k])
            bend += _square(unit * (stages[n + 2 + k] - stages[k]))
    error *= 1.0 / n
    if explicit:
        # The first two stages reveal h|λ|. Error control alone would let an unstable mode grow to atol.
        noise = by_precision(h, 1e-13, 1e-6)  # a relative change that is mere round-off
        slope += _square(noise / tolerance.relative / h)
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
    for k in span(n):
        damped[k] = errors[k]
    for _ in span(2):
        for k in span(n):
            damped[k] *= shift
        damped[n] = damped[n + 1] = 0.0
        solve(pattern, solver.matrix, damped)
    for k in span(n):
        counted = at_least(magnitude(damped[k]), _LEAST_COUNTED * magnitude(errors[k]))
        errors[k] = where(last, errors[k], counted)


@lane_inline
def stale(
    thermo: Thermo, kinetics: Kinetics, scratch: Scratch, solver: Solver, shift: Lanes, tolerance: Tolerance
) -> Mask:
    """Where a species has lost the partner that made it stiff, as two radicals do that recombine.

    The Jacobian then damps the stages and their estimate of the error alike, so a wrong step would pass.
    """
    n = len(thermo.molar_mass)
    left, old, new = solver.stages, rows_from(solver.stages, n + 1), rows_from(solver.stages, 2 * n + 1)
    found = depleted = shift < 0.0
    for k in span(n):
        before = scratch.state[k]
        left[k], old[k], new[k] = where(before > 0.0, at_least(solver.trial[k] / before, 0.0), 1.0), 0.0, 0.0
        depleted = depleted | (left[k] < _STALE)
    if kinetics.user_source or not bits(depleted):
        return found
    left[n + ONES] = 1.0
    for r in span(len(kinetics.reactions)):
        reaction, partials = kinetics.reactions[r], rows_from(solver.partials, PER_REACTION * r)
        _add_losses(reaction.reactants, rows_from(partials, BY_REACTANT), n, left, old, new)
        _add_losses(reaction.products, rows_from(partials, BY_PRODUCT), n, left, old, new)
    for k in span(n):
        matters = old[k] * scratch.state[k] * thermo.molar_mass[k] > tolerance.finest * shift
        found = found | (matters & (new[k] + shift < _STALE * (old[k] + shift)))
    return found & depleted


@lane_inline
def _add_losses(side: Indices, partials: Rows, n: int, left: Rows, old: Rows, new: Rows) -> None:
    """Add to the frequencies at which a side's species are used up, given the share `left` of each."""
    a, b, c = side[0], side[1], side[2]
    if a >= n:  # a power product, or the products of an irreversible reaction
        return
    old[a] += partials[0]
    new[a] += partials[0] * left[b] * left[c]
    if b < n:
        old[b] += partials[1]
        new[b] += partials[1] * left[a] * left[c]
    if c < n:
        old[c] += partials[2]
        new[c] += partials[2] * left[a] * left[b]


@lane_inline
def extrapolation_error(kinetics: Kinetics, scratch: Scratch, T: Lanes, tolerance: Tolerance) -> Lanes:
    """The error of extrapolated coefficients, from how far T and each falloff's [M] have moved."""
    warming = magnitude(T - scratch.base[0]) / (tolerance.warming * scratch.base[0])
    error = warming * warming * warming
    for r in span(len(kinetics.collisions)):
        if kinetics.collisions[r].form != THREE_BODY:
            i = kinetics.collisions[r].collider
            change = scratch.collider[i] / scratch.base_collider[i] - 1.0
            error = at_least(error, _square(change) * (0.25 / tolerance.relative))
    return _square(error)


@lane_inline
def _square(x: Lanes) -> Lanes:
    return x * x
