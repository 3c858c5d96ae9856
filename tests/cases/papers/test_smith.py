import numpy as np
import pytest
import xarray as xr

import tpdf
from tpdf._reproduce.paper import Verdict
from tpdf._reproduce.papers import load_paper
from tpdf._reproduce.tasks import distinct, plan_tasks

PAPER = load_paper("smith", "quick")


def synthetic(T, water, H, rise=1.3, dissipation=1.0):
    """Over the run the conditional means change by the first three fractions, and the means by `rise`."""
    time, Z = xr.DataArray(np.linspace(0, 1, 4), dims="time"), xr.DataArray(np.linspace(0, 1, 51), dims="Z")
    peaked, Y = 1 - (Z - 0.5) ** 2, 0.1 * (1 + xr.DataArray([water, H], dims="species") * time)
    fields = {
        "conditional_T_mean": 1000 * (1 + T * time) * peaked,
        "conditional_Y_mean": Y * peaked,
        "conditional_dissipation": dissipation * time * peaked,
        "Y_mean": Y,
        "T_mean": 500 * rise**time,
        "pressure": 1e5 * rise**time,
    }
    return xr.Dataset(fields, {"time": time, "Z": Z, "species": ["H2O", "H"]})


def verdicts(sign, rise, coarse_factor=1.01, scatter=0.001):
    """With the sign 1, CMC and the DNS behave as the paper says."""
    results = {}
    for name in PAPER.runs:
        change = 0.1 * sign * (coarse_factor if "coarse" in name else 1)
        results[name] = synthetic(change, change, -change, dissipation=1 + 0.1 * sign)
    for scheme, change in {"one-step": -0.1 * sign, "two-step": 0.1 if sign > 0 else -0.2}.items():
        seeds = [synthetic(*[change + scatter * seed] * 2, -0.2 * sign, rise) for seed in (-1, 0, 1)]
        results[scheme, "dns"] = xr.concat(seeds[:: 1 if scheme == "one-step" else -1], "seed")
    return [finding.judge(results).verdict for finding in PAPER.findings]


def test_each_measure_can_give_both_verdicts():
    assert verdicts(1, rise=1.3) == [Verdict.REPRODUCED] * 11
    assert verdicts(-1, rise=1.5) == [Verdict.NOT_REPRODUCED] * 11


def test_a_difference_within_the_numerical_error_or_the_scatter_of_the_seeds_does_not_count():
    assert verdicts(1, rise=1.0, coarse_factor=3, scatter=0.1)[:6] == [Verdict.UNDECIDED] * 6


@pytest.mark.parametrize("size", ["quick", "standard", "paper"])
def test_the_runs_are_valid_distinct_and_sampled_at_thirds(size, tmp_path):
    runs = load_paper("smith", size).runs
    assert len(distinct(plan_tasks(runs, tmp_path).values())) == len(runs)
    for run in (run for name, run in runs.items() if "dns" not in name):
        samples = run.overrides["time"]["end"] / run.overrides["output.interval"]
        assert samples / 3 == pytest.approx(round(samples / 3))


def test_the_figures_and_measures_read_a_real_result():
    run = PAPER.runs["two-step", "coarse"]
    result = tpdf.run(run.case, run.overrides)
    results = {
        name: it.function(**it.arguments) if "dns" in name else result for name, it in PAPER.runs.items()
    }
    for plot in PAPER.plots:
        figure = plot.draw({name: results[name] for name in plot.needs})
        lines = [line for axes in figure.axes for line in axes.lines]
        assert lines
        assert "tpdf's own DNS" in figure.get_supxlabel()
        assert all(np.isfinite(line.get_ydata()).all() and np.ptp(line.get_ydata()) > 0 for line in lines)
    for finding in PAPER.findings:
        assert "nan" not in finding.judge(results).value
