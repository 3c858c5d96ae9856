"""Two jet times of the DNS of two jets, with their bundled shortcuts, against release 512dc72.

That release is taken from the repository's history. Each side runs in a process of its own, from the same
start, at 16 cells per H. Snapshots are left out. The sides take turns, two fifths of a jet time each, so
that a machine whose speed drifts treats them alike. That mesh nearly fits in the cache, so syngas is also
timed on one with eight times the cells, as the bundled tables had, in shorter turns.
"""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

import numpy as np

from benchmarks.harness import Figure
from benchmarks.release import ROOT, SECOND, release

_TURNS = 5
_SMALL, _LARGE = ("16", "6", "0.4"), ("25", "12", "0.14")  # cells per H, length in H, and a turn in jet times
_SCRIPT = """
import math, sys, time, tpdf
try:
    from tpdf._dns.jet.start import JetStart
except ImportError:  # in the release
    from tpdf._dns.start import JetStart

cells, length, turn = map(float, sys.argv[3:])
keys = {"mechanism": sys.argv[2], "dns.resolution": cells, "dns.box": [length, 7.5, 3], "dns.remesh": []}
case = tpdf.Case.load(sys.argv[1], keys)
options = case.dns.model_dump(include={"courant", "steps_per_reaction"})
flow, steps = JetStart(case).flow(), []
move = flow._move
flow._move = lambda *arguments: steps.append(move(*arguments))
for _ in sys.stdin:
    steps.clear()
    started = time.perf_counter()
    flow.advance(flow.goal + case.jet.jet_time * turn, **options)
    print(1e9 * (time.perf_counter() - started) / len(steps) / math.prod(flow.mesh.shape), flush=True)
"""
_JETS = {
    "syngas": ("syngas-m.yaml", "syngas"),
    "ethylene": ("ethylene-2.yaml", str(ROOT / "cases" / "mechanisms" / "ethylene-lignell.yaml")),
}
"""The release's case file, which both sides read, and the mechanism."""


def measure() -> Iterator[Figure]:
    before = release(SECOND)
    detail = "{:.0f} ns against {:.0f} ns per cell and step".format
    for fuel, (case, mechanism) in _JETS.items():
        jet = str(before / "cases" / case), mechanism
        old, two, one = _costs([(before, 2), (ROOT, 2), (ROOT, 1)], *jet, *_SMALL)
        name = f"DNS of {fuel}: speed-up over release {SECOND}, on two threads"
        yield Figure(name, old / two, "×", detail(two, old), at_least=1.5)
        yield Figure(
            f"DNS of {fuel}: two threads against one", one / two, "×", detail(two, one), at_least=1.7
        )
        if fuel == "syngas":
            old, two = _costs([(before, 2), (ROOT, 2)], *jet, *_LARGE)
            yield Figure(f"{name} and three million cells", old / two, "×", detail(two, old), at_least=1.5)


def _costs(sides: list[tuple[Path, int]], *jet: str) -> list[float]:
    """Nanoseconds per cell and step, for each source and number of threads."""
    with ExitStack() as stack:
        processes = [stack.enter_context(_started(*side, jet)) for side in sides]
        turns = [[_turn(process) for process in processes] for _ in range(_TURNS + 1)]
    return np.mean(turns[1:], axis=0).tolist()  # the first compiles


def _started(source: Path, threads: int, jet: tuple[str, ...]) -> subprocess.Popen[str]:
    environment = os.environ | {"PYTHONPATH": str(source), "NUMBA_NUM_THREADS": str(threads)}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, "-c", _SCRIPT, *jet], cwd=source, env=environment, **pipes)


def _turn(process: subprocess.Popen[str]) -> float:
    print(file=process.stdin, flush=True)
    return float(process.stdout.readline())
