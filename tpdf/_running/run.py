"""`tpdf.run`: check everything, then run."""

import os
import sys
import warnings
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import xarray as xr

from tpdf._base.files import check_output, claiming
from tpdf._base.ranks import Ranks
from tpdf._base.threads import thread_count, using_threads
from tpdf._chemistry.cantera_errors import explained
from tpdf._chemistry.precompile import ending_helper, precompile
from tpdf._errors import InputError
from tpdf._kinds import KINDS, Case, build
from tpdf._loading.earlier import load_case
from tpdf._running.adaptive_run import AdaptiveRun
from tpdf._running.checkpoint_file import checkpoint_path, is_finished
from tpdf._running.driver import drive
from tpdf._running.memory import check_memory, check_mesh
from tpdf._running.particle_run import ParticleRun
from tpdf._running.schedule import Schedule
from tpdf._solver.adaptive import AdaptiveMethod
from tpdf._solver.report import Report
from tpdf._solver.stopwatch import Stopwatch
from tpdf._tables.format.table import write_table

_COMPILING = "Compiling the kernels. This takes up to a minute, once; they are then cached."


def run(
    case: str | os.PathLike[str] | Case,
    overrides: Mapping[str, Any] | None = None,
    *,
    output: str | os.PathLike[str] | None = None,
    resume: bool = False,
    overwrite: bool = False,
    save_table: str | os.PathLike[str] | None = None,
    threads: int | None = None,
    progress: bool = False,
    comm: Any = None,
) -> xr.Dataset:
    """Run a case and return its result.

    Parameters
    ----------
    case
        A bundled name, the path of a YAML file, or a `Case`.
    overrides
        Values by dotted key, such as ``{"mixing.model": "emst"}``.
    output
        A netCDF file for the result. Checkpoints are then written beside it.
    resume
        Go on from the checkpoint of `output`.
    overwrite
        Replace existing files.
    save_table
        A file for the fields of a jet's k-ε closure, as a table.
    threads
        By default one per core, or one per rank under MPI.
    progress
        Show a progress bar.
    comm
        An mpi4py communicator, all of whose ranks make this call. Each gets the statistics, and the first
        the snapshots too.

    Raises
    ------
    InputError
        Before the first step, if anything is wrong with the input.
    RunError
        If the run cannot go on.
    """
    ranks = Ranks(comm)
    stopwatch = Stopwatch()
    if ranks.is_first:
        stopwatch.on_first_compile.append(lambda: print(_COMPILING, file=sys.stderr, flush=True))
    memory_share = ranks.share_of_this_machine()

    with (
        using_threads(threads or (1 if ranks.size > 1 else None)),
        stopwatch.watching_compiler(),
        ending_helper(),
        ExitStack() as claims,
    ):
        with ranks.agreeing():
            if threads is not None and threads < 1:
                raise InputError(f"threads: {threads} is too few. Give 1 or more.")
            output, table = (Path(path).expanduser() if path else None for path in (output, save_table))
            checkpoint = checkpoint_path(output) if output and resume else None
            case = load_case(case, overrides, checkpoint, saves_table=table is not None)
            for path in (output, table) if ranks.is_first and output != table else ():
                claims.enter_context(claiming(path))
            resume = check_files(output, table, resume, overwrite)
            if case.mechanism and ranks.size == 1 and thread_count() > 1:
                stopwatch.on_first_compile.append(partial(precompile, case.chemistry, stopwatch.compiling))
            with stopwatch("set-up"):
                with naming_file(case):
                    _check_options(case, ranks, saves_table=table is not None)
                    report, schedule = set_up(case, ranks, memory_share)
                method = AdaptiveRun if isinstance(report, AdaptiveMethod) else ParticleRun
                simulation = method(report, schedule, stopwatch, output, resume)
        if len(set(ranks.collect(simulation.done))) > 1:
            raise InputError(f"The ranks see different checkpoints of {output}. Use a folder that all share.")
        with ranks.aborting():
            result = drive(simulation, progress)
            if table and ranks.is_first:
                write_table(report.table(), table)
        return result


def check_files(output: Path | None, table: Path | None, resume: bool, overwrite: bool) -> bool:
    """Refuse to lose or overwrite anything. Returns whether there is a checkpoint to resume."""
    if table and output and table.resolve() in (output.resolve(), checkpoint_path(output).resolve()):
        raise InputError(f"--save-table: {table} is also the run's output. Give the table another name.")
    resumable = bool(resume and output and checkpoint_path(output).exists())
    if table:
        check_output(table, overwrite or resumable)
    if output is None:
        if resume:
            raise InputError("resume: there is no output to resume. Give the `output` of the earlier run.")
        return False
    check_output(output, overwrite=True)
    check_output(checkpoint := checkpoint_path(output), overwrite=True)
    if checkpoint.exists() and not (resume or overwrite) and (output.exists() or not is_finished(checkpoint)):
        raise InputError(
            f"{output if output.exists() else checkpoint} exists. Go on from it with --resume, choose "
            "another name with -o, or replace it with --overwrite."
        )
    if output.exists():
        check_output(output, overwrite or resumable)
    if resume and not resumable:
        warnings.warn(
            f"There is no checkpoint {checkpoint}, so the run starts from the beginning.", stacklevel=3
        )
    return resumable


def _check_options(case: Case, ranks: Ranks, saves_table: bool) -> None:
    if saves_table and not case._makes_table:
        remedy = "Add --set flow.table=null." if hasattr(case, "flow") else "Leave the option out."
        raise InputError(f"--save-table: only a jet's k-ε closure makes a table. {remedy}")
    cells = case.mesh.cells if hasattr(case, "mesh") else 1
    if cells < ranks.size:
        raise InputError(
            f"This {case.kind} has fewer cells ({cells}) than there are ranks ({ranks.size}). Use fewer "
            "ranks, or give each rank runs of its own with `tpdf sweep`."
        )


def set_up(case: Case, ranks: Ranks, memory_share: float) -> tuple[Report, Schedule]:
    """Every check that needs no particles. `memory_share` is the fraction of the ranks on this machine."""
    if method := KINDS[case.kind].without_particles(case):
        return method, Schedule.of(method)
    check_mesh(case)
    report = build(case, ranks)
    schedule = Schedule.of(report)
    check_memory(report.domain, schedule, memory_share)
    return report, schedule


@contextmanager
def naming_file(case: Case) -> Iterator[None]:
    """Errors found while setting up know their key, but not the file that it is in."""
    try:
        with explained(
            "The case cannot be set up. Check its streams and its pressure against the mechanism."
        ):
            yield
    except InputError as error:
        if case._path is None or str(case._path) in str(error):
            raise
        raise InputError(f"{case._path}: {error}") from error
