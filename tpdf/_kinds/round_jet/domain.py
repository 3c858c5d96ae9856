"""A round jet's particles: their start, their walk in r, and the gas that the jet draws in.

The steps grow with the jet: x = x₀ (exp(U t/x₀) - 1), where t is the run's clock and U the jet's velocity.
"""

import math
from contextlib import suppress
from typing import Any

import numpy as np

from tpdf._base.particles import Particles
from tpdf._base.ranks import Ranks
from tpdf._base.threads import share_in_blocks
from tpdf._errors import InputError
from tpdf._kinds.round_jet.burner import Burner, Gas
from tpdf._kinds.round_jet.flow.closure import ClosureFlow
from tpdf._kinds.round_jet.flow.mean_flow import MeanFlow
from tpdf._kinds.round_jet.flow.section import Section
from tpdf._kinds.round_jet.flow.tabled import TabledFlow
from tpdf._kinds.round_jet.holder import FlameHolder, ignites_by_itself
from tpdf._kinds.round_jet.keys import RoundJetCase
from tpdf._kinds.round_jet.mesh import RadialCells
from tpdf._kinds.round_jet.reading.flow_table import FlowTable
from tpdf._solver.lookup import Lookup, Profiles
from tpdf._solver.march import March
from tpdf.kernels.jit import Floats
from tpdf.kernels.radial_walk import divide_by_velocity, follow_streamlines, interpolate, walk_azimuthally
from tpdf.kernels.random import make_key
from tpdf.kernels.round_jet import DIFFUSIVITY, EPSILON, FLOW, VELOCITY, K, shear_rate
from tpdf.kernels.statistics import cell_moments

_C_PHI = {"iem": 3.2, "iem-dd": 3.2, "mc": 5.0, "mmc": 5.0, "emst-bursts": 2.0}
"""These models need so much to keep flame D alight."""
_OTHER_C_PHI = 2.2  # fits its rms of Z
# In diameters.
_ORIGIN, _LENGTH, _HOLDER = 2.0, 80.0, 10.0
_GROWTH = 0.004
"""Δx/(x + x₀)."""
_FEW_BINS_BELOW = 0.1
"""Under this Z_st, equal bins would not resolve the flame."""
_OF_THE_CLOSURE = ("c_eps1", "c_eps2", "c_eps3", "sigma_k", "sigma_eps", "gravity")
_STEADY_SHEAR = 3.3
"""|∂U/∂r| k/ε where production balances dissipation."""


class RoundJet(March):
    """A particle's "position" is its radius, and its weight is a mass flow, kg/s."""

    case: RoundJetCase
    cells: RadialCells
    fields = ("position",)
    random_walk = True
    mixes_once = True

    def __init__(self, case: RoundJetCase, ranks: Ranks) -> None:
        super().__init__(case, ranks)
        medium, diameter = self.medium, case.jet.diameter
        self.burner = burner = Burner(case, medium)
        if (medium.stoichiometric or 1) < _FEW_BINS_BELOW:
            medium.bin_scale = medium.stoichiometric or 0.0
        inner, outer = medium.conditions["Z"](burner.streams[:, [0, -1]])
        self._streamwise_flux = case.flow.streamwise_flux * np.sign(round(inner - outer, 9))
        """Negative where the fuel surrounds the oxidiser, so that lean gas is the fast one."""
        self.c_phi = (
            _C_PHI.get(str(case.mixing.model), _OTHER_C_PHI)
            if case.mixing.c_phi is None
            else case.mixing.c_phi
        )
        self._origin = _ORIGIN * diameter
        self._time_scale = self._origin / case.jet.velocity
        self.table = FlowTable.of(case) if case.flow.table else None
        reach = self.table.end if self.table else math.inf
        self._length = case.length or min(_LENGTH * diameter, reach)
        if self._length > 1.02 * reach:  # the last cells' centres lie short of a mesh's end
            raise InputError(f"length: flow.table ends at x = {reach:.4g} m. Give at most that, or null.")
        self.step, self.end = case.time._or(_GROWTH * self._time_scale, self.time_at(self._length))
        self.mixer  # noqa: B018  (a wrong mixing key should show before anything is compiled)

        self.flow: MeanFlow = TabledFlow(burner, self.table) if self.table else ClosureFlow(burner)
        self.cells = RadialCells(ranks, case.mesh.cells, case.particles, medium, self.flow.now.width)
        self.cells.cover(self.flow.now.span)
        self.flow.advance(0.0, self.step, (0.0, self.x(self.step)), None)

        self.reacts = (
            medium.stoichiometric is not None
            and case.chemistry.integrator != "none"
            and bool(medium.mechanism.gas.n_reactions or case.chemistry.source)
        )
        if (held_until := case.flame_holder) is None:
            is_lit = case.pilot or (self.reacts and ignites_by_itself(burner, medium))
            held_until = 0.0 if is_lit else _HOLDER * diameter
        self.held_until = held_until
        self.holder = None
        if self.reacts and self.held_until:
            with suppress(InputError):  # the report says that the streams hold no flame
                self.holder = FlameHolder(medium, burner.oxidiser, burner.fuel)

    def x(self, time: float) -> float:
        return self._origin * math.expm1(time / self._time_scale)

    def time_at(self, x: float) -> float:
        return self._time_scale * math.log1p(x / self._origin)

    def speed(self, time: float) -> float:
        return (self._origin + self.x(time)) / self._time_scale

    def populate(self) -> Particles:
        """Each particle stands for an equal part of its cell, so slow gas is sampled as well as fast."""
        key, count = make_key(self.case.seed, "start"), self.case.particles
        own = self.cells.own
        edges = self.cells.span.faces(self.cells.count * count)[own.start * count : own.stop * count + 1]
        # The weights follow the streams' own edges, which the closure's cells blur.
        r, weight = (edges[1:] + edges[:-1]) / 2, self.flow.inlet_flows(edges)
        phi = self.burner.phi_at(r)
        return self.new_particles(phi, key, np.arange(0, len(r) + 1, count), weight=weight, position=r)

    def transport(self, particles: Particles, time: float, dt: float, key: int) -> None:
        """dr = [∂(rρΓ)/∂r / (rρU)] dx + √(2Γ dx/U) dW about the mean streamline, half-way along it."""
        before, middle, after = (self.flow.at(time + share * dt) for share in (0.0, 0.5, 1.0))
        r, flow = particles["position"], self._lookup(time + dt / 2)
        self._follow(particles, before, middle)
        inside = r < middle.width
        flow.walk(particles, self.mixer.positions, dt, key)
        reach = flow.at_particles(np.sqrt(2 * flow.diffusivity * dt), particles)
        cells, sideways = particles.cell_count, make_key(key, "sidestep")
        share_in_blocks(walk_azimuthally, cells, particles.start, r, reach, sideways, particles.first_cell)
        # Only the mean flow crosses the edge, so nothing is lost there.
        crossed = inside & (r >= middle.width)
        r[crossed] = np.maximum(2 * middle.width - r[crossed], 0.0) * (1 - 1e-12)
        self._follow(particles, middle, after)

    def regroup(self, particles: Particles, time: float, elapsed: float, key: int) -> Particles:
        section = self.flow.at(time)
        self.cells.cover(section.span)
        held = self.within_faces(particles.weight * (particles["position"] < section.width), particles)[-1]
        return self.cells.sort(particles, key, self._drawn_in(section, held, key))

    def axial_velocity(self, particles: Particles, time: float) -> Floats:
        section = self.flow.at(time)
        return _at_particles(section, section.rows[VELOCITY], particles)

    def eddy_frequency(self, particles: Particles, time: float) -> Floats:
        section = self.flow.at(time)
        return _at_particles(section, section.rows[EPSILON] / section.rows[K], particles)

    def favre_weight(self, particles: Particles, time: float) -> Floats:
        return self._masses(particles, self.medium.conditions["Z"](particles.phi), time)

    def local_flow(self, particles: Particles, time: float) -> dict[str, Floats]:
        """Shadows follow the mean streamlines with their particles, so they need no velocity here."""
        flow = self._lookup(time)
        return {
            "velocity": np.zeros(len(particles)),
            "diffusivity": flow.at_particles(flow.diffusivity, particles),
        }

    def react(self, particles: Particles, time: float, dt: float) -> Floats | None:
        if self.holder and self.x(time) < self.held_until:
            self.holder.light(particles)
        return super().react(particles, time, dt)

    def end_step(self, particles: Particles, time: float, dt: float) -> None:
        """Continuity: stretch the cells so that each holds the closure's mass flow, and march the closure."""
        sorted_in, section = self.flow.at(time - dt / 2), self.flow.at(time)
        wanted = sorted_in.stream_function(sorted_in.span.faces(self.cells.count))
        held = self.within_faces(particles.weight, particles)
        self._follow(particles, section, section, (wanted, held * (wanted[-1] / held[-1])))

        Z, T = self.medium.conditions["Z"](particles.phi), self.medium.temperature(particles)
        mass = self._masses(particles, Z, time)
        volume, mean_Z, mean_T = (
            self.cells.gather(cell_moments(values, mass, particles.start)[0])
            for values in (self.medium.volume(particles, T), Z, T)
        )
        gas = Gas(volume, self.burner.viscosity(mean_Z, mean_T))
        self.flow.advance(time, self.step, (self.x(time), self.x(time + self.step)), gas)

    def settled(self) -> dict[str, Any]:
        return {"mixing.c_phi": self.c_phi, "flame_holder": self.held_until, "length": self._length}

    def idle_keys(self) -> dict[str, str]:
        idle = super().idle_keys() | ({} if self.reacts else {"flame_holder": "nothing reacts"})
        if self.table:
            keys = [
                "jet.shape",
                *(f"flow.{it}" for it in _OF_THE_CLOSURE if it in self.case.flow.model_fields_set),
            ]
            idle |= dict.fromkeys(keys, "flow.table gives the flow")
        return idle

    def state(self) -> dict[str, Floats]:
        return self.flow.state() | {"bin_scale": np.array(self.medium.bin_scale)}

    def restore(self, state: dict[str, Floats]) -> None:
        self.flow.restore(state)
        self.medium.bin_scale = float(state.get("bin_scale", 0.0))  # those of release 512dc72 were equal

    def _follow(
        self, particles: Particles, old: Section, new: Section, shift: tuple[Floats, Floats] | None = None
    ) -> None:
        rows = np.array([particles.row(name) for name in ("position", *self.mixer.positions)])
        cells, ends = particles.cell_count, old.streamlines(new, shift)
        share_in_blocks(follow_streamlines, cells, particles.start, particles.data, rows, *ends)

    def _masses(self, particles: Particles, Z: Floats, time: float) -> Floats:
        """The weights over the particles' own axial velocities, which is what a probe would count.

        Gas that is rich for its cell came from nearer the axis, and is fast: u ∝ exp(a (Z - mean)/rms), with
        a = `flow.streamwise_flux` √k/U where the shear has its usual size, and less where it is weak.
        """
        if not self.case.flow.streamwise_flux:
            return particles.weight
        section = self.flow.at(time)
        U, k, epsilon = section.rows[[VELOCITY, K, EPSILON]]
        shear = np.minimum(shear_rate(U, section.faces) * k / (_STEADY_SHEAR * epsilon), 1.0)
        profile = self._streamwise_flux * shear * np.minimum(np.sqrt(k) / U, 1.0)
        a = np.interp(self.cells.centres_of(particles), section.centres, profile)
        masses = np.empty(len(particles))
        share_in_blocks(
            divide_by_velocity, particles.cell_count, particles.start, particles.weight, Z, a, masses
        )
        return masses

    def _drawn_in(self, section: Section, held: float, key: int) -> Particles | None:
        """The coflow at the edge that brings the mass flow `held` by the particles up to the mean flow's."""
        if held >= section.flow_within[-1]:
            return None
        inner = section.radius(np.array([held]))
        count = math.ceil((1 - section.span.place(inner)[0]) * self.cells.count * self.case.particles)
        edges = np.linspace(inner[0], section.width, count + 1)
        weight, r = np.diff(section.stream_function(edges)), (edges[1:] + edges[:-1]) / 2
        phi = np.repeat(self.burner.streams[:, -1:], count, axis=1)
        return self.new_particles(phi, make_key(key, "inflow"), weight=weight, position=r)

    def _lookup(self, time: float) -> Lookup:
        """The walk as on a plane, with ρU for the density and with Γ per second of the run's clock."""
        section = self.flow.at(time)
        flux, none = section.rows[FLOW] / np.diff(section.faces**2), np.zeros_like(section.centres)
        diffusivity = section.rows[DIFFUSIVITY] * self.speed(time) / section.rows[VELOCITY]
        points = round(section.width / section.faces[1])  # as fine as the finest cell
        return Lookup(Profiles(section.centres, flux, none, diffusivity, none), section.width, points)


def _at_particles(section: Section, profile: Floats, particles: Particles) -> Floats:
    values, r = np.empty(len(particles)), particles["position"]
    share_in_blocks(interpolate, particles.cell_count, particles.start, r, section.centres, profile, values)
    return values
