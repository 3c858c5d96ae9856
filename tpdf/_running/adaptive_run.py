"""A run of a method that has no particles and chooses its own steps, such as CMC."""

from collections.abc import Callable

import numpy as np

from tpdf._running.recorded_run import RecordedRun
from tpdf._solver.adaptive import AdaptiveMethod

_ROUND_OFF = 1e-6  # of an interval


class AdaptiveRun(RecordedRun):
    """Its steps vary, so progress is counted in the schedule's, which are the longest."""

    report: AdaptiveMethod

    def advance(self, pause: Callable[[], None]) -> None:
        method = self.report
        self._observe(0.0)
        for until in self._sample_times():
            while method.time < until:
                with self._keeping_statistics(), self.timing("solving"):
                    method.step_towards(until)
                self.done = max(self.done, int(method.time / self.schedule.step))
                pause()
            self._observe(until)
        self.done = self.total
        self._save_last_checkpoint()

    def _observe(self, time: float) -> None:
        self.record.add_statistics(time, lambda: self.report.statistics(time))

    def _save_checkpoint(self) -> None:
        self._write_checkpoint(None)

    def _sample_times(self) -> list[float]:
        """Those still to come."""
        interval, end = self.schedule.interval, self.schedule.end
        times = [*interval * np.arange(1, np.ceil(end / interval - _ROUND_OFF)), end]
        last = float(self.record.dataset().time[-1])
        return [time for time in times if time > last + _ROUND_OFF * min(interval, end)]
