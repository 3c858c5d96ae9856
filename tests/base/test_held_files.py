"""Files that another program holds open. Windows then refuses to replace them, which is imitated here."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest
import xarray as xr

import tpdf
from tpdf._base import files
from tpdf._studies import child

DECAY = {"particles": 30, "mixing.model": "iem", "time.step": 0.25, "time.end": 1}


@pytest.fixture
def held(monkeypatch):
    """The names of the files that are held."""
    names, replace = set(), Path.replace

    def refusing(draft, target):
        if target.name in names:
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", refusing)
    monkeypatch.setattr(files, "_WAITS", (0,))
    yield names
    files.diverted.clear()


def write(path, text):
    with files.replacing(path) as draft:
        draft.write_text(text)
    return {file.name: file.read_text() for file in path.parent.iterdir()}


def test_the_content_goes_beside_a_held_file_until_it_is_free(tmp_path, held):
    path, users = tmp_path / "a.png", {"a.new.png": "the user's"}
    write(tmp_path / "a.new.png", "the user's")
    write(path, "0")
    held.add("a.png")
    with pytest.warns(UserWarning, match="hold it open.*a.new2.png") as caught:
        write(path, "1")
        assert write(path, "2") == users | {"a.png": "0", "a.new2.png": "2"}
    assert len(caught) == 1
    assert files.written(path).read_text() == "2"
    held.clear()
    assert write(path, "3") == users | {"a.png": "3"}
    assert files.written(path) == path


@pytest.mark.filterwarnings("ignore:.*hold it open")
def test_a_run_finishes_although_its_result_and_checkpoint_are_held(tmp_path, held):
    def run():
        return tpdf.run("inert-decay", DECAY | {"checkpoint.interval": 1e-9}, output=tmp_path / "out.nc")

    held.update({"out.nc", "out.checkpoint.nc"})
    xr.testing.assert_equal(run(), xr.load_dataset(tmp_path / "out.new.nc"))
    assert "it went to out.new" in child.do_here(run, 1).failure  # a study must not read the old one


def test_a_lock_on_a_result_does_not_keep_a_command_from_reading_it(tmp_path):
    fcntl = pytest.importorskip("fcntl")
    tpdf.run("inert-decay", DECAY, output=tmp_path / "out.nc")
    settings = [f"{key}={value}" for key, value in DECAY.items()]
    command = [
        sys.executable,
        "-m",
        "tpdf",
        "run",
        "inert-decay",
        "-o",
        "out.nc",
        "--resume",
        "--set",
        *settings,
    ]
    environment = {name: value for name, value in os.environ.items() if not name.startswith("HDF5")}
    with (tmp_path / "out.checkpoint.nc").open() as file:
        fcntl.flock(file, fcntl.LOCK_EX)  # as HDF5 does for a program that opens it to write
        ended = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert ended.returncode == 0, ended.stderr
