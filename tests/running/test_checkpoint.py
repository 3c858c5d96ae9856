import resource
import shutil
import signal

import numpy as np
import pytest
import xarray as xr

import tpdf
from tpdf._errors import Stopped
from tpdf._flamelet.cmc import ConditionalMeans
from tpdf._input.bundled import bundled_folder
from tpdf._solver.loop import Loop
from tpdf._studies.plan import plan_sweep

LONG = {"mixing.model": "emst", "flow.table": None, "time.end": 60.1e-6, "output.snapshots": [0, 50e-6]}


@pytest.fixture(scope="module")
def unbroken(small_jet):
    return tpdf.run("syngas-m-modelled", small_jet | LONG)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_killed_run_resumes_to_the_same_numbers(
    small_jet, unbroken, start_run, await_output, tmp_path, number
):
    process = start_run(small_jet | LONG | {"checkpoint.interval": 0.01})
    await_output(process)
    process.send_signal(number)
    printed = process.communicate()[0]
    if number != signal.SIGKILL:
        assert process.returncode == 128 + number
        assert "--resume" in printed and "Traceback" not in printed
    so_far = xr.load_dataset(tmp_path / "out.nc")
    assert not so_far.complete
    xr.testing.assert_equal(so_far.T_mean, unbroken.T_mean[: so_far.time.size])

    resumed = tpdf.run("syngas-m-modelled", small_jet | LONG, output=tmp_path / "out.nc", resume=True)
    assert resumed.complete
    xr.testing.assert_equal(resumed, unbroken)


@pytest.mark.parametrize(
    ("case", "settings", "end"),
    [
        ("syngas-m-modelled", {"mesh.cells": 16, "mixing.model": "spmm"}, 6.1e-6),
        ("mean-gradient", {"mesh.cells": 8, "output.interval": 0.02}, 0.1),
        ("pasr-hydrogen", {"mixing.model": "emst", "reactor.settling": 0.1, "output.interval": 3e-4}, 1e-3),
    ],
)
def test_a_finished_run_goes_on_to_a_later_end(tmp_path, case, settings, end):
    settings |= {"particles": 50}
    tpdf.run(case, settings | {"time.end": end}, output=tmp_path / "out.nc")
    extended = tpdf.run(case, settings | {"time.end": 2 * end}, output=tmp_path / "out.nc", resume=True)
    xr.testing.assert_equal(extended, tpdf.run(case, settings | {"time.end": 2 * end}))


def test_defaults_that_follow_from_the_end_stay_when_it_moves(tmp_path):
    settings = {"particles": 100, "mixing.model": "iem"}
    first = tpdf.run("inert-decay", settings | {"time.end": 1}, output=tmp_path / "out.nc")
    extended = tpdf.run("inert-decay", settings | {"time.end": 2}, output=tmp_path / "out.nc", resume=True)
    xr.testing.assert_equal(extended.isel(time=slice(first.time.size)), first)
    assert extended.phi_rms[-1] == pytest.approx(float(first.phi_rms[0]) * np.exp(-1), rel=1e-6)


def test_a_full_disk_leaves_the_last_checkpoint_and_result(small_jet, unbroken, start_run, tmp_path):
    early = small_jet | LONG | {"output.snapshots": [0]}
    before = tpdf.run("syngas-m-modelled", early | {"time.end": 4e-6}, output=tmp_path / "out.nc")

    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    process = start_run(early | {"checkpoint.interval": 0.01}, "--resume", preexec_fn=fill_disk)
    printed = process.communicate()[0]
    assert process.returncode == 1
    assert "disk has room" in printed and "Traceback" not in printed
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out.checkpoint.nc", "out.nc"]
    xr.testing.assert_equal(xr.load_dataset(tmp_path / "out.nc"), before)
    resumed = tpdf.run("syngas-m-modelled", early, output=tmp_path / "out.nc", resume=True)
    xr.testing.assert_equal(resumed.T_mean, unbroken.T_mean)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"seed": 1}, "seed was 0 and is now 1"),
        ({"mixing.model": "mc"}, "mixing.model was iem and is now mc"),
        ({"jet.fuel.X.CO2": 0.1}, "jet.fuel.X.CO2 was not set"),
        ({"time.end": 5e-6}, "time.end .* earlier"),
    ],
)
def test_a_changed_case_is_refused(small_jet, tmp_path, change, message):
    tpdf.run("syngas-m-modelled", small_jet, output=tmp_path / "out.nc")
    with pytest.raises(tpdf.InputError, match=message):
        tpdf.run("syngas-m-modelled", small_jet | change, output=tmp_path / "out.nc", resume=True)


def test_a_table_may_move_but_not_change(small_jet, tmp_path):
    options = {"output": tmp_path / "out.nc", "resume": True}
    tpdf.run("syngas-m-modelled", small_jet, output=tmp_path / "out.nc")
    table = shutil.copy(bundled_folder() / "tables/syngas-m.nc", tmp_path / "moved.nc")
    assert tpdf.run("syngas-m-modelled", small_jet | {"flow.table": table}, **options).complete
    xr.load_dataset(table).assign(diffusivity=lambda old: 2 * old.diffusivity).to_netcdf(table)
    with pytest.raises(tpdf.InputError, match="flow.table was a file with checksum"):
        tpdf.run("syngas-m-modelled", small_jet | {"flow.table": table}, **options)


def test_a_damaged_checkpoint_is_refused(small_jet, tmp_path):
    tpdf.run("syngas-m-modelled", small_jet, output=tmp_path / "out.nc")
    checkpoint = tmp_path / "out.checkpoint.nc"
    checkpoint.write_bytes(checkpoint.read_bytes()[:5000])
    with pytest.raises(tpdf.InputError, match="damaged"):
        tpdf.run("syngas-m-modelled", small_jet, output=tmp_path / "out.nc", resume=True)


def test_resuming_nothing_starts_the_run_and_says_so(small_jet, tmp_path):
    with pytest.warns(UserWarning, match="no checkpoint"):
        assert tpdf.run("syngas-m-modelled", small_jet, output=tmp_path / "out.nc", resume=True).complete


DECAY = {"particles": 30, "mixing.model": "iem", "time.step": 0.1, "time.end": 1.05}


def test_the_checkpoint_of_a_finished_run_blocks_nothing_once_its_result_is_deleted(tmp_path):
    output = tmp_path / "out.nc"
    tpdf.run("inert-decay", DECAY, output=output)
    with pytest.raises(tpdf.InputError, match="out.nc exists"):
        tpdf.run("inert-decay", DECAY, output=output)
    output.unlink()
    assert tpdf.run("inert-decay", DECAY | {"particles": 31}, output=output).complete


def test_that_of_an_unfinished_run_is_still_guarded(tmp_path, monkeypatch):
    monkeypatch.setattr(Loop, "advance", interrupted(Loop.advance, at=4))
    with pytest.raises(Stopped):
        tpdf.run("inert-decay", DECAY, output=tmp_path / "out.nc")
    (tmp_path / "out.nc").unlink()
    with pytest.raises(tpdf.InputError, match="checkpoint.nc exists. Go on from it with --resume"):
        tpdf.run("inert-decay", DECAY, output=tmp_path / "out.nc")


def interrupted(function, at):
    """As if Ctrl-C came in one call. The calls are counted in `calls`."""

    def counted(*arguments):
        counted.calls += 1
        if counted.calls == at:
            signal.raise_signal(signal.SIGINT)
        return function(*arguments)

    counted.calls = 0
    return counted


CMC = {"cmc.points": 15, "cmc.tolerance": 0.02, "time.end": 2e-4, "time.step": 2e-5, "output.interval": 5e-5}


def test_cmc_resumes_between_two_samples_to_the_same_numbers(tmp_path, monkeypatch):
    attempt = ConditionalMeans._attempt
    monkeypatch.setattr(ConditionalMeans, "_attempt", whole := interrupted(attempt, at=None))
    unbroken = tpdf.run("cmc-hydrogen-modelled", CMC)
    monkeypatch.setattr(ConditionalMeans, "_attempt", parts := interrupted(attempt, at=whole.calls - 4))
    with pytest.raises(Stopped, match="--resume"):
        tpdf.run("cmc-hydrogen-modelled", CMC, output=tmp_path / "out.nc")
    so_far = xr.load_dataset(tmp_path / "out.nc")
    assert not so_far.complete and 1 < so_far.time.size < unbroken.time.size
    xr.testing.assert_equal(
        tpdf.run("cmc-hydrogen-modelled", CMC, output=tmp_path / "out.nc", resume=True), unbroken
    )
    assert parts.calls == whole.calls


def test_a_sweep_takes_cmc_on_to_a_later_end(tmp_path):
    def planned(end):
        return plan_sweep("cmc-hydrogen-modelled", {"seed": [0]}, tmp_path, CMC | {"time.end": end}, False)[
            1
        ][0]

    planned(2e-4)()
    assert planned(2e-4).finished
    later = planned(3e-4)
    assert later.resume
    later()
    unbroken = tpdf.run("cmc-hydrogen-modelled", CMC | {"time.end": 3e-4})
    np.testing.assert_allclose(xr.load_dataset(later.output).T_mean, unbroken.T_mean, rtol=1e-9)
