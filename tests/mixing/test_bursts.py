"""EMST in bursts depends on neither the step nor the number of particles."""

import numpy as np
import pytest
from scipy.stats import kurtosis

import tpdf

SEEDS = range(12)


def agree(first, second):
    """Whether two sets of samples have the same mean, within four standard errors."""
    error = np.hypot(*(np.std(it, ddof=1) / np.sqrt(len(it)) for it in (first, second)))
    return abs(np.mean(first) - np.mean(second)) < 4 * error


def scatter_left(model, count, seed, **options):
    """Of a second scalar's small scatter about the first. The more local a model is, the sooner it goes."""
    rng = np.random.default_rng(seed)
    phi = np.column_stack([rng.random(count), 1e-6 * rng.normal(size=count)])
    return tpdf.mix(phi, 0.05, model, seed=seed, **options)[:, 1].var() / phi[:, 1].var()


def test_localness_does_not_depend_on_the_number_of_particles_as_emsts_does():
    def few_and_many(model):
        return [[scatter_left(model, count, seed) for seed in SEEDS] for count in (70, 1400)]

    assert agree(*few_and_many("emst-bursts"))
    assert not agree(*few_and_many("emst"))


def test_larger_groups_mix_more_locally():
    small, large = (
        [scatter_left("emst-bursts", 1400, it, group_size=n, burst=0.15) for it in SEEDS] for n in (5, 40)
    )
    assert np.mean(large) < np.mean(small) and not agree(small, large)


def test_the_step_does_not_change_the_pdf():
    def flatness(steps, seed):
        phi = np.random.default_rng(seed).normal(size=1400)
        return kurtosis(tpdf.mix(phi, 0.6 / steps, "emst-bursts", None, steps, seed))

    assert agree(*([flatness(steps, seed) for seed in SEEDS] for steps in (2, 60)))


@pytest.mark.parametrize("burst", [0.15, 0.6])
def test_short_steps_leave_the_share_of_particles_untouched_that_a_poisson_process_would(burst):
    """A group of n holds 1 − 1/n of the variance, of which a burst takes 1 − exp(−θ)."""
    phi, size = np.random.default_rng(0).random(14000), 14
    untouched = np.mean(tpdf.mix(phi, 0.002, "emst-bursts", None, 50, burst=burst, group_size=size) == phi)
    expected = np.exp(-0.1 / ((1 - 1 / size) * -np.expm1(-burst)))
    error = np.sqrt(expected * (1 - expected) * size / len(phi))
    assert expected - 4 * error < untouched < expected + 4 * error
