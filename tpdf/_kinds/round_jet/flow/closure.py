"""A mean flow from a k-ε closure, which is marched beside the particles with their density."""

import math

import numpy as np

from tpdf._kinds.round_jet.flow.mean_flow import AMBIENT_K, Gas, MeanFlow
from tpdf._kinds.round_jet.flow.section import Section
from tpdf._kinds.round_jet.inlet import Inlet, inlet_at
from tpdf._kinds.round_jet.keys import RoundJetCase
from tpdf._kinds.round_jet.mesh import Span
from tpdf.kernels.jit import Floats
from tpdf.kernels.round_jet import (
    EPSILON,
    SLOWEST,
    TRACER,
    VELOCITY,
    VOLUME,
    Constants,
    K,
    eddy_viscosity,
    march_section,
)

_AMBIENT_VISCOSITY = 1e-3  # of its peak
_STANDARD_C_MU = (1 / 0.09, 0.0)
_REALISABLE_C_MU = (4.04, 3 / math.sqrt(2))
"""That of Shih et al. (1995), as it is in simple shear."""


def constants_of(case: RoundJetCase) -> Constants:
    flow = case.flow
    c_mu = _STANDARD_C_MU if flow.closure == "standard" else _REALISABLE_C_MU
    return Constants(*c_mu, *map(float, (flow.c_eps1, flow.c_eps2, flow.c_eps3, flow.gravity)))


class ClosureFlow(MeanFlow):
    def __init__(self, case: RoundJetCase, streams: Gas) -> None:
        self._constants = constants_of(case)
        super().__init__(case, streams)

    def inlet(self, r: Floats) -> Inlet:
        return inlet_at(self.case, r)

    def eddy_viscosity(self, section: Section, x: float) -> Floats:
        return eddy_viscosity(section.rows, section.faces, self._constants)

    def marched(
        self, rows: Floats, span: Span, x: float, dx: float, viscosity: Floats
    ) -> tuple[Floats, float]:
        ambient = np.zeros(len(rows))
        ambient[VELOCITY] = max(self.case.coflow.velocity, SLOWEST * rows[VELOCITY].max())
        ambient[K] = AMBIENT_K * rows[K].max()
        ambient[EPSILON] = ambient[K] ** 2 / (_AMBIENT_VISCOSITY * (rows[K] ** 2 / rows[EPSILON]).max())
        ambient[VOLUME] = self._ambient_volume
        sigma = np.ones_like(rows)
        sigma[K], sigma[EPSILON] = self.case.flow.sigma_k, self.case.flow.sigma_eps
        sigma[[VOLUME, TRACER], :-1] = self._schmidt((rows[VOLUME, 1:] + rows[VOLUME, :-1]) / 2)
        faces = span.faces(rows.shape[1])
        molecular = viscosity * rows[VOLUME]
        return march_section(rows, faces, dx, ambient, sigma, molecular, self._expansion, self._constants)
