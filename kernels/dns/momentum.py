"""One Runge-Kutta stage of the velocity, in the manner of `transport`."""

from tpdf.kernels.compiler.lanes import lane_inline, lane_kernel, lane_routine
from tpdf.kernels.compiler.vectors import Vector, at_least, load, store
from tpdf.kernels.dns.grid import RUN, TILE, Grid, X, Y, Z, gap, runs, size, stride, tile_extent, tiles
from tpdf.kernels.dns.stencils import across, at_face, between
from tpdf.kernels.jit import Floats, Ints


def scratch_size(grid: Grid) -> int:
    """Rows for the fluxes through a tile's faces: in x, in z, and below and above in y for each component."""
    return 8 * (TILE + RUN * (grid.row // RUN + 2))


@lane_kernel
def advance_velocity(
    planes: Ints,
    grid: Grid,
    now: float,
    before: float,
    mass: Floats,
    conductivity: Floats,
    prandtl: float,
    pressure: Floats,
    density: tuple[Floats, Floats, Floats],
    velocity: tuple[Floats, Floats, Floats],
    scratch: Floats,
) -> None:
    """∂(ρu)/∂t = −∇·(ρuu − μ(∇u + ∇uᵀ)) − ∇p, with μ = Pr Γ. The stress's trace is part of `pressure`.

    Each component is carried like a scalar, in cells that are centred on its faces. Each flux is found once,
    and kept in `scratch` for the cell on its other side.
    """
    (old, rate, new), length = velocity, len(scratch) // 8
    in_x, in_z = scratch, scratch[length:]
    for tile in range(tiles(grid, planes, TILE)):
        for j in runs(grid, planes):
            first, end = tile_extent(grid, planes, j, tile, TILE)
            for own in range(grid.axes):
                fields = old, mass, conductivity
                below, above = (
                    scratch[(2 + 2 * own + j % 2) * length :],
                    scratch[(3 + 2 * own - j % 2) * length :],
                )
                if j == planes[0]:
                    _fluxes(grid, j, own, Y, first, end, fields, prandtl, below)
                _fluxes(grid, j + 1, own, Y, first + grid.plane, end + grid.plane, fields, prandtl, above)
                _fluxes(grid, j, own, X, first, end + RUN, fields, prandtl, in_x)
                if grid.axes == 3:
                    _fluxes(grid, j, own, Z, first, end + grid.row + RUN - 1, fields, prandtl, in_z)

                shift, per_gap = stride(grid, own), 1 / gap(grid, own, j)
                per_dx, per_dy, per_dz = (
                    1 / grid.dx,
                    per_gap if own == Y else 1 / grid.heights[j],
                    1 / grid.dz,
                )
                for i in range(first, end, RUN):
                    at = i - first
                    gain = -per_dx * across(in_x, at + 1, 1)
                    gain += per_dy * (load(below, at, RUN) - load(above, at, RUN))
                    if grid.axes == 3:
                        gain -= per_dz * across(in_z, at + grid.row, grid.row)
                    momentum = between(density[0], i, shift) * load(old, (own, i), RUN) + now * gain
                    momentum += before * load(rate, (own, i), RUN)
                    momentum -= (now + before) * per_gap * across(pressure, i, shift)
                    store(new, (own, i), momentum / between(density[2], i, shift))
                    store(rate, (own, i), gain)


@lane_routine
def _fluxes(
    grid: Grid,
    j: int,
    own: int,
    axis: int,
    first: int,
    end: int,
    fields: tuple[Floats, Floats, Floats],
    prandtl: float,
    out: Floats,
) -> None:
    """Of the component `own`, through the lower faces along `axis` of some cells of the plane j."""
    velocity, mass, conductivity = fields
    along = size(grid, axis, j - 1) if own == axis else gap(grid, axis, j)
    scales = prandtl / along, prandtl / (along if own == axis else gap(grid, own, j))
    step, shift = stride(grid, axis), stride(grid, own)
    chosen = velocity[own], velocity[axis], mass[axis], conductivity
    for i in range(first, end, RUN):
        store(out, i - first, _flux(chosen, i, step, shift, scales))


@lane_inline
def _flux(fields: tuple[Floats, ...], i: int, step: int, shift: int, scales: tuple[float, float]) -> Vector:
    """`scales` are Pr over the distances in the slopes of the component carried, and of the other."""
    carried, other, mass, conductivity = fields
    value, ripple, slope = at_face(carried, i, step)
    flow, strain = between(mass, i, shift), scales[0] * slope + scales[1] * across(other, i, shift)
    mean = 0.5 * (between(conductivity, i, step) + between(conductivity, i - shift, step))
    return flow * value - at_least(flow, -flow) * ripple - mean * strain
