"""Finite differences that are accurate enough for the dissipation of a barely resolved field."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

REACH = 4
"""Points on each side of the central stencil, which makes it eighth-order."""


def derivative_matrix(points: NDArray[np.float64], periodic: bool = False) -> csr_array:
    """d/dx on ascending or descending points. Towards an open end the stencil narrows to three points."""
    count = len(points)
    period = count * (points[1] - points[0])
    rows, columns, weights = [], [], []
    for i in range(count):
        reach = REACH if periodic else min(REACH, i, count - 1 - i)
        centre = i if reach else np.clip(i, 1, count - 2)
        stencil = np.arange(centre - max(reach, 1), centre + max(reach, 1) + 1)
        offsets = points[stencil % count] + stencil // count * period - points[i]
        scale = np.abs(offsets).max()
        powers = np.vander(offsets / scale, increasing=True).T
        rows += [i] * len(stencil)
        columns += list(stencil % count)
        weights += list(np.linalg.solve(powers, np.eye(len(stencil))[1]) / scale)
    return csr_array((weights, (rows, columns)), shape=(count, count))


def differentiate(matrix: csr_array, field: NDArray[np.float64], axis: int) -> NDArray[np.float64]:
    lines = np.moveaxis(field, axis, 0)
    result = matrix @ lines.reshape(len(lines), -1)
    return np.moveaxis(result.reshape(-1, *lines.shape[1:]), 0, axis)
