import tempfile

import numpy as np
import pytest
import xarray as xr

import tpdf
from tpdf._cli.app import main
from tpdf._studies import calibration, runner
from tpdf._studies.calibration import Range
from tpdf._studies.surrogate import Surrogate, first_points

CASE = "syngas-m-modelled"
JET = {"particles": 200, "mesh.cells": 24, "time.step": 1e-6, "time.end": 6e-5, "output.interval": 3e-5}
JET |= {"chemistry.integrator": "none", "output.bins": 4}
KNOWN = 2.6
pytestmark = pytest.mark.filterwarnings("ignore")


def search(error, dimensions=1, seed=0):
    rng, points = np.random.default_rng(seed), first_points(dimensions)
    errors = [error(*point, rng) for point in points]
    for _ in range(4):
        more = Surrogate(points, np.array(errors)).rivals[: 4 * dimensions]
        points, errors = np.vstack([points, more]), errors + [error(*point, rng) for point in more]
    return Surrogate(points, np.array(errors))


def doubts(surrogate):
    return calibration._doubts(dict.fromkeys("ab"[: len(surrogate.best)], Range(1, 3)), surrogate)


@pytest.mark.parametrize(
    ("error", "best"),
    [
        (lambda a, rng: np.hypot(0.1, 0.3 * (a - 0.6)) + 0.005 * rng.normal(), [0.6]),
        (lambda a, rng: 0.9 if a < 0.3 else np.hypot(0.08, 0.4 * (a - 0.55)) + 0.004 * rng.normal(), [0.55]),
        (lambda a, rng: np.nan if a > 0.7 else np.hypot(0.08, 0.4 * (a - 0.4)) + 0.004 * rng.normal(), [0.4]),
        (
            lambda a, b, rng: (
                np.linalg.norm([0.05, 0.3 * (a - 0.4), 0.2 * (a + b - 1.1)]) + 0.003 * rng.normal()
            ),
            [0.4, 0.7],
        ),
    ],
    ids=["noisy", "blows off", "fails", "two keys"],
)
def test_the_search_finds_a_known_least_within_its_own_uncertainty(error, best):
    found = search(error, len(best))
    spread = np.sqrt(np.mean((found.rivals - found.best) ** 2, axis=0))
    assert (abs(found.best - best) < 3 * spread).all() and spread.max() < 0.1
    assert not doubts(found)


def test_it_warns_of_a_bound_and_of_data_that_do_not_decide():
    (bound,) = doubts(search(lambda a, rng: 0.3 - 0.2 * a + 0.003 * rng.normal()))
    assert "lies on the bound 3" in bound
    (flat,) = doubts(search(lambda a, rng: 0.1 + 0.01 * rng.normal()))
    assert "do not decide a" in flat
    (idle,) = doubts(search(lambda a, b, rng: np.hypot(0.05, a - 0.5) + 0.003 * rng.normal(), 2))
    assert "do not decide b" in idle


@pytest.fixture(scope="module")
def measured(tmp_path_factory):
    """A run's own statistics, as the reference of its table."""
    truth = tpdf.run(CASE, JET | {"mixing.c_phi": KNOWN, "particles": 2000, "seed": 99})
    table = xr.load_dataset(tpdf.Case.load(CASE).flow.table)
    own = truth[["Z_mean", "Z_rms"]].interp(time=table.time, y=table.y, kwargs={"fill_value": "extrapolate"})
    table.assign(own.clip(0, 1).data_vars).to_netcdf(path := tmp_path_factory.mktemp("measured") / "own.nc")
    return JET | {"flow.table": path}


def test_it_recovers_a_known_c_phi_and_goes_on_from_its_folder(
    measured, tmp_path, in_this_process, monkeypatch
):
    options = {"errors": "z_rms", "runs": 12, "output": tmp_path}
    fit = tpdf.calibrate(CASE, {"mixing.c_phi": (1, 6)}, measured, **options)
    best, error = float(fit.best.sel(key="mixing.c_phi")), fit.best_se.item()
    assert abs(best - KNOWN) < 3 * error and error < 0.3 and not fit.warnings
    assert fit.statistic.values.tolist() == ["Z_rms"]
    (axes,) = tpdf.plot(tmp_path / "calibration.nc").axes
    np.testing.assert_array_equal(axes.lines[0].get_xydata().T, [fit.value[0], 100 * fit.error])

    monkeypatch.setattr(runner, "attempt", None)  # so that no run can be made
    settings = [f"{key}={value}" for key, value in measured.items()]
    with pytest.raises(SystemExit) as end:
        main(
            [
                "calibrate",
                CASE,
                "--fit",
                "mixing.c_phi=1,6",
                "--errors",
                "Z_rms",
                "--runs",
                "12",
                "-o",
                str(tmp_path),
                "--set",
                *settings,
            ]
        )
    assert not end.value.code
    xr.testing.assert_equal(xr.load_dataset(tmp_path / "calibration.nc"), fit)


def test_runs_are_not_lost_to_an_error_that_only_they_show(measured, tmp_path, in_this_process, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(calibration, "first_points", lambda dimensions: np.array([[0.5]]))
    with pytest.raises(tpdf.InputError, match="gives none of U_mean(.|\n)*give output="):
        tpdf.calibrate(CASE, {"mixing.c_phi": (1, 3)}, measured | {"particles": 20}, errors="U_mean")
    assert list(tmp_path.glob("*/mixing.c_phi=2,seed=0.nc"))


@pytest.mark.parametrize(
    ("ranges", "change", "options", "message"),
    [
        ({"mixing.c_phi": (1, 4)}, {"flow.table": None}, {}, "nothing to fit to"),
        ({"mixing.c_phi": (4, 1)}, {}, {}, "lower end first"),
        ({"mixing.c_phi": (1, 2, 3)}, {}, {}, "two ends"),
        ({"mixing.c_phi": (-1, 2)}, {}, {}, "c_phi"),
        ({"mixing.sigma": (0.1, 0.3)}, {}, {}, "no effect"),
        ({"seed": (1, 4)}, {}, {}, "varies smoothly"),
        ({"time.end": (1, 4)}, {}, {}, "both fitted and set"),
        ({}, {}, {}, "one to 3 keys"),
        ({"mixing.c_phi": (1, 4)}, {}, {"errors": ["Zrms"]}, "Did you mean 'Z_rms'"),
        ({"mixing.c_phi": (1, 4)}, {}, {"runs": 3}, "8 or more"),
    ],
)
def test_bad_input_stops_it_before_any_run(measured, ranges, change, options, message, tmp_path):
    with pytest.raises(tpdf.InputError, match=message):
        tpdf.calibrate(CASE, ranges, measured | change, output=tmp_path / "out", **options)
    assert not (tmp_path / "out").exists()
