"""Setting the DNS up from a Bunsen flame's case."""

from functools import partial

import numpy as np

from tpdf._chemistry.integrator import Integrator
from tpdf._dns.solver.flow import Flow
from tpdf._dns.solver.mesh import WORK_FIELDS, open_mesh
from tpdf._dns.solver.transport import Transport
from tpdf._dns.solver.turbulence import slab_velocity
from tpdf._errors import InputError
from tpdf._flamelet.laminar_flame import laminar_flame
from tpdf._kinds.bunsen.keys import BunsenCase
from tpdf._kinds.jet.start import top_hat

_CELLS_IN_FLAME = 2.0, 5.0
"""Across the thermal thickness. Below the first a run is refused, and below the second it is warned of."""
_SHEAR_THICKNESS = 1 / 8
"""Of the slot's width, as in the non-premixed jets."""


class SlotStart:
    """A turbulent slab of unburnt gas between two laminar flames. Every InputError is raised on creation."""

    def __init__(self, case: BunsenCase) -> None:
        _check(case)
        self.case, bunsen, dns = case, case.bunsen, case.dns
        self.mechanism = mechanism = case._medium().mechanism
        fields = dns.seeds * (4 * (len(mechanism.species) + 1) + WORK_FIELDS)
        self.mesh = open_mesh(
            "dns.resolution", bunsen.slot_width, dns.box, dns.resolution, dns.stretch, dns.precision, fields
        )
        self._eddy_size = dns.integral_scale or bunsen.slot_width / 3
        if not self.mesh.grid.dx <= self._eddy_size <= max(self.mesh.size):
            raise InputError(
                f"dns.integral_scale: the mesh holds eddies from {self.mesh.grid.dx:.3g} to "
                f"{max(self.mesh.size):.3g} m, and not of {self._eddy_size:.3g} m. Change it, or the mesh."
            )
        self.flame = flame = laminar_flame(mechanism.gas, bunsen.unburnt, case.pressure, "bunsen.unburnt")
        self.law = Transport.fitted(mechanism.gas, case.pressure, flame.phi, dns.lewis)
        T = mechanism.temperature(flame.phi, np.full(len(flame.distance), 1000.0))
        self.thickness = float(np.ptp(T) / np.gradient(T, flame.distance).max())
        """The laminar flame's thermal thickness, m."""
        self.speed = flame.consumption_speed(mechanism, case.pressure, flame.distance, flame.phi)
        """The laminar flame's, m/s."""
        self.diffusivity = float(self.law.conductivity(T[0]) / flame.density[0])
        """Of heat in the unburnt gas, m²/s."""
        self.warnings = self._resolution_warnings()

    def flow(self, seed: int) -> Flow:
        """In the frame midway between the jet and the coflow."""
        case, bunsen, mesh, width = self.case, self.case.bunsen, self.mesh, self.case.bunsen.slot_width
        profile = partial(top_hat, height=width, thickness=_SHEAR_THICKNESS * width)
        velocity = slab_velocity(mesh, profile, case.dns.intensity, self._eddy_size, seed)
        velocity *= bunsen.jet_speed - bunsen.coflow_speed
        phi = self.flame.phi_at(abs(mesh.centres["y"]) - width / 2)[..., None, None]
        chemistry = Integrator(self.mechanism, case.chemistry, exact_temperature=False)
        return Flow(mesh, chemistry, self.law, case.pressure, mesh.spread(phi), mesh.spread(velocity))

    def _resolution_warnings(self) -> list[str]:
        (least, enough), cells = _CELLS_IN_FLAME, self.thickness / self.mesh.grid.dx
        complaint = (
            f"dns.resolution: there are {cells:.2g} cells across the laminar flame, so the mesh is too "
            f"coarse for it. Give {np.ceil(enough * self.case.dns.resolution / cells):.0f} or more."
        )
        if cells < least:
            raise InputError(complaint)
        return [complaint] if cells < enough else []


def _check(case: BunsenCase) -> None:
    bunsen, dns = case.bunsen, case.dns
    problems = {
        "mechanism: the DNS needs one. Name one, such as methane.": not case.mechanism,
        "radiation: the DNS is adiabatic. Remove the key.": case.radiation,
        "bunsen.file: the DNS makes a mean flow of its own. Remove the key.": bunsen.file,
        "bunsen.coflow_speed: the DNS needs a jet. Make it less than bunsen.jet_speed.": (
            bunsen.coflow_speed >= bunsen.jet_speed
        ),
        "dns.box: the slot and its flames do not fit. Make it 2 or more in y.": dns.box[1] < 2,
        "dns.length: the table would end before the march begins. Go a snapshot beyond bunsen.start.": (
            dns.length and dns.length < bunsen.start * (1 + 0.999 / dns.snapshots)
        ),
    }
    if problem := next(filter(problems.get, problems), None):
        raise InputError(problem)
