"""Setting the DNS up from a box's case, and refusing one that the mesh cannot hold."""

from dataclasses import replace

import numpy as np

from tpdf._base.memory import available_memory
from tpdf._chemistry.integrator import Integrator
from tpdf._dns.box.fronts import Kernel, Patches
from tpdf._dns.solver.closed_flow import ClosedFlow
from tpdf._dns.solver.mesh import WORK_FIELDS, Mesh
from tpdf._dns.solver.turbulence import peak_wavenumber, scrambled_fields
from tpdf._errors import InputError
from tpdf._flamelet.reduced_hydrogen import reduced_hydrogen
from tpdf._kinds.box.dns_keys import BoxDnsOptions
from tpdf._kinds.box.keys import BoxCase
from tpdf.kernels.dns.grid import GHOSTS

# Below the first of each pair a run is refused, and below the second it is warned of.
_INTEGRAL_SCALES = 3.0, 5.99
"""Along a side. The most energetic eddies are about three long."""
_CELLS_IN_FRONT = 2.0, 4.0
_CELLS_IN_KOLMOGOROV = 1 / 5, 1 / 2.1
_START_BYTES = 24  # for each scalar and cell


class BoxStart:
    """The mesh, the gas and the turbulence. Every InputError is raised on creation."""

    def __init__(self, case: BoxCase) -> None:
        self.case, self.dns, box = case, _options(case), case.box
        dns, kernel = self.dns, box.start.flame_kernel if box.start else None
        medium = case._medium(None if box.kinetics == "detailed" else reduced_hydrogen(box.kinetics))
        self.mechanism, self.warnings = medium.mechanism, list[str]()
        side = dns.size or (kernel.box_size if kernel else 8 * dns.integral_scale)
        self._require(
            side / dns.integral_scale,
            _INTEGRAL_SCALES,
            "dns.size: the box is {:.2g} integral scales wide, which is too small for its eddies. "
            f"Make it {6 * dns.integral_scale:.3g} m or more, or lower dns.integral_scale.",
        )
        spacing, flat = side / dns.cells, dns.dimensions == 2
        counts = dns.cells, dns.cells, 1 if flat else dns.cells
        self._check_memory()
        self.mesh = Mesh((side, side, spacing if flat else side), counts, dtype=dns.precision, periodic=True)
        self._require_cells(
            dns.integral_scale, (1.0, 1.0), "the integral scale"
        )  # or the modes are countless

        self.front = Kernel(case, medium, self.mesh) if kernel else Patches(case, medium, self.mesh)
        self.law = self.front.law = replace(self.front.law, prandtl=dns.prandtl or self.front.law.prandtl)
        _, noise = scrambled_fields(self.mesh, dns.integral_scale, case.seed)
        self._require_cells(self.front.thickness(noise), _CELLS_IN_FRONT, "the front")
        viscosity = self._least_viscosity()
        # ε = 2ν ∫κ²E dκ of the spectrum.
        rate = (
            1.25
            * dns.dimensions
            * viscosity
            * (dns.u_rms * peak_wavenumber(dns.integral_scale, dns.dimensions)) ** 2
        )
        self._require_cells((viscosity**3 / rate) ** 0.25, _CELLS_IN_KOLMOGOROV, "the Kolmogorov scale")

    def flow(self, seed: int) -> ClosedFlow:
        case, mesh, front = self.case, self.mesh, self.front
        velocity, noise = scrambled_fields(mesh, self.dns.integral_scale, seed)
        fields = mesh.spread(front.phi(noise)), mesh.spread(self.dns.u_rms * velocity)
        # Only the patches start with corners, which would overshoot.
        bounded = None if front.progress else front.scalar
        return ClosedFlow(
            mesh, Integrator(self.mechanism, case.chemistry), self.law, case.pressure, *fields, bounded
        )

    def _least_viscosity(self) -> float:
        """m²/s, of the streams."""
        box, gas, found = self.case.box, self.mechanism.gas, []
        kernel = box.start.flame_kernel if box.start else None
        for stream in [kernel.unburnt] if kernel else [box.fuel, box.oxidiser]:
            assert stream is not None
            stream._phi(gas, self.case.pressure, "box")
            found.append(self.law.prandtl * float(self.law.conductivity(np.array(gas.T))) / gas.density)
        return min(found)

    def _require_cells(self, length: float, limits: tuple[float, float], what: str) -> None:
        enough = int(np.ceil(limits[1] * self.mesh.size[0] / length))
        self._require(
            length / self.mesh.grid.dx,
            limits,
            f"dns.cells: there are {{:.2g}} cells across {what}, so the mesh is too coarse for it. "
            f"Give {enough:,} or more.",
        )

    def _require(self, value: float, limits: tuple[float, float], complaint: str) -> None:
        if value < limits[0]:
            raise InputError(complaint.format(value))
        if value < limits[1]:
            self.warnings.append(complaint.format(value))

    def _check_memory(self) -> None:
        dns, scalars = self.dns, len(self.mechanism.species) + 1
        per_cell = dns.seeds * np.dtype(dns.precision).itemsize * (4 * scalars + WORK_FIELDS)
        needed = (per_cell + _START_BYTES * scalars) * (dns.cells + 2.0 * GHOSTS) ** dns.dimensions
        if needed > (free := available_memory()):
            raise InputError(
                f"dns.cells: the box needs about {needed / 1e9:,.1f} GB of memory, and {free / 1e9:,.1f} GB "
                "are free. Lower it, or dns.seeds."
            )


def _options(case: BoxCase) -> BoxDnsOptions:
    start = case.box.start
    problems = {
        "mechanism: the DNS needs one. Name one, such as hydrogen.": not case.mechanism,
        "dns: this key is missing. Give at least dns.u_rms and dns.integral_scale.": not case.dns,
        "radiation: the DNS is adiabatic. Remove the key.": case.radiation,
        "box.constant: the DNS's box is rigid. Set it to volume.": case.box.constant != "volume",
        "box.start: give the DNS a flame_kernel, or a pdf that is beta or clipped-gaussian.": not (
            start and (start.flame_kernel or (start.pdf and start.pdf._is_presumed))
        ),
    }
    if problem := next(filter(problems.get, problems), None):
        raise InputError(problem)
    assert case.dns
    return case.dns
