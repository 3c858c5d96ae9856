"""Favre averages over the planes of constant y, for a few planes at a time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from tpdf._tables.reduction.derivatives import differentiate

Array = NDArray[np.float64]
VELOCITIES = {"x": "u", "y": "v", "z": "w"}


@dataclass(frozen=True)
class Slab:
    """Neighbouring planes of a snapshot, with the few more on each side that d/dy needs."""

    fields: Mapping[str, Array]
    """In SI, with y as the first axis."""
    inner: slice
    """The planes to average."""
    derivatives: Mapping[str, csr_array]
    """For each axis, in order. That for y takes all the planes to the inner ones."""

    def __getitem__(self, name: str) -> Array:
        return self.fields[name][self.inner]

    def averages(self, species: Sequence[str], with_mean_gradient: bool) -> dict[str, Array]:
        """One value for each inner plane. `chi` is the Favre mean of 2D|∇Z|², or of 2D|∇Z″|²."""
        result = {"density": _planes(self["density"]).mean(axis=1)}
        for name in ("u", "v", "w", "Z", "T", *(f"Y_{name}" for name in species)):
            if name in self.fields:
                mean, fluctuation = self._parts(name)
                result[f"{name}_mean"] = mean[self.inner]
                result[f"{name}_rms"] = np.sqrt(self._favre(fluctuation[self.inner] ** 2))
        Z = self._parts("Z")[1]
        result["Z_flux"] = self._favre((self._parts("v")[1] * Z)[self.inner])
        gradient = self._gradient(self.fields["Z"] if with_mean_gradient else Z)
        D = self["molecular_diffusivity"]
        result["chi"] = self._favre(2 * D * sum(component**2 for component in gradient.values()))
        result["molecular_diffusivity"] = self._favre(D)
        if {"viscosity", *(VELOCITIES[axis] for axis in self.derivatives)} <= set(self.fields):
            result["epsilon"] = _planes(self["viscosity"] * self._strain()).mean(axis=1) / result["density"]
        return result

    def _strain(self) -> Array:
        """2 S:S − ⅔ (∇·u)² of the Favre fluctuations, which times μ is the dissipation per volume."""
        gradients = {
            (i, j): component
            for i, name in VELOCITIES.items()
            if name in self.fields
            for j, component in self._gradient(self._parts(name)[1]).items()
        }
        divergence = sum(gradients[i, i] for i in self.derivatives)
        twice_squared = sum(g * (g + gradients.get((j, i), 0.0)) for (i, j), g in gradients.items())
        return np.asarray(twice_squared - 2 / 3 * divergence**2)

    def _parts(self, name: str) -> tuple[Array, Array]:
        """The Favre mean and the fluctuation about it, on all the planes."""
        field = self.fields[name]
        mean = _weighted(self.fields["density"], field)
        return mean, (field.T - mean).T

    def _favre(self, values: Array) -> Array:
        return _weighted(self["density"], values)

    def _gradient(self, field: Array) -> dict[str, Array]:
        return {
            name: differentiate(matrix, field[self.inner] if axis else field, axis)
            for axis, (name, matrix) in enumerate(self.derivatives.items())
        }

    def draw(self, names: Sequence[str], count: int, random: np.random.Generator) -> Array:
        """`count` points of each plane, drawn by mass and evenly spread in Z, as (y, sample, names)."""
        columns = [_planes(self[name]) for name in names]
        drawn = []
        for row, (density, Z) in enumerate(zip(_planes(self["density"]), _planes(self["Z"]), strict=True)):
            order = np.argsort(Z)
            mass = np.cumsum(density[order])
            chosen = order[np.searchsorted(mass, (np.arange(count) + random.random()) / count * mass[-1])]
            drawn.append(np.transpose([column[row, chosen] for column in columns]))
        return np.array(drawn)


def _planes(field: Array) -> Array:
    return field.reshape(len(field), -1)


def _weighted(weight: Array, field: Array) -> Array:
    return np.einsum("ij,ij->i", _planes(weight), _planes(field)) / _planes(weight).sum(axis=1)
