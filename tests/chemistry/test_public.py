"""`tpdf.Chemistry`, and a user's own source terms."""

import re
from pathlib import Path

import cantera as ct
import numba
import numpy as np
import pytest
from scipy.integrate import solve_ivp

from tpdf import Chemistry, InputError, RunError
from tpdf._chemistry.options import ChemistryOptions

AIR = np.array([0, 0, 0, 0.23, 0, 0, 0, 0, 0.77])
MIXTURE = np.array([0.01, 0, 0, 0.22, 0, 0, 0, 0, 0.77])


@pytest.fixture(scope="module")
def hydrogen():
    return Chemistry("hydrogen")


def test_arrays_are_by_particle_and_are_not_changed(hydrogen, load, random_states):
    mechanism, oracle = load("hydrogen")
    T, by_species = random_states(mechanism, count=37, hottest=1500)
    Y = 0.1 * by_species.T + 0.9 * AIR
    for layout in np.ascontiguousarray(Y), np.asfortranarray(Y), np.repeat(Y, 2, axis=0)[::2]:
        layout.flags.writeable = T.flags.writeable = False
        expected = oracle.rates(T, 1e5, Y.T).T
        np.testing.assert_allclose(hydrogen.rates(T, 1e5, layout), expected, atol=1e-12 * abs(expected).max())
        new_T, new_Y = hydrogen.react(T, 1e5, layout, 1e-6)
        expected_T, expected_Y = oracle.history(T[5], 1e5, Y[5], [1e-6])
        np.testing.assert_allclose(
            [new_T[5], *new_Y[5]], [*expected_T, *expected_Y[:, 0]], rtol=1e-4, atol=1e-11
        )
    assert hydrogen.species == oracle.gas.species_names


@pytest.mark.parametrize(
    ("T", "Y", "shape"),
    [
        (1200, MIXTURE, ()),
        ([900, 1200], MIXTURE, (2,)),
        (1200, [MIXTURE], (1,)),
        ([], np.empty((0, 9)), (0,)),
    ],
)
def test_temperatures_and_compositions_broadcast(T, Y, shape, hydrogen):
    new_T, new_Y = hydrogen.react(T, 1e5, Y, 1e-5)
    assert np.shape(new_T) == shape
    assert new_Y.shape == hydrogen.rates(T, 1e5, Y).shape == (*shape, 9)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"Y": np.ones((2, 5))}, r"Give \(particles, 9\)"),
        ({"Y": [AIR] * 3}, "one T for each row"),
        ({"Y": AIR * np.nan}, "finite mass fractions"),
        ({"Y": AIR * 0}, "sum to one"),
        ({"T": [300, -1]}, "T must be positive"),
        ({"p": [1e5, 0]}, "a positive pressure"),
        ({"dt": [1, 2, 3]}, "one dt for each row"),
        ({"dt": -1}, "dt must"),
    ],
)
def test_bad_arguments_are_explained(change, message, hydrogen):
    with pytest.raises(InputError, match=message):
        hydrogen.react(**{"T": [300, 400], "p": 1e5, "Y": AIR, "dt": 1e-6} | change)


def test_each_particle_has_its_own_pressure_and_step_as_in_cantera(hydrogen, load):
    gas = load("hydrogen")[1].gas
    T, p, dt = (
        np.array([1100, 1300, 1200, 1400]),
        np.array([1e5, 8e5, 1e5, 5e4]),
        np.array([8, 1, 20, 0]) * 1e-5,
    )
    h, density, rates = (
        hydrogen.enthalpy(T, MIXTURE),
        hydrogen.density(T, p, MIXTURE),
        hydrogen.rates(T, p, MIXTURE),
    )
    new_T, new_Y = hydrogen.react(T, p, MIXTURE, dt)
    np.testing.assert_allclose(hydrogen.temperature(h, new_Y), new_T, rtol=1e-9)
    for i in range(len(T)):
        gas.TPY = T[i], p[i], MIXTURE
        assert (h[i], density[i]) == pytest.approx((gas.enthalpy_mass, gas.density), rel=1e-9)
        expected = gas.net_production_rates * gas.molecular_weights / gas.density
        np.testing.assert_allclose(rates[i], expected, rtol=1e-7, atol=1e-30)
        reactor = ct.IdealGasConstPressureReactor(gas, clone=True)
        if dt[i]:
            ct.ReactorNet([reactor]).advance(dt[i])
        assert new_T[i] == pytest.approx(reactor.T, rel=1e-3)
    assert (new_T - T)[1:3].min() > 100


def test_a_bad_option_is_explained():
    with pytest.raises(InputError, match="integrator: .*'rosenbrock'.*not 'bdf'"):
        Chemistry("hydrogen", integrator="bdf")


@pytest.fixture(scope="module")
def documented_source(tmp_path_factory):
    """The example in the docs, loaded as a case would load it."""
    page = (Path(__file__).parents[2] / "docs" / "python.md").read_text(encoding="utf-8")
    file = tmp_path_factory.mktemp("source") / "one_step.py"
    file.write_text(re.search(r"```python\n(# one_step.py.*?)```", page, re.DOTALL)[1], encoding="utf-8")
    return ChemistryOptions(source=f"{file}:rates").load_source()


@pytest.mark.parametrize("integrator", ["auto", "rk", "rosenbrock"])
def test_a_users_source_matches_scipy(integrator, documented_source, load):
    gas = load("hydrogen")[1].gas
    gas.TPY = 1000, 1e5, MIXTURE
    h = gas.enthalpy_mass

    def slope(time, Y):
        gas.HPY = h, 1e5, Y
        return documented_source(gas.T, 1e5, Y)

    chemistry = Chemistry("hydrogen", integrator=integrator, source=documented_source)
    np.testing.assert_allclose(chemistry.rates(1000, 1e5, MIXTURE), slope(0, MIXTURE), rtol=1e-7)
    times = [1e-5, 1e-4, 3e-4, 1e-2]
    expected = solve_ivp(slope, (0, times[-1]), MIXTURE, "LSODA", times, rtol=1e-9, atol=1e-14).y.T
    assert expected[0, 0] > 0.009 and expected[-1, 0] < 1e-6
    for time, Y in zip(times, expected, strict=True):
        np.testing.assert_allclose(chemistry.react(1000, 1e5, MIXTURE, time)[1], Y, rtol=1e-4, atol=1e-10)


def test_a_source_that_gives_nan_stops_with_the_state():
    @numba.njit
    def source(T, p, Y):
        return Y * (np.nan if T > 1500 else 0.0)

    with pytest.raises(RunError, match=r"could not be integrated.*T = 1(600|599).*O2: 0.23"):
        Chemistry("hydrogen", source=source).react([1000, 1600, 1200], 1e5, AIR, 1e-6)


@pytest.mark.parametrize(
    ("source", "message"), [(lambda T, p, Y: Y[:2], r"shape \(2,\)"), (lambda T, Y: Y, "function failed")]
)
def test_a_wrong_source_is_refused(source, message):
    with pytest.raises(InputError, match=f"chemistry.source: .*{message}.*all 9 species"):
        Chemistry("hydrogen", source=source)


def test_fractions_far_from_a_sum_of_one_are_normalised_as_in_cantera():
    chemistry = Chemistry("hydrogen")
    Y = np.full(len(chemistry.species), 1 / len(chemistry.species))
    np.testing.assert_allclose(chemistry.rates(1500, 1e5, 100 * Y), chemistry.rates(1500, 1e5, Y), rtol=1e-10)
