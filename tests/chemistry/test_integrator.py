"""The reaction step: its accuracy, what it conserves, and how it fails."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tpdf import RunError
from tpdf._base.threads import using_threads
from tpdf._chemistry.inertness import NEGLIGIBLE
from tpdf._chemistry.integrator import Integrator
from tpdf._chemistry.methods import RK2, RK3, RK4, RODAS3, RODAS4
from tpdf._chemistry.options import ChemistryOptions

P = 101325.0
SYNGAS = "CO:5, H2:1, N2:4"
FUELS = {"syngas": SYNGAS, "hydrogen": "H2:1, N2:1", "ethylene": "C2H4:1, N2:1"}
HYDROGEN_AIR, METHANE_AIR = "H2:2, O2:1, N2:3.76", "CH4:1, O2:2, N2:7.52"
SYNGAS_AIR, ETHYLENE_AIR = "CO:5, H2:1, O2:3, N2:9", "C2H4:1, O2:3, N2:11.3"


def advanced(mechanism, phi, T, dt, p=P, **options):
    """New arrays of phi and T, and the work."""
    phi, T = phi.copy(), T.copy()
    work = Integrator(mechanism, ChemistryOptions(**options)).advance(phi, T, p, dt)
    return phi, T, work


def assert_ignites_like_cantera(mechanism, oracle, mixture, T0):
    """T has risen by 400 K within 0.3% of Cantera's delay, or within 1% with the default shortcut."""
    phi, T = oracle.state(T0, P, mixture)
    delay = oracle.ignition_delay(T0, P, phi[:-1, 0], 400)
    for steps, (tolerance, margin) in product((1, 10, 100), ((0, 0.003), (None, 0.01))):
        pair = np.repeat(phi, 2, axis=1), np.repeat(T, 2)
        integrator = Integrator(mechanism, ChemistryOptions(tolerance=tolerance))
        for _ in range(steps):
            integrator.advance(*pair, P, np.array([1 - margin, 1 + margin]) * delay / steps)
        assert pair[1][0] < T0 + 400 < pair[1][1], (steps, tolerance)


@pytest.mark.parametrize(
    ("name", "mixture", "T0"),
    [
        ("hydrogen", HYDROGEN_AIR, 1000),
        ("syngas", SYNGAS_AIR, 1000),
        ("ethylene", ETHYLENE_AIR, 1200),
        ("methane", METHANE_AIR, 1500),
        ("gri30.yaml", METHANE_AIR, 1200),
    ],
)
def test_ignition_delay_matches_cantera(name, mixture, T0, load):
    assert_ignites_like_cantera(*load(name), mixture, T0)


@pytest.mark.parametrize(
    ("name", "mixture"),
    [("syngas-hawkes", SYNGAS_AIR), ("ethylene-luo", ETHYLENE_AIR), ("methane-sankaran", METHANE_AIR)],
)
def test_ignition_delay_of_published_mechanisms_matches_cantera(name, mixture, shared, load):
    assert_ignites_like_cantera(*load(shared / "mechanisms" / f"{name}.yaml"), mixture, 1300)


@pytest.mark.parametrize("integrator", ["auto", "rk", "rosenbrock"])
@pytest.mark.parametrize("dt", [5e-8, 2e-7, 5e-6])
def test_ignition_history_matches_cantera(integrator, dt, load):
    mechanism, oracle = load("syngas")
    phi, T = oracle.state(1400, P, SYNGAS_AIR)
    times = dt * np.arange(1, round(5e-5 / dt) + 1)
    expected_T, expected_Y = oracle.history(1400, P, phi[:-1, 0], times)
    assert expected_T[-1] > 1900
    stepper = Integrator(mechanism, ChemistryOptions(integrator=integrator, rtol=1e-6, atol=1e-13))
    history = np.empty((len(phi), len(times)))
    for i in range(len(times)):
        stepper.advance(phi, T, P, dt)
        history[:, i] = *phi[:-1, 0], T[0]
    np.testing.assert_allclose(history[-1], expected_T, atol=0.02)
    np.testing.assert_allclose(history[:-1], expected_Y, rtol=1e-4, atol=1e-10)


@pytest.mark.parametrize(("method", "order"), [(RK2, 2), (RK3, 3), (RK4, 4), (RODAS3, 3), (RODAS4, 4)])
def test_order_of_accuracy(method, order, load):
    mechanism, oracle = load("hydrogen")
    phi, T = oracle.state(1500, P, HYDROGEN_AIR + ", H:0.05, OH:0.02, O:0.02, H2O:0.2")
    end = 2e-7
    expected = oracle.history(1500, P, phi[:-1, 0], [end])[1]
    integrator = Integrator(mechanism, ChemistryOptions())
    integrator._tiers = [integrator._tiers[-1]._replace(method=method._replace(error=0 * method.error))]
    errors = []
    for steps in 8, 16, 32:
        state = phi.copy(), T.copy()
        for _ in range(steps):
            integrator.advance(*state, P, end / steps)
        errors.append(abs(state[0][:-1] - expected).max())
    np.testing.assert_allclose(-np.diff(np.log2(errors)), order, atol=0.25)


@pytest.mark.parametrize(
    ("name", "dt"), [("syngas", 5e-8), ("syngas", 2e-7), ("ethylene", 2e-7), ("hydrogen", 1e-4)]
)
@pytest.mark.parametrize(
    ("keys", "rtol", "atol"),
    [
        ({}, 3e-3, 9e-8),
        ({"tolerance": 1e-2}, 1e-2, 3e-7),
        ({"tolerance": 0}, 1e-3, 1e-8),
        ({"rtol": 1e-6, "atol": 1e-12}, 1e-6, 1e-12),
    ],
)
def test_a_step_in_a_flame_is_about_as_accurate_as_asked(name, dt, keys, rtol, atol, load, flame):
    """This covers the shortcuts of `auto`: extrapolated coefficients, discounted errors and skipping."""
    mechanism, oracle = load(name)
    phi, T = flame(name, FUELS[name], 40)
    expected = np.hstack([oracle.history(T[i], P, phi[:-1, i], [dt])[1] for i in range(len(T))])
    Y = advanced(mechanism, phi, T, dt, **keys)[0][:-1]
    error = (Y - expected) / (atol + rtol * np.maximum(expected, phi[:-1]))
    assert np.sqrt(np.mean(error**2, axis=0)).max() < 5


@given(
    name=st.sampled_from(list(FUELS)),
    log_dt=st.floats(-9, -2),
    log_p=st.floats(4, 6.7),
    seed=st.integers(0, 2**32),
)
def test_elements_and_enthalpy_are_conserved(name, log_dt, log_p, seed, load):
    mechanism, oracle = load(name)
    gas, random = oracle.gas, np.random.default_rng(seed)
    Y = random.dirichlet(np.full(gas.n_species, 0.1), 20).T * 0.1
    Y[gas.species_index("N2")] += 0.9
    Y[Y < 1e-12] = -1e-13
    T = random.uniform(300, 2200, 20)
    phi = np.vstack([Y, mechanism.enthalpy(T, Y)]).copy()
    new, new_T, _ = advanced(mechanism, phi, T, 10**log_dt, 10**log_p)
    atoms = np.array([[gas.n_atoms(k, e) for k in gas.species_names] for e in gas.element_names])
    elements = atoms * gas.atomic_weights[:, None] / gas.molecular_weights
    np.testing.assert_allclose(elements @ new[:-1], elements @ Y, rtol=0, atol=1e-11)
    np.testing.assert_array_equal(new[-1], phi[-1])
    np.testing.assert_allclose(mechanism.enthalpy(new_T, new[:-1]), phi[-1], rtol=0, atol=1e-3)
    assert new[:-1].min() > -1e-7


def test_long_steps_from_violent_states_stay_on_course(load):
    """Far from any steady state, the Jacobian at the start of a sub-step says little about its end."""
    mechanism, oracle = load("syngas")
    random, count = np.random.default_rng(5), 2000
    Y = 0.1 * random.dirichlet(np.full(11, 0.1), count).T
    Y[mechanism.species.index("N2")] += 0.9
    T, dt = random.uniform(300, 2200, count), 10 ** random.uniform(-4, 0, count)
    phi = np.vstack([Y, mechanism.enthalpy(T, Y)]).copy()
    new, new_T, _ = advanced(mechanism, phi, T, dt)
    assert new[:-1].min() > -1e-7
    tight_T = advanced(mechanism, phi, T, dt, integrator="rosenbrock", rtol=1e-5, atol=1e-13)[1]
    np.testing.assert_allclose(new_T, tight_T, rtol=5e-3)
    for i in abs(new_T - tight_T).argsort()[-3:]:
        np.testing.assert_allclose(tight_T[i], oracle.history(T[i], P, Y[:, i], [dt[i]])[0], rtol=2e-4)


@pytest.mark.parametrize("name", ["syngas", "ethylene"])
def test_a_particle_does_not_notice_its_neighbours_or_the_threads(name, load, flame):
    mechanism, _ = load(name)
    phi, T = flame(name, FUELS[name], 203)
    random = np.random.default_rng(3)
    T += random.normal(0, 5, len(T))
    dt = random.choice([0, 1e-8, 5e-8, 2e-7, 1e-5], len(T))
    with using_threads(1):
        together = advanced(mechanism, phi, T, dt)
    for chosen in random.permutation(len(T)), [7], np.arange(50, 67), [1] * 40:
        with using_threads(3):
            apart = advanced(mechanism, phi[:, chosen], T[chosen], dt[chosen])
        for part, whole in zip(apart, together, strict=True):
            np.testing.assert_array_equal(part, whole[..., chosen])
    for step in np.unique(dt):
        alike = advanced(mechanism, phi, T, step)[0]
        np.testing.assert_array_equal(alike[:, dt == step], together[0][:, dt == step])


def test_nothing_carries_over_between_calls(load, flame):
    mechanism, _ = load("syngas")
    phi, T = flame("syngas", SYNGAS, 50)
    first = advanced(mechanism, phi, T, 2e-7)
    integrator = Integrator(mechanism, ChemistryOptions())
    integrator.advance(*flame("syngas", SYNGAS, 33), 1.02 * P, 1e-4)
    integrator.advance(phi, T, P, 2e-7)
    np.testing.assert_array_equal(phi, first[0])


@pytest.mark.parametrize("name", list(FUELS))
@pytest.mark.parametrize("p", [P, 30 * P])
def test_a_skipped_particle_would_have_changed_by_less_than_the_bound(name, p, load, flame):
    mechanism, oracle = load(name)
    random, dt, count = np.random.default_rng(4), 2e-7, 600
    streams = [oracle.state(300, p, X)[0][:-1] for X in (FUELS[name], "O2:1, N2:3")]
    share = random.random(count)
    traces = 10 ** random.uniform(-22, -8, count) * random.random((len(streams[0]), count)) ** 8
    Y, T = share * streams[0] + (1 - share) * streams[1] + traces, random.uniform(250, 600, count)
    phi = np.vstack([Y, mechanism.enthalpy(T, Y)])
    new, _, work = advanced(mechanism, phi, T, dt, p)
    skipped = work == 0
    assert 100 < skipped.sum() < count - 20
    np.testing.assert_array_equal(new[:, skipped], phi[:, skipped])
    bound = NEGLIGIBLE * ChemistryOptions().atol
    assert abs(oracle.rates(T, p, Y)[:, skipped]).max() * dt < bound
    exact = advanced(mechanism, phi, T, dt, p, integrator="rosenbrock", rtol=1e-6, atol=1e-15)[0]
    assert abs(exact - phi)[:, skipped].max() < bound


@pytest.mark.parametrize("integrator", ["auto", "rk"])
@pytest.mark.parametrize("dt", [8e-8, 2e-7, 3e-7])
def test_a_trace_of_radical_in_cold_air_decays(integrator, dt, load):
    """HCO + O2 makes these explicit steps unstable, but the trace is too small for error control to see."""
    mechanism, oracle = load("syngas")
    phi, T = oracle.state(500, P, "O2:1, N2:2, HCO:1e-10")
    stepper, row = (
        Integrator(mechanism, ChemistryOptions(integrator=integrator)),
        mechanism.species.index("HCO"),
    )
    start = phi[row, 0]
    for _ in range(10):
        stepper.advance(phi, T, P, dt)
        assert abs(phi[row, 0]) < start


def test_auto_takes_the_cheaper_method(load, flame):
    mechanism, _ = load("hydrogen")
    phi, T = flame("hydrogen", FUELS["hydrogen"], 100)
    for dt, dearer in (1e-8, "rosenbrock"), (1e-3, "rk"):
        work = {
            choice: advanced(mechanism, phi, T, dt, integrator=choice)[2].sum() for choice in ("auto", dearer)
        }
        assert work["auto"] < 0.5 * work[dearer]


def test_without_an_integrator_only_the_temperature_changes(load, flame):
    mechanism, _ = load("syngas")
    phi, T = flame("syngas", SYNGAS, 30)
    new, new_T, _ = advanced(mechanism, phi, T + 100, 1e-3, integrator="none")
    np.testing.assert_array_equal(new, phi)
    np.testing.assert_allclose(new_T, T, rtol=1e-11)


def test_a_long_step_reaches_equilibrium(load):
    mechanism, oracle = load("gri30.yaml")
    phi, T = oracle.state(1300, P, METHANE_AIR)
    oracle.gas.equilibrate("HP")
    new, new_T, _ = advanced(mechanism, phi, T, 100.0)
    np.testing.assert_allclose(new_T, oracle.gas.T, atol=0.01)
    np.testing.assert_allclose(new[:-1, 0], oracle.gas.Y, atol=1e-6)


def test_a_particle_that_cannot_be_integrated_is_reported_and_left_as_it_was(load):
    mechanism, oracle = load("syngas")
    phi, T = oracle.state(1500, P, SYNGAS_AIR)
    before = phi.copy()
    with pytest.raises(RunError, match=r"over 1.0 s.*T = 1(500|499).*CO: 0.28.*too stiff for 'rk'"):
        Integrator(mechanism, ChemistryOptions(integrator="rk")).advance(phi, T, P, 1.0)
    np.testing.assert_array_equal(phi, before)


def test_no_particles(load):
    mechanism, _ = load("syngas")
    assert advanced(mechanism, np.empty((12, 0)), np.empty(0), 1e-6)[2].shape == (0,)


@pytest.mark.parametrize("dt", [-1.0, np.nan, np.inf, np.ones(2)])
def test_a_bad_step_is_refused(dt, load, flame):
    with pytest.raises(ValueError, match="dt must"):
        advanced(load("syngas")[0], *flame("syngas", SYNGAS, 3), dt)


@pytest.mark.parametrize("tolerance", [None, 0])
@pytest.mark.parametrize("name", ["syngas", "ethylene"])
def test_negative_radicals_sit_the_step_out_with_their_enthalpy(name, tolerance, load, flame):
    mechanism, oracle = load(name)
    phi, T = flame(name, FUELS[name], 12)
    radicals = [mechanism.species.index(it) for it in ("H", "O")]
    phi[radicals] = 0.0
    expected = np.hstack(
        [oracle.history(T[i], P, phi[:-1, i] / phi[:-1, i].sum(), [1e-6])[1] for i in range(12)]
    )
    expected *= phi[:-1].sum(axis=0)
    phi[radicals] = -1e-3
    phi[-1] = mechanism.enthalpy(T, phi[:-1])
    Y = advanced(mechanism, phi, T, 1e-6, tolerance=tolerance)[0][:-1]
    Y[radicals] += 1e-3
    error = (Y - expected) / (9e-8 + 3e-3 * np.maximum(expected, phi[:-1]))
    assert np.sqrt(np.mean(error**2, axis=0)).max() < 5


@pytest.mark.parametrize("T0", [10, 20, 30])
def test_frigid_gas_stays_as_it_is(T0, load):
    mechanism, oracle = load("gri30.yaml")
    phi, T = oracle.state(T0, P, METHANE_AIR + ", CO2:0.1, H2O:0.1")
    new, new_T, _ = advanced(mechanism, phi, T, 1.0)
    np.testing.assert_allclose(new, phi, rtol=1e-14, atol=1e-30)
    np.testing.assert_allclose(new_T, T0, rtol=1e-9)


@pytest.mark.parametrize(("name", "dt"), [("syngas", 5e-8), ("ethylene", 2e-7), ("hydrogen", 1e-4)])
def test_the_integrated_temperature_is_near_that_of_the_enthalpy(name, dt, load, flame):
    mechanism, _ = load(name)
    phi, T = flame(name, FUELS[name], 200)
    exact, exact_T, _ = advanced(mechanism, phi, T, dt)
    Integrator(mechanism, ChemistryOptions(), exact_temperature=False).advance(phi, T, P, dt)
    np.testing.assert_array_equal(phi, exact)
    np.testing.assert_allclose(T, exact_T, rtol=3e-4)
