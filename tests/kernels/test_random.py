import numpy as np
from scipy import stats

from tpdf.kernels.jit import kernel
from tpdf.kernels.random import make_key, normal, subkey, uniform


@kernel
def draws(key, streams, count):
    values = np.empty((2, streams, count))
    for stream in range(streams):
        for i in range(count):
            values[0, stream, i] = uniform(subkey(key, stream), i)
            values[1, stream, i] = normal(subkey(key, stream), i)
    return values


def test_draws_follow_their_distributions_into_the_tails():
    flat, gaussian = draws(make_key(1), 1000, 2000).reshape(2, -1)
    assert stats.kstest(flat, "uniform").pvalue > 1e-3
    assert stats.kstest(gaussian, "norm").pvalue > 1e-3
    assert (
        stats.binomtest(int(np.sum(np.abs(gaussian) > 4)), gaussian.size, 2 * stats.norm.sf(4)).pvalue > 1e-3
    )


def test_neighbouring_counters_cells_and_steps_are_uncorrelated():
    now, later = (draws(make_key(0, step), 300, 1000)[1] for step in (1, 2))
    for product in (now[:, 1:] * now[:, :-1], now[1:] * now[:-1], now * later):
        assert abs(product.mean()) < 4 / np.sqrt(product.size)
