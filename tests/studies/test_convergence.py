import numpy as np
import pytest
import xarray as xr
from scipy import stats
from scipy.ndimage import gaussian_filter1d

import tpdf
from tpdf._studies.differences import difference


def runs(values):
    return [xr.Dataset({"Z_rms": ("y", row)}, {"y": np.arange(len(row))}) for row in values]


def test_for_one_number_the_chance_is_that_of_students_test():
    first, second = 1 + np.random.default_rng(0).normal(size=(2, 4, 1)) * 0.1
    found = difference(runs(second + 0.1), runs(first), "Z_rms")
    assert found.chance == pytest.approx(stats.ttest_ind(second + 0.1, first).pvalue.item())


@pytest.mark.parametrize("correlation", [0.1, 3, 30])
def test_noise_seldom_stands_out_however_its_points_hang_together_and_a_shift_does(correlation):
    noise = gaussian_filter1d(np.random.default_rng(0).normal(size=(100, 2, 4, 60)), correlation)
    curves = 1 + 0.01 * noise / noise.std()
    alarms = sum(difference(runs(a), runs(b), "Z_rms").chance < 0.05 for a, b in curves)
    assert alarms <= stats.binom.ppf(0.999, len(curves), 0.05)
    assert all(difference(runs(a + 0.06), runs(b), "Z_rms").chance < 0.01 for a, b in curves[:10])


@pytest.mark.filterwarnings("ignore")
def test_it_names_the_cells_where_they_are_far_too_few(tmp_path, in_this_process):
    keys = {
        "mesh.cells": 4,
        "particles": 1500,
        "time.end": 2e-6,
        "time.step": 5e-7,
        "chemistry.integrator": "none",
    }
    found = tpdf.converge("syngas-m-modelled", keys, seeds=3, output=tmp_path)
    assert found.change[found.stands_out.any("statistic")].values.tolist() == ["mesh.cells"]
    assert not found.converged and "Raise mesh.cells" in found.summary
    assert found.value.values.tolist() == [5e-7, 4, 1500]
    xr.testing.assert_identical(xr.load_dataset(tmp_path / "convergence.nc"), found)


def test_iem_in_a_box_is_exact_at_any_step(in_this_process):
    found = tpdf.converge(
        "inert-decay",
        {"particles": 200, "time.end": 0.4, "time.step": 0.1, "output.interval": 0.2, "mixing.model": "iem"},
        seeds=2,
    )
    assert found.change.values.tolist() == ["time.step", "particles"]
    assert not found.stands_out.sel(change="time.step").any()


def test_a_method_without_noise_is_refused():
    with pytest.raises(tpdf.InputError, match="no particles"):
        tpdf.converge("cmc-hydrogen-modelled")
