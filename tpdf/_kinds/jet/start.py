"""The state from which a jet starts."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import xarray as xr
from scipy.optimize import brentq

from tpdf._chemistry.gas_states import set_state
from tpdf._chemistry.mechanism import Mechanism
from tpdf._chemistry.medium import Medium
from tpdf._chemistry.streams import stoichiometric_fraction
from tpdf._chemistry.translation import translate
from tpdf._errors import InputError
from tpdf._flamelet.steady import Flamelet, burning_flamelet
from tpdf._kinds.jet.keys import JetCase
from tpdf._tables.format.samples import drawn
from tpdf.kernels.jit import Floats


def top_hat(y: Floats, height: float, thickness: float) -> Floats:
    """From 1 within |y| < height/2 to 0 outside it, with edges like tanh(y/thickness)."""
    return 0.5 * (np.tanh((y + height / 2) / thickness) - np.tanh((y - height / 2) / thickness))


def jet_streams(case: JetCase, medium: Medium) -> tuple[Floats, Floats]:
    """φ of the oxidiser and of the fuel. It defines the medium's Z between them."""
    fuel, oxidiser = (
        medium.phi_of(case.jet.fuel, "jet.fuel"),
        medium.phi_of(case.jet.oxidiser, "jet.oxidiser"),
    )
    medium.span(oxidiser, fuel, case.jet.mixture_fraction)
    return oxidiser, fuel


@dataclass(frozen=True)
class LayerStart:
    """Compositions that are a function of Z, on a tanh profile of Z."""

    z: Floats
    phi: Floats
    height: float
    thickness: float
    summary: str = ""
    flameless: bool = False
    """Whether the streams turned out to hold no flame."""
    notice: str = ""
    matched: tuple[float, float] | None = None
    """Z_st and the slope of Z there (1/m), if they set the thickness."""

    @classmethod
    def of(cls, case: JetCase, mechanism: Mechanism, oxidiser: Floats, fuel: Floats) -> Self:
        jet, height, thickness = case.jet, case.jet._fuel_height, case.jet.layer_thickness
        unburnt = np.array([0.0, 1.0]), np.column_stack([oxidiser, fuel])
        if jet.start == "unburnt" and thickness:
            return cls(*unburnt, height, thickness)
        z_st = stoichiometric_fraction(mechanism.gas, oxidiser, fuel)
        try:
            flamelet = burning_flamelet(
                mechanism, case.pressure, oxidiser, fuel, z_st, jet.quenching_fraction
            )
        except InputError as error:
            if jet.start == "flamelet" and "start" in jet.model_fields_set:
                raise InputError(f"jet.start: {error} For a jet without a flame, remove the key.") from error
            thickness = thickness or case._shear_thickness
            summary = (
                f"Started unburnt, as the streams hold no flame, in layers of δ = {thickness * 1e3:.3g} mm"
            )
            return cls(*unburnt, height, thickness, summary, flameless=True)
        matched = None
        if not thickness:
            matched = z_st, _matching_slope(flamelet, mechanism, case.pressure, z_st)
            thickness = _thickness_with(height, *matched)
        if jet.start == "unburnt":
            return cls(*unburnt, height, thickness, matched=matched)
        summary = (
            f"Started as a flamelet at χ_st = {flamelet.dissipation:,.0f} 1/s, which quenches at "
            f"{flamelet.quenching_dissipation:,.0f} 1/s, in layers of δ = {thickness * 1e3:.3g} mm"
        )
        return cls(flamelet.z, flamelet.phi, height, thickness, summary, matched=matched)

    def with_diffusivity(self, factor: float) -> Self:
        """The layer that has the same χ_st in a gas that diffuses `factor` times faster."""
        if self.matched is None:
            return self
        z_st, slope = self.matched
        return replace(self, thickness=_thickness_with(self.height, z_st, slope / np.sqrt(factor)))

    def __call__(self, y: Floats, draws: Floats | None = None) -> Floats:
        """(species + 1, points) at the positions `y`."""
        z = top_hat(y, self.height, self.thickness)
        return np.array([np.interp(z, self.z, row) for row in self.phi])


@dataclass(frozen=True)
class TableStart:
    """A table's own initial state: one composition at each y, or several to draw from."""

    y: Floats
    phi: Floats
    """(species + 1, y, samples)."""
    notice: str
    """What was done about species that the mechanism lacks."""
    summary: str = "Started from the table's initial state"
    flameless: bool = False

    @classmethod
    def of(cls, table: xr.Dataset, mechanism: Mechanism) -> Self | None:
        if "initial_sample_T" in table:
            T, given = table.initial_sample_T.values, table.initial_sample_Y.values
        elif "initial_T" in table:
            T, given = table.initial_T.values[:, None], table.initial_Y.values[:, None]
        else:
            return None
        Y = given.reshape(T.size, -1).T
        phi, notice = translate(table.species.values, Y, T.ravel(), mechanism, "flow.table")
        return cls(table.y.values, phi.reshape(-1, *T.shape), notice)

    def __call__(self, y: Floats, draws: Floats) -> Floats:
        """(species + 1, points) at the positions `y`. `draws` are two rows of uniform random numbers."""
        if self.phi.shape[2] == 1:
            return np.array([np.interp(y, self.y, row[:, 0]) for row in self.phi])
        return self.phi[:, *drawn(self.y, self.phi.shape[2], y, draws)]


def _matching_slope(flamelet: Flamelet, mechanism: Mechanism, pressure: float, z_st: float) -> float:
    """The ∂Z/∂y (1/m) at which 2 D (∂Z/∂y)² at Z_st is the flamelet's. D is thermal."""
    gas = mechanism.gas
    if gas.transport_model == "none":
        raise InputError(
            "jet.layer_thickness: the mechanism has no transport data to work it out from. Give it, "
            "or name a Chemkin file of them with chemistry.transport."
        )
    phi = np.array([np.interp(z_st, flamelet.z, row) for row in flamelet.phi])
    set_state(gas, pressure, phi)
    return float(np.sqrt(flamelet.dissipation * gas.density * gas.cp_mass / (2 * gas.thermal_conductivity)))


def _thickness_with(height: float, z_st: float, wanted_slope: float) -> float:
    """The δ of the top hat that has this slope at Z_st."""

    def excess_slope(thickness: float) -> float:
        y = np.linspace(max(height / 2 - 10 * thickness, 0.0), height / 2 + 10 * thickness, 2001)
        z = top_hat(y, height, thickness)
        return float(np.interp(z_st, z[::-1], -np.gradient(z, y)[::-1])) - wanted_slope

    thickest = height / (2 * np.arctanh(z_st))  # here the centre is no richer than Z_st
    return brentq(excess_slope, 1e-4 / wanted_slope, thickest, xtol=1e-12 * height)
