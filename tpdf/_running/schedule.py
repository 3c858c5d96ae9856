"""When a run steps, and when it takes statistics and snapshots."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from tpdf._errors import InputError
from tpdf._solver.report import Report

_ROUND_OFF = 1e-6  # of a step
_MOST_STEPS = 1e10


@dataclass(frozen=True)
class Schedule:
    """Equal steps, and a shorter last one if the end lies between two. Outputs fall on the nearest step."""

    step: float
    end: float
    interval: float
    snapshots: tuple[float, ...]

    @classmethod
    def of(cls, report: Report) -> Self:
        domain, output = report.domain, report.domain.case.output
        if domain.end / domain.step > _MOST_STEPS:
            raise InputError(
                f"time.step: {domain.step:g} s makes {domain.end / domain.step:.1e} steps. Give a longer one."
            )
        return cls(
            domain.step,
            domain.end,
            output.interval or report.interval or domain.end / 50,
            report.snapshot_times(),
        )

    @cached_property
    def whole_steps(self) -> int:
        return math.floor(self.end / self.step + _ROUND_OFF)

    @cached_property
    def steps(self) -> int:
        return max(math.ceil(self.end / self.step - _ROUND_OFF), 1)

    @property
    def sample_count(self) -> int:
        """At most."""
        return min(self.steps, math.ceil(self.end / self.interval)) + 2

    @property
    def missed_snapshots(self) -> list[float]:
        return [time for time in self.snapshots if time > self.end + self.step / 2]

    def time(self, steps: int) -> float:
        return steps * self.step if steps <= self.whole_steps else self.end

    def has_sample(self, steps: int) -> bool:
        before, after = ((steps + half) * self.step // self.interval for half in (-0.5, 0.5))
        return after > before

    def has_snapshot(self, steps: int) -> bool:
        return steps in self._snapshot_steps

    @cached_property
    def _snapshot_steps(self) -> set[int]:
        def nearest(time: float) -> int:
            below = min(int(time / self.step), self.steps - 1)
            return min(below, below + 1, key=lambda steps: abs(self.time(steps) - time))

        return {nearest(time) for time in self.snapshots if time not in self.missed_snapshots}
