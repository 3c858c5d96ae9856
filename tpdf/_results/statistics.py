"""The Favre statistics of the particles at one time."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from tpdf._base.conditional import ConditionalSums
from tpdf._base.particles import Particles
from tpdf._base.ranks import Ranks
from tpdf._chemistry.medium import Medium
from tpdf._chemistry.streams import species_index
from tpdf._errors import RunError
from tpdf.kernels.jit import Floats, Ints
from tpdf.kernels.statistics import cell_moments


def pdf_species(medium: Medium, asked: Sequence[str] | None) -> list[str]:
    """The species whose conditional PDFs a case asks for, spelt as in its mechanism."""
    species = medium.scalars[:-1]
    if asked is None:
        names = medium.mechanism.usual_names if medium.is_gas else {}
        return [names["OH"]] if "OH" in names else []
    return [species[species_index(species, name, "output.pdf_species")] for name in asked]


def cell_statistics(
    medium: Medium, particles: Particles, weight: Floats, T: Floats | None, time: float
) -> dict[str, xr.Variable]:
    """Means and rms along "y", in this rank's cells. `T` is None for a passive scalar."""
    if not all(np.isfinite(row).all() for row in particles.data):
        raise RunError(f"Some particles hold NaN or infinity at {time:g} s. Check the mixing model.")
    cells = weight, particles.start
    if T is None:
        return _moments("phi", particles.phi[0], *cells)
    variables = _moments("T", T, *cells)
    for name, scalar in medium.conditions.items():
        variables |= _moments(name, scalar(particles.phi), *cells)
    mean, rms = np.stack([cell_moments(row, *cells) for row in particles.phi[:-1]], axis=-1)
    return variables | {
        "Y_mean": xr.Variable(("y", "species"), mean),
        "Y_rms": xr.Variable(("y", "species"), rms),
        "density": xr.Variable("y", 1 / cell_moments(medium.volume(particles, T), *cells)[0]),
    }


def conditional_statistics(
    medium: Medium,
    particles: Particles,
    weight: Floats,
    T: Floats | None,
    with_pdfs: Sequence[str],
    bins: int,
    ranks: Ranks,
) -> xr.Dataset:
    """Over all ranks, and on each of them."""
    if T is None or not medium.conditions:
        return xr.Dataset(coords={"species": list(medium.scalars[:-1])} if medium.is_gas else {})
    name, scalar = medium.conditions.popitem()
    empty = ConditionalSums(medium.mechanism.species, with_pdfs, bins, medium.hottest, name, medium.bin_scale)
    samples = scalar(particles.phi), weight, T, particles.phi[:-1]
    return ranks.in_turn(empty, lambda sums: sums.add(*samples)).dataset()


def _moments(name: str, values: Floats, weight: Floats, start: Ints) -> dict[str, xr.Variable]:
    mean, rms = cell_moments(values, weight, start)
    return {f"{name}_mean": xr.Variable("y", mean), f"{name}_rms": xr.Variable("y", rms)}
