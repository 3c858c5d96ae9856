"""Bad input is refused before the first step, with the key and the remedy."""

import re

import pytest
import xarray as xr

import tpdf
from tpdf._input.bundled import bundled_folder
from tpdf._solver.loop import Loop


@pytest.fixture(autouse=True)
def no_steps(monkeypatch):
    monkeypatch.setattr(Loop, "advance", lambda *_: pytest.fail("the run started"))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"mesh.cels": 3}, "mesh.cels: there is no such key. Did you mean 'cells'"),
        ({"mixing.model": "emts"}, "Did you mean 'emst'"),
        ({"mixing.cphi": 2}, "mixing.cphi: there is no such key. Did you mean 'c_phi'"),
        ({"jet.fuel.X": {"CH4": 1}}, "jet.fuel.X: the mechanism has no species 'CH4'"),
        ({"output.pdf_species": ["NO"]}, "output.pdf_species: the mechanism has no species 'NO'"),
        ({"time.end": 1e-3}, "time.end: the run ends at 0.001 s, but the table"),
        ({"time.step": -1}, "time.step: -1 should be greater than 0"),
        ({"time.step": 1e-20}, "time.step: 1e-20 s makes"),
        ({"particles": 0}, "particles: 0 should be greater than 0"),
        ({"flow.table": "nowhere/syngas-m"}, "flow.table: There is no table"),
        ({"flow.molecular_diffusion": True}, "has no 'molecular_diffusivity'"),
        (
            {"jet.fuel.X": {"N2": 1}, "jet.start": "flamelet"},
            "jet.start: The fuel and the oxidiser cannot hold a flame",
        ),
        ({"particles": 10**9}, "GB of memory"),
        ({"output.bins": 10**6}, "GB of memory"),
        ({"format_version": 2}, "Upgrade tpdf"),
    ],
)
def test_a_bad_key_is_named_with_its_file(change, message):
    with pytest.raises(tpdf.InputError, match=re.escape(message)) as refusal:
        tpdf.run("syngas-m-modelled", change)
    assert "syngas-m-modelled.yaml" in str(refusal.value)


@pytest.mark.parametrize("name", ["syngas-m-modelled", "propane-jet", "bunsen", "mean-gradient"])
def test_a_mesh_too_large_to_be_laid_out_is_refused(name):
    with pytest.raises(tpdf.InputError, match=f"{name}.yaml: mesh.cells: .* GB of memory"):
        tpdf.run(name, {"mesh.cells": 10**12})


def test_c_phi_needs_k_and_epsilon(tmp_path):
    xr.load_dataset(bundled_folder() / "tables/syngas-m.nc").drop_vars("k").to_netcdf(tmp_path / "bare.nc")
    with pytest.raises(tpdf.InputError, match="mixing.c_phi: the table .* has no 'k'"):
        tpdf.run("syngas-m-modelled", {"flow.table": tmp_path / "bare.nc", "mixing.c_phi": 2})


def test_only_the_closure_saves_a_table(tmp_path):
    with pytest.raises(tpdf.InputError, match="flow.table=null"):
        tpdf.run("syngas-m-modelled", save_table=tmp_path / "table.nc")


def test_a_saved_table_replaces_nothing(tmp_path):
    (tmp_path / "old.nc").touch()
    for table, message in (("old.nc", "exists"), ("out.nc", "also the run's output")):
        files = {"output": tmp_path / "out.nc", "save_table": tmp_path / table}
        with pytest.raises(tpdf.InputError, match=message):
            tpdf.run("syngas-m-modelled", {"flow.table": None}, resume=True, **files)


@pytest.mark.parametrize(
    "arguments", [({"kind": "box"},), ("syngas-m-modelled", ["seed=1"]), ("cmc-hydrogen", {"mixing.typo": 1})]
)
def test_mistaken_arguments_get_a_message(arguments):
    with pytest.raises(tpdf.InputError):
        tpdf.run(*arguments)


@pytest.mark.parametrize("resume", [False, True])
def test_a_result_is_never_overwritten_silently(tmp_path, resume):
    (tmp_path / "out.nc").write_text("precious")
    with pytest.raises(tpdf.InputError, match="exists.*--overwrite"):
        tpdf.run("syngas-m-modelled", output=tmp_path / "out.nc", resume=resume)
    assert (tmp_path / "out.nc").read_text() == "precious"


def test_an_output_that_cannot_be_written_is_refused(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(tpdf.InputError, match="cannot be written"):
        tpdf.run("syngas-m-modelled", output=tmp_path / "file" / "out.nc")
