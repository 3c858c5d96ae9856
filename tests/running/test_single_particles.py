"""Trajectories and snapshots."""

import cantera as ct
import numpy as np
import pytest
import xarray as xr

import tpdf
from tpdf._input.bundled import bundled_folder

pytestmark = pytest.mark.filterwarnings("ignore")
STIRRED = {
    "particles": 200,
    "time.end": 4e-4,
    "time.step": 5e-5,
    "output.interval": 5e-5,
    "reactor.settling": 0.1,
}


class Unmixed(tpdf.MixingModel):
    def mix_cell(self, cell):
        pass


def test_trajectories_keep_their_gas_through_splitting_and_merging_and_are_a_fair_sample():
    """Without mixing Z never changes along a true path. The jet gains mass, so most particles are merged."""
    keys = {"particles": 400, "mesh.cells": 8, "length": 0.08, "mixing.model": Unmixed}
    result = tpdf.run("propane-jet", keys | {"output.trajectories": 2000, "output.snapshots": []})
    Z = result.trajectory_Z
    assert result.mass_flow[-1] > 2 * result.mass_flow[0]
    assert float((Z.max("x") - Z.min("x")).max()) < 1e-6 and Z[-1].notnull().all()

    # The share that was there at the start, and the share that is fuel, are those of the mass flows.
    for chosen, flow in (Z[0].notnull(), result.mass_flow[0]), (Z[-1] > 0.5, result.fuel_flow[0]):
        share = float(flow / result.mass_flow[-1])
        assert float(chosen.mean()) == pytest.approx(share, abs=3 * np.sqrt(share * (1 - share) / 2000))


def test_trajectories_change_no_statistic_and_survive_threads_and_a_resume(small_jet, tmp_path):
    keys = small_jet | {"output.trajectories": 20}
    whole = tpdf.run("syngas-m-modelled", keys, threads=1)
    xr.testing.assert_equal(whole.drop_dims("trajectory"), tpdf.run("syngas-m-modelled", small_jet))
    tpdf.run("syngas-m-modelled", keys | {"time.end": 5.1e-6}, output=tmp_path / "a.nc", threads=2)
    resumed = tpdf.run("syngas-m-modelled", keys, output=tmp_path / "a.nc", resume=True, threads=2)
    xr.testing.assert_equal(resumed, whole)
    paths = tpdf.plot(whole, figure="trajectories").axes[0].collections[0].get_segments()
    np.testing.assert_allclose(paths[-1], whole[["trajectory_Z", "trajectory_T"]].to_array()[:, -2:, -1].T)


def test_a_reactors_trajectories_begin_when_their_gas_came_in():
    result = tpdf.run("pasr-hydrogen", STIRRED | {"output.trajectories": 200, "output.snapshots": [4e-4]})
    # As many as there are equal particles, so each is followed once.
    lifetime = 5e-5 * (result.trajectory_T.count("time") - 1)
    age = np.minimum(result.particle_age[0].values, 4e-4)
    assert (age < 3e-4).any()
    np.testing.assert_allclose(lifetime, age, atol=5e-5)


def test_snapshots_come_at_an_interval_with_canteras_source_terms():
    keys = {"output.snapshot_interval": "0.15 ms", "output.snapshots": [1e-4], "output.source_terms": True}
    result = tpdf.run("pasr-hydrogen", STIRRED | keys)
    np.testing.assert_allclose(result.snapshot_time, [0, 1e-4, 1.5e-4, 3e-4])
    last = result.isel(snapshot_time=-1)
    gas = ct.SolutionArray(ct.Solution(bundled_folder() / "mechanisms/hydrogen.yaml"), 200)
    gas.TPY = last.particle_T.values, float(last.snapshot_pressure), last.particle_Y.values
    expected = gas.net_production_rates * gas.molecular_weights / gas.density[:, None]
    np.testing.assert_allclose(last.particle_source, expected, rtol=1e-6, atol=1e-7 * abs(expected).max())


@pytest.mark.parametrize(
    ("case", "keys", "shown"),
    [
        ("pasr-hydrogen", STIRRED | {"output.snapshot_interval": 1e-4}, ("Z", "T")),
        (
            "bunsen-modelled",
            {"mesh.cells": 8, "time.end": 2e-6, "output.snapshot_interval": 1e-6},
            ("c", "T"),
        ),
        (
            "propane-jet",
            {"mesh.cells": 8, "length": 0.01, "output.snapshot_interval": "5 mm"},
            ("position", "Z"),
        ),
        (
            "mean-gradient",
            {"mesh.cells": 8, "time.end": 0.1, "output.snapshot_interval": 0.05},
            ("position", "phi"),
        ),
        ("inert-decay", {"time.end": 0.1, "output.snapshot_interval": 0.05}, (None, "phi")),
    ],
)
def test_any_kinds_snapshots_give_a_scatter_plot(case, keys, shown):
    result = tpdf.run(case, keys | {"particles": 20})
    panels = tpdf.plot(result, figure="scatter").axes
    assert len(panels) == 3
    for drawn, name in zip(panels[-1].lines[0].get_data(), shown, strict=True):
        np.testing.assert_array_equal(drawn, result[f"particle_{name}"][-1] if name else result.particle)
