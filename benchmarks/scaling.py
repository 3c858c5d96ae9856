"""Syngas M (k–ε) with IEM against itself: on more threads, on MPI ranks, and with more particles."""

import shutil
import sys
from collections.abc import Iterator
from pathlib import Path
from timeit import timeit

import numpy as np

import tpdf
from benchmarks.command import PAPER_SIZE, Run, timed_run, warm_up
from benchmarks.harness import Figure
from tpdf._base.threads import share, using_threads
from tpdf._cli.options import parse_settings
from tpdf._kinds import build
from tpdf._solver.loop import Loop
from tpdf._solver.stopwatch import Stopwatch

_TURNS, _STEPS_PER_TURN, _SETTLING_STEPS = 20, 5, 50
_ANGLES = np.linspace(0, 100, 50_000)


def measure() -> Iterator[Figure]:
    warm_up("syngas-m-modelled")
    few, many = (
        timed_run("syngas-m-modelled", "--threads", "2", "--set", f"particles={n}") for n in (500, 5000)
    )
    yield Figure("`syngas-m-modelled`, ten times the particles: time", *_ratio(many, few), at_most=12)
    detail = f"{many.gigabytes:.2f} GB against {few.gigabytes:.2f} GB"
    yield Figure(
        "`syngas-m-modelled`, ten times the particles: memory",
        many.gigabytes / few.gigabytes,
        "×",
        detail,
        at_most=12,
    )

    one = timed_run("syngas-m-modelled", "--threads", "1")
    if mpiexec := shutil.which("mpiexec", path=Path(sys.executable).parent) or shutil.which("mpiexec"):
        ranks = timed_run("syngas-m-modelled", launcher=(mpiexec, "-n", "2"))
        yield Figure("`syngas-m-modelled`, two MPI ranks against one thread", *_ratio(one, ranks))
    yield _threads_at_paper_size()


def _ratio(slow: Run, fast: Run) -> tuple[float, str, str]:
    return slow.seconds / fast.seconds, "×", f"{slow.seconds:.1f} s against {fast.seconds:.1f} s"


def _threads_at_paper_size() -> Figure:
    """Steps halfway through a run, in turns, so that the machine's slow moments fall on both."""
    domain = build(
        tpdf.Case.load("syngas-m-modelled", parse_settings([*PAPER_SIZE, "chemistry.grouping=0"]))
    ).domain
    halfway = round(domain.end / domain.step / 2)
    # Few particles get there quickly. Number control then clones them, and the clones soon part.
    thin = build(tpdf.Case.load(domain.case, {"particles": 200})).domain
    loop = Loop(thin, thin.populate(), 0, Stopwatch())
    while loop.steps < halfway:
        if loop.steps == halfway - _SETTLING_STEPS:
            loop.domain = domain
        loop.advance(domain.step)

    steps, sines = {1: 0.0, 2: 0.0}, {1: 0.0, 2: 0.0}
    for threads in _TURNS * (1, 2):
        with using_threads(threads):
            steps[threads] += timeit(lambda: loop.advance(domain.step), number=_STEPS_PER_TURN)
            sines[threads] += timeit(lambda: share(_take_sines, 96), number=1)
    one, two = (steps[threads] / (_TURNS * _STEPS_PER_TURN) for threads in (1, 2))
    detail = (
        f"{one * 1e3:.0f} ms against {two * 1e3:.0f} ms for a step; "
        f"pure arithmetic gains {sines[1] / sines[2]:.2f} × in the same turns"
    )
    return Figure(
        "Two threads against one, paper's size and exact TM-RMT, halfway",
        one / two,
        "×",
        detail,
        at_least=1.7,
    )


def _take_sines(items: np.ndarray) -> None:
    """The peer: work with no serial part and no memory traffic."""
    for _ in items:
        np.sin(_ANGLES)
