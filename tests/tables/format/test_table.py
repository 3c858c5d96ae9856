"""The table format, and `tpdf table check`."""

import pickle
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

from tpdf._errors import InputError
from tpdf._figures.table import draw
from tpdf._tables.format.check import continuity, describe
from tpdf._tables.format.folding import fold
from tpdf._tables.format.table import read_table, usable, write_table

SAMPLE = Path(__file__).parents[2] / "samples" / "table-v1.nc"


@pytest.fixture
def table():
    """A uniform expansion, ρ = exp(−at) and V = ay, which satisfies continuity."""
    table = xr.Dataset(coords={"time": np.linspace(0, 1e-3, 11), "y": np.linspace(0, 2e-3, 6)})
    table = table.assign(density=np.exp(-500 * table.time), velocity=500 * table.y)
    return usable(table.assign(diffusivity=1e-3, mixing_frequency=2e3).assign_attrs(source="mine"), "table")


def test_the_stored_version_1_opens(jet):
    table = read_table(SAMPLE)
    assert table.format_version == 1 and table.source == "a manufactured field"
    assert table.Z_mean[1].values == pytest.approx(jet.exact(table.y.values, 1e-4)["Z_mean"])
    assert {"k", "c_phi", "initial_Y", "initial_sample_Y", "conditional_T_pdf"} <= set(table)
    with xr.open_dataset(SAMPLE) as plain:
        assert all("units" in field.attrs for field in plain.values())


def test_a_table_survives_writing_and_other_units(table, tmp_path):
    write_table(table, tmp_path / "a.nc")
    xr.testing.assert_identical(read_table(tmp_path / "a.nc"), table)
    other = table.assign_coords(y=("y", 1e3 * table.y.values, {"units": "mm"})).transpose()
    other.isel(time=slice(None, None, -1)).to_netcdf(tmp_path / "b.nc")
    xr.testing.assert_allclose(read_table(tmp_path / "b.nc"), table)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda t: t.assign_attrs(format_version=2), "newer tpdf"),
        (lambda t: t.drop_vars("velocity"), "lacks velocity"),
        (lambda t: t.isel(time=[0]), "at least two values"),
        (lambda t: t.isel(y=[0, 1, 1]), "y = 0.0004 occurs twice"),
        (lambda t: t.assign_coords(y=t.y.where(t.y > 0)), "y has values that are NaN"),
        (lambda t: t.assign_coords(y=t.y + 1), "no nearer to 0"),
        (lambda t: t.assign(density=0.0), "density is zero or negative"),
        (lambda t: t.assign(density="heavy"), "does not hold numbers"),
        (lambda t: t.assign(density=t.density.expand_dims(x=2)), "must be on .time, y."),
        (lambda t: t.assign(density=t.density.assign_attrs(units="K")), "a density is needed"),
        (lambda t: t.assign(mixing_frequency=-1.0), "mixing_frequency is negative"),
        (lambda t: t.assign(velocity=t.velocity.where(t.y > 0)), "gaps.* at 11 of 66 points"),
        (lambda t: t.assign(initial_T=300.0), "needs both initial_T and initial_Y"),
        (lambda t: t.assign(initial_T=300.0, initial_Y=("species", [1.0])), "species have no names"),
        (lambda t: t.assign(initial_T=300.0, initial_Y=("species", [0.5]), species=["N2"]), "sum to 1"),
    ],
)
def test_refusals_name_the_cause(table, change, message):
    with pytest.raises(InputError, match=message):
        usable(change(table), "table")


def test_only_netcdf_is_opened(table, tmp_path):
    (tmp_path / "a.nc").write_bytes(pickle.dumps(table))
    with pytest.raises(InputError, match="not a netCDF file"):
        read_table(tmp_path / "a.nc")
    with pytest.raises(InputError, match="There is no table"):
        read_table(tmp_path / "b.nc")


@given(st.integers(0, 2**32))
def test_folding_keeps_mass_and_scalar(seed):
    density, velocity, Z = np.random.default_rng(seed).uniform(0.1, 1, (3, 2, 7))
    fields = {"density": density, "velocity": velocity, "Z_mean": Z}
    table = xr.Dataset({name: (("time", "y"), f) for name, f in fields.items()}, {"y": np.arange(-3.0, 4)})
    whole, half = (
        [t.density.integrate("y"), (t.density * t.Z_mean).integrate("y")] for t in (table, fold(table))
    )
    assert np.array(whole) == pytest.approx(2 * np.array(half))


def test_the_continuity_residual(table):
    assert abs(continuity(table).drift).max() < 2e-4  # the box scheme's (a dt)² a t / 12
    assert not any("Warning" in line for line in describe(table))
    still = table.assign(velocity=0 * table.velocity)
    assert continuity(still).drift[-1].values == pytest.approx(1 - np.exp(0.5))
    assert "100.0% of the larger term" in str(describe(still)) and "conserve mass" in str(describe(still))


def test_check_warns_of_gaps(table):
    report = str(describe(table.assign(T_mean=table.density.where(table.y > 0)).drop_isel(time=4)))
    assert "time has a gap from 0.0003 to 0.0005 s" in report and "T_mean has 10 gaps" in report


def test_the_figure_names_its_source_and_marks_faults(table):
    table.diffusivity[2, 3] = -1.0
    figure = draw(table)
    assert figure.get_suptitle() == "Source: mine"
    (marks,) = (line for axes in figure.axes for line in axes.lines)
    assert marks.get_xydata()[0] == pytest.approx([1.2, 0.2])


def test_check_draws_a_faulty_table_and_then_fails(table_command, table):
    write_table(table, "good.nc")
    assert "A run can use this table" in table_command("check", "good.nc", "--no-plot")
    table.diffusivity[2, 3], table.density[1, 1] = -1.0, np.nan
    write_table(table, "bad.nc")
    with pytest.raises(InputError, match="density has gaps.*\n.*diffusivity is negative"):
        table_command("check", "bad.nc")
    assert Path("bad.png").read_bytes().startswith(b"\x89PNG")
    with pytest.raises(InputError, match="bad.png exists"):
        table_command("check", "bad.nc")
