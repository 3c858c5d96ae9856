"""How well the DNS of a box was resolved, and what it conserved."""

import numpy as np
import xarray as xr
from scipy.integrate import cumulative_simpson

from tpdf._chemistry.elements import element_shares
from tpdf._dns.box.fronts import Kernel
from tpdf._dns.box.start import BoxStart
from tpdf._dns.solver.flow import Flow
from tpdf._tables.format.box import condition_of, pooled

_UNEXPLAINED = 0.1
_STEEPEST = 0.99
"""The quantile of the slopes within the front that stands for its thinnest parts."""


def checks_of(start: BoxStart, flow: Flow) -> xr.Dataset:
    """Those of one snapshot that need the whole field."""
    mesh, mechanism, scalar = flow.mesh, flow.mechanism, start.front.scalar
    density, phi, T = (mesh.inner(f).astype(float) for f in (flow.density, flow.phi, flow.temperature))
    field, mass = scalar(phi), density / density.sum()
    change = np.sqrt(sum((np.roll(field, 1, axis) - np.roll(field, -1, axis)) ** 2 for axis in range(3)))
    in_front = change[(field > 0.1) & (field < 0.9)]
    production = 0.0
    if start.front.progress and start.case.chemistry.integrator != "none":
        rates = mechanism.rates(T.ravel(), flow.gas_pressure, phi[:-1].reshape(len(phi) - 1, -1).clip(0))
        production = 2 * (mass * (field - np.sum(mass * field))).ravel() @ (scalar.coefficients @ rates)
    checks = {
        "cells_in_front": 2 / np.quantile(in_front, _STEEPEST) if in_front.size else np.nan,
        "production": production,
        "viscosity": flow.law.prandtl * float((mesh.inner(flow.conductivity) / density).min()),
        "mean_viscosity": flow.law.prandtl * mesh.inner(flow.conductivity).mean(dtype=float) / density.mean(),
        "energy": np.sum(mass * phi[-1]) - flow.gas_pressure / density.mean(),
        "gas_law_error": float(np.abs(flow.gas_law_error).max()),
        "undershoot": max(-phi[:-1].min(), 0.0),
        "T_section": (("y", "x"), T[:, T.shape[1] // 2].astype(np.float32)),
    }
    return xr.Dataset(checks, {"time": flow.goal})


def evidence(start: BoxStart, table: xr.Dataset, checks: xr.Dataset) -> xr.Dataset:
    """Histories of the worst seed, and the budget of the variance of Z or c in all of them."""
    variance, gas = table[f"{condition_of(table)}_rms"] ** 2, start.mechanism.gas
    dissipated = _so_far((table.mixing_frequency * variance).mean("seed"))
    lost = (variance.isel(time=0) - variance).mean("seed") + _so_far(checks.production.mean("seed"))
    shares = xr.DataArray(element_shares(gas), dims=("element", "species"))
    elements = (table.density * table.Y_mean * shares).sum("species") / table.density.isel(time=0)
    found = {
        "spacing_over_kolmogorov": start.mesh.grid.dx * (table.epsilon / checks.viscosity**3) ** 0.25,
        "gas_law_error": checks.gas_law_error,
        "undershoot": checks.undershoot,
        "drift": abs(elements - elements.isel(time=0)).max("element"),
        "energy_drift": abs(checks.energy - checks.energy.isel(time=0)) * table.density / table.pressure,
    }
    speed = np.sqrt(2 * table.k / start.dns.dimensions)
    return xr.Dataset({name: values.max("seed") for name, values in found.items()}).assign(
        cells_in_front=checks.cells_in_front.min("seed"),
        variance_dissipated=dissipated,
        variance_unexplained=lost - dissipated,
        reynolds=(speed * start.dns.integral_scale / checks.mean_viscosity).mean("seed"),
    )


def summarise(start: BoxStart, table: xr.Dataset, found: xr.Dataset) -> str:
    means, front = pooled(table).isel(time=[0, -1]), start.front
    T, pressure, reynolds = means.T_mean.values, means.pressure.values / 1e3, found.reynolds.values
    lines = [
        f"The mean temperature went from {T[0]:,.0f} to {T[1]:,.0f} K, and the pressure from "
        f"{pressure[0]:.4g} to {pressure[1]:.4g} kPa",
        f"u′L/ν, with the initial L and the mean ν, went from {reynolds[0]:.3g} to {reynolds[-1]:.3g}",
        f"Largest spacing over the Kolmogorov scale: {float(found.spacing_over_kolmogorov.max()):.2f}",
        f"Fewest cells across the front: {float(found.cells_in_front.min()):.1f}",
        f"Share of {condition_of(table)}'s variance budget left unexplained: {_unexplained(found):.1%}",
        f"Largest excursion of a mass fraction below 0: {float(found.undershoot.max()):.1e}",
        f"Largest error in the gas law: {float(found.gas_law_error.max()):.1e}",
        f"Largest drift of any element, over the mass: {float(found.drift.max()):.1e}; "
        f"of the energy, over pV: {float(found.energy_drift.max()):.1e}",
    ]
    if isinstance(front, Kernel):
        lines.append(
            f"Laminar flame speed on this mesh: {front.speed:.3g} m/s. Cantera's, with mixture-averaged "
            f"transport: {front.cantera_speed:.3g} m/s"
        )
    return "\n".join(lines)


def concerns(found: xr.Dataset) -> list[str]:
    if not abs(_unexplained(found)) > _UNEXPLAINED:
        return []
    return [
        f"Over {_UNEXPLAINED:.0%} of the variance's budget is unexplained, so the table's mixing frequency "
        "is in doubt. Raise dns.cells, or shorten output.interval."
    ]


def _unexplained(found: xr.Dataset) -> float:
    return float(found.variance_unexplained[-1] / found.variance_dissipated[-1])


def _so_far(rate: xr.DataArray) -> xr.DataArray:
    return rate.copy(data=cumulative_simpson(rate.values, x=rate.time.values, initial=0))
