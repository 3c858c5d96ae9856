"""A jet's result beside the reference statistics of a table, and its errors against them."""

from collections.abc import Hashable

import numpy as np
import xarray as xr

from tpdf._results.labels import LABELS, describe
from tpdf._tables.format.folding import on_mesh

_PREFIX = "reference_"
_PROFILES = ("Z_mean", "Z_rms", "c_mean", "c_rms", "T_mean", "T_rms")
_CONDITIONAL = ("conditional_T_mean", "conditional_Y_mean", "conditional_T_pdf")
JUDGED = {"Z_mean": "mean Z", "Z_rms": "rms Z", "T_mean": "mean T", "U_mean": "mean U"}
JUDGED_IN_BOX = {"T_mean": "mean T", "c_mean": "mean c", "c_rms": "rms c", "Z_rms": "rms Z"}
_POINTS_PER_CELL = 16
# An end time typed with four digits may fall just short of the table's time that was meant.
_ROUNDING = 1e-3
# A reference that is this uniform gives no scale for an error.
_SMALLEST = {"Z_mean": 1e-6, "Z_rms": 1e-6, "T_mean": 1.0}


def with_reference(result: xr.Dataset, table: xr.Dataset) -> xr.Dataset:
    """The result with the table's statistics as `reference_*`, and `*_error` at each of their times.

    `table` is as `read_table` gives it. If it has no reference statistics, nothing is added.
    """
    names = [name for name in (*_PROFILES, *_CONDITIONAL) if _is_complete(table, name)]
    if not names:
        return result
    table = _at_nearest_times(table, result.time.values)
    reference = table[[name for name in names if name in _CONDITIONAL]].reset_coords(drop=True)
    reference = reference.assign(_cell_averages(table, result.y.values)).assign_coords(time=table.time)

    earlier = [name for name in result.variables if str(name).startswith(_PREFIX)]
    result = result.drop_vars([*earlier, *(f"{name}_error" for name in JUDGED)], errors="ignore")
    result = result.assign(as_reference(reference)).assign_attrs(reference=table.attrs["source"])
    for name, (gap, size) in _squares(result).items():
        error = (gap / size.where(size > 0)) ** 0.5
        result[f"{name}_error"] = error.assign_attrs(units="1", long_name=f"relative error in {JUDGED[name]}")
    return result


def as_reference(statistics: xr.Dataset) -> dict[Hashable, xr.DataArray]:
    """Its variables as a result carries them."""
    statistics = statistics.copy()
    for name in set(statistics.variables) & set(LABELS):
        statistics[name].attrs = describe(str(name))
    return dict(
        statistics.rename({name: f"{_PREFIX}{name}" for name in statistics.variables}).drop_encoding()
    )


def reference_of(result: xr.Dataset) -> xr.Dataset | None:
    """The reference that a result carries, under the names of a result's own variables."""
    names = {name: str(name).removeprefix(_PREFIX) for name in result if str(name).startswith(_PREFIX)}
    if not names:
        return None
    reference = result[list(names)]
    names |= {name: str(name).removeprefix(_PREFIX) for name in reference.coords}
    reference.attrs = {"source": result.attrs["reference"]}
    return reference.rename({old: new for old, new in names.items() if old != new})


def errors(result: xr.Dataset) -> dict[str, float]:
    """The relative L2 errors over y and time, by name. Time 0 is left out: a run starts from its table.

    Those of a box, and of a steady flame against its measurements, are in the result already.
    """
    if not {"reference_time", "y"} <= set(result.coords):
        return {
            name: float(result[f"{name}_error"])
            for name in JUDGED | JUDGED_IN_BOX
            if f"{name}_error" in result
        }
    found = {}
    for name, squares in _squares(result).items():
        gap, size = (float(part.where(part.reference_time > 0).sum()) for part in squares)
        if size > 0:
            found[name] = float(np.sqrt(gap / size))
    return found


def all_errors(result: xr.Dataset) -> dict[str, float]:
    """Those of `errors`, and those of conditional means."""
    conditional = [str(name) for name in result if str(name).startswith("conditional_")]
    return errors(result) | {
        name.removesuffix("_error"): float(result[name]) for name in conditional if name.endswith("_error")
    }


def error_lines(result: xr.Dataset, jet_time: float) -> list[str]:
    """What the summary says of the errors."""
    found, lines = errors(result), []
    if found:
        listed = ", ".join(f"{JUDGED[name]} {error:.1%}" for name, error in found.items())
        lines.append(f"Errors against the source's own statistics (relative L2 over y and time): {listed}")
    if "T_mean" in found:
        excess = _at_reference_times(result, "T_mean").max("y") - result.reference_T_mean.max("y")
        time = float(abs(excess).idxmax())
        worst = float(excess.sel(reference_time=time))
        lines.append(
            f"Largest error in the peak mean temperature: {worst:+,.0f} K, "
            f"after {time / jet_time:.0f} jet times"
        )
    return lines


def _is_complete(table: xr.Dataset, name: str) -> bool:
    """Whether the table has this statistic, and the values along each of its axes."""
    return name in table and set(table[name].dims) <= set(table.coords)


def _at_nearest_times(table: xr.Dataset, times: np.ndarray) -> xr.Dataset:
    """On the run's clock. The reference is never interpolated in time, since its snapshots may be few."""
    own = table.time.values - max(table.time.values[0], 0.0)
    usable = np.flatnonzero(own <= times[-1] * (1 + _ROUNDING))
    nearest = np.unique(usable[np.abs(own[usable] - times[:, None]).argmin(axis=1)])
    return table.assign_coords(time=own).isel(time=nearest)


def _cell_averages(table: xr.Dataset, centres: np.ndarray) -> dict[str, xr.Variable]:
    """Favre averages over equal cells from y = 0. As with particles, an rms includes the mean's change."""
    names = [name for name in _PROFILES if name in table]
    points = (np.arange(len(centres) * _POINTS_PER_CELL) + 0.5) * 2 * centres[0] / _POINTS_PER_CELL
    fine = on_mesh(table[["density", *names]], points)
    values = {name: fine[name].values.reshape(-1, len(centres), _POINTS_PER_CELL) for name in fine}

    def average(field: np.ndarray) -> np.ndarray:
        return np.average(field, axis=-1, weights=values["density"], keepdims=True)

    def in_cells(name: str) -> np.ndarray:
        if name.endswith("_mean"):
            return average(values[name])
        mean = values.get(name.replace("_rms", "_mean"), np.zeros_like(values[name]))
        return np.sqrt(average(values[name] ** 2 + (mean - average(mean)) ** 2))

    return {name: xr.Variable(("time", "y"), in_cells(name)[..., 0]) for name in names}


def _squares(result: xr.Dataset) -> dict[str, tuple[xr.DataArray, xr.DataArray]]:
    """At each time, the sums over y of the squared error and of the squared reference."""
    squares = {}
    for name in (name for name in JUDGED if _PREFIX + name in result):
        reference = result[_PREFIX + name]
        gap = _at_reference_times(result, name) - reference
        # Temperature counts from the coldest stream's, or the norm would grow with the width of the mesh.
        size = (reference - reference.min() if name == "T_mean" else reference).where(gap.notnull())
        size = size.where(abs(size).max("y") > _SMALLEST[name])
        squares[name] = (gap**2).sum("y"), (size**2).sum("y")
    return squares


def _at_reference_times(result: xr.Dataset, name: str) -> xr.DataArray:
    times = result.reference_time
    columns = [np.interp(times, result.time, column) for column in result[name].transpose("y", "time").values]
    return xr.DataArray(np.transpose(columns), {"reference_time": times, "y": result.y})
