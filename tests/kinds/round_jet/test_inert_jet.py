"""The particles of a jet without a flame, against conservation and against the equations of their moments."""

import numpy as np
import pytest
from scipy.linalg import solve_banded

import tpdf
from tpdf._kinds import build
from tpdf.kernels.radial_walk import divide_by_velocity

DIAMETER, PARTICLES, CELLS = 5.26e-3, 600, 24
HOT_JET = {"jet.T": 600, "length": 25 * DIAMETER, "particles": PARTICLES, "mesh.cells": CELLS}


@pytest.fixture(scope="module")
def jet():
    flow = {"gravity": 0, "streamwise_flux": 0}  # the equations below are those of flux-weighted means
    return tpdf.run("propane-jet", HOT_JET | {"mixing.model": "iem", "flow": flow, "output.interval": 2.5e-6})


def test_the_jet_starts_with_the_flow_of_its_pipe(jet):
    density = 101325 * 44.097 / (8314.46 * 600)
    assert float(jet.fuel_flow[0]) == pytest.approx(density * 53 * np.pi * DIAMETER**2 / 4, rel=3e-3)
    assert float(jet.U_mean[0, 0]) == pytest.approx(1.28 * 53, rel=0.01)


@pytest.mark.parametrize("name", ["fuel", "enthalpy", "momentum"])
def test_flows_are_conserved(jet, name):
    np.testing.assert_allclose(jet[f"{name}_flow"], float(jet[f"{name}_flow"][0]), rtol=1e-3)


def test_the_particles_mass_flux_is_that_of_the_mean_flow(jet):
    far = jet.sel(x=slice(5 * DIAMETER, None))
    ratio = far.mass_flux / (far.density * far.U_mean)
    bands = ratio.groupby_bins(far.r / far.width, np.linspace(-1e-9, 1, 7)).mean()
    error = 1 / np.sqrt(PARTICLES * CELLS / 6 * far.x.size)
    np.testing.assert_allclose(
        bands, 1, atol=4 * error + 0.01
    )  # a cell's mean of ρU is not that at its centre


def moments_by_finite_differences(jet, start):
    """Z's mean and variance from the station `start` on, with the run's flow, on one fixed grid in r."""
    faces = np.linspace(0, float(jet.width[-1]), 301)
    r, area, spacing = (faces[1:] + faces[:-1]) / 2, np.diff(faces**2) / 2, faces[1]
    x = np.linspace(float(jet.x[start]), float(jet.x[-1]), 1500)
    fields = jet[["density", "U_mean", "diffusivity", "mixing_frequency", "Z_mean", "Z_rms"]].interp(x=x, r=r)
    rho, U, gamma, omega, mean, rms = (fields[name].values for name in fields.data_vars)
    flow, mean, variance = rho * U * area, mean[0], rms[0] ** 2
    for i in range(1, len(x)):
        dx = x[i] - x[i - 1]
        outwards = np.cumsum(flow[i - 1] - flow[i])[:-1]
        conductance = dx * faces[1:-1] * np.convolve(rho[i] * gamma[i], [0.5, 0.5], "valid") / spacing
        conductance = np.maximum(conductance, abs(outwards) / 2)
        up, down = np.append(conductance - outwards / 2, 0), np.append(0, conductance + outwards / 2)
        matrix = np.array([-np.roll(up, 1), flow[i - 1] + up + down, -np.roll(down, -1)])
        mean = solve_banded((1, 1), matrix, flow[i - 1] * mean)
        mass = rho[i] * area * dx
        matrix[1] += omega[i] * mass
        production = 2 * mass * gamma[i] * np.gradient(mean, r) ** 2
        variance = solve_banded((1, 1), matrix, flow[i - 1] * variance + production)
    return r, mean, variance


def test_the_mean_and_the_variance_follow_their_equations(jet):
    r, mean, variance = moments_by_finite_differences(jet, int(np.searchsorted(jet.x, DIAMETER)))
    end = jet.isel(x=-1).interp(r=r)
    # The rms over the profile of the error, against that of one cell's sampling error.
    mean_error, rms_error = np.sqrt(variance.mean() / PARTICLES), np.sqrt(variance.mean() / (2 * PARTICLES))
    assert np.sqrt(np.mean((end.Z_mean.values - mean) ** 2)) < 3 * mean_error
    assert np.sqrt(np.mean((end.Z_rms.values - np.sqrt(variance)) ** 2)) < 3 * rms_error


def test_rich_gas_that_is_fast_lowers_the_favre_mean_as_in_a_tilted_normal():
    count, a = 20000, 0.3
    Z, masses = np.random.default_rng(0).normal(0.4, 0.1, count), np.empty(count)
    divide_by_velocity(np.arange(1), np.array([0, count]), np.ones(count), Z, np.array([a]), masses)
    assert np.average(Z, weights=masses) == pytest.approx(0.4 - a * 0.1, abs=4 * 0.1 / np.sqrt(count))


def test_cold_hydrogen_has_its_own_viscosity():
    keys = {"mechanism": "h2o2.yaml", "jet.X": {"H2": 1}, "chemistry.integrator": "none"}
    viscosity = build(tpdf.Case.load("propane-jet", keys)).domain.burner.viscosity
    assert viscosity(1.0, 300.0) == pytest.approx(8.96e-6, rel=0.02)  # the CRC Handbook's, Pa s
