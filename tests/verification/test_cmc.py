import cantera as ct
import numpy as np
import pytest

import tpdf
from tpdf._chemistry.loading import load_gas

QUICK = {"cmc.points": 21, "cmc.tolerance": 0.05, "time.step": 2e-4, "output.interval": 2e-3}
FUEL, AIR = {"H2": 0.02936, "N2": 0.97064}, {"O2": 0.233, "N2": 0.767}


def run(overrides=None):
    return tpdf.run("cmc-hydrogen-modelled", QUICK | (overrides or {}))


def mean_states(result):
    """The mean enthalpy and the elements' mass fractions, by Cantera from the conditional means."""
    gas = load_gas("hydrogen")
    states = ct.SolutionArray(gas, result.conditional_T_mean.shape)
    states.TPY = result.conditional_T_mean.values, ct.one_atm, result.conditional_Y_mean.values
    quantities = [
        states.enthalpy_mass,
        states.elemental_mass_fraction("H"),
        states.elemental_mass_fraction("O"),
    ]
    return [np.trapezoid(result.Z_pdf.values * quantity, result.Z.values) for quantity in quantities]


@pytest.fixture(scope="module")
def detailed():
    return run()


@pytest.mark.parametrize("shape", ["clipped-gaussian", "beta"])
def test_mixing_alone_conserves_the_unconditional_means(shape):
    result = run(
        {
            "chemistry.integrator": "none",
            "box.constant": "pressure",
            "box.start.pdf.shape": shape,
            "box.start.pdf.mean": 0.37,
        }
    )
    peak = result.conditional_T_mean.max("Z")
    assert peak[-1] < peak[0] - 500
    np.testing.assert_allclose(result.Y_mean - result.Y_mean[0], 0, atol=1e-12)
    np.testing.assert_allclose(result.Z_mean, 0.37, atol=1e-12)
    assert np.ptp(mean_states(result)[0]) < 0.1  # J/kg, of some 1e6 that move


def test_a_burning_box_conserves_volume_energy_and_elements(detailed):
    enthalpy, hydrogen, oxygen = mean_states(detailed)
    assert detailed.pressure[-1] > 2 * detailed.pressure[0]
    np.testing.assert_allclose(detailed.density, detailed.density[0], rtol=1e-8)
    assert np.ptp(enthalpy - detailed.pressure.values / detailed.density.values) < 0.1
    assert np.ptp(hydrogen) < 1e-10
    assert np.ptp(oxygen) < 1e-9


def test_dissipation_follows_a_varying_frequency():
    series = {"time": [0, 0.01], "values": [0, 200]}
    result = run({"box.mixing_frequency": series, "cmc.points": 81, "box.kinetics": "one-step"})
    variance = 0.21 * np.exp(-1e4 * result.time**2)
    np.testing.assert_allclose(result.Z_rms**2, variance, rtol=1e-12)
    assert result.conditional_dissipation.min() >= 0
    mean_dissipation = (result.conditional_dissipation * result.Z_pdf).integrate("Z")
    np.testing.assert_allclose(mean_dissipation, 2e4 * result.time * variance, rtol=2e-3)


def test_without_mixing_each_node_ignites_like_a_cantera_reactor():
    hot = {
        "box.fuel.T": 1200,
        "box.oxidiser.T": 1200,
        "box.start.pdf.burnt": False,
        "box.constant": "pressure",
    }
    times = {"time.end": 1e-4, "output.interval": 2e-6, "cmc.points": 9, "cmc.tolerance": 1e-3}
    found = run(hot | times | {"box.mixing_frequency": 0}).conditional_T_mean.sel(Z=0.5, method="nearest")
    gas = load_gas("hydrogen")
    gas.TPY = 1200, ct.one_atm, {name: (FUEL.get(name, 0) + AIR.get(name, 0)) / 2 for name in FUEL | AIR}
    network, expected = ct.ReactorNet([ct.IdealGasConstPressureReactor(gas, clone=False)]), []
    for time in found.time.values:
        network.advance(time)
        expected.append(gas.T)
    # Implicit Euler overstates a growth rate λ by λΔt/2, and the tolerance holds (λΔt)²/2 under 1e-3.
    delay, expected_delay = (np.interp(1400, T, found.time) for T in (found.values, expected))
    assert delay == pytest.approx(expected_delay, rel=np.sqrt(2e-3) / 2)
    assert found[-1] == pytest.approx(expected[-1], rel=0.01)


def observed_order(values):
    return np.log2((values[0] - values[1]) / (values[1] - values[2]))


def test_it_converges_at_second_order_in_mixture_fraction():
    equal_steps = {"cmc.tolerance": 1, "time.step": 5e-5, "time.end": 2e-3}
    ends = [run(equal_steps | {"cmc.points": points}).T_mean.values[-1] for points in (41, 81, 161)]
    assert observed_order(ends) == pytest.approx(2, abs=0.4)
    assert abs(ends[1] - ends[2]) < 0.5


def test_it_converges_at_first_order_in_time():
    smooth = {
        "chemistry.integrator": "none",
        "box.constant": "pressure",
        "cmc.tolerance": 1,
        "time.end": 4e-3,
    }
    peaks = [
        run(smooth | {"time.step": step}).conditional_T_mean[-1].max().item() for step in (1e-4, 5e-5, 2.5e-5)
    ]
    assert observed_order(peaks) == pytest.approx(1, abs=0.2)


def test_each_reduction_brings_the_flame_closer_to_equilibrium(detailed):
    two_step, one_step = (run({"box.kinetics": name}) for name in ("two-step", "one-step"))
    assert list(one_step.species) == ["H2", "O2", "H2O", "N2"]
    peaks = [result.conditional_T_mean[1].max() for result in (detailed, two_step, one_step)]
    assert peaks[0] < peaks[1] < peaks[2] < peaks[0] + 100


def test_fast_mixing_puts_the_flame_out_and_leaves_a_uniform_box():
    result = run({"box.mixing_frequency": 3000})
    assert result.T_mean[-1] < 500
    assert result.T_rms[-1] < 0.1
    assert result.conditional_T_mean[-1].count() <= 3


@pytest.mark.parametrize("kinetics", ["detailed", "two-step"])
def test_particles_run_the_same_box(kinetics):
    short = {"box.kinetics": kinetics, "time.end": 2e-4, "time.step": 5e-5, "output.interval": 1e-4}
    cmc = run(short | {"cmc.points": 81})
    particles = run(short | {"method": "particles", "particles": 2000, "mixing.model": "iem"})
    np.testing.assert_allclose(particles.Z_rms, cmc.Z_rms, rtol=1e-3)
    assert particles.T_mean[0] == pytest.approx(cmc.T_mean.values[0], abs=1)
    assert particles.density[0] == pytest.approx(cmc.density.values[0], rel=2e-3)
    assert particles.pressure[-1] > particles.pressure[0]
