"""The files in examples/, used as the manual says."""

import runpy
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import tpdf

ROOT = Path(__file__).parents[1]
FILE = ROOT / "examples" / "intermittent.py"
MODEL = f"{FILE}:Intermittent"


def test_the_page_shows_the_file():
    assert FILE.read_text(encoding="utf-8") in (ROOT / "docs" / "python.md").read_text(encoding="utf-8")


def test_the_mixing_model_conserves_means_and_decays_variance():
    rng = np.random.default_rng(0)
    phi, weights = rng.random((20_000, 2)), rng.uniform(0.5, 1.5, 20_000)
    model = runpy.run_path(str(FILE))["Intermittent"]
    mixed = tpdf.mix(phi, 0.02, model=model(period=0.2), weights=weights, steps=50)
    assert weights @ mixed == pytest.approx(weights @ phi, rel=1e-12)
    assert mixed.var(axis=0) / phi.var(axis=0) == pytest.approx(np.exp(-1), rel=0.01)


def test_it_runs_in_the_reactor_and_is_iem_if_nothing_rests():
    case = {"particles": 100, "reactor.settling": 1, "time.end": 4e-3, "output.interval": 1e-3}
    iem = tpdf.run("pasr-hydrogen", case)
    always = tpdf.run("pasr-hydrogen", case | {"mixing": {"model": MODEL, "share": 1}})
    seldom = tpdf.run("pasr-hydrogen", case | {"mixing": {"model": MODEL, "share": 0.1}})
    assert always.T_mean.values == pytest.approx(iem.T_mean.values, rel=1e-4)
    assert seldom.stationary_T_stoich > 1500
    assert abs(seldom.stationary_T_mean - iem.stationary_T_mean) > 1


def test_it_runs_in_the_jet():
    case = {"particles": 40, "mesh.cells": 16, "time.end": 2e-5, "output.interval": 1e-5}
    own = tpdf.run("syngas-m-modelled", case | {"mixing.model": MODEL})
    unmixed = tpdf.run("syngas-m-modelled", case | {"mixing": {"model": MODEL, "share": 1e-9}})
    assert own.T_mean.max() > 1000
    assert (own.Z_rms[-1] ** 2).sum() < (unmixed.Z_rms[-1] ** 2).sum()


def test_flows_are_compared_within_the_turbulent_jet():
    script = runpy.run_path(str(ROOT / "examples" / "compare_flows.py"))
    dns = xr.load_dataset(tpdf.Case.load("syngas-l").flow.table)
    other = dns.assign(
        diffusivity=1.1 * dns.diffusivity,
        T_mean=dns.T_mean + 0.2 * (dns.T_mean - dns.T_mean.min()),
        mixing_frequency=dns.mixing_frequency.where((dns.time > 4e-5) & (dns.Z_mean > 0.005), 0),
    )
    changed = {name: value for name, value in script["distances"](dns, other).items() if value > 1e-6}
    assert changed == pytest.approx({"diffusivity": 0.1, "flux": 0.1, "T_mean": 0.2}, rel=1e-4)
    assert len(script["draw"](dns, [other, other[["diffusivity"]]]).axes) == 9
