"""Global mechanisms, whose fractional and negative orders make a rate steep where a species runs out."""

from pathlib import Path

import cantera as ct
import numpy as np
import pytest

import tpdf
from tpdf._chemistry.mechanism import Mechanism
from tpdf._chemistry.streams import Stream, stoichiometric_fraction
from tpdf._flamelet import steady
from tpdf.kernels.chemistry.powers import TRACE

FOLDER = Path(__file__).parent / "inputs" / "global"
MECHANISMS = {path.stem: path for path in sorted(FOLDER.glob("*.yaml"))}
AIR = {"T": 300, "X": {"O2": 0.21, "N2": 0.79}}


@pytest.mark.parametrize("ratio", [1.0, 1.3])
@pytest.mark.parametrize("name", MECHANISMS)
def test_a_box_follows_cantera(name, ratio):
    gas, X = ct.Solution(MECHANISMS[name]), {"CH4": ratio, "O2": 2, "N2": 7.52}
    gas.TPX = 1400, ct.one_atm, X
    reactor = ct.IdealGasConstPressureReactor(gas, clone=False)
    ct.ReactorNet([reactor]).advance(5e-3)
    box = {"mixing_frequency": 0, "start.pdf": None, "start.streams": [{"T": 1400, "X": X}]}
    keys = {"mechanism": MECHANISMS[name], "particles": 1, "box": box, "time": {"end": 5e-3, "step": 2.5e-4}}
    result = tpdf.run("inert-decay", keys | {"output": None})
    assert float(result.T_mean[-1]) == pytest.approx(reactor.T, abs=0.5)


def test_a_rate_is_off_by_no_more_than_is_stated():
    gas, mechanism = ct.Solution(MECHANISMS["westbrook-dryer"]), Mechanism(str(MECHANISMS["westbrook-dryer"]))
    for fuel in 1e-2, 1e-4, 1e-6:
        gas.TPX = 1800, ct.one_atm, {"CH4": fuel, "O2": 0.1, "N2": 0.9}
        theirs = gas.net_production_rates[0] * gas.molecular_weights[0] / gas.density
        stated = (1 + 0.3) * (TRACE / gas.concentrations[0]) ** 2 / 2
        assert (
            abs(mechanism.rates([gas.T], gas.P, gas.Y[:, None], as_integrated=True)[0, 0] / theirs - 1)
            < stated + 1e-10
        )


@pytest.mark.filterwarnings("ignore:.*particles")
@pytest.mark.parametrize("name", ["dissociation", "reforming"])
def test_a_jet_and_a_reactor_burn(name):
    jet = {"diameter": 8e-3, "velocity": 25, "T": 300, "X": {"CH4": 0.3, "N2": 0.7}}
    keys = {"mechanism": MECHANISMS[name], "particles": 20}
    flame = tpdf.run("propane-jet", keys | {"jet": jet, "mesh.cells": 24, "length": 0.02})
    assert flame.T_mean[-1].max() > 1000 and "cannot hold" not in flame.warnings
    streams = {
        "fuel": {"share": 0.05, "T": 600, "X": {"CH4": 1}},
        "oxidiser": AIR | {"share": 0.95, "T": 600},
    }
    reactor = {"streams": streams, "residence_time": 0.05, "mixing_time": 5e-3, "start": None, "settling": 2}
    assert (
        tpdf.run(
            "pasr-hydrogen", keys | {"particles": 200, "reactor": reactor, "time.end": 0.2}
        ).stationary_T_mean
        > 1700
    )


def flamelet(name, points=21):
    mechanism = Mechanism(str(MECHANISMS[name]))
    fuel, air = (
        Stream(**it)._phi(mechanism.gas, ct.one_atm, "") for it in ({"T": 300, "X": {"CH4": 1}}, AIR)
    )
    z_st = stoichiometric_fraction(mechanism.gas, air, fuel)
    return steady.burning_flamelet(mechanism, ct.one_atm, air, fuel, z_st, 0.2, points)


def test_marching_in_time_finds_the_quenching_that_continuation_does(monkeypatch):
    smooth = flamelet("two-steps")
    monkeypatch.setattr(steady, "_MOST_POINTS", 0)
    marched = flamelet("two-steps")
    assert 1 / 1.2 < marched.quenching_dissipation / smooth.quenching_dissipation <= 1.01
    np.testing.assert_allclose(marched.temperature.max(), smooth.temperature.max(), atol=20)


def test_a_negative_order_in_the_fuel_holds_a_flamelet_and_the_search_has_a_limit(monkeypatch):
    assert flamelet("westbrook-dryer").temperature.max() > 2000
    monkeypatch.setattr(steady, "_MOST_SOLVES", 5)
    with pytest.raises(tpdf.InputError, match="No steady flamelet was found in 5 trials"):
        flamelet("westbrook-dryer")


def test_a_loose_tolerance_is_warned_of():
    assert "10%" in tpdf.Case.load("syngas-l", {"chemistry.tolerance": 0.01}).chemistry.notices()[0]
    assert not tpdf.Case.load("syngas-l").chemistry.notices()
