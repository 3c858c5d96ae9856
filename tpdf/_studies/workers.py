"""Who does a study's runs: local processes or MPI ranks.

Either way a run takes place in a child process, so that even a crash or an out-of-memory kill ends that run
alone. A child serves run after run, and pays for its imports once.
"""

import multiprocessing
import os
import signal
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, nullcontext, suppress
from typing import Any, NamedTuple

from tpdf._base.files import diverted
from tpdf._base.launch import launched_world
from tpdf._base.threads import using_threads
from tpdf._errors import InputError, RunError, Stopped

_GO_ON = "Stopped. Repeat the command, with or without --resume, to go on from here."


class _Child(NamedTuple):
    pool: ProcessPoolExecutor
    pid: int


_idle_children: list[_Child] = []
_busy: set[int] = set()
_stopping = threading.Event()
_running = threading.Lock()


class Outcome(NamedTuple):
    failure: str
    """Why the run failed, or "" if it did not."""
    seconds: float
    """Its processor time."""


@contextmanager
def workers(processes: int) -> Iterator[Executor | None]:
    """An executor to submit `attempt` to. Ranks other than the first serve it, and then get None.

    A signal has the runs under way write their checkpoints, and then raises Stopped.
    """
    manager: Any
    if world := launched_world():
        from mpi4py.futures import MPICommExecutor

        manager = MPICommExecutor(world)
    else:
        manager = ThreadPoolExecutor(processes)
    _stopping.clear()
    try:
        with nullcontext() if world else _raising_on_signals(), manager as executor:
            try:
                yield executor
            except KeyboardInterrupt:
                _stop_runs()
                raise
            finally:
                if executor:
                    executor.shutdown(cancel_futures=True)
    except KeyboardInterrupt as stop:
        raise Stopped(_GO_ON, getattr(stop, "signal_number", signal.SIGINT)) from None
    finally:
        while _idle_children:
            _idle_children.pop().pool.shutdown()


def attempt(run: Callable[[], object], threads: int) -> Outcome:
    """Call `run` in a child process, to which it is sent."""
    pool = None
    try:
        try:
            pool, pid = _idle_children.pop()
        except IndexError:
            pool = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), initializer=_start_child)
            pid = pool.submit(os.getpid).result()
        _busy.add(pid)
        try:
            outcome = (
                Outcome(_GO_ON, 0.0) if _stopping.is_set() else pool.submit(_run_here, run, threads).result()
            )
        finally:
            _busy.discard(pid)
    except BrokenProcessPool:
        if pool:
            pool.shutdown()
        return Outcome("Its process died. It may have run out of memory, or crashed in compiled code.", 0.0)
    _idle_children.append(_Child(pool, pid))
    return outcome


@contextmanager
def _raising_on_signals() -> Iterator[None]:
    """SIGTERM would otherwise end the study at once, and leave its children's semaphores behind."""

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


def _stop_runs() -> None:
    _stopping.set()
    for pid in (
        list(_busy) if os.name == "posix" else ()
    ):  # on Windows Ctrl-C has reached them, and this kills
        with suppress(ProcessLookupError):
            os.kill(pid, signal.SIGTERM)


def _run_here(run: Callable[[], object], threads: int) -> Outcome:
    failure, started = "", time.process_time()
    try:
        with _running, using_threads(threads):
            diverted.clear()
            run()
        for path, spare in diverted.items():  # or the study would take the old file for this run's
            failure = f"It is finished, but another program holds {path} open, so it went to {spare.name}."
    except (InputError, RunError, Stopped) as error:
        failure = str(error)
    except (Exception, SystemExit) as error:  # a user's own model can raise anything
        failure = f"{type(error).__name__}: {error}"
    return Outcome(failure, time.process_time() - started)


def _start_child() -> None:
    warnings.simplefilter("ignore")  # results hold them, and here they would not say which run they are of
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # between runs, Ctrl-C ends it without a traceback
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """If the study is killed, have the run write a checkpoint, and do not wait for another."""
    if parent := multiprocessing.parent_process():
        parent.join()
        signal.raise_signal(signal.SIGTERM)
        with _running:
            os._exit(1)
