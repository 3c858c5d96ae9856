"""Source terms and thermodynamics of whole mechanisms, against Cantera."""

import cantera as ct
import numpy as np
import pytest

from tpdf import RunError
from tpdf._chemistry.loading import BUNDLED, load_gas


@pytest.mark.parametrize("name", [*BUNDLED, "gri30.yaml", "h2o2.yaml"])
@pytest.mark.parametrize("p", [2e3, 101325, 6e6])
def test_rates_match_cantera(name, p, load, random_states):
    mechanism, oracle = load(name)
    T, Y = random_states(mechanism)
    T[:3] = 1000, np.nextafter(1000, 0), np.nextafter(1000, 2000)  # where the fits meet
    oracle.assert_rates_match(mechanism, T, p, Y)


@pytest.mark.parametrize("name", ["ethylene-luo", "methane-sankaran", "syngas-hawkes"])
def test_rates_of_published_mechanisms_match_cantera(name, shared, load, random_states):
    mechanism, oracle = load(shared / "mechanisms" / f"{name}.yaml")
    T, Y = random_states(mechanism)
    oracle.assert_rates_match(mechanism, T, 101325, Y)


def test_rates_with_nasa9_fits_match_cantera(write_mechanism, load, random_states):
    """The fits have three ranges, and every one of the nine terms."""
    species = []
    for i, known in enumerate(ct.Solution("h2o2.yaml").species()):
        fits = [[900.0 * i, -20.0 - j, *known.thermo.coeffs[1:8]] for j in range(3)]
        thermo = {
            "model": "NASA9",
            "temperature-ranges": [200, 800, 2000, 6000],
            "data": np.array(fits).tolist(),
        }
        species.append({"name": known.name, "composition": known.composition, "thermo": thermo})
    reactions = "[{equation: H + O2 <=> O + OH, rate-constant: [3.0e+15, -0.4, 16000]}]"
    mechanism, oracle = load(write_mechanism(reactions, species="species", extra=f"species: {species}"))
    T, Y = random_states(mechanism)
    T[:2] = 800, 2000
    oracle.assert_rates_match(mechanism, T, 1e5, Y)


def test_shomate_fits_match_cantera(write_mechanism, load, random_states):
    """Some species have one range and some two, which do not meet."""
    species = []
    for i, known in enumerate(ct.Solution("h2o2.yaml").species()):
        fits = [[25.0 + i, 6.0 - j, 2.0, -0.4, 0.1 + j, 9.0 * i - 30, 200.0 + i] for j in range(1 + i % 2)]
        ranges = [200, 1200, 6000] if i % 2 else [200, 6000]
        thermo = {"model": "Shomate", "temperature-ranges": ranges, "data": fits}
        species.append({"name": known.name, "composition": known.composition, "thermo": thermo})
    reactions = "[{equation: H + O2 <=> HO2, type: Blowers-Masel, rate-constant: [3.0e+12, 0, 9000, 2.0e+5]}]"
    mechanism, oracle = load(write_mechanism(reactions, species="species", extra=f"species: {species}"))
    T, Y = random_states(mechanism)
    T[0] = 1200
    oracle.assert_rates_match(mechanism, T, 1e5, Y)
    states = ct.SolutionArray(oracle.gas, len(T))
    states.TPY = T, 1e5, Y.T
    np.testing.assert_allclose(mechanism.enthalpy(T, Y), states.enthalpy_mass, rtol=1e-11)
    np.testing.assert_allclose(mechanism.heat_capacity(T, Y), states.cp_mass, rtol=1e-12)


def test_rates_with_constant_heat_capacities_match_cantera(write_mechanism, load, random_states):
    species = [
        {
            "name": known.name,
            "composition": known.composition,
            "thermo": {"model": "constant-cp", "T0": 400, "h0": 900 * i, "s0": 40 + i, "cp0": 7 + i},
        }
        for i, known in enumerate(ct.Solution("h2o2.yaml").species())
    ]
    reactions = "[{equation: H + O2 <=> HO2, rate-constant: [3.0e+12, 0, 1000]}]"
    mechanism, oracle = load(write_mechanism(reactions, species="species", extra=f"species: {species}"))
    T, Y = random_states(mechanism)
    oracle.assert_rates_match(mechanism, T, 1e5, Y)


def test_rates_in_a_flame_match_cantera(load, flame):
    """Near equilibrium the net rates are small differences."""
    mechanism, oracle = load("gri30.yaml")
    phi, T = flame("gri30.yaml", "CH4:1", 100)
    oracle.assert_rates_match(mechanism, T, 101325, phi[:-1])


def test_tiny_negative_fractions_and_cold_gas_do_no_harm(load, random_states):
    mechanism, oracle = load("gri30.yaml")
    T, Y = random_states(mechanism, coldest=150)
    Y[np.random.default_rng(2).random(Y.shape) < 0.3] = -1e-14
    T[:3] = 100, 150, 200
    oracle.assert_rates_match(mechanism, T, 101325, Y)


@pytest.mark.parametrize("name", ["gri30.yaml", "airNASA9.yaml"])
def test_thermodynamics_matches_cantera(name, load, random_states):
    mechanism, oracle = load(name)
    T, Y = random_states(mechanism)
    states = ct.SolutionArray(oracle.gas, len(T))
    states.TPY = T, 2e5, Y.T
    np.testing.assert_allclose(mechanism.enthalpy(T, Y), states.enthalpy_mass, rtol=1e-11)
    np.testing.assert_allclose(mechanism.heat_capacity(T, Y), states.cp_mass, rtol=1e-12)
    np.testing.assert_allclose(mechanism.specific_volume(T, 2e5, Y), states.volume_mass, rtol=1e-13)
    for guess in 300.0, 2500.0, 0.0, np.nan:
        found = mechanism.temperature(np.vstack([Y, states.enthalpy_mass]), guess)
        np.testing.assert_allclose(found, T, rtol=1e-11)


@pytest.mark.parametrize("h", [-1e9, np.nan, np.inf])
def test_an_impossible_enthalpy_is_reported(h, load):
    mechanism, oracle = load("syngas")
    phi = np.repeat(oracle.state(500, 1e5, "N2:1")[0], 40, axis=1)
    phi[-1, 37] = h
    with pytest.raises(RunError, match=rf"No temperature.*h = {h} J/kg.*N2: 1"):
        mechanism.temperature(phi, 500.0)


def test_ethylene_lignell_has_the_published_rates(shared):
    ours, theirs = (
        load_gas("ethylene-lignell"),
        ct.Solution(shared / "mechanisms/ethylene-lignell-skeletal.yaml"),
    )
    assert [name.replace("(S)", "Z") for name in ours.species_names] == theirs.species_names
    random = np.random.default_rng(0)
    for T, p in zip(np.linspace(300, 3000, 10), np.geomspace(1e4, 1e7, 10), strict=True):
        ours.TPY = theirs.TPY = T, p, random.random(29)
        for name in "forward_rates_of_progress", "reverse_rates_of_progress":  # which are in another order
            np.testing.assert_allclose(
                np.sort(getattr(ours, name)), np.sort(getattr(theirs, name)), rtol=1e-8
            )
        for name in "creation_rates", "destruction_rates", "mix_diff_coeffs":
            np.testing.assert_allclose(getattr(ours, name), getattr(theirs, name), rtol=1e-8)
