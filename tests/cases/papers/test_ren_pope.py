"""The reproduction of Ren and Pope (2004): its exact results, and that each measure can go either way."""

from functools import cache

import numpy as np
import pytest
import xarray as xr
from scipy.integrate import quad
from scipy.stats import beta

import tpdf
from tpdf._base.conditional import bin_centres
from tpdf._reproduce.paper import Verdict
from tpdf._reproduce.papers import load_paper
from tpdf._reproduce.tasks import plan_tasks
from tpdf.cases.papers.ren_pope import exact
from tpdf.cases.papers.ren_pope.quantities import extinction_range, searched_time, water_balance
from tpdf.cases.papers.ren_pope.runs import CASE, PAPERS_RATIO, RESIDENCE_TIME

PAPER = load_paper("ren-pope", "quick")
EDGES, Z, T = np.linspace(0, 1, 101), bin_centres(0, 1, 100), bin_centres(200, 2200, 100)


def printed(eta, ratio, P):
    """Eqs. 17 and 22 as in the paper, with τ_res = 1."""
    power, distance = 2 * ratio, abs(eta - (1 - P))
    share, reach = (P, 1 - P) if eta < 1 - P else (1 - P, P)
    pdf = power * share / reach**power * distance ** (power - 1)
    return pdf, 2 * (reach ** (power + 1) - distance ** (power + 1)) / (
        power * (power + 1) * distance ** (power - 1)
    )


@pytest.mark.parametrize(("ratio", "P"), [(0.35, 0.696), (1.0, 0.696), (0.25, 0.6)])
def test_exact_averages_are_the_integrals_of_the_papers_equations(ratio, P):
    edges, mean_dissipation = [0.0, 0.254, 0.354, 0.7, 1.0], P * (1 - P) / (1 + ratio)
    for index, (low, high) in enumerate(zip(edges, edges[1:], strict=False)):
        singular = [1 - P] if low < 1 - P < high else None
        mass = quad(lambda eta: printed(eta, ratio, P)[0], low, high, points=singular)[0]
        weighted = quad(lambda eta: np.prod(printed(eta, ratio, P)), low, high, points=singular)[0]
        assert np.diff(exact.iem_cumulative(edges, ratio, 1 - P))[index] == pytest.approx(mass, rel=1e-6)
        found = exact.iem_dissipation(edges, ratio, 1 - P)[index]
        assert found == pytest.approx(weighted / mass / mean_dissipation, rel=1e-6)


def test_the_reaction_rate_of_fig_5_gives_the_heat_that_the_chemistry_releases():
    overrides = {"particles": 300, "reactor.settling": 2, "time": {"step": 3.5e-5, "end": 4 * RESIDENCE_TIME}}
    result = tpdf.run(CASE, overrides | {"output": {"bins": 100, "interval": 1.0, "pdf_species": []}})
    rate = water_balance({("stationary", PAPERS_RATIO, "IEM", 0): result}).reaction.isel(seed=0)
    feed = exact.feed_of(CASE)
    heat = (
        -feed.formation_enthalpy[feed.gas.species_index("H2O")] * (rate * result.stationary_Z_pdf).sum() / 100
    )
    # The radicals that leave hold about 5% of the heat, and 300 particles leave about as much to chance.
    assert float(heat) == pytest.approx(float(result.stationary_heat_release), rel=0.15)
    assert abs(rate.sel(Z=slice(0, 0.1))).max() < 0.03 * rate.max()  # too cold to react


@pytest.mark.parametrize("size", ["quick", "standard", "paper"])
def test_every_run_is_a_valid_case(size, tmp_path):
    runs = load_paper("ren-pope", size).runs
    assert len({task.output for task in plan_tasks(runs, tmp_path).values()}) == len(runs)


@cache
def feed_and_equilibrium():
    feed = exact.feed_of(CASE)
    return feed, feed.equilibrium_temperature(Z)


def state(ratio, model, seed, as_found):
    """Made-up statistics with every trait that the paper found, or with none."""
    feed, temperature = feed_and_equilibrium()
    noise, scale = 1 + 1e-4 * seed, exact.variance(ratio) / (ratio * RESIDENCE_TIME)
    if as_found and model == "IEM":
        cumulative, dissipation = exact.iem_cumulative(EDGES, ratio), exact.iem_dissipation(EDGES, ratio)
    else:
        sharpness = 30 if as_found and model == "EMST" else 3
        cumulative, dissipation = beta.cdf(EDGES, 0.3 * sharpness, 0.7 * sharpness), np.full(100, 0.22)
    cold = {"IEM": (Z < 0.24) | (Z > 0.5), "MC": Z > 0.4, "EMST": Z < 0}[model] if as_found else Z < 0
    level = np.abs(T - np.where(cold, 300, temperature)[:, None]).argmin(axis=1)
    water = 0.2 * Z * (1 - Z) + as_found * 0.04 * np.exp(-(((Z - 0.35) / 0.1) ** 4))
    burning = {"H2": -2.016 / 18.015, "O2": -15.999 / 18.015, "H2O": 1.0}
    Y = np.outer(1 - Z, feed.phi[:-1, 0]) + np.outer(Z, feed.phi[:-1, 1])
    Y += np.outer(water, [burning.get(name, 0) for name in feed.gas.species_names])
    statistics = {
        "Z_mean": exact.Z_ST * noise,
        "Z_rms": exact.variance(ratio) ** 0.5 * (noise if as_found else 1.2),
        "Z_pdf": ("Z", 100 * np.diff(cumulative)),
        "conditional_dissipation": ("Z", scale * dissipation * noise),
        "conditional_T_mean": ("Z", T[level]),
        "conditional_T_pdf": (("Z", "T"), np.eye(100)[level]),
        "conditional_Y_mean": (("Z", "species"), Y),
        "Y_mean": ("species", np.diff(cumulative) @ Y),
        "T_stoich": 1800.0,
    }
    particles = {"particle_Z": Z, "particle_T": T[level]}
    return xr.Dataset(
        {f"stationary_{name}": value for name, value in statistics.items()}
        | {name: (("snapshot_time", "particle"), [values]) for name, values in particles.items()},
        {"Z": Z, "T": T, "species": feed.gas.species_names},
    )


def trials(panel, point):
    """A search whose last burning trial is at `point`."""
    times = point * np.array([3, 1, 0.95, 0.5]) ** (-1 if panel == "c" else 1)
    columns = {
        searched_time(panel): times,
        "burning": [True, True, False, False],
        "T_stoich": [1800, 1400, 0, 0],
    }
    return xr.Dataset({name: ("trial", values) for name, values in columns.items()})


@cache
def made_up(as_found):
    usual = {"a": 4e-5, "b": 1e-4, "c": 1e-3}
    emst = {"a": 4e-5, "b": 6e-5, "c": 1e-2} if as_found else {"a": 8e-5, "b": 3e-4, "c": 1e-2}
    results = {("stirred",): exact.perfectly_stirred(CASE)} if as_found else {}
    for kind, where, model, seed in (name for name in PAPER.runs if name != ("stirred",)):
        results[kind, where, model, seed] = (
            trials(where, (emst if model == "EMST" else usual)[where])
            if kind == "extinction"
            else state(where, model, seed, as_found)
        )
    return results


@pytest.mark.parametrize("finding", PAPER.findings, ids=lambda finding: finding.judge.__name__)
@pytest.mark.parametrize("as_found", [True, False])
def test_each_measure_can_give_either_verdict(finding, as_found):
    score = finding.judge({name: made_up(as_found)[name] for name in finding.needs})
    assert score.verdict == (Verdict.REPRODUCED if as_found else Verdict.NOT_REPRODUCED), score.value


def test_an_extinction_range_spans_the_brackets_of_all_seeds():
    results = {("extinction", "b", "MC", seed): trials("b", point) for seed, point in enumerate([1.0, 2.0])}
    assert extinction_range(results, "b", "MC") == (0.95, 2.0)


def test_the_perfectly_stirred_reactor_cools_from_near_equilibrium_until_it_goes_out():
    stirred, equilibrium = made_up(True)["stirred",]["T"], feed_and_equilibrium()[1].max()
    assert (np.diff(stirred) < 0).all()
    assert equilibrium - 250 < stirred[0] < equilibrium
    assert 1e-5 < stirred.residence_time[-1] < 1e-4


@pytest.mark.parametrize("plot", PAPER.plots, ids=lambda plot: plot.number)
def test_each_figure_draws_from_the_runs_that_it_names(plot):
    figure = plot.draw({name: made_up(True)[name] for name in plot.needs})
    assert all(axes.has_data() for axes in figure.axes)
