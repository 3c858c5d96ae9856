"""One Runge-Kutta stage of the convection and diffusion of mass and scalars.

A stage adds `now` times a quantity's tendency and `before` times that of the stage before, both in s.
Kernels work in the precision of their fields, and leave the ghosts of what they write to `fill_ghosts`.
"""

from tpdf.kernels.compiler.lanes import lane_inline, lane_kernel
from tpdf.kernels.compiler.vectors import Vector, at_least, at_most, bits, load, prefetch, store, where
from tpdf.kernels.dns.grid import RUN, TILE, Grid, extent, gap, runs, size, stride, tile_extent, tiles
from tpdf.kernels.dns.stencils import at_face, between, flux_weights
from tpdf.kernels.jit import Floats, Ints

_BLOCK = 256
"""The cells of a plane that are worked on at once."""
_DEPTH = 4
"""The planes that are worked on at once. They share their neighbours in y, and the weights fit the cache."""
_ROWS = 20
"""For each vector of cells: the weights of 18 neighbours, ∂ρ/∂t, and the new 1/ρ."""
_GROWTH, _VOLUME = 18 * RUN, 19 * RUN
SCRATCH = _ROWS * _BLOCK * _DEPTH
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
    for tile in range(tiles(grid, planes, TILE)):
        for j in runs(grid, planes):
            first, end = tile_extent(grid, planes, j, tile, TILE)
            for axis in range(grid.axes):
                step = stride(grid, axis)
                for i in range(first, end, RUN):
                    speed = load(velocity, (axis, i), RUN)
                    share = _trust(scalars, watched, deficit, i, step, speed)
                    upwind, change = _upwind_and_change(volume, i, step, speed)
                    store(trust, (axis, i), share)
                    store(mass, (axis, i), speed / (upwind + share * change))


@lane_inline
def _trust(scalars: Floats, watched: Ints, deficit: Floats, i: int, step: int, speed: Vector) -> Vector:
    lacking = at_least(load(deficit, i, RUN), load(deficit, i - step, RUN))
    share = at_most(at_least(2.0 - 2 / _DEFICIT * lacking, 0.0), 1.0)
    for k in watched:
        upwind, change = _upwind_and_change(scalars[k], i, step, speed)
        slack = _SLACK if k == len(scalars) - 1 else _DEFICIT
        behind, reach = where(change > 0.0, upwind, 1.0 - upwind), at_least(change, -change)
        room = at_least(at_most((_STEEPEST - 1) * behind, 1.0 - behind) + slack, _TRACE)
        if bits(reach > room):  # rarely, and a division is dear
            share = at_most(share, room / at_least(reach, room))
    return share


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
    levels = runs(grid, planes)
    for lowest in range(levels.start, levels.stop, _DEPTH):
        depth, (start, end) = min(_DEPTH, levels.stop - lowest), extent(grid, planes, lowest)
        for corner in range(start, end, _BLOCK):
            count = min(_BLOCK, end - corner)
            for level in range(depth):
                first, own = corner + level * grid.plane, weights[level * _BLOCK * _ROWS :]
                _weigh(grid, lowest + level, first, first + count, faces[0], faces[1], conductivity, own)
                _advance_density(first, first + count, now, before, density, own)
            for k in range(len(scalars[0])):
                for level in range(depth):
                    first, own = corner + level * grid.plane, weights[level * _BLOCK * _ROWS :]
                    _advance_scalar(grid, k, first, first + count, now, before, scalars, own)


@lane_inline
def _advance_density(
    first: int, last: int, now: float, before: float, density: tuple[Floats, Floats, Floats], weights: Floats
) -> None:
    old, rate, new = density
    for i in range(first, last, RUN):
        at = (i - first) * _ROWS
        growth = load(weights, at + _GROWTH, RUN)
        after = load(old, i, RUN) + (now * growth + before * load(rate, i, RUN))
        store(rate, i, growth)
        store(new, i, after)
        store(weights, at + _VOLUME, 1.0 / after)


@lane_inline
def _advance_scalar(
    grid: Grid,
    k: int,
    first: int,
    last: int,
    now: float,
    before: float,
    scalars: tuple[Floats, Floats, Floats],
    weights: Floats,
) -> None:
    """The scalar k, in the cells from `first` to `last`."""
    old, rate, new = scalars
    for i in range(first, last, RUN):
        # The scalars are too many streams for a processor to prefetch by itself.
        ahead = i + _BLOCK
        prefetch(old, (k, ahead - 3 * grid.plane))
        prefetch(old, (k, ahead + 3 * grid.plane))
        prefetch(old, (k, ahead + 3 * grid.row))
        prefetch(rate, (k, ahead))
        prefetch(new, (k, ahead))

        at = (i - first) * _ROWS
        centre = load(old, (k, i), RUN)
        gain = _along(weights, at, old, k, i, 1, centre)
        gain += _along(weights, at + 6 * RUN, old, k, i, grid.plane, centre)
        if grid.axes == 3:
            gain += _along(weights, at + 12 * RUN, old, k, i, grid.row, centre)
        change = (now * gain + before * load(rate, (k, i), RUN)) * load(weights, at + _VOLUME, RUN)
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
def _along(weights: Floats, at: int, fields: Floats, k: int, i: int, step: int, centre: Vector) -> Vector:
    """The weighted sum of six neighbours' differences from the `centre`. Their weights begin `at`."""
    total = load(weights, at, RUN) * (load(fields, (k, i - 3 * step), RUN) - centre)
    total += load(weights, at + RUN, RUN) * (load(fields, (k, i - 2 * step), RUN) - centre)
    total += load(weights, at + 2 * RUN, RUN) * (load(fields, (k, i - step), RUN) - centre)
    total += load(weights, at + 3 * RUN, RUN) * (load(fields, (k, i + step), RUN) - centre)
    total += load(weights, at + 4 * RUN, RUN) * (load(fields, (k, i + 2 * step), RUN) - centre)
    return total + load(weights, at + 5 * RUN, RUN) * (load(fields, (k, i + 3 * step), RUN) - centre)
