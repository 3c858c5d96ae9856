"""What a user should know about a table before trusting a run on it."""

import numpy as np
import xarray as xr

from tpdf._tables.format.variables import PROFILE, REQUIRED, VARIABLES

_TOLERABLE_DRIFT = 0.05
_WIDE_STEP = 1.75
"""Relative to both neighbours. One missing snapshot makes it 2."""


def continuity(table: xr.Dataset) -> xr.Dataset:
    """The terms of ∂ρ/∂t + ∂(ρV)/∂y = 0 at the centre of each (time, y) box, in kg/(m³ s).

    `drift` is the residual's integral over time, relative to ρ: about how far the particles'
    density will stray from the table's.
    """
    time, y, density = table.time.values, table.y.values, table.density.values
    dt, dy = np.diff(time)[:, None], np.diff(y)
    with np.errstate(all="ignore"):  # a table with gaps or no density is reported, not refused, here
        storage = _midway(np.diff(density, axis=0).T).T / dt
        outflow = _midway(np.diff(density * table.velocity.values, axis=1)) / dy
        drift = np.nancumsum((storage + outflow) * dt, axis=0) / _midway(density[1:].T).T
    fields = {"storage": storage, "outflow": outflow, "drift": drift, "area": dt * dy}
    return xr.Dataset(
        {name: (PROFILE, np.where(np.isfinite(values), values, np.nan)) for name, values in fields.items()},
        {"time": _midway(time), "y": _midway(y)},
    )


def _midway(values: np.ndarray) -> np.ndarray:
    return (values[1:] + values[:-1]) / 2


def describe(table: xr.Dataset) -> list[str]:
    """The lines of a report on an arranged table: its extent, its ranges, and warnings."""
    lines = [f"source: {table.attrs.get('source', 'not stated')}"]
    for name in (*PROFILE, *REQUIRED, "k", "epsilon", "c_phi_mean"):
        if name in table.variables:
            field = table[name]
            count = f", {field.size} values" if name in PROFILE else ""
            units = VARIABLES[name].units.removesuffix("1")
            lines.append(
                f"{name}: {float(field.min()):.4g} to {float(field.max()):.4g} {units}".strip() + count
            )
    if "initial_T" not in table and "initial_sample_T" not in table:
        lines.append("initial state: none, so a run takes its case's")
    return lines + _continuity_report(table) + _missing_steps(table) + _reference_gaps(table)


def _continuity_report(table: xr.Dataset) -> list[str]:
    terms = continuity(table)
    residual, storage, outflow = (
        float(np.sqrt((term**2 * terms.area).sum()))
        for term in (terms.storage + terms.outflow, terms.storage, terms.outflow)
    )
    drift = float(abs(terms.drift).fillna(0).max())
    lines = [
        f"continuity residual: {residual / (max(storage, outflow) or 1):.1%} of the larger term (rms); "
        f"it adds up to at most {drift:.1%} of the density"
    ]
    if drift > _TOLERABLE_DRIFT:
        lines.append(
            "Warning: the table does not conserve mass, so the particles' density will stray from it. "
            "Check the velocity's sign and unit, that it is a Favre mean, and the spacing of the times."
        )
    return lines


def _missing_steps(table: xr.Dataset) -> list[str]:
    lines = []
    for name in PROFILE:
        values = table[name].values
        steps = np.diff(values)
        wide = np.flatnonzero(steps[1:-1] > _WIDE_STEP * np.maximum(steps[:-2], steps[2:])) + 1
        if wide.size:
            lines.append(
                f"Warning: {name} has a gap from {values[wide[0]]:g} to {values[wide[0] + 1]:g} "
                f"{VARIABLES[name].units} ({wide.size} in all). A run interpolates across it."
            )
    return lines


def _reference_gaps(table: xr.Dataset) -> list[str]:
    return [
        f"Warning: {name} has {gaps} gaps. A run does not use it, and figures leave them out."
        for name, variable in VARIABLES.items()
        if name.endswith(("_mean", "_rms")) and "y" in variable.dims and name in table
        if (gaps := int(table[name].isnull().sum()))
    ]
