import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import tpdf
from tpdf._cli.app import main
from tpdf._studies.sweep import run_sweep

SMALL = {
    "particles": 40,
    "chemistry.integrator": "none",
    "reactor.settling": 0.2,
    "time.end": 1.4e-3,
    "output.interval": 0.7e-3,
    "output.bins": 5,
}
SETTINGS = [part for key, value in SMALL.items() for part in ("--set", f"{key}={value}")]
VARIED = {"reactor.mixing_time": ["0.7 ms", "1.4 ms"], "seed": [1, 2]}
VARY = ["--vary", "reactor.mixing_time=0.7 ms,1.4 ms", "--vary", "seed=1,2"]

# IEM, which counts its calls in a file, and fails after 14 of them while that file has a flag beside it.
FRAGILE = """
import os, signal, time
from pathlib import Path
import numpy as np
import tpdf

class Fragile(tpdf.MixingModel):
    fate: str = "none"

    def mix_cell(self, cell):
        calls = Path(__file__).with_name(self.fate)
        with calls.open("a") as file:
            file.write(".")
        if calls.stat().st_size > 14 and calls.with_name("broken").exists():
            if self.fate == "crash":
                os._exit(9)
            if self.fate == "stop":
                calls.with_name("broken").unlink()
                os.kill(os.getppid(), signal.SIGTERM)
                time.sleep(1)
            if self.fate == "raise":
                raise ZeroDivisionError("on purpose")
        cell.phi[:] += (cell.phi.mean(axis=0) - cell.phi) * (1 - np.exp(-cell.omega_dt / 2))
"""
SCRIPT = """
print("begun")
import numpy as np
import tpdf

def relaxed(phi, exponent):
    return phi.mean(axis=0) + (phi - phi.mean(axis=0)) * np.exp(-exponent)

class Own(tpdf.MixingModel):
    speed: float = 1.0

    def mix_cell(self, cell):
        assert self.speed > 0
        print("a model may print")
        cell.phi[:] = relaxed(cell.phi, self.speed * cell.omega_dt / 2)

small = {"particles": 50, "time.end": 0.5, "time.step": 0.25}
study = tpdf.compare("inert-decay", ["iem", Own, Own(speed=2)], small, seeds=1, processes=1)
print(study["mixing.model"].values.tolist())
print(((study.phi_rms[:, 0, -1] / study.phi_rms[0, 0, -1]) ** 2).values.round(2).tolist())
"""


def command(*arguments):
    with pytest.raises(SystemExit) as end:
        main(["sweep", "pasr-hydrogen", *map(str, arguments)])
    return end.value.code or 0


def modified(folder):
    return {path.name: path.stat().st_mtime_ns for path in folder.glob("*,seed=?.nc")}


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sweep")
    assert command(*VARY, *SETTINGS, "--processes", 2, "-o", folder) == 0
    return folder


def test_gathers_what_single_runs_give(finished):
    study = xr.load_dataset(finished / "sweep.nc")
    assert study["reactor.mixing_time"].values.tolist() == [0.7e-3, 1.4e-3]
    alone = [
        tpdf.run("pasr-hydrogen", SMALL | {"reactor.mixing_time": 1.4e-3, "seed": seed}) for seed in (1, 2)
    ]
    slow = study.sel({"reactor.mixing_time": 1.4e-3})
    np.testing.assert_array_equal(slow.Z_rms, [run.Z_rms for run in alone])
    assert slow.Z_rms_se.values == pytest.approx(abs(alone[0].Z_rms - alone[1].Z_rms).values / 2)
    assert slow.Z_rms_se[-1] > 0
    assert study.complete.all()


def test_finished_runs_are_kept_and_other_cases_refused(finished, tmp_path, in_this_process):
    folder = shutil.copytree(finished, tmp_path / "copy")
    before = modified(folder)
    assert run_sweep("pasr-hydrogen", VARIED, folder, SMALL).complete.all()
    with pytest.raises(tpdf.InputError, match="another case.*--overwrite"):
        run_sweep("pasr-hydrogen", VARIED, folder, SMALL | {"particles": 50})
    assert len(before) == 4 and modified(folder) == before

    run_sweep("pasr-hydrogen", VARIED, folder, SMALL | {"particles": 50}, processes=1, overwrite=True)
    assert all(time != before[name] for name, time in modified(folder).items())


def test_survives_failures_and_resumes_them(tmp_path):
    (tmp_path / "fragile.py").write_text(FRAGILE)
    (tmp_path / "broken").touch()
    settings = SMALL | {"mixing.model": f"{tmp_path / 'fragile.py'}:Fragile", "checkpoint.interval": 1e-9}
    settings["time.end"] = 0.7e-3
    varied, folder = {"mixing.fate": ["crash", "raise", "none"]}, tmp_path / "out"

    with pytest.raises(tpdf.RunError, match="2 of 3 runs failed"):
        run_sweep("pasr-hydrogen", varied, folder, settings, processes=1)
    study = xr.load_dataset(folder / "sweep.nc")
    assert study.complete.values.tolist() == [False, False, True]
    assert "died" in study.failure.values[0] and "on purpose" in study.failure.values[1]

    (tmp_path / "broken").unlink()
    study = run_sweep("pasr-hydrogen", varied, folder, settings, processes=1)
    assert (study.Z_rms == study.Z_rms[-1]).all()
    assert (study.stationary_Z_rms == study.stationary_Z_rms[-1]).all()
    assert (tmp_path / "none").stat().st_size == 20
    assert (tmp_path / "crash").stat().st_size == 21, "only the call that crashed is repeated"


@pytest.mark.skipif(os.name != "posix", reason="it sends a signal")
def test_a_stopped_sweep_says_how_to_go_on_and_leaves_a_checkpoint_and_no_semaphores(tmp_path):
    (tmp_path / "model.py").write_text(FRAGILE)
    (tmp_path / "broken").touch()
    words = ["sweep", "pasr-hydrogen", *SETTINGS, "mixing.model=model.py:Fragile", "mixing.fate=stop"]
    words += ["--vary", "seed=1,2", "--processes", "1", "-o", "out", "--resume"]
    done = subprocess.run(
        [sys.executable, "-m", "tpdf", *words], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 143
    assert done.stderr.strip() == "Stopped. Repeat the command, with or without --resume, to go on from here."
    assert [path.name for path in (tmp_path / "out").glob("*checkpoint*")] == ["seed=1.checkpoint.nc"]


def test_a_script_without_a_main_guard_compares_a_class_of_its_own(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout.splitlines() == ["begun", "['iem', 'Own', 'Own(speed=2.0)']", "[1.0, 1.0, 0.61]"], (
        done.stderr
    )
    assert [path.name for path in tmp_path.iterdir()] == ["script.py"]


def test_a_class_that_is_edited_is_run_again_and_a_failed_run_loses_no_other(tmp_path, in_this_process):
    def sweep(speed):
        names = {}
        exec(SCRIPT[SCRIPT.index("import") : SCRIPT.index("study =")].replace("/ 2", f"* {speed}"), names)
        return tpdf.sweep(
            "inert-decay",
            {"mixing.speed": np.array([1.0, -1.0])},
            names["small"] | {"mixing.model": names["Own"]},
            output=tmp_path,
        )

    with pytest.warns(UserWarning, match="1 of 2 runs failed(.|\n)*mixing.speed=-1.0: AssertionError"):
        slow, fast = sweep(0.5), sweep(1)
    assert fast.complete.values.tolist() == [True, False]
    assert float((fast.phi_rms / slow.phi_rms)[0, -1]) == pytest.approx(np.exp(-0.25))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--vary", "mixing.model=iem,emts"], "emst"),
        (["--vary", "mixing.model=iem,spmm"], "mixing.model=spmm"),
        (["--vary", "reactor.streams.fuel.X={H2: 1},{H3: 1}"], "H3"),
        (["--vary", "reactor.mixing_time=1ms,0.001"], "twice"),
        (["--vary", "seed=1", "--vary", "seed=2"], "twice"),
        (["--vary", "seed=1,2", "--set", "seed=3"], "both"),
        (["--vary", "seed"], "seed=1,2,3"),
    ],
)
def test_bad_input_stops_it_before_any_run(options, message, tmp_path, capsys):
    assert command(*options, "-o", tmp_path / "out") != 0
    assert message in "".join(capsys.readouterr())
    assert not (tmp_path / "out").exists()


def test_mpi_ranks_give_the_same_numbers(finished, tmp_path):
    pytest.importorskip("mpi4py")
    search = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    mpiexec = shutil.which("mpiexec", path=search)
    if not mpiexec:
        pytest.skip("there is no mpiexec")
    program = [sys.executable, "-c", "from tpdf._cli.app import main; main()"]
    arguments = ["sweep", "pasr-hydrogen", *VARY, *SETTINGS, "-o", str(tmp_path)]
    ended = subprocess.run(
        [mpiexec, "-n", "3", *program, *arguments], capture_output=True, text=True, timeout=300
    )
    assert ended.returncode == 0, ended.stderr
    assert ended.stdout.count("[4/4]") == 1
    xr.testing.assert_equal(xr.load_dataset(tmp_path / "sweep.nc"), xr.load_dataset(finished / "sweep.nc"))
