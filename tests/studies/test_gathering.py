import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import sem

from tpdf._studies.gathering import gather


def result(value, times=(0.0, 1.0), species=("H2", "O2")):
    Y = np.full((len(times), len(species)), float(value))
    return xr.Dataset(
        {"Y": (("time", "species"), Y, {"units": "1"}), "pressure": float(value)},
        {"time": ("time", list(times), {"units": "s"}), "species": list(species)},
    )


@given(st.lists(st.floats(-1e3, 1e3), min_size=6, max_size=6))
def test_values_land_on_their_keys_with_standard_errors(values):
    gathered = gather([result(value) for value in values], {"seed": [1, 2, 3], "model": ["iem", "mc"]})
    table = np.reshape(values, (3, 2))
    assert gathered.Y.dims == ("seed", "model", "time", "species")
    assert (gathered.Y[..., 0, 0] == table).all()
    assert gathered.Y_se.dims == ("model", "time", "species")
    assert gathered.Y_se.values[:, 0, 0] == pytest.approx(table.std(axis=0, ddof=1) / 3**0.5, abs=1e-9)
    assert gathered.Y_se.units == "1"


def test_failed_runs_are_nan_and_do_not_count_as_seeds():
    runs = [result(1), None, result(4), None, result(2), None]
    gathered = gather(runs, {"model": ["iem", "mc"], "seed": [1, 2, 3]})
    assert gathered.complete.values.tolist() == [[True, False, True], [False, True, False]]
    assert (gathered.pressure.notnull() == gathered.complete).all()
    assert gathered.pressure_se.values == pytest.approx([sem([1, 4]), np.nan], nan_ok=True)


def test_unlike_times_are_numbered_and_unlike_species_matched():
    gathered = gather([result(1), result(2, (0.0, 3.0, 6.0), ("CO", "H2"))], {"pressure": [1e5, 2e5]})
    np.testing.assert_array_equal(gathered.time, [[0, 1, np.nan], [0, 3, 6]])
    np.testing.assert_array_equal(gathered.Y.sel(species="CO", time_index=0), [np.nan, 2])
    assert gathered.pressure_result.values.tolist() == [1, 2]


def test_numbered_times_survive_a_mean_over_seeds():
    runs = [result(1), None, result(2, (0.0, 3.0)), result(3, (0.0, 3.0))]
    mean = gather(runs, {"model": ["iem", "mc"], "seed": [1, 2]}).Y.mean("seed")
    assert mean.time.values.tolist() == [[0, 1], [0, 3]]
    assert mean.time.units == "s"


def test_nothing_finished():
    assert not gather([None, None], {"seed": [1, 2]}).complete.any()
