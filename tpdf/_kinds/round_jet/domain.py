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
from tpdf._kinds.round_jet.flow import RoundJetFlow, Section
from tpdf._kinds.round_jet.holder import FlameHolder
from tpdf._kinds.round_jet.inlet import stream_at
from tpdf._kinds.round_jet.keys import RoundJetCase
from tpdf._kinds.round_jet.mesh import RadialCells
from tpdf._solver.lookup import Lookup, Profiles
from tpdf._solver.march import March
from tpdf.kernels.jit import Floats
from tpdf.kernels.random import make_key
from tpdf.kernels.round_jet import EPSILON, FLOW, VELOCITY, K, walk_azimuthally
from tpdf.kernels.statistics import cell_moments

_C_PHI = {"iem": 3.2, "iem-dd": 3.2, "mc": 5.0, "mmc": 5.0}
"""These models need so much to keep flame D alight."""
_OTHER_C_PHI = 2.2  # fits its rms of Z
# In diameters.
_ORIGIN, _LENGTH, _HOLDER = 2.0, 80.0, 10.0
_GROWTH = 0.0125
"""Δx/(x + x₀)."""
_MOST_OMEGA_DT = 2.0
"""Gas that is all but still would take any time over a step. This spares the models that work."""


class RoundJet(March):
    """A particle's "position" is its radius, and its weight is a mass flow, kg/s."""

    case: RoundJetCase
    cells: RadialCells
    fields = ("position",)
    random_walk = True

    def __init__(self, case: RoundJetCase, ranks: Ranks) -> None:
        super().__init__(case, ranks)
        medium, diameter = self.medium, case.jet.diameter
        given = {"jet": case.jet, "pilot": case.pilot or case.coflow, "coflow": case.coflow}
        self.streams = np.column_stack([medium.phi_of(stream, key) for key, stream in given.items()])
        """φ of the jet, the pilot and the coflow."""
        fuel, _, oxidiser = self.streams.T
        medium.span(oxidiser, fuel)
        self.c_phi = (
            _C_PHI.get(str(case.mixing.model), _OTHER_C_PHI)
            if case.mixing.c_phi is None
            else case.mixing.c_phi
        )
        self._origin = _ORIGIN * diameter
        self._time_scale = self._origin / case.jet.velocity
        self._length = case.length or _LENGTH * diameter
        self.step, self.end = case.time._or(_GROWTH * self._time_scale, self.time_at(self._length))
        self.mixer  # noqa: B018  (a wrong mixing key should show before anything is compiled)

        T = medium.mechanism.temperature(self.streams, 1000.0)
        self.flow = RoundJetFlow(
            case, medium.mechanism.specific_volume(T, medium.pressure, self.streams[:-1])
        )
        self.cells = RadialCells(ranks, case.mesh.cells, case.particles, medium, self.flow.now.width)
        self.cells.cover(self.flow.now.span)
        self.flow.advance(0.0, self.step, (0.0, self.x(self.step)), np.full(case.mesh.cells, np.nan))

        self.reacts = (
            medium.stoichiometric is not None
            and case.chemistry.integrator != "none"
            and bool(medium.mechanism.gas.n_reactions or case.chemistry.source)
        )
        self.held_until = (
            (0.0 if case.pilot else _HOLDER * diameter) if case.flame_holder is None else case.flame_holder
        )
        self.holder = None
        if self.reacts and self.held_until:
            with suppress(InputError):  # the report says that the streams hold no flame
                self.holder = FlameHolder(medium, oxidiser, fuel)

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
        phi = self.streams[:, stream_at(self.case, r)]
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
        return self.cells.sort(
            particles, key, self._drawn_in(section, self.flow.edge_flow(time - elapsed), key)
        )

    def axial_velocity(self, particles: Particles, time: float) -> Floats:
        section = self.flow.at(time)
        return np.interp(particles["position"], section.centres, section.rows[VELOCITY])

    def eddy_frequency(self, particles: Particles, time: float) -> Floats:
        section = self.flow.at(time)
        return np.interp(particles["position"], section.centres, section.rows[EPSILON] / section.rows[K])

    def mixing_frequency(self, particles: Particles, time: float) -> Floats:
        return np.minimum(super().mixing_frequency(particles, time), _MOST_OMEGA_DT / self.step)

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
        shift = held * (wanted[-1] / held[-1]) - wanted
        self._follow(particles, section, section, (wanted, shift))

        volume = self.medium.volume(particles, self.medium.temperature(particles))
        mean, _ = cell_moments(volume, particles.weight, particles.start)
        self.flow.advance(time, self.step, (self.x(time), self.x(time + self.step)), self.cells.gather(mean))

    def settled(self) -> dict[str, Any]:
        return {"mixing.c_phi": self.c_phi, "flame_holder": self.held_until, "length": self._length}

    def idle_keys(self) -> dict[str, str]:
        return super().idle_keys() | ({} if self.reacts else {"flame_holder": "nothing reacts"})

    def state(self) -> dict[str, Floats]:
        return self.flow.state()

    def restore(self, state: dict[str, Floats]) -> None:
        self.flow.restore(state)

    def _follow(
        self, particles: Particles, old: Section, new: Section, shift: tuple[Floats, Floats] | None = None
    ) -> None:
        """Move along the mean streamlines. `shift` is values of the stream function, and their change."""
        r = particles["position"]
        stream_function = old.stream_function(r)
        if shift:
            stream_function += np.interp(stream_function, *shift)
        step = new.radius(np.maximum(stream_function, 0.0)) - r
        for name in ("position", *self.mixer.positions):
            particles[name][:] += step

    def _drawn_in(self, section: Section, earlier_flow: float, key: int) -> Particles | None:
        """The coflow between the edge and the streamline that was the edge."""
        if earlier_flow >= section.flow_within[-1]:
            return None
        inner = section.radius(np.array([earlier_flow]))
        count = math.ceil((1 - section.span.place(inner)[0]) * self.cells.count * self.case.particles)
        edges = np.linspace(inner[0], section.width, count + 1)
        weight, r = np.diff(section.stream_function(edges)), (edges[1:] + edges[:-1]) / 2
        phi = np.repeat(self.streams[:, -1:], count, axis=1)
        return self.new_particles(phi, make_key(key, "inflow"), weight=weight, position=r)

    def _lookup(self, time: float) -> Lookup:
        """The walk as on a plane, with ρU for the density and with Γ per second of the run's clock."""
        section = self.flow.at(time)
        flux, none = section.rows[FLOW] / np.diff(section.faces**2), np.zeros_like(section.centres)
        diffusivity = self.flow.diffusivity(section) * self.speed(time) / section.rows[VELOCITY]
        points = round(section.width / section.faces[1])  # as fine as the finest cell
        return Lookup(Profiles(section.centres, flux, none, diffusivity, none), section.width, points)
