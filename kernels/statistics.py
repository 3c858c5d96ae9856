"""Weighted sums over particles, by cell and by bin."""

import math

import numpy as np

from tpdf.kernels.jit import Floats, Ints, kernel
from tpdf.kernels.sums import total


@kernel
def _moments_about_first(values: Floats, weight: Floats) -> tuple[float, float]:
    """Measured from a sample, so that a uniform cell has no variance at all."""
    first, second = 0.0, 0.0
    for i in range(len(values)):
        offset = values[i] - values[0]
        first += weight[i] * offset
        second += weight[i] * offset * offset
    return first, second


@kernel
def cell_moments(values: Floats, weight: Floats, start: Ints) -> tuple[Floats, Floats]:
    """The weighted mean and rms in each cell; NaN in an empty one."""
    mean, rms = np.full(len(start) - 1, np.nan), np.full(len(start) - 1, np.nan)
    for cell in range(len(mean)):
        low, high = start[cell], start[cell + 1]
        mass = total(weight[low:high])
        if mass > 0.0:
            first, second = _moments_about_first(values[low:high], weight[low:high])
            mean[cell] = values[low] + first / mass
            rms[cell] = math.sqrt(max(second / mass - (first / mass) ** 2, 0.0))
    return mean, rms


@kernel
def cell_sums(values: Floats, start: Ints) -> Floats:
    sums = np.empty(len(start) - 1)
    for cell in range(len(sums)):
        sums[cell] = total(values[start[cell] : start[cell + 1]])
    return sums


@kernel
def bin_indices(values: Floats, low: float, high: float, bins: int) -> Ints:
    """Equal bins from `low` to `high`. Outliers fall in the end bins."""
    indices = np.empty(len(values), np.int64)
    for i in range(len(values)):
        place = (values[i] - low) * (bins / (high - low))
        indices[i] = int(min(place, bins - 1.0)) if place > 0.0 else 0
    return indices


@kernel
def add_moments(sums: Floats, bins: Ints, weight: Floats, values: Floats) -> None:
    """Add w, w φ and w φ² to the row of `sums` that each sample belongs to."""
    for i in range(len(bins)):
        sums[bins[i], 0] += weight[i]
        sums[bins[i], 1] += weight[i] * values[i]
        sums[bins[i], 2] += weight[i] * values[i] * values[i]


@kernel
def add_histogram(counts: Floats, rows: Ints, columns: Ints, weight: Floats) -> None:
    for i in range(len(rows)):
        counts[rows[i], columns[i]] += weight[i]


@kernel
def uniform_levels(cells: Ints, start: Ints, phi: Floats, tolerance: Floats, levels: Floats) -> None:
    """A mark of the gas in each of `cells`, in units of `tolerance`; or NaN if some φ varies by more."""
    for cell in cells:
        first, end = start[cell], start[cell + 1]
        levels[cell] = 0.0 if end > first else np.nan
        for row in range(len(phi) - 1 if end > first else -1, -1, -1):
            values, beyond = phi[row, first:end], 0
            for i in range(len(values)):
                beyond += abs(values[i] - values[0]) > tolerance[row]
            levels[cell] += np.nan if beyond else (row + 1) * values[0] / tolerance[row] / len(phi)
            if beyond:
                break
