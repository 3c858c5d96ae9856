"""What every benchmark shares. A benchmark is a module with ``measure() -> Iterator[Figure]``."""

import os
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

MEASUREMENTS = "TPDF_BENCHMARK_MEASUREMENTS"
"""Benchmarks run in processes of their own, which inherit this variable."""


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


def measurements() -> Path | None:
    """The folder that `--measurements` names."""
    return Path(folder) if (folder := os.environ.get(MEASUREMENTS)) else None


def collect(name: str) -> list[Figure]:
    """Run one benchmark, and show each figure as it comes."""
    figures = []
    for figure in import_module(f"benchmarks.{name}").measure():
        print(
            f"{figure.name}: {figure.value:.3g} {figure.unit} ({figure.detail})", file=sys.stderr, flush=True
        )
        figures.append(figure)
    return figures


def best_time(work: Callable[[], object], repeats: int = 5) -> float:
    """The shortest of `repeats` calls, in seconds, after one that warms the caches."""
    work()
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)


def gain(name: str, slow: float, fast: float, target: float | None = None, more: str = "") -> Figure:
    """The ratio of two times in seconds."""
    detail = "; ".join(filter(None, [f"{fast:.1f} s against {slow:.1f} s", more]))
    return Figure(name, slow / fast, "×", detail, at_least=target)
