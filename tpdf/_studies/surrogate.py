"""Finding the least of a noisy error in the unit cube, by Bayesian optimisation.

A Gaussian process is fitted to the logarithm of the errors so far, with their noise as one of its parameters.
Each curve that is drawn from it has its own least. New runs go to some of those (Thompson sampling), and
their spread is the uncertainty of the best. See Frazier, arXiv:1807.02811.
"""

import warnings

import numpy as np
from scipy.stats import qmc
from sklearn.exceptions import ConvergenceWarning
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import ConstantKernel, Matern, WhiteKernel

from tpdf.kernels.jit import Floats

_FIRST_POINTS = 8
_CANDIDATES = 256
_DRAWS = 200
_CLEAR = 2.0
_WORST_QUANTILE = 0.6


def first_points(dimensions: int) -> Floats:
    """Eight for each dimension, spread evenly over the cube from face to face."""
    count = _FIRST_POINTS * dimensions
    centres = qmc.LatinHypercube(dimensions, scramble=False, optimization="random-cd", rng=0).random(count)
    return (centres * count - 0.5).round() / (count - 1)


class Surrogate:
    """Fitted to the `errors` at some `points`, (runs, dimensions), which begin with the `first_points`.

    A failed run's error is NaN.
    """

    def __init__(self, points: Floats, errors: Floats) -> None:
        # A flame that blows off leaves a cliff, whose height says nothing of where the best is.
        self.ceiling = np.nanquantile(errors[: _FIRST_POINTS * points.shape[1]], _WORST_QUANTILE)
        logs = np.log(np.maximum(np.fmin(errors, self.ceiling), np.finfo(float).tiny))
        self._level, self._scale = logs.max(), logs.std() or 1.0  # far from any run, it expects the worst
        smooth = ConstantKernel(1.0, (0.1, 30)) * Matern(np.full(points.shape[1], 0.4), (0.08, 5), nu=2.5)
        process = GaussianProcessRegressor(smooth + WhiteKernel(0.1, (1e-4, 2)))
        values = (logs - self._level) / self._scale
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ConvergenceWarning)  # it warns of each parameter on a bound
            kernel = process.fit(points, values).kernel_
        # The same process, whose predictions are of the error without its noise.
        self._process = GaussianProcessRegressor(kernel.k1, alpha=kernel.k2.noise_level, optimizer=None)
        self._process.fit(points, values)

        rng = np.random.default_rng(len(points))
        everywhere = np.clip(1.1 * qmc.Sobol(points.shape[1], rng=rng).random(_CANDIDATES) - 0.05, 0, 1)
        self.best = self._least_of(np.vstack([everywhere, points]))
        """Where the expected error is least."""
        for reach in 0.1, 0.02:
            nearby = np.clip(self.best + reach * rng.normal(size=everywhere.shape), 0, 1)
            self.best = self._least_of(np.vstack([self.best, nearby]))
        depth = -self._process.predict(self.best[None])[0]
        self.is_flat = bool(depth <= _CLEAR * np.sqrt(kernel.k2.noise_level))
        """Whether even the best is hardly better than the noise of one run would make it."""
        reaches = np.geomspace(0.01, 0.2, _CANDIDATES)[:, None]
        nearby = np.clip(self.best + reaches * rng.normal(size=everywhere.shape), 0, 1)
        candidates = np.vstack([everywhere, nearby])
        mean, covariance = self._process.predict(candidates, return_cov=True)
        covariance += 1e-8 * np.eye(len(mean))
        curves = rng.multivariate_normal(mean, covariance, _DRAWS, method="cholesky")
        self.rivals = candidates[curves.argmin(axis=1)]
        """Places that might be the best, each as often as it is likely to be."""

    def expected(self, points: Floats) -> tuple[Floats, Floats]:
        """The error at some points, and the standard error of its logarithm."""
        mean, spread = self._process.predict(points, return_std=True)
        return np.exp(self._level + self._scale * mean), self._scale * spread

    def _least_of(self, points: Floats) -> Floats:
        return points[self._process.predict(points).argmin()]
