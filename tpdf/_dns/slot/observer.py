"""What is kept of a snapshot of the slot jet: Favre averages over planes, and given the progress variable."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import xarray as xr

from tpdf._base.conditional import bin_centres
from tpdf._dns.configuration import snapshot_of
from tpdf._dns.slot.start import SlotStart
from tpdf._dns.solver.flow import Flow
from tpdf._tables.reduction.box import binned_moments
from tpdf._tables.reduction.derivatives import derivative_matrix, differentiate
from tpdf._tables.reduction.diffusion import diffusion_rates
from tpdf._tables.reduction.planes import Slab
from tpdf.kernels.jit import Floats
from tpdf.kernels.statistics import add_moments, bin_indices

_SAMPLES = 48
"""The states that are kept of each plane."""


class Observer:
    def __init__(self, start: SlotStart) -> None:
        self._start, self._species = start, list(start.mechanism.species)
        self._derivatives = {
            axis: derivative_matrix(it, axis != "y") for axis, it in start.mesh.centres.items()
        }

    def statistics(self, flow: Flow) -> xr.Dataset:
        """On the mesh's own y. `Y_covariance` is ⟨Y″Γ⟩, from which the mixing rates follow."""
        slab, mesh, species, bins = self._slab(flow), flow.mesh, self._species, self._start.case.output.bins
        density, c, profiles = slab["density"], slab["Z"], slab.averages(species, with_mean_gradient=True)
        rows, mass = bin_indices(c.ravel(), 0.0, 1.0, bins), (density * mesh.heights[:, None, None]).ravel()

        def given_c(field: Floats) -> Floats:
            add_moments(sums := np.zeros((bins, 3)), rows, mass, field.ravel())
            return np.array(binned_moments(sums))

        covariances, diffusion = [], []
        for name, rate in self._diffusion_rates(slab):
            fluctuation = slab[f"Y_{name}"] - profiles[f"Y_{name}_mean"][:, None, None]
            covariances.append((density * fluctuation * rate).mean(axis=(1, 2)) / profiles["density"])
            diffusion.append(given_c(rate))
        conditional = {
            "Y": np.array([given_c(slab[f"Y_{name}"]) for name in species]),
            "diffusion": np.array(diffusion),
        }

        kept = "density", "epsilon", "molecular_diffusivity", "v_mean", "u_mean", "u_rms", "v_rms", "w_rms"
        found: dict[str, Any] = {name: ("y", profiles[name]) for name in kept}
        for index, moment in enumerate(("mean", "rms")):
            found[f"c_{moment}"], found[f"T_{moment}"] = (("y", profiles[f"{it}_{moment}"]) for it in "ZT")
            found[f"Y_{moment}"] = ("species", "y"), [profiles[f"Y_{name}_{moment}"] for name in species]
            found[f"conditional_T_{moment}"] = "c", given_c(slab["T"])[index]
            for name, both in conditional.items():
                found[f"conditional_{name}_{moment}"] = ("species", "c"), both[:, index]
        found |= {
            "Y_covariance": (("species", "y"), covariances),
            "c_pdf": ("c", bins * np.bincount(rows, mass, bins) / mass.sum()),
            "gas_law_error": float(np.abs(flow.gas_law_error).max()),
            "undershoot": max(-float(mesh.inner(flow.phi[:-1]).min()), 0.0),
            "T_section": (("y", "streamwise"), slab["T"][:, 0].astype(np.float32)),
        }
        coords = {"time": flow.goal, "y": mesh.centres["y"], "c": bin_centres(0, 1, bins), "species": species}
        return xr.Dataset(found, coords).transpose(..., "species")

    def samples(self, flow: Flow) -> xr.Dataset:
        """States of equal mass from each plane, evenly spread in c."""
        names = ["v", "T", *(f"Y_{name}" for name in self._species)]
        drawn = self._slab(flow).draw(names, _SAMPLES, np.random.default_rng(0))
        samples = {
            "initial_sample_v": (("y", "sample"), drawn[..., 0]),
            "initial_sample_T": (("y", "sample"), drawn[..., 1]),
            "initial_sample_Y": (("y", "sample", "species"), drawn[..., 2:]),
        }
        return xr.Dataset(samples, {"time": flow.goal})

    def _slab(self, flow: Flow) -> Slab:
        """The progress variable takes the place of its Z."""
        fields = snapshot_of(flow) | {"Z": self._start.flame.progress(flow.mesh.inner(flow.phi))}
        return Slab({name: f.astype(float) for name, f in fields.items()}, slice(None), self._derivatives)

    def _diffusion_rates(self, slab: Slab) -> Iterator[tuple[str, Floats]]:
        law, species, matrices = self._start.law, self._species, list(self._derivatives.values())
        assert law.carrier is not None
        return diffusion_rates(
            slab["density"],
            slab["molecular_diffusivity"],
            {name: slab[f"Y_{name}"] for name in species},
            {species[row]: number for row, number in law.lewis.items()},
            lambda field, axis: differentiate(matrices[axis], field, axis),
            species[law.carrier],
        )
