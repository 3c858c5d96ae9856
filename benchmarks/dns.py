"""One jet time of the DNS of two jets, with their bundled shortcuts, against release 512dc72.

That release is taken from the repository's history. Each runs in a process of its own, from the same start,
at 16 cells per H. Snapshots are left out. The times are the best of two rounds, taken in turns.
"""

import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Figure
from benchmarks.release import ROOT, SECOND, release

_SCRIPT = """
import math, sys, time, tpdf
from tpdf._dns.start import JetStart

keys = {"mechanism": sys.argv[2], "dns.resolution": 16, "dns.box": [6, 12, 3], "dns.remesh": []}
case = tpdf.Case.load(sys.argv[1], keys)
options = case.dns.model_dump(include={"courant", "steps_per_reaction"})
flow, steps = JetStart(case).flow(), []
flow.advance(case.jet.jet_time / 20, **options)
move, started = flow._move, time.perf_counter()
flow._move = lambda *arguments: steps.append(move(*arguments))
flow.advance(flow.goal + case.jet.jet_time, **options)
print(1e9 * (time.perf_counter() - started) / len(steps) / math.prod(flow.mesh.shape))
"""
_JETS = {
    "syngas": ("syngas-m.yaml", "syngas"),
    "ethylene": ("ethylene-2.yaml", str(ROOT / "cases" / "mechanisms" / "ethylene-lignell.yaml")),
}
"""The release's case file, which both sides read, and the mechanism."""


def measure() -> Iterator[Figure]:
    before = release(SECOND)
    runs = (before, 2), (ROOT, 2), (ROOT, 1)
    detail = "{:.0f} ns against {:.0f} ns per cell and step".format
    for fuel, (case, mechanism) in _JETS.items():
        jet = str(before / "cases" / case), mechanism
        old, two, one = map(min, zip(*([_cost(*run, jet) for run in runs] for _ in range(2)), strict=True))
        name = f"DNS of {fuel}: speed-up over release {SECOND}, on two threads"
        yield Figure(name, old / two, "×", detail(two, old), at_least=1.5)
        yield Figure(
            f"DNS of {fuel}: two threads against one", one / two, "×", detail(two, one), at_least=1.7
        )


def _cost(source: Path, threads: int, jet: tuple[str, str]) -> float:
    """Nanoseconds per cell and step."""
    environment = os.environ | {"PYTHONPATH": str(source), "NUMBA_NUM_THREADS": str(threads)}
    return float(subprocess.check_output([sys.executable, "-c", _SCRIPT, *jet], cwd=source, env=environment))
