"""A round jet's cells. They are equal, but in a wide ring they are finer at the axis, where the jet is."""

from typing import NamedTuple

import numpy as np

from tpdf._base.particles import Particles
from tpdf._solver.cells import Line
from tpdf.kernels.jit import Floats, Ints

_AXIS_SURPLUS = 3.0
_AXIS_REACH = 0.06  # of the mesh


class Span(NamedTuple):
    """The radii r = width sinh(stretch ξ)/sinh(stretch), m. Cells are equal in ξ, which goes from 0 to 1."""

    width: float
    stretch: float = 0.0

    @classmethod
    def around(cls, core: float, width: float) -> "Span":
        """Its cells at the axis are about as fine as equal ones would be within the radius `core`, m."""
        return cls(width, 1.5 * float(np.arccosh(max(width / core, 1.0))))

    def radius(self, place: Floats) -> Floats:
        """r, from ξ."""
        if self.stretch:
            place = np.sinh(self.stretch * place) / np.sinh(self.stretch)
        return self.width * place

    def place(self, radius: Floats) -> Floats:
        """ξ, from r."""
        place = radius / self.width
        return np.arcsinh(place * np.sinh(self.stretch)) / self.stretch if self.stretch else place

    def faces(self, cells: int) -> Floats:
        return self.radius(np.linspace(0, 1, cells + 1))

    def centres(self, cells: int) -> Floats:
        faces = self.faces(cells)
        return (faces[1:] + faces[:-1]) / 2


class RadialCells(Line):
    span: Span

    def targets(self) -> Ints:
        """More at the axis. Its cells hold little gas, and most of that has just come from heavier ones."""
        surplus = _AXIS_SURPLUS * np.exp(-np.arange(self.count) / (_AXIS_REACH * self.count))
        return np.rint(self.target * (1 + surplus)).astype(np.int64)

    def cover(self, span: Span) -> None:
        """Lie on another span from now on."""
        self.stretch(span.width)
        self.span, self.centres = span, span.centres(self.count)

    def sort(self, particles: Particles, key: int, inflow: Particles | None = None) -> Particles:
        if not self.span.stretch:
            return super().sort(particles, key, inflow)
        # Sorting needs equal cells, so it is shown the places in ξ.
        given = [particles["position"], *([inflow["position"]] if inflow else [])]
        radii = [position.copy() for position in given]
        for position in given:
            position[:] = self.width * self.span.place(position)
        grouped = super().sort(particles, key, inflow)
        for position, radius in zip(given, radii, strict=True):
            position[:] = radius
        grouped["position"][:] = self.span.radius(grouped["position"] / self.width)
        return grouped
