"""The gas with which a box starts: a flame kernel, or fuel and oxidiser in random patches."""

from functools import cached_property

import numpy as np
from scipy.interpolate import make_interp_spline
from scipy.optimize import least_squares
from scipy.special import expit, logit, ndtr

from tpdf._chemistry.integrator import Integrator
from tpdf._chemistry.medium import Medium
from tpdf._dns.solver.flow import Flow
from tpdf._dns.solver.mesh import Mesh
from tpdf._dns.solver.transport import Transport
from tpdf._errors import InputError
from tpdf._flamelet.grid import clustered_grid, equilibrium, mixed
from tpdf._flamelet.laminar_flame import laminar_flame
from tpdf._flamelet.presumed import SHAPES, UNMIXEDNESS_RANGE
from tpdf._kinds.box.keys import BoxCase
from tpdf._tables.reduction.box import Progress
from tpdf.kernels.jit import Floats

_ROOM = 12
"""Flame thicknesses of unburnt gas ahead of the planar flame."""
_NORMAL = np.linspace(-6, 6, 4001)


class Kernel:
    """Burnt gas in the middle, within a laminar flame that has settled to the DNS's own transport."""

    def __init__(self, case: BoxCase, medium: Medium, mesh: Mesh) -> None:
        assert case.box.start and case.box.start.flame_kernel and case.dns
        kernel, mechanism = case.box.start.flame_kernel, medium.mechanism
        self._case, self._mechanism, self._mesh, self._radius = case, mechanism, mesh, kernel.diameter / 2
        if kernel.diameter >= mesh.size[0]:
            raise InputError(f"dns.size: a kernel of {kernel.diameter:g} m does not fit in it. Enlarge it.")
        key = "box.start.flame_kernel.unburnt"
        self._flame = flame = laminar_flame(mechanism.gas, kernel.unburnt, case.pressure, key)
        self.scalar, oxygen = flame.progress, mechanism.required_row("O2", "mechanism")
        self.progress: Progress | None = Progress(
            medium.phi_of(kernel.unburnt, key)[oxygen], flame.burnt[oxygen]
        )
        self.law = Transport.fitted(mechanism.gas, case.pressure, flame.phi, case.dns.lewis, corrected=True)
        self.cantera_speed = flame.consumption_speed(mechanism, case.pressure, flame.distance, flame.phi)
        """Of Cantera's flame with mixture-averaged transport, m/s."""

    def thickness(self, noise: Floats) -> float:
        """Of the front: the inverse of the steepest slope of c, m."""
        return float(1 / np.gradient(self.scalar(self._flame.phi), self._flame.distance).max())

    def phi(self, noise: Floats) -> Floats:
        """(scalars, y, z, x)."""
        y, z, x = np.ix_(*(centres - centres.mean() for centres in self._mesh.centres.values()))
        distance, phi = self._settled
        depth = (self._radius - np.sqrt(x**2 + y**2 + z**2)).clip(distance[0], distance[-1])
        return make_interp_spline(distance, phi, 3, axis=1)(depth)

    @property
    def speed(self) -> float:
        """Of the settled flame, m/s."""
        return self._flame.consumption_speed(self._mechanism, self._case.pressure, *self._settled)

    @cached_property
    def _settled(self) -> tuple[Floats, Floats]:
        """The distance from c = ½ and φ, after one flame time at constant pressure, on the box's spacing."""
        case, spacing, thickness = self._case, self._mesh.grid.dx, self.thickness(np.empty(0))
        assert case.dns
        half = int((self._radius + _ROOM * thickness) / spacing)
        strip = Mesh((4 * spacing, 2 * half * spacing, spacing), (4, 2 * half, 1), dtype=self._mesh.dtype)
        y = strip.centres["y"]
        phi = strip.spread(self._flame.phi_at(self._radius - abs(y))[..., None, None])
        # An inert box starts from the same flame.
        burning = {"integrator": "auto"} if case.chemistry.integrator == "none" else {}
        chemistry = Integrator(self._mechanism, case.chemistry.model_copy(update=burning))
        flow = Flow(strip, chemistry, self.law, case.pressure, phi, strip.zeros(2))
        flow.advance(thickness / self.cantera_speed, 0.9, steps_per_reaction=case.dns.steps_per_reaction)
        phi = strip.inner(flow.phi)[:, :half, 0, 0].astype(float)
        return y[:half] - np.interp(0.5, np.maximum.accumulate(self.scalar(phi)), y[:half]), phi


class Patches:
    """The mixture fraction rises with a random field, so that its PDF by volume has the presumed shape."""

    progress = None

    def __init__(self, case: BoxCase, medium: Medium, mesh: Mesh) -> None:
        box, mechanism = case.box, medium.mechanism
        assert box.start and box.start.pdf and box.fuel and box.oxidiser and case.dns
        self._pdf, self._by_mass, self._mesh = box.start.pdf, case.dns.unmixedness_by == "mass", mesh
        streams = medium.phi_of(box.oxidiser, "box.oxidiser"), medium.phi_of(box.fuel, "box.fuel")
        medium.span(*streams, box.mixture_fraction)
        self.scalar, self._z = medium.conditions["Z"], clustered_grid(medium.stoichiometric or 0.5, 401)
        phi = mixed(*streams, self._z)
        self._phi = equilibrium(mechanism, case.pressure, phi)[0] if self._pdf.burnt else phi
        T = mechanism.temperature(self._phi, np.full(len(self._z), 1000.0))
        self._volume = mechanism.specific_volume(T, case.pressure, self._phi[:-1])
        even = self._at(np.linspace(0, 1, 51))
        self.law = Transport.fitted(mechanism.gas, case.pressure, even, case.dns.lewis, corrected=True)

    def thickness(self, noise: Floats) -> float:
        """Of a typical front: the inverse of the mean slope of Z, weighted by Z (1 − Z), m."""
        Z, axes = self._mixture_fraction(noise), [0, 2] if self._mesh.axes == 2 else [0, 1, 2]
        change = np.sqrt(sum((np.roll(Z, 1, axis) - np.roll(Z, -1, axis)) ** 2 for axis in axes))
        return float(2 * self._mesh.grid.dx / np.average(change, weights=Z * (1 - Z) + 1e-12))

    def phi(self, noise: Floats) -> Floats:
        return self._at(self._mixture_fraction(noise))

    def _at(self, Z: Floats) -> Floats:
        return make_interp_spline(self._z, self._phi, 1, axis=1)(Z)

    def _mixture_fraction(self, noise: Floats) -> Floats:
        """The shape's two numbers are those with which this very field has the mean and the unmixedness."""
        wanted = np.array([self._pdf.mean, self._pdf.unmixedness], float)

        def field(numbers: Floats) -> Floats:
            mean, unmixedness = expit(numbers).clip(1e-6, UNMIXEDNESS_RANGE[1])
            return np.interp(
                noise, _NORMAL, SHAPES[self._pdf.shape](mean, unmixedness).quantiles(ndtr(_NORMAL))
            )

        def misfit(numbers: Floats) -> Floats:
            Z = field(numbers)
            density = 1 / np.interp(Z, self._z, self._volume)
            mean, square = (np.average(f, weights=density if self._by_mass else None) for f in (Z, Z**2))
            return np.array([np.average(Z, weights=density), (square - mean**2) / (mean - mean**2)]) - wanted

        fit = least_squares(misfit, logit(wanted), diff_step=1e-5, x_scale=1.0)
        if not np.abs(fit.fun).max() < 1e-3:
            raise InputError(
                "box.start.pdf: the mesh cannot hold this PDF. Raise dns.cells, or make it less extreme."
            )
        return field(fit.x)
