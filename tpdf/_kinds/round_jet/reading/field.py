"""A quantity on a grid in x and r, made from points that may lie anywhere."""

from typing import NamedTuple

import numpy as np
from scipy.interpolate import LinearNDInterpolator, NearestNDInterpolator

from tpdf.kernels.jit import Floats

_POINTS = 400  # along x and along r, for scattered points
_SAME_PLACE = 1e-5  # diameters


class Field(NamedTuple):
    x: Floats
    r: Floats
    values: Floats

    def at(self, x: float, r: Floats) -> Floats:
        """Linear between the grid's lines. Beyond its ends it keeps its last values."""
        place = np.interp(x, self.x, np.arange(len(self.x)))
        before = min(int(place), len(self.x) - 2)
        lower, upper = self.values[before : before + 2]
        return np.interp(r, self.r, lower + (place - before) * (upper - lower))


def fields_of(x: Floats, r: Floats, values: Floats, diameter: float) -> list[Field]:
    """One for each row of `values`. Values at one place are averaged, and so are the two signs of r.

    Raises ValueError if the points lie on one line.
    """
    sides = [side for side in (r >= 0, r <= 0) if side.sum() > 0.2 * len(r)]
    if len(sides) < 2:
        return _of_one_side(x, abs(r), values, diameter)
    first, second = (_of_one_side(x[side], abs(r[side]), values[:, side], diameter) for side in sides)
    return [
        own._replace(values=(own.values + [other.at(at, own.r) for at in own.x]) / 2)
        for own, other in zip(first, second, strict=True)
    ]


def _of_one_side(x: Floats, r: Floats, values: Floats, diameter: float) -> list[Field]:
    (xs, row), (rs, column) = (_distinct(it, _SAME_PLACE * diameter) for it in (x, r))
    places, place, repeats = np.unique(row * len(rs) + column, return_inverse=True, return_counts=True)
    if min(len(xs), len(rs)) < 2:
        raise ValueError("the points lie on one line")
    means = np.array([np.bincount(place, each) / repeats for each in values])
    if len(places) == len(xs) * len(rs):
        return [Field(xs, rs, each.reshape(len(xs), -1)) for each in means]
    # In these coordinates a jet's features are about equally large everywhere.
    scales = np.array([4 * diameter, diameter / 2])
    points = np.arcsinh(np.column_stack([xs[places // len(rs)], rs[places % len(rs)]]) / scales)
    lines = np.linspace(points.min(axis=0), points.max(axis=0), _POINTS)
    grid = np.stack(np.meshgrid(*lines.T, indexing="ij"), axis=-1)
    if np.linalg.matrix_rank(points - points.mean(axis=0), _SAME_PLACE) < 2:
        raise ValueError("the points lie on one line")
    found = LinearNDInterpolator(points, means.T)(grid)
    outside = np.isnan(found[..., 0])
    found[outside] = NearestNDInterpolator(points, means.T)(grid[outside])
    xs, rs = (np.sinh(lines) * scales).T
    return [Field(xs, rs, each) for each in np.moveaxis(found, -1, 0)]


def _distinct(values: Floats, tolerance: float) -> tuple[Floats, np.ndarray]:
    """As `np.unique` with its inverse, for values that were rounded when they were written."""
    _, first, inverse = np.unique(np.rint(values / tolerance), return_index=True, return_inverse=True)
    return values[first], inverse
