"""The one runner of many runs, for sweeps, comparisons and the papers."""

import math
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, as_completed
from pathlib import Path
from typing import Protocol, TypeVar

from tpdf._errors import RunError
from tpdf._running.checkpoint_file import checkpoint_path
from tpdf._studies.workers import attempt

Found = TypeVar("Found")


class Task(Protocol):
    """Plain data, so that it can be sent to another process. Calling it there writes its `output`."""

    @property
    def label(self) -> str: ...

    @property
    def output(self) -> Path: ...

    @property
    def seconds(self) -> float:
        """Its estimated cost on one core, or 0 if that is not known."""

    def __call__(self) -> None: ...


def describe(tasks: Sequence[Task], pending: Sequence[Task], cores: int = 1) -> str:
    """What there is to do, and what it will cost."""
    resumed = sum(checkpoint_path(task.output).exists() for task in pending)
    counts = f"{len(tasks)} runs: {len(tasks) - len(pending)} finished before, {resumed} to resume."
    if not (seconds := sum(task.seconds for task in pending)):
        return counts
    shared = f", or {_duration(seconds / cores)} at best on {cores}" if cores > 1 else ""
    return f"{counts}\nEstimated cost: {_duration(seconds)} on one core{shared}."


def run_tasks(
    executor: Executor,
    tasks: Sequence[Task],
    report: Callable[[str], object],
    threads: int = 1,
    cores: int = 1,
) -> dict[Path, str]:
    """Do the tasks, longest first so that the cores finish together. Returns why any failed, by output.

    Each gets `threads`, or more of the `cores` if it would outlast the others.
    """
    total = sum(task.seconds for task in tasks)
    futures = {
        executor.submit(attempt, task, max(threads, threads_for(task.seconds, total, cores))): task
        for task in sorted(tasks, key=lambda task: -task.seconds)
    }
    failures = {}
    for done, future in enumerate(as_completed(futures), 1):
        task, (failure, seconds, _) = futures[future], future.result()
        outcome = "done"
        if failure:
            failures[task.output], outcome = failure, f"FAILED. {failure}"
        elif task.seconds:
            outcome = f"{_duration(seconds)} of processor time (estimated {_duration(task.seconds)})"
        report(f"[{done}/{len(tasks)}] {task.label}: {outcome}")
    return failures


def call_all(executor: Executor, calls: Sequence[Callable[[], Found]]) -> Iterator[Found]:
    """What each call returns, in their order. They share the workers, and must not return None."""
    for future in [executor.submit(attempt, call, 1) for call in calls]:
        if (outcome := future.result()).value is None:
            raise RunError(outcome.failure)
        yield outcome.value


def threads_for(seconds: float, total: float, cores: int) -> int:
    """One, since separate runs scale best, unless the run is more than one core's share of the total."""
    return min(max(math.ceil(cores * seconds / total), 1), cores) if total else 1


def _duration(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.0f} s" if seconds >= 10 else f"{seconds:.1f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"
