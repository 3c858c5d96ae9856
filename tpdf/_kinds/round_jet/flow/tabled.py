"""A mean flow from a user's table. Continuity gives V, with the table's density or else the particles'."""

import numpy as np

from tpdf._kinds.round_jet.burner import Burner, Inlet
from tpdf._kinds.round_jet.flow.closure import constants_of
from tpdf._kinds.round_jet.flow.mean_flow import MeanFlow
from tpdf._kinds.round_jet.flow.section import Section
from tpdf._kinds.round_jet.mesh import Span
from tpdf._kinds.round_jet.reading.flow_table import FlowTable
from tpdf.kernels.jit import Floats
from tpdf.kernels.round_jet import (
    DIFFUSIVITY,
    EPSILON,
    SLOWEST,
    VELOCITY,
    VOLUME,
    K,
    carry_section,
    eddy_viscosity,
)

_LEAST_K, _LEAST_EPSILON = 1e-7, 1e-9  # of their peaks. At a wall, or outside an LES's jet, they are 0.


class TabledFlow(MeanFlow):
    def __init__(self, burner: Burner, table: FlowTable) -> None:
        self._fields, self._constants = table.fields, constants_of(burner.case)
        super().__init__(burner)

    def inlet(self, r: Floats) -> Inlet:
        return self._flow(0.0, r)

    def eddy_viscosity(self, section: Section, x: float) -> Floats:
        if "nu_t" in self._fields:
            return self._fields["nu_t"].at(x, section.centres)
        return eddy_viscosity(section.rows, section.faces, self._constants)

    def marched(
        self, rows: Floats, span: Span, x: float, dx: float, viscosity: Floats
    ) -> tuple[Floats, float]:
        new = Section(span, rows.copy())
        new.rows[[VELOCITY, K, EPSILON]] = self._flow(x, new.centres)
        if has_density := "density" in self._fields:
            new.rows[VOLUME] = 1 / self._fields["density"].at(x, new.centres)
        diffusivity = self._completed(new, x, viscosity).rows[DIFFUSIVITY]
        residual = carry_section(
            rows, new.rows, new.faces, dx, diffusivity, self._ambient_volume, has_density
        )
        return new.rows, residual

    def _flow(self, x: float, r: Floats) -> Inlet:
        given = (self._fields[name].at(x, r) for name in Inlet._fields)
        floors = SLOWEST, _LEAST_K, _LEAST_EPSILON
        return Inlet(
            *(np.maximum(it, floor * it.max() + 1e-30) for it, floor in zip(given, floors, strict=True))
        )
