"""A premixed slot flame, marched downstream (Richardson and Chen 2012, supplement).

The run's clock is t = (x - start)/jet_speed. A particle where the mean axial velocity is U ages
jet_speed/U times as fast, and its weight is its mass flow rate per unit span, ρU Δy.
"""

from typing import Any

import numpy as np
import xarray as xr

from tpdf._base.particles import Particles
from tpdf._base.ranks import Ranks
from tpdf._base.threads import share
from tpdf._errors import InputError
from tpdf._flamelet.laminar_flame import laminar_flame
from tpdf._kinds.bunsen.flow import SlotFlow
from tpdf._kinds.bunsen.keys import BunsenCase
from tpdf._kinds.bunsen.start import SampledStart, WrinkledStart, differing_keys
from tpdf._solver.cells import Line
from tpdf._solver.march import March
from tpdf._tables.format.slot import read_slot_table
from tpdf.kernels.jit import Floats
from tpdf.kernels.langevin import advance_langevin, stationary_variance
from tpdf.kernels.random import make_key

_C_PHI = 2.0
_STEPS = 200
_SLOTS_ACROSS = 2.5


class BunsenDomain(March):
    """Particles carry the fluctuation of their cross-stream "velocity". Its mean follows from continuity."""

    case: BunsenCase
    fields = ("position", "velocity")

    def __init__(self, case: BunsenCase, ranks: Ranks) -> None:
        super().__init__(case, ranks)
        self.bunsen = bunsen = case.bunsen
        self.table, self.differing_keys = _table_of(case)
        self.flow, self._flow_key = self._mean_flow()
        width = case.mesh.width or float(self.flow.y[-1])
        self.c_phi = _C_PHI if case.mixing.c_phi is None else case.mixing.c_phi
        longest = self._longest_march(width)
        self.step, self.end = case.time._or(step=longest / _STEPS, end=longest)
        self.flame = laminar_flame(
            self.medium.mechanism.gas, bunsen.unburnt, self.medium.pressure, "bunsen.unburnt"
        )
        self.medium.progress, self.medium.burnt = self.flame.progress, self.flame.burnt
        self.start = (
            WrinkledStart(bunsen, self.flame, self.flow)
            if self.table is None
            else SampledStart(self.table, bunsen.start, self.medium.mechanism)
        )
        self.cells = Line(ranks, case.mesh.cells, case.particles, self.medium, width)

    def populate(self) -> Particles:
        flow, key = self.flow, make_key(self.case.seed, "bunsen")
        y, start = self.cells.spread_evenly(key)
        by_cell = [
            self.start(own, np.random.default_rng(make_key(key, cell, "wrinkles")))
            for cell, own in zip(self.cells.own, np.split(y, start[1:-1]), strict=True)
        ]
        phi, density, velocity = (np.concatenate(parts, axis=-1) for parts in zip(*by_cell, strict=True))
        mass_flux = density * flow.at(flow.axial_velocity, self.bunsen.start, y)
        return self.new_particles(
            np.ascontiguousarray(phi),
            make_key(key, "state"),
            start,
            weight=mass_flux * self.cells.spacing / self.case.particles,
            position=y,
            velocity=velocity,
        )

    def x(self, time: float) -> float:
        return self.bunsen.start + self.bunsen.jet_speed * time

    def speed(self, time: float) -> float:
        return self.bunsen.jet_speed

    def axial_velocity(self, particles: Particles, time: float) -> Floats:
        return self._local(self.flow.axial_velocity, particles, time)

    def eddy_frequency(self, particles: Particles, time: float) -> Floats:
        return self._local(self.flow.frequency, particles, time)

    def transport(self, particles: Particles, time: float, dt: float, key: int) -> None:
        y, v, c0, middle = particles["position"], particles["velocity"], self.bunsen.c0, time + dt / 2
        inside = y < self.cells.width
        share(
            advance_langevin,
            particles.cell_count,
            y,
            v,
            particles.weight,
            particles.start,
            particles.first_cell,
            stationary_variance(self._local(self.flow.k, particles, middle), c0),
            self.eddy_frequency(particles, middle),
            dt * self.local_time_ratio(particles, middle),
            c0,
            key,
        )
        # Only the mean flow crosses the outer edge, so for the fluctuations it is a mirror too.
        for mirror, crossed in ((0.0, y < 0), (self.cells.width, inside & (y >= self.cells.width))):
            y[crossed], v[crossed] = 2 * mirror - y[crossed], -v[crossed]

    def end_step(self, particles: Particles, time: float, dt: float) -> None:
        """Continuity: stretch each cell to the width Σ w/ρU that its gas needs, from the axis outwards.

        Gas pushed past the edge leaves. A gap there is filled with more of the outermost cell's gas.
        """
        y, width, ranks = particles["position"], self.cells.width, self.cells.ranks
        volume_flow = particles.weight * self.medium.volume(particles, self.medium.temperature(particles))
        faces = self.within_faces(volume_flow / self.axial_velocity(particles, time), particles)
        if faces[-2] < faces[-1] < width:
            if ranks.rank == ranks.size - 1:
                particles.weight[particles.start[-2] :] *= (width - faces[-2]) / (faces[-1] - faces[-2])
            faces[-1] = width
        y[:] = np.interp(y, np.linspace(0, width, len(faces)), faces)

    def settled(self) -> dict[str, Any]:
        return {"mixing.c_phi": self.c_phi, "mesh.width": self.cells.width}

    def idle_keys(self) -> dict[str, str]:
        idle = super().idle_keys()
        if self._flow_key == "bunsen.file":
            keys = ("bunsen.turbulence", "bunsen.coflow_speed")
            idle |= dict.fromkeys(keys, "bunsen.file gives the mean flow")
        return idle

    def _local(self, field: Floats, particles: Particles, time: float) -> Floats:
        return self.flow.at(field, self.x(time), particles["position"])

    def _mean_flow(self) -> tuple[SlotFlow, str]:
        """And the key that gave it."""
        bunsen = self.bunsen
        if self.table is not None:
            return SlotFlow.of(self.table, f"bunsen.table: {bunsen.table}"), "bunsen.table"
        unfit = f" bunsen.table was made for another {' and '.join(self.differing_keys)}." * bool(
            self.differing_keys
        )
        if not (bunsen.file or bunsen.turbulence):
            raise InputError(f"bunsen: there is no mean flow.{unfit} Give table, turbulence or file.")
        if not bunsen.wrinkling:
            raise InputError(f"bunsen.wrinkling: this key is missing.{unfit} Give it, or a table.")
        if bunsen.file:
            return SlotFlow.read(bunsen.file), "bunsen.file"
        assert bunsen.turbulence is not None
        width = self.case.mesh.width or _SLOTS_ACROSS * bunsen.slot_width
        speeds = bunsen.jet_speed, bunsen.coflow_speed
        return SlotFlow.modelled(bunsen.turbulence, bunsen.slot_width, *speeds, width), "bunsen.turbulence"

    def _longest_march(self, width: float) -> float:
        """The time at which the mean flow runs out, having checked that it covers the case."""
        bunsen, x, slack = self.bunsen, self.flow.x, 1 + 1e-6
        key = self._flow_key
        longest = float(x[-1] - bunsen.start) / bunsen.jet_speed
        if bunsen.start * slack < x[0] or longest <= 0:
            raise InputError(f"bunsen.start: {key} covers x = {x[0]:g} to {x[-1]:g} m. Start within that.")
        if (self.case.time.end or 0.0) > longest * slack:
            raise InputError(f"time.end: {key} stops at x = {x[-1]:g} m. End by {longest:.7g} s.")
        if width > self.flow.y[-1] * slack and self.table is None:  # beyond a table there is only coflow
            raise InputError(f"mesh.width: {key} stops at y = {self.flow.y[-1]:g} m. Give no more than that.")
        return longest


def _table_of(case: BunsenCase) -> tuple[xr.Dataset | None, list[str]]:
    """The case's table, unless it is of another flame; and the keys in which that flame differs."""
    if case.bunsen.table is None:
        return None, []
    try:
        table = read_slot_table(case.bunsen.table)
    except InputError as error:
        raise InputError(f"bunsen.table: {error}") from error
    differing = differing_keys(table, case)
    return None if differing else table, differing
