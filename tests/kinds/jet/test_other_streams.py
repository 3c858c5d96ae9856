"""A table and a case that do not belong together."""

import pytest
import xarray as xr

import tpdf
from tpdf._tables.format.table import read_table, write_table

SMALL = {"particles": 30, "mesh.cells": 8, "time.end": 4e-7}
pytestmark = pytest.mark.filterwarnings("ignore")


@pytest.fixture(scope="module")
def imported():
    """A bundled table without its record of the case, as if it were another code's."""
    table = read_table(tpdf.Case.load("syngas-l").flow.table).isel(time=[0, 1])
    kept = ["density", "velocity", "diffusivity", "mixing_frequency", "initial_T", "initial_Y"]
    return xr.Dataset(table[kept].data_vars, attrs={"source": "costs $5, or $\\six$"})


def run_on(table, folder, keys=()):
    write_table(table, folder / "table.nc")
    return tpdf.run("syngas-l-narrow", SMALL | {"flow.table": folder / "table.nc"} | dict(keys))


def test_a_changed_stream_takes_the_place_of_the_start_of_our_own_dns():
    result = tpdf.run("syngas-l", SMALL | {"jet.oxidiser.T": 900})
    assert float(result.T_mean[0, -1]) == pytest.approx(900)
    assert "another jet.oxidiser" in result.warnings


def test_the_start_of_an_imported_table_says_which_stream_it_overrules(imported, tmp_path):
    plain = run_on(imported, tmp_path)
    assert "overrules" not in plain.warnings and "density" not in plain.warnings
    tpdf.plot(plain.assign_attrs(name="$\\a$")).draw_without_rendering()
    assert "overrules jet.oxidiser" in run_on(imported, tmp_path, {"jet.oxidiser.T": 900}).warnings


def test_an_imported_table_is_checked_against_the_jets_size_and_density(imported, tmp_path):
    with pytest.raises(tpdf.InputError, match="jet.height is .* units"):
        run_on(imported.assign_coords(y=imported.y.values * 1e3), tmp_path)
    assert "oxidiser's density" in run_on(imported.assign(density=imported.density / 2), tmp_path).warnings
