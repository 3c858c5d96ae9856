"""Giving a velocity its divergence: a Poisson equation, by FFT and, between open ends, by elimination."""

import numpy as np
from scipy import fft

from tpdf._base.threads import share_in_blocks, thread_count
from tpdf._dns.solver.mesh import Mesh, scratch
from tpdf.kernels.dns.grid import GHOSTS, RUN, Grid
from tpdf.kernels.dns.projection import combine_rows, divergence_error, solve_in_y, subtract_gradient
from tpdf.kernels.jit import Floats, Ints


class Projection:
    def __init__(self, mesh: Mesh) -> None:
        (ny, nz, nx), grid = mesh.shape, mesh.grid
        self._mesh, self._potential = mesh, mesh.zeros()
        coupling = np.pad(1 / grid.gaps[GHOSTS + 1 : GHOSTS + ny], 1)
        self._lower, self._upper = coupling[:-1] / mesh.heights, coupling[1:] / mesh.heights
        in_x = (2 / grid.dx * np.sin(np.pi * fft.rfftfreq(nx))) ** 2
        in_z = (2 / grid.dz * np.sin(np.pi * fft.fftfreq(nz))) ** 2
        # Hartley's waves, cos + sin, are real, and their matrix is its own inverse.
        waves = fft.fft(np.eye(nz), norm="ortho")
        self._hartley = (waves.real - waves.imag).astype(mesh.dtype)
        diagonal = -(self._lower + self._upper)[:, None, None] - in_z[:, None] - in_x
        diagonal[0, 0, 0] *= 2  # fixes the constant that the potential is otherwise free to take
        for j in range(1, ny):
            diagonal[j] -= self._lower[j] * self._upper[j - 1] / diagonal[j - 1]
        # A row holds the real and imaginary parts of the modes in x, and is padded to whole vectors.
        self._count = 2 * len(in_x)
        self._modes, self._pivots = np.zeros((2, ny, nz, RUN * -(-self._count // RUN)), mesh.dtype)
        self._pivots[..., : self._count] = np.repeat(1 / diagonal, 2, axis=2)

    def __call__(self, velocity: Floats, expansion: Floats) -> Floats:
        """Subtract a gradient so that ∇·u is `expansion` (1/s). Returns its potential, m²/s."""
        mesh, (ny, nz, nx) = self._mesh, self._mesh.shape
        mesh.set_outflow(velocity, 0.0)
        mesh.sweep(self._transform, velocity, expansion)
        sums = self._modes[:, 0, 0]  # what they lack in all must leave through the ends
        outflow = -float(sums @ mesh.heights) / 2
        sums[[0, -1]] += outflow / mesh.heights[[0, -1]]
        pivots, modes = self._pivots.reshape(ny, -1), self._modes.reshape(ny, -1)
        share_in_blocks(solve_in_y, modes.shape[1] // RUN, self._lower, self._upper, pivots, modes)
        mesh.sweep(self._transform_back, surround=[self._potential])
        mesh.sweep(subtract_gradient, self._potential, velocity, wrap=[velocity])
        mesh.set_outflow(velocity, outflow / (nx * np.sqrt(nz)))
        return self._potential

    def _transform(self, planes: Ints, grid: Grid, velocity: Floats, expansion: Floats) -> None:
        divergence_error(planes, grid, velocity, expansion, self._potential)
        modes, rows = self._modes_and_scratch(planes)
        rows[..., : self._count] = fft.rfft(self._mesh.inner_slab(self._potential, planes)).view(rows.dtype)
        rows[..., self._count :] = 0.0
        combine_rows(self._hartley, rows, modes)

    def _transform_back(self, planes: Ints, grid: Grid) -> None:
        modes, rows = self._modes_and_scratch(planes)
        combine_rows(self._hartley, modes, rows)
        in_x = rows.view(np.result_type(rows.dtype, 1j))[..., : self._count // 2]
        self._mesh.inner_slab(self._potential, planes)[...] = fft.irfft(in_x, grid.nx)

    def _modes_and_scratch(self, planes: Ints) -> tuple[Floats, Floats]:
        modes = self._modes[planes[0] - GHOSTS : planes[-1] + 1 - GHOSTS]
        return modes, scratch(modes.size, modes.dtype).reshape(modes.shape)


class PeriodicProjection:
    """As `Projection`, in a closed box. The gas cannot expand as a whole, so the mean is taken out."""

    def __init__(self, mesh: Mesh) -> None:
        (ny, nz, nx), grid = mesh.shape, mesh.grid
        self._mesh, self._potential = mesh, mesh.zeros()
        in_y, in_z, in_x = np.ix_(
            2 / mesh.heights[0] * np.sin(np.pi * fft.fftfreq(ny)),
            2 / grid.dz * np.sin(np.pi * fft.fftfreq(nz)),
            2 / grid.dx * np.sin(np.pi * fft.rfftfreq(nx)),
        )
        laplacian = -(in_y**2 + in_z**2 + in_x**2)
        laplacian[0, 0, 0] = np.inf
        self._inverse = (1 / laplacian).astype(mesh.dtype)

    def __call__(self, velocity: Floats, expansion: Floats) -> Floats:
        mesh, potential, workers = self._mesh, self._mesh.inner(self._potential), thread_count()
        mesh.sweep(divergence_error, velocity, expansion, self._potential)
        modes = fft.rfftn(potential, workers=workers)
        expansion += modes[0, 0, 0].real / potential.size
        modes *= self._inverse
        potential[...] = fft.irfftn(modes, mesh.shape, overwrite_x=True, workers=workers)
        mesh.sweep(lambda planes, grid: None, wrap=[self._potential])
        mesh.sweep(subtract_gradient, self._potential, velocity, wrap=[velocity])
        return self._potential
