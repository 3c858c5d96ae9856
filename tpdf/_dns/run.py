"""Running the DNS of a jet, from its case to its table."""

import time
import warnings
from pathlib import Path

import numpy as np
import xarray as xr

from tpdf._base.errors import InputError, RunError, Stopped
from tpdf._base.files import beside, written
from tpdf._dns.checkpoint import read_checkpoint, write_checkpoint
from tpdf._dns.evidence import SHARES, concerns, evidence, summarise
from tpdf._dns.figure import draw_dns
from tpdf._dns.flow import Flow
from tpdf._dns.observer import Observer
from tpdf._dns.remeshing import remeshed
from tpdf._dns.start import JetStart
from tpdf._drawing.style import save_figure
from tpdf._kinds import Case
from tpdf._kinds.jet.keys import JetCase
from tpdf._running.checkpoint import checkpoint_path, mark_finished
from tpdf._running.progress import Progress
from tpdf._running.resolved import case_text
from tpdf._running.run import check_files, naming_file
from tpdf._running.signals import StopRequest
from tpdf._table_format.table import write_table
from tpdf.kernels.jit import Floats

_JET_TIMES = 50
_MOST_SNAPSHOTS = 10_000


class Simulation:
    """A checked DNS. It writes the table `output`, with a checkpoint and a figure beside it."""

    def __init__(self, case: Case, output: Path, resume: bool = False, overwrite: bool = False) -> None:
        self._resume = check_files(output, None, resume, overwrite)
        with naming_file(case):
            if not isinstance(case, JetCase):
                raise InputError(f"kind: the DNS is of a jet, and this is a {case.kind}. Try syngas-l.")
            self._times, self.start = _snapshot_times(case), JetStart(case)
            self._observer = Observer(self.start)
        self.case, self.output, self._saved_at = case, output, 0.0
        self.figure = beside(output, ".png")
        self.source = _source(self.start)

    def run(self, progress: bool = False) -> xr.Dataset:
        """Returns the table. Its attribute `summary` tells how well the flow was resolved."""
        start, observer = self.start, self._observer
        if self._resume:
            flow = read_checkpoint(checkpoint_path(self.output), start, observer)
        else:
            flow = start.flow()
            observer.add(flow)
        # A snapshot that was under way is finished first, whatever the case now says of the later ones.
        ahead = [flow.goal] if flow.goal > observer.time else []
        ahead += [until for until in self._times if until > flow.goal + self._times[0] / 10]
        done, self._saved_at = max(len(self._times) - len(ahead), 0), time.monotonic()
        with StopRequest(True) as stop, Progress("DNS", done, done + len(ahead), progress, "snapshot") as bar:
            for count, until in enumerate(ahead, done + 1):
                self._reach(until, flow, stop)
                if (mesh := start.mesh_after(until)) is not flow.mesh:
                    flow = remeshed(flow, mesh, start.flow_of)
                self._pause(flow, stop, last=until == ahead[-1])
                bar.update(count)
        return self._finish()

    def _reach(self, until: float, flow: Flow, stop: StopRequest) -> None:
        try:
            dns = self.case.dns
            flow.advance(until, dns.courant, lambda: self._pause(flow, stop), dns.steps_per_reaction)
            self._observer.add(flow)
        except (RunError, InputError) as error:  # the reducer refuses a field that has gone wild
            if isinstance(error.__cause__, OSError | RuntimeError):  # the disk's fault, not the mesh's
                raise
            raise RunError(
                f"The DNS broke down before {until:.3g} s. The mesh is probably too coarse: raise "
                f"dns.resolution, or lower dns.courant. The cause: {error}"
            ) from error

    def _pause(self, flow: Flow, stop: StopRequest, last: bool = False) -> None:
        """Write a checkpoint if one is due, and stop if a signal has come."""
        signal = stop.number
        if last or signal or time.monotonic() - self._saved_at > self.case.checkpoint.interval:
            write_checkpoint(checkpoint_path(self.output), self.case, flow, self._observer)
            self._saved_at = time.monotonic()
        if signal and not last:
            raise Stopped(
                f"Stopped after the snapshot at {self._observer.time:.3g} s. Go on with --resume.", signal
            )

    def _finish(self) -> xr.Dataset:
        jet, records = self.case.jet, self._observer.records()
        found, table = evidence(self.start, records), self._observer.table(self.source)
        # The DNS reads no table, and a file that is passed on should not hold the path of one.
        case = self.case.model_copy(update={"flow": self.case.flow.model_copy(update={"table": None})})
        table = table.assign({name: found[name] for name in SHARES if name in found})
        table = table.assign(
            {name: values.astype(np.float32) for name, values in table.items()}
        ).assign_attrs(
            {f"jet_{key}": size for key, size in jet._sizes.items()},
            dns_case=case_text(case),
            summary=summarise(found, jet.jet_time),
        )
        write_table(table, self.output)
        mark_finished(written(checkpoint_path(self.output)))
        save_figure(draw_dns(self.start, records, found, table), self.figure)
        for concern in concerns(found):
            warnings.warn(concern, stacklevel=3)
        return table


def _source(start: JetStart) -> str:
    case, dns = start.case, start.case.dns
    resolutions = [dns.resolution, *(later.resolution for later in dns.remesh)]
    ny, nz, nx = start.meshes[np.argmax(resolutions)].shape
    scaled = f" (the gas's own is {round(start.reynolds * start.transport_factor, -1):,.0f})"
    return (
        f"tpdf's own DNS, not the Sandia data: {case._name}, Re = {round(start.reynolds, -1):,.0f}"
        f"{scaled if dns.reynolds else ''}, {'up to ' if dns.remesh else ''}{nx} × {ny} × {nz} cells, "
        f"{max(resolutions):g} per H"
    )


def _snapshot_times(case: JetCase) -> Floats:
    """Those after the start, s."""
    jet_time = case.jet.jet_time
    interval, end = case.output.interval or jet_time, case.time.end or _JET_TIMES * jet_time
    if end / interval > _MOST_SNAPSHOTS:
        raise InputError(f"output.interval: it makes {end / interval:,.0f} snapshots. Lengthen it.")
    times = interval * np.arange(1, np.ceil(end / interval) + 1)
    # An end just beyond a snapshot moves it, since two snapshots close together would spoil d/dt.
    return np.append(times[times < end - interval / 2], end)
