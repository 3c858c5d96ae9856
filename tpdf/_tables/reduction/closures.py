"""From folded plane averages to Γ, Ω, k, ε and C_φ (Krisman et al. 2014, sections 3 and 4.5)."""

import numpy as np
import xarray as xr
from numpy.typing import NDArray
from scipy.interpolate import make_smoothing_spline

from tpdf._errors import InputError
from tpdf._tables.format.variables import PROFILE

Array = NDArray[np.float64]

NO_VARIANCE = 1e-8
"""Of Z, or of the velocity in m²/s². A plane with less is laminar."""
_FAINT = 1e-3
"""Below this share of its peak, a variance is too small to divide by."""
_GRADIENT_FLOOR = 0.01


def closures(means: xr.Dataset, mesh: Array, smoothing: float) -> xr.Dataset:
    """The derived fields on `mesh`, smoothed over the length `smoothing` (m)."""

    def smoothed(field: xr.DataArray) -> xr.Variable:
        rows = [smooth(means.y.values, row, mesh, smoothing) for row in field.values]
        return xr.Variable(PROFILE, np.maximum(rows, 0.0))

    variance = _divisor(means.Z_rms**2)
    if variance.isnull().all():
        raise InputError(
            "Z does not fluctuate in any snapshot, so there is no mixing frequency. "
            "Check the axes and the field Z, and add turbulent snapshots."
        )
    table = xr.Dataset(coords={"time": means.time, "y": mesh})
    table["diffusivity"] = smoothed(_diffusivity(means))
    table["mixing_frequency"] = smoothed(_held(means.chi / variance))
    if "k" in means:
        table["k"] = smoothed(means.k)
    if "epsilon" in means:
        # A run divides ε by k. Smoothed apart, their ripples in the free stream would make that spike.
        frequency = means.epsilon / _divisor(means.k)
        table["epsilon"] = table.k * smoothed(_held(frequency))
        weight = variance * frequency
        defined = (weight.notnull().astype(float).interp(y=mesh) > 0.5) & (table.epsilon > 0)
        table["c_phi"] = table.mixing_frequency * table.k / table.epsilon.where(defined)
        actual, modelled = (f.fillna(0).integrate("y") for f in (means.chi.where(weight > 0), weight))
        table["c_phi_mean"] = actual / modelled.where(modelled > 0)
    return table


def _divisor(variance: xr.DataArray) -> xr.DataArray:
    """A variance, with NaN where it is too small to divide by."""
    return variance.where(variance > np.maximum(_FAINT * variance.max("y"), NO_VARIANCE))


def _diffusivity(means: xr.Dataset) -> xr.DataArray:
    gradient = means.Z_gradient
    size = abs(gradient) + _GRADIENT_FLOOR * abs(gradient).max("y")
    diffusivity = (-means.Z_flux * np.sign(gradient) / size.where(size > 0)).fillna(0)
    return diffusivity.where(means.y > 0)  # flux and gradient both vanish on the centre plane


def _held(frequency: xr.DataArray) -> xr.DataArray:
    """Fill a frequency's gaps from the nearest planes, or in a laminar snapshot from other times."""
    values = frequency.values.copy()
    for lines, points in ((values, frequency.y.values), (values.T, frequency.time.values)):
        for line in lines:
            if (known := np.isfinite(line)).any():
                line[:] = np.interp(points, points[known], line[known])
    return frequency.copy(data=np.nan_to_num(values))


def smooth(y: Array, values: Array, mesh: Array, length: float) -> Array:
    """A cubic smoothing spline that is even in y. It scales a wave of number κ by 1/(1 + (κ length)⁴)."""
    y, values = y[np.isfinite(values)], values[np.isfinite(values)]
    x = np.concatenate([-y[y > 0][::-1], y]) / y[-1]
    both = np.concatenate([values[y > 0][::-1], values])
    return make_smoothing_spline(x, both, np.gradient(x), lam=(length / y[-1]) ** 4)(mesh / y[-1])
