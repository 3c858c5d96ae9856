"""Presumed PDFs of mixture fraction, on a grid, and the conditional dissipation that they imply.

A PDF enters only through its double integral I(η) = ⟨max(η − Z, 0)⟩, which is smooth even where the
PDF has a spike. Integrated twice, ∂P/∂t = −½ ∂²(⟨χ|η⟩P)/∂η² becomes ⟨χ|η⟩P = −2 ∂I/∂t.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.optimize import brentq
from scipy.special import betainc, betaincinv, ndtr, ndtri

from tpdf._flamelet.grid import node_widths, slope_jumps
from tpdf.kernels.jit import Floats

UNMIXEDNESS_RANGE = (1e-8, 0.999)
"""Beyond it the shapes' parameters are lost in round-off."""
_LEAST_MASS = 1e-200


@dataclass(frozen=True)
class PresumedPdf(ABC):
    """A PDF on [0, 1] that its first two moments fix."""

    mean: float
    unmixedness: float
    """The variance over its largest value, mean (1 − mean)."""

    @property
    def variance(self) -> float:
        return self.unmixedness * self.mean * (1 - self.mean)

    @abstractmethod
    def quantiles(self, probability: Floats) -> Floats: ...

    @abstractmethod
    def _tails(self, z: Floats) -> tuple[Floats, Floats]:
        """⟨max(z − Z, 0)⟩ and ⟨max(Z − z, 0)⟩."""

    def decayed(self, omega_t: float) -> "PresumedPdf":
        """The same shape, with exp(−Ωt) of the variance."""
        return type(self)(self.mean, max(self.unmixedness * np.exp(-omega_t), UNMIXEDNESS_RANGE[0]))

    def on(self, z: Floats) -> "GriddedPdf":
        return GriddedPdf(z, self.mean, np.where(z < self.mean, *self._tails(z)))


class Beta(PresumedPdf):
    def quantiles(self, probability: Floats) -> Floats:
        return betaincinv(*self._exponents, probability)

    def _tails(self, z: Floats) -> tuple[Floats, Floats]:
        a, b = self._exponents
        return (
            z * betainc(a, b, z) - self.mean * betainc(a + 1, b, z),
            (1 - z) * betainc(b, a, 1 - z) - (1 - self.mean) * betainc(b + 1, a, 1 - z),
        )

    @property
    def _exponents(self) -> tuple[float, float]:
        total = 1 / self.unmixedness - 1
        return self.mean * total, (1 - self.mean) * total


class ClippedGaussian(PresumedPdf):
    """A Gaussian whose tails are gathered into spikes at 0 and 1. The moments are those after clipping."""

    def quantiles(self, probability: Floats) -> Floats:
        centre, width = self._parent
        return np.clip(centre + width * ndtri(probability), 0.0, 1.0)

    def _tails(self, z: Floats) -> tuple[Floats, Floats]:
        centre, width = self._parent
        return _shortfall(z, centre, width), _shortfall(1 - z, 1 - centre, width)

    @cached_property
    def _parent(self) -> tuple[float, float]:
        """The mean and the rms of the Gaussian before clipping."""

        def centre_for(width: float) -> float:
            low = width * ndtri(self.mean)
            return brentq(lambda x: _shortfall(1, 1 - x, width) - self.mean, low, low + 1, xtol=1e-15)

        def excess_variance(log_width: float) -> float:
            width = np.exp(log_width)
            return _mean_square(centre_for(width), width) - self.mean**2 - self.variance

        width = np.exp(brentq(excess_variance, 0.5 * np.log(self.variance) - 1, 8.0, xtol=1e-14))
        return centre_for(width), width


SHAPES: dict[str, type[Beta | ClippedGaussian]] = {"beta": Beta, "clipped-gaussian": ClippedGaussian}


@dataclass(frozen=True)
class GriddedPdf:
    z: Floats
    mean: float
    spread: Floats
    """I(z) less that of a spike at the mean. It vanishes in both tails, so they keep their precision."""

    @cached_property
    def mass(self) -> Floats:
        """The probability shared linearly between neighbouring nodes, which keeps the mean exact."""
        spike = np.array([np.interp(self.mean, self.z, hat) for hat in np.eye(len(self.z))])
        return np.maximum(slope_jumps(self.z, self.spread) + spike, _LEAST_MASS)

    def dissipation(self, later: "GriddedPdf", dt: float) -> Floats:
        """The ⟨χ|η⟩, 1/s, that turns this PDF into a `later` one in `dt` seconds."""
        return 2 * np.maximum(self.spread - later.spread, 0.0) / dt * node_widths(self.z) / self.mass


def _normal_integrals(t: Any) -> tuple[Any, Any]:
    """The first and the second integral of the standard normal distribution function, from −∞ to t."""
    below = ndtr(t)
    first = t * below + np.exp(-0.5 * t * t) / np.sqrt(2 * np.pi)
    return first, 0.5 * (t * first + below)


def _shortfall(z: Any, centre: float, width: float) -> Any:
    """⟨max(z − Z, 0)⟩ of a clipped Gaussian."""
    return width * (_normal_integrals((z - centre) / width)[0] - _normal_integrals(-centre / width)[0])


def _mean_square(centre: float, width: float) -> float:
    """⟨Z²⟩ of a clipped Gaussian, which is twice the integral of ⟨max(Z − z, 0)⟩ over z."""
    beyond_one, twice_beyond_one = _normal_integrals((centre - 1) / width)
    return 2 * width * (width * (_normal_integrals(centre / width)[1] - twice_beyond_one) - beyond_one)
