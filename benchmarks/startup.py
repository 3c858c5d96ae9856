"""How long a user waits before anything happens."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator

from benchmarks.command import TPDF, timed_run
from benchmarks.harness import Figure, best_time


def measure() -> Iterator[Figure]:
    ours = best_time(lambda: subprocess.run([*TPDF, "--help"], check=True, capture_output=True))
    bare = best_time(lambda: subprocess.run([sys.executable, "-c", "pass"], check=True))
    yield Figure("`tpdf --help`", ours, "s", f"Python alone starts in {bare:.2f} s", at_most=0.5)

    brief = ("syngas-m", "--set", "time.end=2e-6", "mixing.model=emst")
    with tempfile.TemporaryDirectory() as cache:
        cold, warm = timed_run(*brief, cache=cache), timed_run(*brief, cache=cache)
    yield Figure("First step of `syngas-m` with EMST, warm cache", warm.first_step, "s", at_most=5)
    yield Figure("Compilation on its first run", cold.seconds - warm.seconds, "s", at_most=90)
