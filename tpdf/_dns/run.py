"""Running a DNS, from its case to its table."""

import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from tpdf._base.errors import InputError, RunError, Stopped
from tpdf._base.files import beside, written
from tpdf._dns.box.subject import BoxDns
from tpdf._dns.checkpoint import read_checkpoint, write_checkpoint
from tpdf._dns.jet import JetDns
from tpdf._dns.slot.subject import SlotDns
from tpdf._dns.subject import Subject
from tpdf._drawing.style import save_figure
from tpdf._kinds import Case
from tpdf._running.checkpoint import checkpoint_path, mark_finished
from tpdf._running.progress import Progress
from tpdf._running.run import check_files, naming_file
from tpdf._running.signals import StopRequest
from tpdf._table_format.table import write_table

_SUBJECTS: dict[str, Callable[[Any], Subject]] = {"jet": JetDns, "box": BoxDns, "bunsen": SlotDns}


class Simulation:
    """A checked DNS. It writes the table `output`, with a checkpoint and a figure beside it."""

    def __init__(self, case: Case, output: Path, resume: bool = False, overwrite: bool = False) -> None:
        self._resume = check_files(output, None, resume, overwrite)
        with naming_file(case):
            if case.kind not in _SUBJECTS:
                raise InputError(
                    f"kind: the DNS is of a jet, a box or a Bunsen flame, and this is a {case.kind}. Try "
                    "syngas-m, premixed-kernel or bunsen."
                )
            self._subject = _SUBJECTS[case.kind](case)
        self.case, self.output, self.source = case, output, self._subject.source
        self.figure = beside(output, ".png")
        self._saved_at = self._observed = 0.0
        for notice in self._subject.notices():
            warnings.warn(notice, stacklevel=2)

    def run(self, progress: bool = False) -> xr.Dataset:
        """Returns the table. Its attribute `summary` tells how well the flow was resolved."""
        subject, times = self._subject, self._subject.times
        if self._resume:
            self._observed = read_checkpoint(checkpoint_path(self.output), subject)
        else:
            subject.begin()
        # A snapshot that was under way is finished first, whatever the case now says of the later ones.
        ahead = [subject.goal] if subject.goal > self._observed else []
        ahead += [until for until in times if until > subject.goal + times[0] / 10]
        done, self._saved_at = max(len(times) - len(ahead), 0), time.monotonic()
        with StopRequest(True) as stop, Progress("DNS", done, done + len(ahead), progress, "snapshot") as bar:
            for count, until in enumerate(ahead, done + 1):
                self._reach(until, stop)
                self._pause(stop, last=until == ahead[-1])
                bar.update(count)
        return self._finish()

    def _reach(self, until: float, stop: StopRequest) -> None:
        try:
            self._subject.reach(until, lambda: self._pause(stop))
        except (RunError, InputError) as error:  # the reducer refuses a field that has gone wild
            if isinstance(error.__cause__, OSError | RuntimeError):  # the disk's fault, not the mesh's
                raise
            raise RunError(
                f"The DNS broke down before {until:.3g} s. The mesh is probably too coarse: raise "
                f"{self._subject.resolution_key}, or lower dns.courant. The cause: {error}"
            ) from error
        self._observed = until

    def _pause(self, stop: StopRequest, last: bool = False) -> None:
        """Write a checkpoint if one is due, and stop if a signal has come."""
        signal = stop.number
        if last or signal or time.monotonic() - self._saved_at > self.case.checkpoint.interval:
            write_checkpoint(checkpoint_path(self.output), self._subject)
            self._saved_at = time.monotonic()
        if signal and not last:
            raise Stopped(
                f"Stopped after the snapshot at {self._observed:.3g} s. Go on with --resume.", signal
            )

    def _finish(self) -> xr.Dataset:
        table, figure, concerns = self._subject.outcome()
        table = table.assign({name: values.astype(np.float32) for name, values in table.items()})
        write_table(table, self.output)
        mark_finished(written(checkpoint_path(self.output)))
        save_figure(figure, self.figure)
        for concern in concerns:
            warnings.warn(concern, stacklevel=3)
        return table
