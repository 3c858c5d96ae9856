"""The chemistry of the DNS's cells, by the PDF solver's integrator."""

import numpy as np

from tpdf._base.threads import using_threads
from tpdf._chemistry.integrator import Integrator
from tpdf._dns.solver.mesh import scratch
from tpdf.kernels.dns.reaction import gather_species, scatter_species
from tpdf.kernels.jit import Floats, Ints

_BATCH = 32768
"""Cells. Fewer would leave the threads waiting for each other in Python."""


def react_cells(chemistry: Integrator, cells: Ints, phi: Floats, T: Floats, p: float, dt: float) -> None:
    """React some cells of the fields `phi` and `T` in place for `dt` (s), on the calling thread alone."""
    for first in range(0, len(cells), _BATCH):
        batch = cells[first : first + _BATCH]
        gas, heat = scratch(len(phi) * len(batch), float).reshape(len(phi), -1), T[batch].astype(np.float64)
        gather_species(batch, phi, gas[:-1])
        with using_threads(1):
            gas[-1] = chemistry.mechanism.enthalpy(heat, gas[:-1])  # without that of what sits out
            chemistry.advance(gas, heat, p, dt)
        scatter_species(batch, gas[:-1], phi)
        T[batch] = heat
