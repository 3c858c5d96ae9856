"""What a newcomer waits for, against earlier code: the README's first run, and a paper's smoke run."""

import os
import re
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.command import TPDF, timed_run
from benchmarks.harness import Figure, gain
from benchmarks.release import UNSHARED, release


def measure() -> Iterator[Figure]:
    checkouts, over = (release(UNSHARED), None), f"speed-up over commit {UNSHARED}"
    with tempfile.TemporaryDirectory() as folder:
        old, new = (
            timed_run("syngas-m", "--threads", "2", cache=f"{folder}/{i}", checkout=checkout).seconds
            for i, checkout in enumerate(checkouts)
        )
    yield gain(f"The README's first run, from a cold cache: {over}", old, new, 1.3)

    (old, _), (new, estimate) = map(_reproduce, checkouts)
    name = "`tpdf reproduce krisman --size quick`"
    yield gain(f"{name}: {over}", old, new, 2)
    detail = f"{estimate:.0f} s estimated"
    yield Figure(f"{name}: error of its own estimate", 100 * abs(estimate / new - 1), "%", detail, at_most=30)


def _reproduce(checkout: Path | None) -> tuple[float, float]:
    """The seconds that it takes on two cores, and those that it says it will."""
    for case, model in ("syngas-m", "iem"), ("syngas-m", "mc"), ("ethylene-1", "emst"):
        timed_run(case, "--set", f"mixing.model={model}", "particles=50", "time.end=2e-5", checkout=checkout)
    environment = os.environ | ({"PYTHONPATH": str(checkout)} if checkout else {})
    command = [*TPDF, "reproduce", "krisman", "--size", "quick", "--threads", "2"]
    with tempfile.TemporaryDirectory() as folder:
        started = time.perf_counter()
        done = subprocess.run(
            command, cwd=folder, env=environment, check=True, capture_output=True, text=True
        )
        seconds = time.perf_counter() - started
    said = re.search(r"or ([\d.]+) (s|min) at best", done.stdout + done.stderr)
    assert said
    return seconds, float(said[1]) * (60 if said[2] == "min" else 1)
