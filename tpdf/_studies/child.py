"""A Python process that does one run after another for a study.

It is not one of multiprocessing's, which would run the user's script again and could not see a notebook.
Runs reach it through cloudpickle, which sends a class that has no module of its own as code.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, BinaryIO, NamedTuple

import cloudpickle

from tpdf._base.files import diverted
from tpdf._base.threads import using_threads
from tpdf._errors import InputError, RunError, Stopped

_START = "import sys; sys.path[:] = sys.argv[1:]; from tpdf._studies.child import serve; serve()"
_running = threading.Lock()


class Outcome(NamedTuple):
    failure: str
    """Why the run failed, or "" if it did not."""
    seconds: float
    """Its processor time."""
    value: Any = None
    """What it returned."""


class Child:
    def __init__(self) -> None:
        command = [sys.executable, "-c", _START, *map(os.fspath, sys.path)]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def do(self, run: Callable[[], object], threads: int) -> Outcome:
        """Raises ChildProcessError if the process dies."""
        requests, replies = self._process.stdin, self._process.stdout
        assert requests and replies
        try:
            request = cloudpickle.dumps(run), threads
        except (pickle.PicklingError, TypeError) as error:
            return Outcome(f"It cannot be sent to another process: {error}. Put the model in a file.", 0.0)
        try:
            pickle.dump(request, requests)
            requests.flush()
            return pickle.load(replies)
        except (OSError, EOFError) as error:
            raise ChildProcessError from error

    def stop(self) -> None:
        """Have its run write a checkpoint."""
        if os.name == "posix":  # on Windows Ctrl-C has reached it, and this kills
            self._process.terminate()

    def close(self) -> None:
        with suppress(OSError):
            self._process.communicate()


def do_here(run: Callable[[], object], threads: int) -> Outcome:
    failure, value, started = "", None, time.process_time()
    try:
        with _running, using_threads(threads):
            diverted.clear()
            value = run()
        for path, spare in diverted.items():  # or the study would take the old file for this run's
            failure = f"It is finished, but another program holds {path} open, so it went to {spare.name}."
    except (InputError, RunError, Stopped) as error:
        failure = str(error)
    except (Exception, SystemExit) as error:  # a user's own model can raise anything
        failure = f"{type(error).__name__}: {error}"
    return Outcome(failure, time.process_time() - started, value)


def serve() -> None:
    """The child's main program."""
    warnings.simplefilter("ignore")  # results hold them, and here they would not say which run they are of
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # between runs, Ctrl-C ends it without a traceback
    requests, replies = open(os.dup(0), "rb"), open(os.dup(1), "wb")  # noqa: SIM115
    # Nothing that a user's model prints or reads may touch the two pipes.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    waiting: queue.SimpleQueue[tuple[bytes, int]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, waiting), daemon=True).start()
    while True:
        pickled, threads = waiting.get()
        outcome = do_here(partial(_call, pickled), threads)
        sys.stdout.flush()
        with suppress(OSError):
            cloudpickle.dump(outcome, replies)
            replies.flush()


def _call(pickled: bytes) -> Any:
    return pickle.loads(pickled)()


def _listen(requests: BinaryIO, waiting: "queue.SimpleQueue[tuple[bytes, int]]") -> None:
    """Until the study ends. If it was killed in a run, have that write a checkpoint first."""
    with suppress(EOFError, pickle.UnpicklingError):
        while True:
            waiting.put(pickle.load(requests))
    if _running.locked():
        signal.raise_signal(signal.SIGTERM)
    with _running:
        os._exit(0)
