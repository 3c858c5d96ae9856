"""Snapshots: every particle at one time."""

import numpy as np
import xarray as xr

from tpdf._base.particles import Particles
from tpdf._base.ranks import Ranks
from tpdf._chemistry.medium import Medium


def take_snapshot(
    medium: Medium, particles: Particles, time: float, ranks: Ranks, source_terms: bool
) -> xr.Dataset:
    """The particles of all ranks, on the first rank. The others get none."""
    data = np.concatenate([particles.data[:, :0], *ranks.to_first(particles.data)], axis=1)
    phi = data[: particles.scalar_count]
    rows = dict(zip(particles.fields, data[len(phi) :], strict=True))
    snapshot = xr.Dataset(coords={"particle": np.arange(data.shape[1]), "snapshot_time": time})
    if medium.is_gas:
        rows |= {"T": medium.mechanism.temperature(phi, rows.pop("temperature")), "enthalpy": phi[-1]}
        rows |= {name: scalar(phi) for name, scalar in medium.conditions.items()}
        snapshot["particle_Y"] = ("particle", "species"), phi[:-1].T
        if source_terms:
            rates = medium.mechanism.rates(rows["T"], medium.pressure, phi[:-1])
            snapshot["particle_source"] = ("particle", "species"), rates.T
            snapshot["snapshot_pressure"] = medium.pressure
    else:
        rows |= dict(zip(medium.scalars, phi, strict=True))
    return snapshot.assign({f"particle_{name}": ("particle", values) for name, values in rows.items()})
