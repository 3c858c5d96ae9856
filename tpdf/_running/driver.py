"""The one driver of particles, CMC and the DNS. It owns progress, signals and the timing of checkpoints."""

import signal
import sys
import time
import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable
from pathlib import Path

import xarray as xr

from tpdf._base.files import written
from tpdf._errors import Stopped
from tpdf._running.checkpoint_file import checkpoint_path
from tpdf._running.progress import Progress
from tpdf._running.signals import StopRequest
from tpdf._solver.case import Case


class Simulation(ABC):
    """What the driver asks of a method. It holds its initial state, or that of a checkpoint."""

    case: Case
    output: Path | None
    """Without one there are no checkpoints, and Ctrl-C acts at once."""
    unit = "step"
    done: int
    total: int
    """Its progress, in that unit."""
    speaks = True
    """Under MPI only the first rank does."""

    def inputs(self) -> list[str]:
        """Lines on what it has read from its user's tables."""
        return []

    @abstractmethod
    def notices(self) -> list[str]:
        """The warnings that its case calls for."""

    @abstractmethod
    def advance(self, pause: Callable[[], None]) -> None:
        """Go to the end, and save the last checkpoint. Call `pause` wherever the state could be saved."""

    def agreed(self, is_due: bool, signal_number: int) -> tuple[bool, int]:
        """Whether any of its processes finds a checkpoint due, and the signal that any has had."""
        return is_due, signal_number

    @abstractmethod
    def save(self) -> None:
        """Write a checkpoint, and whatever else there is to show so far."""

    @abstractmethod
    def finish(self) -> xr.Dataset:
        """Write and return its outcome."""


def drive(simulation: Simulation, progress: bool = False) -> xr.Dataset:
    """Run a simulation to its end. After SIGINT or SIGTERM it is saved, and Stopped is raised."""
    progress, output = progress and simulation.speaks, simulation.output
    for line in simulation.inputs() if progress else ():
        print(line, file=sys.stderr, flush=True)
    for notice in simulation.notices() if simulation.speaks else ():
        warnings.warn(notice, stacklevel=3)
    saved_at = time.monotonic()

    def pause() -> None:
        nonlocal saved_at
        bar.update(simulation.done)
        is_due = time.monotonic() - saved_at > simulation.case.checkpoint.interval
        is_due, signal_number = simulation.agreed(is_due, stop.number)
        if output and (is_due or signal_number):
            simulation.save()
            saved_at = time.monotonic()
        if output and signal_number:
            raise Stopped(
                f"Stopped by {signal.Signals(signal_number).name} after {simulation.unit} {simulation.done} "
                f"of {simulation.total}. --resume goes on from {written(checkpoint_path(output))}.",
                signal_number,
            )

    bar = Progress(simulation.case._name, simulation.done, simulation.total, progress, simulation.unit)
    with StopRequest(listen=output is not None) as stop, bar:
        simulation.advance(pause)
        bar.update(simulation.done)
        return simulation.finish()
