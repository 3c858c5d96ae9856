"""One Runge-Kutta stage of the velocity, in the manner of `transport`."""

from tpdf.kernels.dns.grid import RUN, Grid, Y, extent, gap, runs, size, stride
from tpdf.kernels.dns.stencils import across, at_face, between
from tpdf.kernels.jit import Floats, Ints
from tpdf.kernels.lanes import lane_inline, lane_kernel
from tpdf.kernels.vectors import Vector, at_least, load, store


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
) -> None:
    """∂(ρu)/∂t = −∇·(ρuu − μ(∇u + ∇uᵀ)) − ∇p, with μ = Pr Γ. The stress's trace is part of `pressure`.

    Each component is carried like a scalar, in cells that are centred on its faces.
    """
    old, rate, new = velocity
    for j in runs(grid, planes):
        first, end = extent(grid, planes, j)
        for own in range(grid.axes):
            shift, length, total = stride(grid, own), gap(grid, own, j), new[own]
            for axis in range(grid.axes):
                step, fields = stride(grid, axis), (old[own], old[axis], mass[axis], conductivity)
                below, above, width = gap(grid, axis, j), gap(grid, axis, j + 1), size(grid, axis, j)
                if own == axis == Y:
                    below, above, width = grid.heights[j - 1], grid.heights[j], length
                lower = prandtl / below, prandtl / (below if own == axis else length)
                upper = prandtl / above, prandtl / (above if own == axis else length)
                for i in range(first, end, RUN):
                    net = _flux(fields, i, step, shift, lower) - _flux(fields, i + step, step, shift, upper)
                    store(total, i, 1 / width * net + load(total, i, RUN) if axis else 1 / width * net)
            for i in range(first, end, RUN):
                gain = load(total, i, RUN)
                momentum = between(density[0], i, shift) * load(old, (own, i), RUN) + now * gain
                momentum += before * load(rate, (own, i), RUN)
                momentum -= (now + before) / length * across(pressure, i, shift)
                store(total, i, momentum / between(density[2], i, shift))
                store(rate, (own, i), gain)


@lane_inline
def _flux(fields: tuple[Floats, ...], i: int, step: int, shift: int, scales: tuple[float, float]) -> Vector:
    """`scales` are Pr over the distances in the slopes of the component carried, and of the other."""
    carried, other, mass, conductivity = fields
    value, ripple, slope = at_face(carried, i, step)
    flow, strain = between(mass, i, shift), scales[0] * slope + scales[1] * across(other, i, shift)
    mean = 0.5 * (between(conductivity, i, step) + between(conductivity, i - shift, step))
    return flow * value - at_least(flow, -flow) * ripple - mean * strain
