"""The rates at which molecular diffusion changes mass fractions, and destroys their variances."""

from collections.abc import Callable, Iterator, Mapping

import numpy as np

from tpdf._tables.reduction.planes import Array

UNIFORM = 1e-12
"""A variance below this share of the squared mean is round-off, and has no mixing rate."""


def diffusion_rates(
    density: Array,
    diffusivity: Array,
    Y: Mapping[str, Array],
    lewis: Mapping[str, float],
    slope: Callable[[Array, int], Array],
    carrier: str | None = None,
) -> Iterator[tuple[str, Array]]:
    """Γ = ∇·(ρD/Le ∇Y)/ρ of each species, 1/s. `slope` differentiates a field along one of its axes.

    The sum of the fluxes flows back as the species `carrier` or, without one, as the mixture.
    """
    fluxes = {
        name: density
        * diffusivity
        / lewis.get(name, 1.0)
        * np.array([slope(f, axis) for axis in range(f.ndim)])
        for name, f in Y.items()
    }
    total = sum(fluxes.values()) if lewis else 0.0
    for name, flux in fluxes.items():
        if carrier in (None, name):
            flux = flux - (1.0 if carrier else Y[name]) * total
        yield name, sum(slope(part, axis) for axis, part in enumerate(flux)) / density
