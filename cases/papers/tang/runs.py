"""The runs. Their names are ("gradient", b, q, variance), ("jet", label) and ("jet", "table")."""

from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np
import xarray as xr

import tpdf
from tpdf._kinds import Case
from tpdf._reproduce.paper import Computation, Name, Results, Run, Size
from tpdf._tables.format.table import read_table
from tpdf.cases.papers.krisman.jet import Jet
from tpdf.cases.papers.krisman.runs import MODELS, jet_run, load_jet, resolution, table_run

GRADIENT_B, GRADIENT_Q = (0, 1), (0.1, 0.5, 1.0, 1.5)
JET_Q, SHOWN_Q = (0.02, 0.1, 1.0, 10.0), 0.1
TIMES = (20, 48.5)
"""At which the paper compares, in jet times."""

_CELL_WIDTH = 0.2 / 96
_PILOT_VARIANCES = (1.0, 2.5)
_FITTED_VARIANCES = (0.3, 8.0)
_PILOT_THINNING = 5


class Gradient(NamedTuple):
    cells: int
    particles: int
    step: float
    end: float
    """In s, which is 1/Ω."""
    variances: tuple[float, ...]


GRADIENTS = {
    "quick": Gradient(8, 300, 0.05, 18.0, (1.0, 3.0)),
    "standard": Gradient(16, 1000, 0.02, 24.0, (1.0, 2.0, 3.0)),
    "paper": Gradient(96, 1000, 0.01, 40.0, (0.5, 1.0, 2.0, 3.0, 4.0)),
}


def spmm(q: float) -> str:
    return f"SPMM, q = {q:g}"


def gradient_runs(size: Size, seed: int) -> dict[Name, Run | Computation]:
    """The flow is homogeneous, so a narrower mesh of the paper's cells only adds noise."""
    cells, particles, step, end, variances = GRADIENTS[size]
    common = {
        "particles": particles,
        "mesh": {"cells": cells, "width": cells * _CELL_WIDTH},
        "time": {"step": step, "end": end},
        "output.interval": 0.25,
    }
    seconds = 0.3 + end / step * (5e-4 + 7e-8 * cells * particles)
    return {
        ("gradient", b, q, variance): Run(
            "mean-gradient",
            common | {"mixing": {"b": b, "q": q, "variance": variance}, "seed": 100 * seed + index},
            seconds,
        )
        for index, (b, q, variance) in enumerate(product(GRADIENT_B, GRADIENT_Q, variances))
    }


def jet_runs(flame: str, size: Size, table: Path | None, seed: int) -> dict[Name, Run | Computation]:
    case, fineness = load_jet(flame, table), resolution(flame, size)
    jet_time, path = case.jet.jet_time, case.flow.table
    output = {"interval": jet_time / 2, "pdf_species": []}
    span = {"time.end": TIMES[-1] * jet_time, "output": output, "seed": seed}
    runs: dict[Name, Run | Computation] = {
        ("jet", model): jet_run(flame, model, fineness, table, **span) for model in MODELS
    }
    can_fit = path is not None and "Z_rms" in read_table(path)
    for q in JET_Q:
        run = jet_run(flame, "SPMM", fineness, table, **span, **{"mixing.q": q})
        fit = Computation(fitted, {"case": Case.load(run.case, run.overrides)}, 1.4 * run.seconds)
        runs["jet", spmm(q)] = fit if can_fit else run
    runs["jet", "table"] = table_run(flame, table)
    return runs


def fitted(case: Case) -> xr.Dataset:
    """Run an SPMM jet with the `mixing.variance` that fits the table's rms of Z between the paper's times.

    With a given flow, Z does not feel the chemistry, so two inert runs of few particles serve for the fit.
    """
    inert = {"chemistry.integrator": "none", "particles": max(case.particles // _PILOT_THINNING, 20)}
    pilots = [tpdf.run(case, inert | {"mixing.variance": variance}) for variance in _PILOT_VARIANCES]
    return tpdf.run(case, {"mixing.variance": best_variance(pilots)})


def best_variance(pilots: list[xr.Dataset]) -> float:
    """By least squares, with the rms linear in the root of `mixing.variance`, as it is in a mean gradient."""
    times = pilots[0].reference_time
    start = min(TIMES[0] * pilots[0].attrs["jet_time"], float(times[-1]))
    wanted = pilots[0].reference_Z_rms.sel(reference_time=slice(start, None))
    low, high = (pilot.Z_rms.sel(time=wanted.reference_time, method="nearest") for pilot in pilots)
    share = float(((wanted - low) * (high - low)).sum() / ((high - low) ** 2).sum())
    first, second = np.sqrt(_PILOT_VARIANCES)
    return round(float(np.clip(first + share * (second - first), *np.sqrt(_FITTED_VARIANCES)) ** 2), 2)


def jet_of(results: Results, flame: str) -> Jet:
    runs = {name[1]: results[name] for name in results if name[0] == "jet"}
    table = runs.pop("table", None)
    return Jet(flame, runs, table)
