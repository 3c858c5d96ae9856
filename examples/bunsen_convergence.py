"""How the Bunsen march changes with the particles, the cells and the step: the table in docs/premixed.md.

python examples/bunsen_convergence.py
"""

import numpy as np
import xarray as xr
from scipy.stats import sem

import tpdf

CHANGES = [{}, {"particles": 125}, {"particles": 2000}, {"mesh.cells": 90}, {"time.step": 0.125e-6}]
SEEDS = range(4)
BRUSH = slice(0.72e-3, 1.08e-3)  # m: 0.4 to 0.6 slot widths, the centre of the brush


def measures(result: xr.Dataset) -> list[float]:
    """The half-width of the unburnt gas in mm at the end, and late ratios of mixing rates in the brush."""
    unburnt = 1e3 * (1 - result.c_mean[-1]).sum() * (result.y[1] - result.y[0])
    rates = result.mixing_rate.isel(time=slice(-3, None)).sel(y=BRUSH).mean(["time", "y"])
    ratios = rates.sel(species=["H2", "H", "N2"]) / rates.sel(species="O2", drop=True)
    return [float(unburnt), *ratios.values]


if __name__ == "__main__":
    for change in CHANGES:
        found = np.array([measures(tpdf.run("bunsen-modelled", change | {"seed": seed})) for seed in SEEDS])
        print(change, *(f"{each.mean():.3f} ± {sem(each):.3f}" for each in found.T), sep=" | ", flush=True)
