"""Files of every released format version open whole. The samples are never regenerated."""

import shutil
from pathlib import Path

import netCDF4
import numpy as np
import pytest
import xarray as xr

import tpdf
from tpdf._figures.standard import figures_of
from tpdf._results.result import read_result
from tpdf._studies.sweep import run_sweep

SAMPLES = Path(__file__).parent / "samples"


def test_a_version_1_case_starts_as_it_did():
    stored, now = read_result(SAMPLES / "result-v1.nc"), tpdf.run(SAMPLES / "case-v1.yaml")
    assert all(now[name].dims == stored[name].dims for name in stored.variables)
    np.testing.assert_allclose(now.time, stored.time)
    np.testing.assert_allclose(now.T_mean[0], stored.T_mean[0], rtol=1e-3)


def test_a_version_1_result_is_drawn_and_its_case_still_loads(tmp_path):
    stored = read_result(SAMPLES / "result-v1.nc")
    assert len([draw([stored]) for draw in figures_of([stored]).values()]) == 6
    (tmp_path / "case.yaml").write_text(stored.case, encoding="utf-8")
    assert tpdf.Case.load(tmp_path / "case.yaml").jet.height == 0.96e-3


def test_a_version_1_calibration_is_drawn_and_a_convergence_has_its_layout_today(in_this_process):
    fit = xr.load_dataset(SAMPLES / "calibration-v1.nc")
    assert tpdf.plot(SAMPLES / "calibration-v1.nc").axes[0].get_title().startswith(f"{fit.best.item():.3g} ±")
    stored = xr.load_dataset(SAMPLES / "convergence-v1.nc")
    now = tpdf.converge("inert-decay", {"particles": 20, "time.end": 0.1, "time.step": 0.1}, seeds=2)
    assert all(now[name].dims == stored[name].dims for name in stored.variables)


def test_a_version_1_checkpoint_resumes(tmp_path):
    stored = read_result(SAMPLES / "result-v1.nc")
    shutil.copy(SAMPLES / "result-v1.checkpoint.nc", tmp_path / "out.checkpoint.nc")
    resumed = tpdf.run(
        SAMPLES / "case-v1.yaml", {"time.end": 1.2e-6}, output=tmp_path / "out.nc", resume=True
    )
    xr.testing.assert_equal(resumed[list(stored.data_vars)].isel(time=slice(3)), stored)
    assert float(resumed.T_mean[3, 0]) == pytest.approx(float(stored.T_mean[2, 0]), rel=0.05)


EARLIER_RUNS = {
    "pasr-hydrogen": {"reactor.settling": 0.01, "time.step": 2e-5, "output.interval": 2e-4},
    "bunsen": {"mesh.cells": 4, "mixing.model": "iem-dd", "output.interval": 1e-6},
}


@pytest.mark.filterwarnings("ignore:This runs bunsen-modelled")
@pytest.mark.parametrize("name", EARLIER_RUNS)
def test_version_1_checkpoints_of_other_kinds_go_on_as_an_unbroken_run(name, tmp_path):
    """The samples are those of the bundled cases with these keys, after one interval."""
    keys = EARLIER_RUNS[name] | {"particles": 24, "output.bins": 2, "output.mixing_rates": False}
    keys["time.end"] = 2 * keys["output.interval"]
    shutil.copy(SAMPLES / f"{name}-v1.checkpoint.nc", tmp_path / "out.checkpoint.nc")
    resumed = tpdf.run(name, keys, output=tmp_path / "out.nc", resume=True)
    unbroken = tpdf.run("bunsen-modelled" if name == "bunsen" else name, keys)
    for statistic in ("T_mean", "stationary_T_mean" if name == "pasr-hydrogen" else "v_rms"):
        np.testing.assert_allclose(resumed[statistic], unbroken[statistic], rtol=2e-3)


def test_a_checkpoint_from_a_cpu_that_rounds_otherwise_keeps_its_bins(tmp_path):
    with netCDF4.Dataset(
        shutil.copy(SAMPLES / "result-v1.checkpoint.nc", tmp_path / "out.checkpoint.nc"), "a"
    ) as file:
        bins = file["statistics"]["Y_bin"]
        bins[:], count = bins[:] * (1 + 1e-15), len(bins)
    resumed = tpdf.run(
        SAMPLES / "case-v1.yaml", {"time.end": 1.2e-6}, output=tmp_path / "out.nc", resume=True
    )
    assert resumed.sizes["Y_bin"] == count


def test_a_version_1_sweep_opens_and_the_same_sweep_has_its_layout_today(tmp_path, in_this_process):
    """The sample is that of `tpdf sweep pasr-hydrogen`, with these keys varied and set."""
    varied = {"mixing.model": ["iem", "mc"], "seed": [1, 2]}
    settings = {"particles": 40, "chemistry.integrator": "none", "reactor.settling": 0.2}
    settings |= {"time.end": 1.4e-3, "output.interval": 0.7e-3, "output.bins": 2}
    stored = xr.load_dataset(SAMPLES / "sweep-v1.nc")
    assert (stored.format, stored.format_version) == ("tpdf sweep", 1)
    assert stored.complete.all()
    (tmp_path / "case.yaml").write_text(stored.case.values[1, 1], encoding="utf-8")
    case = tpdf.Case.load(tmp_path / "case.yaml")
    assert (case.mixing.model, case.seed) == ("mc", 2)

    now = run_sweep("pasr-hydrogen", varied, tmp_path, settings, processes=1)
    for name, variable in stored.variables.items():
        assert (now[name].dims, now[name].attrs.get("units")) == (variable.dims, variable.attrs.get("units"))


@pytest.mark.parametrize("name", ["result-v1.nc", "result-v1.checkpoint.nc"])
def test_a_newer_version_is_refused(tmp_path, name):
    with netCDF4.Dataset(shutil.copy(SAMPLES / name, tmp_path / name), "a") as file:
        file.format_version = 99
    with pytest.raises(tpdf.InputError, match="Upgrade tpdf"):
        if "checkpoint" in name:
            tpdf.run(SAMPLES / "case-v1.yaml", output=tmp_path / "result-v1.nc", resume=True)
        read_result(tmp_path / name)
