"""Reducing a user's periodic box, against closed forms, and running a case from its table."""

import numpy as np
import pytest
import xarray as xr

import tpdf
from tpdf._tables.format.box import pooled, read_box_table
from tpdf._tables.reduction import box as reduction

SIDE, D, SPEED = 2e-3, 1e-4, 3.0
K = 2 * np.pi / SIDE
RATE = 2 * D * 2 * K**2
"""Of the variance of an oblique wave."""


def snapshots(folder, axes="yx"):
    """Air with less oxygen and some steam in the troughs of a wave, which decays by diffusion."""
    points = {
        axis: np.arange(40 if axis == "y" else 20) * SIDE / (40 if axis == "y" else 20) for axis in axes
    }
    grid = xr.Dataset(coords=points | {"time": [1e-3, 1.1e-3, 1.2e-3]})
    zero = sum(0 * grid[name] for name in ("time", *axes))
    wave = zero + 0.5 + 0.4 * np.exp(-RATE / 2 * (grid.time - 1e-3)) * np.sin(K * (grid.x + grid.y))
    fields = {"density": zero + 1.0, "T": 300 + 100 * wave, "Z": wave, "pressure": zero + 2e5}
    fields |= {"Y_O2": 0.2 - 0.1 * wave, "Y_H2O": 0.1 * wave, "Y_N2": zero + 0.8}
    fields |= {"u": zero + SPEED * np.sin(K * grid.y), "v": zero, "w": zero}
    fields |= {"molecular_diffusivity": zero + D, "viscosity": zero + 2e-5}
    xr.Dataset(fields).to_netcdf(folder / "box.nc")


def reduced(table_command, folder, keys="box: true", axes="yx"):
    snapshots(folder, axes)
    (folder / "box.yaml").write_text(f"files: box.nc\nsource: a wave\n{keys}\n")
    table_command("from-dns", "box.yaml", "-o", "table.nc")
    return pooled(read_box_table(folder / "table.nc"))


@pytest.mark.parametrize("axes", ["yx", "xzy"])
def test_a_wave_has_its_exact_statistics_in_any_number_of_slabs(table_command, tmp_path, monkeypatch, axes):
    monkeypatch.setattr(reduction, "SLAB_POINTS", 1)
    table = reduced(table_command, tmp_path, axes=axes)
    np.testing.assert_allclose(table.time, [0, 1e-4, 2e-4])
    np.testing.assert_allclose(table.Z_rms**2, 0.08 * np.exp(-RATE * table.time))
    np.testing.assert_allclose(table.mixing_frequency, RATE, rtol=1e-5)
    np.testing.assert_allclose(table.mixing_rate.sel(species=["O2", "H2O"]), RATE, rtol=1e-5)
    assert table.mixing_rate.sel(species="N2").isnull().all()
    np.testing.assert_allclose(table.epsilon, 2e-5 * (SPEED * K) ** 2 / 2, rtol=1e-5)
    np.testing.assert_allclose([table.k[0], table.pressure[0]], [SPEED**2 / 4, 2e5])
    np.testing.assert_allclose(table.initial_sample_T.std(), table.T_rms[0], rtol=0.01)
    start = table.isel(time=0).dropna("Z")
    Z = (start.conditional_T_mean - 300) / 100
    np.testing.assert_allclose(start.conditional_dissipation, RATE * (0.16 - (Z - 0.5) ** 2), atol=3)
    assert "A run can use this table" in table_command("check", "table.nc")


def test_a_premixed_table_gives_a_case_its_start_pressure_rates_and_reference(table_command, tmp_path):
    table = reduced(table_command, tmp_path, "box: {progress: {unburnt: 0.2, burnt: 0.1}, lewis: {h2o: 0.5}}")
    # The correction velocity takes the share Y of steam's extra flux from each species.
    np.testing.assert_allclose(table.mixing_rate.sel(species="H2O"), RATE * (2 - 0.05), rtol=1e-3)
    np.testing.assert_allclose(table.mixing_frequency, RATE * (1 + 0.15), rtol=1e-3)

    (tmp_path / "case.yaml").write_text("kind: box\nmechanism: hydrogen\nbox: {table: table.nc}\n")
    keys = {"mixing.model": "iem-dd", "output.mixing_rates": True, "chemistry.integrator": "none"}
    result = tpdf.run(tmp_path / "case.yaml", keys)
    assert (result.source, result.reference) == ("a wave", "a wave")
    assert [float(result.time[-1]), float(result.pressure[0])] == pytest.approx([2e-4, 2e5])
    assert float(result.c_rms[0]) == pytest.approx(float(table.c_rms[0]), rel=0.01)
    np.testing.assert_allclose(result.mixing_rate.sel(species="H2O"), RATE * 1.95, rtol=0.01)
    # The snapshots decay at RATE, and not at the rate that their Lewis number implies.
    time = table.time.values[1:]
    gap = np.exp(-1.15 * RATE * time / 2) - np.exp(-RATE * time / 2)
    exact = np.linalg.norm(gap) / np.linalg.norm(np.exp(-RATE * time / 2))
    assert float(result.c_rms_error) == pytest.approx(exact, rel=0.1)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("box: {lewis: {XY: 2}}", "box.lewis"),
        ("box: {progress: {unburnt: 0.1, burnt: 0.2}}", "less O2"),
        ("box: true\nmesh: {x: {periodic: false}}", "mesh.x: a box is uniform and periodic"),
    ],
)
def test_a_wrong_descriptor_is_refused(table_command, tmp_path, keys, words):
    with pytest.raises(tpdf.InputError, match=words):
        reduced(table_command, tmp_path, keys)
