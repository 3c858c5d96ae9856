"""The default ethylene jets on two threads."""

from collections.abc import Iterator

from benchmarks.command import timed_run, warm_up
from benchmarks.harness import Figure


def measure() -> Iterator[Figure]:
    warm_up("ethylene-1")
    for case in ("ethylene-1", "ethylene-2", "ethylene-3"):
        run = timed_run(case, "--threads", "2")
        yield Figure(f"`{case}`", run.seconds / 60, "min", run.profile, at_most=10)
