"""What Lewis numbers other than 1 add to a stage of `transport`, one axis at a time."""

from tpdf.kernels.dns.grid import RUN, Grid, extent, gap, runs, size, stride
from tpdf.kernels.dns.stencils import across, at_face, between
from tpdf.kernels.jit import Floats, Ints
from tpdf.kernels.lanes import lane_kernel
from tpdf.kernels.vectors import load, store


@lane_kernel
def species_fluxes(
    planes: Ints,
    grid: Grid,
    axis: int,
    excess: Floats,
    carrier: int,
    conductivity: Floats,
    scalars: Floats,
    fluxes: Floats,
) -> None:
    """−(1/Le − 1) Γ ∇Y of each species, kg/m²/s, with its `excess` 1/Le − 1.

    Their sum flows back as the species `carrier` or, if that is negative, as the mixture at the face. The
    last row of `fluxes` is scratch.
    """
    step, total = stride(grid, axis), fluxes[-1]
    for j in runs(grid, planes):
        first, end = extent(grid, planes, j)
        total[first:end] = 0.0
        for k in range(len(excess)):
            field, flux, scale = scalars[k], fluxes[k], -excess[k] / gap(grid, axis, j)
            if not excess[k]:
                flux[first:end] = 0.0
                continue
            for i in range(first, end, RUN):
                found = scale * between(conductivity, i, step) * at_face(field, i, step)[2]
                store(flux, i, found)
                store(total, i, load(total, i, RUN) + found)
        for k in range(len(excess)) if carrier < 0 else range(carrier, carrier + 1):
            field, flux = scalars[k], fluxes[k]
            for i in range(first, end, RUN):
                back = load(total, i, RUN)
                store(flux, i, load(flux, i, RUN) - (back * between(field, i, step) if carrier < 0 else back))


@lane_kernel
def add_fluxes(
    planes: Ints,
    grid: Grid,
    axis: int,
    now: float,
    fluxes: Floats,
    density: tuple[Floats, Floats, Floats],
    scalars: tuple[Floats, Floats, Floats],
) -> None:
    """After `advance_scalars`, add what each row of `fluxes` brings to that scalar."""
    step, (_, rate, new) = stride(grid, axis), scalars
    for j in runs(grid, planes):
        first, end = extent(grid, planes, j)
        scale = -1 / size(grid, axis, j)
        for k in range(len(fluxes)):
            flux = fluxes[k]
            for i in range(first, end, RUN):
                gain = scale * across(flux, i + step, step)
                change = now * gain / load(density[2], i, RUN)
                store(new, (k, i), load(new, (k, i), RUN) + change)
                store(rate, (k, i), load(rate, (k, i), RUN) + (gain - change * load(density[1], i, RUN)))
