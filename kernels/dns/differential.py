"""What Lewis numbers other than 1 add to a stage of `transport`."""

from typing import NamedTuple

from tpdf.kernels.compiler.lanes import lane_kernel, lane_routine
from tpdf.kernels.compiler.vectors import load, store
from tpdf.kernels.dns.gas import Gas, mixture_enthalpy
from tpdf.kernels.dns.grid import RUN, Grid, X, Y, Z, gap, runs, stride, tile_extent, tiles
from tpdf.kernels.dns.stencils import at_face, between
from tpdf.kernels.jit import Floats, Ints

_TILE = 768
"""Cells. The fluxes of all species through their faces fit the cache."""


class Diffusion(NamedTuple):
    excess: Floats
    """1/Le − 1 of each species."""
    carrier: int
    """The species as which the sum of the fluxes flows back. If negative, the mixture at the face does."""
    conductivity: Floats
    temperature: Floats


def scratch_shape(grid: Grid, species: int) -> tuple[int, int, int]:
    """For the fluxes of the species and the enthalpy through a tile's faces: in x, in z, and twice in y."""
    return 4, species + 1, _TILE + RUN * (grid.row // RUN + 2)


@lane_kernel
def add_differential_diffusion(
    planes: Ints,
    grid: Grid,
    now: float,
    gas: Gas,
    diffusion: Diffusion,
    density: tuple[Floats, Floats, Floats],
    scalars: tuple[Floats, Floats, Floats],
    scratch: Floats,
) -> None:
    """After `advance_scalars`, add what the flux −(1/Le − 1) Γ ∇Y brings to each species and the enthalpy."""
    (old, rate, new), in_x, in_z = scalars, scratch[0], scratch[1]
    for tile in range(tiles(grid, planes, _TILE)):
        for j in runs(grid, planes):
            first, end = tile_extent(grid, planes, j, tile, _TILE)
            below, above = scratch[2 + j % 2], scratch[3 - j % 2]
            if j == planes[0]:
                _fluxes(grid, j, Y, first, end, gas, diffusion, old, below)
            _fluxes(grid, j + 1, Y, first + grid.plane, end + grid.plane, gas, diffusion, old, above)
            _fluxes(grid, j, X, first, end + RUN, gas, diffusion, old, in_x)
            if grid.axes == 3:
                _fluxes(grid, j, Z, first, end + grid.row + RUN - 1, gas, diffusion, old, in_z)

            per_dx, per_dy, per_dz = 1 / grid.dx, 1 / grid.heights[j], 1 / grid.dz
            for k in range(len(in_x)):
                for i in range(first, end, RUN):
                    at = i - first
                    gain = per_dx * (load(in_x, (k, at), RUN) - load(in_x, (k, at + 1), RUN))
                    gain += per_dy * (load(below, (k, at), RUN) - load(above, (k, at), RUN))
                    if grid.axes == 3:
                        gain += per_dz * (load(in_z, (k, at), RUN) - load(in_z, (k, at + grid.row), RUN))
                    change = now * gain / load(density[2], i, RUN)
                    store(new, (k, i), load(new, (k, i), RUN) + change)
                    store(rate, (k, i), load(rate, (k, i), RUN) + (gain - change * load(density[1], i, RUN)))


@lane_routine
def _fluxes(
    grid: Grid,
    j: int,
    axis: int,
    first: int,
    end: int,
    gas: Gas,
    diffusion: Diffusion,
    scalars: Floats,
    out: Floats,
) -> None:
    """Through the lower faces along `axis` of some cells of the plane j: kg/m²/s, and last W/m²."""
    excess, carrier, conductivity, T = diffusion
    step, total = stride(grid, axis), out[-1]
    for at in range(0, end - first, RUN):
        store(total, at, 0.0 * load(T, first + at, RUN))
    for k in range(len(excess)):
        field, scale = scalars[k], -excess[k] / gap(grid, axis, j)
        for i in range(first, end, RUN):
            found = 0.0 * load(T, i, RUN)
            if excess[k]:
                found = scale * between(conductivity, i, step) * at_face(field, i, step)[2]
                store(total, i - first, load(total, i - first, RUN) + found)
            store(out, (k, i - first), found)
    for k in range(len(excess)) if carrier < 0 else range(carrier, carrier + 1):
        for i in range(first, end, RUN):
            back = load(total, i - first, RUN)
            back = back * between(scalars[k], i, step) if carrier < 0 else back
            store(out, (k, i - first), load(out, (k, i - first), RUN) - back)
    for i in range(first, end, RUN):
        store(total, i - first, mixture_enthalpy(gas, out, i - first, between(T, i, step)))
