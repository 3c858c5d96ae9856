import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import tpdf
from tpdf._base.threads import using_threads
from tpdf._cli.app import main
from tpdf._dns.run import Dns
from tpdf._dns.solver.flow import Flow
from tpdf._errors import RunError, Stopped

pytestmark = pytest.mark.filterwarnings("ignore:Over 10% of the budget", "ignore:The step is too long")

SAMPLES = Path(__file__).parents[1] / "samples"
SMALL = {
    "dns.resolution": 8,
    "dns.box": [2, 6, 1],
    "flow.length_scale": 1e-4,
    "flow.intensity": 0.15,
    "time.end": 6e-6,
    "output.interval": 2e-6,
}


def simulate(output, changes=None, **options):
    return Dns(tpdf.Case.load("syngas-l-narrow", SMALL | (changes or {})), output, **options).run()


def command(capsys, *arguments):
    with pytest.raises(SystemExit) as stop:
        main([str(argument) for argument in arguments])
    return stop.value.code, "".join(capsys.readouterr())


def unexplained(table):
    return float(table.summary.split("unexplained: ")[1].split("%")[0])


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    output = tmp_path_factory.mktemp("dns") / "small.nc"
    with using_threads(1):
        return output, simulate(output)


def test_the_table_drives_the_pdf_solver_and_names_its_source(finished):
    output, table = finished
    assert (
        table.source
        == "tpdf's own DNS, not the Sandia data: syngas-l-narrow, Re = 2,410, 16 × 34 × 8 cells, 8 per H"
    )
    assert output.with_suffix(".png").exists()
    assert "table: null" in table.dns_case
    assert table.burning_share[0] == 1
    assert 0.03 < table.stoichiometric_share[0] < 0.15
    assert "Least burning share of the stoichiometric surface" in table.summary
    keys = {"flow.table": output, "time.end": 6e-6, "time.step": 2e-8, "mesh.cells": 16, "particles": 100}
    result = tpdf.run("syngas-l-narrow", keys)
    assert result.source == table.source
    assert float(result.Z_mean_error.max()) < 0.15


def test_the_variance_budget_closes_as_the_mesh_is_refined(finished, tmp_path):
    coarse, fine = (
        unexplained(finished[1]),
        unexplained(simulate(tmp_path / "fine.nc", {"dns.resolution": 16})),
    )
    assert abs(fine) < min(abs(coarse) / 2, 10)


def test_threads_and_a_signal_between_snapshots_change_nothing(finished, tmp_path, monkeypatch):
    output, move, moves = tmp_path / "small.nc", Flow._move, []

    def interrupted(flow, *arguments):
        moves.append(flow.goal)
        if len(moves) == 1:
            os.kill(os.getpid(), signal.SIGTERM)
        move(flow, *arguments)

    monkeypatch.setattr(Flow, "_move", interrupted)
    with using_threads(3):
        with pytest.raises(Stopped, match="--resume"):
            simulate(output)
        assert xr.load_dataset(tmp_path / "small.checkpoint.nc").clock[1] > 0
        xr.testing.assert_identical(simulate(output, resume=True), finished[1])


def test_a_run_resumes_on_a_later_mesh_and_may_change_those_to_come(finished, tmp_path):
    meshes = [{"after": 0.4, "fineness": 1.25, "width": 7}, {"after": 0.8, "width": 8}]
    whole = simulate(tmp_path / "whole.nc", {"dns.remesh": meshes})
    simulate(tmp_path / "parts.nc", {"dns.remesh": meshes[:1], "time.end": 2e-6})
    xr.testing.assert_identical(simulate(tmp_path / "parts.nc", {"dns.remesh": meshes}, resume=True), whole)
    with pytest.raises(tpdf.InputError, match="dns.remesh.1.width was 8"):
        simulate(tmp_path / "parts.nc", {"dns.remesh": meshes[:1]}, resume=True)
    assert whole.source.endswith("up to 20 × 48 × 10 cells, 10 per H")
    assert not whole.initial_Y.sel(species=["CO", "OH"], y=slice(3 * whole.jet_height, None)).any()
    # The new room is a third of the mass, and brings in only the trace of fuel that was at the old ends.
    assert float(whole.summary.split("over the initial mass: ")[1]) < finished[1].Z_mean[-1, -1] / 3
    np.testing.assert_allclose(whole.Z_mean.interp(y=finished[1].y), finished[1].Z_mean, atol=0.01)


def test_only_an_unfinished_checkpoint_blocks_a_new_run_without_a_table(finished, tmp_path):
    case = tpdf.Case.load("syngas-l-narrow", SMALL)
    shutil.copy(finished[0].with_suffix(".checkpoint.nc"), tmp_path / "done.checkpoint.nc")
    shutil.copy(SAMPLES / "dns-v1.checkpoint.nc", tmp_path / "begun.checkpoint.nc")
    Dns(case, tmp_path / "done.nc")
    with pytest.raises(tpdf.InputError, match="--resume"):
        Dns(case, tmp_path / "begun.nc")


def test_a_stored_checkpoint_goes_on_to_a_later_end(tmp_path):
    shutil.copy(SAMPLES / "dns-v1.checkpoint.nc", tmp_path / "old.checkpoint.nc")
    keys = {"dns.resolution": 4, "dns.box": [1, 4, 1], "time.end": 4e-6, "output.bins": 4}
    keys |= {"output.interval": 1e-6}  # as when it was stored
    table, fresh = simulate(tmp_path / "old.nc", keys, resume=True), simulate(tmp_path / "new.nc", keys)
    np.testing.assert_allclose(table.time, np.arange(5) * 1e-6)
    np.testing.assert_allclose(table.T_mean, fresh.T_mean, rtol=1e-3)
    assert table.sizes == fresh.sizes
    assert np.isnan(table.burning_share[0])
    assert table.burning_share[-1] == fresh.burning_share[-1]


def test_a_breakdown_says_what_to_change(tmp_path, monkeypatch):
    monkeypatch.setattr(Flow, "_fastest_rate", lambda flow: 1e3)
    with pytest.raises(RunError, match="broke down.*dns.resolution"):
        simulate(tmp_path / "small.nc", {"time.end": 4e-4, "output.interval": 2e-5})


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["pasr-hydrogen"], "pasr-hydrogen.yaml: kind: the DNS is of a jet, a box or a Bunsen flame"),
        (
            ["syngas-l-narrow", "--set", "dns.resolution=0.5"],
            "syngas-l-narrow.yaml: dns.resolution: the mesh would have",
        ),
        (["syngas-l-narrow", "--set", "dns.resolution=1e5"], "GB of memory"),
        (["syngas-l-narrow", "--set", "dns.box=[8, 12]"], "dns.box"),
        (
            ["syngas-l-narrow", "--set", "dns.remesh=[{after: 2, width: 9}, {after: 1, width: 9}]"],
            "remesh.1.after",
        ),
        (
            ["syngas-l-narrow", "--set", "dns.remesh=[{after: 1, fineness: 1e4, width: 20}]"],
            "remesh.0.fineness",
        ),
        (["syngas-l-narrow", "--set", "dns.lewis.HE=0.3"], "dns.lewis"),
        (["syngas-l-narrow", "--set", "dns.lewis.N2=2"], "N2 is the most abundant"),
        (["syngas-l-narrow", "--set", "flow.length_scale=1um"], "flow.length_scale"),
        (["syngas-l-narrow", "--set", "flow.length_scale=1"], "flow.length_scale"),
        (
            ["syngas-l-narrow", "--set", "jet.fuel_height=1.5"],
            "jet.fuel_height: a slab of 1.5 m fills the box",
        ),
        (["syngas-l-narrow", "--set", "output.pdf_species=XY"], "pdf_species"),
        (["syngas-l-narrow", "--set", "output.interval=1e-12"], "output.interval"),
    ],
)
def test_bad_input_is_refused_before_any_work(arguments, words, tmp_path, capsys):
    status, text = command(capsys, "dns", *arguments, "-o", tmp_path / "out.nc")
    assert status == 2
    assert words in text
    assert not list(tmp_path.iterdir())


def test_the_command_keeps_earlier_work(finished, capsys):
    small = [f"--set={key}={value}" for key, value in SMALL.items()]
    arguments = ["dns", "syngas-l-narrow", "-o", finished[0], *small]
    assert "Go on from it with --resume" in command(capsys, *arguments)[1]
    assert "seed was 0 and is now 1" in command(capsys, *arguments, "--resume", "--set", "seed=1")[1]
    status, text = command(capsys, *arguments, "--resume", "--set", "mixing.model=emst")
    assert status == 0
    assert finished[1].summary in text


def test_the_pdf_solver_never_imports_the_dns():
    script = """
import sys, tpdf._cli.app
tpdf.run("syngas-l-narrow", {"time.end": 1e-7, "particles": 10})
assert not [name for name in sys.modules if name.startswith(("tpdf._dns", "tpdf.kernels.dns"))]
"""
    subprocess.run([sys.executable, "-c", script], check=True)
