"""Burners of several streams, profiles of the gas across the inlet, lifted flames, and what a flame emits."""

from pathlib import Path

import cantera as ct
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tpdf
from tpdf._base.conditional import Bins
from tpdf._chemistry.elements import element_shares
from tpdf._chemistry.loading import load_gas
from tpdf._kinds import build

BURNERS = Path(__file__).parents[3] / "examples" / "burners"
ADELAIDE, D = BURNERS / "adelaide.yaml", 4.57e-3
SMALL = {"particles": 40, "mesh.cells": 12}
AIR = {"T": 294, "X": {"O2": 0.21, "N2": 0.79}}

pytestmark = pytest.mark.filterwarnings("ignore:.*short of particles")


def report_of(case, **keys):
    return build(tpdf.Case.load(case, SMALL | {key.replace("__", "."): it for key, it in keys.items()}))


@pytest.fixture(scope="module")
def lifted():
    return tpdf.run("cabra-h2", SMALL | {"coflow.T": 1060, "time.step": 0.012 * 2 * D / 107})


def test_a_jet_that_ignites_by_itself_is_not_held_and_lifts_off(lifted):
    height = float(lifted.lift_off_height)
    assert 2 * D < height < 20 * D
    assert f"Lift-off height: {height / D:.3g} d" in lifted.summary and not lifted.warnings
    peak = lifted.Y_mean.sel(species="OH").max("r")
    assert float(peak.interp(x=height)) == pytest.approx(2e-4) and peak.sel(x=slice(height)).max() < 2e-4


def test_the_same_jet_in_a_cooler_coflow_is_held():
    assert report_of("cabra-h2", coflow__T=750).domain.held_until == pytest.approx(10 * D)


def test_each_element_that_flows_in_flows_out(lifted):
    gas = load_gas("syngas")
    gas.X = {"O2": 0.1474, "N2": 0.7534, "H2O": 0.0989}
    shares = element_shares(gas)[[gas.element_index(name) for name in "HON"]]
    above_the_coflow = (lifted.species_flow.values - np.outer(lifted.mass_flow, gas.Y)) @ shares.T
    np.testing.assert_allclose(above_the_coflow / above_the_coflow[0], 1, atol=0.02)  # the noise of merging
    # A kilogram of hydrogen leaves as just that, and the oxygen in the water is that which was taken up.
    np.testing.assert_allclose(shares @ lifted.emission_index.values, [1000, 0, 0], atol=0.02 * 8000)
    assert float(lifted.emission_index.sel(species="H2O")) == pytest.approx(
        8936 * float(lifted.burnt_share), rel=0.03
    )


def test_a_hot_ring_defines_z_and_its_small_z_st_is_resolved():
    report = report_of(ADELAIDE)
    medium = report.domain.medium
    assert medium.stoichiometric == pytest.approx(0.007, abs=5e-4)
    assert (Bins(50, medium.bin_scale).centres < medium.stoichiometric).sum() >= 5
    assert report.domain.held_until == 0


@pytest.mark.parametrize("oxidiser", ["rings.0", "coflow"])
def test_unreacted_hot_gas_does_not_burn_and_gas_at_equilibrium_does(oxidiser):
    report = report_of(ADELAIDE, mixture_fraction__oxidiser=oxidiser)
    medium, (fuel, *lean), gas = report.domain.medium, report.domain.burner.streams.T, load_gas("methane-jet")
    Z = medium.conditions["Z"]
    for share in 0.0, 0.4, 1.0:
        other = share * lean[0] + (1 - share) * lean[1]
        phi = other + (medium.stoichiometric - Z(other)) / (1 - Z(other)) * (fuel - other)
        gas.HPY = phi[-1], ct.one_atm, phi[:-1]
        for burnt in 0, 1:
            state = np.append(gas.Y, phi[-1])[:, None]
            reached, possible = report._gauge.rises(Z(state), np.array([gas.T]), state)
            assert reached[0] / possible[0] == pytest.approx(burnt, abs=0.1 * burnt + 1e-3)
            gas.equilibrate("HP")


def test_each_streams_share_is_tracked_through_the_flame():
    result = tpdf.run(ADELAIDE, {"particles": 24, "length": 0.03, "time.step": 4e-6, "flame_holder": 0.02})
    shares = result.stream_share
    assert shares.stream.values.tolist() == ["jet", "rings.0", "coflow"]
    assert result.Y_mean.sel(species="CO").max() > 1e-5  # so the gas has reacted
    np.testing.assert_allclose(shares.sum("stream"), 1, atol=1e-9)
    np.testing.assert_allclose(shares[0].interp(r=[0, 0.02, 0.052]), np.eye(3), atol=1e-6)
    assert shares.min() > -1e-6
    # Nitrogen is inert here, so it follows the shares.
    np.testing.assert_allclose(shares.values @ [0, 0.85, 0.76708], result.Y_mean.sel(species="N2"), atol=1e-4)
    assert float(result.conditional_T_mean[0, 0]) == pytest.approx(1300)  # the air, at Z < 0, is left out


def test_streams_that_cannot_be_told_apart_are_said_to_be():
    ring = AIR | {"diameter": 0.02, "velocity": 9}
    result = tpdf.run("propane-jet", SMALL | {"rings": [ring], "length": 1e-3})
    assert "shares are not stored" in result.summary and "stream_share" not in result


@given(st.integers(1, 60), st.floats(1e-3, 0.1), st.floats(0, 1))
def test_a_value_lies_in_its_bin(size, scale, value):
    bins = Bins(size, scale)
    (index,) = bins.of(np.array([value]))
    assert bins.widths.sum() == pytest.approx(1)
    assert abs(value - bins.centres[index]) <= bins.widths[index] / 2 + 1e-12


def inlet(tmp_path, text, r, **keys):
    """The temperature and the mass fractions at one radius."""
    (tmp_path / "inlet.csv").write_text(text)
    report = report_of(BURNERS / "inhomogeneous.yaml", flow__profiles=tmp_path / "inlet.csv", **keys)
    phi, gas = report.domain.burner.phi_at(np.array([r]))[:, 0], load_gas("methane-jet")
    gas.HPY = phi[-1], ct.one_atm, phi[:-1]
    return gas, report


@pytest.mark.parametrize("column", ["Z", "Y_CH4", "X_CH4"])
def test_a_profile_sets_the_gas_and_the_rest_is_air(tmp_path, column):
    gas, report = inlet(tmp_path, f"r [mm],T,{column}\n0,300,0.6\n3.75,400,0.2\n", 1.875e-3)
    fractions = gas.mole_fraction_dict() if column[0] == "X" else gas.mass_fraction_dict()
    assert (gas.T, fractions["CH4"]) == pytest.approx((350, 0.4))
    assert gas["O2"].X / gas["N2"].X == pytest.approx(0.21 / 0.79)
    assert not report.notices()


def test_a_profile_that_crosses_the_pilot_leaves_it_burnt(tmp_path):
    gas, _ = inlet(tmp_path, "r [mm],Z\n0,0.6\n3.75,0.055\n9,0.055\n", 6e-3)
    assert gas.T > 2150


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("r [mm],Y_CH4,Y_N2\n0,0.6,0.6\n3.75,0.2,0.6\n", "sum to 1.2"),
        ("r [mm],Y_CH4,Y_C7H16\n0,0.6,0.1\n3.75,0.2,0.1\n", "no species C7H16"),
        ("r [mm],Y_CH4\n0,60\n3.75,20\n", "percent"),
        ("r [mm],p\n0,60\n3.75,20\n", "Give r or r/d, and U, or the gas"),
    ],
)
def test_a_profile_of_impossible_gas_is_refused(tmp_path, text, message):
    with pytest.raises(tpdf.InputError, match=f"flow.profiles: .*{message}"):
        inlet(tmp_path, text, 0.0)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"rings": [AIR | {"diameter": 0.01, "velocity": 1}]}, "rings.0.diameter: .* inside the pilot"),
        ({"mixture_fraction.oxidiser": "ring"}, "mixture_fraction.oxidiser: there is no stream 'ring'"),
        ({"mixture_fraction.oxidiser": "jet"}, "one stream"),
        ({"jet.velocity": 1e-3, "coflow.velocity": 0}, "jet.velocity: .* creeps"),
    ],
)
def test_an_impossible_burner_is_refused(keys, message):
    with pytest.raises(tpdf.InputError, match=message):
        tpdf.run("sandia-d", keys)


@pytest.mark.parametrize(("velocity", "word"), [(1, "laminar"), (500, "supersonic")])
def test_a_jet_that_the_models_are_not_made_for_gets_a_warning(velocity, word):
    assert word in report_of("air-jet", jet__velocity=velocity).notices()[0]


def test_the_search_brackets_the_velocity_at_which_a_flame_blows_off():
    keys = {"particles": 24, "mesh.cells": 8, "length": 0.1, "time.step": 3e-6, "mixing.model": "iem"}
    trials = tpdf.extinction("sandia-f", keys, tolerance=0.5)
    burning, velocity = trials.burning.values, trials.jet_velocity.values
    assert burning[0] and not burning[-1] and (np.diff(velocity) > 0).all()
    assert float(trials.extinction_velocity) == velocity[burning][-1] >= velocity[~burning][0] / 1.51
