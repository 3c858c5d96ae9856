"""Particles in a flow of variable ρ, V, Γ and Ω, against finite differences for the moments of Z."""

from functools import cache

import numpy as np
import pytest
import xarray as xr
from scipy.integrate import solve_ivp
from scipy.special import erf

import tpdf

# The flow is made up, in units in which the jet's height and the length of the run are 1.
WIDTH, THICKNESS = 3.0, 0.3
MECHANISM = """
phases:
- {name: gas, thermo: ideal-gas, species: [{gri30.yaml/species: [H2, O2, N2]}]}
"""


def density(t, y):
    return 1 - (0.2 + 0.5 * t) * np.exp(-(y**2))


def velocity(t, y):
    """From continuity."""
    return 0.25 * np.sqrt(np.pi) * erf(y) / density(t, y)


def diffusivity(t, y):
    return (0.03 + 0.2 * np.exp(-(y**2))) * (1 + t)


def frequency(t, y):
    return 1 + 2 * np.exp(-((y / 1.5) ** 2)) * (1 - 0.5 * t)


@cache
def finite_differences(points=600):
    """y, and the Favre mean and variance of Z at the end."""
    dy = WIDTH / points
    y, faces = (np.arange(points) + 0.5) * dy, np.arange(points + 1) * dy

    def slopes(values):
        return np.diff(values, prepend=values[0], append=-values[-1]) / dy

    def transport(t, values):
        slope = slopes(values)
        diffusion = np.diff(density(t, faces) * diffusivity(t, faces) * slope) / dy / density(t, y)
        return diffusion - velocity(t, y) * (slope[1:] + slope[:-1]) / 2

    def rates(t, state):
        mean, variance = state[::2], state[1::2]
        production = diffusivity(t, y) * (slopes(mean)[1:] ** 2 + slopes(mean)[:-1] ** 2)
        changes = transport(t, mean), transport(t, variance) + production - frequency(t, y) * variance
        return np.column_stack(changes).ravel()

    mean = (np.tanh((y + 0.5) / THICKNESS) - np.tanh((y - 0.5) / THICKNESS)) / 2
    start = np.column_stack([mean, 0 * y]).ravel()
    end = solve_ivp(rates, (0, 1), start, "LSODA", [1], rtol=1e-8, atol=1e-11, lband=3, uband=3).y[:, 0]
    return y, end[::2], end[1::2]


def in_cells(cells):
    """The density, mean and variance that cells of a finite width hold."""
    y, mean, variance = (values.reshape(cells, -1) for values in finite_differences())
    rho = density(1, y)
    first, second = (np.average(moment, 1, rho) for moment in (mean, variance + mean**2))
    return rho.mean(axis=1), first, second - first**2


@pytest.fixture(scope="module")
def run_jet(tmp_path_factory):
    folder = tmp_path_factory.mktemp("transport")
    (folder / "inert.yaml").write_text(MECHANISM)

    def run(overrides, fields=(density, velocity, diffusivity, frequency)):
        t, y = np.linspace(0, 1, 41), np.linspace(0, WIDTH, 301)
        names = ("density", "velocity", "diffusivity", "mixing_frequency")
        table = {
            name: (("time", "y"), field(t[:, None], y) + 0 * t[:, None] * y)
            for name, field in zip(names, fields, strict=True)
        }
        xr.Dataset(table, {"time": t, "y": y}).to_netcdf(folder / "table.nc")
        case = {
            "mechanism": folder / "inert.yaml",
            "jet": {"height": 1, "velocity": 1, "start": "unburnt", "layer_thickness": THICKNESS},
            "jet.fuel.X": {"H2": 1},
            "flow.table": folder / "table.nc",
            "time.end": 1,
            "output.bins": 2,
        }
        return tpdf.run("syngas-m-modelled", case | overrides).isel(time=-1)

    return run


def assert_within_noise(samples, expected):
    """The mean over seeds differs from what is expected by about its standard error, cell by cell."""
    samples = np.array(samples)
    scores = (samples.mean(axis=0) - expected) / (samples.std(axis=0, ddof=1) / np.sqrt(len(samples)))
    # Student's t with 15 degrees of freedom has an rms of 1.07, and exceeds 4.9 once in 5,000.
    assert np.sqrt(np.mean(scores**2)) < 1.5
    assert np.abs(scores).max() < 4.9


@pytest.mark.parametrize("model", ["iem", "mc"])
def test_moments_and_density_match_finite_differences(run_jet, model):
    settings = {"mixing.model": model, "mesh.cells": 60, "particles": 500, "time.step": 0.02}
    results = [run_jet(settings | {"seed": seed}) for seed in range(16)]
    rho, mean, variance = in_cells(60)
    reached = mean > 0.01  # further out a few rare particles carry the moments, and errors are not normal
    assert_within_noise([result.mass_density for result in results], rho)
    assert_within_noise([result.Z_mean[reached] for result in results], mean[reached])
    assert_within_noise([result.Z_rms[reached] ** 2 for result in results], variance[reached])


def test_statistical_error_falls_as_the_inverse_root_of_the_particles(run_jet):
    counts, (_, mean, _) = np.array([50, 400, 3200]), in_cells(30)
    settings = {"mesh.cells": 30, "time.step": 0.04}
    runs = [[run_jet(settings | {"particles": n, "seed": seed}) for seed in range(10)] for n in counts]
    errors = [np.sqrt(np.mean([(result.Z_mean - mean) ** 2 for result in results])) for results in runs]
    # Each error rests on about 60 independent values, so the slope has a standard error of 0.03.
    assert np.polyfit(np.log(counts), np.log(errors), 1)[0] == pytest.approx(-0.5, abs=0.09)


@pytest.mark.filterwarnings("ignore:The step is too long")
def test_the_split_is_of_second_order_in_the_step(run_jet):
    rho, _, variance = in_cells(60)
    steps, errors = np.array([1, 1 / 2, 1 / 3]), []
    for step in steps:
        result = run_jet({"mesh.cells": 60, "particles": 60_000, "time.step": step})
        errors.append(float((result.mass_density * result.Z_rms**2).sum()) / (rho @ variance) - 1)
    order = np.polyfit(np.log(steps), np.log(np.abs(errors)), 1)[0]
    print(f"errors in the total variance {np.round(errors, 4)}, order {order:.2f}")
    # The smallest error is known to 7%, and so the order to 0.06.
    assert 1.7 < order < 2.3


@pytest.mark.filterwarnings("ignore:The flame reaches")
@pytest.mark.parametrize("speed", [-1.0, 0.0, 1.0])
def test_the_open_boundary_keeps_the_density_as_gas_enters_or_leaves(run_jet, speed):
    fields = (
        lambda t, y: np.exp(-speed * t / WIDTH),
        lambda t, y: speed * y / WIDTH,
        lambda t, y: 0.3,
        lambda t, y: 1.0,
    )
    result = run_jet({"mesh.cells": 15, "particles": 10_000, "time.step": 0.02}, fields)
    # Counts are Poisson. Cloning and merging at most double their variance.
    np.testing.assert_allclose(result.mass_density, np.exp(-speed / WIDTH), rtol=4 * np.sqrt(2 / 10_000))
