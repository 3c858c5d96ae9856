"""Results and checkpoints hold each default as it was resolved, so that a later one changes no old run."""

import shutil
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from ruamel.yaml import YAML

import tpdf
from tpdf._kinds import build
from tpdf._kinds.round_jet import domain as round_jet
from tpdf._solver.resolved import case_text, is_text_of

SAMPLES = Path(__file__).parents[1] / "samples"
SMALL = {"particles": 24, "mesh.cells": 6, "output.bins": 2, "length": 1e-3}

pytestmark = pytest.mark.filterwarnings("ignore:.*short of particles")


@pytest.mark.parametrize(
    ("name", "keys", "resolved"),
    [
        ("propane-jet", {}, {"mixing.c_phi": 2.0, "flame_holder": 0.0526, "chemistry.tolerance": 0.003}),
        (
            "bunsen-modelled",
            {"mixing.c_phi": None, "mesh.width": None},
            {"mixing.c_phi": 2, "mesh.width": 4.5e-3},
        ),
        ("syngas-m-modelled", {"flow.table": None}, {"mixing.c_phi": 2, "flow.shear_thickness": 1.2e-4}),
    ],
)
def test_a_results_case_holds_its_defaults_and_is_known_with_or_without_them(name, keys, resolved):
    case = tpdf.Case.load(name, keys)
    domain = build(case).domain
    stored = YAML(typ="safe").load(text := case_text(case, domain))
    for key, value in resolved.items():
        section, _, last = key.rpartition(".")
        assert (stored[section] if section else stored)[last] == pytest.approx(value)
    assert is_text_of(text, domain)
    assert is_text_of(text.replace("tolerance: 0.003", "tolerance: null"), domain)  # as 512dc72 wrote it
    assert not is_text_of(text.replace("tolerance: 0.003", "tolerance: 0.001"), domain)


def test_a_changed_default_is_refused_and_giving_the_old_value_goes_on(tmp_path, monkeypatch):
    longer, files = SMALL | {"length": 2e-3}, {"output": tmp_path / "out.nc", "resume": True}
    unbroken = tpdf.run("propane-jet", longer)
    tpdf.run("propane-jet", SMALL, output=tmp_path / "out.nc")
    monkeypatch.setitem(round_jet._C_PHI, "emst-bursts", 1.5)
    with pytest.raises(tpdf.InputError, match="mixing.c_phi was 2.0 and is now 1.5"):
        tpdf.run("propane-jet", longer, **files)
    resumed = tpdf.run("propane-jet", longer | {"mixing.c_phi": 2.0}, **files)
    xr.testing.assert_equal(resumed.Z_rms[-1], unbroken.Z_rms[-1])


def test_a_round_jets_checkpoint_of_release_512dc72_goes_on_with_the_models_that_it_had(tmp_path):
    """The sample is `sandia-d` with the keys `SMALL`. The velocities are those that release went on to."""
    shutil.copy(sample := SAMPLES / "sandia-d-v1.checkpoint.nc", tmp_path / "out.checkpoint.nc")
    with pytest.warns(match="flow.closure=realisable, mixing.model=kerm"):
        resumed = tpdf.run("sandia-d", SMALL | {"length": 3e-3}, output=tmp_path / "out.nc", resume=True)
    with pytest.warns(match="of an earlier release"):  # and so does the checkpoint that has replaced it
        tpdf.run("sandia-d", SMALL | {"length": 4e-3}, output=tmp_path / "out.nc", resume=True)
    case = YAML(typ="safe").load(resumed.case)
    assert (case["mixing"]["sigma"], case["mixing"]["c_phi"], case["flow"]["c_eps1"]) == (0.18, 2.2, 1.61)
    with xr.open_dataset(sample) as old:
        assert case["time"]["step"] == old.step
    U = resumed.U_mean[-1].interp(r=[0, 3e-3, 6e-3, 9e-3])
    np.testing.assert_allclose(U, [59.78, 45.22, 11.42, 6.17], atol=0.01 * 59.78)
