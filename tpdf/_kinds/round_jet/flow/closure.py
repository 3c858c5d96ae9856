"""A mean flow from a k-ε closure, which is marched beside the particles with their density."""

import math

import numpy as np
import xarray as xr

from tpdf._errors import RunError
from tpdf._kinds.round_jet.burner import Burner, Gas, Inlet
from tpdf._kinds.round_jet.flow.mean_flow import AMBIENT_K, MeanFlow
from tpdf._kinds.round_jet.flow.section import Section
from tpdf._kinds.round_jet.keys import RoundJetCase
from tpdf._kinds.round_jet.mesh import Span
from tpdf.kernels.jit import Floats
from tpdf.kernels.round_jet import (
    EDDY_VISCOSITY,
    EPSILON,
    FLOW,
    SLOWEST,
    TRACER,
    VELOCITY,
    VOLUME,
    Constants,
    K,
    eddy_viscosity,
    march_section,
    vortex_stretching,
)

_AMBIENT_VISCOSITY = 1e-3  # of its peak
_MEMORY = 0.05  # of x + 2d. The expansion in a single step is mostly the noise of the particles.
_TABLE_SPACING = 0.012  # of x + d/2
_TABLE_RADII = 600
_TABLE = {
    "U": (VELOCITY, "m/s"),
    "k": (K, "m^2/s^2"),
    "epsilon": (EPSILON, "m^2/s^3"),
    "nu_t": (EDDY_VISCOSITY, "m^2/s"),
    "density": (VOLUME, "kg/m^3"),
}
_STANDARD_C_MU = (1 / 0.09, 0.0)
_REALISABLE_C_MU = (4.04, 3 / math.sqrt(2))
"""That of Shih et al. (1995), as it is in simple shear."""


def constants_of(case: RoundJetCase) -> Constants:
    flow = case.flow
    c_mu = _STANDARD_C_MU if flow.closure == "standard" else _REALISABLE_C_MU
    return Constants(*c_mu, *map(float, (flow.c_eps1, flow.c_eps2, flow.c_eps3, flow.gravity)))


class ClosureFlow(MeanFlow):
    def __init__(self, burner: Burner) -> None:
        self._constants = constants_of(burner.case)
        super().__init__(burner)
        self._expansion = np.zeros(len(self.now.centres))
        """The area that heat adds within each face per metre of x, m, in a running mean."""
        self._chi = np.zeros(len(self.now.centres))
        self._kept = [_packed(0.0, self.now)]
        self._reached = 0.0

    def inlet(self, r: Floats) -> Inlet:
        return self.burner.flow_at(r)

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
        new, residual = march_section(rows, faces, dx, ambient, sigma, molecular, self._chi, self._constants)
        self._chi = vortex_stretching(rows, new, faces, dx, self._expansion)
        return new, residual

    def take_up(self, heated: Section, x: tuple[float, float]) -> None:
        gained = heated.rows[FLOW] * (heated.rows[VOLUME] - self.now.rows[VOLUME]) / heated.rows[VELOCITY]
        share = -np.expm1((x[0] - x[1]) / (_MEMORY * (x[0] + 2 * self.case.jet.diameter)))
        self._expansion += share * (gained.cumsum() / (x[1] - x[0]) - self._expansion)

    def advance(self, time: float, step: float, x: tuple[float, float], gas: Gas | None) -> None:
        super().advance(time, step, x, gas)
        U, self._reached = self.next.rows[VELOCITY], x[1]
        if not U[0] > 0.2 * max(self.now.rows[VELOCITY, 0], 0.1 * U.max()):
            raise RunError(
                f"The jet stalls under its own weight at x = {x[1]:.3g} m, and a fountain cannot be marched. "
                "Shorten length, raise jet.velocity, or set flow.gravity to 0."
            )
        if not x[1] < self._kept[-1][0] + _TABLE_SPACING * (x[1] + self.case.jet.diameter / 2):
            self._kept.append(_packed(x[1], self.next))

    def state(self) -> dict[str, Floats]:
        own = {"expansion": self._expansion, "chi": self._chi, "kept": np.array(self._kept)}
        return super().state() | own | {"reached": np.array(self._reached)}

    def restore(self, state: dict[str, Floats]) -> None:
        super().restore(state)
        if "kept" in state:
            self._expansion, self._chi, self._kept = state["expansion"], state["chi"], list(state["kept"])
            self._reached = float(state["reached"])
        else:  # release 512dc72 kept no sections, so a table can only begin here
            self._kept = [_packed(np.nan, self.now)]

    def table(self) -> xr.Dataset:
        """The flow so far, as `flow.table` takes it."""
        last = _packed(self._reached, self.next)
        kept = np.array([*(each for each in self._kept if each[0] < last[0]), last])
        scale, points = kept[0, 1] / 8, len(self.now.centres)
        r = scale * np.sinh(np.linspace(0, np.arcsinh(kept[-1, 1] / scale), _TABLE_RADII))
        fields = np.empty((len(_TABLE), len(kept), len(r)), np.float32)
        for i, each in enumerate(kept):
            centres = Span(*each[1:3]).centres(points)
            fields[:, i] = [np.interp(r, centres, row) for row in each[3:].reshape(-1, points)]
        fields[-1] = 1 / fields[-1]
        return xr.Dataset(
            {
                name: (("x", "r"), it, {"units": _TABLE[name][1]})
                for name, it in zip(_TABLE, fields, strict=True)
            },
            {"x": ("x", kept[:, 0], {"units": "m"}), "r": ("r", r, {"units": "m"})},
            {"kind": "round-jet", "source": f"k-epsilon model ({self.case.flow.closure}), saved from a run"},
        )


def _packed(x: float, section: Section) -> Floats:
    """x, the span, and the rows of a table."""
    return np.concatenate([[x, *section.span], *(section.rows[row] for row, _ in _TABLE.values())])
