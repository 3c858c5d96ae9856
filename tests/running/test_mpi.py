"""Real MPI ranks."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import xarray as xr

import tpdf

pytest.importorskip("mpi4py")
MPIEXEC = shutil.which("mpiexec", path=Path(sys.executable).parent) or shutil.which("mpiexec")
pytestmark = pytest.mark.skipif(MPIEXEC is None, reason="there is no mpiexec")

RESUMING = """
import tpdf
from mpi4py import MPI

for output, keys in {jets}.items():
    keys["time.end"] = {end}
    tpdf.run("syngas-m-modelled", keys, output=output, resume=True, comm=MPI.COMM_WORLD)
"""
FAILING_MODEL = """
import tpdf
from mpi4py import MPI

class Failing(tpdf.MixingModel):
    def mix_cell(self, cell):
        if MPI.COMM_WORLD.rank == 1:
            raise tpdf.RunError("this rank gives up")
"""
FAILING_START = """
import tpdf
from mpi4py import MPI

class Failing(tpdf.MixingModel):
    state = ("phase",)

    def initial_state(self, count, rng):
        return {"phase": rng.random(count) * (1 / (1 - MPI.COMM_WORLD.rank))}

    def mix_cell(self, cell):
        pass
"""
FULL_DISK_MODEL = """
import resource
import tpdf

class Idle(tpdf.MixingModel):
    def mix_cell(self, cell):
        resource.setrlimit(resource.RLIMIT_FSIZE, (500_000, 500_000))
"""


@pytest.fixture
def on_ranks(start_run):
    def run(ranks, *arguments, **options):
        process = start_run(*arguments, launcher=(MPIEXEC, "-n", str(ranks)), **options)
        printed = process.communicate(timeout=200)[0]
        return process.returncode, printed

    return run


def test_ranks_give_the_serial_numbers_and_resume_on_any_number(small_jet, tmp_path):
    """Both jets share each launch, since starting the ranks takes longer than they do."""
    common = small_jet | {"output.snapshots": [4e-6], "output.mixing_rates": True, "output.trajectories": 9}
    jets = {
        "emst.nc": common | {"mixing.model": "emst", "flow.table": None},
        "spmm.nc": common | {"mixing.model": "spmm"},
    }
    for ranks, end in ((3, 12e-6), (2, 18e-6)):
        command = [MPIEXEC, "-n", str(ranks), sys.executable, "-c", RESUMING.format(jets=jets, end=end)]
        ended = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=400)
        assert ended.returncode == 0, ended.stderr
    for output, settings in jets.items():
        assert xr.load_dataset(tmp_path / output, decode_timedelta=False).time[-1] == pytest.approx(18e-6)
        settings["time.end"] = 20e-6
        resumed = tpdf.run("syngas-m-modelled", settings, output=tmp_path / output, resume=True)
        xr.testing.assert_equal(resumed, serial := tpdf.run("syngas-m-modelled", settings))
        assert resumed.particle_steps == serial.particle_steps


def test_ranks_give_the_serial_numbers_of_a_round_jet(on_ranks, tmp_path):
    settings = {"particles": 30, "mesh.cells": 12, "length": 7.2e-3, "pilot": None, "radiation": True}
    status, printed = on_ranks(2, settings, case="sandia-d")
    assert status == 0, printed
    xr.testing.assert_equal(xr.load_dataset(tmp_path / "out.nc"), tpdf.run("sandia-d", settings))


def test_an_error_on_one_rank_ends_them_all_with_its_message(small_jet, on_ranks, tmp_path):
    (tmp_path / "model.py").write_text(FAILING_MODEL)
    status, printed = on_ranks(2, small_jet | {"mixing.model": "model.py:Failing"})
    assert status != 0
    assert "rank 1: this rank gives up" in printed


def test_the_result_is_written_even_if_the_last_checkpoint_cannot_be(small_jet, on_ranks, tmp_path):
    (tmp_path / "model.py").write_text(FULL_DISK_MODEL)
    status, printed = on_ranks(
        2, small_jet | {"mixing.model": "model.py:Idle", "particles": 600, "time.end": 1e-6}
    )
    assert status == 0, printed
    assert printed.count("Wrote") == 1
    assert "cannot be extended" in xr.load_dataset(tmp_path / "out.nc").warnings


def test_bad_input_is_reported_once(small_jet, on_ranks):
    status, printed = on_ranks(2, small_jet | {"mesh.cells": 1})
    assert status == 2
    assert printed.count("fewer cells (1) than there are ranks (2)") == 1
    assert "Traceback" not in printed


def test_a_fault_in_the_set_up_of_one_rank_ends_them_all(small_jet, on_ranks, tmp_path):
    (tmp_path / "model.py").write_text(FAILING_START)
    status, printed = on_ranks(2, small_jet | {"mixing.model": "model.py:Failing"})
    assert status != 0
    assert printed.count("On rank 1") == 1
    assert "ZeroDivisionError" in printed


def on_two_ranks(code):
    """Without the solver's imports, so these are quick."""
    start = """
import sys
from mpi4py import MPI
from tpdf._errors import InputError
from tpdf._base.ranks import Ranks
from tpdf._cli import ending
ranks, ending._PATIENCE = Ranks(MPI.COMM_WORLD), 0.5
"""
    command = [MPIEXEC, "-n", "2", sys.executable, "-c", start + code]
    ended = subprocess.run(command, capture_output=True, text=True, timeout=60)
    return ended.returncode, ended.stdout + ended.stderr


@pytest.mark.parametrize(
    ("block", "fault", "status", "message"),
    [
        ("ranks.agreeing()", "raise InputError('no table here')", 2, "On rank 1: no table here"),
        ("ranks.agreeing()", "raise OSError(lambda: 'not to be pickled')", 1, "OSError"),
        ("ranks.aborting()", "sys.exit()", 1, "SystemExit"),
        ("memoryview(b'')", "import absent_on_this_node", 1, "No module named"),
    ],
)
def test_no_rank_waits_for_one_that_has_failed(block, fault, status, message):
    code = f"""
def command():
    with {block}:
        if ranks.rank == 1:
            {fault}
    ranks.collect(None)
ending.run_and_exit(command, uses_ranks=True)
"""
    ended, printed = on_two_ranks(code)
    assert (ended, printed.count(message)) == (status, 1), printed


def test_particles_go_in_messages_that_may_exceed_what_mpi_can_count():
    """MPICH has no such limit, so here plain messages fail at any size, and the others are cut at 1 kB."""
    code = """
import numpy as np
from mpi4py.util import pkl5

class Limited(MPI.Intracomm):
    send = ssend = recv = bcast = alltoall = None

pkl5._bigmpi.blocksize = 1024
ranks, data = Ranks(Limited(MPI.COMM_WORLD)), np.arange(1001.0)
assert np.array_equal(ranks.exchange([data + ranks.rank] * 2), [data, data + 1])
assert np.array_equal(ranks.in_turn(0 * data, lambda sums: np.add(sums, data, out=sums)), 2 * data)
assert np.array_equal(list(ranks.to_first(data + ranks.rank)), [data, data + 1] if ranks.is_first else [])
"""
    assert on_two_ranks(code) == (0, "")


def test_a_command_without_ranks_runs_once():
    status, printed = on_two_ranks("from tpdf._cli.app import main; main(['--version'])")
    assert (status, printed.count(tpdf.__version__), printed.count("Only the first of 2")) == (0, 1, 1)


def test_no_rank_waits_for_one_that_cannot_load_mpi():
    code = "from tpdf._cli.ending import run_and_exit; run_and_exit(print, uses_ranks=True)"
    working, broken = (
        ["-n", "1", sys.executable, "-c", f"import sys; {fault}; {code}"]
        for fault in ("pass", "sys.modules['mpi4py'] = None")
    )
    ended = subprocess.run([MPIEXEC, *working, ":", *broken], capture_output=True, text=True, timeout=60)
    assert ended.returncode == 2
    assert "MPI does not load" in ended.stderr
