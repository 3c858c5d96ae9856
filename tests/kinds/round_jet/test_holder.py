"""Whatever the flame holder lights keeps its elements and its enthalpy."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tpdf
from tpdf._chemistry.loading import load_gas
from tpdf._kinds import build

pytestmark = pytest.mark.filterwarnings("ignore:ChemEquil")  # of gas just under 300 K

RING = ["O2", "H2O", "CO2", "CO", "H2"]


@cache
def held_jet():
    keys = {
        "mechanism": "syngas",
        "jet.X": {"H2": 0.4, "N2": 0.6},
        "pilot": None,
        "particles": 20,
        "mesh.cells": 4,
    }
    return build(tpdf.Case.load("sandia-d", keys)).domain


def states(phi):
    """The elements, the enthalpy and the temperature of each particle, and its temperature at equilibrium."""
    gas, found = cache(load_gas)("syngas"), []
    for column in phi.T:
        gas.HPY = column[-1], 1e5, column[:-1]
        row = [*(gas.elemental_mass_fraction(it) for it in "CHON"), column[:-1].sum(), gas.T]
        gas.equilibrate("HP")
        found.append([*row, gas.T])
    return np.array(found)


def lit(ring, T):
    """Unburnt mixtures of the jet, the coflow and a third stream, before and after."""
    domain = held_jet()
    mechanism, (fuel, air) = domain.medium.mechanism, domain.burner.streams.T
    gas = mechanism.gas
    gas.TPY = T, 1e5, ring | {"N2": 1 - sum(ring.values())}
    shares = np.random.default_rng(0).dirichlet([1, 1, 1], 30).T
    before = np.column_stack([fuel, np.append(gas.Y, gas.enthalpy_mass), air]) @ shares
    particles = domain.new_particles(before.copy(), 1, weight=1.0, position=np.zeros(30))
    domain.holder.light(particles)
    return before, particles.phi


@given(st.lists(st.floats(0, 0.15), min_size=5, max_size=5), st.floats(300, 1500))
def test_lighting_keeps_the_elements_and_the_enthalpy_with_any_third_stream(fractions, T):
    before, after = lit(dict(zip(RING, fractions, strict=True)), T)
    np.testing.assert_allclose(states(after)[:, :5], states(before)[:, :5], rtol=0, atol=1e-11)
    assert (after[-1] == before[-1]).all() and after[:-1].min() >= 0


def test_gas_that_is_lit_in_a_vitiated_ring_burns_but_no_hotter_than_it_can():
    before, after = lit({"O2": 0.05, "H2O": 0.1}, 900.0)
    changed = (after != before).any(axis=0)
    (*_, cold, hottest), (*_, hot, _) = states(before[:, changed]).T, states(after[:, changed]).T
    assert changed.sum() > 3
    assert (hot <= hottest).all()
    assert np.median((hot - cold) / (hottest - cold)) > 0.5  # a strained flamelet stops short of equilibrium


def test_cold_products_are_not_made_colder():
    before, after = lit({"H2O": 0.2, "O2": 0.01}, 300.0)
    assert (states(after)[:, 5] >= states(before)[:, 5] - 1e-6).all()
