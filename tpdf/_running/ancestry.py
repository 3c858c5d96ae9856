"""Trajectories, found by tracing some of the last particles back through their ancestors.

A particle that is split has several descendants, and one that loses a merger has none, so it cannot be
followed forwards. But each has exactly one past. Splitting and merging keep the expected weight of each past,
so those that are drawn by weight at the end are a fair sample of the paths that the gas took.
"""

import numpy as np
import xarray as xr

from tpdf._base.particles import Particles
from tpdf._base.ranks import Ranks
from tpdf._chemistry.medium import Medium
from tpdf._solver.domain import ANCESTOR
from tpdf.kernels.random import make_key


def new_generation(medium: Medium, particles: Particles, ranks: Ranks) -> xr.Dataset:
    """The particles as they are now, on the first rank. Each then becomes the ancestor of its descendants."""
    rows = {name: particles[name] for name in (ANCESTOR, "weight", "position") if name in particles.fields}
    rows |= {"T": medium.temperature(particles)} if medium.is_gas else {"phi": particles.phi[0]}
    rows |= {name: scalar(particles.phi) for name, scalar in medium.conditions.items()}
    own = np.array(list(rows.values()))
    data = np.concatenate([own[:, :0], *ranks.to_first(own)], axis=1)
    before = sum(ranks.collect(len(particles))[: ranks.rank])
    particles[ANCESTOR][:] = before + 1 + np.arange(len(particles))
    # Single precision halves the memory, but cannot count over 16 million particles.
    variables = {
        name: ("member", row.astype(float if name == ANCESTOR else np.float32))
        for name, row in zip(rows, data, strict=True)
    }
    return xr.Dataset(variables, {"member": np.arange(data.shape[1])})


def trajectories(generations: xr.Dataset, count: int, seed: int) -> dict[str, xr.Variable]:
    """Of `count` particles, each for an equal share of the last generation's mass. NaN before one came in."""
    mass = np.nancumsum(generations.weight.values[-1], dtype=float)
    draws = np.random.default_rng(make_key(seed, "trajectories")).random(count)
    members = np.empty((generations.weight.shape[0], count), np.int64)
    members[-1] = np.searchsorted(mass, mass[-1] * (np.arange(count) + draws) / count, side="right")
    for later in range(len(members) - 1, 0, -1):
        ancestors = generations[ANCESTOR].values[later, members[later]]
        members[later - 1] = np.where(members[later] < 0, 0, ancestors) - 1
    return {
        f"trajectory_{name}": xr.Variable(
            ("time", "trajectory"),
            np.where(members < 0, np.nan, np.take_along_axis(it.values, members, axis=1)),
        )
        for name, it in generations.items()
        if name not in (ANCESTOR, "weight")
    }
