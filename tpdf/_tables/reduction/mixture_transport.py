"""Cantera's mixture-averaged viscosity and conductivity, for whole fields at once."""

from collections.abc import Sequence
from typing import Any

import cantera as ct
import numpy as np
from scipy.interpolate import make_interp_spline

from tpdf._errors import InputError
from tpdf._tables.reduction.planes import Array

_TEMPERATURES = np.union1d(np.geomspace(50, 5000, 400), 1000)
"""Most fits of c_p have a kink at 1000 K."""
_CHUNK = 4096
"""Points, so that arrays by species stay in the cache."""


class MixtureTransport:
    """Wilke's rule for μ, and for λ the mean of the series and parallel averages."""

    def __init__(self, gas: ct.Solution, rows: Sequence[int]) -> None:
        species = [gas.species(row) for row in rows]
        if lacking := [one.name for one in species if one.transport is None]:
            raise InputError(
                f"mechanism: it has no transport data for {', '.join(lacking)}. Name their file as "
                "chemistry.transport, or give 'transport' or fields.molecular_diffusivity."
            )
        if gas.transport_model != "mixture-averaged":
            gas = ct.Solution(thermo="ideal-gas", species=species, transport_model="mixture-averaged")
        pure = ct.SolutionArray(gas, (len(_TEMPERATURES), len(species)))
        pure.TPY = (
            _TEMPERATURES[:, None],
            ct.one_atm,
            np.eye(gas.n_species)[[gas.species_index(s.name) for s in species]],
        )
        properties = np.stack([pure.viscosity, pure.thermal_conductivity, pure.cp_mass], axis=1)
        self._properties = make_interp_spline(_TEMPERATURES, properties, k=1)
        self._masses = np.array([one.molecular_weight for one in species])
        ratio = self._masses[:, None] / self._masses
        # Φ_kj = (1 + √(μ_k/μ_j) (W_j/W_k)^¼)² / √(8 (1 + W_k/W_j)), by the powers of √(μ_k/μ_j).
        self._wilke = [n * ratio ** (-i / 4) / np.sqrt(8 * (1 + ratio)) for i, n in enumerate((1, 2, 1))]

    def __call__(self, T: Any, Y: Sequence[Any]) -> tuple[Array, Array]:
        """μ and λ/c_p, both in kg/(m s), from T (K) and the mass fractions."""
        T, *Y = np.broadcast_arrays(T, *Y)
        result = np.empty((2, T.size))
        for start in range(0, T.size, _CHUNK):
            part = slice(start, start + _CHUNK)
            result[:, part] = self._at(T.flat[part], np.stack([field.flat[part] for field in Y], axis=1))
        return result[0].reshape(T.shape), result[1].reshape(T.shape)

    def _at(self, T: Array, Y: Array) -> tuple[Array, Array]:
        Y = Y.clip(0) / Y.clip(0).sum(axis=1, keepdims=True)
        X = Y / self._masses / (Y @ (1 / self._masses))[:, None]
        mu, conductivity, cp = np.moveaxis(self._properties(T.clip(*_TEMPERATURES[[0, -1]])), 1, 0)
        root = np.sqrt(mu)
        weights = sum(root**i * ((X / root**i) @ terms.T) for i, terms in enumerate(self._wilke))
        mixed = ((X * conductivity).sum(axis=1) + 1 / (X / conductivity).sum(axis=1)) / 2
        return (X * mu / weights).sum(axis=1), mixed / (Y * cp).sum(axis=1)
