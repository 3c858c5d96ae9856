"""One Runge-Kutta stage of the convection and diffusion of mass and scalars.

A stage adds `now` times a quantity's tendency and `before` times that of the stage before, both in s.
Kernels work in the precision of their fields, and leave the ghosts of what they write to `fill_ghosts`.
"""

from tpdf.kernels.dns.grid import RUN, Grid, extent, gap, runs, size, stride
from tpdf.kernels.dns.stencils import at_face, between, flux_weights
from tpdf.kernels.jit import Floats, Ints
from tpdf.kernels.lanes import lane_inline, lane_kernel
from tpdf.kernels.vectors import Vector, at_least, at_most, load, store, where

_TILE = 1024
"""Cells that are worked on at once, so that their weights stay in the cache."""
_ROWS = 20
"""For each vector of cells: the weights of 18 neighbours, ∂ρ/∂t, and the new 1/ρ."""
_GROWTH, _VOLUME = 18 * RUN, 19 * RUN
SCRATCH = _ROWS * _TILE
_STEEPEST = 4
"""With less, fronts are smeared more. With more, one stage can empty a cell past its bound."""
_SLACK = 1e-5
"""How far Z may stray from [0, 1] unchecked, so that round-off in a pure stream limits nothing."""
_DEFICIT = 1e-3
"""The negative mass fraction at which a cell's fluxes are of first order. Half as much limits nothing."""
_TRACE = 1e-25
"""Less is set to zero, since subnormal numbers are very slow on some processors."""


@lane_kernel
def mass_fluxes(
    planes: Ints,
    grid: Grid,
    volume: Floats,
    scalars: Floats,
    watched: Ints,
    deficit: Floats,
    velocity: Floats,
    mass: Floats,
    trust: Floats,
) -> None:
    """The mass flux, kg/m²/s, which carries just the volume flux `velocity` when volume is convected.

    `trust` is the largest share of the sixth-order scheme with which the `watched` scalars at the face lie in
    [0, 1], and at most `_STEEPEST` times as far from either bound as in the cell upwind. Convection then
    takes no cell past a bound. The last scalar is Z. The trust also falls to zero beside a cell with a
    `deficit` of any species, which the cells around then fill.
    """
    for j in runs(grid, planes):
        first, end = extent(grid, planes, j)
        for axis in range(grid.axes):
            step = stride(grid, axis)
            for i in range(first, end, RUN):
                speed = load(velocity, (axis, i), RUN)
                lacking = at_least(load(deficit, i, RUN), load(deficit, i - step, RUN))
                share = at_most(at_least(2.0 - 2 / _DEFICIT * lacking, 0.0), 1.0)
                for k in watched:
                    upwind, change = _upwind_and_change(scalars[k], i, step, speed)
                    slack = _SLACK if k == len(scalars) - 1 else _DEFICIT
                    behind = where(change > 0.0, upwind, 1.0 - upwind)
                    room = at_least(at_most((_STEEPEST - 1) * behind, 1.0 - behind) + slack, _TRACE)
                    share = at_most(share, room / at_least(at_least(change, -change), room))
                upwind, change = _upwind_and_change(volume, i, step, speed)
                store(trust, (axis, i), share)
                store(mass, (axis, i), speed / (upwind + share * change))


@lane_inline
def _upwind_and_change(field: Floats, i: int, step: int, speed: Vector) -> tuple[Vector, Vector]:
    value, ripple, _ = at_face(field, i, step)
    upwind = where(speed > 0.0, load(field, i - step, RUN), load(field, i, RUN))
    return upwind, value - where(speed > 0.0, ripple, -ripple) - upwind


@lane_kernel
def advance_scalars(
    planes: Ints,
    grid: Grid,
    now: float,
    before: float,
    faces: tuple[Floats, Floats],
    conductivity: Floats,
    density: tuple[Floats, Floats, Floats],
    scalars: tuple[Floats, Floats, Floats],
    weights: Floats,
) -> None:
    """∂ρ/∂t = −∇·(ρu), and ∂(ρφ)/∂t = −∇·(ρuφ − Γ∇φ) for each scalar.

    `faces` are the results of `mass_fluxes`. `density` and `scalars` are each the old value, the tendency and
    the new value. A scalar's tendency is kept less the new φ times ∂ρ/∂t. `weights` is `SCRATCH` long.

    All scalars share one set of weights, so any linear relation among them holds on, and a uniform one stays
    so to the last bit.
    """
    old, rate, new = scalars
    for j in runs(grid, planes):
        start, end = extent(grid, planes, j)
        for first in range(start, end, _TILE):
            last = min(first + _TILE, end)
            _weigh(grid, j, first, last, faces[0], faces[1], conductivity, weights)
            for i in range(first, last, RUN):
                at = (i - first) * _ROWS
                growth = load(weights, at + _GROWTH, RUN)
                after = load(density[0], i, RUN) + (now * growth + before * load(density[1], i, RUN))
                store(density[1], i, growth)
                store(density[2], i, after)
                store(weights, at + _VOLUME, 1.0 / after)
            for k in range(len(old)):
                field = old[k]
                for i in range(first, last, RUN):
                    at, centre = (i - first) * _ROWS, load(field, i, RUN)
                    gain = _along(weights, at, field, i, 1, centre)
                    gain += _along(weights, at + 6 * RUN, field, i, grid.plane, centre)
                    if grid.axes == 3:
                        gain += _along(weights, at + 12 * RUN, field, i, grid.row, centre)
                    change = (now * gain + before * load(rate, (k, i), RUN)) * load(
                        weights, at + _VOLUME, RUN
                    )
                    store(rate, (k, i), gain - change * load(weights, at + _GROWTH, RUN))
                    value = centre + change
                    store(new, (k, i), where(at_least(value, -value) < _TRACE, 0.0, value))


@lane_inline
def _weigh(
    grid: Grid, j: int, first: int, last: int, mass: Floats, trust: Floats, conductivity: Floats, out: Floats
) -> None:
    """Each neighbour's part in the flux into a cell less that out of it, per volume; and ∂ρ/∂t."""
    for axis in range(grid.axes):
        step, scale = stride(grid, axis), 1 / size(grid, axis, j)
        lower, upper = scale / gap(grid, axis, j), scale / gap(grid, axis, j + 1)
        for i in range(first, last, RUN):
            up, at = i + step, (i - first) * _ROWS
            into, out_of = load(mass, (axis, i), RUN), load(mass, (axis, up), RUN)
            growth = scale * (into - out_of)
            store(out, at + _GROWTH, growth + load(out, at + _GROWTH, RUN) if axis else growth)
            a = flux_weights(
                scale * into, lower * between(conductivity, i, step), load(trust, (axis, i), RUN)
            )
            b = flux_weights(
                scale * out_of, upper * between(conductivity, up, step), load(trust, (axis, up), RUN)
            )
            at += 6 * RUN * axis
            store(out, at, a[0])
            store(out, at + RUN, a[1] - b[0])
            store(out, at + 2 * RUN, a[2] - b[1])
            store(out, at + 3 * RUN, a[4] - b[3])
            store(out, at + 4 * RUN, a[5] - b[4])
            store(out, at + 5 * RUN, -b[5])


@lane_inline
def _along(weights: Floats, at: int, field: Floats, i: int, step: int, centre: Vector) -> Vector:
    total = load(weights, at, RUN) * (load(field, i - 3 * step, RUN) - centre)
    total += load(weights, at + RUN, RUN) * (load(field, i - 2 * step, RUN) - centre)
    total += load(weights, at + 2 * RUN, RUN) * (load(field, i - step, RUN) - centre)
    total += load(weights, at + 3 * RUN, RUN) * (load(field, i + step, RUN) - centre)
    total += load(weights, at + 4 * RUN, RUN) * (load(field, i + 2 * step, RUN) - centre)
    return total + load(weights, at + 5 * RUN, RUN) * (load(field, i + 3 * step, RUN) - centre)
