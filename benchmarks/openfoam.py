"""OpenFOAM's own tutorial of Sandia flame D, for scale: several hours of one core.

It needs Debian's `openfoam` and `openfoam-examples`. The steps are those of the tutorial's `Allrun`: 1,500
iterations without chemistry, and on to 5,000 with the eddy-dissipation concept and tabulation. `sandia-d`
runs on one core too, over the tutorial's 500 mm. Given `--measurements`, both are judged at the same points.
"""

import gzip
import math
import os
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import xarray as xr
from scipy.interpolate import griddata

from benchmarks.command import timed_run, warm_up_round_jet
from benchmarks.harness import Figure, measurements
from tpdf._kinds import Case
from tpdf._kinds.round_jet.comparison import in_range, with_measurements
from tpdf._kinds.round_jet.reading.measurements import read_measurements
from tpdf._results.reference import JUDGED, errors
from tpdf.kernels.jit import Floats

TUTORIAL = Path("/usr/share/doc/openfoam-examples/examples/combustion/reactingFoam/RAS/SandiaD_LTS")
STAGES = {"off": 1500, "on": 5000}
"""With the chemistry so, up to this iteration."""
_DIAMETER, _LENGTH, _COFLOW_T = 7.2e-3, 0.5, 291.0
_OURS = "`sandia-d` to 500 mm"


def measure() -> Iterator[Figure]:
    if not (TUTORIAL.exists() and shutil.which("reactingFoam")):
        raise SystemExit("openfoam: install Debian's packages openfoam and openfoam-examples.")
    files = measurements()
    warm_up_round_jet()
    keys = ["seed=0", f"length={_LENGTH}", *[f"reference={files}"] * bool(files)]
    ours = timed_run("sandia-d", "--threads", "1", "--set", *keys)
    with tempfile.TemporaryDirectory() as folder:
        case = _unpacked(Path(folder, "case"))
        started = time.perf_counter()
        _solve(case)
        seconds = time.perf_counter() - started
        detail = f"{ours.seconds:.0f} s against {seconds / 60:.1f} min"
        yield Figure(f"{_OURS}, one core: speed-up over OpenFOAM", seconds / ours.seconds, "×", detail)
        yield from ours.errors(_OURS)
        if files:
            found = in_range(
                read_measurements(Case.load("sandia-d", {"reference": files}), ()), _LENGTH, _DIAMETER
            )
            for name, error in errors(with_measurements(_result(case), found, _COFLOW_T, None)).items():
                yield Figure(f"OpenFOAM's Sandia D: error of the {JUDGED[name]}", 100 * error, "%")


def _unpacked(case: Path) -> Path:
    shutil.copytree(TUTORIAL, case)
    for path in case.rglob("*.gz"):
        path.with_suffix("").write_bytes(gzip.decompress(path.read_bytes()))
        path.unlink()
    shutil.copytree(case / "0.orig", case / "0")
    return case


def _solve(case: Path) -> None:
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
    change("system/controlDict", writeFormat="ascii")
    call("blockMesh")
    call("setFields")
    for chemistry, end in STAGES.items():
        change("constant/chemistryProperties", chemistry=chemistry)
        change("system/controlDict", endTime=end, writeInterval=math.gcd(*STAGES.values()))
        call("reactingFoam")


def _result(case: Path) -> xr.Dataset:
    """The last fields, interpolated from the cells' centres onto x and r."""
    mesh, last = case / "constant" / "polyMesh", case / str(STAGES["on"])
    points, owner, neighbour = (_list(mesh / name) for name in ("points", "owner", "neighbour"))
    faces = re.findall(r"(?m)^\d\(([\d ]+)\)", (mesh / "faces").read_text(encoding="utf-8"))
    middles = np.array([points[list(map(int, face.split()))].mean(axis=0) for face in faces])
    cells = np.append(owner, neighbour).astype(int)
    around = np.vstack([middles, middles[: len(neighbour)]])
    centres = np.column_stack([np.bincount(cells, around[:, axis]) / np.bincount(cells) for axis in (2, 0)])
    x, r = np.linspace(0, _LENGTH, 501), np.linspace(0, 0.15, 601)
    grid, fields = tuple(np.meshgrid(x, r, indexing="ij")), {}
    for name, values in ("T_mean", _list(last / "T")[:, 0]), ("U_mean", _list(last / "U")[:, 2]):
        linear, nearest = (griddata(centres, values, grid, method) for method in ("linear", "nearest"))
        fields[name] = ("x", "r"), np.where(np.isnan(linear), nearest, linear)
    return xr.Dataset(fields, {"x": x, "r": r, "species": []}, {"jet_diameter": _DIAMETER})


def _list(path: Path) -> Floats:
    """The first list in one of OpenFOAM's text files, as (items, components)."""
    found = re.search(r"(?ms)^(\d+)\n\(\n(.*?)^\)", path.read_text(encoding="utf-8"))
    assert found, path
    return np.array(re.sub(r"[()]", " ", found[2]).split(), dtype=float).reshape(int(found[1]), -1)
