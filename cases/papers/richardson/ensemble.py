"""The runs of one flow as a single dataset, their pooled statistics, and the errors of those."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
import xarray as xr

from tpdf._reproduce.evidence import coverage_factor
from tpdf._reproduce.paper import Results

Quantity: TypeAlias = Callable[[xr.Dataset], xr.DataArray]

_SPECIES = ["H2", "H", "OH", "CO", "N2", "O2"]
_VARIABLES = {
    "T_mean",
    "c_mean",
    "c_pdf",
    "mixing_rate",
    *(f"conditional_{name}_{moment}" for name in ("Y", "diffusion") for moment in ("mean", "rms")),
    *(f"particle_{name}" for name in ("c", "Y", "weight")),
}


def ensemble(results: Results, flow: str) -> xr.Dataset:
    """With the axes `model` and `seed` added."""
    by_model: dict[str, list[xr.Dataset]] = {}
    for _, model, seed in (name for name in results if name[0] == flow):
        by_model.setdefault(model, []).append(results[flow, model, seed])
    first = next(iter(by_model.values()))[0]
    stacked = {
        name: (
            ("model", "seed", *first[name].dims),
            np.array([[run.variables[name].values for run in runs] for runs in by_model.values()]),
        )
        for name in _VARIABLES.intersection(first)
    }
    coords = {"model": list(by_model), **first.coords}
    return xr.Dataset(stacked, coords, {"source": first.attrs["source"]}).sel(species=_SPECIES)


def dns_of(results: Results, flow: str) -> xr.Dataset:
    """A flow's DNS, as an `ensemble` of the one model "dns"."""
    table = results["dns", flow]
    names = [name for name in table if name in {*_VARIABLES, "k", "epsilon"}]
    return table[names].expand_dims(model=["dns"]).sel(species=_SPECIES)


def pooled(runs: xr.Dataset, name: str) -> tuple[xr.DataArray, xr.DataArray]:
    """The conditional mean and rms of "Y" or "diffusion" over all seeds and times. NaN in empty bins."""
    mean, rms = runs[f"conditional_{name}_mean"], runs[f"conditional_{name}_rms"]
    mass = runs.c_pdf.sum(["seed", "time"])
    share = runs.c_pdf / mass.where(mass > 0)
    overall = (share * mean).sum(["seed", "time"], min_count=1)
    variance = (share * (rms**2 + (mean - overall) ** 2)).sum(["seed", "time"], min_count=1)
    return overall, variance**0.5


def estimate(quantity: Quantity, runs: xr.Dataset) -> tuple[xr.DataArray, xr.DataArray]:
    """A quantity from all seeds, and half the width of its 95% interval, by the jackknife over seeds."""
    count = runs.sizes["seed"]
    partial = [quantity(runs.isel(seed=np.arange(count) != left_out)) for left_out in range(count)]
    spread = xr.concat(partial, "left_out", join="exact").std("left_out", skipna=False)
    return quantity(runs), coverage_factor(count) * np.sqrt(count - 1) * spread
