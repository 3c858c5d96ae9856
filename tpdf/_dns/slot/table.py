"""From the statistics of the temporal slot jet to the table of a Bunsen flame, with distance for time.

The gas is taken to move downstream at the jet's speed, so that it burns over as long a distance as it would
in the steady flame. A march through the table is then just the temporal problem again.
"""

import numpy as np
import xarray as xr

from tpdf._dns.slot.start import SlotStart
from tpdf._tables.format.folding import on_mesh
from tpdf._tables.format.slot import labelled
from tpdf._tables.reduction.diffusion import UNIFORM

_LEAST_K = 1e-6
"""Of the largest k. The march needs ε/k in the coflow too."""


def slot_table(start: SlotStart, statistics: xr.Dataset, samples: xr.Dataset) -> xr.Dataset:
    """`statistics` and `samples` are those of the `Observer`, along `seed`."""
    bunsen, means = start.case.bunsen, folded(statistics)
    variance = means.Y_rms**2
    flow = {
        "k": turbulent_energy(means).weighted(means.density).mean("seed"),
        "epsilon": means.epsilon.weighted(means.density).mean("seed").clip(0),
    }
    flow["k"] = flow["k"].clip(_LEAST_K * flow["k"].max())
    flow["axial_velocity"] = xr.full_like(flow["k"], bunsen.jet_speed)
    kept = [
        name for name in means if str(name).startswith(("c_", "T_mean", "T_rms", "Y_mean", "Y_rms", "cond"))
    ]
    table = means[["density", *kept]].assign(
        **flow,
        streamwise_velocity=means.u_mean + (bunsen.jet_speed + bunsen.coflow_speed) / 2,
        mixing_rate=-2 * means.Y_covariance / variance.where(variance > UNIFORM * means.Y_mean**2),
    )
    table = table.assign(_folded_samples(samples, means.y))
    table = on_mesh(table, np.array([0.0, *means.y.values, start.mesh.size[1] / 2]))
    return labelled(table.rename(time="x").assign_coords(x=bunsen.jet_speed * table.time.values))


def turbulent_energy(statistics: xr.Dataset) -> xr.DataArray:
    """k, m²/s²."""
    return (statistics.u_rms**2 + statistics.v_rms**2 + statistics.w_rms**2) / 2


def folded(statistics: xr.Dataset) -> xr.Dataset:
    """Both sides averaged by mass. A fluctuation is about its own side's mean, as the mixing rates need."""
    profiles = statistics[[name for name, it in statistics.items() if "y" in it.dims]]
    sides = _sides(profiles.drop_vars(["T_section", "v_mean"]), statistics.y)
    share, result = sides.density / sides.density.sum("side"), {"density": sides.density.mean("side")}
    for name, values in sides.drop_vars("density").items():
        power = 2 if str(name).endswith("_rms") else 1
        result[str(name)] = (values**power * share).sum("side") ** (1 / power)
    return statistics.drop_dims("y").assign(result)


def _folded_samples(samples: xr.Dataset, y: xr.DataArray) -> dict[str, xr.Variable]:
    """Those of both sides and all seeds together."""
    v = samples.initial_sample_v
    outwards = (v - v.mean("sample")) * np.where(np.arange(v.sizes["y"]) < len(y), -1, 1)[:, None]
    sides = _sides(samples.assign(initial_sample_v=outwards), xr.DataArray(np.append(-y[::-1], y), dims="y"))
    stacked = {
        str(name): values.variable.stack(all=("seed", "side", "sample")).transpose("y", "all", ...)
        for name, values in sides.items()
    }
    return {name: xr.Variable(("y", "sample", *it.dims[2:]), it.values) for name, it in stacked.items()}


def _sides(data: xr.Dataset, y: xr.DataArray) -> xr.Dataset:
    """The two halves of a symmetric mesh along the axis `side`, each from the centre plane outwards."""
    half = len(y) // 2
    parts = data.isel(y=slice(half, None)), data.isel(y=slice(half - 1, None, -1))
    return xr.concat([part.assign_coords(y=y.values[half:]) for part in parts], "side", data_vars="all")
