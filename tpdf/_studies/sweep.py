"""A case run for every combination of some keys' values."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from tpdf._base.files import check_output
from tpdf._errors import RunError
from tpdf._loading.case import Source
from tpdf._results.result import read_result, write_result
from tpdf._results.seeds import SWEEP
from tpdf._studies.gathering import gather
from tpdf._studies.plan import Run, plan_sweep
from tpdf._studies.runner import describe, run_tasks
from tpdf._studies.workers import workers

FORMAT_VERSION = 1


class Incomplete(RunError):
    """Some of a study's runs have failed. `study` holds the others."""

    def __init__(self, study: xr.Dataset, failures: Mapping[str, str], count: int) -> None:
        reasons = "".join(f"\n  {name}: {why}" for name, why in failures.items())
        super().__init__(
            f"{len(failures)} of {count} runs failed. Repeat the study to try them again.{reasons}"
        )
        self.study = study


def run_sweep(
    case: Source,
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
    with workers(processes, threads) as executor:
        if executor is None:
            return None
        axes, runs = plan_sweep(case, varied, folder, overrides or {}, overwrite)
        study, _, failures = carry_out(executor, axes, runs, folder, threads, report)
    if failures:
        raise Incomplete(study, failures, len(runs))
    return study


def carry_out(
    executor: Executor,
    axes: Mapping[str, Sequence[Any]],
    runs: Sequence[Run],
    folder: Path,
    threads: int,
    report: Callable[[str], object],
) -> tuple[xr.Dataset, list[xr.Dataset | None], dict[str, str]]:
    """Do the unfinished runs and write sweep.nc. Returns it, and what `results_of` does."""
    check_output(output := folder / "sweep.nc", overwrite=True)
    results, failures = results_of(executor, runs, threads, report)
    study = gather(results, axes)
    shared = {name: value for name, value in study.attrs.items() if name not in ("complete", "seconds")}
    study.attrs = shared | {"format": SWEEP, "format_version": FORMAT_VERSION}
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
    return study, results, failures


def results_of(
    executor: Executor, runs: Sequence[Run], threads: int, report: Callable[[str], object]
) -> tuple[list[xr.Dataset | None], dict[str, str]]:
    """Do the unfinished runs. Returns the statistics of each, or None; and by its name why any failed."""
    pending = [run for run in runs if not run.finished]
    report(describe(runs, pending))
    failed = run_tasks(executor, pending, report, threads)
    results = [None if run.output in failed else statistics_of(run.output) for run in runs]
    return results, {run.label: failed[run.output] for run in runs if run.output in failed}


def statistics_of(path: Path) -> xr.Dataset:
    single_particles = ["particle", "snapshot_time", "snapshot_x", "trajectory"]
    return read_result(path).drop_dims(single_particles, errors="ignore")
