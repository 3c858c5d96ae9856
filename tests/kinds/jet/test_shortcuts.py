"""Steps that share a reaction, and uniform cells that hold few particles."""

import json

import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

import tpdf
from tpdf._kinds import build
from tpdf._kinds.jet import domain
from tpdf._solver import cells

JET = {"mesh.cells": 32, "particles": 100, "time.end": 1.2e-4, "time.step": 4e-7}

pytestmark = pytest.mark.filterwarnings("ignore:There are too few cells", "ignore:The step is too long")


@pytest.fixture(scope="module")
def jet():
    return build(tpdf.Case.load("syngas-m", {"time.step": 5e-8})).domain


@given(st.integers(0, 300))
def test_every_step_is_reacted_once_and_no_reaction_spans_more_mixing_than_is_allowed(jet, block):
    steps = range(block * domain._MOST_SHARING, (block + 1) * domain._MOST_SHARING)
    (sharing,) = set(map(jet.steps_per_reaction, steps))
    assert len(steps) % sharing == 0
    table = jet.flow.table.interp(time=(steps[0] + 8) * jet.step)
    omega = float(table.mixing_frequency.weighted(table.Z_rms**2).mean())
    assert sharing == 1 or sharing * jet.step * omega < 1.05 * jet.case.chemistry.grouping


def test_sharing_saves_chemistry_and_moves_the_mean_temperature_by_under_a_percent(monkeypatch):
    """IEM draws no numbers, so with full cells both runs have the same particles."""
    monkeypatch.setattr(cells, "_SPARING", 1)
    exact, shared = (tpdf.run("syngas-m", JET | keys) for keys in ({"chemistry.grouping": 0}, {}))
    integrated = [json.loads(it.particle_steps)["integrated"] for it in (exact, shared)]
    assert integrated[1] < 0.7 * integrated[0]
    assert 0 < np.linalg.norm(shared.T_mean - exact.T_mean) / np.linalg.norm(exact.T_mean - 500) < 0.01


def test_a_run_that_stops_between_shared_reactions_resumes_to_the_last_bit(tmp_path):
    keys, output = JET | {"particles": 30, "mesh.cells": 16}, tmp_path / "out.nc"
    tpdf.run("syngas-m", keys | {"time.end": 289 * 4e-7}, output=output, threads=2)
    resumed = tpdf.run("syngas-m", keys, output=output, resume=True)
    xr.testing.assert_equal(resumed.T_rms[-1], tpdf.run("syngas-m", keys, threads=1).T_rms[-1])


def test_only_uniform_cells_hold_few_particles_and_the_jet_is_the_same(monkeypatch):
    count = 800
    keys = JET | {"particles": count, "time.end": 6e-5, "chemistry.integrator": "none"}
    spared = tpdf.run("syngas-m", keys).isel(time=-1)
    assert spared.particle_count[-1] < count / 6
    assert spared.particle_count.where(spared.Z_rms > 1e-3).min() >= 0.8 * count
    monkeypatch.setattr(cells, "_SPARING", 1)
    full = tpdf.run("syngas-m", keys | {"seed": 1}).isel(time=-1)
    error = np.sqrt(2 * (full.Z_rms**2).mean() / count)
    assert np.sqrt(((spared.Z_mean - full.Z_mean) ** 2).mean()) < 3 * error
