"""One jet time of the DNS of syngas M, with its default shortcuts, against the first release's.

That release is taken from the repository's history. Each runs in a process of its own, from the same start,
on 96 × 134 × 48 cells. Snapshots are left out. The times are the best of two rounds, taken in turns.
"""

import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Figure
from benchmarks.release import RELEASE, ROOT, release

_SCRIPT = """
import math, sys, time, tpdf
from tpdf._dns.start import JetStart

case = tpdf.Case.load(sys.argv[1], {"dns.resolution": 16, "dns.box": [6, 12, 3]})
options = case.dns.model_dump(include={"courant", "steps_per_reaction"})
flow, steps = JetStart(case).flow(), []
flow.advance(case.jet.jet_time / 20, **options)
move, started = flow._move, time.perf_counter()
flow._move = lambda *arguments: steps.append(move(*arguments))
flow.advance(flow.goal + case.jet.jet_time, **options)
print(1e9 * (time.perf_counter() - started) / len(steps) / math.prod(flow.mesh.shape))
"""


def measure() -> Iterator[Figure]:
    runs = (release(), 1), (ROOT, 1), (ROOT, 2)
    old, one, two = map(min, zip(*([_cost(*run) for run in runs] for _ in range(2)), strict=True))
    detail = "{:.0f} ns against {:.0f} ns per cell and step".format
    yield Figure(f"DNS: speed-up over release {RELEASE}", old / one, "×", detail(one, old), at_least=2.5)
    yield Figure("DNS: two threads against one", one / two, "×", detail(two, one), at_least=1.7)


def _cost(source: Path, threads: int) -> float:
    """Nanoseconds per cell and step."""
    environment = os.environ | {"PYTHONPATH": str(source), "NUMBA_NUM_THREADS": str(threads)}
    case = "syngas-m-modelled" if source == ROOT else "syngas-m"  # the same set-up
    return float(subprocess.check_output([sys.executable, "-c", _SCRIPT, case], cwd=source, env=environment))
