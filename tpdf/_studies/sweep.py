"""A case run for every combination of some keys' values."""

import os
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from tpdf._base.files import check_output
from tpdf._base.threads import thread_count
from tpdf._errors import RunError
from tpdf._results.result import read_result, write_result
from tpdf._studies.gathering import gather
from tpdf._studies.plan import Run, plan_sweep
from tpdf._studies.runner import describe, run_tasks
from tpdf._studies.workers import workers

FORMAT_VERSION = 1


def run_sweep(
    case: str | os.PathLike[str],
    varied: Mapping[str, Sequence[Any]],
    folder: Path,
    overrides: Mapping[str, Any] | None = None,
    *,
    processes: int | None = None,
    threads: int = 1,
    overwrite: bool = False,
    report: Callable[[str], object] = lambda line: None,
) -> xr.Dataset | None:
    """Do the runs that `folder` lacks, and gather them all into its sweep.nc.

    Under MPI every rank makes this call, and only the first gets the dataset. If a run fails, the RunError
    comes after the others have been gathered.
    """
    folder = folder.expanduser()
    with workers(processes or max(1, thread_count() // threads)) as executor:
        if executor is None:
            return None
        axes, runs = plan_sweep(case, varied, folder, overrides or {}, overwrite)
        study, failures = carry_out(executor, axes, runs, folder, threads, report)
    if failures:
        raise RunError(f"{len(failures)} of {len(runs)} runs failed. Repeat the command to try them again.")
    return study


def carry_out(
    executor: Executor,
    axes: Mapping[str, Sequence[Any]],
    runs: Sequence[Run],
    folder: Path,
    threads: int,
    report: Callable[[str], object],
) -> tuple[xr.Dataset, dict[str, str]]:
    """Do the unfinished runs and write sweep.nc. Returns it, and by its name why each failed run did."""
    check_output(output := folder / "sweep.nc", overwrite=True)
    pending = [run for run in runs if not run.finished]
    report(describe(runs, pending))
    failed = run_tasks(executor, pending, report, threads)
    failures = {run.label: failed[run.output] for run in runs if run.output in failed}

    results = [None if run.label in failures else statistics_of(run.output) for run in runs]
    study = gather(results, axes)
    shared = {name: value for name, value in study.attrs.items() if name not in ("complete", "seconds")}
    study.attrs = shared | {"format": "tpdf sweep", "format_version": FORMAT_VERSION}
    notes = {"failure": [failures.get(run.label, "") for run in runs]}
    for name in "case", "source", "warnings":
        notes[name] = ["" if result is None else result.attrs[name] for result in results]
    study.update(
        {
            name: (tuple(axes), np.array(texts, object).reshape(study.complete.shape))
            for name, texts in notes.items()
        }
    )
    write_result(study, output)
    warned = sum(map(bool, notes["warnings"]))
    report(f"Wrote {output}" + (f". See its `warnings` for {warned} of the runs." if warned else ""))
    return study, failures


def statistics_of(path: Path) -> xr.Dataset:
    return read_result(path).drop_dims(["particle", "snapshot_time", "snapshot_x"], errors="ignore")
