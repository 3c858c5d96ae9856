"""A run with particles: the loop's steps, and the statistics and snapshots between them."""

from collections.abc import Callable

import xarray as xr

from tpdf._running.checkpoint import Checkpoint
from tpdf._running.recorded_run import RecordedRun
from tpdf._solver.loop import Loop
from tpdf._solver.report import long_step

_STEPS_BETWEEN_BALANCING = 25
_LOCAL_PHASES = ("transport", "mixing", "reaction")  # in the others a rank also waits for its fellows


class ParticleRun(RecordedRun):
    def _take_up(self, start: Checkpoint) -> None:
        particles = self.domain.populate() if start.particles is None else start.particles
        self.loop = Loop(self.domain, particles, start.steps, self.timing)
        self._ranks = self.domain.cells.ranks
        self._seconds_balanced = self.timing.total(_LOCAL_PHASES)

    def advance(self, pause: Callable[[], None]) -> None:
        schedule = self.schedule
        self._observe()
        while self.done < schedule.whole_steps:
            self._step(schedule.step)
            self._observe()
            pause()
        self._save_last_checkpoint()  # here, since only whole steps can be carried on to a later end
        if self.done < schedule.steps:
            self._step(schedule.end - schedule.time(self.done))
        self._observe(last=True)

    def agreed(self, is_due: bool, signal_number: int) -> tuple[bool, int]:
        """The largest Ω dt travels in the same message, so that a step needs only this one."""
        with self.timing("sorting"):
            opinions = self._ranks.collect((self.loop.omega_dt, is_due, signal_number))
        omega_dt, is_due, signal_number = map(max, zip(*opinions, strict=True))
        if omega_dt > (longest := self.report.longest_omega_dt):
            self.record.warn({"mixing": long_step(omega_dt, longest, self.schedule.step)})
        return is_due, signal_number

    def finish(self) -> xr.Dataset:
        self._collect_from_ranks()
        return super().finish()

    def _step(self, dt: float) -> None:
        with self._keeping_statistics():
            self.loop.advance(dt)
        self.done = self.loop.steps
        if self._ranks.size > 1 and self.done % _STEPS_BETWEEN_BALANCING == 0:
            before, self._seconds_balanced = self._seconds_balanced, self.timing.total(_LOCAL_PHASES)
            spent = max(self._seconds_balanced - before, 1e-9)
            self.domain.cells.balance(self.loop.particles, self.loop.work, spent)

    def _observe(self, last: bool = False) -> None:
        has_sample = last or self.schedule.has_sample(self.done)
        has_snapshot = self.schedule.has_snapshot(self.done)
        if not (has_sample or has_snapshot):
            return
        with self.timing("statistics"):
            now = self.schedule.time(self.done)
            if has_sample:
                self.record.add_generation(self.loop.particles, now)
            particles = self.loop.regrouped(now)
            if has_sample:
                self.record.add_statistics(now, lambda: self.report.sample(particles, now))
            if has_snapshot:
                self.record.add_snapshot(particles, now)

    def _save_checkpoint(self) -> None:
        if self.output:
            self._collect_from_ranks()
            self._write_checkpoint(self.loop.particles)

    def _collect_from_ranks(self) -> None:
        """The mixing model's warning, which its own rank has shown already, and chemistry's counts."""
        if warning := max(self._ranks.collect(self.domain.mixer.warning)):
            self.record.warnings.setdefault("model", warning)
        for counts in self._ranks.collect(self.domain.medium.counts):
            self.particle_steps.update(counts)
        self.domain.medium.counts.clear()
