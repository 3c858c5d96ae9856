"""Running a DNS, from its case to its table."""

import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from tpdf._base.files import beside, written
from tpdf._dns.box.configuration import BoxDns
from tpdf._dns.checkpoint import mark_finished, read_checkpoint, write_checkpoint
from tpdf._dns.configuration import Configuration
from tpdf._dns.jet.configuration import JetDns
from tpdf._dns.slot.configuration import SlotDns
from tpdf._errors import InputError, RunError
from tpdf._figures.style import save_figure
from tpdf._running.checkpoint_file import checkpoint_path
from tpdf._running.driver import Simulation, drive
from tpdf._running.run import check_files, naming_file
from tpdf._solver.case import Case
from tpdf._tables.format.table import write_table

_CONFIGURATIONS: dict[str, Callable[[Any], Configuration]] = {"jet": JetDns, "box": BoxDns, "bunsen": SlotDns}


class Dns(Simulation):
    """A checked DNS. It writes the table `output`, with a checkpoint and a figure beside it."""

    output: Path
    unit = "snapshot"

    def __init__(self, case: Case, output: Path, resume: bool = False, overwrite: bool = False) -> None:
        self._resume = check_files(output, None, resume, overwrite)
        with naming_file(case):
            if case.kind not in _CONFIGURATIONS:
                raise InputError(
                    f"kind: the DNS is of a jet, a box or a Bunsen flame, and this is a {case.kind}. Try "
                    "syngas-m, premixed-kernel or bunsen."
                )
            self._configuration = _CONFIGURATIONS[case.kind](case)
        self.case, self.output = case, output
        self.source = self._configuration.source
        self.figure = beside(output, ".png")

    def run(self, progress: bool = False) -> xr.Dataset:
        """Returns the table. Its attribute `summary` tells how well the flow was resolved."""
        configuration, times, observed = self._configuration, self._configuration.times, 0.0
        if self._resume:
            observed = read_checkpoint(checkpoint_path(self.output), configuration)
        else:
            configuration.begin()
        # A snapshot that was under way is finished first, whatever the case now says of the later ones.
        self._ahead = [configuration.goal] if configuration.goal > observed else []
        self._ahead += [until for until in times if until > configuration.goal + times[0] / 10]
        self.done = max(len(times) - len(self._ahead), 0)
        self.total = self.done + len(self._ahead)
        return drive(self, progress)

    def notices(self) -> list[str]:
        return self._configuration.notices()

    def advance(self, pause: Callable[[], None]) -> None:
        for until in self._ahead:
            self._reach(until, pause)
            self.done += 1
            if self.done < self.total:
                pause()
            else:
                self.save()

    def save(self) -> None:
        write_checkpoint(checkpoint_path(self.output), self._configuration)

    def finish(self) -> xr.Dataset:
        table, figure, concerns = self._configuration.outcome()
        table = table.assign({name: values.astype(np.float32) for name, values in table.items()})
        write_table(table, self.output)
        mark_finished(written(checkpoint_path(self.output)))
        save_figure(figure, self.figure)
        for concern in concerns:
            warnings.warn(concern, stacklevel=4)
        return table

    def _reach(self, until: float, pause: Callable[[], None]) -> None:
        try:
            self._configuration.reach(until, pause)
        except (RunError, InputError) as error:  # the reducer refuses a field that has gone wild
            if isinstance(error.__cause__, OSError | RuntimeError):  # the disk's fault, not the mesh's
                raise
            raise RunError(
                f"The DNS broke down before {until:.3g} s. The mesh is probably too coarse: raise "
                f"{self._configuration.resolution_key}, or lower dns.courant. The cause: {error}"
            ) from error
