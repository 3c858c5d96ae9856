"""What was written for the released set-ups of the bundled cases still gets them."""

import shutil
from pathlib import Path

import pytest
import xarray as xr

import tpdf
from tpdf._input.bundled import bundled_folder
from tpdf._loading.earlier import load_case
from tpdf._studies.plan import plan_sweep
from tpdf._studies.sweep import run_sweep

SAMPLES = Path(__file__).parents[1] / "samples"
BRIEF = {"mesh.cells": 8, "particles": 12, "time.end": 4e-7, "output.interval": 2e-7, "output.bins": 2}

pytestmark = pytest.mark.filterwarnings("ignore:.*short of particles", "ignore:The step is too long")


def case_meant(*arguments, **options):
    return load_case(*arguments, **options)._name


@pytest.mark.parametrize(
    ("name", "earlier"),
    [
        ("syngas-l", "syngas-l-narrow"),
        ("syngas-m", "syngas-m-modelled"),
        ("ethylene-1", "ethylene-1-modelled"),
        ("ethylene-2", "ethylene-2-coarse"),
    ],
)
def test_a_released_checkpoint_of_a_bundled_case_goes_on(name, earlier, tmp_path):
    """The samples are those of release 530b52b, or 512dc72 for ethylene 2, with the keys `BRIEF`."""
    shutil.copy(SAMPLES / f"{name}-v1.checkpoint.nc", tmp_path / "out.checkpoint.nc")
    keys = BRIEF | {"time.end": 8e-7}
    with pytest.warns(UserWarning, match=f"This runs {earlier}.*out.checkpoint.nc is of it"):
        resumed = tpdf.run(name, keys, output=tmp_path / "out.nc", resume=True)
    xr.testing.assert_allclose(resumed.T_mean, tpdf.run(earlier, keys).T_mean, rtol=1e-3)


def test_a_checkpoint_of_todays_case_is_not_taken_for_an_earlier_one(tmp_path):
    tpdf.run("syngas-m", BRIEF, output=tmp_path / "out.nc")
    assert case_meant("syngas-m", BRIEF, tmp_path / "out.checkpoint.nc") == "syngas-m"


def test_a_checkpoint_on_the_coarse_table_of_syngas_stays_on_it(tmp_path):
    tpdf.run("syngas-m-coarse", BRIEF, output=tmp_path / "out.nc")
    with pytest.warns(UserWarning, match="is of it"):
        assert case_meant("syngas-m", BRIEF, tmp_path / "out.checkpoint.nc") == "syngas-m-coarse"


def test_a_sweep_that_began_with_the_earlier_case_keeps_to_it(tmp_path, in_this_process):
    shutil.copy(SAMPLES / "syngas-m-v1.checkpoint.nc", tmp_path / "seed=0.checkpoint.nc")
    with pytest.warns(UserWarning, match="This runs syngas-m-modelled"):
        sweep = run_sweep("syngas-m", {"seed": [0, 1]}, tmp_path, BRIEF, processes=1)
    assert all("k-epsilon" in source for source in sweep.source.values)


@pytest.mark.parametrize(
    ("name", "keys", "saves_table", "reason"),
    [
        ("syngas-l", {"flow.table": "syngas-l"}, False, "the table syngas-l goes with it"),
        ("syngas-l", {"flow.table": "syngas-l-dns"}, False, "the table syngas-l-dns goes with it"),
        ("ethylene-1", {"flow.table": "ethylene-1-dns"}, False, "runs ethylene-1-coarse.*goes with it"),
        ("syngas-m", {"time.end": "260 us"}, False, "time.end is past"),
        ("ethylene-2", {"time.end": "400 us"}, False, "time.end is past"),
        ("premixed-kernel", {"time.end": "0.3 ms"}, False, "time.end is past"),
        ("cmc-hydrogen", {"time.end": "20 ms"}, False, "time.end is past"),
        ("premixed-kernel", {"box.mixing_frequency.values": [5000] * 9}, False, "fit it alone"),
        ("ethylene-2", {}, True, "only it makes a table"),
    ],
)
def test_keys_that_fit_only_the_earlier_case_get_it(name, keys, saves_table, reason):
    with pytest.warns(UserWarning, match=reason):
        assert case_meant(name, keys, saves_table=saves_table).startswith(f"{name}-")


@pytest.mark.parametrize("keys", [{}, {"flow.table": None}, {"flow.table": "syngas-m-dns"}, {"time.end": 1}])
def test_other_keys_get_todays_case(keys):
    assert case_meant("syngas-m", keys) == "syngas-m"


def test_a_users_table_with_its_own_start_gets_todays_case_which_has_the_papers_jet_time(tmp_path):
    table = xr.load_dataset(bundled_folder() / "tables/syngas-l-dns.nc").drop_attrs(deep=False)
    table[["density", "velocity", "diffusivity", "mixing_frequency", "initial_T", "initial_Y"]].to_netcdf(
        tmp_path / "own.nc"
    )
    keys = {"flow.table": tmp_path / "own.nc"}
    assert "no effect" not in tpdf.run("syngas-l", BRIEF | keys).warnings
    assert case_meant("ethylene-1", keys) == "ethylene-1"
    assert tpdf.Case.load("ethylene-1").jet.jet_time == tpdf.Case.load("ethylene-1-modelled").jet.jet_time


def test_loading_running_and_a_sweep_agree_and_a_sweep_has_one_flame(tmp_path):
    with pytest.warns(UserWarning, match="This runs syngas-m-modelled"):
        assert tpdf.Case.load("syngas-m", {"time.end": "260 us"}) == tpdf.Case.load(
            "syngas-m-modelled", {"time.end": 260e-6}
        )
    with pytest.warns(UserWarning, match="This runs syngas-m-modelled") as said:
        _, runs = plan_sweep("syngas-m", {"time.end": ["200 us", "260 us"]}, tmp_path, {}, overwrite=False)
    assert [run.case for run in runs] == ["syngas-m-modelled"] * 2 and len(said) == 1
