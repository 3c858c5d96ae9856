"""The first run on a machine. A passive box with IEM has the least to compile."""

import errno
import importlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import pytest
import xarray as xr

import tpdf
from tpdf._input.bundled import bundled_folder
from tpdf.kernels.compiler import caching

SETTINGS = ["--set", "mixing.model=iem", "particles=30", "time.end=0.05", "time.step=0.01"]


def test_two_first_runs_at_once_succeed_and_leave_the_installation_untouched(tmp_path):
    installed = tmp_path / "site" / "tpdf"
    sources = {
        "": Path(tpdf.__file__).parent,
        "cases": bundled_folder(),
        "kernels": bundled_folder().with_name("kernels"),
    }
    for name, source in sources.items():
        shutil.copytree(
            source, installed / name, ignore=shutil.ignore_patterns("__pycache__"), dirs_exist_ok=True
        )
    # A file in the place of each __pycache__ keeps even root from writing there.
    for folder in [installed, *filter(Path.is_dir, installed.rglob("*"))]:
        (folder / "__pycache__").touch()
    before = sorted(installed.rglob("*"))
    environment = os.environ | {
        "NUMBA_CACHE_DIR": str(tmp_path / "cache"),
        "PYTHONPATH": str(installed.parent),
    }

    def start(output):
        command = [sys.executable, "-m", "tpdf", "run", "inert-decay", "-o", output, *SETTINGS]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        return subprocess.Popen(command, cwd=tmp_path, env=environment, **pipes)

    first_runs = [start("a.nc"), start("b.nc")]
    printed = [process.communicate()[0] for process in first_runs]
    assert [process.returncode for process in first_runs] == [0, 0], printed
    assert any("Compiling" in text for text in printed)
    assert "Compiling" not in start("c.nc").communicate()[0]
    for other in ("b.nc", "c.nc"):
        xr.testing.assert_equal(xr.load_dataset(tmp_path / "a.nc"), xr.load_dataset(tmp_path / other))
    assert sorted(installed.rglob("*")) == before


def test_a_run_needs_no_writable_cache_folder(tmp_path):
    (tmp_path / "file").touch()
    blocked = dict.fromkeys(("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "HOME"), str(tmp_path / "file"))
    code = "import tpdf; print(tpdf.mix([[0.0], [1.0]], 50, model='iem').round(6).ravel())"
    done = subprocess.run(
        [sys.executable, "-c", code], env=os.environ | blocked, capture_output=True, text=True
    )
    assert done.stdout.strip() == "[0.5 0.5]", done.stderr


@pytest.fixture
def doubling(tmp_path, monkeypatch):
    """Calls a kernel as a new process would, and tells whether it came from the cache."""
    monkeypatch.setattr(caching, "cache_directory", lambda: tmp_path / "cache")
    source = tmp_path / "doubling.py"
    source.write_text("from tpdf.kernels.jit import kernel\n@kernel\ndef double(x):\n    return 2 * x\n")
    monkeypatch.syspath_prepend(tmp_path)

    def was_cached(x=21):
        monkeypatch.delitem(sys.modules, "doubling", raising=False)
        double = importlib.import_module("doubling").double
        assert double(x) == 2 * x
        return bool(double.stats.cache_hits)

    return was_cached


@pytest.mark.parametrize("full_for", [".nbi", ".nbc"])
def test_a_full_cache_only_costs_a_compile(doubling, monkeypatch, full_for):
    def opening(path, mode):
        if "w" in mode and full_for in path:
            raise OSError(errno.ENOSPC, "No space left on device")
        return open(path, mode)

    with monkeypatch.context() as patch:
        patch.setattr(numba.core.caching, "open", opening, raising=False)
        assert [doubling(), doubling()] == [False, False]
    assert [doubling(), doubling()] == [False, True]


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_damaged_cache_is_mended(doubling, tmp_path, suffix):
    doubling()
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(file.read_bytes()[:40])
    assert [doubling(), doubling()] == [False, True]


def test_a_kernel_whose_own_folder_is_unwritable_is_not_cached_elsewhere(doubling, tmp_path):
    (tmp_path / "cache").touch()
    assert [doubling(), doubling()] == [False, False]
    assert not list(tmp_path.rglob("*.nbi"))
