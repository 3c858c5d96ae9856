"""A box's result beside the statistics of its table, and its errors against them."""

import numpy as np
import xarray as xr

from tpdf._results.reference import JUDGED_IN_BOX, as_reference

_HISTORIES = ("T_mean", "T_rms", "Y_mean", "Z_rms", "c_mean", "c_rms", "pressure", "mixing_rate")
_CONDITIONAL = ("Z_pdf", "c_pdf", "conditional_T_mean", "conditional_Y_mean", "conditional_dissipation")
_LEAST_CHANGE = {"T_mean": 20.0, "c_mean": 0.01}
"""These are judged by their change since the start, if there is this much of it."""
_MEANINGS = JUDGED_IN_BOX | {"conditional_T_mean": "conditional mean T"}


def with_box_reference(result: xr.Dataset, means: xr.Dataset) -> xr.Dataset:
    """With the table's statistics up to the result's end as `reference_*`, and each relative `*_error`."""
    names = [name for name in (*_HISTORIES, *_CONDITIONAL) if name in means]
    reference = means[names].sel(time=slice(None, float(result.time[-1]) * (1 + 1e-6))) if names else means
    if not names or reference.sizes["time"] < 2:
        return result
    result = result.assign(as_reference(reference)).assign_attrs(reference=means.attrs["source"])
    for name in (name for name in _MEANINGS if name in reference and name in result):
        if (error := _error(result[name], reference[name])) is not None:
            result[f"{name}_error"] = (
                (),
                error,
                {"units": "1", "long_name": f"relative error in {_MEANINGS[name]}"},
            )
    return result


def box_error_lines(result: xr.Dataset) -> list[str]:
    listed = ", ".join(
        f"{'the rise of ' * (name in _LEAST_CHANGE)}{meaning} {float(result[f'{name}_error']):.1%}"
        for name, meaning in _MEANINGS.items()
        if f"{name}_error" in result
    )
    return [f"Errors against the source's own statistics (relative L2 over time): {listed}"] if listed else []


def _error(own: xr.DataArray, reference: xr.DataArray) -> float | None:
    """None if there is nothing to measure it by. Time 0 is left out: a run starts from its table."""
    size = reference
    if own.dims != reference.dims or "c" in own.dims:  # c all but fixes the temperature
        return None
    if "Z" in own.dims:
        reference = reference.isel(Z=slice(1, -1))  # the end bins hold the pure streams, off their centres
        own, size = own.interp(Z=reference.Z), reference - reference.min()
    elif own.name in _LEAST_CHANGE:
        size = reference - reference[0]
        if abs(size).max() < _LEAST_CHANGE[str(own.name)]:
            return None
    gap = (own.interp(time=reference.time.clip(max=float(own.time[-1])).values).values - reference.values)[1:]
    known = np.isfinite(gap)
    norm = np.linalg.norm(size.values[1:][known])
    return float(np.linalg.norm(gap[known]) / norm) if norm > 0 else None
