"""Giving a gas certain amounts of its elements, with the least change to the proportions of its species."""

import cantera as ct
import numpy as np
from numpy.typing import NDArray

from tpdf.kernels.jit import Floats

_NEWTON_STEPS = 40
_CONVERGED = 1e-14
_LONGEST_STEP = 2.0
"""In the logarithm of a mass fraction."""


def element_shares(gas: ct.Solution) -> Floats:
    """(elements, species): the share of each species' mass."""
    atoms = np.array([[gas.n_atoms(name, it) for name in gas.species_names] for it in gas.element_names])
    return atoms * gas.atomic_weights[:, None] / gas.molecular_weights


def elements_of(Y: Floats, shares: Floats) -> Floats:
    """Their mass fractions, (elements, states), from those of the species and their `element_shares`."""
    return _product(shares, Y)


def with_elements(
    Y: Floats, wanted: Floats, shares: Floats, tolerance: float
) -> tuple[Floats, NDArray[np.bool_]]:
    """The gas nearest to `Y` that has the `wanted` elements, and where it has them within the `tolerance`.

    Nearest is by relative entropy: each mass fraction is scaled by exp(Σ λ × share of the element). So none
    turns negative, and an absent species stays absent. A state's result does not depend on the others.
    """
    Y, pairs = Y.copy(), (shares[:, None] * shares).reshape(-1, len(Y))
    for _ in range(_NEWTON_STEPS):
        lacking = wanted - _product(shares, Y)
        if not len(which := np.flatnonzero(abs(lacking).max(axis=0) > _CONVERGED)):
            break
        own = Y[:, which]
        slopes = _product(pairs, own).T.reshape(len(which), len(shares), len(shares))
        multipliers = np.linalg.pinv(slopes, _CONVERGED, hermitian=True) @ lacking.T[which, :, None]
        change = np.where(own > 0, _product(shares.T, multipliers[..., 0].T), 0.0)
        Y[:, which] = own * np.exp(change / np.maximum(change.max(axis=0) / _LONGEST_STEP, 1.0))
    return Y, abs(wanted - _product(shares, Y)).max(axis=0) < tolerance


def _product(matrix: Floats, rows: Floats) -> Floats:
    """Not by BLAS, whose round-off depends on where a state stands in the array."""
    total = np.zeros((len(matrix), rows.shape[1]))
    for column, row in zip(matrix.T, rows, strict=True):
        total += np.outer(column, row)
    return total
