"""Integrating a queue of particles with error control. A lane takes the next particle when its own is done."""

from tpdf.kernels.chemistry.elementary import exp, log
from tpdf.kernels.chemistry.step import attempt
from tpdf.kernels.chemistry.tables import Kinetics, Method, Pattern, Scratch, Solver, Thermo
from tpdf.kernels.chemistry.thermo import find_temperature
from tpdf.kernels.jit import Floats, Ints
from tpdf.kernels.lanes import (
    WIDTH,
    Lanes,
    Mask,
    at_least,
    at_most,
    bits,
    lane_inline,
    lane_kernel,
    spread,
    where,
)

_PARTICLE, _ATTEMPTS, CLOCK_ROWS = range(3)
"""Rows of `Solver.clock`. An idle lane's particle is -1."""

_SAFETY, _SHRINK, _GROW = 0.9, 0.1, 6.0
_STRETCH = 1.05
_SHORTEST_STEP = 1e-25
"""s."""


@lane_kernel
def march(
    queue: Ints,
    thermo: Thermo,
    kinetics: Kinetics,
    pattern: Pattern,
    method: Method,
    scratch: Scratch,
    solver: Solver,
    phi: Floats,
    T: Floats,
    p: float,
    dt: Floats,
    rtol: float,
    atol: float,
    budget: int,
    hasty: bool,
    cost: float,
    work: Floats,
) -> int:
    """Advance the queued columns of `phi` and `T` by `dt`, adding `cost` to their `work` for each attempt.

    A particle is left as it was if `budget` attempts do not suffice or, if `hasty`, as soon as its step size
    shows that they will not. Those particles move to the front of the queue, and their number is returned.
    """
    n, clock, state = len(thermo.molar_mass), solver.clock, scratch.state
    taken = left_over = 0
    remaining = h = growth = attempts = spread(1.0)
    free = h > 0.0
    while True:
        if bits(free):
            taken = _refill(bits(free), queue, taken, phi, T, dt, solver)
            # Negative mass fractions sit the step out: chain branching would multiply them.
            for k in range(n):
                state[k] = where(free, at_least(solver.initial[k], 0.0) * thermo.moles_per_mass[k], state[k])
            state[n] = where(free, solver.initial[n + 1], state[n])
            remaining, h = (
                where(free, solver.initial[n + 2], remaining),
                where(free, solver.initial[n + 2], h),
            )
            attempts, growth = where(free, 0.0, attempts), where(free, _GROW, growth)
        busy = clock[_PARTICLE] >= 0.0
        if not bits(busy):
            return left_over

        error = attempt(thermo, kinetics, pattern, method, scratch, solver, p, h, rtol, atol)
        accepted = busy & (error <= 1.0)
        for k in range(n + 1):
            state[k] = where(accepted, solver.trial[k], state[k])
        attempts += 1.0
        remaining = where(accepted, remaining - h, remaining)
        finished = accepted & (remaining <= 0.0)
        hopeless = busy & ~finished
        if bits(hopeless):
            h = _next_step(h, error, method.error_order, growth, remaining)
            growth = where(accepted, _GROW, 1.0)
            reach = (budget - attempts) * (h if hasty else remaining)
            hopeless = hopeless & ((reach < remaining) | (h < _SHORTEST_STEP))
        if bits(finished):
            lost = _conclude(thermo, scratch, solver, finished)
            finished, hopeless = finished & ~lost, hopeless | lost

        free = finished | hopeless
        clock[_ATTEMPTS] = attempts
        done, dropped = bits(finished), bits(hopeless)
        for lane in range(WIDTH):
            if (done | dropped) >> lane & 1:
                particle = int(clock[_PARTICLE, lane])
                work[particle] += cost * clock[_ATTEMPTS, lane]
                if dropped >> lane & 1:
                    queue[left_over] = particle
                    left_over += 1
                else:
                    for k in range(n):
                        phi[k, particle] = scratch.fractions[k, lane]
                    T[particle] = scratch.fractions[n, lane]


@lane_inline
def _refill(free: int, queue: Ints, taken: int, phi: Floats, T: Floats, dt: Floats, solver: Solver) -> int:
    """Load the free lanes. Once the queue is empty they idle on a copy of a particle, which keeps them finite."""
    for lane in range(WIDTH):
        if free >> lane & 1:
            particle = queue[min(taken, len(queue) - 1)]
            solver.clock[_PARTICLE, lane] = particle if taken < len(queue) else -1
            taken += 1
            for k in range(len(phi)):
                solver.initial[k, lane] = phi[k, particle]
            solver.initial[len(phi), lane] = T[particle]
            solver.initial[len(phi) + 1, lane] = dt[min(particle, len(dt) - 1)]
    return taken


@lane_inline
def _next_step(h: Lanes, error: Lanes, order: float, growth: Lanes, remaining: Lanes) -> Lanes:
    """The usual controller, for a squared error. The last two steps share what remains, to avoid a sliver."""
    h *= at_most(at_least(_SAFETY * exp(log(at_most(error, 1e100)) * (-0.5 / order)), _SHRINK), growth)
    return where(_STRETCH * h >= remaining, remaining, at_most(h, 0.5 * remaining))


@lane_inline
def _conclude(thermo: Thermo, scratch: Scratch, solver: Solver, finished: Mask) -> Mask:
    """Fill `scratch.fractions` with Y and the T of the conserved enthalpy. True where there is no such T."""
    n, Y = len(thermo.molar_mass), scratch.fractions
    for k in range(n):
        Y[k] = scratch.state[k] * thermo.molar_mass[k] + at_most(solver.initial[k], 0.0)
    Y[n] = find_temperature(thermo, Y, solver.initial[n], scratch.state[n], finished, scratch.polynomial)
    return finished & ~(Y[n] > 0.0)
