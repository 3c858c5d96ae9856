"""Integrating a queue of particles with error control. A lane takes the next one when its own is done."""

from tpdf.kernels.chemistry.conserve import Conserved, conclude, starting_amount
from tpdf.kernels.chemistry.elementary import exp, log
from tpdf.kernels.chemistry.queue import EVERY_LANE, deliver, deliver_block, refill
from tpdf.kernels.chemistry.step import attempt
from tpdf.kernels.chemistry.tables import (
    Batch,
    Effort,
    Kinetics,
    Method,
    Pattern,
    Scratch,
    Solver,
    Thermo,
    Tolerance,
)
from tpdf.kernels.chemistry.thermo import find_temperature
from tpdf.kernels.compiler.lanes import Lanes, by_precision, lane_inline, lane_kernel, spread
from tpdf.kernels.compiler.spans import span
from tpdf.kernels.compiler.vectors import at_least, at_most, bits, first_lane, where
from tpdf.kernels.jit import Floats, Ints

_SAFETY, _SHRINK, _GROW = 0.9, 0.1, 6.0
_AGAIN = 0.2
"""The most that is kept of an implicit step that is rejected for a second time."""
_STRETCH = 1.05
_SHORTEST_STEP = 1e-25
"""s."""


@lane_kernel
def integrate(
    queue: Ints,
    thermo: Thermo,
    kinetics: Kinetics,
    pattern: Pattern,
    method: Method,
    scratch: Scratch,
    solver: Solver,
    batch: Batch,
    conserved: Conserved,
    tolerance: Tolerance,
    effort: Effort,
    phi: Floats,
    T: Floats,
    p: float,
    dt: Floats,
    work: Floats,
) -> int:
    """Advance the queued columns of `phi` and `T` by `dt`, and add to their `work`.

    A particle that takes too much effort is left as it was. Those move to the front of the queue, and their
    number is returned.

    Each round of the loop does four things, for all lanes at once:

    1. Free lanes take the next particles of the queue.
    2. Every lane attempts one step of its own length, and keeps it if its error is within the tolerance.
    3. Lanes that are not done choose their next step, or give up if they cannot end within their attempts.
    4. Lanes that are done restore their elements, and hand their particles back.
    """
    n, initial, state, lowest = len(thermo.molar_mass), batch.initial, scratch.state, conserved.lowest
    taken = left_over = 0
    remaining = h = growth = attempts = spread(1.0, state)
    free, leaky, consecutive = h > 0.0, h < 0.0, False
    while True:
        if bits(free):
            taken, consecutive = refill(bits(free), queue, taken, phi, T, dt, batch)
            for k in span(n):
                state[k] = where(free, spread(starting_amount(conserved, batch, k, h), h), state[k])
                solver.change[k] = where(free, 0.0, solver.change[k])
            state[n] = where(free, spread(initial[n + 1], h), state[n])
            remaining = where(free, spread(initial[n + 2], h), remaining)
            h, attempts, growth = (
                where(free, remaining, h),
                where(free, 0.0, attempts),
                where(free, _GROW, growth),
            )
            leaky = by_precision(h, leaky & ~free, h > 0.0)  # single precision always loses atoms
        busy = batch.particle[0] >= 0.0
        if not bits(busy) or (left_over and effort.final):
            return left_over

        last = h >= remaining
        error = attempt(thermo, kinetics, pattern, method, scratch, solver, p, h, last, free, tolerance)
        within = (state[n] >= tolerance.coldest) & (state[n] <= tolerance.hottest)
        accepted = busy & within & (error <= 1.0)
        for k in span(n):  # two negative amounts that react with each other would run away
            leaky = leaky | (accepted & (solver.trial[k] < lowest[k]))
            solver.change[k] += where(accepted, at_least(solver.step[k], lowest[k] - state[k]), 0.0)
            state[k] = where(accepted, at_least(solver.trial[k], lowest[k]), state[k])
        state[n] = where(accepted, solver.trial[n], state[n])
        attempts += 1.0
        remaining = where(accepted, remaining - h, remaining)
        finished = accepted & (remaining <= 0.0)
        hopeless = busy & ~finished
        if bits(hopeless):
            # An error that hardly falls with the step is that of a transient, which must be resolved.
            growth = where(accepted | (growth > 1.0), growth, _AGAIN if method.gamma else 1.0)
            h = _next_step(h, error, method.error_order, growth, remaining)
            growth = where(accepted, spread(_GROW, h), 1.0)
            reach = (effort.attempts - attempts) * (h if effort.hasty else remaining)
            hopeless = hopeless & ((reach < remaining) | (h < _SHORTEST_STEP) | ~within)
        if bits(finished):
            sound = conclude(conserved, batch, state, solver.change, finished, leaky, tolerance)
            Y, found = batch.final, spread(state[n], initial)
            if effort.exact_temperature:
                found = find_temperature(conserved.thermo, Y, initial[n], found, finished, batch.spare)
            Y[n], lost = found, finished & ~(sound & (found > 0.0))
            finished, hopeless = finished & ~lost, hopeless | lost

        free, spent = finished | hopeless, spread(effort.cost * attempts, initial)
        if consecutive and bits(finished) == EVERY_LANE:
            deliver_block(spent, phi, T, work, batch)
        elif bits(free):
            deliver(bits(finished), phi, T, batch)
            batch.spare[0] = spent
            leaving, dropped = bits(free), bits(hopeless)
            while leaving:
                lane, leaving = first_lane(leaving), leaving & (leaving - 1)
                particle = int(batch.particle[0, lane])
                work[particle] += batch.spare[0, lane]
                if dropped >> lane & 1:
                    queue[left_over] = particle
                    left_over += 1


@lane_inline
def _next_step(h: Lanes, error: Lanes, order: float, growth: Lanes, remaining: Lanes) -> Lanes:
    """The usual controller, for a squared error. The last two steps share what remains, to avoid a sliver."""
    h *= at_most(at_least(_SAFETY * exp(log(at_most(error, 1e30)) * (-0.5 / order)), _SHRINK), growth)
    return where(_STRETCH * h >= remaining, remaining, at_most(h, 0.5 * remaining))
