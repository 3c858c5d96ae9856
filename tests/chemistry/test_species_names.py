"""A flame is the same, and shows the same species, whatever its mechanism calls them."""

import re

import cantera as ct
import numpy as np
import pytest

import tpdf
from tpdf._chemistry.mechanism import Mechanism
from tpdf._chemistry.radiation import Radiation
from tpdf._chemistry.spelling import usual_names
from tpdf._input.bundled import bundled_folder

NAMES = {"H2O": "water", "OH": "hydroxyl", "CO2": "CO2(9)", "CO": "CO(8)", "O2": "O2(2)"}


def test_the_ground_state_is_found_among_species_of_the_same_atoms():
    species = {it.name: it.input_data for it in ct.Solution("h2o2.yaml").species()}
    excited = species["OH"] | {"name": "HO", "thermo": {"model": "constant-cp", "h0": 4e8}}
    given = [excited, species["OH"] | {"name": "S(4)"}, species["H2O"] | {"name": "H2O(5)"}]
    gas = ct.Solution(thermo="ideal-gas", species=list(map(ct.Species.from_dict, given)))
    assert usual_names(gas) == {"OH": "S(4)", "H2O": "H2O(5)"}


@pytest.mark.filterwarnings("ignore:.*particles")
def test_a_renamed_mechanism_radiates_and_keeps_its_pdfs_panels_and_measurements(tmp_path):
    ct.Solution(bundled_folder() / "mechanisms" / "syngas.yaml").write_yaml(tmp_path / "whole.yaml")
    text = (tmp_path / "whole.yaml").read_text(encoding="utf-8")
    (tmp_path / "renamed.yaml").write_text(
        re.sub(r"\b(H2O|OH|CO2|CO|O2)\b", lambda it: NAMES[it[1]], text), encoding="utf-8"
    )
    (tmp_path / "oh.csv").write_text("x/d,r/d,Y_OH,Y_CO(8)\n1,0.6,1e-3,0.1\n")
    keys = {
        "particles": 10,
        "mesh.cells": 8,
        "length": 6e-3,
        "radiation": True,
        "reference": tmp_path / "oh.csv",
    }
    keys["jet.X"] = {"CO": 0.4, "H2": 0.3, "N2": 0.3}
    renamed = tpdf.run("propane-jet", keys | {"mechanism": tmp_path / "renamed.yaml"})
    T, Y = np.array([1800.0]), np.random.default_rng(0).random((11, 1))
    emitted = [
        Radiation(Mechanism(str(tmp_path / it))).emission(T, Y) for it in ("whole.yaml", "renamed.yaml")
    ]
    assert emitted[0] == emitted[1] > 0 and "Radiated" in renamed.summary
    assert renamed.pdf_species.values.tolist() == ["hydroxyl"]
    assert [renamed.measured_Y_OH.item(), renamed.measured_Y_CO.item()] == [1e-3, 0.1]
    assert any("OH" in axes.get_ylabel() for axes in tpdf.plot(renamed, figure="conditional").axes)
