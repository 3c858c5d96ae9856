"""Favre statistics conditioned on mixture fraction or a progress variable, over a whole domain."""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
import xarray as xr

from tpdf.kernels.jit import Floats, Ints
from tpdf.kernels.statistics import add_histogram, add_moments, bin_indices

# Mass fractions span many decades, and their range is not known before the run.
_Y_EDGES = (1e-8, 1.0)
_Y_BINS_PER_BIN = 4
COLDEST = 200.0


def bin_centres(low: float, high: float, bins: int) -> Floats:
    return low + (np.arange(bins) + 0.5) * (high - low) / bins


class Bins(NamedTuple):
    """Those of a variable from 0 to 1. They are equal, or with a `scale` equal in asinh(value/scale)."""

    size: int
    scale: float = 0.0

    def of(self, values: Floats) -> Ints:
        """Outliers count in the end bins."""
        if self.scale:
            values = np.arcsinh(values / self.scale) / np.arcsinh(1 / self.scale)
        return bin_indices(values, 0.0, 1.0, self.size)

    @property
    def widths(self) -> Floats:
        if not self.scale:
            return np.full(self.size, 1 / self.size)
        return np.diff(self.scale * np.sinh(np.linspace(0, np.arcsinh(1 / self.scale), self.size + 1)))

    @property
    def centres(self) -> Floats:
        return self.widths.cumsum() - self.widths / 2 if self.scale else bin_centres(0, 1, self.size)


class ConditionalSums:
    """Weighted sums in the `Bins` of a conditioning variable. Samples may come in batches.

    Samples are added strictly in order, so the sums do not depend on how they were batched.
    """

    def __init__(
        self,
        species: Sequence[str],
        pdf_species: Sequence[str] = (),
        bins: int = 50,
        hottest: float = 3000.0,
        condition: str = "Z",
        scale: float = 0.0,
    ) -> None:
        self._rows = Bins(bins, scale)
        self.species, self.pdf_species = list(species), list(pdf_species)
        self.bins, self.hottest, self.condition = bins, hottest, condition
        self.moments = np.zeros((len(species) + 1, bins, 3))
        self.temperature_counts = np.zeros((bins, bins))
        self.species_counts = np.zeros((len(pdf_species), bins, _Y_BINS_PER_BIN * bins))

    def add(self, condition: Floats, weight: Floats, T: Floats, Y: Floats) -> Self:
        """Add samples of mass `weight`. `Y` is (species, samples)."""
        rows, weight = self._rows.of(condition), np.ascontiguousarray(weight)
        for moments, values in zip(self.moments, [*Y, T], strict=True):
            add_moments(moments, rows, weight, np.ascontiguousarray(values))
        add_histogram(self.temperature_counts, rows, bin_indices(T, COLDEST, self.hottest, self.bins), weight)
        for counts, name in zip(self.species_counts, self.pdf_species, strict=True):
            decades = np.log10(np.maximum(Y[self.species.index(name)], _Y_EDGES[0]))
            low, high = np.log10(_Y_EDGES)
            add_histogram(counts, rows, bin_indices(decades, low, high, counts.shape[1]), weight)
        return self

    def dataset(self) -> xr.Dataset:
        """The statistics, under the result's names. Empty bins hold NaN."""
        name, bins = self.condition, self.bins
        mass = self.moments[0, :, 0]
        share = np.divide(1.0, mass, out=np.full(bins, np.nan), where=mass > 0)
        mean = self.moments[:, :, 1] * share
        rms = np.sqrt(np.maximum(self.moments[:, :, 2] * share - mean**2, 0.0))
        temperature_pdf = self.temperature_counts * share[:, None] * bins / (self.hottest - COLDEST)
        variables = {
            f"{name}_pdf": (name, mass / self._rows.widths / mass.sum()),
            "conditional_T_mean": (name, mean[-1]),
            "conditional_T_rms": (name, rms[-1]),
            "conditional_Y_mean": ((name, "species"), mean[:-1].T),
            "conditional_Y_rms": ((name, "species"), rms[:-1].T),
            "conditional_T_pdf": ((name, "T"), temperature_pdf.astype(np.float32)),
        }
        coords = {
            name: self._rows.centres,
            "T": bin_centres(COLDEST, self.hottest, bins),
            "species": self.species,
        }
        if self.pdf_species:
            edges = np.geomspace(*_Y_EDGES, self.species_counts.shape[2] + 1)
            pdf = self.species_counts.transpose(1, 0, 2) * share[:, None, None] / np.diff(edges)
            variables["conditional_Y_pdf"] = ((name, "pdf_species", "Y_bin"), pdf.astype(np.float32))
            coords |= {"pdf_species": self.pdf_species, "Y_bin": np.sqrt(edges[1:] * edges[:-1])}
        return xr.Dataset(variables, coords)
