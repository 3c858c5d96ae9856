import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tpdf._base.particles import Particles
from tpdf._solver.sorter import Sorter


def sort(particles, cells, target, key=0):
    return Sorter(0.0, 1.0, np.full(cells, target), np.ones(1)).sort(particles, [], [], range(cells), key)


@given(st.integers(0, 2**32), st.integers(0, 400), st.integers(1, 60), st.floats(0, 6))
def test_each_cell_keeps_its_mass_and_gets_about_its_target(seed, count, target, spread):
    rng = np.random.default_rng(seed)
    position, weight = rng.uniform(-0.5, 5.5, count), rng.lognormal(0, spread, count)
    result = sort(Particles.of(3 * position[None], position=position, weight=weight), 5, target)
    for cell in range(5):
        members, before = slice(*result.start[cell : cell + 2]), np.floor(position) == cell
        assert result.weight[members].sum() == pytest.approx(weight[before].sum(), rel=1e-12)
        assert set(result["position"][members]) <= set(position[before])
        assert abs(members.stop - members.start - target) <= 0.2 * target or not before.any()
    np.testing.assert_array_equal(result.phi[0], 3 * result["position"])


@pytest.mark.parametrize("target", [10, 45, 200])
def test_cloning_and_merging_leave_the_pdf_unbiased(target):
    rng = np.random.default_rng(1)
    phi = rng.random((2, 60))
    weight = np.exp(4 * phi[1])  # correlated with a scalar, so that a careless merge would shift it
    particles = Particles.of(phi, position=0.5, weight=weight)

    def cdf(p):
        return (p.phi[..., None] < np.linspace(0.1, 0.9, 9)).transpose(0, 2, 1) @ p.weight / weight.sum()

    samples = np.array([cdf(sort(particles, 1, target, key)) for key in range(1000)])
    standard_error = samples.std(axis=0) / np.sqrt(len(samples))
    assert np.all(np.abs(samples.mean(axis=0) - cdf(particles)) <= 4 * standard_error + 1e-12)


def test_arrivals_keep_the_order_of_a_serial_run():
    everything = Particles.of(np.arange(9.0)[None], position=np.array([0.5, 1.5, 0.1] * 3))
    own = Particles(everything.data[:, 3:6].copy(), everything.fields, np.array([0, 3]))
    before, after = everything.data[:, :3], everything.data[:, 6:]
    result = Sorter(0.0, 1.0, np.array([6]), np.ones(1)).sort(own, [before], [after], range(1), 0)
    np.testing.assert_array_equal(result.phi[0], [0, 2, 3, 5, 6, 8])
