"""Measurements. The files imitate the TNF Workshop's layouts, with made-up numbers."""

import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

import tpdf
from tpdf._kinds import build
from tpdf._kinds.round_jet.comparison import error_lines, with_measurements
from tpdf._kinds.round_jet.reading.measurements import Measurements, read_measurements

D = 7.2e-3
TNF_COLUMNS = "r/d F Frms T(K) Trms YCO YCOrms YCOLIF YCOLIFrms"
TNF_FILES = {
    "D075.Yfav": f"CC Favre means\n{TNF_COLUMNS}\n-1 0.4 0.1 1700 300 0.09 0 0.03 0\n0 1 0 300 5 0 0 0 0\n",
    "D075.Yave": f"CC Reynolds averages\n{TNF_COLUMNS}\n-1 0.3 0.1 1800 300 0.09 0 0.03 0\n",
    "DCL.Yfav": f"# the axis\r{TNF_COLUMNS}\r20 0.8 0.1 700 90 0 0 0 0\r",
    "D30.Ycnd": "F Frms T(K) Trms\n0.35 0.01 2000 100\n",
    "D15.Yall": "F T(K)\n0.3 1800\n0.4 900\n",
    "README.txt": "Not a table.",
}


def read(*paths, diameter=D):
    case = tpdf.Case.load("propane-jet", {"reference": list(paths), "jet.diameter": diameter})
    return read_measurements(case, ["CO", "OH"])


def written(folder, files):
    for name, text in files.items():
        (folder / name).write_bytes(text.encode())
    return folder


def test_a_tnf_folder_gives_favre_profiles_conditional_means_and_shots(tmp_path):
    found = read(written(tmp_path, TNF_FILES))
    np.testing.assert_allclose(found.profiles.x / D, [7.5, 7.5, 20])
    np.testing.assert_allclose(found.profiles.r / D, [-1, 0, 0])
    np.testing.assert_allclose(found.profiles.T_mean, [1700, 300, 700])
    np.testing.assert_allclose(found.profiles.Y_CO, [0.03, 0, 0])
    assert found.conditional.isel(point=0)[["x", "Z", "T_mean"]].to_array().values == pytest.approx(
        [30 * D, 0.35, 2000]
    )
    np.testing.assert_allclose(found.shots["T"], [1800, 900])
    assert not found.warnings


@pytest.mark.parametrize(
    "text",
    [
        "x,r,T_mean,Z_mean\n0.072,0.0036,1200,0.5\n",
        "x/d;r/d;T [K];Z\n10;0,5;1200;0,5\n",
        "# x/d = 10\nr [mm]\tT [degC]\tmixture_fraction\n3.6\t926.85\t0.5\n",
    ],
)
def test_plain_tables_are_read_in_any_units(tmp_path, text):
    profiles = read(written(tmp_path, {"mine.csv": text}) / "mine.csv").profiles
    assert profiles[["x", "r", "T_mean", "Z_mean"]].to_array()[:, 0].values == pytest.approx(
        [0.072, 0.0036, 1200, 0.5]
    )


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"a.csv": "speed,colour\n1,2\n"}, r"a\.csv has the columns speed, colour\. Give x"),
        ({"a.csv": "r,T\n0,300\n"}, "does not say where it was measured"),
        ({"a.csv": "x,r,T\n108,0,300\n"}, "stations lie from x = 108 .* a bare x is in metres"),
        ({"D15.Yfav": TNF_FILES["D075.Yfav"], "E15.Yfav": TNF_FILES["D075.Yfav"]}, "holds the flames D, E"),
        ({}, "holds no measurements"),
    ],
)
def test_a_useless_reference_is_refused_before_the_run(tmp_path, files, message):
    with pytest.raises(tpdf.InputError, match=message):
        tpdf.run("propane-jet", {"reference": written(tmp_path, files)})


@given(st.floats(0.5, 2), st.floats(0, 1000))
def test_the_error_of_t_is_a_share_of_its_rise_from_seven_and_a_half_diameters_on(factor, coldest):
    x, r = np.array([1.0, 8, 9, 10]), np.array([0, -0.5, 0.25, 1])
    rise = xr.DataArray([[100.0, 200], [1100, 1200]], {"x": [0, 10], "r": [0, 1]})
    values = coldest + np.where(x < 7.5, 1e4, 100 + 100 * x + 100 * abs(r))
    profiles = xr.Dataset({"x": ("point", x), "r": ("point", r), "T_mean": ("point", values)})
    result = xr.Dataset({"T_mean": coldest + factor * rise}, attrs={"jet_diameter": 1.0})
    found = with_measurements(result, Measurements(profiles), coldest, None)
    assert float(found.T_mean_error) == pytest.approx(abs(factor - 1), abs=1e-9)


def test_conditional_means_are_judged_at_each_station():
    points = {"x": [1.0, 15, 15, 30], "Z": [0.5, 0.25, 0.5, 0.5], "T_mean": [1e3, 1300, 1300, 1100]}
    table = xr.Dataset({name: ("point", values) for name, values in points.items()})
    field = xr.DataArray(np.full((2, 2), 1400.0), {"x": [0, 30], "Z": [0, 1]})
    result = xr.Dataset({"conditional_T_mean": field}, attrs={"jet_diameter": 1.0})
    found = with_measurements(result, Measurements(conditional=table), 300, None)
    assert error_lines(found)[-1] == "That of T, by x/d: 15: 10.0%, 30: 37.5%"


def test_a_run_carries_prints_and_draws_its_measurements(tmp_path):
    written(tmp_path, {"mine.csv": "# source: A rig, $\\Rey$\nx/d,r/d,Z\n8,0,0.9\n8,0.5,0.6\n99,0,0.1\n"})
    small = {"particles": 40, "mesh.cells": 12, "length": 9 * 5.26e-3, "mixing.model": "iem"}
    result = tpdf.run("propane-jet", small | {"reference": tmp_path / "mine.csv"})
    np.testing.assert_allclose(result.measured_Z_mean, [0.9, 0.6])
    assert f"mean Z {float(result.Z_mean_error):.1%}" in result.summary
    assert "A rig" in result.summary
    assert "Read 2 points of profiles at x/d = 8 (Z_mean)\nLeft out: 1 rows beyond" in result.summary
    tpdf.plot(result).draw_without_rendering()
    assert any(0.9 in line.get_ydata() for axes in tpdf.plot(result).axes for line in axes.lines)


def test_the_workshops_own_files_are_read(shared):
    flame = read(shared / "measurements/sandia-d")
    axis = flame.profiles.isel(point=(flame.profiles.r == 0) & flame.profiles.Z_mean.notnull()).sortby(
        "Z_mean"
    )
    assert np.interp(0.351, axis.Z_mean, axis.x) / D == pytest.approx(47.0, abs=0.7)
    assert np.unique(flame.shots.x) / D == pytest.approx([15, 30])
    propane = read(shared / "measurements/propane", diameter=5.26e-3)
    assert float(propane.profiles.U_mean.max()) == pytest.approx(1.28 * 53, rel=0.05)
    assert not flame.warnings


def test_the_axis_of_a_dlr_flame_is_read_as_the_axis_and_its_repeat_is_not(tmp_path):
    files = {
        "JETB3_10.Yfav": "r/d F T(K)\n0 0.6 740\n0.8 0.35 590\n",
        "JETB3_ax.Yfav": "r/d F T(K)\n4 0.95 880\n8 0.71 790\n",
        "JETB3_axCnst.Yfav": "r/d F T(K)\n10 0.6 740\n",
    }
    found = read(written(tmp_path, files)).profiles
    np.testing.assert_allclose([found.x / D, found.r / D], [[10, 10, 4, 8], [0, 0.8, 0, 0]])


def test_double_primes_in_a_header_are_not_quotes(tmp_path):
    text = ' x/d = 10\n r[m] <U>[m/s] <u">[m/s] <V>[m/s] <u"v">[m2/s2]\n0 44.1 4 0 0\n0.005 14.3 4 0.9 6.2\n'
    path = written(tmp_path, {"X10.dat": text}) / "X10.dat"
    np.testing.assert_allclose(read(path).profiles.U_mean, [44.1, 14.3])
    inlet = build(
        tpdf.Case.load("sandia-d", {"flow.profiles": path, "jet.velocity": 30})
    ).domain.burner.flow_at(np.array([0.001]))
    assert inlet.k == pytest.approx(1.5 * 4**2)


def test_dlr_a_reads_as_published(shared):
    folder = shared / "measurements" / "dlr-a"
    found = read(folder / "DLRA2_Y", folder / "DLRA_V", diameter=8e-3)
    assert not found.warnings
    axis = found.profiles.isel(point=(found.profiles.r == 0) & (found.profiles.Z_mean < 0.3)).sortby("Z_mean")
    assert np.interp(0.167, axis.Z_mean, axis.x / 8e-3) == pytest.approx(63.4, abs=2.5)
    stations = found.profiles.x[np.isfinite(found.profiles.U_mean)] / 8e-3
    assert {5, 10, 20, 40, 60, 80} <= set(stations.values.round())


def test_every_folder_of_published_measurements_reads_without_a_warning(shared):
    for name, diameter in {"sandia-f": D, "dlr-a": 8e-3, "propane": 5.26e-3, "round-jet": 0.0254}.items():
        found = read(shared / "measurements" / name, diameter=diameter)
        assert not found.warnings
    assert float(found.profiles.U_mean[0]) == pytest.approx(53 / 2.019, rel=1e-3)
    assert np.interp(0.094, *found.similar.sortby("eta")[["eta", "ratio"]].to_array()) == pytest.approx(
        0.5, abs=0.03
    )


def test_a_self_similar_profile_is_judged_from_the_runs_own_virtual_origin():
    x, r, eta = (
        xr.DataArray(np.arange(10.0, 30), dims="x"),
        xr.DataArray(np.arange(900) / 100, dims="r"),
        np.arange(5) / 25,
    )
    U = (np.exp(-((10 * r / (x - 4)) ** 2)) / (x - 4)).assign_coords(x=x, r=r).transpose("x", "r")
    similar = xr.Dataset({"eta": ("point", eta), "ratio": ("point", np.exp(-((10 * eta) ** 2)) / 1.1)})
    found = with_measurements(xr.Dataset({"U_mean": U}), Measurements(similar=similar), 300, None)
    assert float(found.similar_U_error) == pytest.approx(0.1, abs=1e-3)
