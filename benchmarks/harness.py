"""What every benchmark shares. A benchmark is a module with ``measure() -> Iterator[Figure]``."""

import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    """One measured value, with its target if it has one."""

    name: str
    value: float
    unit: str
    detail: str = ""
    """The raw timings behind a ratio."""
    at_least: float | None = None
    at_most: float | None = None

    @property
    def met(self) -> bool:
        return (self.at_least is None or self.value >= self.at_least) and (
            self.at_most is None or self.value <= self.at_most
        )


def best_time(work: Callable[[], object], repeats: int = 5) -> float:
    """The shortest of `repeats` calls, in seconds, after one that warms the caches."""
    work()
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)
