"""The reproduction of Tang et al.: its choice of flame, its fit, and that each measure can go either way."""

from functools import cache

import numpy as np
import pytest
import xarray as xr
from ruamel.yaml import YAML

import tpdf
from tpdf._base.conditional import bin_centres
from tpdf._kinds import Case
from tpdf._reproduce.paper import Computation, Run, Verdict
from tpdf._reproduce.papers import load_paper
from tpdf._reproduce.repeats import Repeat, first_seed
from tpdf._reproduce.tasks import plan_tasks
from tpdf._results.reference import with_reference
from tpdf._tables.format.table import read_table, write_table
from tpdf.cases.papers.krisman.runs import SEEDS
from tpdf.cases.papers.tang.gradient import Point
from tpdf.cases.papers.tang.runs import fitted

PAPER = load_paper("tang", "quick")
TIME, Y, Z, T = (
    np.array([0, 20, 48.5]),
    bin_centres(0, 4, 16),
    bin_centres(0, 1, 20),
    bin_centres(0, 2500, 20),
)
SPMM = ["SPMM, q = 0.02", "SPMM, q = 0.1", "SPMM, q = 1", "SPMM, q = 10"]


@pytest.mark.parametrize("size", ["quick", "standard", "paper"])
def test_every_run_is_a_valid_case(size, tmp_path):
    runs = load_paper("tang", size).runs
    tables = SEEDS[size] - 1  # each seed names the same one
    assert len({task.output for task in plan_tasks(runs, tmp_path).values()}) == len(runs) - tables


@pytest.mark.parametrize("has_rms", [False, True])
def test_a_table_of_syngas_m_gives_the_papers_jet_and_is_fitted_if_it_can_be(has_rms, tmp_path):
    table = read_table(Case.load("syngas-m").flow.table)
    write_table(table if has_rms else table.drop_vars("Z_rms"), tmp_path / "syngas-m.nc")
    runs = load_paper("tang", "quick", tmp_path).runs
    assert (
        Case.load(runs["jet", "IEM"].case, runs["jet", "IEM"].overrides).flow.table
        == tmp_path / "syngas-m.nc"
    )
    assert runs["jet", "IEM"].case == "syngas-m-modelled"
    assert isinstance(runs["jet", SPMM[0]], Computation if has_rms else Run)


@pytest.mark.filterwarnings("ignore:The initial density")
def test_the_fit_finds_the_variance_that_made_the_reference(tmp_path):
    small = {
        "mesh.cells": 24,
        "particles": 500,
        "time": {"step": 5e-7, "end": 1.3e-4},
        "output.interval": 1e-5,
    }
    cold = {"chemistry.integrator": "none", "jet": {"start": "unburnt", "layer_thickness": 1e-4}}
    case = Case.load("syngas-m", small | cold | {"mixing.model": "spmm"})
    made, table = tpdf.run(case, {"mixing.variance": 1.5, "seed": 1}), read_table(case.flow.table)
    table = table.interp(time=made.time.values, y=np.linspace(0, float(table.y[-1]), 97))
    rms = made.Z_rms.interp(y=table.y.values, kwargs={"fill_value": "extrapolate"}).clip(0)
    write_table(table.assign(Z_rms=(("time", "y"), rms.values)), tmp_path / "made.nc")

    result = fitted(Case.load(case, {"flow.table": tmp_path / "made.nc"}))
    c = YAML(typ="safe").load(result.attrs["case"])["mixing"]["c"]
    assert 2 / c == pytest.approx(1.5, rel=0.15)  # (1 + 1/q)/c; the pilots have 100 particles in a cell


def test_the_two_formulas_agree_only_where_c_is_one():
    assert Point(1, 0.5, 3.0, None).printed == pytest.approx(3.0)
    assert Point(1, 0.5, 1.0, None).printed == pytest.approx(1 / 3 + 2)


def flame(mean=1.0, rms=1.0, heat=1.0, width=150.0):
    """Made-up statistics, in jet units."""
    shape = np.outer(np.ones(3), np.exp(-(Y**2)))
    profiles = {
        "Z_mean": mean * shape,
        "Z_rms": 0.2 * rms * shape,
        "T_mean": 500 + heat * shape * [[1200], [700], [1000]],
        "T_rms": 100 * shape,
        "density": 1 + 0 * shape,
    }
    conditional = {"Z_pdf": 1.0, "conditional_T_mean": 1200.0, "conditional_T_rms": width}
    pdf = np.exp(-0.5 * ((T - 1200) / width) ** 2) / (2.5 * width)
    return xr.Dataset(
        {name: (("time", "y"), values) for name, values in profiles.items()}
        | {name: (("time", "Z"), np.full((3, 20), value)) for name, value in conditional.items()}
        | {"conditional_T_pdf": (("time", "Z", "T"), np.tile(pdf, (3, 20, 1)))},
        {"time": TIME, "y": Y, "Z": Z, "T": T},
        {"source": "made up", "jet_time": 1.0, "jet_height": 1.0},
    )


@cache
def made_up(as_found, has_reference=True):
    """Results with every trait that the paper found, or with none."""
    if as_found:
        jets = {"IEM": flame(1, 1.2, 0.7), "MC": flame(1, 1.2, 0.7), "EMST": flame(1, 1.2, 1.1, 50)}
        jets |= {label: flame(heat=1.01, width=w) for label, w in zip(SPMM, [60, 80, 120, 140], strict=True)}
    else:
        jets = {"IEM": flame(heat=1.01), "MC": flame(1.3, 0.7, 1.01), "EMST": flame(heat=0.95, width=140)}
        jets |= {label: flame(heat=0.7, width=w) for label, w in zip(SPMM, [140, 120, 80, 60], strict=True)}
    table = flame() if has_reference else flame()[["density"]]
    results = {("jet", "table"): table}
    for label, run in jets.items():
        results["jet", label] = with_reference(run.assign(particle_count=1000 * run.density), table)
    for _, b, q, variance in (name for name in first_seed(PAPER.runs) if name[0] == "gradient"):
        level = variance if as_found else Point(b, q, variance, None).printed
        history = xr.DataArray(level * (1 + 0.01 * np.sin(np.arange(20))), {"time": np.arange(20.0)})
        results["gradient", b, q, variance] = xr.Dataset({"normalised_variance": history})
    return results | {Repeat(name, 1): result for name, result in results.items()}


def verdicts(results):
    return [each.judge({name: results[name] for name in each.needs}).verdict for each in PAPER.findings]


@pytest.mark.parametrize("as_found", [True, False])
def test_each_measure_can_give_either_verdict(as_found):
    # The two formulas exclude each other.
    holds = [as_found != ("as printed" in finding.claim) for finding in PAPER.findings]
    expected = [Verdict.REPRODUCED if it else Verdict.NOT_REPRODUCED for it in holds]
    assert verdicts(made_up(as_found)) == expected


def test_without_a_reference_only_the_comparisons_with_it_need_the_dns():
    found = zip(PAPER.findings, verdicts(made_up(True, has_reference=False)), strict=True)
    needing = {finding.claim for finding, verdict in found if verdict == Verdict.NEEDS_DNS}
    assert needing == {
        each.claim for each in PAPER.findings if "reference" in each.measure or "smaller" in each.measure
    }


@pytest.mark.parametrize("plot", PAPER.plots, ids=lambda plot: plot.number)
def test_each_figure_draws_from_the_runs_that_it_names(plot):
    figure = plot.draw({name: made_up(True)[name] for name in plot.needs})
    assert all(axes.has_data() for axes in figure.axes)
