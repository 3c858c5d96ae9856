import cantera as ct
import numpy as np
import pytest

import tpdf
from tpdf._chemistry.loading import load_gas

HOT = {"T": 1200, "X": {"H2": 2, "O2": 1, "N2": 3.76}}
COLD = {"T": 400, "X": {"N2": 1}}
END = 1e-4


def run(streams, constant, steps=200, overrides=None):
    settings = {
        "mechanism": "hydrogen",
        "particles": 8,
        "mixing.model": "iem",
        "box.mixing_frequency": 0,
        "box.constant": constant,
        "box.start": {"streams": streams},
        "time": {"end": END, "step": END / steps},
        "output.interval": END / 10,
        "chemistry": {"rtol": 1e-7, "atol": 1e-14},
    }
    return tpdf.run("inert-decay", settings | (overrides or {}))


def state(stream):
    gas = load_gas("hydrogen")
    gas.TPX = stream["T"], ct.one_atm, stream["X"]
    return gas


def cantera_history(kind, times):
    gas = state(HOT)
    network, history = ct.ReactorNet([kind(gas, clone=False)]), []
    for time in times:
        network.advance(time)
        history.append(gas.TP)
    return np.transpose(history)


@pytest.mark.parametrize(
    ("constant", "kind"), [("pressure", ct.IdealGasConstPressureReactor), ("volume", ct.IdealGasReactor)]
)
def test_a_uniform_box_is_a_cantera_reactor(constant, kind):
    result = run([HOT], constant)
    T, pressure = cantera_history(kind, result.time.values)
    assert T[-1] > 2300
    np.testing.assert_allclose(result.T_mean, T, rtol=1e-3)
    np.testing.assert_allclose(result.pressure, pressure, rtol=1e-3)


def test_constant_volume_is_second_order_in_the_step():
    exact = cantera_history(ct.IdealGasReactor, [END])[0, 0]
    coarse, fine = (run([HOT], "volume", steps).T_mean.values[-1] - exact for steps in (100, 200))
    assert np.log2(coarse / fine) == pytest.approx(2, abs=0.3)


def test_a_burning_parcel_compresses_an_inert_one_isentropically():
    errors = []
    for steps in (400, 800):
        end = run([HOT, COLD], "volume", steps, {"particles": 2}).isel(time=-1)
        gas = state(COLD)
        gas.SP = gas.s, end.pressure.item()
        errors.append((end.T_mean - end.T_rms).item() - gas.T)
    assert abs(errors[0]) < 1e-3 * (gas.T - COLD["T"])
    assert np.log2(errors[0] / errors[1]) == pytest.approx(2, abs=0.2)


@pytest.mark.parametrize("model", ["iem", "mc", "emst"])
def test_a_rigid_box_ends_at_the_equilibrium_of_its_energy_and_volume(model):
    streams = [HOT | {"share": 0.83}, COLD | {"share": 0.17}]
    mixing = {"mixing.model": model, "box.mixing_frequency": 5e3, "time": {"end": 1e-2, "step": 1e-4}}
    result = run(streams, "volume", overrides=mixing | {"output.interval": 1e-3})
    hot, cold = state(HOT), state(COLD)
    hot.UVY = [0.83 * a + 0.17 * b for a, b in zip(hot.UVY, cold.UVY, strict=True)]
    hot.equilibrate("UV")
    np.testing.assert_allclose(result.density, hot.density, rtol=1e-8)
    assert result.T_mean[-1] == pytest.approx(hot.T, abs=0.01)
    assert result.pressure[-1] == pytest.approx(hot.P, rel=1e-5)


@pytest.mark.parametrize("model", ["iem", "emst"])
def test_variance_decays_with_the_integral_of_the_frequency(model):
    series = {"time": [0, 2, 5], "values": [0, 1, 1]}
    result = tpdf.run(
        "inert-decay", {"box.mixing_frequency": series, "mixing.model": model, "particles": 200}
    )
    integral = np.where(result.time < 2, result.time**2 / 4, result.time - 1)
    np.testing.assert_allclose(
        result.phi_rms**2, result.phi_rms.values[0] ** 2 * np.exp(-integral), rtol=1e-5
    )
    np.testing.assert_allclose(result.phi_mean, 0.5, atol=1e-12)
    np.testing.assert_allclose(result.phi_pdf.mean("phi"), 1)
    np.testing.assert_allclose(result.mixing_frequency, np.minimum(result.time / 2, 1), atol=1e-12)


def test_a_rigid_box_resumes_bit_for_bit(tmp_path):
    case = {"method": "particles", "particles": 20, "box.mixing_frequency": 1e3, "output.interval": 1e-4}
    whole = tpdf.run("cmc-hydrogen-modelled", case | {"time.end": 6e-4})
    tpdf.run("cmc-hydrogen-modelled", case | {"time.end": 3e-4}, output=tmp_path / "box.nc")
    resumed = tpdf.run(
        "cmc-hydrogen-modelled", case | {"time.end": 6e-4}, output=tmp_path / "box.nc", resume=True
    )
    assert whole.pressure[-1] > whole.pressure[0]
    assert resumed.equals(whole)
