"""The table of a comparison: each model's errors, or its differences from the first model, and its cost."""

import csv
import io
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
import xarray as xr

from tpdf._results.reference import all_errors
from tpdf._results.summary import case_of
from tpdf._studies.differences import (
    ROUND_OFF,
    Runs,
    aligned,
    difference,
    heading,
    main_statistics,
    standard_error,
)

_OVERHEADS = ("compiling", "set-up", "writing")


class Score(NamedTuple):
    value: float
    sampling_error: float
    """The standard error over the seeds; NaN with only one."""


class Row(NamedTuple):
    scores: dict[str, Score]
    c_phi: float | None
    seeds: int
    seconds: float
    mixing_seconds: float
    warnings: list[str]


@dataclass(frozen=True)
class Scores:
    caption: str
    rows: dict[str, Row]
    """By model."""

    @classmethod
    def of(cls, results: Mapping[str, Runs]) -> Self:
        """From each model's results, one to a seed."""
        baseline, first = next(iter(results.items()))
        if all_errors(first[0]):
            caption = f"Relative L2 errors in %, against {first[0].attrs['reference']}"
            scores = {model: _mean_errors(runs) for model, runs in results.items()}
        else:
            caption = f"There is no reference. Relative differences from {baseline} in %"
            scores = _differences(results, baseline)
        return cls(caption, {model: _row(runs, scores[model]) for model, runs in results.items()})

    @property
    def columns(self) -> list[str]:
        return list(dict.fromkeys(name for row in self.rows.values() for name in row.scores))

    def text(self) -> str:
        cells = [["model", *map(heading, self.columns), "seeds", "run, s", "mixing, s"]]
        for model, row in self.rows.items():
            scores = [_percent(row.scores.get(name)) for name in self.columns]
            cells.append([model, *scores, str(row.seeds), f"{row.seconds:.2f}", f"{row.mixing_seconds:.2f}"])
        if len({row.c_phi for row in self.rows.values()}) > 1:
            for line, c_phi in zip(
                cells, ["C_φ", *(f"{row.c_phi:g}" for row in self.rows.values())], strict=True
            ):
                line.insert(1, c_phi)
        several = any(row.seeds > 1 for row in self.rows.values())
        sampling = "± is the sampling error" if several else "With one seed the sampling error is unknown"
        warned: dict[str, list[str]] = {}
        for model, row in self.rows.items():
            for warning in row.warnings:
                warned.setdefault(warning, []).append(model)
        notes = [f"Warning for {', '.join(models)}: {warning}" for warning, models in warned.items()]
        return "\n".join([f"{self.caption.rstrip('.')}. {sampling}.", *aligned(cells), *notes])

    def dataset(self, dim: str, labels: Sequence[str]) -> xr.Dataset:
        """The table as fractions, with its rows under these `labels` along `dim`."""
        rows = self.rows.values()
        scores = [[row.scores.get(name, (np.nan, np.nan)) for name in self.columns] for row in rows]
        values = np.reshape(scores, (len(rows), len(self.columns), 2))
        variables = {
            "score": ((dim, "statistic"), values[..., 0], {"long_name": self.caption.replace(" in %", "")}),
            "score_se": ((dim, "statistic"), values[..., 1]),
            "seconds": (dim, [row.seconds for row in rows], {"units": "s"}),
            "mixing_seconds": (dim, [row.mixing_seconds for row in rows], {"units": "s"}),
        }
        return xr.Dataset(variables, {dim: list(labels), "statistic": self.columns})

    def csv(self) -> str:
        """Fractions, not percentages."""
        writer = csv.writer(text := io.StringIO(), lineterminator="\n")
        names = [name + suffix for name in self.columns for suffix in ("", "_se")]
        writer.writerow(["model", "c_phi", *names, "seeds", "seconds", "mixing_seconds"])
        for model, row in self.rows.items():
            values = [value for name in self.columns for value in row.scores.get(name, (np.nan, np.nan))]
            writer.writerow(
                [_as_text(model), row.c_phi, *values, row.seeds, round(row.seconds, 3), row.mixing_seconds]
            )
        return text.getvalue()


def _as_text(cell: str) -> str:
    """A spreadsheet would run a cell that starts as a formula does."""
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def _row(runs: Runs, scores: dict[str, Score]) -> Row:
    """The cost is the quickest seed's, since a process's first run also loads the kernels."""
    phases = [json.loads(run.attrs["seconds"]) for run in runs]
    whole = min(sum(spent for name, spent in each.items() if name not in _OVERHEADS) for each in phases)
    warnings = next(filter(None, (run.attrs["warnings"] for run in runs)), "").splitlines()
    c_phi = case_of(runs[0])["mixing"].get("c_phi")
    return Row(scores, c_phi, len(runs), whole, min(each.get("mixing", 0.0) for each in phases), warnings)


def _mean_errors(runs: Runs) -> dict[str, Score]:
    found = list(map(all_errors, runs))
    samples = {name: np.array([each[name] for each in found if name in each]) for name in found[0]}
    return {name: Score(float(it.mean()), float(standard_error(it))) for name, it in samples.items()}


def _differences(results: Mapping[str, Runs], baseline: str) -> dict[str, dict[str, Score]]:
    """Of the statistics in which some model differs."""
    found: dict[str, dict[str, Score]] = {model: {} for model in results}
    for name in main_statistics(results[baseline][0]):
        column = {
            model: Score(*difference(own, results[baseline], name, paired=True)[:2])
            for model, own in results.items()
            if model != baseline
        }
        if any(abs(score.value) > ROUND_OFF for score in column.values()):
            for model, score in column.items():
                found[model][name] = score
    return found


def _percent(score: Score | None) -> str:
    if score is None or np.isnan(score.value):
        return "-"
    return f"{100 * score.value:.1f}" + (
        "" if np.isnan(score.sampling_error) else f" ±{100 * score.sampling_error:.1f}"
    )
