"""OpenFOAM's own tutorial of Sandia flame D, stopped early, so that the ratio is a lower bound.

It needs Debian's `openfoam` and `openfoam-examples`. The tutorial's `Allrun` takes 1,500 iterations without
chemistry, and 3,500 more with the eddy-dissipation concept and tabulation, which is hours of one core. Only
the first 150 of those are taken here. `sandia-d` runs whole, on one core too, over the tutorial's 500 mm.
"""

import gzip
import os
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.command import timed_run, warm_up_round_jet
from benchmarks.harness import Figure, gain

TUTORIAL = Path("/usr/share/doc/openfoam-examples/examples/combustion/reactingFoam/RAS/SandiaD_LTS")
STAGES = {"off": 1500, "on": 1650}
"""With the chemistry so, up to this iteration."""


def measure() -> Iterator[Figure]:
    if not (TUTORIAL.exists() and shutil.which("reactingFoam")):
        raise SystemExit("openfoam: install Debian's packages openfoam and openfoam-examples.")
    warm_up_round_jet()
    ours = timed_run("sandia-d", "--threads", "1", "--set", "length=0.5")
    with tempfile.TemporaryDirectory() as folder:
        inert, burning = _solve(_unpacked(Path(folder, "case")))
    more = f"OpenFOAM took {burning:.0f} s for the first 150 of its 3,500 iterations with chemistry"
    name = "`sandia-d` to 500 mm, one core: least speed-up over OpenFOAM"
    yield gain(name, inert + burning, ours.seconds, None, more)


def _unpacked(case: Path) -> Path:
    shutil.copytree(TUTORIAL, case)
    for path in case.rglob("*.gz"):
        path.with_suffix("").write_bytes(gzip.decompress(path.read_bytes()))
        path.unlink()
    shutil.copytree(case / "0.orig", case / "0")
    return case


def _solve(case: Path) -> list[float]:
    """The seconds of each stage."""

    def call(*command: str) -> None:
        environment = {"WM_PROJECT_DIR": "/usr/share/openfoam"} | dict(os.environ)
        done = subprocess.run(command, cwd=case, env=environment, capture_output=True, text=True)
        if done.returncode:
            raise RuntimeError(f"{command[0]} failed:\n{done.stdout[-2000:]}{done.stderr}")

    def change(file: str, **entries: object) -> None:
        text = (case / file).read_text(encoding="utf-8")
        for entry, value in entries.items():
            text = re.sub(rf"(?m)^{entry}\s.*;", f"{entry} {value};", text)
        (case / file).write_text(text, encoding="utf-8")

    chemkin = (f"chemkin/{name}" for name in ("grimech30.dat", "thermo30.dat", "transportProperties"))
    call("chemkinToFoam", *chemkin, "constant/reactionsGRI", "constant/thermo.compressibleGasGRI")
    call("blockMesh")
    call("setFields")
    seconds = []
    for chemistry, end in STAGES.items():
        change("constant/chemistryProperties", chemistry=chemistry)
        change("system/controlDict", endTime=end, writeInterval=end)
        started = time.perf_counter()
        call("reactingFoam")
        seconds.append(time.perf_counter() - started)
    return seconds
