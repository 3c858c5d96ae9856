"""The low-Mach equations of a reacting gas, and one step of them."""

import math
from collections.abc import Callable

import numpy as np

from tpdf._chemistry.integrator import Integrator
from tpdf._dns.solver.gas import tabulate_gas
from tpdf._dns.solver.mesh import Mesh, scratch
from tpdf._dns.solver.projection import PeriodicProjection, Projection
from tpdf._dns.solver.reaction import react_cells
from tpdf._dns.solver.transport import Transport
from tpdf._errors import RunError
from tpdf.kernels.dns import differential, momentum, projection, transport
from tpdf.kernels.dns.gas import update_gas
from tpdf.kernels.dns.grid import GHOSTS, Grid
from tpdf.kernels.jit import Floats, Ints

_ROUNDS = 10
"""The most that Newton's method takes for T."""
_STAGES = ((8 / 15, 0.0), (5 / 12, -17 / 60), (3 / 4, -5 / 12))
"""Wray's third-order Runge-Kutta method: the weights of a stage's tendency, and of that before it."""
_STATE = (
    "phi",
    "marker",
    "density",
    "velocity",
    "temperature",
    "expansion",
    "pressure",
    "next_pressure",
    "outflow",
    "clock",
)


class Flow:
    """Mass, species and enthalpy are conserved to round-off, and the velocity restores the gas law.

    Parameters
    ----------
    phi
        The mass fractions and then the enthalpy, at the cells' centres.
    velocity
        Along each of the mesh's axes, on the cells' faces. Its divergence is removed.
    mixture_fraction
        Z as a function of phi. With it, fluxes are limited where they would take Z out of [0, 1], or a
        species below 0.
    frozen_below
        Gas that is colder than this does not react, K. Traces that the mesh has spread would keep it busy.
    """

    def __init__(
        self,
        mesh: Mesh,
        chemistry: Integrator,
        law: Transport,
        pressure: float,
        phi: Floats,
        velocity: Floats,
        mixture_fraction: Callable[[Floats], Floats] | None = None,
        frozen_below: float = 0.0,
    ) -> None:
        self.mesh, self.mechanism, self.law, self.velocity = mesh, chemistry.mechanism, law, velocity
        self._chemistry, self.gas_pressure = chemistry, pressure
        self._coldest = np.full(mesh.grid.plane, np.inf, mesh.dtype)
        """For each cell of a plane, the temperature from which it reacts. Ghosts never do."""
        self._coldest[mesh.inner_cells()] = frozen_below
        self._project = (PeriodicProjection if mesh.periodic else Projection)(mesh)
        self._gas, self._mixture_fraction = (
            tabulate_gas(self.mechanism, law, pressure, mesh.dtype),
            mixture_fraction,
        )
        self._scalars, self._properties = mesh.zeros(len(phi) + 1), mesh.zeros(4)
        self.temperature, self._volume, self.conductivity, deficit = self._properties
        self._deficit = deficit if mixture_fraction else mesh.zeros()
        self.phi[:], self.temperature[:] = phi, 1000.0
        rows = [len(phi), *{self.mechanism.row_of("O2")} - {None}]
        self._watched = np.array(rows if mixture_fraction else [], np.int64)
        self._mark()
        mesh.sweep(
            update_gas, self._gas, self._scalars, _ROUNDS, self._properties, surround=[self._properties]
        )
        self.density = 1 / self._volume
        self.expansion, self.pressure, self.next_pressure = mesh.zeros(3)
        self._excess, self._growth, self._by_reaction, self._impulse = mesh.zeros(4)
        self.outflow = np.zeros(1)
        """The mass that has left through both ends, kg/m²."""
        self.clock = np.zeros(3)
        """The goal, the time left to it, and how far reaction is ahead of transport, s."""
        self._rates, self._spare = (
            [np.zeros_like(f) for f in (self.density, self._scalars, velocity)] for _ in range(2)
        )
        self._faces, self._outflow_rate = (mesh.zeros(mesh.axes), mesh.zeros(mesh.axes)), 0.0
        excess = np.array([1 / law.lewis.get(k, 1.0) - 1 for k in range(len(phi) - 1)], mesh.dtype)
        carrier = -1 if law.carrier is None else law.carrier
        self._diffusion = differential.Diffusion(excess, carrier, self.conductivity, self.temperature)
        self._project(velocity, self.expansion)

    @property
    def phi(self) -> Floats:
        return self._scalars[:-1]

    @property
    def marker(self) -> Floats:
        """A passive scalar that starts as Z. It has the bounds 0 and 1 at any Lewis numbers, as Z has not."""
        return self._scalars[-1]

    def advance(
        self,
        until: float,
        courant: float,
        between_steps: Callable[[], None] = lambda: None,
        steps_per_reaction: int = 1,
    ) -> None:
        """Strang-split steps of `courant` times the stable one, up to the time `until` (s).

        Reaction comes before and after each group of `steps_per_reaction`, and `between_steps` is called
        between groups. The half reactions of neighbouring groups are merged, so the flow is whole only at the
        end. A `state` that is taken between steps goes on to the same `goal`.
        """
        goal, left, lead = self.clock
        left += until - goal
        while left > 0:
            steps = math.ceil(left * self._fastest_rate() / courant)
            count = min(steps, steps_per_reaction)
            dt, left = left / steps, left * (steps - count) / steps
            self._react(count * dt / 2 - lead)
            for done in range(count):
                self._move(dt, (count / 2 - done) * dt)
            lead = -count * dt / 2
            self.clock[:] = until, left, lead
            if left:
                between_steps()
        self._react(-lead)
        self.clock[:] = until, 0.0, 0.0

    @property
    def goal(self) -> float:
        """The time that the flow has reached, or is on its way to, s."""
        return float(self.clock[0])

    @property
    def gas_law_error(self) -> Floats:
        """ρv − 1 in each cell, with v from the temperature and the composition."""
        return self.mesh.inner(self.density) * self.mesh.inner(self._volume) - 1

    def state(self) -> dict[str, Floats]:
        return {name: getattr(self, name) for name in _STATE}

    def restore(self, state: dict[str, Floats]) -> None:
        """From a `state` of either precision. One from an older release has no marker."""
        for name in _STATE:
            getattr(self, name)[...] = state.get(name, 0.5) if name == "marker" else state[name]
        if not (self._mixture_fraction and np.ptp(self.marker)):
            self._mark()
        self.mesh.sweep(
            update_gas, self._gas, self._scalars, 0, self._properties, surround=[self._properties]
        )

    def _mark(self) -> None:
        self.marker[:] = self._mixture_fraction(self.phi).clip(0, 1) if self._mixture_fraction else 0.5

    def _fastest_rate(self) -> float:
        fields = self.velocity, self.conductivity, self._volume, self.law.fastest
        rate = max(self.mesh.sweep(projection.fastest_rate, *fields))
        if not math.isfinite(rate):
            raise RunError("The velocity is no longer finite.")
        return rate

    def _react(self, dt: float) -> None:
        """Also finds how fast that makes the gas expand."""
        mesh, chemistry, pressure = self.mesh, self._chemistry, self.gas_pressure
        # The integrator prepares itself at its first call, which threads must not make at once.
        chemistry.advance(self.phi[:, :1].astype(float), self.temperature[:1].astype(float), pressure, 0.0)

        def react(planes: Ints, grid: Grid) -> None:
            warm = mesh.slab(self.temperature, planes).reshape(len(planes), -1) >= self._coldest
            cells = planes[0] * grid.plane + np.flatnonzero(warm)
            react_cells(chemistry, cells, self.phi, self.temperature, pressure, dt)
            mesh.slab(self._by_reaction, planes)[:] = 0.0
            self._expand(planes, grid, dt)

        mesh.sweep(react, surround=[self.phi[:-1], self._properties], uneven=True)

    def _expand(self, planes: Ints, grid: Grid, dt: float) -> None:
        """Bring the gas up to date after a change in place that took `dt`, and add the expansion of that."""
        mesh = self.mesh
        density, volume = mesh.slab(self.density, planes), mesh.slab(self._volume, planes)
        before = volume.copy()
        update_gas(planes, grid, self._gas, self._scalars, _ROUNDS, self._properties)
        mesh.slab(self._excess, planes)[:] = density * volume - 1
        mesh.slab(self._by_reaction, planes)[:] += density * (volume - before) / (float(dt) or 1.0)

    def _move(self, dt: float, lead: float) -> None:
        """The pressure is extrapolated in time, so that its correction has constant coefficients.

        That is the splitting of Dodd and Ferrante, J. Comput. Phys. 273 (2014) 416. Reaction is ahead by
        the time `lead`.
        """
        mesh = self.mesh
        for weights in _STAGES:
            now, before = dt * weights[0], dt * weights[1]
            lead -= now + before
            self._carry(now, before)
            mesh.sweep(self._update_gas, (now, before, dt, lead), surround=[self._properties])
            mesh.sweep(self._add_impulse, self._project(self.velocity, self.expansion))
        lightest = min(mesh.sweep(lambda planes, _: float(mesh.slab(self.density, planes).min())))
        # At an open end the outflow takes the place of the velocity that the ghosts' pressure drives.
        ghosts = [self.next_pressure] if mesh.periodic else []
        mesh.sweep(self._update_pressure, lightest / float(dt), wrap=ghosts)

    def _update_gas(self, planes: Ints, grid: Grid, times: tuple[float, float, float, float]) -> None:
        update_gas(planes, grid, self._gas, self._scalars, _ROUNDS, self._properties)
        fields = self.density, self._volume, self._by_reaction, self._excess, self._growth, self.expansion
        projection.update_expansion(planes, grid, *times, *fields)

    def _add_impulse(self, planes: Ints, _: Grid, potential: Floats) -> None:
        self.mesh.slab(self._impulse, planes)[:] += self.mesh.slab(potential, planes)

    def _update_pressure(self, planes: Ints, _: Grid, scale: float) -> None:
        last, guess, impulse = (
            self.mesh.slab(f, planes) for f in (self.pressure, self.next_pressure, self._impulse)
        )
        pressure = guess + scale * impulse
        guess[:] = 2 * pressure - last
        last[:], impulse[:] = pressure, 0.0

    def _carry(self, now: float, before: float) -> None:
        mesh, faces, mass, old = (
            self.mesh,
            self._faces,
            self._faces[0],
            [self.density, self._scalars, self.velocity],
        )
        density, scalars, velocity = zip(old, self._rates, self._spare, strict=True)
        fields = self._volume, self._scalars, self._watched, self._deficit, self.velocity
        mesh.sweep(transport.mass_fluxes, *fields, *faces, wrap=faces, extra_planes=1)

        def advance_scalars(planes: Ints, grid: Grid) -> None:
            weights = scratch(transport.SCRATCH, mesh.dtype)
            transport.advance_scalars(
                planes, grid, now, before, faces, self.conductivity, density, scalars, weights
            )
            if self.law.lewis:
                shape = differential.scratch_shape(grid, len(self.mechanism.species))
                fluxes = scratch(math.prod(shape), mesh.dtype).reshape(shape)
                differential.add_differential_diffusion(
                    planes, grid, now, self._gas, self._diffusion, density, scalars, fluxes
                )

        mesh.sweep(advance_scalars, surround=[density[2], scalars[2]])

        def advance_velocity(planes: Ints, grid: Grid) -> None:
            forces = self.conductivity, self.law.prandtl, self.next_pressure
            fluxes = scratch(momentum.scratch_size(grid), mesh.dtype)
            momentum.advance_velocity(planes, grid, now, before, mass, *forces, density, velocity, fluxes)

        mesh.sweep(advance_velocity, wrap=[velocity[2]])

        lower, upper = mesh.inner_planes(mass[1])[[GHOSTS, -GHOSTS]].mean(axis=(1, 2), dtype=float)
        self.outflow += now * (upper - lower) + before * self._outflow_rate
        self._outflow_rate = upper - lower
        (self.density, self._scalars, self.velocity), self._spare = self._spare, old
