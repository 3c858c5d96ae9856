import numpy as np
import pytest
from scipy.special import erfcinv

from tpdf._chemistry.mechanism import Mechanism
from tpdf._chemistry.streams import Stream, mixture_fraction, stoichiometric_fraction
from tpdf._errors import InputError
from tpdf._flamelet.steady import burning_flamelet

P = 101325.0
SYNGAS = "syngas", "O2:0.25, N2:0.75", "CO:0.5, H2:0.1, N2:0.4", 500
ETHYLENE = "ethylene", "O2:0.30525, N2:0.69475", "C2H4:0.47642, N2:0.52358", 550
SANDIA = "methane-jet", "O2:0.21, N2:0.79", "CH4:0.25, O2:0.1575, N2:0.5925", 293  # GRI-Mech 3.0 gives 584


def setting(name, oxidiser, fuel, T):
    mechanism = Mechanism(name)
    streams = [Stream(T=T, X=X)._phi(mechanism.gas, P, "") for X in (oxidiser, fuel)]
    return mechanism, P, *streams, stoichiometric_fraction(mechanism.gas, *streams)


@pytest.fixture(scope="module")
def syngas():
    return setting(*SYNGAS)


@pytest.fixture(scope="module")
def flamelet(syngas):
    return burning_flamelet(*syngas, 0.75)


@pytest.mark.parametrize(("streams", "reference"), [(SYNGAS, 2340), (ETHYLENE, 4190), (SANDIA, 584)])
def test_quenching_matches_an_independent_solver(streams, reference):
    found = burning_flamelet(*setting(*streams), 0.5)
    assert found.quenching_dissipation == pytest.approx(reference, rel=0.02)
    assert found.dissipation == pytest.approx(0.5 * found.quenching_dissipation, rel=1e-8)


def test_the_last_flame_of_the_independent_solver_is_as_hot(syngas, flamelet):
    last = burning_flamelet(*syngas, 2340 / flamelet.quenching_dissipation)
    assert last.temperature.max() == pytest.approx(1330, abs=10)


def test_diffusion_balances_canteras_rates(syngas, flamelet):
    gas, z_st, z, Y = syngas[0].gas, syngas[-1], flamelet.z, flamelet.phi[:-1]
    chi = flamelet.dissipation * np.exp(2 * erfcinv(2 * z_st) ** 2 - 2 * erfcinv(2 * z) ** 2)
    residuals, rates = [], []
    for i in range(1, len(z) - 1):
        gas.HPY = flamelet.phi[-1, i], P, Y[:, i]
        assert flamelet.temperature[i] == pytest.approx(gas.T, abs=1e-3)
        curvature = 2 * np.polyfit(z[i - 1 : i + 2] - z[i], Y[:, i - 1 : i + 2].T, 2)[0]
        rates.append(gas.net_production_rates * gas.molecular_weights / gas.density)
        residuals.append(0.5 * chi[i] * curvature + rates[-1])
    assert np.abs(residuals).max() < 1e-5 * np.abs(rates).max()


def test_it_burns_between_the_streams(syngas, flamelet):
    mechanism, _, oxidiser, fuel, z_st = syngas
    assert np.interp(z_st, flamelet.z, flamelet.temperature) > flamelet.quenching_temperature + 100
    np.testing.assert_array_equal(flamelet.phi[:, [0, -1]].T, [oxidiser, fuel])
    np.testing.assert_allclose(
        mixture_fraction(mechanism.gas, oxidiser, fuel)(flamelet.phi), flamelet.z, atol=1e-9
    )
    assert flamelet.phi[:-1].min() >= 0


def test_it_repeats_exactly(syngas, flamelet):
    np.testing.assert_array_equal(burning_flamelet(*syngas, 0.75).phi, flamelet.phi)


def test_quenching_converges_at_second_order(syngas):
    rates = [burning_flamelet(*syngas, 0.9, points).quenching_dissipation for points in (33, 65, 129)]
    assert 3 < (rates[0] - rates[1]) / (rates[1] - rates[2]) < 5
    assert rates[1] == pytest.approx(rates[2], rel=0.005)


def test_streams_that_ignite_by_themselves_still_give_a_flame():
    found = burning_flamelet(*setting("hydrogen", "O2:0.1, N2:0.9", "H2:0.1, N2:0.9", 1400), 0.5)
    assert found.temperature.max() > found.quenching_temperature > 1450


@pytest.mark.parametrize(
    ("fuel", "reason"),
    [("N2:1", "stoichiometric"), ("H2:0.002, N2:1", "at equilibrium"), ("H2:0.04, N2:1", "goes out")],
)
def test_streams_that_cannot_burn_are_refused(fuel, reason):
    with pytest.raises(InputError, match=reason):
        burning_flamelet(*setting("hydrogen", "O2:0.21, N2:0.79", fuel, 300), 0.5)
