"""How well a DNS was resolved, what it conserved, and how much of its flame burnt."""

import numpy as np
import xarray as xr
from scipy.integrate import cumulative_simpson

from tpdf._chemistry.elements import element_shares
from tpdf._dns.jet.burning import NEAR
from tpdf._dns.jet.observer import Record
from tpdf._dns.jet.start import JetStart
from tpdf._dns.solver.mesh import Mesh
from tpdf.kernels.jit import Floats

_FUEL_AT_BOUNDARY = 0.005
_UNEXPLAINED = 0.1
SHARES = {
    "burning_share": "burning share of the stoichiometric surface",
    "stoichiometric_share": f"share of the jet's mass within {NEAR} of Z_st",
}


def evidence(start: JetStart, records: dict[int, Record]) -> xr.Dataset:
    """Histories of the measures of resolution. Integrals over y are per area of the jet's plane."""
    parts = [_on_one_mesh(start, start.meshes[index], *record) for index, record in records.items()]
    found = xr.concat(parts, "time", data_vars="all")
    # d/dt ∫ρZ² dy = −∫ρχ dy. Production only moves Z² from the mean to the variance, so it cancels.
    found["variance_unexplained"] = found.squares[0].item() - found.squares - _so_far(found.dissipation)
    found["variance_dissipated"] = _so_far(found.dissipation_of_variance)
    elements = found.elements.isel(time=0, drop=True)
    found["drift"] = abs(found.elements - elements).max("element") / elements.sum()
    return found


def _on_one_mesh(start: JetStart, mesh: Mesh, means: xr.Dataset, checks: xr.Dataset) -> xr.Dataset:
    heights = xr.DataArray(mesh.heights, dims="y")
    spacing, mass = np.maximum(heights, max(mesh.grid.dx, mesh.grid.dz)), means.density * heights
    viscosity = start.law.prandtl * means.molecular_diffusivity
    of_mean = 2 * means.molecular_diffusivity * means.Z_gradient**2
    found = {
        "spacing_over_kolmogorov": (spacing * (means.epsilon.clip(0) / viscosity**3) ** 0.25).max("y"),
        "squares": (mass * (means.Z_mean**2 + means.Z_rms**2)).sum("y"),
        "dissipation": (mass * means.chi).sum("y"),
        "dissipation_of_variance": (mass * (means.chi - of_mean)).sum("y"),
        "elements": (("element", "time"), _elements(start, means, mass, checks.outflow)),
        "gas_law_error": checks.gas_law_error,
        "overshoot": checks.overshoot,
        "Z_at_boundary": means.Z_mean.isel(y=[0, -1]).max("y"),
    }
    if "OH_thickness" in checks:
        found["OH_cells"] = checks.OH_thickness / mesh.grid.dx
    if "undershoot" in checks:  # which an older checkpoint lacks
        found["undershoot"] = checks.undershoot
    for name, meaning in SHARES.items():
        if name in checks and checks[name].notnull().any():
            found[name] = checks[name].assign_attrs(units="1", long_name=meaning)
    return xr.Dataset(found)


def summarise(found: xr.Dataset, jet_time: float) -> str:
    def worst(name: str, form: str, lowest: bool = False) -> str:
        at = float(found[name].idxmin() if lowest else found[name].idxmax())
        return f"{float(found[name].sel(time=at)):{form}}, after {at / jet_time:.3g} jet times"

    lines = [
        f"Least {meaning}: {worst(name, '.1%', lowest=True)}"
        + (f"; at the end {last:.1%}" if np.isfinite(last := float(found[name][-1])) else "; none is left")
        for name, meaning in SHARES.items()
        if name in found
    ]
    lines.append(f"Largest spacing over the Kolmogorov scale: {worst('spacing_over_kolmogorov', '.2f')}")
    if "OH_cells" in found and found.OH_cells.notnull().any():
        lines.append(f"Fewest cells across the OH layer: {worst('OH_cells', '.1f', lowest=True)}")
    if "undershoot" in found:
        lines.append(f"Largest excursion of a mass fraction below 0: {worst('undershoot', '.1e')}")
    return "\n".join(
        [
            *lines,
            f"Share of the budget of Z's variance left unexplained: {unexplained_share(found):.1%}",
            f"Largest excursion of Z from [0, 1]: {worst('overshoot', '.1e')}",
            f"Largest error in the gas law: {worst('gas_law_error', '.1e')}",
            f"Largest drift of any element, over the initial mass: {float(found.drift.max()):.1e}",
        ]
    )


def concerns(found: xr.Dataset) -> list[str]:
    warnings = []
    if abs(unexplained_share(found)) > _UNEXPLAINED:
        warnings.append(
            f"Over {_UNEXPLAINED:.0%} of the budget of Z's variance is unexplained, so the table's mixing "
            "frequency is in doubt. Raise dns.resolution, or shorten output.interval."
        )
    if found.Z_at_boundary.max() > _FUEL_AT_BOUNDARY:
        warnings.append("The flame reaches the open ends. Widen dns.box in y, or dns.remesh, or end sooner.")
    return warnings


def unexplained_share(found: xr.Dataset) -> float:
    """What was lost of ∫ρZ² dy beyond the measured dissipation, over the dissipation of the variance."""
    return float(found.variance_unexplained[-1] / found.variance_dissipated[-1])


def _so_far(rate: xr.DataArray) -> xr.DataArray:
    return rate.copy(data=cumulative_simpson(rate.values, x=rate.time.values, initial=0))


def _elements(start: JetStart, means: xr.Dataset, mass: xr.DataArray, outflow: xr.DataArray) -> Floats:
    """Each element's mass, within the box and gone from it as oxidiser."""
    gas = start.mechanism.gas
    inside = np.array([(mass * means[f"Y_{name}_mean"]).sum("y") for name in gas.species_names])
    return element_shares(gas) @ (inside + np.outer(start.oxidiser[:-1], outflow))
