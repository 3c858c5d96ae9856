"""The temporal plane jet flame of Krisman et al. (2014), from its symmetry plane to an open boundary."""

from typing import Any

import numpy as np

from tpdf._base.particles import Particles
from tpdf._base.ranks import Ranks
from tpdf._errors import InputError
from tpdf._kinds.jet.closure import ClosureFlow
from tpdf._kinds.jet.flow import Flow
from tpdf._kinds.jet.keys import JetCase
from tpdf._kinds.jet.start import LayerStart, TableStart, jet_streams
from tpdf._kinds.jet.tabulated import TabulatedFlow
from tpdf._solver.cells import SparingLine
from tpdf._solver.domain import Domain
from tpdf.kernels.jit import Floats
from tpdf.kernels.random import make_key
from tpdf.kernels.statistics import cell_moments

_DEFAULT_C_PHI = 2.0
_MOST_SHARING = 16


class Jet(Domain):
    """A particle's weight is its mass per area of the jet's plane, kg/m²."""

    case: JetCase
    cells: SparingLine
    fields = ("position",)
    random_walk = True

    def __init__(self, case: JetCase, ranks: Ranks) -> None:
        super().__init__(case, ranks)
        jet, mechanism = case.jet, self.medium.mechanism
        self.oxidiser, fuel = jet_streams(case, self.medium)
        path = case.flow.table
        table = TabulatedFlow(path, case.mixing.c_phi, case.flow.molecular_diffusion) if path else None
        self.step, self.end = case.time._or(jet.jet_time / 25, table.duration if table else 50 * jet.jet_time)
        if table:
            table.check_covers(self.end)
            table.check_size(jet)
        elif case.flow.molecular_diffusion:
            raise InputError(
                "flow.molecular_diffusion: only a table gives a molecular diffusivity. Remove the key."
            )
        self.mixer  # noqa: B018  (a wrong mixing key should show before anything is compiled)

        self.changed_start = table.changed_start(case) if table else []
        """The keys in which the start differs from that of the table's DNS. The case's own is then taken."""
        given = TableStart.of(table.table, mechanism) if table and not self.changed_start else None
        self.start = given or LayerStart.of(case, mechanism, self.oxidiser, fuel)
        self.closure = None if table else self._closure(case)
        flow: Flow | None = table or self.closure
        assert flow is not None
        self.flow = flow
        self.cells = SparingLine(ranks, case.mesh.cells, case.particles, self.medium, flow.width)

    def populate(self) -> Particles:
        key = make_key(self.case.seed, "start")
        y, start = self.cells.spread_evenly(make_key(key, "position"))
        generators = (np.random.default_rng(make_key(key, "state", cell)) for cell in self.cells.own)
        draws = np.hstack([rng.random((2, self.case.particles)) for rng in generators])
        flow = self.flow.at(0.0)
        weight = np.interp(y, flow.y, flow.density) * self.cells.spacing / self.case.particles
        return self.new_particles(self.start(y, draws), key, start, weight=weight, position=y)

    def transport(self, particles: Particles, time: float, dt: float, key: int) -> None:
        self.flow.lookup(time + dt / 2).walk(particles, self.mixer.positions, dt, key)

    def regroup(self, particles: Particles, time: float, elapsed: float, key: int) -> Particles:
        return self.cells.sort(particles, key, self._inflow(time, elapsed, make_key(key, "inflow")))

    def _inflow(self, time: float, elapsed: float, key: int) -> Particles | None:
        """Fill a layer beyond the boundary with oxidiser, and let it walk."""
        flow = self.flow.lookup(time - elapsed / 2)
        depth = max(-flow.velocity[-1], 0.0) * elapsed + 5 * np.sqrt(2 * flow.diffusivity[-1] * elapsed)
        if depth == 0:
            return None
        count = int(np.ceil(min(depth / self.cells.spacing, 100) * self.case.particles))
        y = self.cells.width + depth * (np.arange(count) + np.random.default_rng(key).random(count)) / count
        phi = np.repeat(self.oxidiser[:, None], count, axis=1)
        layer = self.new_particles(phi, key, weight=flow.density[-1] * depth / count, position=y)
        flow.walk(layer, self.mixer.positions, elapsed, key)
        return layer

    def mixing_frequency(self, particles: Particles, time: float) -> Floats:
        flow = self.flow.lookup(time)
        return flow.at_particles(flow.mixing_frequency, particles)

    def steps_per_reaction(self, step: int) -> int:
        if not (isinstance(self.flow, TabulatedFlow) and self.case.chemistry.grouping):
            return 1
        first = step - step % _MOST_SHARING
        fastest = self.flow.fastest_mixing(first * self.step, (first + _MOST_SHARING) * self.step)
        fitting = self.case.chemistry.grouping / max(fastest * self.step, 1e-12)
        return min(2 ** max(int(np.log2(fitting)), 0), _MOST_SHARING)

    def local_flow(self, particles: Particles, time: float) -> dict[str, Floats]:
        flow = self.flow.lookup(time)
        return {
            name: flow.at_particles(getattr(flow, name), particles) for name in ("velocity", "diffusivity")
        }

    def end_step(self, particles: Particles, time: float, dt: float) -> None:
        if self.closure:
            volume = self.medium.volume(particles, particles["temperature"])
            mean, _ = cell_moments(volume, particles.weight, particles.start)
            self.closure.follow(time, self.cells.centres, self.cells.gather(mean))

    def state(self) -> dict[str, Floats]:
        return self.closure.state() if self.closure else {}

    def restore(self, state: dict[str, Floats]) -> None:
        if self.closure:
            self.closure.restore(state)

    def settled(self) -> dict[str, Any]:
        case = self.case
        found: dict[str, Any] = {"jet.fuel_height": case.jet._fuel_height}
        if self.start.flameless:
            found["jet.start"] = "unburnt"
        if self.closure:
            found |= {
                "mixing.c_phi": self.closure.c_phi,
                "mesh.width": self.closure.width,
                "flow.length_scale": case._length_scale,
                "flow.shear_thickness": case._shear_thickness,
            }
        return found

    def idle_keys(self) -> dict[str, str]:
        idle = super().idle_keys()
        if not self.closure:
            idle["mesh.width"] = "the mesh spans the table"
            del idle["chemistry.grouping"]
        if isinstance(self.start, TableStart):
            keys = ("start", "quenching_fraction", "layer_thickness", "fuel_height")
            idle |= {f"jet.{key}": "the run starts from the table's own initial state" for key in keys}
        elif self.start.flameless or (self.case.jet.start == "unburnt" and self.case.jet.layer_thickness):
            idle["jet.quenching_fraction"] = "the run starts from no flamelet"
        return idle

    def _closure(self, case: JetCase) -> ClosureFlow:
        def volume_at(y: Floats) -> Floats:
            assert isinstance(self.start, LayerStart)
            phi = self.start(y)
            T = self.medium.mechanism.temperature(phi, 1000.0)
            return self.medium.mechanism.specific_volume(T, self.medium.pressure, phi[:-1])

        c_phi = _DEFAULT_C_PHI if case.mixing.c_phi is None else case.mixing.c_phi
        width = case.mesh.width or 7 * case.jet.height
        if case.jet.fuel_height and case.jet.fuel_height >= 2 * width:
            raise InputError(
                f"jet.fuel_height: a slab of {case.jet.fuel_height:g} m fills the mesh, which reaches "
                f"{width:g} m from its middle. Check the unit, or raise mesh.width."
            )
        return ClosureFlow(case, c_phi, width, self.step, volume_at)
