"""A thin jet in a wide ring, on cells that are finer at the axis; and a march that does not converge."""

import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

import tpdf
from tpdf._kinds.round_jet import report
from tpdf._kinds.round_jet.mesh import Span

PARTICLES = 100
JET = {"jet.diameter": 4.57e-3, "jet.velocity": 107, "coflow.velocity": 3.5, "mixing.model": "iem"}
RING = {"pilot": {"diameter": 0.21, "velocity": 3.5, "T": 294, "X": {"O2": 0.21, "N2": 0.79}}}
BRIEF = {"particles": 24, "mesh.cells": 12, "output.bins": 2, "length": 1e-3}

pytestmark = pytest.mark.filterwarnings("ignore:.*short of particles")


def test_a_ring_of_the_coflows_own_gas_changes_nothing():
    keys = JET | {"particles": PARTICLES, "length": 0.05}
    alone, ringed = (tpdf.run("propane-jet", keys | more) for more in ({}, RING))
    assert float(ringed.U_mean[0, 0]) == pytest.approx(1.28 * 107, rel=0.015)
    np.testing.assert_allclose(ringed.fuel_flow, float(alone.fuel_flow[0]), rtol=3e-3)
    alone, ringed = (it.isel(x=-1).interp(r=np.linspace(0, 0.01, 11)) for it in (alone, ringed))
    np.testing.assert_allclose(ringed.U_mean, alone.U_mean, atol=0.02 * float(alone.U_mean[0]))
    error = float(np.sqrt(2 * (alone.Z_rms**2).mean() / PARTICLES))
    assert float(np.sqrt(((ringed.Z_mean - alone.Z_mean) ** 2).mean())) < 3 * error


def test_a_run_in_a_wide_ring_resumes_to_the_last_bit(tmp_path):
    keys, output = JET | RING | BRIEF, tmp_path / "out.nc"
    tpdf.run("propane-jet", keys, output=output)
    resumed = tpdf.run("propane-jet", keys | {"length": 2e-3}, output=output, resume=True)
    xr.testing.assert_equal(resumed.Z_rms[-1], tpdf.run("propane-jet", keys | {"length": 2e-3}).Z_rms[-1])


@given(st.floats(0.5, 1000))
def test_the_cells_at_the_axis_are_about_as_fine_as_asked_and_places_undo_radii(width):
    span, places = Span.around(1.0, width), np.linspace(0, 1.1, 12)
    np.testing.assert_allclose(span.place(span.radius(places)), places, atol=1e-12)
    assert 0.2 < 1000 * span.faces(1000)[1] / min(width, 1.0) < 1.2


def test_the_march_converges_behind_a_pilots_lip_and_would_say_if_it_did_not(monkeypatch):
    keys = BRIEF | {"chemistry.integrator": "none", "mixing.model": "iem"}
    assert "converge" not in tpdf.run("sandia-f", keys).warnings
    monkeypatch.setattr(report, "CONVERGED", 1e-9)
    with pytest.warns(UserWarning, match="did not converge at x ="):
        tpdf.run("sandia-f", keys)
