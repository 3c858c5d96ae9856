"""What launchers leave in the environment. MPI itself is a stand-in here."""

import os
import sys
from types import SimpleNamespace

import psutil
import pytest

from tpdf._base.launch import launch, launched_world
from tpdf._cli.app import main
from tpdf._errors import InputError

STEP = {"SLURM_STEP_NUM_TASKS": "4", "SLURM_PROCID": "0"}
SHELL = STEP | {"SLURM_PTY_PORT": "40000", "SLURM_TASK_PID": "1001", "PMI_SIZE": "4", "PMI_RANK": "0"}


@pytest.fixture(autouse=True)
def environment(monkeypatch):
    """Process 1001 has a terminal, and no other has."""
    for name in [name for name in os.environ if name.startswith(("SLURM_", "PMI_", "OMPI_", "MPI_"))]:
        monkeypatch.delenv(name)
    monkeypatch.setattr(
        psutil, "Process", lambda pid: SimpleNamespace(terminal=lambda: {1001: "tty"}.get(pid))
    )
    return lambda variables: [monkeypatch.setenv(name, value) for name, value in variables.items()]


@pytest.mark.parametrize(
    ("variables", "size_and_rank"),
    [
        ({}, (1, 0)),
        ({"PMI_SIZE": "", "SLURM_NTASKS": "8"}, (1, 0)),  # a batch script
        ({"PMI_SIZE": "3", "PMI_RANK": "2"}, (3, 2)),
        (STEP | {"SLURM_PROCID": "3"}, (4, 3)),
        (SHELL, (1, 0)),
        (SHELL | {"SLURM_TASK_PID": "1002"}, (4, 0)),  # srun, mpiexec and mpirun from that shell
        (SHELL | {"PMI_SIZE": "2", "PMI_RANK": "1", "MPI_LOCALNRANKS": "2"}, (2, 1)),
        (SHELL | {"OMPI_COMM_WORLD_SIZE": "2", "OMPI_COMM_WORLD_RANK": "1"}, (2, 1)),
    ],
)
def test_the_innermost_launcher_counts(environment, variables, size_and_rank):
    environment(variables)
    assert launch()[:2] == size_and_rank


@pytest.mark.parametrize(
    "mpi", [None, SimpleNamespace(MPI=SimpleNamespace(COMM_WORLD=SimpleNamespace(size=1)))]
)
def test_without_a_working_mpi_only_the_first_task_of_a_slurm_step_runs(environment, monkeypatch, mpi):
    monkeypatch.setitem(sys.modules, "mpi4py", mpi)
    environment(STEP)
    with pytest.warns(UserWarning, match="runs serially"):
        assert launched_world() is None
    for variables in {"SLURM_PROCID": "1"}, {"OMPI_COMM_WORLD_SIZE": "4"}:
        environment(variables)
        with pytest.raises(InputError, match="started on 4 ranks"):
            launched_world()


@pytest.mark.parametrize("command", ["dns", "extinction", "init", "plot", "table check"])
def test_other_ranks_leave_a_serial_command_to_the_first(environment, capsys, command):
    environment({"PMI_SIZE": "2", "PMI_RANK": "1"})
    with pytest.raises(SystemExit) as ended:
        main([*command.split(), "would-be-refused"])
    assert (ended.value.code, *capsys.readouterr()) == (0, "", "")
