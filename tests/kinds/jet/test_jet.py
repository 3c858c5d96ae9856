import numpy as np
import pytest
import xarray as xr

import tpdf
from tpdf._chemistry.loading import load_gas
from tpdf._input.bundled import bundled_folder

BRIEF = {"mesh.cells": 24, "particles": 50, "time.end": 1e-6}


@pytest.fixture
def table():
    return xr.load_dataset(bundled_folder() / "tables/syngas-m.nc")


@pytest.mark.parametrize(
    ("case", "z_st", "slab"), [("syngas-l-narrow", 0.422, 1.1e-3), ("ethylene-2-modelled", 0.170, None)]
)
def test_the_initial_profile_has_its_height_and_the_flamelets_dissipation_rate(case, z_st, slab):
    instant = {"flow.table": None, "jet.fuel_height": slab, "time": {"step": 1e-9, "end": 1e-9}}
    result = tpdf.run(case, instant | {"mesh.cells": 1500, "particles": 30})
    start = result.isel(time=0).isel(y=slice(300, None, -1))
    assert np.interp(0.5, start.Z_mean, start.y) == pytest.approx((slab or result.jet_height) / 2, rel=0.01)

    def at_stoichiometric(values):
        return np.interp(z_st, start.Z_mean, values)

    gas = load_gas(case.split("-")[0])
    gas.TPY = at_stoichiometric(start.T_mean), 101325, [at_stoichiometric(Y) for Y in start.Y_mean.values.T]
    slope = at_stoichiometric(start.Z_mean.differentiate("y"))
    dissipation = 2 * gas.thermal_conductivity / (gas.density * gas.cp_mass) * slope**2
    assert dissipation == pytest.approx(0.75 * 2340 if case == "syngas-l-narrow" else 0.5 * 4190, rel=0.03)


def test_a_fuel_slab_that_does_not_fit_the_table_or_the_mesh_is_named():
    with pytest.warns(UserWarning, match="jet.fuel_height is 0.0015, but the table was made for 0.00096"):
        tpdf.run("syngas-m-modelled", BRIEF | {"jet.fuel_height": "1.5 mm", "time.end": 2e-7})
    with pytest.raises(tpdf.InputError, match="jet.fuel_height: a slab of 1.5 m fills the mesh"):
        tpdf.run("syngas-m-modelled", BRIEF | {"jet.fuel_height": 1.5, "flow.table": None})


def test_c_phi_makes_the_mixing_frequency_from_k_and_epsilon(table):
    result = tpdf.run("syngas-m-modelled", BRIEF | {"mixing.c_phi": 3})
    expected = (3 * table.epsilon / table.k).interp(time=result.time, y=result.y)
    np.testing.assert_allclose(result.mixing_frequency, expected, rtol=1e-6)


def test_a_table_sets_the_mesh_the_source_and_the_initial_state(table, tmp_path):
    table = table.isel(y=slice(100)).assign_coords(time=table.time + 1.0, species=["N2", "O2"])
    table["initial_T"] = "y", 600 + 1e5 * table.y.values
    table["initial_Y"] = ("y", "species"), np.tile([0.6, 0.4], (100, 1))
    table["molecular_diffusivity"] = 0 * table.diffusivity + 1e-4
    table.drop_attrs().assign_attrs(source="made up").to_netcdf(tmp_path / "own.nc")
    flow = {"table": tmp_path / "own.nc", "molecular_diffusion": True}
    with pytest.warns(UserWarning, match="outer boundary"):
        result = tpdf.run("syngas-m-modelled", BRIEF | {"flow": flow})
    assert result.source == "made up"
    assert float(result.y[0] + result.y[-1]) == pytest.approx(float(table.y[-1]))
    np.testing.assert_allclose(result.T_mean[0], 600 + 1e5 * result.y, atol=0.5)
    np.testing.assert_allclose(result.Y_mean[0].sel(species="O2"), 0.4)
    np.testing.assert_allclose(
        result.diffusivity[0], table.diffusivity[0].interp(y=result.y) + 1e-4, rtol=1e-6
    )


def test_the_closure_follows_the_particles_density_and_its_table_repeats_the_run(tmp_path):
    settings = {"mesh": {"cells": 48, "width": 3e-3}, "particles": 400, "time.end": 40e-6}
    live = tpdf.run("syngas-m-modelled", settings | {"flow.table": None}, save_table=tmp_path / "table.nc")
    replayed = tpdf.run("syngas-m-modelled", settings | {"flow.table": tmp_path / "table.nc"})
    assert replayed.source == "k-epsilon model, not DNS"
    for result in (live.isel(time=-1), replayed.isel(time=-1)):
        # The gas's own density has a standard error of 2% in a cell, and the count one of 5%.
        assert np.sqrt(((result.density / result.flow_density - 1) ** 2).mean()) < 0.04
        assert np.sqrt(((result.mass_density / result.flow_density - 1) ** 2).mean()) < 0.08
    assert np.abs(replayed.Z_mean[-1] - live.Z_mean[-1]).max() < 4 * np.sqrt(2 / 400) * live.Z_rms[-1].max()
