"""The cost of a given accuracy: the variance of mean T over seeds, times the time of a whole command.

The variance is the mean over all the result's points. Flame D has fewer particles than its default, which
leaves that product about as it is.
"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import xarray as xr

from benchmarks.command import timed_run
from benchmarks.harness import Figure
from benchmarks.release import UNSHARED, release

_CASES = {"syngas-m": (8, "particles=500", "time.end=2e-5"), "sandia-d": (3, "particles=150", "length=0.05")}
"""The number of seeds, the size, and the end of a run that warms the cache."""


def measure() -> Iterator[Figure]:
    for case in _CASES:
        (old_variance, old_time), (variance, time) = (_noise(case, it) for it in (release(UNSHARED), None))
        detail = f"{variance:.0f} K² in {time:.1f} s against {old_variance:.0f} K² in {old_time:.1f} s"
        name = f"`{case}`: cost of a given accuracy, gain over commit {UNSHARED}"
        yield Figure(name, old_variance * old_time / (variance * time), "×", detail, at_least=2)


def _noise(case: str, checkout: Path | None) -> tuple[float, float]:
    seeds, size, brief = _CASES[case]
    timed_run(case, "--set", "particles=50", brief, checkout=checkout)
    fields, seconds = [], []
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(seeds):
            command = case, "--threads", "2", "-o", (output := f"{folder}/{seed}.nc"), "--set", size
            seconds.append(timed_run(*command, f"seed={seed}", checkout=checkout).seconds)
            fields.append(xr.load_dataset(output).T_mean.reset_coords(drop=True))
    aligned = xr.concat([field.interp_like(fields[0]) for field in fields], "seed")
    return float(aligned.var("seed", ddof=1, skipna=False).mean()), float(np.mean(seconds))
