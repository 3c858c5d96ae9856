"""From folded plane averages to Γ, Ω, k, ε and C_φ (Krisman et al. 2014, sections 3 and 4.5)."""

import numpy as np
import xarray as xr
from numpy.typing import NDArray
from scipy.interpolate import make_smoothing_spline

from tpdf._errors import InputError
from tpdf._tables.variables import PROFILE

Array = NDArray[np.float64]

NO_VARIANCE = 1e-8
"""Of Z. A plane with less is laminar."""
_FAINT = 1e-3
"""Below this share of its peak, the variance is too small to divide by."""
_GRADIENT_FLOOR = 0.01


def closures(means: xr.Dataset, mesh: Array, smoothing: float) -> xr.Dataset:
    """The derived fields on `mesh`, smoothed over the length `smoothing` (m)."""
    variance = means.Z_rms**2
    mixing = variance > np.maximum(_FAINT * variance.max("y"), NO_VARIANCE)
    raw = {"diffusivity": _diffusivity(means), "mixing_frequency": _held(means.chi / variance.where(mixing))}
    raw |= {name: means[name] for name in ("k", "epsilon") if name in means}
    y = means.y.values
    table = xr.Dataset(
        {
            name: (PROFILE, [smooth(y, row, mesh, smoothing).clip(min=0) for row in field.values])
            for name, field in raw.items()
        },
        {"time": means.time, "y": mesh},
    )
    if "epsilon" in means:
        turbulent = mixing & (raw["k"] > 0) & (raw["epsilon"] > 0)
        turbulence_frequency = raw["epsilon"] / raw["k"].where(turbulent)
        actual = means.chi.where(turbulent).fillna(0).integrate("y")
        modelled = (variance * turbulence_frequency).fillna(0).integrate("y")
        table["c_phi_mean"] = actual / modelled.where(modelled > 0)
        defined = (turbulent.astype(float).interp(y=mesh) > 0.5) & (table.epsilon > 0)
        table["c_phi"] = table.mixing_frequency * table.k / table.epsilon.where(defined)
    return table


def _diffusivity(means: xr.Dataset) -> xr.DataArray:
    gradient = means.Z_gradient
    size = abs(gradient) + _GRADIENT_FLOOR * abs(gradient).max("y")
    diffusivity = (-means.Z_flux * np.sign(gradient) / size.where(size > 0)).fillna(0)
    return diffusivity.where(means.y > 0)  # flux and gradient both vanish on the centre plane


def _held(frequency: xr.DataArray) -> xr.DataArray:
    """Fill Ω where there is no variance: from the nearest plane, or for a laminar snapshot, in time."""
    values = frequency.values.copy()
    if np.isnan(values).all():
        raise InputError(
            "Z does not fluctuate in any snapshot, so there is no mixing frequency. "
            "Check the axes and the field Z, and add turbulent snapshots."
        )
    for lines, points in ((values, frequency.y.values), (values.T, frequency.time.values)):
        for line in lines:
            if (known := np.isfinite(line)).any():
                line[:] = np.interp(points, points[known], line[known])
    return frequency.copy(data=values)


def smooth(y: Array, values: Array, mesh: Array, length: float) -> Array:
    """A cubic smoothing spline that is even in y. It scales a wave of number κ by 1/(1 + (κ length)⁴)."""
    y, values = y[np.isfinite(values)], values[np.isfinite(values)]
    x = np.concatenate([-y[y > 0][::-1], y]) / y[-1]
    both = np.concatenate([values[y > 0][::-1], values])
    return make_smoothing_spline(x, both, np.gradient(x), lam=(length / y[-1]) ** 4)(mesh / y[-1])
