"""A shortcut: no chemistry in cold cells, where traces that the mesh has spread would keep it busy."""

import numpy as np

from tpdf._chemistry.integrator import Integrator
from tpdf._chemistry.mechanism import Mechanism
from tpdf._chemistry.options import ChemistryOptions
from tpdf.kernels.jit import Floats, Ints


class FreezingIntegrator(Integrator):
    """Gas that is colder than `coldest` (K) does not react."""

    def __init__(self, mechanism: Mechanism, options: ChemistryOptions, coldest: float) -> None:
        super().__init__(mechanism, options)
        self._coldest = coldest

    def advance(
        self, phi: Floats, T: Floats, p: float, dt: float | Floats, cell_start: Ints | None = None
    ) -> Floats:
        return super().advance(phi, T, p, np.where(T < self._coldest, 0.0, dt), cell_start)
