"""The stationary variance in a uniform mean gradient, which is known exactly."""

import numpy as np
import pytest

import tpdf

# A sixth of the paper's width, with its cells: the flow is homogeneous, so only the noise grows.
NARROW = {"mesh": {"cells": 16, "width": 0.2 / 6}, "time": {"step": 0.02, "end": 30}, "output.interval": 0.2}


def stationary_variance(overrides):
    result = tpdf.run("mean-gradient", NARROW | overrides)
    return float(result.normalised_variance.sel(time=slice(8, None)).mean())


@pytest.mark.parametrize(("q", "c", "b"), [(0.1, 5.5, 0), (0.5, 3.0, 1), (1.0, 1.0, 0), (1.5, 1.0, 1)])
def test_spmm_gives_the_variance_of_the_theory(q, c, b):
    coefficients = {"a": 4 * c * q / (1 + b**2), "b": b, "c": c}
    variance = stationary_variance({"mixing": coefficients})
    print(f"q = {q}, b = {b}, c = {c}: {variance / ((1 + 1 / q) / c) - 1:+.1%}")
    assert variance == pytest.approx((1 + 1 / q) / c, rel=0.03)


def test_spmm_gives_the_variance_that_is_asked_for():
    assert stationary_variance({"mixing": {"q": 0.5, "variance": 1.2}}) == pytest.approx(1.2, rel=0.03)


@pytest.mark.parametrize(
    "model", ["iem", "mc", "emst", "mapping", "kerm", "iem-dd", "emst-dd", "emst-bursts"]
)
def test_the_other_models_give_a_variance_of_two(model):
    settings = {"mixing.model": model, "particles": 400, "time.step": 0.05}
    assert stationary_variance(settings) == pytest.approx(2, rel=0.03)


def test_the_jump_at_the_boundary_keeps_the_mean_gradient():
    result = tpdf.run("mean-gradient", NARROW | {"mixing.model": "iem", "time.step": 0.05})
    error = (result.phi_mean - 100 * result.y).sel(time=slice(8, None)).mean("time")
    # The mean of φ′ over all 16,000 particles walks at random, with a variance of 2 ΓG² t / 16,000.
    assert np.abs(error).max() < 4 * np.sqrt(2 * 30 / 16_000)
    assert np.ptp(error.values) < 0.1
