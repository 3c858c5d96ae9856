import itertools
import json

import numpy as np
import pytest
import xarray as xr

import tpdf
from tpdf._mixing.options import MODELS
from tpdf._running.schedule import Schedule


@pytest.mark.parametrize("model", MODELS)
def test_a_seed_gives_the_same_numbers_on_any_number_of_threads(small_jet, model):
    settings = small_jet | {"mixing.model": model, "flow.table": None, "output.snapshots": [12e-6]}
    one, *others = (tpdf.run("syngas-m-modelled", settings, threads=threads) for threads in (1, 2, 3))
    for other in others:
        xr.testing.assert_equal(one, other)


def test_another_seed_gives_other_numbers(small_jet):
    first, second = (tpdf.run("syngas-m-modelled", small_jet | {"seed": seed}) for seed in (0, 1))
    assert not np.array_equal(first.T_mean[-1], second.T_mean[-1])


def test_taking_outputs_does_not_change_the_run(small_jet):
    sparse = tpdf.run("syngas-m-modelled", small_jet | {"output.interval": 1})
    dense = tpdf.run("syngas-m-modelled", small_jet | {"output": {"snapshots": [3e-6], "mixing_rates": True}})
    np.testing.assert_array_equal(sparse.Y_rms[-1], dense.Y_rms[-1])


def test_the_result_opens_with_plain_xarray_and_describes_itself(small_jet, tmp_path):
    result = tpdf.run(
        "syngas-m-modelled", small_jet | {"output.snapshots": [0, 6e-6]}, output=tmp_path / "out.nc"
    )
    with xr.open_dataset(tmp_path / "out.nc") as stored:
        xr.testing.assert_identical(stored, result)
    np.testing.assert_allclose(result.time, [0, 2e-6, 4e-6, 6e-6, 8e-6, 10e-6, 12e-6, 12.1e-6])
    assert result.Y_mean.dims == ("time", "y", "species")
    assert result.source == "k-epsilon model, not DNS"
    assert json.loads(result.versions)["tpdf"] == tpdf.__version__
    assert all("units" in result[name].attrs for name in result.data_vars if name != "particle_weight")

    (tmp_path / "again.yaml").write_text(result.case, encoding="utf-8")
    xr.testing.assert_equal(tpdf.run(tmp_path / "again.yaml"), result)


def test_statistics_are_those_of_the_snapshot(small_jet):
    result = tpdf.run("syngas-m-modelled", small_jet | {"output.snapshots": [6e-6]}).sel(
        time=6e-6, method="nearest"
    )
    T, Z, weight, y = (result[f"particle_{name}"].values[0] for name in ("T", "Z", "weight", "position"))
    cell = np.floor(y / (2 * float(result.y[0]))) == 2
    mean = np.average(T[cell], weights=weight[cell])
    assert result.T_mean[2] == pytest.approx(mean)
    assert result.T_rms[2] == pytest.approx(np.sqrt(np.average((T[cell] - mean) ** 2, weights=weight[cell])))
    assert result.conditional_T_mean[20] == pytest.approx(np.average(T, weights=weight * (Z // 0.02 == 20)))
    assert result.conditional_T_pdf[20].sum() * float(result["T"][1] - result["T"][0]) == pytest.approx(1)


@pytest.mark.parametrize(
    ("change", "warning"),
    [
        ({"mixing.c_phi": 200}, "too long for the mixing frequency"),
        ({"mesh.cells": 400, "time.step": 1e-6}, "too long for the cell size"),
        ({"flow.table": None, "mesh": {"width": 0.9e-3, "cells": 8}}, "reaches the outer boundary"),
        ({"particles": 8}, "short of particles"),
        ({"jet.velocity": 100}, "the table was made for 194"),
        ({"pressure": "1.5 atm"}, "initial density is up to"),
        ({"flow.schmidt": 1}, "flow.schmidt has no effect"),
        ({"output.snapshots": "1 s"}, "ends before 1 s"),
    ],
)
def test_a_doubtful_run_warns_once(small_jet, change, warning):
    with pytest.warns(UserWarning) as caught:
        result = tpdf.run("syngas-m-modelled", small_jet | change)
    assert sum(warning in str(item.message) for item in caught) == 1
    assert warning in result.warnings


@pytest.mark.parametrize("case", ["syngas-m", "ethylene-1-coarse"])
def test_a_large_mixing_frequency_is_warned_of_only_where_there_is_something_to_mix(case):
    keys = {"mesh.cells": 24, "particles": 40, "chemistry.integrator": "none", "time.end": 4e-5}
    usual = tpdf.run(case, keys)
    assert float(usual.mixing_frequency.max()) * 2e-7 > 1
    assert usual.warnings == ""
    with pytest.warns(UserWarning, match="too long for the mixing frequency"):
        tpdf.run(case, keys | {"mixing.c_phi": 200})


def test_rates_that_iem_dd_misses_are_in_the_result_and_its_checkpoint(small_jet, tmp_path):
    rates = {"*": 1, "CO": 5}
    settings = small_jet | {"mixing": {"model": "iem-dd", "rates": rates}, "time.end": 4e-7}
    with pytest.warns(RuntimeWarning, match="misses the rates") as caught:
        result = tpdf.run("syngas-m-modelled", settings, output=tmp_path / "out.nc")
    assert result.warnings.splitlines() == [str(item.message) for item in caught]
    assert (
        tpdf.run("syngas-m-modelled", settings, output=tmp_path / "out.nc", resume=True).warnings
        == result.warnings
    )


def test_keys_of_another_model_are_pointed_out(small_jet):
    assert "no use for mixing.a" in tpdf.run("syngas-m-modelled", small_jet | {"mixing.a": 2}).summary


def test_a_sound_run_does_not_warn(small_jet):
    assert tpdf.run("syngas-m-modelled", small_jet | {"mesh.cells": 50}).warnings == ""


def test_nan_from_a_model_never_reaches_a_result():
    class Broken(tpdf.MixingModel):
        def mix_cell(self, cell):
            cell.phi[0] = np.nan

    with pytest.raises(tpdf.RunError, match="NaN"):
        tpdf.run("mean-gradient", {"mixing": {"model": Broken}, "particles": 30, "time.end": 0.05})


def test_a_run_that_fails_leaves_its_statistics_so_far(tmp_path):
    calls = itertools.count()

    class Failing(tpdf.MixingModel):
        def mix_cell(self, cell):
            if next(calls) == 20:
                raise ZeroDivisionError

    settings = {"mixing.model": Failing, "time.step": 0.1, "output.interval": 0.5}
    with pytest.raises(ZeroDivisionError):
        tpdf.run("inert-decay", settings, output=tmp_path / "out.nc")
    so_far = xr.load_dataset(tmp_path / "out.nc")
    assert not so_far.complete
    np.testing.assert_allclose(so_far.time, [0, 0.5, 1])


def test_round_off_in_the_end_adds_no_step():
    assert Schedule(0.1, 0.1 * 3, 1.0, ()).steps == Schedule(0.1, 0.3, 1.0, ()).whole_steps == 3
