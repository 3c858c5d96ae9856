"""What every model must do."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tpdf
from tpdf._base.particles import Particles
from tpdf._base.threads import using_threads
from tpdf._mixing.model import MixingSetting, MixingStep
from tpdf._mixing.options import make_model

EXACT = ["iem", "emst", "iem-dd", "emst-dd"]
ON_AVERAGE = ["mc", "kerm", "mmc", "emst-bursts"]
MODELS = [*EXACT, "mapping", *ON_AVERAGE]


def variance(phi, weights):
    return np.average((phi - np.average(phi, 0, weights)) ** 2, 0, weights)


@st.composite
def ensembles(draw):
    """Compositions with clones and pure streams among them, and weights up to 16 decades apart."""
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    count = draw(st.sampled_from([2, 3, 5, 20, 150]))
    phi = rng.random((count, draw(st.sampled_from([1, 2, 11, 14])))) ** draw(st.sampled_from([1, 8]))
    phi = phi[rng.integers(0, count, count)] if draw(st.booleans()) else phi
    phi = np.rint(phi) if draw(st.booleans()) else phi
    return phi, 10 ** (-draw(st.sampled_from([0, 1, 16])) * rng.random(count))


@pytest.mark.parametrize("model", MODELS)
@given(ensembles(), st.sampled_from([1e-9, 1e-3, 0.01, 0.3, 2.0]))
def test_means_bounds_and_variance(model, ensemble, omega_dt):
    phi, weights = ensemble
    mixed = tpdf.mix(phi, omega_dt, model, weights)
    # Each implicit step rounds once, and with very unequal weights EMST takes a thousand per unit of Ωt.
    drift = 1e-14 + (1e-13 * omega_dt if "emst" in model else 0)
    np.testing.assert_allclose(np.average(mixed, 0, weights), np.average(phi, 0, weights), rtol=0, atol=drift)
    assert (mixed >= phi.min(0) - 1e-15).all()
    assert (mixed <= phi.max(0) + 1e-15).all()
    assert (mixed >= 0).all()
    before, after = variance(phi, weights).sum(), variance(mixed, weights).sum()
    if model == "mapping":
        before, after = variance(phi[:, 0], weights), variance(mixed[:, 0], weights)
    if model not in ON_AVERAGE:
        # Round-off in values of order one moves the variance by about 1e-16 times their rms.
        tolerance = 1e-14 * np.sqrt(before) + 1e-30 + (1e-6 * omega_dt * before if model == "emst-dd" else 0)
        assert after == pytest.approx(before * np.exp(-omega_dt), rel=0, abs=tolerance)
    else:
        assert after <= before * (1 + 1e-12) + 1e-30


@pytest.mark.parametrize("name", ON_AVERAGE)
@pytest.mark.parametrize(("count", "decades"), [(2, 0), (5, 0), (5, 4), (200, 0), (200, 4)])
def test_random_models_give_the_right_decay_on_average(name, count, decades):
    rng = np.random.default_rng(0)
    phi, weights, cells = rng.random(count), 10 ** (decades * rng.random(count)), 4000
    if name == "emst-bursts" and count > 100:
        cells = 400  # trees are dear
    fields = {"weight": np.tile(weights, cells), "reference": 0.0, "spell": 0.1}
    particles = Particles.of(np.tile(phi, (1, cells)), count * np.arange(cells + 1), **fields)
    prepared(name, 1)._mix(particles, MixingStep(0.0, 0.7, np.ones(len(particles)), 5))
    ratio = variance(particles.phi.reshape(cells, count).T, weights) / variance(phi, weights)
    assert abs(ratio.mean() - np.exp(-0.7)) < 4 * ratio.std() / np.sqrt(cells)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("count", [0, 1, 2, 300])
def test_identical_particles_stay_as_they_are(model, count):
    phi = np.tile([0.1, 0.7, -3e5], (count, 1))
    np.testing.assert_array_equal(tpdf.mix(phi, 0.5, model, np.arange(count) + 0.3), phi)


@pytest.mark.parametrize("model", MODELS)
def test_no_time_changes_nothing_and_a_long_one_mixes_all(model):
    phi = np.random.default_rng(0).random((40, 2))
    np.testing.assert_array_equal(tpdf.mix(phi, 0.0, model), phi)
    np.testing.assert_allclose(tpdf.mix(phi, 1e9, model), np.tile(phi.mean(0), (40, 1)), atol=1e-12)


def prepared(model, scalars):
    return make_model(model, {}, MixingSetting(tuple(map(str, range(scalars)))))


def row_of_cells(model):
    rng = np.random.default_rng(3)
    start = np.cumsum([0, 30, 0, 1, 2, 1700, 90, 0])
    count = start[-1]
    state = model.initial_state(count, rng)
    particles = Particles.of(rng.random((2, count)), start, weight=rng.random(count), **state)
    return particles, rng.random(count) * np.linspace(0, 0.1, count)


@pytest.mark.parametrize("name", MODELS)
def test_each_cell_keeps_its_means_where_the_frequency_varies(name):
    model = prepared(name, 2)
    particles, frequency = row_of_cells(model)
    before = particles.phi * particles.weight
    model._mix(particles, MixingStep(0.0, 1.0, frequency, 7))
    change = particles.phi * particles.weight - before
    assert np.abs(change).max() > 1e-3
    for cell in np.split(change, particles.start[1:-1], axis=1):
        np.testing.assert_allclose(cell.sum(1), 0, atol=1e-12)


@pytest.mark.parametrize("name", MODELS)
def test_threads_and_ranks_change_no_bit(name):
    model = prepared(name, 2)
    whole, frequency = row_of_cells(model)
    cut = whole.start[4]
    left = Particles(whole.data[:, :cut].copy(), whole.fields, whole.start[:5])
    right = Particles(whole.data[:, cut:].copy(), whole.fields, whole.start[4:] - cut, first_cell=4)
    for threads, particles, members in (3, whole, np.s_[:]), (1, left, np.s_[:cut]), (1, right, np.s_[cut:]):
        with using_threads(threads):
            for key in range(3):
                model._mix(particles, MixingStep(0.0, 1.0, frequency[members], key))
    np.testing.assert_array_equal(np.hstack([left.data, right.data]), whole.data)


def test_iem_is_the_exact_solution():
    phi = np.random.default_rng(0).random(50)
    for omega_dt in 0.07, 0.09, 3.0:
        exact = phi.mean() + (phi - phi.mean()) * np.exp(-omega_dt / 2)
        np.testing.assert_allclose(tpdf.mix(phi, omega_dt, "iem"), exact, atol=1e-15)
