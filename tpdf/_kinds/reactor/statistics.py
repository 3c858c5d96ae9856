"""The stirred reactor's stationary statistics: sums over every step after it has settled."""

from typing import NamedTuple

import numpy as np
import xarray as xr

from tpdf._base.conditional import ConditionalSums, bin_centres
from tpdf._base.particles import Particles
from tpdf._kinds.reactor.feed import Feed
from tpdf._results.labels import LABELS, describe
from tpdf.kernels.jit import Floats
from tpdf.kernels.statistics import bin_indices

_FINE_BINS_PER_BIN = 40
_TOTALS = ("steps", "mass", "age", "Z", "Z²")


class Burning(NamedTuple):
    """What is sampled right after the reaction step, as in the paper, and not at the end of the step."""

    heat_release: float = 0.0
    stoichiometric_mass: float = 0.0
    stoichiometric_mass_times_T: float = 0.0

    @property
    def T_stoich(self) -> float:
        return self.stoichiometric_mass_times_T / (self.stoichiometric_mass or np.nan)


def implied_dissipation(
    masses: Floats, Z_in: Floats, shares: Floats, residence_time: float, bins: int
) -> Floats:
    """⟨χ|η⟩ in 1/s, from the reactor's mass in fine, equal bins of Z, and the streams' Z and shares.

    It solves (p⟨χ|η⟩)″ = 2(p_in - p)/τ_res, Ren and Pope's Eq. 18, with p⟨χ|η⟩ = 0 at both ends. Their
    Eq. 20 integrates from the lean end alone, which carries the sampling error of the mean to the rich end.
    """
    eta, inside = bin_centres(0, 1, len(masses)), masses / masses.sum()
    # The means of the Green's function min(η, Z) - ηZ, over the reactor and over its inflow.
    held = np.cumsum(eta * inside) + eta * (1 - np.cumsum(inside) - eta @ inside)
    fed = (np.minimum.outer(eta, Z_in) - np.outer(eta, Z_in)) @ shares
    product = 2 / residence_time * (held - fed).reshape(bins, -1).mean(axis=1)
    pdf = inside.reshape(bins, -1).sum(axis=1) * bins
    return np.divide(product, pdf, out=np.full(bins, np.nan), where=pdf > 0)


class StationarySums:
    """Favre statistics over many steps. Everything that they accumulate is in `arrays`."""

    def __init__(self, feed: Feed, pdf_species: list[str], bins: int, hottest: float) -> None:
        self.feed, self.bins = feed, bins
        condition = "c" if feed.progress else "Z"
        self.conditional = ConditionalSums(feed.gas.species_names, pdf_species, bins, hottest, condition)
        self.fine_masses = np.zeros(_FINE_BINS_PER_BIN * self.bins)
        self.totals = np.zeros(len(_TOTALS))
        self.burning = np.array(Burning())

    @property
    def steps(self) -> int:
        return int(self.totals[0])

    @property
    def arrays(self) -> dict[str, Floats]:
        return {
            "totals": self.totals,
            "burning": self.burning,
            "fine_masses": self.fine_masses,
            "moments": self.conditional.moments,
            "temperature_counts": self.conditional.temperature_counts,
            "species_counts": self.conditional.species_counts,
        }

    def add(self, particles: Particles, T: Floats, burning: Burning) -> None:
        feed, weight = self.feed, particles.weight
        scalar = feed.mixture_fraction or feed.progress
        Z = scalar(particles.phi) if scalar else np.zeros(len(particles))
        self.conditional.add(Z, weight, T, particles.phi[:-1])
        fine_bins = len(self.fine_masses)
        self.fine_masses += np.bincount(bin_indices(Z, 0.0, 1.0, fine_bins), weight, fine_bins)
        terms = [weight, weight * particles["age"], weight * Z, weight * Z**2]
        self.totals += [1, *np.sum(terms, axis=1)]
        self.burning += burning

    def dataset(self, residence_time: float) -> xr.Dataset:
        """Each statistic under the name of its counterpart in time, with "stationary_" in front."""
        feed, total = self.feed, dict(zip(_TOTALS, self.totals, strict=True))
        _, mean, square = self.conditional.moments.sum(axis=1).T / total["mass"]
        rms = np.sqrt(np.maximum(square - mean**2, 0.0))
        found = self.conditional.dataset() if feed.mixture_fraction or feed.progress else xr.Dataset()
        found.update({"T_mean": mean[-1], "Y_mean": ("species", mean[:-1])})
        found.update({"T_rms": rms[-1], "Y_rms": ("species", rms[:-1])})
        found["age_mean"] = total["age"] / total["mass"]
        burning = Burning(*self.burning / self.steps)
        found["heat_release"] = burning.heat_release
        if feed.mixture_fraction:
            found["Z_mean"] = Z_mean = total["Z"] / total["mass"]
            found["Z_rms"] = np.sqrt(max(total["Z²"] / total["mass"] - Z_mean**2, 0.0))
            Z_in = feed.mixture_fraction(feed.phi)
            dissipation = implied_dissipation(self.fine_masses, Z_in, feed.shares, residence_time, self.bins)
            found["conditional_dissipation"] = "Z", dissipation
        if feed.stoichiometric:
            found["T_stoich"] = burning.T_stoich
        for name in LABELS.keys() & set(found):
            found[name].attrs = describe(name)
        return found.rename_vars({name: f"stationary_{name}" for name in found.data_vars})
