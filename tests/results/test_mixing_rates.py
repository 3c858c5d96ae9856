import numpy as np
import pytest

import tpdf

OMEGA = 5000.0
BRIEF = {
    "mixing.model": "iem",
    "box.mixing_frequency": OMEGA,
    "particles": 400,
    "time": {"step": 1e-7, "end": 3e-7},
    "output": {"snapshots": [0], "bins": 5},
}


@pytest.fixture(scope="module")
def start():
    return tpdf.run("premixed-kernel-modelled", BRIEF).isel(time=0, snapshot_time=0)


def test_iem_mixes_every_species_at_the_mixing_frequency(start):
    np.testing.assert_allclose(start.mixing_rate, OMEGA, rtol=1e-6)
    assert start.mixing_rate.dims == ("species",)


def test_iem_diffuses_towards_the_mean(start):
    """Eq. 12, less the Ω dt/8 by which a half step falls short of the rate at its start."""
    tolerance = {"rtol": OMEGA * 1e-7 / 4, "atol": 1e-9}
    expected = -OMEGA / 2 * (start.conditional_Y_mean - start.Y_mean)
    np.testing.assert_allclose(start.conditional_diffusion_mean, expected, equal_nan=False, **tolerance)
    np.testing.assert_allclose(
        start.conditional_diffusion_rms, OMEGA / 2 * start.conditional_Y_rms, **tolerance
    )


def test_measuring_does_not_change_the_run():
    runs = [
        tpdf.run(
            "premixed-kernel-modelled", BRIEF | {"mixing.model": "emst-dd", "output.mixing_rates": wanted}
        )
        for wanted in (True, False)
    ]
    assert "mixing_rate" in runs[0] and "mixing_rate" not in runs[1]
    assert runs[0].Y_rms.equals(runs[1].Y_rms)


def test_a_passive_scalar_has_a_rate_too():
    settings = {
        "mixing.model": "iem",
        "box.mixing_frequency": 3,
        "particles": 50,
        "output.mixing_rates": True,
    }
    result = tpdf.run("inert-decay", settings | {"time": {"step": 0.01, "end": 0.02}})
    np.testing.assert_allclose(result.phi_mixing_rate, 3, rtol=1e-9)


def test_an_absent_species_has_no_rate():
    streams = [{"share": 1, "T": 300, "X": "H2: 1"}, {"share": 1, "T": 300, "X": "O2: 1"}]
    settings = {"mechanism": "hydrogen", "box.start": {"streams": streams}, "box.mixing_frequency": 3}
    settings |= {"box.fuel": {"T": 300, "X": "H2: 1"}, "box.oxidiser": {"T": 300, "X": "O2: 1"}}
    settings |= {"mixing.model": "iem", "output.mixing_rates": True, "particles": 10}
    result = tpdf.run("inert-decay", settings | {"time": {"step": 0.01, "end": 0.01}}).isel(time=0)
    np.testing.assert_allclose(result.mixing_rate.sel(species=["H2", "OH"]), [3, np.nan], rtol=1e-9)
    assert result.conditional_diffusion_mean.dims == ("Z", "species")
