"""How a command ends: its message and its exit status, on one rank or on many."""

import sys
import time
import traceback
import warnings
from array import array
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NoReturn

import typer

from tpdf._base.launch import abort_launch, launch, launched_world
from tpdf._base.ranks import abort
from tpdf._errors import InputError, RunError, Stopped

_PATIENCE = 5.0  # s that a failed rank waits for the others to end too


def run_and_exit(command: Callable[[], object], uses_ranks: bool) -> NoReturn:
    """Exits with 2 for bad input, 1 for a failed run, and 128 plus the signal for a stopped one."""
    comm, message = None, ""
    status: Any = 0
    try:
        if not uses_ranks:
            _leave_to_first_rank()
        elif world := launched_world():
            comm = world.Dup()  # so that its message cannot be taken for one of the run's
        command()
    except SystemExit as end:
        status = end.code or 0
    except (InputError, RunError) as error:
        status, message = 2 if isinstance(error, InputError) else 1, f"Error: {error}"
    except Exception:
        if comm is None:
            raise
        status, message = 1, f"Error on rank {comm.rank}: {traceback.format_exc()}"
    if (comm is None or _is_first_to_fail(comm, status, message)) and message:
        print(message, file=sys.stderr, flush=True)
    if message and uses_ranks and comm is None and launch().size > 1:
        abort_launch(status)
    sys.exit(status)


@contextmanager
def saying_how_to_go_on(speaks: bool = True) -> Iterator[None]:
    """End a command that a signal has stopped with that signal's status, and without a traceback."""
    try:
        yield
    except Stopped as stop:
        if speaks:
            print(stop, file=sys.stderr)
        raise typer.Exit(128 + stop.signal_number) from None


def _leave_to_first_rank() -> None:
    size, rank, _ = launch()
    if rank > 0:
        sys.exit(0)
    if size > 1:
        warnings.warn(f"This command does not use MPI. Only the first of {size} ranks runs it.", stacklevel=1)


def _is_first_to_fail(comm: Any, status: Any, message: str) -> bool:
    """Wait for all ranks to end. Those that do not follow a failed one are waiting for it, and are killed."""
    from mpi4py import MPI

    own, first = array("i", [comm.rank if message else comm.size]), array("i", [0])
    request, started = comm.Iallreduce(own, first, MPI.MIN), time.monotonic()
    while not request.Test():
        # After a signal there is no hurry: the first rank may be writing a checkpoint.
        if status in (1, 2) and time.monotonic() - started > _PATIENCE:
            abort(comm, message, status)
        time.sleep(0.01)
    return bool(first[0] == comm.rank)
