"""Whether a case is converged: which of a shorter step, more cells and more particles changes its result."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from tpdf._base.files import check_output
from tpdf._base.ranks import Ranks
from tpdf._errors import InputError, RunError
from tpdf._input.validation import plain_key
from tpdf._kinds.jet.keys import JetCase
from tpdf._loading.case import Source, read_case
from tpdf._results.result import write_result
from tpdf._running.run import naming_file, set_up
from tpdf._solver.adaptive import AdaptiveMethod
from tpdf._solver.case import Case
from tpdf._studies.differences import (
    ROUND_OFF,
    Difference,
    Runs,
    aligned,
    difference,
    heading,
    main_statistics,
)
from tpdf._studies.plan import one_set_up, plan_runs
from tpdf._studies.sweep import results_of
from tpdf._studies.workers import workers

FORMAT_VERSION = 1
SIGNIFICANCE = 0.01
"""A difference stands out if noise alone would give it less often than this."""
_AS_IT_IS = "as-it-is"
_REMEDIES = {
    "time.step": "Shorten time.step",
    "mesh.cells": "Raise mesh.cells",
    "particles": "Raise particles",
}
_WORDS = {"time.step": "half the step", "mesh.cells": "twice the cells", "particles": "twice the particles"}


def converge(
    case: Source,
    seeds: int,
    folder: Path,
    overrides: Mapping[str, Any] | None = None,
    *,
    processes: int | None = None,
    threads: int = 1,
    overwrite: bool = False,
    report: Callable[[str], object] = lambda line: None,
) -> xr.Dataset | None:
    """Do the runs that `folder` lacks, and write convergence.nc there. Under MPI the first rank gets it."""
    if seeds < 2:
        raise InputError(f"seeds: {seeds} cannot show the noise. Give 2 or more.")
    folder, overrides = folder.expanduser(), dict(overrides or {})
    with workers(processes, threads) as executor:
        if executor is None:
            return None
        case = one_set_up(case, [overrides], None if overwrite else folder)
        loaded = read_case(case, overrides)
        base, finer = _resolutions(loaded)
        overrides = {key: it for key, it in overrides.items() if plain_key(key) not in (*base, "seed")}
        variants = {_AS_IT_IS: base} | {key: base | {key: value} for key, value in finer.items()}
        if isinstance(loaded, JetCase) and loaded.flow.table:  # or the steps of reaction would stay as long
            variants["time.step"]["chemistry.grouping"] = loaded.chemistry.grouping / 2
        # Each variant has seeds of its own, so that their noise is independent.
        requests = {
            f"{name},seed={seed}": overrides | keys | {"seed": seed}
            for offset, (name, keys) in enumerate(variants.items())
            for seed in (loaded.seed + offset + len(variants) * np.arange(seeds)).tolist()
        }
        runs = plan_runs(case, requests, folder, overwrite)
        check_output(output := folder / "convergence.nc", overwrite=True)
        results, failures = results_of(executor, runs, threads, report)
    if failures:
        reasons = "".join(f"\n  {name}: {why}" for name, why in failures.items())
        raise RunError(f"{len(failures)} of {len(runs)} runs failed, so there is no verdict.{reasons}")
    finished = [result for result in results if result is not None]
    first, *others = (finished[i : i + seeds] for i in range(0, len(finished), seeds))
    table = judged(first, dict(zip(finer, others, strict=True)))
    table = table.assign(value=("change", [float(base[key]) for key in finer]))
    table.attrs |= {
        "format": "tpdf convergence",
        "format_version": FORMAT_VERSION,
        "case": first[0].attrs["case"],
    }
    write_result(table, output)
    report(f"\n{table.attrs['summary']}\n\nWrote {output}")
    return table


def judged(first: Runs, finer: Mapping[str, Runs]) -> xr.Dataset:
    """The difference that each key's change makes to each statistic, and the verdict."""
    names = main_statistics(first[0])
    found = np.array([[difference(runs, first, name) for name in names] for runs in finer.values()])
    table = xr.Dataset(coords={"change": list(finer), "statistic": names})
    for name, values in zip(("difference", *Difference._fields[1:]), np.moveaxis(found, -1, 0), strict=True):
        table[name] = ("change", "statistic"), values
    table = table.dropna("statistic", how="all", subset=["difference"])
    table["stands_out"] = (table.chance < SIGNIFICANCE) & (abs(table.difference) > ROUND_OFF)
    table["converged"] = ~table.stands_out.any()
    return table.assign_attrs(summary="\n".join([*_table_lines(table), *_verdict(table)]))


def _resolutions(case: Case) -> tuple[dict[str, Any], dict[str, Any]]:
    """By key, the case's own step, cells and particles, and those that are twice as fine."""
    with naming_file(case):
        report, schedule = set_up(case, Ranks(), memory_share=1.0)
    if isinstance(report, AdaptiveMethod):
        raise InputError(
            "method: it has no particles, and so no noise to judge a change by. Add --set method=particles, "
            "or vary its keys with `tpdf sweep`."
        )
    counts = {"mesh.cells": case.mesh.cells} if hasattr(case, "mesh") else {}
    counts["particles"] = case.particles
    step = float(schedule.step)
    return {"time.step": step} | counts, {"time.step": step / 2} | {key: 2 * it for key, it in counts.items()}


def _table_lines(table: xr.Dataset) -> list[str]:
    cells = [["", *map(heading, table.statistic.values)]]
    for key in table.change.values:
        row = table.sel(change=key)
        entries = zip(row.difference.values, row.noise.values, row.stands_out.values, strict=True)
        cells.append(
            [_WORDS[key], *(f"{100 * it:.2f} ±{100 * se:.2f}{' *'[int(out)]}" for it, se, out in entries)]
        )
    return [
        "Relative differences in %. ± is what noise alone gives, and * marks those that stand out of it.",
        *aligned(cells),
    ]


def _verdict(table: xr.Dataset) -> list[str]:
    if table.converged:
        return [
            f"Converged within the noise, which is up to {float(table.noise.max()):.1%}. A change of two or "
            "three times that may hide in it: more seeds would show one."
        ]
    lines = []
    for key in table.change.values[table.stands_out.any("statistic").values]:
        sizes = abs(table.difference.where(table.stands_out)).sel(change=key)
        lines.append(
            f"Not converged: {_WORDS[key]} changes {heading(sizes.idxmax().item())} by "
            f"{float(sizes.max()):.1%}. {_REMEDIES[key]} if that matters."
        )
    return lines
