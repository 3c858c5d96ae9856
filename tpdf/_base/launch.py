"""Whether mpiexec or srun started this process, and as which of how many."""

import os
import time
import warnings
from contextlib import suppress
from typing import Any, NamedTuple

from tpdf._errors import InputError


class Launch(NamedTuple):
    size: int = 1
    rank: int = 0
    by_srun: bool = False
    """Slurm's variables are also inherited by a command that runs alone, so they may mislead."""


def launch() -> Launch:
    """As the environment has it. MPI is not started."""
    if size := _number("OMPI_COMM_WORLD_SIZE"):
        return Launch(size, _number("OMPI_COMM_WORLD_RANK"))
    pmi = Launch(size, _number("PMI_RANK")) if (size := _number("PMI_SIZE")) else Launch()
    # srun may set PMI's variables too. MPI_LOCALNRANKS shows that MPICH's mpiexec has set them anew.
    if "MPI_LOCALNRANKS" in os.environ or not (tasks := _number("SLURM_STEP_NUM_TASKS")):
        return pmi
    if _is_under_interactive_shell():
        return Launch()
    return pmi if pmi.size > tasks else Launch(tasks, _number("SLURM_PROCID"), by_srun=True)


def launched_world() -> Any:
    """MPI's world communicator if this process is one of several ranks, and else None."""
    size, rank, by_srun = launch()
    if size < 2:
        return None
    try:
        from mpi4py import MPI
    except (ImportError, RuntimeError) as error:
        fault = f"MPI does not load ({error}). Install mpi4py, and mpich if the machine has no MPI"
    else:
        if MPI.COMM_WORLD.size > 1:
            return MPI.COMM_WORLD
        fault = "they cannot see each other. Use the launcher of the MPI that mpi4py loads"
    if not by_srun or rank > 0:
        raise InputError(f"tpdf was started on {size} ranks, but {fault}.")
    warnings.warn(f"This runs serially. Slurm's step has {size} tasks, but {fault}.", stacklevel=1)
    return None


def abort_launch(status: int) -> None:
    """End the other ranks without MPI. MPICH's mpiexec would leave them waiting for this one to start it."""
    if "MPI_LOCALNRANKS" in os.environ and (channel := _number("PMI_FD")):
        time.sleep(0.2)  # or mpiexec may die before it has passed the error on
        with suppress(OSError):
            os.write(channel, f"cmd=abort exitcode={status}\n".encode())  # in PMI's wire protocol, version 1


def _is_under_interactive_shell() -> bool:
    """That of `srun --pty`. The step's other tasks will never call MPI, so starting it could hang."""
    if "SLURM_PTY_PORT" not in os.environ or _number("SLURM_PROCID") > 0:
        return False
    import psutil

    try:  # an srun from that shell inherits the port, but its tasks have no terminal
        return psutil.Process(int(os.environ["SLURM_TASK_PID"])).terminal() is not None
    except (KeyError, ValueError, psutil.Error):
        return True


def _number(name: str) -> int:
    text = os.environ.get(name, "").strip()
    return int(text) if text.isdecimal() else 0
