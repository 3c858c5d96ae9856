"""The mean flow of a round jet: a k-ε closure that is marched beside the particles, with their density."""

from functools import cached_property
from typing import Self

import numpy as np

from tpdf._errors import RunError
from tpdf._kinds.round_jet.inlet import inlet_at, stream_at
from tpdf._kinds.round_jet.keys import RoundJetCase
from tpdf._kinds.round_jet.mesh import Span
from tpdf.kernels.jit import Floats
from tpdf.kernels.round_jet import (
    EPSILON,
    FLOW,
    SLOWEST,
    TRACER,
    VELOCITY,
    VOLUME,
    K,
    eddy_viscosity,
    march_section,
)

_LEAST_POINTS = 160
_POINTS_AT_INLET = 16  # to a cell, since the streams' edges fall between its faces
_EDGE = 2e-3  # of the tracer's peak
_MARGIN = 1.12
_CORE, _CORE_GROWTH = 2.0, 0.25  # the radius that the jet alone would need: in diameters, and per x
_LONGEST_STEP = 0.004  # of the distance from the nozzle plus half a diameter; the march is of first order
_AMBIENT_K, _AMBIENT_VISCOSITY = 1e-5, 1e-3  # of their peaks
_AIR_CONSTANT, _AIR_VISCOSITY = 287.0, 1.85e-5  # J/kg/K, and Pa s at 300 K


class Section:
    """The flow in one plane: `rows` as in the kernel, in the cells of a `span`."""

    def __init__(self, span: Span, rows: Floats) -> None:
        self.span, self.width, self.rows = span, span.width, rows
        self.faces = span.faces(rows.shape[1])
        self.centres = (self.faces[1:] + self.faces[:-1]) / 2

    @cached_property
    def flow_within(self) -> Floats:
        """The stream function: the mass flow inside each face, kg/s."""
        return np.append(0.0, self.rows[FLOW].cumsum())

    def stream_function(self, r: Floats) -> Floats:
        """At any radius. Within a cell ρU is uniform, and beyond the edge it is that of the last."""
        return _extended(r**2, self.faces**2, self.flow_within)

    def radius(self, stream_function: Floats) -> Floats:
        return np.sqrt(_extended(stream_function, self.flow_within, self.faces**2))

    def towards(self, other: Self, share: float) -> Self:
        span = Span(*(own + share * (later - own) for own, later in zip(self.span, other.span, strict=True)))
        return type(self)(span, self.rows + share * (other.rows - self.rows))


class RoundJetFlow:
    """It runs one step ahead of the particles, and is linear in the run's clock within that step."""

    def __init__(self, case: RoundJetCase, volumes: Floats) -> None:
        """`volumes` are 1/ρ of the jet, the pilot and the coflow."""
        self._case, self._ambient_volume = case, volumes[-1]
        self._first_width = 1.25 * (case.pilot or case.jet).diameter / 2
        self._surplus = self._first_width - _CORE * case.jet.diameter
        """By how much a ring makes the first mesh wider than the jet needs, m."""
        self.worst_residual = np.zeros(2)
        """The largest residual that a step has left, and the x of that step, m."""
        self.now = self.next = self._at_inlet(volumes)
        self._times, self._edge_flows = np.zeros(3), np.full(3, self.now.flow_within[-1])

    def at(self, time: float) -> Section:
        _, now, later = self._times
        return self.now.towards(self.next, np.clip((time - now) / (later - now), 0, 1)) if later else self.now

    def span(self, x: float, width: float) -> Span:
        """The mesh at `x`, if it has this `width`. It becomes even as the jet grows to fill a ring."""
        return Span.around(width - max(self._surplus - _CORE_GROWTH * x, 0.0), width)

    def edge_flow(self, time: float) -> float:
        """The mass flow within the edge, kg/s, as far back as the step before."""
        return float(np.interp(time, self._times, self._edge_flows))

    def advance(self, time: float, step: float, x: tuple[float, float], volume: Floats) -> None:
        """Go on for one `step` from `time`, which is from `x[0]` to `x[1]`.

        `volume` is the particles' mean of 1/ρ in their cells, or NaN if unknown. Between steps the closure
        carries 1/ρ along as it would an inert scalar, so only the heat of one step comes late.
        """
        section = self.now = self.at(time)
        rows = section.rows.copy()
        flow, own = (
            values.reshape(len(volume), -1).sum(axis=1) for values in (rows[FLOW], rows[FLOW] * rows[VOLUME])
        )
        centres = section.span.centres(len(volume))
        rows[VOLUME] *= np.interp(section.centres, centres, np.nan_to_num(volume * flow / own, nan=1.0))
        section = Section(section.span, rows)
        count = int(np.ceil((x[1] - x[0]) / (_LONGEST_STEP * (x[0] + self._case.jet.diameter / 2))))
        for reached in np.linspace(*x, count + 1)[1:]:
            section = self._marched(section, reached, (x[1] - x[0]) / count)
        if not section.rows[VELOCITY, 0] > 0.2 * max(
            self.now.rows[VELOCITY, 0], 0.1 * section.rows[VELOCITY].max()
        ):
            raise RunError(
                f"The jet stalls under its own weight at x = {x[1]:.3g} m, and a fountain cannot be marched. "
                "Shorten length, raise jet.velocity, or set flow.gravity to 0."
            )
        self.next = section
        self._times = np.array([self._times[1], time, time + step])
        self._edge_flows = np.array([self._edge_flows[1], self.now.flow_within[-1], section.flow_within[-1]])

    def inlet_flows(self, edges: Floats) -> Floats:
        """The mass flows between some radii of the nozzle's plane, kg/s."""
        return np.diff(self._inlet.stream_function(edges))

    def diffusivity(self, section: Section) -> Floats:
        """Γ = (ν + ν_t)/Sc in each cell, m²/s."""
        volume = section.rows[VOLUME]
        return (eddy_viscosity(section.rows, section.faces) + self._molecular(volume)) / self._schmidt(volume)

    def state(self) -> dict[str, Floats]:
        return {
            "widths": np.array([self.now.width, self.next.width]),
            "stretches": np.array([self.now.span.stretch, self.next.span.stretch]),
            "surplus": np.array(self._surplus),
            "rows": np.array([self.now.rows, self.next.rows]),
            "times": self._times,
            "flows": self._edge_flows,
            "worst_residual": self.worst_residual,
        }

    def restore(self, state: dict[str, Floats]) -> None:
        """A state of release 512dc72 has equal cells, and keeps them."""
        state = {"stretches": np.zeros(2), "surplus": np.zeros(()), "worst_residual": np.zeros(2)} | state
        spans = map(Span, state["widths"].tolist(), state["stretches"].tolist())
        self.now, self.next = map(Section, spans, state["rows"])
        self._times, self._edge_flows = state["times"], state["flows"]
        self._surplus, self.worst_residual = float(state["surplus"]), state["worst_residual"]

    def _molecular(self, volume: Floats) -> Floats:
        """The kinematic viscosity of air at this 1/ρ, m²/s. It matters only in hot gas near the nozzle."""
        warmth = volume * self._case.pressure / (_AIR_CONSTANT * 300.0)
        return _AIR_VISCOSITY * warmth**0.7 * volume

    def _schmidt(self, volume: Floats) -> Floats:
        closure = self._case.flow
        return closure.schmidt * (volume / self._ambient_volume) ** closure.schmidt_exponent

    def _at_inlet(self, volumes: Floats) -> Section:
        case = self._case
        points = case.mesh.cells * -(-_LEAST_POINTS // case.mesh.cells)
        span = self.span(0.0, self._first_width)
        faces = span.faces(points * _POINTS_AT_INLET)
        r = (faces[1:] + faces[:-1]) / 2
        U, k, epsilon = inlet_at(case, r)
        stream = stream_at(case, r)
        U, least_k = np.maximum(U, SLOWEST * U.max()), _AMBIENT_K * k.max()
        least_epsilon = np.maximum(k, least_k) ** 1.5 * 0.09**0.75 / case.jet.diameter
        flow = U / volumes[stream] * np.pi * np.diff(faces**2)
        self._inlet = Section(span, flow[None])
        carried = [
            1.0,
            U,
            np.maximum(k, least_k),
            np.maximum(epsilon, least_epsilon),
            volumes[stream],
            stream < 2,
        ]
        rows = np.array([(flow * values).reshape(points, -1).sum(axis=1) for values in carried])
        rows[VELOCITY:] /= rows[FLOW]
        return Section(span, rows)

    def _marched(self, section: Section, x: float, dx: float) -> Section:
        """The section at `x`, from that `dx` before it."""
        rows, closure = section.rows, self._case.flow
        ambient = np.zeros(len(rows))
        ambient[VELOCITY] = max(self._case.coflow.velocity, SLOWEST * rows[VELOCITY].max())
        ambient[K], ambient[VOLUME] = _AMBIENT_K * rows[K].max(), self._ambient_volume
        ambient[EPSILON] = ambient[K] ** 2 / (_AMBIENT_VISCOSITY * (rows[K] ** 2 / rows[EPSILON]).max())
        sigma = np.ones_like(rows)
        sigma[K], sigma[EPSILON] = closure.sigma_k, closure.sigma_eps
        sigma[[VOLUME, TRACER], :-1] = self._schmidt((rows[VOLUME, 1:] + rows[VOLUME, :-1]) / 2)
        tracer = np.maximum.accumulate(rows[TRACER, ::-1])
        edge = np.interp(_EDGE * tracer[-1], tracer, section.centres[::-1])
        span = self.span(x, float(np.clip(_MARGIN * edge, section.width, section.width + dx)))
        constants = closure.c_eps1, closure.c_eps2, closure.gravity
        molecular = self._molecular(rows[VOLUME])
        faces = span.faces(rows.shape[1])
        rows, residual = march_section(rows, faces, dx, ambient, sigma, molecular, *constants)
        if not residual <= self.worst_residual[0]:
            self.worst_residual = np.array([residual, x])
        return Section(span, rows)


def _extended(at: Floats, points: Floats, values: Floats) -> Floats:
    """Linear interpolation, and extrapolation beyond the last point."""
    slope = (values[-1] - values[-2]) / (points[-1] - points[-2])
    return np.interp(at, points, values) + slope * np.maximum(at - points[-1], 0.0)
