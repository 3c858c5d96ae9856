"""The experiments in docs/papers/krisman.md that are more than one command.

python examples/failed_findings/krisman.py [faster] [modes]
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import xarray as xr
from scipy.ndimage import gaussian_filter1d
from scipy.signal import find_peaks

import tpdf

MODELS = "iem", "mc", "emst"
RATES = "velocity", "diffusivity", "mixing_frequency"
Z_ST = 0.170


def faster() -> None:
    """Ethylene 1 on its own table with the clock sped up, which lowers Da and changes nothing else."""
    case = tpdf.Case.load("ethylene-1-coarse")
    table = xr.load_dataset(case.flow.table)[["density", "initial_T", "initial_Y", *RATES]].drop_attrs(
        deep=False
    )
    for factor in 2, 3, 4:
        sped_up = table.assign({name: factor * table[name] for name in RATES}).assign_coords(
            time=table.time / factor
        )
        times = {
            "time.step": case.time.step / factor,
            "time.end": None,
            "output.interval": case.jet.jet_time / factor,
        }
        with tempfile.TemporaryDirectory() as folder:
            sped_up.to_netcdf(path := Path(folder, "faster.nc"))
            for model in MODELS:
                peak = tpdf.run(case, times | {"flow.table": path, "mixing.model": model}).T_mean.max("y")
                half = factor * float((peak <= (peak[0] + peak.min()) / 2).idxmax()) / case.jet.jet_time
                recovery = float(peak[-1] - peak.min())
                print(
                    f"{factor} times, {model}: half-fall at {half:.0f} jet times, recovers {recovery:.0f} K"
                )


def modes() -> None:
    """The humps of the PDF of T near Z_st in ethylene 1, before the two times at which the paper looks."""
    for model in MODELS:
        result = tpdf.run("ethylene-1-coarse", {"mixing.model": model})
        near = result.sel(Z=slice(Z_ST - 0.05, Z_ST + 0.05))
        near = near.sel(time=result.jet_time * np.arange(21, 37, 3), method="nearest")
        pdfs = near.conditional_T_pdf.weighted(near.Z_pdf).mean("Z")
        smooth = gaussian_filter1d(pdfs.values, 100 / float(pdfs["T"][1] - pdfs["T"][0]), mode="constant")
        humps = [len(find_peaks(np.pad(pdf, 1), prominence=0.1 * pdf.max())[0]) for pdf in smooth]
        print(f"{model}, every third jet time from 21 to 36: {humps}")


if __name__ == "__main__":
    for experiment in faster, modes:
        if experiment.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            experiment()
