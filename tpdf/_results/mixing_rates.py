"""What the mixing model is doing to each scalar (Richardson and Chen 2012, section 4.1)."""

import numpy as np
import xarray as xr

from tpdf._base.conditional import Bins
from tpdf._base.particles import Particles
from tpdf._base.ranks import Ranks
from tpdf._chemistry.medium import Medium
from tpdf.kernels.jit import Floats
from tpdf.kernels.statistics import add_moments, cell_moments

# Below this share of the mean, an rms is too close to round-off for its change to mean anything.
_UNIFORM = 1e-9


def mixing_rates(
    medium: Medium, before: Particles, after: Particles, elapsed: Floats
) -> dict[str, xr.Variable]:
    """The mixing rates Λ in each cell, from particles that have mixed for `elapsed` seconds each."""
    decay = _variance_decay(before, after, elapsed)
    if medium.is_gas:
        return {"mixing_rate": _rate(("y", "species"), decay[:, :-1], "mixing rate Λ")}
    return {"phi_mixing_rate": _rate(("y",), decay[:, 0], "mixing rate of phi")}


def conditional_diffusion(
    medium: Medium, before: Particles, after: Particles, elapsed: Floats, bins: int, ranks: Ranks
) -> dict[str, xr.Variable]:
    """The species' conditional diffusion rates over all ranks. NaN in empty bins."""
    if not medium.conditions:
        return {}
    name, condition = medium.conditions.popitem()
    indices = Bins(bins, medium.bin_scale).of(condition(before.phi))
    diffusion = (after.phi[:-1] - before.phi[:-1]) / elapsed

    def add(sums: Floats) -> Floats:
        for moments, row in zip(sums, diffusion, strict=True):
            add_moments(moments, indices, before.weight, row)
        return sums

    mass, first, second = ranks.in_turn(np.zeros((len(diffusion), bins, 3)), add).T
    mass = np.where(mass > 0, mass, np.nan)
    moments = {"mean": first / mass, "rms": np.sqrt(np.maximum(second / mass - (first / mass) ** 2, 0.0))}
    return {
        f"conditional_diffusion_{word}": _rate(
            (name, "species"), it, f"conditional {word} of the diffusion rate"
        )
        for word, it in moments.items()
    }


def _variance_decay(before: Particles, after: Particles, elapsed: Floats) -> Floats:
    """Λ = -d ln(variance)/dt, (cells, scalars). NaN where a scalar is uniform."""
    cell_time, _ = cell_moments(elapsed, before.weight, before.start)
    decay = np.full((before.cell_count, before.scalar_count), np.nan)
    for row in range(before.scalar_count):
        mean, old = cell_moments(before.phi[row], before.weight, before.start)
        _, new = cell_moments(after.phi[row], after.weight, after.start)
        varies = (old > _UNIFORM * np.abs(mean)) & (new > 0)
        decay[varies, row] = 2 * np.log(old[varies] / new[varies]) / cell_time[varies]
    return decay


def _rate(dims: tuple[str, ...], values: Floats, long_name: str) -> xr.Variable:
    return xr.Variable(dims, values, {"units": "1/s", "long_name": long_name})
