"""Round jets that burn, near the nozzle and with few particles."""

import cantera as ct
import numpy as np
import pytest
import xarray as xr
from matplotlib.figure import Figure

import tpdf
from tpdf._kinds import build
from tpdf._kinds.round_jet.figures import figures_of
from tpdf._kinds.round_jet.outcome import burning_lines

DIAMETER = 8e-3
HYDROGEN = f"""
kind: round-jet
mechanism: h2o2.yaml
jet: {{diameter: {DIAMETER}, velocity: 35 m/s, T: 300 K, X: {{H2: 0.5, N2: 0.5}}}}
coflow: {{velocity: 0, T: 300 K, X: {{O2: 0.21, N2: 0.79}}}}
length: {14 * DIAMETER}
particles: 40
mesh: {{cells: 12}}
"""
SMALL_D = {"particles": 30, "mesh.cells": 12, "length": 7.2e-3, "output.snapshots": 3.6e-3}


@pytest.fixture(scope="module")
def hydrogen(tmp_path_factory):
    path = tmp_path_factory.mktemp("case") / "hydrogen.yaml"
    path.write_text(HYDROGEN)
    return path


@pytest.fixture(scope="module")
def flame(hydrogen):
    return tpdf.run(hydrogen, {"output.snapshots": 10 * DIAMETER})


def test_a_flame_without_a_pilot_lights_in_still_air_and_stays_lit(flame):
    assert flame.burning_index.sel(x=slice(10 * DIAMETER, None)).min() > 0.8  # where nothing holds it
    gas = ct.Solution("h2o2.yaml")
    gas.TP = 300, ct.one_atm
    gas.set_equivalence_ratio(1, "H2:0.5, N2:0.5", "O2:0.21, N2:0.79")
    gas.equilibrate("HP")
    assert 0.8 < (flame.conditional_T_mean[-1].max() - 300) / (gas.T - 300) < 1
    assert not flame.attrs["warnings"]


def test_a_flame_keeps_its_fuel_and_its_enthalpy(flame):
    for flow in flame.fuel_flow, flame.enthalpy_flow:
        np.testing.assert_allclose(flow, float(flow[0]), rtol=0.02)


def test_the_fixed_names_lie_on_x_and_r(flame):
    for name in ("Z_mean", "Z_rms", "T_mean", "T_rms", "Y_mean", "Y_rms", "density", "U_mean"):
        assert flame[name].dims[:2] == ("x", "r")
        assert np.isfinite(flame[name]).all()
    assert flame.conditional_T_mean.dims == ("x", "Z")
    assert float(flame.x[-1]) == pytest.approx(14 * DIAMETER)


def test_every_figure_is_drawn_alone_and_overlaid(flame):
    drawn = figures_of([flame, flame])
    assert set(drawn) == {"overview", "temperature", "axis", "profiles", "conditional", "burning", "scatter"}
    for draw in drawn.values():
        assert all(axes.has_data() for axes in draw([flame, flame]).axes)
    assert isinstance(tpdf.plot(flame), Figure)


def test_a_flame_that_is_not_held_never_burns_and_says_so(hydrogen):
    with pytest.warns(match="never burns"):
        cold = tpdf.run(hydrogen, {"flame_holder": 0, "length": 3 * DIAMETER})
    assert cold.T_mean.max() < 301


def test_streams_that_hold_no_flame_are_not_lit(hydrogen):
    with pytest.warns(match="cannot hold a flame|never burns") as said:
        cold = tpdf.run(hydrogen, {"jet.X": {"H2": 0.03, "N2": 0.97}, "length": DIAMETER})
    assert "cannot hold a flame" in str(said[0].message)
    assert cold.T_mean.max() < 301


def test_a_flame_that_is_mixed_too_fast_blows_off_behind_its_holder(hydrogen):
    fast = {"jet.diameter": 1e-4, "jet.velocity": 300, "flame_holder": 3e-4, "length": 2e-3}
    with pytest.warns(match=r"blows off at x/d = [3-9]"):
        tpdf.run(hydrogen, fast | {"mixing.model": "iem"})


def test_a_flame_that_reignites_has_not_blown_off():
    index = xr.DataArray([0.9, 0.9, 0.2, 0.8], {"x": [0.0, 5, 15, 30]})
    result = xr.Dataset({"burning_index": index, "stoichiometric_length": np.nan}, attrs={"jet_diameter": 1})
    assert burning_lines(result, 0.0) == (["Lowest burning index: 0.20, at x/d = 15"], "")


def test_radiation_takes_the_heat_that_the_summary_states(hydrogen, flame):
    cooled = tpdf.run(hydrogen, {"radiation": True})
    assert (
        1 < float(cooled.summary.split("Radiated: ")[1].split()[0]) < 0.02 * 8500
    )  # of the heat of combustion
    assert cooled.enthalpy_flow[-1] < flame.enthalpy_flow[-1] - 1


@pytest.mark.parametrize(("given", "sigma"), [({"mixing.model": "kerm"}, 0.18), ({"mixing.sigma": 0.3}, 0.3)])
def test_kerm_has_its_calibrated_width_unless_one_is_given(given, sigma):
    assert build(tpdf.Case.load("propane-jet", given)).domain.mixer.model.sigma == sigma


@pytest.mark.parametrize("model", ["emst-bursts", "spmm"])
def test_threads_and_restarts_change_nothing(tmp_path, model):
    settings = SMALL_D | {"mixing.model": model}
    whole = tpdf.run("sandia-d", settings, threads=1)
    tpdf.run("sandia-d", settings | {"length": 5e-3}, output=tmp_path / "out.nc", threads=2)
    resumed = tpdf.run("sandia-d", settings, output=tmp_path / "out.nc", resume=True, threads=2)
    xr.testing.assert_equal(resumed, whole)


def test_a_model_of_ones_own_takes_the_place_of_the_bundled_one():
    class Idle(tpdf.MixingModel):
        def mix_cell(self, cell):
            pass

    unmixed = tpdf.run("propane-jet", SMALL_D | {"mixing.model": Idle})
    assert unmixed.Z_pdf[-1, 1:-1].sum() == 0


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"pilot.diameter": "7 mm"}, "pilot.diameter: .* inside the jet"),
        ({"coflow.velocity": 48}, "coflow.velocity: .* at most 0.9 of jet.velocity"),
        ({"coflow.velocity": -1}, "coflow.velocity"),
        ({"time.end": 1}, "time.end: .* Give length"),
        ({"reference": "absent.csv"}, "absent.csv"),
    ],
)
def test_bad_input_is_refused_before_the_run(change, message):
    with pytest.raises(tpdf.InputError, match=message):
        tpdf.run("sandia-d", change)


@pytest.mark.filterwarnings("ignore:.*short of particles")
def test_a_heavy_jet_that_stalls_says_so():
    slow = {"jet.velocity": 0.3, "coflow.velocity": 0, "particles": 30, "mesh.cells": 8}
    with pytest.raises(tpdf.RunError, match="stalls under its own weight"):
        tpdf.run("propane-jet", slow)
