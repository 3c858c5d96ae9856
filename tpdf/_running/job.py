"""A run in progress: its steps, its outputs and its checkpoints."""

import json
import signal
import sys
import time
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

import xarray as xr

from tpdf._base.errors import RunError, Stopped
from tpdf._base.files import written
from tpdf._results.result import labelled, write_result
from tpdf._results.species import with_usual_names
from tpdf._running.checkpoint import Checkpoint, checkpoint_path, read_checkpoint, write_checkpoint
from tpdf._running.notices import idle_key_lines, notices
from tpdf._running.progress import Progress
from tpdf._running.record import Record
from tpdf._running.resolved import case_text, identity, resolved_identity
from tpdf._running.schedule import Schedule
from tpdf._running.signals import StopRequest
from tpdf._solver.loop import Loop
from tpdf._solver.report import Report, long_step
from tpdf._solver.stopwatch import Stopwatch

_STEPS_BETWEEN_BALANCING = 25
_LOCAL_PHASES = ("transport", "mixing", "reaction")  # in the others a rank also waits for its fellows


class Job:
    """Starts from the domain's initial state, or from the checkpoint of `output`."""

    def __init__(
        self, report: Report, schedule: Schedule, stopwatch: Stopwatch, output: Path | None, resume: bool
    ) -> None:
        self.report, self.timing, self.output = report, stopwatch, output
        domain = self.domain = report.domain
        self.ranks = domain.cells.ranks
        if output and resume:
            start = read_checkpoint(checkpoint_path(output), report)
        else:
            start = Checkpoint(0, domain.populate(), Record(report), schedule.interval, {})
        for phase, seconds in start.seconds.items():
            stopwatch.seconds[phase] += seconds
        self.schedule = replace(schedule, step=domain.step, interval=start.interval)
        self.record, self._notices = start.record, notices(report, self.schedule)
        self._particle_steps = Counter(start.particle_steps)
        self.loop = Loop(domain, start.particles, start.steps, stopwatch)
        self._identities = (
            {"case": identity(domain.case), "resolved": resolved_identity(domain)} if output else {}
        )
        self._saved_at, self._seconds_balanced = time.monotonic(), stopwatch.total(_LOCAL_PHASES)

    def finish(self, progress: bool) -> xr.Dataset:
        """Run to the end, and write the result if there is an output."""
        for line in self.report.inputs() if progress else ():
            print(line, file=sys.stderr, flush=True)
        for notice in self._notices if self.ranks.is_first else ():
            warnings.warn(notice, stacklevel=3)
        with (
            StopRequest(listen=self.output is not None) as stop,
            Progress(self.domain.case._name, self.loop.steps, self.schedule.steps, progress) as bar,
        ):
            self._go_to_end(stop, bar)
            self._keep_model_warning()
            self._count_particle_steps()
            return self._save_result(complete=True)

    def _go_to_end(self, stop: StopRequest, bar: Progress) -> None:
        loop, schedule = self.loop, self.schedule
        self._observe()
        while loop.steps < schedule.whole_steps:
            self._advance(schedule.step)
            self._observe()
            bar.update(loop.steps)
            self._confer(stop)
        self._save_last_checkpoint()  # here, since only whole steps can be carried on to a later end
        if loop.steps < schedule.steps:
            self._advance(schedule.end - schedule.time(loop.steps))
            bar.update(loop.steps)
        self._observe(last=True)

    @contextmanager
    def _keeping_statistics(self) -> Iterator[None]:
        """A step that fails is left half-way, but the statistics so far are sound."""
        try:
            yield
        except Exception:
            with suppress(RunError):
                self._save_result(complete=False)
            raise

    def _advance(self, dt: float) -> None:
        with self._keeping_statistics():
            self.loop.advance(dt)
        if self.ranks.size > 1 and self.loop.steps % _STEPS_BETWEEN_BALANCING == 0:
            before, self._seconds_balanced = self._seconds_balanced, self.timing.total(_LOCAL_PHASES)
            spent = max(self._seconds_balanced - before, 1e-9)
            self.domain.cells.balance(self.loop.particles, self.loop.work, spent)

    def _observe(self, last: bool = False) -> None:
        steps = self.loop.steps
        sample, snapshot = last or self.schedule.has_sample(steps), self.schedule.has_snapshot(steps)
        if not (sample or snapshot):
            return
        with self.timing("statistics"):
            now = self.schedule.time(steps)
            particles = self.loop.regrouped(now)
            if sample:
                self.record.add_statistics(particles, now)
            if snapshot:
                self.record.add_snapshot(particles, now)

    def _confer(self, stop: StopRequest) -> None:
        """Agree among the ranks whether to warn, to write a checkpoint and to stop."""
        due = time.monotonic() - self._saved_at > self.domain.case.checkpoint.interval
        with self.timing("sorting"):
            opinions = self.ranks.collect((self.loop.omega_dt, due, stop.number))
        omega_dt, due, signal_number = map(max, zip(*opinions, strict=True))
        if omega_dt > (longest := self.report.longest_omega_dt):
            self.record.warn({"mixing": long_step(omega_dt, longest, self.schedule.step)})
        if self.output and (due or signal_number):
            self._save_checkpoint()
            self._save_result(complete=False)
            self._saved_at = time.monotonic()
        if signal_number:
            raise Stopped(
                f"Stopped by {signal.Signals(signal_number).name} after step {self.loop.steps} of "
                f"{self.schedule.steps}. {self.output and written(self.output)} holds the result so far; "
                "--resume goes on from here.",
                signal_number,
            )

    def _keep_model_warning(self) -> None:
        """The model has shown it already, on whichever rank met the trouble."""
        if warning := max(self.ranks.collect(self.domain.mixer.warning)):
            self.record.warnings.setdefault("model", warning)

    def _count_particle_steps(self) -> None:
        for counts in self.ranks.collect(self.domain.medium.counts):
            self._particle_steps.update(counts)
        self.domain.medium.counts.clear()

    def _save_last_checkpoint(self) -> None:
        try:
            self._save_checkpoint()
        except RunError as error:
            self.record.warn({"checkpoint": f"The run cannot be extended later: {error}"})

    def _save_checkpoint(self) -> None:
        if self.output is None:
            return
        self._keep_model_warning()
        self._count_particle_steps()
        with self.timing("writing"):
            loop = self.loop
            state = Checkpoint(
                loop.steps,
                loop.particles,
                self.record,
                self.schedule.interval,
                self.timing.seconds,
                self._particle_steps,
            )
            write_checkpoint(checkpoint_path(self.output), self.domain, state, self._identities)

    def _save_result(self, complete: bool) -> xr.Dataset:
        domain, case = self.domain, self.domain.case
        with self.timing("writing"):
            result = self.record.dataset().assign_attrs(source=self.report.source, summary="")
            if domain.medium.is_gas:
                result = with_usual_names(result, domain.medium.mechanism.usual_names)
            result = self.report.finish(result)
            result.attrs["summary"] += "".join(f"\n{line}" for line in idle_key_lines(domain))
            if complete and (trouble := result.attrs.get("warnings")):
                self.record.warn({"outcome": trouble})
            warned = [*self._notices, *self.record.warnings.values()]
            result = labelled(
                result, case._name, case_text(case, domain), complete, warned, self.timing.seconds
            )
            result.attrs["particle_steps"] = json.dumps(self._particle_steps, sort_keys=True)
            if self.output and self.ranks.is_first:
                write_result(result, self.output)
        return result
