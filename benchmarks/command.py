"""Timing the `tpdf` command as a user runs it: in a process of its own, from its start to its figure."""

import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from benchmarks.harness import Figure

TPDF = (sys.executable, "-m", "tpdf")
PAPER_SIZE = ("mesh.cells=384", "particles=4000", "time.step=5e-8")


@dataclass(frozen=True)
class Run:
    seconds: float
    first_step: float
    """When the first step had been taken, s."""
    gigabytes: float
    """The peak resident memory."""
    profile: str
    """Where the time went."""
    printed: str

    def errors(self, name: str) -> Iterator[Figure]:
        """Those that the run printed, if it had a reference."""
        if found := re.search(r"Errors (?:from|against) .*: (.*mean T ([\d.]+)%.*)", self.printed):
            yield Figure(f"{name}: error of the mean T", float(found[2]), "%", found[1])


def timed_run(
    *arguments: str, launcher: Sequence[str] = (), cache: str | None = None, checkout: Path | None = None
) -> Run:
    """`tpdf run` with these arguments. `cache` is a folder for the kernels, `checkout` another tpdf."""
    environment = os.environ | ({"NUMBA_CACHE_DIR": cache} if cache else {})
    environment |= {"PYTHONPATH": str(checkout)} if checkout else {}
    with tempfile.TemporaryDirectory() as folder:
        started, first_step, lines = time.perf_counter(), 0.0, []
        process = subprocess.Popen(
            [*launcher, *TPDF, "run", *arguments],
            cwd=folder,
            env=environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        for line in process.stdout or ():
            if ": step 1 of" in line:
                first_step = time.perf_counter() - started
            if time.perf_counter() - started > 60:
                print(line, end="", file=sys.stderr, flush=True)
            lines.append(line)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
    profile = re.search(r"Took .* s: (.*)", "".join(lines))
    if status or not profile:
        raise RuntimeError("".join(lines))
    return Run(
        seconds,
        first_step,
        usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9,
        profile[1],
        "".join(lines),
    )


def warm_up(*arguments: str) -> None:
    """Make sure that the kernels of a jet are compiled."""
    timed_run(*arguments, "--set", "time.end=1e-6", "particles=50")


def warm_up_round_jet() -> None:
    """Likewise for a round jet, which has a length in place of an end time."""
    timed_run("sandia-d", "--set", "length=0.05", "particles=50")
