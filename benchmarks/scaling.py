"""Syngas M with IEM against itself: on more threads, on MPI ranks, and with more particles."""

import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.command import Run, timed_run, warm_up
from benchmarks.harness import Figure


def measure() -> Iterator[Figure]:
    warm_up("syngas-m")
    few = timed_run("syngas-m", "--threads", "2")
    many = ("syngas-m", "--set", "particles=5000")
    one, two = (timed_run(*many, "--threads", threads) for threads in "12")
    yield Figure("Two threads against one, 96 × 5,000", *_speed_up(one, two), at_least=1.7)
    if mpiexec := shutil.which("mpiexec", path=Path(sys.executable).parent) or shutil.which("mpiexec"):
        ranks = timed_run(*many, launcher=(mpiexec, "-n", "2"))
        yield Figure("Two MPI ranks against one thread", *_speed_up(one, ranks))
    yield Figure("Ten times the particles: time", *_speed_up(two, few), at_most=12)
    detail = f"{two.gigabytes:.2f} GB against {few.gigabytes:.2f} GB"
    yield Figure("Ten times the particles: memory", two.gigabytes / few.gigabytes, "×", detail, at_most=12)


def _speed_up(slow: Run, fast: Run) -> tuple[float, str, str]:
    return slow.seconds / fast.seconds, "×", f"{slow.seconds:.1f} s and {fast.seconds:.1f} s"
