"""What holds the velocity to the gas's expansion: its estimate, and the Poisson equation's y part."""

import math

from tpdf.kernels.compiler.lanes import lane_kernel
from tpdf.kernels.compiler.vectors import at_least, highest, item, load, store, where
from tpdf.kernels.dns.grid import RUN, Grid, X, Y, Z, extent, gap, runs, stride
from tpdf.kernels.dns.stencils import FASTEST_DECAY, FASTEST_WAVE, across
from tpdf.kernels.jit import Floats, Ints


@lane_kernel
def update_expansion(
    planes: Ints,
    grid: Grid,
    now: float,
    before: float,
    dt: float,
    lead: float,
    density: Floats,
    volume: Floats,
    by_reaction: Floats,
    excess: Floats,
    growth: Floats,
    expansion: Floats,
) -> None:
    """The ∇·u for the next stage, 1/s.

    `excess` is ρv − 1, with v from the gas law. Its `growth` in the stage is what the last `expansion`
    lacked to make room for mixing. Reaction, which is ahead by the time `lead`, adds its own part, and
    the rest of the excess is released over one step.
    """
    for j in runs(grid, planes):
        first, end = extent(grid, planes, j)
        for i in range(first, end, RUN):
            found, reaction = load(density, i, RUN) * load(volume, i, RUN) - 1.0, load(by_reaction, i, RUN)
            grown = 1 / now * (found - load(excess, i, RUN) - before * load(growth, i, RUN))
            store(
                expansion,
                i,
                load(expansion, i, RUN) + (grown + reaction + 1 / dt * (found - lead * reaction)),
            )
            store(growth, i, grown)
            store(excess, i, found)


@lane_kernel
def divergence_error(planes: Ints, grid: Grid, velocity: Floats, expansion: Floats, out: Floats) -> None:
    """∇·u less the expansion."""
    u, v, w = velocity[X], velocity[Y], velocity[-1]
    for j in runs(grid, planes):
        first, end = extent(grid, planes, j)
        per_dx, per_dy, per_dz = 1 / grid.dx, 1 / grid.heights[j], 1 / grid.dz
        for i in range(first, end, RUN):
            found = per_dx * across(u, i + 1, 1) + per_dy * across(v, i + grid.plane, grid.plane)
            if grid.axes == 3:
                found += per_dz * across(w, i + grid.row, grid.row)
            store(out, i, found - load(expansion, i, RUN))


@lane_kernel
def combine_rows(matrix: Floats, given: Floats, out: Floats) -> None:
    """``out[p] = matrix @ given[p]``, for rows of whole vectors.

    The span has so few cells that this is faster than an FFT across the rows.
    """
    last = len(matrix) - 1
    for p in range(len(given)):
        for i in range(0, given.shape[2], RUN):
            for first in range(0, len(matrix), 4):  # four sums at once, to keep the processor busy
                r = first, min(first + 1, last), min(first + 2, last), min(first + 3, last)
                a = b = c = d = 0.0 * load(given, (p, 0, i), RUN)
                for m in range(len(matrix)):
                    row = load(given, (p, m, i), RUN)
                    a, b = a + item(matrix, (r[0], m)) * row, b + item(matrix, (r[1], m)) * row
                    c, d = c + item(matrix, (r[2], m)) * row, d + item(matrix, (r[3], m)) * row
                store(out, (p, r[0], i), a)
                store(out, (p, r[1], i), b)
                store(out, (p, r[2], i), c)
                store(out, (p, r[3], i), d)


@lane_kernel
def solve_in_y(runs: Ints, lower: Floats, upper: Floats, pivots: Floats, modes: Floats) -> None:
    """Thomas's algorithm, in place on some adjoining vectors of (y, mode).

    `pivots` are the inverses of the eliminated diagonal. `lower[0]` is zero.
    """
    first, end = RUN * runs[0], RUN * (runs[-1] + 1)
    for j in range(len(modes)):
        below, coupling = max(j - 1, 0), lower[j]
        for i in range(first, end, RUN):
            rest = load(modes, (j, i), RUN) - coupling * load(modes, (below, i), RUN)
            store(modes, (j, i), rest * load(pivots, (j, i), RUN))
    for j in range(len(modes) - 2, -1, -1):
        coupling = upper[j]
        for i in range(first, end, RUN):
            above = coupling * load(modes, (j + 1, i), RUN)
            store(modes, (j, i), load(modes, (j, i), RUN) - above * load(pivots, (j, i), RUN))


@lane_kernel
def subtract_gradient(planes: Ints, grid: Grid, potential: Floats, velocity: Floats) -> None:
    for j in runs(grid, planes):
        first, end = extent(grid, planes, j)
        for axis in range(grid.axes):
            step, scale = stride(grid, axis), 1 / gap(grid, axis, j)
            for i in range(first, end, RUN):
                store(
                    velocity, (axis, i), load(velocity, (axis, i), RUN) - scale * across(potential, i, step)
                )


@lane_kernel
def fastest_rate(
    planes: Ints, grid: Grid, velocity: Floats, conductivity: Floats, volume: Floats, factor: float
) -> float:
    """The inverse of the longest step that third-order Runge-Kutta allows, 1/s. D is `factor` Γ/ρ."""
    largest, last = 0.0, grid.axes - 1
    for j in runs(grid, planes):
        per_dx, per_dy, per_dz = 1 / grid.dx, 1 / grid.heights[j], 1 / grid.dz if last == Z else 0.0
        decay = FASTEST_DECAY / 2.51 * factor * (per_dx**2 + per_dy**2 + per_dz**2)
        first, end = extent(grid, planes, j)
        for i in range(first, end, RUN):
            u, v, w = load(velocity, (X, i), RUN), load(velocity, (Y, i), RUN), load(velocity, (last, i), RUN)
            crossing = per_dx * at_least(u, -u) + per_dy * at_least(v, -v) + per_dz * at_least(w, -w)
            wave, spread = (
                FASTEST_WAVE / 1.73 * crossing,
                decay * load(conductivity, i, RUN) * load(volume, i, RUN),
            )
            squared = wave * wave + spread * spread
            largest = max(largest, highest(where(squared < math.inf, squared, math.inf)))
    return math.sqrt(largest)
