"""The states of a table, given to a run with another mechanism. Cantera is the oracle."""

from functools import cache

import cantera as ct
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tpdf._chemistry.loading import load_gas
from tpdf._chemistry.mechanism import Mechanism
from tpdf._chemistry.spelling import atoms_in_name, find_species
from tpdf._chemistry.translation import translate
from tpdf._errors import InputError

FLAME = {"N2": 0.7, "O2": 0.05, "H2O": 0.07, "CO2": 0.06, "CO": 0.07, "CH4": 0.045, "H2": 0.005}
mechanism, gas = cache(Mechanism), cache(load_gas)


def translated(Y, T=1500.0, to="methane"):
    return translate(list(Y), np.array(list(Y.values()))[:, None], np.array([T]), mechanism(to), "flow.table")


def elements(state):
    return [state.elemental_mass_fraction(element) for element in "CHON"]


@pytest.mark.parametrize(
    ("name", "species", "row"),
    [
        ("CH2(S)", ["CH2", "CH2Z"], 1),
        ("CH2*", ["TXCH2", "SXCH2"], 1),
        ("ch2", ["S-CH2", "T-CH2"], 1),
        ("H2O", ["H2O2(9)", "H2O(5)"], 1),
        ("HCHO", ["CH2O"], 0),
        ("CH2(S)", ["CH2"], None),
        ("CH2(S)", ["CH2*", "CH2Z"], None),
        ("C2H3(12)", ["C2H3(7)", "C2H3(12)"], 1),
    ],
)
def test_a_species_is_found_in_its_usual_spellings(name, species, row):
    assert find_species(species, name) == row


def test_the_atoms_in_a_name_are_those_of_every_species_of_gri():
    for species in ct.Species.list_from_file("gri30.yaml"):
        assert atoms_in_name(species.name) == species.composition
    assert atoms_in_name("aC3H5") == {"C": 3, "H": 5}
    assert atoms_in_name("NC7H16") == {"C": 7, "H": 16}
    assert atoms_in_name("A1") is atoms_in_name("soot") is None


def test_another_spelling_changes_nothing_and_is_not_remarked():
    (spelt, notice), (usual, _) = (translated(FLAME | {name: 1e-4}) for name in ("CH2Z", "CH2(S)"))
    assert not notice and (spelt == usual).all()
    assert spelt[mechanism("methane").species.index("CH2(S)")] > 0


@given(st.lists(st.floats(0, 0.005), min_size=4, max_size=4), st.floats(500, 2400))
def test_missing_minor_species_leave_the_elements_and_the_enthalpy(amounts, T):
    Y = FLAME | dict(zip(["C2H2", "HCCO", "C3H6", "H2O2"], amounts, strict=True))
    before, after = gas("ethylene-lignell"), gas("methane")
    before.TPY = T, 1e5, Y
    phi, notice = translated(Y, T)
    after.TPY = T, 1e5, phi[:-1, 0]
    assert phi[:-1].min() >= 0 and phi[:-1].sum() == pytest.approx(1, abs=1e-14)
    assert elements(after) == pytest.approx(elements(before), abs=1e-12)
    assert phi[-1, 0] == pytest.approx(before.enthalpy_mass, abs=1e-3)
    assert ("lacks" in notice) == any(amounts)


def test_a_species_without_data_keeps_its_atoms_and_the_temperature_and_says_so():
    phi, notice = translated(FLAME | {"C4H8-1": 0.01})
    after = gas("methane")
    after.HPY = phi[-1, 0], 1e5, phi[:-1, 0]
    assert after.T == pytest.approx(1500, abs=1e-3)
    carbon = (
        0.06 * 12.011 / 44.009 + 0.07 * 12.011 / 28.010 + 0.045 * 12.011 / 16.043 + 0.01 * 48.044 / 56.108
    )
    assert after.elemental_mass_fraction("C") == pytest.approx(carbon / 1.01)
    assert "The enthalpy of C4H8-1 is unknown" in notice


@pytest.mark.parametrize(
    ("Y", "message"),
    [
        (FLAME | {"C2H4": 0.1}, "no species 'C2H4', which is a major one"),
        (FLAME | {"AR": 0.01}, "no species 'AR', nor all its elements"),
        (FLAME | {"soot": 0.001}, "its name does not tell its atoms"),
        ({"N2": 0.77, "O2": 0.22, "C2H2": 0.01}, "cannot take up their atoms"),
    ],
)
def test_what_cannot_be_kept_is_refused(Y, message):
    with pytest.raises(InputError, match=f"flow.table: .*{message}"):
        translated(Y)
