"""How far one set of runs lies from another, and whether their noise could explain it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import xarray as xr
from scipy.special import fdtrc

from tpdf._results.seeds import on_grid_of
from tpdf.kernels.jit import Floats

Runs = Sequence[xr.Dataset]

ROUND_OFF = 1e-6
"""A statistic that is smaller than this gives no scale, and a smaller relative difference is none."""
_HEADINGS = {
    "Z_mean": "mean Z",
    "Z_rms": "rms Z",
    "T_mean": "mean T",
    "T_rms": "rms T",
    "U_mean": "mean U",
    "T_stoich": "T at Z_st",
    "c_mean": "mean c",
    "c_rms": "rms c",
    "phi_rms": "rms φ",
    "phi_pdf": "PDF of φ",
}


class Difference(NamedTuple):
    value: float
    """Between the means over the seeds, as a share of the first: signed for one number, else the L2 norm."""
    noise: float
    """The same norm of its standard error. NaN with one seed."""
    chance: float
    """The probability that noise alone gives one so large."""


def main_statistics(result: xr.Dataset) -> list[str]:
    """Those by which runs are told apart. A reactor's are the stationary ones."""
    prefix = "stationary_" if "stationary_T_mean" in result else ""
    return [prefix + name for name in _HEADINGS if prefix + name in result]


def heading(name: str) -> str:
    name = name.removeprefix("stationary_")
    if name.startswith("conditional_"):
        return name.removeprefix("conditional_").removeprefix("Y_").removesuffix("_mean") + "|Z"
    return _HEADINGS.get(name, name)


def aligned(cells: Sequence[Sequence[str]]) -> list[str]:
    """The lines of a table, with its first column to the left and its numbers to the right."""
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  ".join([name.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]) for name, *rest in cells]


def difference(runs: Runs, first: Runs, name: str, paired: bool = False) -> Difference:
    """In one statistic, over all of space and time. Mean T counts from its lowest value.

    Runs that are `paired` by their seeds share their start and their walk, so much of their noise cancels.
    """
    own, base = (
        np.array([on_grid_of(first[0][name], run[name]).values.ravel() for run in each])
        for each in (runs, first)
    )
    usable = np.isfinite(own).all(axis=0) & np.isfinite(base).all(axis=0)
    own, base = own[:, usable], base[:, usable]
    gap, mean = own.mean(axis=0) - base.mean(axis=0), base.mean(axis=0)
    size = mean - mean.min(initial=np.inf) if name == "T_mean" and usable.size > 1 else mean
    if not np.abs(size).max(initial=0.0) > ROUND_OFF:
        return Difference(np.nan, np.nan, np.nan)
    groups = [own - base] if paired and len(own) == len(base) else [own, base]
    noise = np.sqrt(sum(np.sum(standard_error(each) ** 2) for each in groups))
    value, scale = gap[0] if usable.size == 1 else np.linalg.norm(gap), np.linalg.norm(size)
    return Difference(float(value / scale), float(noise / scale), _chance(float(value), noise, groups))


def standard_error(samples: Floats) -> Floats:
    """Of the mean along the first axis."""
    if len(samples) < 2:
        return np.full(samples.shape[1:], np.nan)
    return samples.std(axis=0, ddof=1) / np.sqrt(len(samples))


def _chance(gap: float, noise: float, groups: list[Floats]) -> float:
    """The F-test for curves of Shen and Faraway (Statistica Sinica 14, 2004, 1239).

    Neighbouring points share their noise, so they count as fewer: (Σλ)²/Σλ², from the eigenvalues λ of
    their covariance. Few seeds underrate that number, which errs on the side of noise.
    """
    if not noise > 0:
        return np.nan if np.isnan(noise) else float(gap == 0)
    residuals = np.vstack([each - each.mean(axis=0) for each in groups])
    products = residuals @ residuals.T / np.abs(residuals).max() ** 2
    points = np.trace(products) ** 2 / np.sum(products**2)
    return float(fdtrc(points, points * (len(residuals) - len(groups)), (gap / noise) ** 2))
