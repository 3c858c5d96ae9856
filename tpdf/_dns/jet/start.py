"""Setting the DNS up from a jet's case."""

from dataclasses import replace
from functools import partial

import numpy as np

from tpdf._chemistry.gas_states import set_state
from tpdf._chemistry.integrator import Integrator
from tpdf._chemistry.streams import stoichiometric_fraction
from tpdf._dns.solver.flow import Flow
from tpdf._dns.solver.mesh import WORK_FIELDS, Mesh, open_mesh
from tpdf._dns.solver.transport import Transport
from tpdf._dns.solver.turbulence import slab_velocity
from tpdf._errors import InputError
from tpdf._kinds.jet.keys import JetCase, LaterMesh
from tpdf._kinds.jet.start import LayerStart, jet_streams, top_hat
from tpdf.kernels.jit import Floats

_INTEGRAL_SCALE = 0.43 / 0.09**0.75
"""Over `flow.length_scale`, which is C_μ^¾ k^1.5/ε. In developed turbulence it is 0.43 k^1.5/ε."""


def meshes_begun(case: JetCase, time: float) -> tuple[LaterMesh, ...]:
    """Those of `dns.remesh` that have taken over by a snapshot at `time` (s)."""
    return tuple(later for later in case.dns.remesh if later.after * case.jet.jet_time <= 1.001 * time)


class JetStart:
    """The PDF solver's initial flame, with turbulence in the core. Every InputError is raised on creation."""

    def __init__(self, case: JetCase) -> None:
        if case.mechanism is None:
            raise InputError("mechanism: the DNS needs one. Name one, such as syngas.")
        if case.radiation:
            raise InputError("radiation: the DNS is adiabatic. Remove the key.")
        jet, self.case = case.jet, case
        medium = case._medium()
        self.mechanism = mechanism = medium.mechanism
        gas, self.meshes = mechanism.gas, self._meshes()
        self.mesh = self.meshes[0]
        if jet.fuel_height and jet.fuel_height >= self.mesh.size[1]:
            raise InputError(
                f"jet.fuel_height: a slab of {jet.fuel_height:g} m fills the box, which is "
                f"{self.mesh.size[1]:g} m across. Check the unit, or widen dns.box in y."
            )
        self._eddy_size = self._integral_scale()
        self.oxidiser, fuel = jet_streams(case, medium)
        self.mixture_fraction = medium.conditions["Z"]
        self.stoichiometric = stoichiometric_fraction(gas, self.oxidiser, fuel)
        self.layer = LayerStart.of(case, mechanism, self.oxidiser, fuel)
        states = np.array([np.interp(np.linspace(0, 1, 51), self.layer.z, row) for row in self.layer.phi])
        self.law = Transport.fitted(gas, case.pressure, states, case.dns.lewis)
        set_state(gas, case.pressure, fuel)
        viscosity = self.law.prandtl * float(self.law.conductivity(np.array([gas.T]))[0])
        own_reynolds = gas.density * jet.velocity * jet.height / viscosity
        self.reynolds = case.dns.reynolds or own_reynolds
        """ΔU H/ν, with the fuel's viscosity as the DNS has it."""
        self.transport_factor = factor = own_reynolds / self.reynolds
        """The DNS's viscosity and diffusivities, over those of the gas."""
        self.law = replace(self.law, coefficient=factor * self.law.coefficient)
        self.layer = self.layer.with_diffusivity(factor)

    def mesh_after(self, time: float) -> Mesh:
        """That on which the flow goes on from a snapshot at `time` (s)."""
        return self.meshes[len(meshes_begun(self.case, time))]

    def flow(self, time: float = 0.0) -> Flow:
        """The initial flow, on the `mesh_after` that time."""
        case, mesh, jet = self.case, self.mesh_after(time), self.case.jet
        profile = partial(top_hat, height=jet.height, thickness=case._shear_thickness)
        velocity = slab_velocity(mesh, profile, case.flow.intensity, self._eddy_size, case.seed)
        phi = mesh.spread(self.layer(mesh.centres["y"])[..., None, None])
        return self.flow_of(mesh, phi, mesh.spread(jet.velocity * velocity))

    def flow_of(self, mesh: Mesh, phi: Floats, velocity: Floats) -> Flow:
        case, options = self.case, self.case.chemistry
        if case.dns.chemistry_tolerance is not None:
            options = options.model_copy(update={"tolerance": case.dns.chemistry_tolerance})
        chemistry = Integrator(self.mechanism, options, exact_temperature=False)
        bounded = self.mixture_fraction if case.dns.bounded else None
        return Flow(
            mesh, chemistry, self.law, case.pressure, phi, velocity, bounded, case.dns.frozen_below or 0.0
        )

    def _meshes(self) -> list[Mesh]:
        dns = self.case.dns
        meshes, after, width = [self._mesh("dns.resolution", dns.resolution, dns.box[1])], 0.0, dns.box[1]
        for index, later in enumerate(dns.remesh):
            key = f"dns.remesh.{index}"
            if later.after <= after:
                raise InputError(f"{key}.after: it is not later than {after:g}. List the meshes in order.")
            after, width = later.after, max(width, later.width)
            meshes.append(self._mesh(f"{key}.fineness", later.fineness * dns.resolution, width))
        return meshes

    def _mesh(self, key: str, resolution: float, width: float) -> Mesh:
        dns, scalars = self.case.dns, len(self.mechanism.species) + 1
        box, fields = (dns.box[0], width, dns.box[2]), 3 * scalars + WORK_FIELDS
        return open_mesh(key, self.case.jet.height, box, resolution, dns.stretch, dns.precision, fields)

    def _integral_scale(self) -> float:
        scale = _INTEGRAL_SCALE * self.case._length_scale
        smallest, largest = self.mesh.grid.dx, max(self.mesh.size)
        if not smallest <= scale <= largest:
            raise InputError(
                f"flow.length_scale: it makes eddies of {scale:.3g} m, and the mesh holds those from "
                f"{smallest:.3g} to {largest:.3g} m. Change it, dns.resolution or dns.box."
            )
        return scale
