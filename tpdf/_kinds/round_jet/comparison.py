"""A round jet's result beside measurements, and its errors against them."""

from dataclasses import replace

import numpy as np
import xarray as xr

from tpdf._errors import InputError
from tpdf._kinds.round_jet.burning import FlameGauge
from tpdf._kinds.round_jet.reading.measurements import FORMS, Measurements, stations_text
from tpdf._results.reference import JUDGED, errors
from tpdf._results.species import species_in
from tpdf.kernels.jit import Floats

_NEAREST = 7.5
"""Diameters. Nearer the nozzle, a probe is as wide as the shear layer."""
_ROUNDING = 1e-3
_CONDITIONAL = {"T_mean": "T", "Y_CO": "CO", "Y_H2": "H2", "Y_OH": "OH", "Y_NO": "NO"}
_TABLES = {
    "profiles": ("measured_", "measured_point"),
    "conditional": ("measured_conditional_", "measured_bin"),
    "shots": ("measured_shot_", "measured_shot"),
    "similar": ("measured_similar_", "measured_similar_point"),
}
_UNITS = {"x": "m", "r": "m", "T": "K", "U": "m/s"}


def in_range(found: Measurements, length: float, diameter: float) -> Measurements:
    """Those within a march of this `length`, m. Raises InputError if there are none."""
    tables = {name: table for name in _TABLES if "x" in (table := getattr(found, name))}
    kept = {
        name: it.isel(point=(it.x >= 0) & (it.x <= length * (1 + _ROUNDING))) for name, it in tables.items()
    }
    x = np.concatenate([[], *(table.x for table in tables.values())])
    if not (count := sum(table.x.size for table in kept.values())) and not found.similar:
        raise InputError(
            f"reference: its stations lie from x = {x.min():g} to {x.max():g} m, and the run ends at "
            f"{length:g} m. Raise length, or check the unit of x: a bare x is in metres, so write 'x/d' or "
            "'x [mm]'."
        )
    rows = [f"{len(x) - count:,} rows beyond x/d = 0 to {length / diameter:.3g}"] * (count < len(x))
    within = {name: table if table.x.size else xr.Dataset() for name, table in kept.items()}
    return replace(found, left_out=rows + found.left_out, **within)  # type: ignore[arg-type]


def reading_lines(found: Measurements, diameter: float) -> list[str]:
    """What was read, and what was left out."""
    parts = []
    for form, words in FORMS.items():
        if table := getattr(found, form):
            where = f" at {stations_text(table.x.values, diameter)}" if "x" in table else ""
            names = ", ".join(str(name) for name in table if name not in ("x", "r", "eta"))
            parts.append(f"{table.sizes['point']:,} {words}{where} ({names})")
    return [f"Read {'; '.join(parts)}"] + [f"Left out: {', '.join(found.left_out)}"] * bool(found.left_out)


def with_measurements(
    result: xr.Dataset, found: Measurements, coldest: float, gauge: FlameGauge | None
) -> xr.Dataset:
    """The result with `measured_*` and `*_error`. The error of T is a share of its rise over `coldest`."""
    result = result.assign_attrs(reference=found.credit)
    for form, (prefix, dim) in _TABLES.items():
        for name, values in getattr(found, form).items():
            result[prefix + name] = dim, values.values, {"units": _UNITS.get(name.split("_")[0], "1")}

    label = {"units": "1", "long_name": "relative error against the measurements"}
    for table, prefix, names in (
        (found.profiles, "", JUDGED),
        (found.conditional, "conditional_", _CONDITIONAL),
    ):
        for name in names:
            if np.isfinite(error := _error(result, table, prefix, name, coldest)):
                result[f"{prefix}{name}_error"] = (), error, label
    if found.similar and result.x.size > 3:
        result["similar_U_error"] = (), _similar_error(result, found.similar), label
    if "T_mean" in found.conditional:
        stations = dict(found.conditional.groupby("x"))
        result = result.assign_coords(measured_station=("measured_station", list(stations), {"units": "m"}))
        by_station = [_error(result, each, "conditional_", "T_mean", coldest) for each in stations.values()]
        result["conditional_T_mean_error_by_station"] = "measured_station", by_station, label
        if gauge:
            index = [gauge.index(each.Z.values, each.T_mean.values) for each in stations.values()]
            result["measured_burning_index"] = "measured_station", index, {"units": "1"}
    return result


def _error(result: xr.Dataset, table: xr.Dataset, prefix: str, name: str, coldest: float) -> float:
    """The relative L2 norm over a table's points, or NaN if either side lacks the quantity."""
    gaps = misfits(result, table, prefix, name, coldest)
    return float(np.sqrt(np.nansum(gaps**2))) if np.isfinite(gaps).any() else np.nan


def misfits(result: xr.Dataset, table: xr.Dataset, prefix: str, name: str, coldest: float) -> Floats:
    """The result less the measurement at each point that is judged, over the norm of those measurements."""
    if name not in table or (field := field_of(result, name, prefix)) is None:
        return np.empty(0)
    far = table.isel(point=table.x >= _NEAREST * (1 - _ROUNDING) * result.attrs["jet_diameter"])
    measured = far[name].values
    gap = at_points(field, far.x.values, np.abs(far["Z" if prefix else "r"].values)) - measured
    size = np.linalg.norm((measured - coldest * (name == "T_mean"))[np.isfinite(gap)])
    return gap / size if size > 0 else np.empty(0)


def _similar_error(result: xr.Dataset, similar: xr.Dataset) -> float:
    """At the last station. The virtual origin x₀ is where the run's own 1/U on the axis extends to zero."""
    far = result.U_mean.isel(x=slice(-result.x.size // 4, None))
    excess = far - far.isel(r=-1, drop=True)
    slope, offset = np.polyfit(far.x, 1 / excess.isel(r=0), 1)
    r = np.abs(similar.eta.values) * (float(far.x[-1]) + offset / slope)
    gap = np.interp(r, far.r, excess[-1] / excess[-1, 0]) - similar.ratio.values
    return float(np.linalg.norm(gap) / np.linalg.norm(similar.ratio))


def measured(result: xr.Dataset, table: str) -> xr.Dataset:
    """One table of the `Measurements` that a result carries."""
    prefix, dim = _TABLES[table]
    return xr.Dataset(
        {
            str(name).removeprefix(prefix): ("point", it.values)
            for name, it in result.items()
            if it.dims == (dim,)
        }
    )


def field_of(result: xr.Dataset, name: str, prefix: str = "") -> xr.DataArray | None:
    """A result's variable under a measurement's name, in which Y_CO stands for the mean of a species."""
    if not name.startswith("Y_"):
        return result.get(prefix + name)
    own = species_in(result, name[2:])
    return result[f"{prefix}Y_mean"].sel(species=own, drop=True) if own else None


def at_points(field: xr.DataArray, x: Floats, across: Floats) -> Floats:
    """A field on x and r or Z, interpolated linearly. Beyond its ends it keeps its last value."""
    other = next(dim for dim in field.dims if dim != "x")
    places = {
        dim: xr.DataArray(np.clip(at, *field[dim].values[[0, -1]])) for dim, at in (("x", x), (other, across))
    }
    return (
        field.reset_coords(drop=True).interp(places).values
        if len(x) and field.x.size > 1
        else np.full(len(x), np.nan)
    )


def error_lines(result: xr.Dataset) -> list[str]:
    profiles = [f"{JUDGED[name]} {error:.1%}" for name, error in errors(result).items()]
    conditional = [
        f"{word} {float(error):.1%}"
        for name, word in _CONDITIONAL.items()
        if (error := result.get(f"conditional_{name}_error")) is not None
    ]
    lines = [f"Measurements: {result.attrs['reference']}"]
    if profiles:
        lines.append(f"Errors from x/d = {_NEAREST} on (relative L2): {', '.join(profiles)}")
    if conditional:
        lines.append(f"Errors of the means conditioned on Z: {', '.join(conditional)}")
    if "similar_U_error" in result:
        lines.append(
            f"Error of the self-similar profile of U, at the end: {float(result.similar_U_error):.1%}"
        )
    if "conditional_T_mean_error" in result:
        errors_at = result.conditional_T_mean_error_by_station.to_series().dropna()
        each = [f"{x / result.attrs['jet_diameter']:.3g}: {error:.1%}" for x, error in errors_at.items()]
        lines.append(f"That of T, by x/d: {', '.join(each)}")
    return (
        lines if len(lines) > 1 else [*lines, f"No errors: none of their means lies beyond x/d = {_NEAREST}"]
    )
