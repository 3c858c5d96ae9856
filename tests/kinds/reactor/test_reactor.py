import cantera as ct
import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

import tpdf
from tpdf._chemistry.loading import load_gas
from tpdf._kinds import build
from tpdf._kinds.reactor.statistics import implied_dissipation

AIR = {"T": 300, "X": "O2:0.21, N2:0.79"}
FUEL = {"T": 300, "X": "H2:0.5, N2:0.5"}
PREMIXED = {"T": 300, "X": "H2:2, O2:1, N2:5.76"}
SHORT = {"particles": 100, "reactor.settling": 0.5, "time.end": 2.1e-3, "output.interval": 0.7e-3}


def domain(overrides):
    return build(tpdf.Case.load("pasr-hydrogen", overrides)).domain


def test_step_and_end_follow_from_the_times():
    reactor = domain({"reactor.residence_time": "1 ms", "reactor.mixing_time": "5 ms"})
    assert (reactor.step, reactor.end) == pytest.approx((1e-4, 14e-3))
    assert domain({"time.step": 1e-6}).step == 1e-6


def test_starts_as_the_paper_does():
    reactor = domain({})
    particles = reactor.populate()
    Z = reactor.medium.mixture_fraction(particles.phi)
    assert reactor.medium.stoichiometric == pytest.approx(0.304, abs=5e-4)
    assert np.isclose(Z, reactor.medium.stoichiometric).sum() == 600
    assert np.sort(Z[~np.isclose(Z, reactor.medium.stoichiometric)]) == pytest.approx(
        (np.arange(400) + 0.5) / 400
    )


@pytest.fixture(scope="module")
def three_streams():
    streams = {
        "fuel": FUEL | {"share": 1},
        "pilot": PREMIXED | {"share": 2, "burnt": True},
        "air": AIR | {"share": 4},
    }
    return domain({"reactor.streams": streams, "particles": 200})


def test_z_runs_from_the_leanest_stream_to_the_richest(three_streams):
    Z = three_streams.medium.mixture_fraction(three_streams.feed.phi)
    assert Z == pytest.approx([1, three_streams.medium.stoichiometric, 0], abs=1e-3)
    assert three_streams.feed.temperature[1] > 2000


@given(count=st.integers(1, 500), seed=st.integers(0, 2**32))
def test_each_stream_gets_its_share_to_within_one_particle(three_streams, count, seed):
    drawn = np.bincount(three_streams.feed.draw(count, np.random.default_rng(seed)), minlength=3)
    assert np.abs(drawn - count * np.array([1, 2, 4]) / 7).max() < 1


@given(dt=st.floats(1e-6, 1.0), key=st.integers(0, 2**62))
def test_inflow_keeps_the_mass_and_resets_ages(three_streams, dt, key):
    particles = three_streams.new_particles(np.repeat(three_streams.medium.burnt[:, None], 200, axis=1), 0)
    particles.weight[:] = np.random.default_rng(key).lognormal(size=200)
    mass = particles.weight.sum()
    three_streams.transport(particles, 0.0, dt, key)
    fresh = particles.phi[-1] != three_streams.medium.burnt[-1]
    assert particles.weight.sum() == pytest.approx(mass, rel=1e-13)
    assert abs(fresh.sum() + 200 * np.expm1(-dt / 2e-3)) <= 1
    assert particles["age"] == pytest.approx(np.where(fresh, dt / 2, dt))


def test_implied_dissipation_of_a_uniform_pdf_is_a_parabola():
    eta = (np.arange(100) + 0.5) / 100
    found = implied_dissipation(
        np.ones(4000), np.array([0.0, 1.0]), np.array([0.5, 0.5]), residence_time=2.0, bins=100
    )
    assert found == pytest.approx(eta * (1 - eta) / 2, abs=1e-4)


@pytest.mark.filterwarnings("ignore:The step is too long")
def test_fast_mixing_of_a_premixed_stream_gives_canteras_stirred_reactor():
    residence = 2e-4
    gas = load_gas("hydrogen")
    gas.TPX = PREMIXED["T"], ct.one_atm, PREMIXED["X"]
    inlet = ct.Reservoir(gas, clone=True)
    gas.equilibrate("HP")
    stirred, outlet = ct.IdealGasConstPressureReactor(gas, clone=True), ct.Reservoir(gas, clone=True)
    for ends in (inlet, stirred), (stirred, outlet):
        ct.MassFlowController(*ends, mdot=stirred.mass / residence)
    ct.ReactorNet([stirred]).advance(20 * residence)

    times = {"residence_time": residence, "mixing_time": 1e-8, "streams": {"mixture": PREMIXED}}
    overrides = {"reactor": times, "time": {"step": residence / 100, "end": 7 * residence}, "particles": 100}
    result = tpdf.run("pasr-hydrogen", overrides)
    assert stirred.T > 1200
    assert float(result.stationary_T_mean) == pytest.approx(stirred.T, rel=0.01)
    assert "stationary_c_pdf" in result and "T_stoich" not in result


def test_heat_release_balances_the_outflow_of_chemical_enthalpy():
    result = tpdf.run("pasr-hydrogen", {"mixing.model": "mc", "particles": 200, "output.interval": 1.0})
    gas = load_gas("hydrogen")
    formation = np.array([species.thermo.h(298.15) for species in gas.species()]) / gas.molecular_weights
    carried_out = formation @ result.stationary_Y_mean.values / 2e-3  # hydrogen and air bring in none
    # What the reactor stores changes by a few percent of its content, over ten residence times.
    assert float(result.stationary_heat_release) == pytest.approx(-carried_out, rel=0.02)


def test_an_unburnt_start_stays_cold_and_hot_air_ignites_it():
    unburnt = SHORT | {"reactor.start": "unburnt", "mixing.model": "mc"}
    assert float(tpdf.run("pasr-hydrogen", unburnt).T_mean.max()) == pytest.approx(300, abs=0.01)
    hot = tpdf.run(
        "pasr-hydrogen", unburnt | {"reactor.streams.oxidiser.T": 1500, "reactor.streams.fuel.T": 1000}
    )
    assert hot.stationary_T_stoich > 2000


def test_streams_that_cannot_burn_just_mix():
    streams = {"cold": {"T": 300, "X": "N2:1"}, "hot": {"T": 400, "X": "N2:1"}}
    result = tpdf.run("pasr-hydrogen", SHORT | {"reactor.streams": streams, "reactor.start": "unburnt"})
    assert float(result.stationary_T_mean) == pytest.approx(350, abs=5)


@pytest.mark.parametrize("model", ["iem-dd", "emst-dd"])
def test_models_that_change_weights_keep_the_reactor_burning(model):
    result = tpdf.run("pasr-hydrogen", SHORT | {"mixing.model": model, "reactor.mixing_time": 2e-4})
    assert result.stationary_T_stoich > 1500
    assert float(result.stationary_Y_mean.sum()) == pytest.approx(1, abs=1e-9)


def test_a_short_run_and_a_long_step_are_warned_of():
    overrides = {"particles": 20, "reactor.mixing_time": 1.0, "time": {"step": 2e-3, "end": 4e-3}}
    with (
        pytest.warns(UserWarning, match="reactor.settling"),
        pytest.warns(UserWarning, match="splitting error"),
    ):
        result = tpdf.run("pasr-hydrogen", overrides)
    assert "stationary_T_mean" not in result


def test_resuming_with_a_later_end_is_exact(tmp_path):
    case, output = SHORT | {"mixing.model": "mc"}, tmp_path / "run.nc"
    tpdf.run("pasr-hydrogen", case | {"time.end": 1.4e-3}, output=output)
    resumed = tpdf.run("pasr-hydrogen", case, output=output, resume=True)
    xr.testing.assert_equal(resumed, tpdf.run("pasr-hydrogen", case))


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"reactor.streams": {}}, "reactor.streams"),
        ({"reactor.streams": {"air": AIR | {"share": 0}}}, "every share is zero"),
        ({"reactor.streams.fuel.X": "H3:1"}, "reactor.streams.fuel.X.*'H3'"),
        ({"reactor.mixing_time": 0}, "reactor.mixing_time"),
        ({"mechanism": None}, "mechanism: this key is missing"),
        ({"mixing.model": "spmm"}, "position"),
    ],
)
def test_bad_input_is_named(overrides, message):
    with pytest.raises(tpdf.InputError, match=message):
        tpdf.run("pasr-hydrogen", overrides)


def methane(share, **keys):
    streams = {
        "fuel": {"share": share, "T": 600, "X": {"CH4": 1}},
        "oxidiser": {"share": 1 - share, "T": 600, "X": {"O2": 1, "N2": 3.76}},
    }
    return {"mechanism": "methane-jet", "reactor.streams": streams, "reactor.start": None} | keys


@pytest.mark.parametrize("share", [0.01, 0.05, 0.4])
def test_the_default_start_is_hot_and_has_the_feeds_own_mixture_fraction(share):
    reactor = domain(methane(share))
    particles = reactor.populate()
    assert reactor.medium.mixture_fraction(particles.phi).mean() == pytest.approx(share, abs=1e-3)
    assert particles["temperature"].max() > 2200


def test_a_reactor_that_goes_out_says_so_and_keeps_no_flame_temperature_from_its_start():
    keys = {"particles": 60, "reactor": {"residence_time": 2e-5, "mixing_time": 2e-5, "settling": 0}}
    with pytest.warns(UserWarning, match="has gone out"):
        result = tpdf.run("pasr-hydrogen", keys | {"time.end": 2e-4})
    assert np.isnan(result.stationary_T_stoich) and "T_stoich" not in result.summary


def test_too_few_particles_and_too_rich_a_start_are_warned_of():
    said = build(
        tpdf.Case.load("pasr-hydrogen", methane(0.05, particles=100) | {"reactor.start": "ren-pope"})
    ).notices()
    assert "Raise `particles` to 200" in said[0] and "far too rich" in said[1]
    assert not build(tpdf.Case.load("pasr-hydrogen")).notices()
