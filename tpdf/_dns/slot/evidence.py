"""The regime in which the slot jet burnt, and how well it was resolved."""

import numpy as np
import xarray as xr

from tpdf._dns.slot.start import SlotStart
from tpdf._dns.slot.table import turbulent_energy

_CORE = 0.25
"""Of the slot's width, on each side of the centre plane."""
_BURNT = 0.95
"""The least mean progress variable at which the open ends count as coflow."""
REGIME = {"intensity": "u′/S_L", "length": "l_t/δ", "karlovitz": "Ka", "damkoehler": "Da"}


def regime(start: SlotStart, u_rms: xr.DataArray, epsilon: xr.DataArray) -> xr.Dataset:
    """The numbers of Richardson and Chen's Table 3, with l_t = u′³/ε and the properties of the unburnt gas.

    Ka = (α/(S_L η))², and Da = (S_L/δ)(l_t/u′).
    """
    length, viscosity = u_rms**3 / epsilon, start.law.prandtl * start.diffusivity
    numbers = {
        "intensity": u_rms / start.speed,
        "length": length / start.thickness,
        "karlovitz": (start.diffusivity / start.speed) ** 2 * np.sqrt(epsilon / viscosity**3),
        "damkoehler": start.speed / start.thickness * length / u_rms,
    }
    return xr.Dataset(numbers)


def evidence(start: SlotStart, statistics: xr.Dataset) -> xr.Dataset:
    """Along the distance x: the `regime` in the core over all seeds, and the worst seed's resolution."""
    bunsen, mesh = start.case.bunsen, start.mesh
    core = statistics.isel(y=np.flatnonzero(abs(mesh.centres["y"]) < _CORE * bunsen.slot_width))
    k, epsilon = (
        it.weighted(core.density).mean(["seed", "y"]) for it in (turbulent_energy(core), core.epsilon)
    )
    spacing = xr.DataArray(np.maximum(mesh.heights, max(mesh.grid.dx, mesh.grid.dz)), dims="y")
    viscosity = start.law.prandtl * statistics.molecular_diffusivity
    coarseness = spacing * (statistics.epsilon.clip(0) / viscosity**3) ** 0.25
    unburnt = (statistics.density * (1 - statistics.c_mean) * xr.DataArray(mesh.heights, dims="y")).sum("y")
    found = regime(start, (2 * k / 3) ** 0.5, epsilon).assign(
        spacing_over_kolmogorov=coarseness.max(["seed", "y"]),
        burning_speed=-unburnt.mean("seed").differentiate("time")
        / (2 * start.flame.density[0] * start.speed),
        c_at_boundary=statistics.c_mean.isel(y=[0, -1]).min(["seed", "y"]),
        gas_law_error=statistics.gas_law_error.max("seed"),
        undershoot=statistics.undershoot.max("seed"),
    )
    return found.rename(time="x").assign_coords(x=bunsen.jet_speed * found.time.values)


def stations(start: SlotStart) -> xr.Dataset | None:
    """The `regime` that the case's `bunsen.turbulence` stands for, with the same laminar flame."""
    if (given := start.case.bunsen.turbulence) is None:
        return None
    u_rms, length = (xr.DataArray(list(it), {"x": list(given.x)}) for it in (given.u_rms, given.length))
    return regime(start, u_rms, u_rms**3 / length)


def summarise(start: SlotStart, found: xr.Dataset) -> str:
    lines = [
        f"The laminar flame has S_L = {start.speed:.3g} m/s and δ = {1e3 * start.thickness:.3g} mm, which is "
        f"{start.thickness / start.mesh.grid.dx:.1f} cells"
    ]
    wanted, last = stations(start), float(found.x[-1])
    for x in (
        [start.case.bunsen.start, last] if wanted is None else wanted.sel(x=slice(1.001 * last)).x.values
    ):
        here = found.sel(x=x, method="nearest")
        numbers = (
            f"{symbol} {float(here[name]):.2g}"
            + ("" if wanted is None else f" ({float(wanted[name].sel(x=x)):.2g})")
            for name, symbol in REGIME.items()
        )
        lines.append(f"In the core at x = {1e3 * float(here.x):.3g} mm: {', '.join(numbers)}")
    spacing = found.spacing_over_kolmogorov
    marched = spacing.sel(x=slice(0.999 * start.case.bunsen.start, None))
    return "\n".join(
        [
            *lines,
            *["In brackets are those of bunsen.turbulence"] * (wanted is not None),
            f"Largest spacing over the Kolmogorov scale: {float(spacing.max()):.2f}; "
            f"from bunsen.start on: {float(marched.max()):.2f}",
            f"Largest excursion of a mass fraction below 0: {float(found.undershoot.max()):.1e}",
            f"Largest error in the gas law: {float(found.gas_law_error.max()):.1e}",
        ]
    )


def concerns(found: xr.Dataset) -> list[str]:
    if found.c_at_boundary.min() < _BURNT:
        return ["The flame reaches the open ends. Widen dns.box in y, or shorten dns.length."]
    return []
