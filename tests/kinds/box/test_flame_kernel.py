import cantera as ct
import numpy as np
import pytest
import xarray as xr

import tpdf
from tpdf._chemistry.loading import load_gas
from tpdf._chemistry.streams import Stream
from tpdf._flamelet import laminar_flame as module
from tpdf._flamelet.laminar_flame import laminar_flame

KERNEL = "box.start.flame_kernel"
MIXTURE = Stream(T=800, X="CH4: 0.7, O2: 2, N2: 7.52")
ONE_STEP = {"time.end": 5e-7, "output.snapshots": [0], "mixing.model": "iem"}


@pytest.fixture(scope="module")
def start():
    return tpdf.run("premixed-kernel-modelled", ONE_STEP).isel(time=0, snapshot_time=0)


def test_the_kernel_has_its_diameter(start):
    gas = ct.SolutionArray(load_gas("methane"), start.sizes["particle"])
    gas.TPY = start.particle_T.values, float(start.pressure), start.particle_Y.values
    volume = start.particle_weight.values * gas.volume_mass
    inside = volume[start.particle_c > 0.5].sum() / volume.sum()
    # The sample is stratified, so the error is at most one particle's volume.
    assert inside == pytest.approx(np.pi * 2**2 / 8**2, abs=volume.max() / volume.sum())


def test_the_box_holds_the_mass_that_it_had_before_the_kernel_grew(start):
    """The paper's 1.21 atm came from burning at constant volume from 1 atm. Its kernel is "4 mm"."""
    gas = load_gas("methane")
    gas.TPX = 800, ct.one_atm, MIXTURE.X
    assert start.density == pytest.approx(gas.density, rel=0.02)


def test_the_series_is_the_stated_formula_and_is_marked_as_modelled(start):
    series = tpdf.Case.load("premixed-kernel-modelled").box.mixing_frequency
    np.testing.assert_allclose(series.values, 2 / (0.29e-3 + 0.92 * np.array(series.time)), atol=0.5)
    assert "Modelled" in start.attrs["source"]


def test_the_laminar_flame_is_as_thick_as_the_papers():
    gas = load_gas("methane")
    flame = laminar_flame(gas, MIXTURE, ct.one_atm, "unburnt")
    states = ct.SolutionArray(gas, len(flame.distance))
    states.HPY = flame.phi[-1], ct.one_atm, flame.phi[:-1].T
    thickness = np.ptp(states.T) / np.gradient(states.T, flame.distance).max()
    assert thickness == pytest.approx(0.3e-3, abs=0.05e-3)
    assert flame.progress(flame.phi_at(np.array([-1.0, 0.0]))) == pytest.approx([0, 0.5], abs=1e-6)


def test_a_flame_is_solved_again_only_if_its_input_or_its_file_has_changed(tmp_path, monkeypatch):
    gas = load_gas("methane")
    flame = laminar_flame(gas, MIXTURE, ct.one_atm, "unburnt")
    solved = []
    profiles = np.vstack([flame.distance, flame.density, flame.phi])
    monkeypatch.setattr(module, "cache_directory", lambda: tmp_path)
    monkeypatch.setattr(module, "_solve", lambda *_: solved.append(1) or profiles)

    def solves(gas=gas, stream=MIXTURE, pressure=ct.one_atm):
        solved.clear()
        laminar_flame(gas, stream, pressure, "unburnt")
        return bool(solved)

    assert solves()
    assert not solves(load_gas("methane"))
    (path,) = tmp_path.iterdir()
    path.write_bytes(path.read_bytes()[:200])
    assert solves()
    assert solves(pressure=2e5)
    assert solves(stream=MIXTURE.model_copy(update={"T": 700}))
    fewer = {"species": gas.species(), "reactions": gas.reactions()[1:]}
    assert solves(
        ct.Solution(thermo="ideal-gas", kinetics="gas", transport_model="mixture-averaged", **fewer)
    )


def test_a_run_that_solves_its_flame_equals_one_that_reads_it(tmp_path, monkeypatch):
    """Differential diffusion shows it, since its Lewis numbers come from the gas that solved the flame."""
    monkeypatch.setattr(module, "cache_directory", lambda: tmp_path)
    settings = {"particles": 60, "mesh.cells": 12, "time": {"step": 1e-6, "end": 2e-6}}
    solved, read = (tpdf.run("bunsen-modelled", settings | {"mixing.model": "emst-dd"}) for _ in range(2))
    assert len(list(tmp_path.iterdir())) == 1
    xr.testing.assert_equal(solved, read)


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("diameter", "9 mm", "does not fit"),
        ("unburnt.X", "O2: 1, N2: 3.76", "does not burn"),
        ("unburnt.burnt", True, "does not burn"),
        ("unburnt.X", "CH5: 1", "no species 'CH5'"),
    ],
)
def test_bad_input_is_refused(key, value, message):
    with pytest.raises(tpdf.InputError, match=message):
        tpdf.run("premixed-kernel-modelled", {f"{KERNEL}.{key}": value})
