"""What is kept of each snapshot: the reducer's statistics, and the checks that need the whole field."""

from typing import NamedTuple

import numpy as np
import xarray as xr

from tpdf._dns.configuration import snapshot_of
from tpdf._dns.jet.burning import burning_share, stoichiometric_share
from tpdf._dns.jet.start import JetStart
from tpdf._dns.solver.flow import Flow
from tpdf._dns.solver.mesh import Mesh
from tpdf._tables.format.folding import on_mesh
from tpdf._tables.reduction.derivatives import derivative_matrix, differentiate
from tpdf._tables.reduction.reducer import DnsReducer
from tpdf.kernels.jit import Floats


class Record(NamedTuple):
    """Of the snapshots on one mesh."""

    statistics: xr.Dataset
    checks: xr.Dataset


class Observer:
    def __init__(self, start: JetStart) -> None:
        self._start, meshes = start, start.meshes
        self._reducers = [self._reducer(mesh.centres) for mesh in meshes]
        self._checks = [list[xr.Dataset]() for _ in meshes]

    def _reducer(self, centres: dict[str, Floats], **options: int) -> DnsReducer:
        output, species = self._start.case.output, self._start.mechanism.species
        return DnsReducer(centres, species, "xz", bins=output.bins, pdf_species=output.pdf_species, **options)

    def add(self, flow: Flow) -> None:
        time, mesh = flow.goal, flow.mesh
        fields, phi, index = snapshot_of(flow), mesh.inner(flow.phi), self._start.meshes.index(mesh)
        density, fields["Z"] = fields["density"], self._start.mixture_fraction(phi)
        self._reducers[index].add(time, fields)

        Z, error = fields["Z"], flow.gas_law_error
        checks = {
            "outflow": flow.outflow[0],
            "gas_law_error": float(np.abs(error).max()),
            "overshoot": max(-Z.min(), Z.max() - 1, 0.0),
            "undershoot": max(-float(phi[:-1].min()), 0.0),
            "T_section": (("y", "x"), fields["T"][:, 0].astype(np.float32)),
        }
        if (hydroxyl := flow.mechanism.row_of("OH")) is not None:
            checks["OH_thickness"] = layer_thickness(mesh, phi[hydroxyl])
        if np.isfinite(z_st := self._start.stoichiometric):
            checks["stoichiometric_share"] = stoichiometric_share(mesh, density, Z, z_st)
            if hydroxyl is not None:
                activity = phi[hydroxyl] - self._start.case.dns.burning_oh
                checks["burning_share"] = burning_share(mesh, Z - z_st, activity)
        self._checks[index].append(xr.Dataset(checks, {"time": time}))

    def records(self) -> dict[int, Record]:
        """By the index of their mesh. One that has no snapshot is left out."""
        return {
            index: Record(self._reducers[index].statistics(), xr.concat(checks, "time"))
            for index, checks in enumerate(self._checks)
            if checks
        }

    def restore(self, records: dict[int, Record]) -> None:
        for index, (statistics, checks) in records.items():
            self._reducers[index].restore(statistics)
            self._checks[index] = [checks.sel(time=time) for time in checks.time.values]

    def table(self, source: str) -> xr.Dataset:
        """As wide as the widest mesh, and as fine as the finest. The free stream extends the narrower."""
        records = self.records()
        meshes = [self._start.meshes[index] for index in records]
        width = meshes[-1].centres["y"][-1]
        points = int(width / min(mesh.heights.min() for mesh in meshes)) + 2
        y = np.linspace(-width, width, 2 * points - 1)
        parts = [
            on_mesh(each.statistics.drop_dims("sample", errors="ignore"), y) for each in records.values()
        ]
        reducer = self._reducer(meshes[0].centres | {"y": y}, points=points)
        reducer.restore(xr.concat(parts, "time", join="override"))
        table, start = reducer.table(source), self._start
        # The last plane holds traces of the flame, which would keep all the particles beyond it reacting.
        beyond = table.y.values > meshes[0].centres["y"][-1]
        table.initial_Y[beyond], table.initial_T[beyond] = start.oxidiser[:-1], start.case.jet.oxidiser.T
        return table


def layer_thickness(mesh: Mesh, field: Floats) -> float:
    """The full width at half height, m, of Gaussian sheets with the same ∫f² and ∫|∇f|² as `field`."""
    slopes = (
        differentiate(derivative_matrix(points, name != "y"), field, axis)
        for axis, (name, points) in enumerate(mesh.centres.items())
    )
    steepness = float(sum(mesh.integral(slope**2) for slope in slopes))
    return float(np.sqrt(4 * np.log(2) * mesh.integral(field**2) / steepness)) if steepness else np.nan
