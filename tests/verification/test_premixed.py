"""The Langevin model against exact results, continuity in the Bunsen flame, and differential diffusion."""

import numpy as np
import pytest

import tpdf
from tpdf.kernels.langevin import advance_langevin, stationary_variance

C0, K, EPSILON = 2.1, 3.0, 6.0
RELAXATION = (0.5 + 0.75 * C0) * EPSILON / K
VARIANCE = C0 * EPSILON / (2 * RELAXATION)
COUNT = 40_000
VARIANCE_ERROR = np.sqrt(2 / COUNT)  # relative, of a Gaussian sample


def langevin(velocity, time, steps):
    position, ones = np.zeros(COUNT), np.ones(COUNT)
    flow = stationary_variance(K * ones, C0), EPSILON / K * ones, time / steps * ones
    for step in range(steps):
        advance_langevin(np.arange(1), position, velocity, ones, np.array([0, COUNT]), 0, *flow, C0, step)
    return position, velocity


@pytest.mark.parametrize("steps", [1, 10])
def test_the_velocity_variance_grows_as_an_ornstein_uhlenbeck_process(steps):
    _, velocity = langevin(np.zeros(COUNT), 0.2, steps)
    assert velocity.var() == pytest.approx(
        VARIANCE * -np.expm1(-2 * RELAXATION * 0.2), rel=4 * VARIANCE_ERROR
    )


@pytest.mark.parametrize("scaled_time", [0.2, 5.0])
def test_particles_disperse_as_taylor_found(scaled_time):
    first = np.sqrt(VARIANCE) * np.random.default_rng(0).standard_normal(COUNT)
    position, velocity = langevin(first.copy(), scaled_time / RELAXATION, 50)
    exact = 2 * VARIANCE / RELAXATION**2 * (scaled_time + np.expm1(-scaled_time))
    assert position.var() == pytest.approx(exact, rel=4 * VARIANCE_ERROR)
    assert np.corrcoef(first, velocity)[0, 1] == pytest.approx(np.exp(-scaled_time), abs=4 / np.sqrt(COUNT))


@pytest.fixture(scope="module")
def inert_bunsen():
    settings = {"mixing.model": "iem", "chemistry.integrator": "none", "output.mixing_rates": False}
    return tpdf.run("bunsen-modelled", settings | {"particles": 1000, "mesh.cells": 30, "time.step": 5e-7})


def test_the_bunsen_particles_carry_the_mass_flux_of_their_density(inert_bunsen):
    """Particles sprinkled at random would miss by 1/√N in each cell."""
    ratio = inert_bunsen.mass_flux / (inert_bunsen.density * inert_bunsen.axial_velocity)
    assert np.sqrt(((ratio - 1) ** 2).mean("y")).max() < 1 / np.sqrt(1000)


def test_the_inert_bunsen_jet_keeps_its_flow_of_fuel_as_it_spreads(inert_bunsen):
    fuel = inert_bunsen.mass_flux * inert_bunsen.Y_mean.sel(species="CH4")
    flow = fuel.sum("y")
    np.testing.assert_allclose(flow, flow[0], rtol=2e-3)
    outside = fuel.where(fuel.y > 1.5e-3).sum("y") / flow
    assert outside[-1] > 3 * outside[0]


def test_emst_dd_creates_nitrogen_variance_in_the_flame_kernel_and_emst_does_not():
    settings = {"particles": 500, "time.step": 1e-6, "time.end": 1.8e-4}
    plain, differential = (
        tpdf.run("premixed-kernel-modelled", settings | {"mixing.model": model}).sel(species="N2")
        for model in ("emst", "emst-dd")
    )
    assert (plain.mixing_rate > 0).all()
    assert (plain.Y_rms.diff("time") < 0).all()
    # Both models first smooth the laminar flame's own N2 profile, for about 0.03 ms.
    assert differential.mixing_rate.sel(time=slice(6e-5, None)).mean() < 0
    assert differential.Y_rms[-1] > differential.Y_rms[0]
