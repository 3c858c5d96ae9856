"""Compiling the integrator in a second process, while a first run compiles its other kernels.

The two meet only in the cache on disk. If the helper fails, the run compiles the integrator itself.
"""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress

from tpdf._chemistry.options import ChemistryOptions

# The kernels serve every mechanism, so any will do.
_TASK = """
from tpdf._chemistry.integrator import ChemistryOptions, Integrator, Mechanism
Integrator(Mechanism("hydrogen"), ChemistryOptions())._plan(1e5)
"""
Timer = Callable[[], AbstractContextManager[None]]
_helpers: list[tuple[subprocess.Popen[bytes], Timer]] = []


def precompile(options: ChemistryOptions, waiting: Timer) -> None:
    """Start the helper, if these options use what it compiles. `waiting` times any wait for it."""
    if options.integrator == "auto" and options.shortcut_tolerance and not options.source:
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))}
        quiet = subprocess.DEVNULL
        with suppress(OSError):
            command = [sys.executable, "-P", "-c", _TASK]
            helper = subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet, env=environment)
            _helpers.append((helper, waiting))


def await_helper() -> None:
    for helper, waiting in _helpers:
        with waiting():
            helper.wait()


@contextmanager
def ending_helper() -> Iterator[None]:
    """No helper outlives the block."""
    try:
        yield
    finally:
        while _helpers:
            helper, _ = _helpers.pop()
            helper.kill()
            helper.wait()
