import subprocess
import sys
import time

import pytest

SMALL_JET = {"mesh.cells": 24, "particles": 60, "time.end": 12.1e-6, "output.interval": 2e-6}


@pytest.fixture(scope="session")
def small_jet():
    """It ends between two steps, so that the last one is short."""
    return SMALL_JET


@pytest.fixture
def start_run(tmp_path):
    """Starts `tpdf run syngas-m-modelled -o out.nc` in a process of its own."""
    started = []

    def start(overrides, *flags, launcher=(), case="syngas-m-modelled", **options):
        settings = [f"{key}={'null' if value is None else value}" for key, value in overrides.items()]
        command = [
            sys.executable,
            "-m",
            "tpdf",
            "run",
            case,
            "-o",
            "out.nc",
            *flags,
            "--set",
            *settings,
        ]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        started.append(subprocess.Popen([*launcher, *command], cwd=tmp_path, **pipes, **options))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()


@pytest.fixture
def await_output(tmp_path):
    def wait(process):
        while not (tmp_path / "out.nc").exists():
            assert process.poll() is None, process.communicate()[0]
            time.sleep(0.005)

    return wait
