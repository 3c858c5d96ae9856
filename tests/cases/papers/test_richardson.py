"""Richardson and Chen's scorecard on made-up results, its statistics, and its figures from tiny runs."""

import numpy as np
import pytest
import xarray as xr
from scipy.stats import sem
from scipy.stats import t as student

import tpdf
from tpdf._reproduce.paper import Verdict
from tpdf._reproduce.tasks import plan_tasks
from tpdf.cases.papers.richardson import paper, quantities
from tpdf.cases.papers.richardson.ensemble import estimate, pooled
from tpdf.cases.papers.richardson.laminar import nitrogen_profile
from tpdf.cases.papers.richardson.runs import FLAME_TIME, SLOT_WIDTH

QUICK = paper("quick")
SPECIES = ["H2", "H", "OH", "CO", "N2", "O2"]
C = xr.DataArray(np.linspace(0.02, 0.98, 25), dims="c")
TIME = xr.DataArray(np.linspace(0, 1.5, 31), dims="time")


def by_species(default, **curves):
    return xr.concat([curves.get(name, default) + 0 * C for name in SPECIES], "species")


def made_up_run(model, as_published):
    """Models that behave as the paper says, or that break every one of its findings."""
    emst, dd = model.startswith("emst"), model.endswith("dd")
    arch, wave = np.sin(np.pi * C), np.sin(2 * np.pi * C)
    laminar = by_species(arch, H2=C + arch, N2=wave)
    if as_published:
        rates = [4, 6, 1.2, 1.2, -1, 1] if dd else [1.5, 1.5, 1.2, 1.2, 1, 1]
        burning = 0.15 if emst else 0.05
        profile = laminar if emst and dd else by_species(arch, H2=C, N2=C)
        diffusion = np.sin(2 * np.pi * (C + 0.01 * dd - 0.45)) * (0.5 + C) if emst else C - 0.5
    else:
        rates = [0.2, 0.9, 1, 1, 1, 1] if dd else [0.3, 0.3, 0.3, 0.3, 1, 1]
        burning = (0.05 if emst else 0.15) * (1 + dd)
        profile = laminar * (1 + 2 * dd)
        diffusion = np.sin(2 * np.pi * (C - 0.05 * dd - 0.45)) * (0.5 + C) * (1 + 3 * dd)
    local = emst == as_published
    particles = np.linspace(0, 1, 20)
    mean, diffusion = xr.where(TIME > 0, profile, laminar), by_species(diffusion) + 0 * TIME
    return xr.Dataset(
        {
            "c_mean": 0.3 + burning * TIME,
            "c_pdf": xr.where((C > 0.6) & (not local), 0.1, 1.0) + 0 * TIME,
            "mixing_rate": xr.DataArray(rates, dims="species") + 0 * TIME,
            "conditional_Y_mean": mean,
            "conditional_Y_rms": 0.1 * abs(mean),
            "conditional_diffusion_mean": diffusion,
            "conditional_diffusion_rms": abs(diffusion),
            "particle_c": (("snapshot_time", "particle"), [particles, particles ** (1 + 3 * local) / 2]),
            "particle_weight": (("snapshot_time", "particle"), np.ones((2, 20))),
        },
        {"c": C, "time": TIME * FLAME_TIME, "species": SPECIES},
        {"source": "made up"},
    )


def made_up_dns(as_published):
    """It burns faster than the published models, and scatters more."""
    run = made_up_run("emst-dd", True).drop_dims("particle").expand_dims(seed=3)
    burning, scatter = (0.2, 2) if as_published else (0.01, 0.5)
    return run.assign(
        c_mean=0.3 + burning * TIME + 0 * run.c_mean,
        conditional_Y_rms=scatter * run.conditional_Y_rms,
    )


def made_up_flame(as_published):
    x = np.linspace(-1e-3, 1e-3, 21)
    nitrogen = 0.737 - 0.003 * as_published * np.exp(-((x / 3e-4) ** 2))
    profiles = {"T": ("x", 1500 + 700 * np.tanh(x / 3e-4)), "Y_N2": ("x", nitrogen)}
    return xr.Dataset(profiles, {"x": x}, {"source": "made up"})


def made_up_results(as_published):
    kernels = {model: made_up_run(model, as_published) for model in ("iem", "iem-dd", "emst", "emst-dd")}
    across = {"y": SLOT_WIDTH * np.array([0.3, 0.5, 0.7])}
    results, others = {}, {"laminar": made_up_flame(as_published), "dns": made_up_dns(as_published)}
    for name in QUICK.runs:
        run = others[name[0]] if name[0] in others else kernels[name[1]]
        if name == ("dns", "bunsen"):  # with rates a little above the published model's, or all alike
            rates = xr.DataArray(
                [5, 7, 1.3, 1.3, -1, 1] if as_published else [2, 2, 2, 2, 2, 1], dims="species"
            )
            run = run.assign(mixing_rate=rates + 0 * run.mixing_rate)
        if "bunsen" in name:
            run = run.assign({key: run[key].expand_dims(across) for key in ("c_mean", "mixing_rate")})
        results[name] = run
    return results


@pytest.mark.parametrize("as_published", [True, False])
def test_every_finding_can_go_either_way(as_published):
    results = made_up_results(as_published)
    for finding in QUICK.findings:
        score = finding.judge(results)
        expected = Verdict.REPRODUCED if as_published else Verdict.NOT_REPRODUCED
        assert score.verdict == expected, (finding.claim, score.value)
        assert "too few" not in score.value, finding.claim


@pytest.mark.parametrize("size", ["quick", "standard", "paper"])
def test_the_runs_are_valid_and_distinct(size, tmp_path):
    runs = {name: run for name, run in paper(size).runs.items() if name[-1] not in range(2, 100)}
    assert len({task.output for task in plan_tasks(runs, tmp_path).values()}) == len(runs)


def test_the_interval_of_a_mean_is_students():
    samples = np.random.default_rng(0).normal(size=7)
    value, error = estimate(lambda runs: runs.a.mean("seed"), xr.Dataset({"a": ("seed", samples)}))
    assert (value - error, value + error) == pytest.approx(
        student.interval(0.95, 6, samples.mean(), sem(samples))
    )


def test_pooling_runs_is_pooling_their_samples():
    rng = np.random.default_rng(0)
    samples = [rng.normal(shift, size=count) for shift, count in ((0, 5), (3, 20))]

    def with_an_empty_run(statistic, empty):
        return ("seed", "time"), [*([statistic(values)] for values in samples), [empty]]

    runs = xr.Dataset(
        {
            "c_pdf": with_an_empty_run(len, 0),
            "conditional_Y_mean": with_an_empty_run(np.mean, np.nan),
            "conditional_Y_rms": with_an_empty_run(np.std, np.nan),
        }
    )
    together = np.concatenate(samples)
    assert pooled(runs, "Y") == pytest.approx((together.mean(), together.std()))


def test_the_crossing_is_the_one_before_the_peak_however_small_the_first_lobe():
    curve = np.interp(C, [0, 0.1, 0.2, 0.7, 0.9, 1], [0, 1, 1, -9, 2, 0])
    assert quantities.zero_crossing(xr.DataArray(curve, {"c": C})) == pytest.approx(0.25)


def test_nitrogen_varies_in_a_laminar_flame_and_ends_nearer_its_start_on_a_finer_grid():
    coarse, fine = (
        nitrogen_profile("methane", "mixture-averaged", slope).Y_N2.values for slope in (0.5, 0.1)
    )
    assert np.ptp(fine) > 1e-3
    assert abs(fine[-1] - fine[0]) < min(abs(coarse[-1] - coarse[0]) / 2, np.ptp(fine) / 10)


@pytest.mark.filterwarnings("ignore:.*short of particles")
def test_the_figures_are_drawn_from_real_results_and_name_their_source():
    tiny = {
        "premixed-kernel": {
            "particles": 50,
            "time.end": 9e-6,
            "output.snapshots": [0, 9e-6],
            "output.interval": 3e-6,
        },
        "bunsen": {"particles": 20, "mesh.cells": 15, "time.end": 3.25e-6},
    }
    runs = (QUICK.runs[flow, "emst-dd", 0] for flow in ("reacting", "bunsen"))
    kernel, bunsen = (tpdf.run(run.case, run.overrides | tiny[run.case]) for run in runs)
    by_flow = {"inert": kernel, "reacting": kernel, "bunsen": bunsen, "laminar": made_up_flame(True)}
    tables = {name: run.function(**run.arguments) for name, run in QUICK.runs.items() if name[0] == "dns"}
    for plot in QUICK.plots:
        results = {name: tables.get(name, by_flow.get(name[0])) for name in plot.needs}
        figure = plot.draw(results)
        assert next(iter(results.values())).source[:18] in figure.get_supxlabel()
        for axes in figure.axes:
            assert any(np.isfinite(line.get_ydata()).sum() > 2 for line in axes.lines), plot.number
