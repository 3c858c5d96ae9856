"""Another mechanism on a jet's table, and too few cells for its initial flame."""

import re

import pytest
import xarray as xr

import tpdf
from tpdf._input.bundled import bundled_folder
from tpdf._kinds import build

BRIEF = {"particles": 30, "time.end": 2e-7, "output.interval": 2e-7}


def test_the_papers_chemistry_runs_on_a_table_of_the_stand_in_and_says_so():
    own, other = (
        tpdf.run("ethylene-1-coarse", BRIEF | {"mechanism": name})
        for name in ("ethylene", "ethylene-lignell")
    )
    xr.testing.assert_allclose(other.T_mean[0], own.T_mean[0])
    assert other.reference == f"{own.reference}; with other chemistry (ethylene)"
    assert "other chemistry (ethylene)" in other.summary and "other chemistry" not in own.summary


def test_a_mechanism_that_spells_its_species_otherwise_has_them_all(shared):
    result = tpdf.run(
        "ethylene-1-coarse", BRIEF | {"mechanism": shared / "mechanisms/ethylene-lignell-skeletal.yaml"}
    )
    assert "lacks" not in result.warnings
    assert result.Y_mean[0].sel(species="CH2Z").max() > 0
    assert "CH2Z" in result.reference_species


def test_a_missing_minor_species_is_told_of_and_a_major_one_refused(tmp_path):
    table = xr.load_dataset(bundled_folder() / "tables/syngas-m-dns.nc").drop_attrs(deep=False)
    table.assign_coords(species=[name.replace("HCO", "CH3O") for name in table.species.values]).to_netcdf(
        tmp_path / "own.nc"
    )
    with pytest.warns(UserWarning, match="flow.table: the mechanism lacks CH3O, .* enthalpy was kept"):
        result = tpdf.run(tpdf.Case.load("syngas-m"), BRIEF | {"flow.table": tmp_path / "own.nc"})
    assert "with other chemistry" in result.reference
    keys = {"flow.table": tmp_path / "own.nc", "mechanism": "hydrogen", "jet.fuel.X": {"H2": 1}}
    with pytest.raises(tpdf.InputError, match="no species 'CO2?', which is a major one"):
        tpdf.run(tpdf.Case.load("syngas-m"), BRIEF | keys)


def smearing(name, **keys):
    return "".join(it for it in build(tpdf.Case.load(name, keys)).notices() if "too few cells" in it)


@pytest.mark.parametrize(
    "name", ["syngas-l", "syngas-m", "syngas-h", "ethylene-1", "ethylene-2", "ethylene-3"]
)
def test_the_bundled_cells_resolve_the_initial_flame(name):
    assert not smearing(name)


def test_too_few_cells_are_warned_of_with_the_number_that_is_enough():
    enough = int(re.search(r"Raise mesh.cells to (\d+)", smearing("ethylene-3", mesh={"cells": 24}))[1])
    assert smearing("ethylene-3", mesh={"cells": enough - 1})
    assert not smearing("ethylene-3", mesh={"cells": enough})
    assert not smearing("ethylene-3", mesh={"cells": 24}, chemistry={"integrator": "none"})
