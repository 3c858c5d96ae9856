"""Syngas M with IEM against itself: on more threads, on MPI ranks, and with more particles."""

import shutil
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import tpdf
from benchmarks.command import PAPER_SIZE, Run, timed_run, warm_up
from benchmarks.harness import Figure
from tpdf._cli.options import parse_settings
from tpdf._solver.loop import Loop
from tpdf._solver.stopwatch import Stopwatch
from tpdf._threads import using_threads

_TURNS, _STEPS_PER_TURN = 30, 5


def measure() -> Iterator[Figure]:
    warm_up("syngas-m")
    few, many = (timed_run("syngas-m", "--threads", "2", "--set", f"particles={n}") for n in (500, 5000))
    yield Figure("Ten times the particles: time", *_ratio(many, few), at_most=12)
    detail = f"{many.gigabytes:.2f} GB against {few.gigabytes:.2f} GB"
    yield Figure("Ten times the particles: memory", many.gigabytes / few.gigabytes, "×", detail, at_most=12)

    one = timed_run("syngas-m", "--threads", "1")
    yield Figure("Two threads against one, default size, whole command", *_ratio(one, few))
    if mpiexec := shutil.which("mpiexec", path=Path(sys.executable).parent) or shutil.which("mpiexec"):
        ranks = timed_run("syngas-m", launcher=(mpiexec, "-n", "2"))
        yield Figure("Two MPI ranks against one thread, likewise", *_ratio(one, ranks))
    yield _threads_at_paper_size()


def _ratio(slow: Run, fast: Run) -> tuple[float, str, str]:
    return slow.seconds / fast.seconds, "×", f"{slow.seconds:.1f} s against {fast.seconds:.1f} s"


def _threads_at_paper_size() -> Figure:
    """Steps of one run, taken in turns, so that the machine's slow moments fall on both."""
    domain = tpdf.Case.load("syngas-m", parse_settings(list(PAPER_SIZE)))._domain()
    loop, seconds = Loop(domain, domain.populate(), 0, Stopwatch()), {1: 0.0, 2: 0.0}
    for _ in range(_STEPS_PER_TURN):
        loop.advance(domain.step)
    for threads in _TURNS * (1, 2):
        started = time.perf_counter()
        with using_threads(threads):
            for _ in range(_STEPS_PER_TURN):
                loop.advance(domain.step)
        seconds[threads] += (time.perf_counter() - started) / (_TURNS * _STEPS_PER_TURN)
    detail = f"{seconds[1] * 1e3:.0f} ms against {seconds[2] * 1e3:.0f} ms for a step"
    return Figure("Two threads against one, paper's size", seconds[1] / seconds[2], "×", detail, at_least=1.7)
