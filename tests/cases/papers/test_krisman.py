"""The findings are judged on two invented worlds: one as the paper describes, and one where nothing holds."""

from functools import cache

import numpy as np
import pytest
import xarray as xr
from scipy.stats import norm

import tpdf
from tpdf._errors import InputError
from tpdf._input.bundled import bundled_folder
from tpdf._kinds.jet.closure import SOURCE as K_EPSILON
from tpdf._reproduce.paper import Verdict
from tpdf._reproduce.papers import load_paper
from tpdf._reproduce.repeats import Repeat, first_seed
from tpdf._reproduce.tasks import distinct, plan_tasks
from tpdf._results.reference import with_reference
from tpdf._tables.format.table import read_table, write_table
from tpdf.cases.papers.krisman import fields, measures, profiles
from tpdf.cases.papers.krisman.findings import CLAIMS as BY_SUBJECT
from tpdf.cases.papers.krisman.jet import Jet
from tpdf.cases.papers.krisman.runs import C_PHI, E1, E2, E3, ETHYLENE, MODELS, H, L, M, plan, select

CLAIMS = [claim for claims in BY_SUBJECT.values() for claim in claims]
NAMES = list(plan("standard", {}))
Y, Z, T = (np.arange(30) + 0.5) / 10, np.arange(0.01, 1, 0.02), np.arange(225.0, 3000, 50)
LOWEST = {L: 1300, M: 1100, H: 900, E1: 1100, E2: 1000, E3: 900}


def statistics(flame, peaks, mean_z=1.0, rms_z=1.0, width=200.0, humps=(1300,), c_phi=1.8):
    time = [0, 10, 20, 30, 45, 74 if flame in ETHYLENE else 50]
    shape = xr.DataArray(np.tile(np.exp(-(Y**2)), (6, 1)), {"time": np.array(time, float), "y": Y})
    flat = xr.ones_like(shape.time) * xr.DataArray(np.ones(Z.size), {"Z": Z})
    pdf = np.mean([norm.pdf(T, hump, 100) for hump in humps], axis=0)
    profiles = {"T_mean": 500 + (np.array(peaks)[:, None] - 500) * shape, "T_rms": 100 * shape}
    profiles |= {"Z_mean": 0.5 * mean_z * shape, "Z_rms": 0.1 * rms_z * shape, "density": 0 * shape + 1}
    conditional = {
        "Z_pdf": flat,
        "conditional_T_mean": np.mean(humps) * flat,
        "conditional_T_rms": width * flat,
    }
    conditional |= {
        "conditional_T_pdf": flat * xr.DataArray(pdf, {"T": T}),
        "c_phi_mean": c_phi * flat[:, 0].drop_vars("Z"),
    }
    return xr.Dataset(profiles | conditional, attrs={"source": "an invented flow, for a test"})


def as_in_the_paper(flame, model, key=None, value=None):
    c_phi, low = value if key == C_PHI else 2, LOWEST[flame]
    if flame in ETHYLENE and model == "table":
        return statistics(flame, [2000, 1900, 1500, 1200, *[1000 if flame == E3 else 1900] * 2])
    if flame in ETHYLENE:
        late = low + (600 + 100 * c_phi if model == "EMST" else 800 * (c_phi == 3))
        peaks = np.array([2000, 1200, low, low, late, late])
    else:
        peaks = np.array([1500, 1400, low, 1400, 1600, 1600])
        if model == "table":
            return statistics(flame, peaks)
        late = {"MC": -60, "EMST": -10}.get(model, -40)
        peaks = peaks + [0, 40, 40, late, late, late] + (5 if model == "EMST" else 30) * (c_phi - 2)
    coarseness = 1 + 1 / value if key not in (None, C_PHI) else 1
    humps = (800, 1800) if flame == E1 and model != "EMST" else (1300,)
    return statistics(
        flame, peaks * coarseness, coarseness, (2 / c_phi) ** 0.5, 50 if model == "EMST" else 200, humps
    )


def to_the_contrary(flame, model, key=None, value=None):
    if model == "table":
        return statistics(flame, [3000, 3000, 3000, 1600, 1600, 1600], humps=(2000,), c_phi=3)
    c_phi = value if key == C_PHI else 2
    coarseness = 1.5 if key not in (None, C_PHI) and value in (100, 48) else 1  # the middle one strays
    level = {"MC": 2200, "EMST": 400 + 300 * c_phi}.get(model, 1700) * coarseness
    peaks, mean_z = [level] * 5 + [level - 50], 1.3 if model == "IEM" else 1.8
    return statistics(flame, peaks, mean_z, c_phi, 300 if model == "EMST" else 200, (800, 1800))


@cache
def result(world, name, has_reference=True):
    if name[1] == "table":
        return world(*name) if has_reference else world(*name)[["density"]]
    run = world(*name).assign_attrs(jet_time=1.0, jet_height=1.0)
    run["particle_count"] = 10_000 * run.density
    return (
        with_reference(run, world(name[0], "table")) if has_reference else run.assign_attrs(source=K_EPSILON)
    )


def results(world, flames, varied=None, has_reference=True):
    names = select(NAMES, flames, varied)
    first = {name: result(world, name, has_reference) for name in names}
    return first | {Repeat(name, 1): run for name, run in first.items()}


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.text[:40])
def test_each_claim_can_hold_and_fail(claim):
    flames = next(iter(claim.groups.values()))
    for world, verdict in ((as_in_the_paper, Verdict.REPRODUCED), (to_the_contrary, Verdict.NOT_REPRODUCED)):
        score = claim.judge(flames, results(world, flames, claim.varied))
        assert score.verdict == verdict, score.value
        assert "an invented flow" in score.value
    if claim.reference:
        bare = results(as_in_the_paper, flames, claim.varied, has_reference=False)
        assert claim.judge(flames, bare).verdict == Verdict.NEEDS_DNS


def test_a_trend_across_flows_of_two_origins_gets_no_verdict():
    (claim,) = (claim for claim in CLAIMS if claim.compares_flames)
    mixed = results(as_in_the_paper, [M]) | results(as_in_the_paper, [L, H], has_reference=False)
    assert claim.judge([L, M, H], mixed).verdict == Verdict.NEEDS_DNS


def test_seeds_that_disagree_leave_a_claim_undecided():
    (claim,) = (claim for claim in CLAIMS if claim.text.startswith("Only EMST reignites"))
    other = {Repeat(name, 1): result(to_the_contrary, name) for name in select(NAMES, [E1])}
    assert claim.judge([E1], results(as_in_the_paper, [E1]) | other).verdict == Verdict.UNDECIDED


def test_a_time_without_stoichiometric_gas_is_left_out():
    (claim,) = (claim for claim in CLAIMS if "are the narrowest" in claim.text)

    def outcome(lean_from):
        runs = results(as_in_the_paper, [L, M])
        iem = runs[M, "IEM"]
        runs[M, "IEM"] = iem.assign(Z_pdf=iem.Z_pdf.where((iem.Z < 0.3) | (iem.time < lean_from), 0))
        score = claim.judge([L, M], runs)
        return score.value.partition("Syngas M")[2], score.verdict

    text, verdict = outcome(40)
    assert "at 20 IEM more by 150" in text and "at 45" not in text and verdict == Verdict.REPRODUCED
    assert outcome(10) == (" (an invented flow): too few samples", Verdict.UNDECIDED)


def test_noise_is_not_taken_for_a_second_mode():
    run, random = result(as_in_the_paper, (M, "IEM")).copy(), np.random.default_rng(0)
    run["particle_count"] = 100 * run.density  # 300 of them are near Z_st

    def modes(samples):
        pdf, _ = np.histogram(samples, np.append(T - 25, 3000), density=True)
        return measures.modes(run.assign(conditional_T_pdf=0 * run.conditional_T_pdf + pdf), 0.422, 20)

    assert {modes(random.uniform(600, 2200, 300)) for _ in range(20)} == {1}
    assert modes(np.append(random.normal(700, 80, 270), random.normal(2000, 80, 30))) == 2


@pytest.mark.parametrize("size", ["quick", "standard", "paper"])
def test_every_run_is_a_valid_case_and_every_figure_has_its_runs(size, tmp_path):
    paper = load_paper("krisman", size)
    tasks = plan_tasks(paper.runs, tmp_path)
    assert [plot.number for plot in paper.plots] == list(range(2, 31))
    assert all(each.needs and set(each.needs) <= set(tasks) for each in (*paper.plots, *paper.findings))
    names = first_seed(tasks)
    assert len(distinct(tasks[name] for name in select(names, [E1]) + select(names, [E1], C_PHI))) == 13
    assert tasks[E1, "MC"].output != tasks[Repeat((E1, "MC"), 1)].output


def test_a_users_table_replaces_ours_wherever_it_can(tmp_path):
    table = read_table(bundled_folder() / "tables" / "syngas-l.nc")
    write_table(table, tmp_path / "syngas-m.nc")
    runs = load_paper("krisman", "quick", tmp_path).runs
    assert runs[M, "MC", C_PHI, 3].overrides["flow.table"] == tmp_path / "syngas-m.nc"
    assert tpdf.Case.load(runs[M, "MC"].case, runs[M, "MC"].overrides).jet.height == table.jet_height

    write_table(table.drop_vars(["k", "epsilon"]), tmp_path / "syngas-m.nc")
    runs = load_paper("krisman", "quick", tmp_path).runs
    assert runs[M, "MC"].overrides["flow.table"] == tmp_path / "syngas-m.nc"
    assert "flow.table" not in runs[M, "MC", C_PHI, 3].overrides

    write_table(table.drop_attrs(deep=False), tmp_path / "ethylene-1.nc")
    with pytest.raises(InputError, match="ethylene-1.nc spans 53.1 jet times .* compares at 74"):
        load_paper("krisman", "quick", tmp_path)


def test_a_reference_gets_its_panel_and_a_missing_one_is_named():
    (plot,) = (plot for plot in load_paper("krisman", "standard").plots if plot.number == 17)
    for has_reference, panels in ((True, 8), (False, 6)):
        figure = plot.draw({name: result(as_in_the_paper, name, has_reference) for name in plot.needs})
        assert sum(bool(axes.get_title()) for axes in figure.axes) == panels
        assert ("no reference" in figure.get_supxlabel()) != has_reference


@pytest.mark.filterwarnings("ignore:.*short of particles")
def test_a_real_run_is_drawn_in_jet_units():
    small = {"mesh.cells": 16, "particles": 10, "time.step": 1e-6, "time.end": 2e-5}
    run = tpdf.run("syngas-m-modelled", small)
    jet = Jet(M, dict.fromkeys(MODELS, run))
    (line, *_) = profiles.draw_peaks([jet]).axes[0].lines
    assert line.get_xdata()[-1] == pytest.approx(2e-5 * 194 / 0.96e-3)
    assert line.get_ydata() == pytest.approx(run.T_mean.max("y").values)

    per_decade = fields.draw_pdfs(jet, "OH", [4]).axes[0].collections[0].get_array()
    assert per_decade.sum(axis=0).compressed() * 8 / 200 == pytest.approx(1, rel=1e-3)
    for figure in (fields.draw_maps(jet), profiles.draw_inputs(jet), profiles.draw_c_phi([jet])):
        assert K_EPSILON in figure.get_supxlabel()
