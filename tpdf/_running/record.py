"""What a run has put by so far: statistics, snapshots and warnings."""

import warnings
from collections.abc import Callable, Hashable, Mapping

import numpy as np
import xarray as xr

from tpdf._base.particles import Particles
from tpdf._results.snapshots import take_snapshot
from tpdf._running.ancestry import new_generation, trajectories
from tpdf._solver.domain import ANCESTOR
from tpdf._solver.report import Report

_AXES = {"statistics": "time", "snapshots": "snapshot_time", "generations": "time"}


class Record:
    """A new record, or one that goes on from a checkpoint's `parts` and `warned`."""

    def __init__(
        self, report: Report, parts: Mapping[str, xr.Dataset] = {}, warned: Mapping[str, str] = {}
    ) -> None:
        self.report, self._ranks = report, report.domain.cells.ranks
        self.warnings = dict(warned)
        self._pieces = {name: [parts[name]] if name in parts else [] for name in _AXES}

    def add_statistics(self, time: float, take: Callable[[], xr.Dataset]) -> None:
        """`take` gives them. It is not called if a checkpoint has brought them along."""
        if self._lacks("statistics", time):
            sample = take()
            self._pieces["statistics"].append(sample)
            self.warn(self.report.concerns(sample))

    def add_snapshot(self, particles: Particles, time: float) -> None:
        if self._lacks("snapshots", time):
            domain = self.report.domain
            snapshot = take_snapshot(
                domain.medium, particles, time, self._ranks, domain.case.output.source_terms
            )
            snapshot = snapshot.drop_vars(f"particle_{ANCESTOR}", errors="ignore")
            self._pieces["snapshots"].append(snapshot.expand_dims("snapshot_time"))

    def add_generation(self, particles: Particles, time: float) -> None:
        """For trajectories, if there are any. `particles` are the loop's own, and are marked."""
        if ANCESTOR in particles.fields and self._lacks("generations", time):
            generation = new_generation(self.report.domain.medium, particles, self._ranks)
            self._pieces["generations"].append(generation.expand_dims(time=[time]))

    def warn(self, concerns: Mapping[str, str]) -> None:
        """Show each kind of warning once."""
        for name in [name for name in concerns if name not in self.warnings]:
            self.warnings[name] = concerns[name]
            if self._ranks.is_first:
                warnings.warn(concerns[name], stacklevel=2)

    def parts(self) -> dict[str, xr.Dataset]:
        """The statistics, and any snapshots and generations. Shorter ones of those are padded with NaN."""
        statistics = self._pieces["statistics"]
        if samples := [piece for piece in statistics if "time" not in piece.dims]:
            statistics[-len(samples) :] = [_stacked(samples)]
        for name, pieces in self._pieces.items():
            if len(pieces) > 1:
                # The bins in a checkpoint from another CPU may differ in their last digit.
                join = "override" if name == "statistics" else "outer"
                options = {"data_vars": "all", "coords": "minimal", "compat": "override", "join": join}
                pieces[:] = [xr.concat(pieces, _AXES[name], **options)]  # type: ignore[call-overload]
        return {name: pieces[0] for name, pieces in self._pieces.items() if pieces}

    def dataset(self) -> xr.Dataset:
        parts, case = self.parts(), self.report.domain.case
        found = parts["statistics"].assign(parts["snapshots"].data_vars if "snapshots" in parts else {})
        if "generations" in parts and self._ranks.is_first:
            found = found.assign(trajectories(parts["generations"], case.output.trajectories, case.seed))
        return found

    def _lacks(self, name: str, time: float) -> bool:
        pieces = self._pieces[name]
        return not pieces or pieces[-1][_AXES[name]].values.max() < time


def _stacked(samples: list[xr.Dataset]) -> xr.Dataset:
    """Along a new axis of time. They are all alike, so `xr.concat`'s slow checks are not needed."""
    first = samples[0]

    def over_time(name: Hashable) -> xr.Variable:
        values = np.stack([sample.variables[name].values for sample in samples])
        return xr.Variable(("time", *first[name].dims), values, first[name].attrs)

    coords = {name: over_time(name) if name == "time" else it for name, it in first.coords.variables.items()}
    return xr.Dataset({name: over_time(name) for name in first.data_vars}, coords, first.attrs)
