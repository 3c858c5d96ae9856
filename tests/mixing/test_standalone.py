from typing import ClassVar

import numpy as np
import pytest

import tpdf

PHI = np.random.default_rng(0).random((60, 2))


def test_the_input_is_left_alone_and_its_shape_is_kept():
    phi = PHI.copy()
    assert tpdf.mix(phi, 0.1).shape == (60, 2)
    np.testing.assert_array_equal(phi, PHI)
    np.testing.assert_allclose(tpdf.mix([0, 1], 2 * np.log(2)), [0.25, 0.75])


def test_omega_dt_is_per_step():
    assert tpdf.mix(PHI, 0.02, steps=30).var(0).sum() == pytest.approx(PHI.var(0).sum() * np.exp(-0.6))


@pytest.mark.parametrize("model", ["emst", "mc"])
def test_the_seed_decides_the_result(model):
    first, again, other = (tpdf.mix(PHI, 0.1, model, seed=seed) for seed in (1, 1, 2))
    np.testing.assert_array_equal(first, again)
    assert (first != other).any()


def test_a_users_model_keeps_its_options_and_state():
    class Counter(tpdf.MixingModel):
        stride: float = 1.0
        state: ClassVar = ("count",)

        def mix_cell(self, cell):
            cell.state["count"] += self.stride * cell.omega_dt
            cell.phi[:, 0] = cell.state["count"]

    np.testing.assert_allclose(tpdf.mix(PHI, 0.5, Counter, steps=3, stride=2)[:, 0], 3)
    np.testing.assert_allclose(tpdf.mix(PHI, 0.5, Counter(stride=4), steps=3)[:, 0], 6)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"phi": np.zeros((2, 2, 2))}, "phi: its shape"),
        ({"phi": [[0, 1], [np.nan, 0]]}, "phi: .* at index 1, 0"),
        ({"phi": ["a", "b"]}, "phi: this is not made of real numbers"),
        ({"omega_dt": -1}, "omega_dt: -1"),
        ({"omega_dt": [1, 2]}, "omega_dt: .* one number"),
        ({"weights": [1, 2]}, "weights: its shape"),
        ({"weights": np.arange(60)}, "weights: that of particle 0"),
        ({"steps": 1.5}, "steps: 1.5"),
        ({"seed": -1}, "seed: -1"),
        ({"model": "emts"}, "Did you mean 'emst'"),
        ({"model": "spmm"}, "position"),
        ({"scale": 2}, "Did you mean 'scales'"),
        ({"scales": [1, 1, 1]}, "scales: there is no scalar '2'"),
        ({"model": "emst-dd", "c_k": 2}, "c_k"),
        ({"model": "iem-dd", "rates": [{"time": [1, 0], "values": [1, 1]}]}, "increasing times"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(tpdf.InputError, match=message):
        tpdf.mix(**{"phi": PHI, "omega_dt": 0.1} | arguments)


@pytest.mark.parametrize(
    ("model", "options"),
    [("mapping", {}), ("kerm", {}), ("mmc", {}), ("emst", {"control": "mixture-fraction"})],
)
def test_the_caller_chooses_the_column_of_the_mixture_fraction(model, options):
    phi = np.random.default_rng(0).random((60, 2))
    first = tpdf.mix(phi, 0.3, model, **options)
    np.testing.assert_allclose(
        tpdf.mix(phi[:, ::-1], 0.3, model, z_column=1, **options)[:, ::-1], first, atol=1e-9
    )
    assert not np.allclose(tpdf.mix(phi, 0.3, model, z_column=1, **options), first)
