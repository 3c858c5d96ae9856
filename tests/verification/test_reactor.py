"""The stirred reactor against the exact results of Ren and Pope (2004), and against an independent code."""

import csv
from functools import cache

import cantera as ct
import numpy as np
import pytest
import xarray as xr
from scipy.integrate import quad

import tpdf
from tpdf._kinds import build

P = 0.696
RESIDENCE = 2e-3
SEEDS = 8
SIGMAS = 4.5  # Student's t for 7 degrees of freedom exceeds this three times in a thousand
BINS = 10


@cache
def inert(model, mixing_time, step=None):
    """The stationary statistics for several seeds."""
    overrides = {
        "chemistry.integrator": "none",
        "mixing.model": model,
        "reactor": {"mixing_time": mixing_time, "start": "unburnt", "settling": 5},
        "time": {"step": step, "end": 9 * RESIDENCE},
        "output": {"interval": 1.0, "bins": BINS, "pdf_species": []},
        "particles": 2000,
    }
    runs = [tpdf.run("pasr-hydrogen", overrides | {"seed": seed}) for seed in range(SEEDS)]
    return xr.concat([run.drop_dims("time") for run in runs], "seed")


def assert_agrees(samples, exact, bias=0.0):
    """`bias` is the relative error that the finite step is allowed."""
    error = samples.std("seed", ddof=1).values / np.sqrt(SEEDS)
    assert np.median(error / exact) < 0.01, "too noisy to show anything"
    np.testing.assert_array_less(np.abs(samples.mean("seed").values - exact), SIGMAS * error + bias * exact)


def exact_pdf(eta, power):
    """Eq. 17."""
    if eta < 1 - P:
        return power * P / (1 - P) ** power * (1 - P - eta) ** (power - 1)
    return power * (1 - P) / P**power * (eta - (1 - P)) ** (power - 1)


def exact_dissipation(eta, power):
    """Eq. 22."""
    reach, distance = (1 - P if eta < 1 - P else P), abs(eta - (1 - P))
    scale = RESIDENCE * power * (power + 1) * distance ** (power - 1)
    return 2 * (reach ** (power + 1) - distance ** (power + 1)) / scale


def bin_means(function):
    edges = np.linspace(0, 1, BINS + 1)
    return np.array(
        [
            BINS * quad(function, low, high, points=[1 - P] if low < 1 - P < high else None)[0]
            for low, high in zip(edges[:-1], edges[1:], strict=True)
        ]
    )


@pytest.mark.parametrize(("model", "mixing_time"), [("iem", 1e-3), ("mc", 1e-3), ("mc", 4e-3), ("mmc", 4e-3)])
def test_mean_and_variance_follow_eqs_5_and_6(model, mixing_time):
    runs = inert(model, mixing_time)
    assert_agrees(runs.stationary_Z_mean, 1 - P)
    assert_agrees(runs.stationary_Z_rms**2, P * (1 - P) / (1 + RESIDENCE / mixing_time))


def test_mean_age_is_the_residence_time():
    assert_agrees(inert("mc", 4e-3).stationary_age_mean, RESIDENCE)


# With IEM, a particle's Z is a function of its age, and ages are whole numbers of steps. So Z takes
# values Δt/(2 τ_mix) of its distance from the mean apart: here at most 0.0044, or 4.4% of a bin.
# A bin can hold one such value more or fewer than its share.
FINE = {"model": "iem", "mixing_time": 2e-3, "step": 2.5e-5}
POWER = 2 * FINE["mixing_time"] / RESIDENCE
GRAIN = 0.044


def test_iem_pdf_follows_eq_17():
    assert_agrees(inert(**FINE).stationary_Z_pdf, bin_means(lambda eta: exact_pdf(eta, POWER)), GRAIN)


def test_iem_conditional_dissipation_follows_eq_22():
    weighted = bin_means(lambda eta: exact_pdf(eta, POWER) * exact_dissipation(eta, POWER))
    runs = inert(**FINE)
    assert_agrees(runs.stationary_conditional_dissipation * runs.stationary_Z_pdf, weighted)
    exact = weighted / bin_means(lambda eta: exact_pdf(eta, POWER))
    assert_agrees(runs.stationary_conditional_dissipation, exact, GRAIN)


def test_conditional_dissipation_integrates_to_the_mean_of_eq_7():
    runs = inert("mc", 1e-3)
    mean = (runs.stationary_conditional_dissipation * runs.stationary_Z_pdf).mean("Z")
    assert_agrees(mean, P * (1 - P) / (RESIDENCE + 1e-3))


# The reference has 1,000 particles. Fast mixing takes more steps but is less noisy, so fewer serve there.
# EMST's results depend on their number, so it averages over fewer residence times instead.
@pytest.mark.parametrize(
    ("model", "mixing_time", "particles", "averaged"),
    [
        ("iem", 2e-4, 128, 10),
        ("mc", 2e-4, 256, 10),
        ("emst", 2e-4, 1000, 3),
        ("iem", 7e-4, 1000, 10),
        ("mc", 7e-4, 1000, 10),
        ("emst", 7e-4, 1000, 10),
    ],
)
def test_agrees_with_an_independent_reactor(shared, model, mixing_time, particles, averaged):
    with (shared / "reference" / "pasr.csv").open() as file:
        rows = {(row["model"], float(row["mixing_time"])): row for row in csv.DictReader(file)}
    reference = rows[model, mixing_time]
    overrides = {
        "mixing.model": model,
        "reactor": {"residence_time": float(reference["residence_time"]), "mixing_time": mixing_time},
        "output.interval": 1.0,
        "particles": particles,
        "time.end": (4 + averaged) * RESIDENCE,
    }
    result = tpdf.run("pasr-hydrogen", overrides)
    assert float(result.stationary_T_stoich) == pytest.approx(float(reference["T_stoich"]), abs=20)
    assert float(result.stationary_T_mean) == pytest.approx(float(reference["T_mean"]), rel=0.03)


@pytest.mark.parametrize(
    ("mechanism", "fuel", "share", "bar", "residence_time"),
    [
        ("methane-jet", "CH4", 0.05, 1, 2e-3),
        ("methane-jet", "CH4", 0.04, 10, 2e-3),
        ("ethylene-lignell", "C2H4", 0.06, 1, 1e-3),
        ("hydrogen", "H2", 0.02, 5, 1e-3),
    ],
)
def test_fast_mixing_tends_to_canteras_stirred_reactor(mechanism, fuel, share, bar, residence_time):
    """With IEM a share τ_mix/τ_res of the feed leaves unmixed, twice over, so T may lack 2% of its rise."""
    streams = {
        "fuel": {"share": share, "T": 600, "X": {fuel: 1}},
        "oxidiser": {"share": 1 - share, "T": 600, "X": {"O2": 1, "N2": 3.76}},
    }
    reactor = {"streams": streams, "residence_time": residence_time, "mixing_time": residence_time / 100}
    keys = {
        "mechanism": mechanism,
        "pressure": bar * 1e5,
        "particles": 500,
        "reactor": reactor | {"start": None},
    }
    keys |= {"reactor.settling": 0.5, "time": {"step": residence_time / 200, "end": 1.5 * residence_time}}
    case = tpdf.Case.load("pasr-hydrogen", keys | {"output.interval": residence_time})
    feed = build(case).domain.feed
    gas, mixed = feed.gas, feed.phi @ feed.shares
    gas.HPY = mixed[-1], case.pressure, mixed[:-1]
    inlet, outlet = ct.Reservoir(gas, clone=True), ct.Reservoir(gas, clone=True)
    gas.equilibrate("HP")
    stirred = ct.IdealGasReactor(gas, clone=True)
    inflow = ct.MassFlowController(inlet, stirred, mdot=lambda _: stirred.mass / residence_time)
    ct.PressureController(stirred, outlet, primary=inflow, K=0.01)
    ct.ReactorNet([stirred]).advance(20 * residence_time)
    assert stirred.T > 1800
    assert float(tpdf.run(case).stationary_T_mean) - 600 == pytest.approx(stirred.T - 600, rel=0.04)
