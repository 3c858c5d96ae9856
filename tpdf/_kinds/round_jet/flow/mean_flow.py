"""What a round jet asks of its mean flow, and what every kind of mean flow does alike."""

from abc import ABC, abstractmethod
from functools import lru_cache

import numpy as np

from tpdf._kinds.round_jet.burner import Burner, Gas, Inlet
from tpdf._kinds.round_jet.flow.section import Section
from tpdf._kinds.round_jet.mesh import Span
from tpdf.kernels.jit import Floats
from tpdf.kernels.round_jet import CARRIED, FLOW, SLOWEST, TRACER, VELOCITY, VOLUME

AMBIENT_K = 1e-5  # of its peak
_LEAST_POINTS = 160
_POINTS_AT_INLET = 16  # to a cell, since the streams' edges fall between its faces
_EDGE = 2e-3  # of the tracer's peak
_MARGIN = 1.12
_CORE, _CORE_GROWTH = 2.0, 0.12  # the radius that the jet alone would need: in diameters, and per x
_LAG = 0.006
"""Of x + 2d: the distance over which the flow takes up the particles' density. Taken at once, its noise would
shake the streamlines, and smear the flow the more the more steps there are."""
_LONGEST_STEP = 0.0045  # of the distance from the nozzle plus half a diameter; the march is of first order


class MeanFlow(ABC):
    """It runs one step ahead of the particles, and is linear in the run's clock within that step.

    A subclass gives U, k and ε at the nozzle, takes a section a short way on, and gives its ν_t.
    """

    def __init__(self, burner: Burner) -> None:
        self.case = case = burner.case
        self.burner, self._first_width = burner, 1.25 * burner.radius
        self._ambient_volume = burner.gas_at(np.array([np.inf])).volume[0]
        self._surplus = self._first_width - _CORE * case.jet.diameter
        """By how much a ring makes the first mesh wider than the jet needs, m."""
        self.worst_residual = np.zeros(2)
        """The largest residual that a step has left, and the x of that step, m."""
        self.at = lru_cache(4)(self._at)
        """The section at a time on the run's clock, within the present step."""
        self.now = self.next = self._at_inlet()
        self._times = np.zeros(2)

    @abstractmethod
    def inlet(self, r: Floats) -> Inlet:
        """The flow at some radii of the nozzle's plane."""

    @abstractmethod
    def marched(
        self, rows: Floats, span: Span, x: float, dx: float, viscosity: Floats
    ) -> tuple[Floats, float]:
        """The carried rows at `x`, from those `dx` before; and the residual. `viscosity` is in Pa s."""

    @abstractmethod
    def eddy_viscosity(self, section: Section, x: float) -> Floats:
        """ν_t in each cell, m²/s."""

    def take_up(self, heated: Section, x: tuple[float, float]) -> None:  # noqa: B027
        """Learn from the present section with the particles' density, before the step over `x`."""

    def span(self, x: float, width: float) -> Span:
        """The mesh at `x`, if it has this `width`. It becomes even as the jet grows to fill a ring."""
        return Span.around(width - max(self._surplus - _CORE_GROWTH * x, 0.0), width)

    def inlet_flows(self, edges: Floats) -> Floats:
        """The mass flows between some radii of the nozzle's plane, kg/s."""
        return np.diff(self._inlet.stream_function(edges))

    def advance(self, time: float, step: float, x: tuple[float, float], gas: Gas | None) -> None:
        """Go on for one `step` from `time`, which is from `x[0]` to `x[1]`.

        `gas` is that in the particles' cells, or None at the nozzle. Between steps the flow carries 1/ρ along
        as it would an inert scalar, so only the latest heat comes late.
        """
        self.now, diameter = self.at(time), self.case.jet.diameter
        section, viscosity = self._holding(gas, -np.expm1((x[0] - x[1]) / (_LAG * (x[0] + 2 * diameter))))
        self.take_up(section, x)
        count = int(np.ceil((x[1] - x[0]) / (_LONGEST_STEP * (x[0] + diameter / 2))))
        dx = (x[1] - x[0]) / count
        for reached in np.linspace(*x, count + 1)[1:]:
            span = self.span(reached, self._width_after(section, dx))
            rows, residual = self.marched(section.rows, span, reached, dx, viscosity)
            section = Section(span, rows)
            if not residual <= self.worst_residual[0]:
                self.worst_residual = np.array([residual, reached])
        self.next = self._completed(section, x[1], viscosity)
        self._times = np.array([time, time + step])
        self.at.cache_clear()

    def state(self) -> dict[str, Floats]:
        return {
            "widths": np.array([self.now.width, self.next.width]),
            "stretches": np.array([self.now.span.stretch, self.next.span.stretch]),
            "surplus": np.array(self._surplus),
            "rows": np.array([self.now.rows, self.next.rows]),
            "times": self._times,
            "worst_residual": self.worst_residual,
        }

    def restore(self, state: dict[str, Floats]) -> None:
        """A state of release 512dc72 has equal cells, and keeps them. It holds only the carried rows."""
        state = {"stretches": np.zeros(2), "surplus": np.zeros(()), "worst_residual": np.zeros(2)} | state
        spans = map(Span, state["widths"].tolist(), state["stretches"].tolist())
        self.now, self.next = (
            self._completed(section, 0.0, self._inlet_viscosity) if len(section.rows) == CARRIED else section
            for section in map(Section, spans, state["rows"])
        )
        self._times = state["times"][-2:]
        self._surplus, self.worst_residual = float(state["surplus"]), state["worst_residual"]
        self.at.cache_clear()

    def _at(self, time: float) -> Section:
        now, later = self._times
        return (
            self.now.towards(self.next, min(max((time - now) / (later - now), 0), 1)) if later else self.now
        )

    def _schmidt(self, volume: Floats) -> Floats:
        flow = self.case.flow
        return flow.schmidt * (volume / self._ambient_volume) ** flow.schmidt_exponent

    def _completed(self, section: Section, x: float, viscosity: Floats) -> Section:
        """With ν_t, and with Γ = (ν + ν_t)/Sc."""
        volume, eddy = section.rows[VOLUME], self.eddy_viscosity(section, x)
        diffusivity = (eddy + viscosity * volume) / self._schmidt(volume)
        return Section(section.span, np.vstack([section.rows, eddy, diffusivity]))

    def _holding(self, gas: Gas | None, share: float) -> tuple[Section, Floats]:
        """The present carried rows, that `share` of the way to the particles' density; and the viscosity."""
        now = self.now
        rows = now.rows[:CARRIED].copy()
        if gas is None:
            return Section(now.span, rows), self._inlet_viscosity
        cells, known = len(gas.volume), np.isfinite(gas.volume)
        flow, own = (it.reshape(cells, -1).sum(axis=1) for it in (rows[FLOW], rows[FLOW] * rows[VOLUME]))
        centres = now.span.centres(cells)
        rows[VOLUME] *= np.interp(
            now.centres, centres, 1 + share * np.where(known, gas.volume * flow / own - 1, 0.0)
        )
        return Section(now.span, rows), np.interp(now.centres, centres[known], gas.viscosity[known])

    def _width_after(self, section: Section, dx: float) -> float:
        """The mesh keeps just beyond the nozzle's gas."""
        tracer = np.maximum.accumulate(section.rows[TRACER, ::-1])
        edge = np.interp(_EDGE * tracer[-1], tracer, section.centres[::-1])
        return float(min(max(_MARGIN * edge, section.width), section.width + dx))

    def _at_inlet(self) -> Section:
        case = self.case
        points = case.mesh.cells * -(-_LEAST_POINTS // case.mesh.cells)
        span = self.span(0.0, self._first_width)
        faces = span.faces(points * _POINTS_AT_INLET)
        r = (faces[1:] + faces[:-1]) / 2
        U, k, epsilon = self.inlet(r)
        volume, viscosity = self.burner.gas_at(r)
        U, k = np.maximum(U, SLOWEST * U.max()), np.maximum(k, AMBIENT_K * k.max())
        epsilon = np.maximum(epsilon, k**1.5 * 0.09**0.75 / case.jet.diameter)
        flow = U / volume * np.pi * np.diff(faces**2)
        self._inlet = Section(span, flow[None])
        carried = [1.0, U, k, epsilon, volume, r < self.burner.radius, viscosity]
        rows = np.array([(flow * values).reshape(points, -1).sum(axis=1) for values in carried])
        rows[VELOCITY:] /= rows[FLOW]
        self._inlet_viscosity = rows[CARRIED]
        return self._completed(Section(span, rows[:CARRIED]), 0.0, self._inlet_viscosity)
