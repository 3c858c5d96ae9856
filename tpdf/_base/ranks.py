"""MPI ranks, of which a serial run has one."""

import platform
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NoReturn, TypeVar

from tpdf._errors import InputError, RunError, Stopped

Value = TypeVar("Value")


class Ranks:
    """The few collective operations that a run needs. Every rank must call each of them."""

    def __init__(self, comm: Any = None) -> None:
        self._comm = self._bulk = comm
        if comm:
            from mpi4py.util import pkl5

            self._bulk = pkl5.Intracomm(comm)  # before MPI 4, a plain message holds under 2 GiB
        self.size: int = comm.size if comm else 1
        self.rank: int = comm.rank if comm else 0

    @property
    def is_first(self) -> bool:
        return self.rank == 0

    def share_of_this_machine(self) -> float:
        """The fraction of all ranks that run on the same machine as this one."""
        return self.collect(platform.node()).count(platform.node()) / self.size

    def collect(self, value: Value) -> list[Value]:
        """Every rank's value, on every rank. It is quick on many ranks, but not for particles."""
        return self._comm.allgather(value) if self._comm else [value]

    def exchange(self, parcels: list[Value]) -> list[Value]:
        """Send one parcel to each rank, and receive one from each."""
        return self._bulk.alltoall(parcels) if self._comm else parcels

    def in_turn(self, value: Value, update: Callable[[Value], Value]) -> Value:
        """Pass `value` through each rank's `update` in order, so that sums add up as in a serial run."""
        if not self._comm:
            return update(value)
        value = update(value if self.is_first else self._bulk.recv(source=self.rank - 1))
        if self.rank < self.size - 1:
            self._bulk.send(value, dest=self.rank + 1)
        return self._bulk.bcast(value, root=self.size - 1)

    def to_first(self, value: Value) -> Iterator[Value]:
        """On the first rank, every rank's value, one at a time so that it never holds them all."""
        if not self.is_first:
            self._bulk.ssend(value, dest=0)
            return
        yield value
        for rank in range(1, self.size):
            yield self._bulk.recv(source=rank)

    @contextmanager
    def aborting(self) -> Iterator[None]:
        """An error in this block ends all ranks with its message. They would wait for this one for ever."""
        try:
            yield
        except BaseException as error:  # a user's model may even call sys.exit
            if self.size == 1 or isinstance(error, Stopped):  # the ranks have agreed on a stop
                raise
            abort(self._comm, f"Error on rank {self.rank}: {_explained(error)}")

    @contextmanager
    def agreeing(self) -> Iterator[None]:
        """An error in this block, which must not communicate, is raised on every rank."""
        try:
            yield
        except BaseException as error:
            # As text, since not every exception can be pickled.
            self._raise_if_some_failed((isinstance(error, InputError), _explained(error)))
            raise
        self._raise_if_some_failed(None)

    def _raise_if_some_failed(self, failure: tuple[bool, str] | None) -> None:
        """A failure that all ranks share is left to each of them."""
        failures = self.collect(failure)
        for rank, each in enumerate(failures if len(set(failures)) > 1 else ()):
            if each:
                raise (InputError if each[0] else RunError)(f"On rank {rank}: {each[1]}")


def abort(comm: Any, message: str, status: int = 1) -> NoReturn:
    """End all ranks at once."""
    try:
        print(message, file=sys.stderr, flush=True)
        time.sleep(0.2)  # or mpiexec may die before it has passed the message on
    finally:
        comm.Abort(status)
    sys.exit(status)


def _explained(error: BaseException) -> str:
    if isinstance(error, KeyboardInterrupt):
        return "It was interrupted."
    expected = isinstance(error, InputError | RunError)
    return str(error) if expected else "".join(traceback.format_exception(error))
