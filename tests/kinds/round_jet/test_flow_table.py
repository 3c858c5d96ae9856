"""A round jet on a mean flow of the user's own."""

import runpy
import shutil
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import tpdf
from tpdf._kinds import build
from tpdf._kinds.round_jet.input_figure import draw_inputs

SAMPLE = Path(__file__).parents[2] / "samples" / "round-jet-table-v1.nc"
D, BULK = 25.4e-3, 56.2
BRIEF = {"particles": 24, "mesh.cells": 8, "mixing.model": "iem", "length": 2 * D, "time.step": 4e-5}

pytestmark = pytest.mark.filterwarnings("ignore:.*short of particles")


def flow(x, r):
    """A jet that keeps its momentum as it widens."""
    width = 0.75 * D + 0.1 * x
    U = 0.5 + 1.2 * BULK * 0.75 * D / width * np.exp(-((r / width) ** 2))
    return {"U": U, "k": 0.01 * U**2, "epsilon": 4e-4 * U**3 / width}


def points(scattered=False):
    x, r = np.meshgrid(6 * D * np.linspace(0, 1, 40) ** 2, 5 * D * np.linspace(0, 1, 60) ** 2, indexing="ij")
    return x.ravel(), (r * (1 + scattered * 0.02 * np.random.default_rng(0).random(x.shape))).ravel()


def written(path, columns, delimiter=",", comments=""):
    table, header = np.column_stack(list(columns.values())), delimiter.join(columns)
    np.savetxt(path, table, "%.8g", delimiter, header=header, comments=comments)
    return path


def gridded(folder, **changes):
    x, r = points()
    columns = {"x": x, "r": r} | flow(x, r) | changes
    return written(folder / "flow.csv", {name: it for name, it in columns.items() if it is not None})


def scattered_in_mm_with_omega(folder):
    x, r = points(scattered=True)
    U, k, epsilon = flow(x, r).values()
    return written(
        folder / "flow.csv", {"x [mm]": 1e3 * x, "r/d": r / D, "U": U, "k": k, "omega": epsilon / 0.09 / k}
    )


def paraview_slice_along_z(folder):
    x, r = (np.tile(it, 2) for it in points())
    U, k, epsilon = flow(x, r).values()
    side = np.repeat([1, -1], len(x) // 2)
    lopsided = 1 + 0.2 * side * np.minimum(r / D, 1)
    columns = {'"U:0"': 0 * U, '"U:1"': 0.01 * U, '"U:2"': U, '"k"': k * lopsided, '"epsilon"': epsilon}
    return written(
        folder / "slice.csv", columns | {'"Points:0"': 0 * x, '"Points:1"': side * r, '"Points:2"': x}
    )


def openfoam_raw_wedge(folder):
    x, r = (np.tile(it, 2) for it in points())
    U, k, epsilon = flow(x, r).values()
    angle = np.repeat([0.04, -0.04], len(x) // 2)
    place = {"x": x, "y": r * np.cos(angle), "z": r * np.sin(angle)}
    for name, columns in {
        "U": {"U_x": U, "U_y": 0 * U, "U_z": 0 * U},
        "k": {"k": k},
        "epsilon": {"epsilon": epsilon},
    }.items():
        path = written(folder / f"{name}_wedge.raw", place | columns, " ", "# ")
        path.write_text(f"# {name} POINT_DATA {len(x)}\n{path.read_text()}")
    return folder


def netcdf_list(folder):
    x, r = points(scattered=True)
    table = xr.Dataset({name: ("point", it) for name, it in ({"x": 100 * x, "r": r} | flow(x, r)).items()})
    table.x.attrs["units"] = "cm"
    table.to_netcdf(folder / "flow.nc")
    return folder / "flow.nc"


def report_on(table, **keys):
    return build(tpdf.Case.load("air-jet", BRIEF | {"flow.table": table} | keys))


@pytest.mark.parametrize(
    "write", [gridded, scattered_in_mm_with_omega, paraview_slice_along_z, openfoam_raw_wedge, netcdf_list]
)
def test_each_form_gives_the_same_flow(tmp_path, write):
    report, r = report_on(write(tmp_path)), np.linspace(0, 2 * D, 9)
    for name, exact in flow(3 * D, r).items():
        found = report.domain.table.fields[name].at(3 * D, r)
        np.testing.assert_allclose(found, exact, atol=0.01 * exact.max())
    assert not report.notices()


def test_the_summary_says_where_the_density_and_the_viscosity_come_from(tmp_path):
    plain = tpdf.run("air-jet", BRIEF | {"flow.table": gridded(tmp_path), "flow.closure": "standard"})
    assert "the particles' density, and ν_t is C_μ k²/ε, with the C_μ of the standard" in plain.summary
    end = plain.isel(x=-1, r=0)
    assert float(end.diffusivity) == pytest.approx(0.09 * float(end.k**2 / end.epsilon) / 0.7, rel=0.01)

    table = gridded(tmp_path, density=np.full(2400, 1.195 / 1.25), nut=np.full(2400, 0.02))
    with pytest.warns(match="density is 25% from that of flow.table"):
        given = tpdf.run("air-jet", BRIEF | {"flow.table": table, "flow.schmidt": 0.5})
    assert "the table's density, and ν_t is the table's nu_t" in given.summary
    assert draw_inputs(report_on(table)).axes


def test_a_run_on_its_own_saved_flow_is_the_same_jet(tmp_path):
    count = 300
    keys = {"particles": count, "mesh.cells": 16, "length": 0.06, "mixing.model": "iem", "time.step": 3e-6}
    own = tpdf.run("propane-jet", keys, save_table=tmp_path / "flow.nc")
    again = tpdf.run("propane-jet", keys | {"flow.table": tmp_path / "flow.nc", "seed": 1})
    assert "saved from a run" in again.source and not again.warnings
    np.testing.assert_allclose(again.fuel_flow, own.fuel_flow, rtol=0.01)
    own, again = (it.isel(x=-1).interp(r=np.linspace(0, 0.01, 11)) for it in (own, again))
    np.testing.assert_allclose(again.U_mean, own.U_mean, rtol=0.01)
    error = float(np.sqrt(2 * (own.Z_rms**2).mean() / count))
    assert float(np.sqrt(((again.Z_mean - own.Z_mean) ** 2).mean())) < 3 * error


def test_a_resumed_run_saves_the_whole_table(tmp_path):
    files = {"output": tmp_path / "out.nc", "resume": True, "save_table": tmp_path / "resumed.nc"}
    tpdf.run("air-jet", BRIEF | {"length": D}, output=tmp_path / "out.nc")
    tpdf.run("air-jet", BRIEF, **files)
    tpdf.run("air-jet", BRIEF, save_table=tmp_path / "whole.nc")
    xr.testing.assert_equal(*(xr.load_dataset(tmp_path / f"{name}.nc") for name in ("resumed", "whole")))


def test_the_stored_sample_runs_to_its_end_and_resumes_to_the_last_bit(tmp_path):
    keys, output = BRIEF | {"flow.table": SAMPLE, "length": None}, tmp_path / "out.nc"
    whole = tpdf.run("air-jet", keys)
    assert float(whole.x[-1]) == pytest.approx(float(xr.load_dataset(SAMPLE).x[-1]))
    tpdf.run("air-jet", keys | {"length": D / 4}, output=output)
    xr.testing.assert_equal(tpdf.run("air-jet", keys, output=output, resume=True).Z_rms, whole.Z_rms)


X, R = points()


@pytest.mark.parametrize(
    ("changes", "keys", "message"),
    [
        (
            {"U": np.where((abs(X - D) < 0.2 * D) & (abs(R - D) < 0.2 * D), -5.0, flow(X, R)["U"])},
            {},
            r"recirculation from x = 0\.02\d+ to 0\.0\d+ m and r = 0\.02\d+ to .* falls to -5 m/s",
        ),
        ({"epsilon": None}, {}, "there is no epsilon in flow.csv"),
        ({"x": 1e3 * X, "r": 1e3 * R}, {}, "beyond the burner"),
        ({"x": X + 3 * D}, {}, "must cover the burner's mouth"),
        ({"x": 0 * X}, {}, "lie on one line"),
        ({"k": 0 * X}, {}, "k in .* is zero or empty"),
        ({}, {"jet.velocity": 10}, "beyond the burner|contradict"),
        ({}, {"length": 1}, "length: flow.table ends at x = 0.1524 m"),
    ],
)
def test_a_flow_that_cannot_be_marched_is_refused(tmp_path, changes, keys, message):
    with pytest.raises(tpdf.InputError, match=message):
        report_on(gridded(tmp_path, **changes), **keys)


@pytest.mark.skipif(not shutil.which("simpleFoam"), reason="OpenFOAM is not installed")
def test_openfoams_jet_goes_through_and_is_that_of_the_standard_closure(tmp_path):
    pytest.importorskip("vtkmodules")
    example = runpy.run_path(str(Path(__file__).parents[3] / "examples" / "openfoam_jet.py"))
    keys = example["JET"] | {"particles": 100, "mesh.cells": 16, "mixing.model": "iem", "time.step": 1e-5}
    own = tpdf.run("air-jet", keys)
    tabled = tpdf.run("air-jet", keys | {"flow.table": example["solve"](tmp_path)})
    # The two have other inlets, and one of them no pressure.
    for name in "U_mean", "Z_mean":
        ours, theirs = (it[name].isel(r=0).sel(x=slice(20 * D, None)).mean() for it in (own, tabled))
        assert float(theirs) == pytest.approx(float(ours), rel=0.1)
