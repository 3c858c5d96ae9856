"""Who does a study's runs: local processes or MPI ranks.

Either way a run takes place in a child process, so that even a crash or an out-of-memory kill ends that run
alone. A child serves run after run, and pays for its imports once.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager, nullcontext
from typing import Any

from tpdf._base.launch import launched_world
from tpdf._base.threads import thread_count
from tpdf._errors import Stopped
from tpdf._studies.child import Child, Outcome

_GO_ON = "Stopped. Repeat the command, with or without --resume, to go on from here."

_idle: list[Child] = []
_busy: set[Child] = set()
_stopping = threading.Event()


@contextmanager
def workers(processes: int | None, threads: int = 1) -> Iterator[Executor | None]:
    """An executor to submit `attempt` to. Ranks other than the first serve it, and then get None.

    By default there are as many `processes` as fill the cores, with `threads` each.
    A signal has the runs under way write their checkpoints, and then raises Stopped.
    """
    manager: Any
    if world := launched_world():
        from mpi4py.futures import MPICommExecutor

        manager = MPICommExecutor(world)
    else:
        manager = ThreadPoolExecutor(processes or max(1, thread_count() // threads))
    _stopping.clear()
    try:
        with nullcontext() if world else _raising_on_signals(), manager as executor:
            try:
                yield executor
            except KeyboardInterrupt:
                _stopping.set()
                for child in list(_busy):
                    child.stop()
                raise
            finally:
                if executor:
                    executor.shutdown(cancel_futures=True)
    except KeyboardInterrupt as stop:
        raise Stopped(_GO_ON, getattr(stop, "signal_number", signal.SIGINT)) from None
    finally:
        while _idle:
            _idle.pop().close()


def attempt(run: Callable[[], object], threads: int) -> Outcome:
    """Call `run` in a child process, to which it is sent."""
    try:
        child = _idle.pop()
    except IndexError:
        child = Child()
    _busy.add(child)
    try:
        return Outcome(_GO_ON, 0.0) if _stopping.is_set() else child.do(run, threads)
    except ChildProcessError:
        _busy.remove(child)
        child.close()
        return Outcome("Its process died. It may have run out of memory, or crashed in compiled code.", 0.0)
    finally:
        if child in _busy:
            _busy.remove(child)
            _idle.append(child)


@contextmanager
def _raising_on_signals() -> Iterator[None]:
    """SIGTERM would otherwise end the study at once, without a word on how to go on."""

    def stop(number: int, _: object) -> None:
        raise Stopped(_GO_ON, number)

    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGTERM, stop)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)
