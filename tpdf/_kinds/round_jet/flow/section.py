"""The mean flow in one plane, and its streamlines to another."""

from functools import cached_property
from typing import Self

import numpy as np

from tpdf._kinds.round_jet.mesh import Span
from tpdf.kernels.jit import Floats
from tpdf.kernels.round_jet import FLOW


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

    def streamlines(self, other: Self, shift: tuple[Floats, Floats] | None = None) -> tuple[Floats, Floats]:
        """Values of r² here, and those at which their streamlines meet `other`. The map is linear between.

        `shift` is values of the stream function, and what they are to become on the way.
        """
        far = self.stream_function(np.array([4 * self.width]))
        here, there = np.append(self.flow_within, far), other.flow_within
        if shift:
            old, new = (np.append(values, far) for values in shift)
            here = np.unique(np.concatenate([here, old, np.interp(there, new, old)]))
            there = np.interp(here, old, new)
        else:
            here = there = np.union1d(here, there)
        before, distinct = np.unique(self.radius(here) ** 2, return_index=True)
        return before, other.radius(there[distinct]) ** 2


def _extended(at: Floats, points: Floats, values: Floats) -> Floats:
    """Linear interpolation, and extrapolation beyond the last point."""
    slope = (values[-1] - values[-2]) / (points[-1] - points[-2])
    return np.interp(at, points, values) + slope * np.maximum(at - points[-1], 0.0)
