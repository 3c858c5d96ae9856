import pytest
from scipy.optimize import brentq

from tpdf._chemistry.loading import load_gas
from tpdf._flamelet.reduced_hydrogen import reduced_hydrogen

P = 2e5
MAJOR = {"H2": 0.08, "O2": 0.05, "H2O": 0.15, "N2": 0.72}


@pytest.fixture(scope="module")
def schemes():
    return {name: reduced_hydrogen(name) for name in ("two-step", "one-step")}


@pytest.fixture(scope="module")
def gas():
    return load_gas("hydrogen")


def source(mechanism, T, X, p=P):
    """Molar production rates by name, kmol/m³/s."""
    state = mechanism.gas
    state.TPX = T, p, X
    rates = mechanism.rates([T], p, state.Y[:, None])[:, 0] * state.density / state.molecular_weights
    return dict(zip(mechanism.species, rates, strict=True))


def global_rates(gas, T, X):
    """ω_I and ω_II from Cantera's species production, with the radicals set as the scheme assumes."""
    gas.TPX = T, P, X
    carried, K, index = gas.concentrations, gas.equilibrium_constants, gas.species_index
    H2, H, H2O = carried[[index("H2"), index("H"), index("H2O")]]
    OH = H2O * H / (K[2] * H2)
    for reaction in range(13, gas.n_reactions):
        gas.set_multiplier(0, reaction)

    def production(HO2):
        C = carried.copy()
        C[[index("O"), index("OH"), index("HO2")]] = OH * H / (K[1] * H2), OH, HO2
        gas.concentrations = C
        return gas.net_production_rates

    rates = production(brentq(lambda HO2: production(HO2)[index("HO2")], 0, 1e-3, xtol=1e-25))
    # Only step I breaks O-O bonds, and only step II changes the number of moles.
    return -rates[index("O2")], -rates.sum()


@pytest.mark.parametrize("T", [900, 1300, 1700])
def test_two_step_rates_follow_from_the_detailed_mechanism(schemes, gas, T):
    X = MAJOR | {"H": 1e-3}
    first, second = global_rates(gas, T, X)
    rates = source(schemes["two-step"], T, X)
    # Cantera counts O, OH and HO2 as third bodies too, and they reach 1e-4 of the mixture.
    assert -rates["O2"] == pytest.approx(first, rel=1e-3)
    assert rates["H2O"] == pytest.approx(2 * first, rel=1e-3)
    assert rates["H2"] - 3 * rates["O2"] == pytest.approx(second, rel=1e-3)


@pytest.mark.parametrize("T", [1300, 1700])
def test_one_step_is_two_step_with_steady_hydrogen_atoms(schemes, T):
    two_step, one_step = schemes["two-step"], schemes["one-step"]
    X = {"H2": 0.005, "O2": 0.005, "H2O": 0.25, "N2": 0.74}
    H = brentq(lambda H: source(two_step, T, X | {"H": H})["H"], 1e-9, 0.01, xtol=1e-14)
    expected = source(two_step, T, X | {"H": H})["H2O"]
    # H takes no room in the one-step scheme, so compare at the same concentrations of the others.
    found = source(one_step, T, X, P / (1 + H))["H2O"]
    # What is left is its share of the third bodies.
    assert found == pytest.approx(expected, rel=2 * H)


@pytest.mark.parametrize("name", ["two-step", "one-step"])
def test_elements_are_conserved_and_cold_gas_is_frozen(schemes, name):
    hot, cold = source(schemes[name], 1500, MAJOR), source(schemes[name], 300, MAJOR)
    assert abs(2 * hot["H2"] + 2 * hot["H2O"] + hot.get("H", 0)) < 1e-12 * abs(hot["H2"])
    assert abs(2 * hot["O2"] + hot["H2O"]) < 1e-12 * abs(hot["H2"])
    assert max(map(abs, cold.values())) < 1e-15


@pytest.mark.parametrize("name", ["two-step", "one-step"])
def test_rates_vanish_at_equilibrium(schemes, name):
    state = schemes[name].gas
    state.TPX = 2400, P, {"H2O": 0.3, "N2": 0.7}
    state.equilibrate("TP")
    X = state.mole_fraction_dict()
    displaced = source(schemes[name], 2400, X | {"O2": 2 * X["O2"]})
    assert abs(source(schemes[name], 2400, X)["O2"]) < 2e-3 * abs(displaced["O2"])
