"""What runs with and without particles share: a record of statistics, and the result that is made of it."""

import json
from abc import abstractmethod
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

import xarray as xr

from tpdf._base.particles import Particles
from tpdf._errors import RunError
from tpdf._results.result import labelled, write_result
from tpdf._results.species import with_usual_names
from tpdf._running.checkpoint import Checkpoint, read_checkpoint, write_checkpoint
from tpdf._running.checkpoint_file import checkpoint_path
from tpdf._running.driver import Simulation
from tpdf._running.notices import idle_key_lines, notices
from tpdf._running.record import Record
from tpdf._running.schedule import Schedule
from tpdf._solver.report import Report
from tpdf._solver.resolved import case_text, identity, resolved_identity
from tpdf._solver.stopwatch import Stopwatch


class RecordedRun(Simulation):
    """It starts afresh, or with `resume` from the checkpoint of its `output`."""

    def __init__(
        self, report: Report, schedule: Schedule, stopwatch: Stopwatch, output: Path | None, resume: bool
    ) -> None:
        domain = report.domain
        self.report, self.domain, self.case = report, domain, domain.case
        self.timing, self.output, self.speaks = stopwatch, output, domain.cells.ranks.is_first
        if output and resume:
            start = read_checkpoint(checkpoint_path(output), report)
        else:
            start = Checkpoint(0, None, Record(report), schedule.interval)
        for phase, seconds in start.seconds.items():
            stopwatch.seconds[phase] += seconds
        self.schedule = replace(schedule, step=domain.step, interval=start.interval)
        self.done, self.total = start.steps, self.schedule.steps
        self.record = start.record
        self.particle_steps = Counter(start.particle_steps)
        self._notices, self._idle_key_lines = notices(report, self.schedule), idle_key_lines(domain)
        self._take_up(start)
        self._identities = {"inherited": self.case._inherited}
        if output:
            self._identities |= {"case": identity(self.case), "resolved": resolved_identity(domain)}

    def _take_up(self, start: Checkpoint) -> None:
        """Make or restore what the method itself holds."""

    @abstractmethod
    def _save_checkpoint(self) -> None: ...

    def inputs(self) -> list[str]:
        return self.report.inputs()

    def notices(self) -> list[str]:
        return self._notices

    def save(self) -> None:
        self._save_checkpoint()
        self._save_result(complete=False)

    def finish(self) -> xr.Dataset:
        return self._save_result(complete=True)

    @contextmanager
    def _keeping_statistics(self) -> Iterator[None]:
        """A step that fails is left half-way, but the statistics so far are sound."""
        try:
            yield
        except Exception:
            with suppress(RunError):
                self._save_result(complete=False)
            raise

    def _save_last_checkpoint(self) -> None:
        try:
            self._save_checkpoint()
        except RunError as error:
            self.record.warn({"checkpoint": f"The run cannot be extended later: {error}"})

    def _write_checkpoint(self, particles: Particles | None) -> None:
        if self.output is None:
            return
        with self.timing("writing"):
            state = Checkpoint(
                self.done,
                particles,
                self.record,
                self.schedule.interval,
                self.timing.seconds,
                self.particle_steps,
            )
            write_checkpoint(checkpoint_path(self.output), self.domain, state, self._identities)

    def _save_result(self, complete: bool) -> xr.Dataset:
        domain, case = self.domain, self.case
        with self.timing("writing"):
            result = self.record.dataset().assign_attrs(source=self.report.source, summary="")
            if domain.medium.is_gas:
                result = with_usual_names(result, domain.medium.mechanism.usual_names)
            result = self.report.finish(result)
            result.attrs["summary"] += "".join(f"\n{line}" for line in self._idle_key_lines)
            if complete and (trouble := result.attrs.get("warnings")):
                self.record.warn({"outcome": trouble})
            warned = [*self._notices, *self.record.warnings.values()]
            result = labelled(
                result, case._name, case_text(case, domain), complete, warned, self.timing.seconds
            )
            result.attrs["particle_steps"] = json.dumps(self.particle_steps, sort_keys=True)
            if self.output and self.speaks:
                write_result(result, self.output)
        return result
