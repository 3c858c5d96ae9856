"""What a temporal jet reports: its flow, its peak temperature, and its errors against its table."""

import numpy as np
import xarray as xr

from tpdf._base.particles import Particles
from tpdf._kinds.jet.domain import Jet
from tpdf._kinds.jet.start import TableStart
from tpdf._kinds.jet.tabulated import TabulatedFlow
from tpdf._results.other_chemistry import as_reference_of, other_chemistry
from tpdf._results.reference import JUDGED, error_lines, with_reference
from tpdf._solver.report import Report, long_step
from tpdf.kernels.statistics import cell_sums

_MOST_CELLS_PER_STEP = 3.0
_FUEL_AT_BOUNDARY = 0.005
_CELLS_IN_FLAME = 3
"""Across the initial flame, at half its height. With fewer, its hot gas is mixed with the cold at once."""
_OTHER_STREAM = 0.02
"""A difference in Z, or a relative one in T, that shows a table to start from other gas."""
_LEAST_FLAME = 500.0
"""K above both streams."""


class JetReport(Report):
    domain: Jet

    def __init__(self, domain: Jet) -> None:
        super().__init__(domain)
        self.source, self.interval = domain.flow.source, domain.case.jet.jet_time
        self._other_chemistry = ""
        if isinstance(domain.flow, TabulatedFlow):
            mechanism, species = str(domain.case.mechanism), domain.medium.mechanism.species
            self._other_chemistry = other_chemistry(domain.flow.table, mechanism, species)
        self._variance: xr.DataArray | None = None
        if isinstance(domain.flow, TabulatedFlow) and "Z_rms" in domain.flow.table:
            # A DNS's Ω is large wherever there is little to mix, so its variance says where Ω matters.
            variance = domain.flow.table.Z_rms.fillna(0.0) ** 2
            self._variance = variance.assign_coords(time=variance.time - max(variance.time[0], 0.0))
            self.longest_omega_dt = np.inf

    def measure(self, particles: Particles, time: float) -> dict[str, xr.Variable]:
        y = self.domain.cells.centres_of(particles)
        points, *fields = self.domain.flow.at(time)
        names = ("flow_density", "velocity", "diffusivity", "mixing_frequency")
        profiles = {name: np.interp(y, points, field) for name, field in zip(names, fields, strict=True)}
        profiles["mass_density"] = cell_sums(particles.weight, particles.start) / self.domain.cells.spacing
        return {name: xr.Variable("y", v) for name, v in profiles.items()}

    def notices(self) -> list[str]:
        jet, flow, found = self.domain.case.jet, self.domain.flow, []
        if self.domain.start.flameless and self.domain.medium.stoichiometric and jet.start == "flamelet":
            found.append(
                "The fuel and the oxidiser cannot hold a flame, so the jet starts unburnt. "
                "If they should burn, set jet.start to flamelet to see why they do not."
            )
        if isinstance(flow, TabulatedFlow) and (given := flow.ignored_keys(self.domain.case)):
            found.append(
                f"With a table, {', '.join(given)} has no effect. "
                "For the k-ε closure, set flow.table to null."
            )
        if changed := self.domain.changed_start:
            found.append(
                f"The table's DNS had another {' and '.join(changed)}. So the run starts from the case's "
                "own streams, but its mean flow and its reference are of the other flame. Set flow.table "
                "to null, and the k-ε closure follows this one."
            )
        return found + list(
            filter(None, [self.domain.start.notice, self._overruled(), self._smeared_flame()])
        )

    def _overruled(self) -> str:
        """The warning that a table's start is not of the case's streams, if it is not."""
        jet, medium = self.domain, self.domain.medium
        if not isinstance(jet.start, TableStart):
            return ""
        ends = jet.start.phi[:, [0, -1]].mean(axis=2)
        Z, T = medium.conditions["Z"](ends), medium.mechanism.temperature(ends, 1000.0)
        differing = {
            "jet.oxidiser": abs(Z[1]) > _OTHER_STREAM
            or abs(T[1] / jet.case.jet.oxidiser.T - 1) > _OTHER_STREAM,
            # The middle of the slab may have mixed already.
            "jet.fuel": Z[0] > 1 + _OTHER_STREAM
            or (Z[0] > 0.995 and abs(T[0] / jet.case.jet.fuel.T - 1) > 0.1),
        }
        if not (keys := [key for key, differs in differing.items() if differs]):
            return ""
        return (
            f"The table's initial state overrules {' and '.join(keys)}, and is of other gas. Give the "
            "streams of the table's DNS, or a table without an initial state."
        )

    def _smeared_flame(self) -> str:
        """The warning that the cells are too few for the initial flame, if they are."""
        case, cells = self.domain.case, self.domain.cells
        y, spacing = np.linspace(0, cells.width, 4000, retstep=True)
        phi = self.domain.start(y, np.random.default_rng(0).random((2, len(y))))
        T = self.domain.medium.mechanism.temperature(phi, np.full(len(y), 1000.0))
        streams = max(case.jet.fuel.T, case.jet.oxidiser.T, T[0], T[-1])
        if case.chemistry.integrator == "none" or T.max() < streams + _LEAST_FLAME:
            return ""
        thickness = spacing * np.count_nonzero(T > (T.max() + streams) / 2)
        if (across := thickness / cells.spacing) >= _CELLS_IN_FLAME:
            return ""
        enough = int(np.ceil(_CELLS_IN_FLAME * cells.width / thickness))
        return (
            f"There are too few cells for the initial flame: {across:.1f} across it. That smears it, and can "
            f"change whether it reignites. Raise mesh.cells to {enough} or more."
        )

    def concerns(self, sample: xr.Dataset) -> dict[str, str]:
        found, time = super().concerns(sample), float(sample.time)
        reach = np.abs(sample.velocity.values) * self.domain.step + np.sqrt(
            2 * sample.diffusivity.values * self.domain.step
        )
        if (crossed := reach.max() / self.domain.cells.spacing) > _MOST_CELLS_PER_STEP:
            found["cell size"] = (
                f"The step is too long for the cell size: particles cross {crossed:.1f} cells "
                f"in one step at {time:.3g} s. Shorten time.step, or use fewer cells."
            )
        if (omega_dt := self._mean_omega_dt(sample)) > Report.longest_omega_dt:
            found["mixing"] = long_step(omega_dt, Report.longest_omega_dt, self.domain.step)
        if time == 0 and isinstance(self.domain.flow, TabulatedFlow):
            errors = np.abs(sample.density / sample.mass_density - 1).values
            if mismatch := self.domain.flow.mismatch(self.domain.case.jet, errors):
                found["table"] = f"{mismatch}. Set flow.table to null, and the k-ε closure follows this jet."
        if abs(float(sample.Z_mean[-1])) > _FUEL_AT_BOUNDARY:
            found["boundary"] = (
                f"The flame reaches the outer boundary at {time:.3g} s, and fuel leaves the mesh. "
                f"{'Raise mesh.width' if self.domain.closure else 'Use a wider table'}, or end sooner."
            )
        return found

    def _mean_omega_dt(self, sample: xr.Dataset) -> float:
        """Weighted by the table's variance of Z. It is 0 without one, and while the jet is nearly laminar."""
        if self._variance is None:
            return 0.0
        variance = self._variance.values
        now = variance[abs(self._variance.time.values - float(sample.time)).argmin()]
        weights = np.interp(sample.y.values, self._variance.y.values, now)
        if weights.max() <= variance.max() / 4:
            return 0.0
        return float(np.average(sample.mixing_frequency.values, weights=weights)) * self.domain.step

    @property
    def has_reference(self) -> bool:
        flow = self.domain.flow
        return isinstance(flow, TabulatedFlow) and any(name in flow.table for name in JUDGED)

    def finish(self, result: xr.Dataset) -> xr.Dataset:
        jet, peak = self.domain.case.jet, result.T_mean.max("y")
        first, last = peak.values[[0, -1]]
        lines = [
            self.domain.start.summary,
            f"Peak mean temperature: {first:,.0f} K at the start, {last:,.0f} K at the end, and at its "
            f"lowest {float(peak.min()):,.0f} K, after {float(peak.idxmin()) / jet.jet_time:.0f} jet times",
        ]
        if isinstance(self.domain.flow, TabulatedFlow):
            species, other = self.domain.medium.mechanism.species, self._other_chemistry
            result = with_reference(result, as_reference_of(self.domain.flow.table, species, other))
            lines.append(other and f"The table was made with {other}, so the errors hold that difference too")
            lines += error_lines(result, jet.jet_time)
        return result.assign_attrs(
            summary="\n".join(filter(None, lines)), jet_height=jet.height, jet_time=jet.jet_time
        )

    def table(self) -> xr.Dataset:
        assert self.domain.closure is not None
        return self.domain.closure.table()
