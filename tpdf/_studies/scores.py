"""The table of a comparison: each model's errors, or its differences from the first model, and its cost."""

import csv
import io
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
import xarray as xr

from tpdf._results.reference import errors
from tpdf._results.summary import case_of
from tpdf.kernels.jit import Floats

Runs = Sequence[xr.Dataset]

_HEADINGS = {
    "Z_mean": "mean Z",
    "Z_rms": "rms Z",
    "T_mean": "mean T",
    "T_rms": "rms T",
    "U_mean": "mean U",
    "T_stoich": "T at Z_st",
    "c_mean": "mean c",
    "c_rms": "rms c",
    "phi_rms": "rms φ",
    "phi_pdf": "PDF of φ",
}
_ROUND_OFF = 1e-6
"""A statistic that is smaller than this gives no scale, and a smaller relative difference is none."""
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
        if _errors_of(first[0]):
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
        cells = [["model", *map(_heading, self.columns), "seeds", "run, s", "mixing, s"]]
        for model, row in self.rows.items():
            scores = [_percent(row.scores.get(name)) for name in self.columns]
            cells.append([model, *scores, str(row.seeds), f"{row.seconds:.2f}", f"{row.mixing_seconds:.2f}"])
        if len({row.c_phi for row in self.rows.values()}) > 1:
            for line, c_phi in zip(
                cells, ["C_φ", *(f"{row.c_phi:g}" for row in self.rows.values())], strict=True
            ):
                line.insert(1, c_phi)
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines = [
            "  ".join([name.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]) for name, *rest in cells
        ]
        several = any(row.seeds > 1 for row in self.rows.values())
        sampling = "± is the sampling error" if several else "With one seed the sampling error is unknown"
        warned: dict[str, list[str]] = {}
        for model, row in self.rows.items():
            for warning in row.warnings:
                warned.setdefault(warning, []).append(model)
        notes = [f"Warning for {', '.join(models)}: {warning}" for warning, models in warned.items()]
        return "\n".join([f"{self.caption.rstrip('.')}. {sampling}.", *lines, *notes])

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


def _errors_of(result: xr.Dataset) -> dict[str, float]:
    conditional = [str(name) for name in result if str(name).startswith("conditional_")]
    return errors(result) | {
        name.removesuffix("_error"): float(result[name]) for name in conditional if name.endswith("_error")
    }


def _mean_errors(runs: Runs) -> dict[str, Score]:
    found = list(map(_errors_of, runs))
    samples = {name: np.array([each[name] for each in found if name in each]) for name in found[0]}
    return {name: Score(float(it.mean()), float(_standard_error(it))) for name, it in samples.items()}


def _differences(results: Mapping[str, Runs], baseline: str) -> dict[str, dict[str, Score]]:
    """Of the statistics in which some model differs. A reactor's are the stationary ones."""
    first = results[baseline][0]
    prefix = "stationary_" if "stationary_T_mean" in first else ""
    found: dict[str, dict[str, Score]] = {model: {} for model in results}
    for name in (prefix + name for name in _HEADINGS if prefix + name in first):
        fields = {model: _on_grid_of(first[name], runs) for model, runs in results.items()}
        base = fields.pop(baseline)
        column = {model: _difference(own, base, name == "T_mean") for model, own in fields.items()}
        if any(abs(score.value) > _ROUND_OFF for score in column.values()):
            for model, score in column.items():
                found[model][name] = score
    return found


def _on_grid_of(model: xr.DataArray, runs: Runs) -> Floats:
    """(seeds, points). A round jet's radii follow its width, and so differ from run to run."""
    fields = [run[model.name].reset_coords(drop=True) for run in runs]
    for dim in model.dims:
        fields = [
            it if np.array_equal(it[dim], model[dim]) else it.interp({dim: model[dim].values})
            for it in fields
        ]
    return np.array([field.values.ravel() for field in fields])


def _difference(own: Floats, base: Floats, from_lowest: bool) -> Score:
    """Between the means over the seeds: signed for one number, and else the L2 norm. So is its error."""
    usable = np.isfinite(own).all(axis=0) & np.isfinite(base).all(axis=0)
    own, base = own[:, usable], base[:, usable]
    gap, mean = own.mean(axis=0) - base.mean(axis=0), base.mean(axis=0)
    size = mean - mean.min(initial=np.inf) if from_lowest else mean
    if not np.abs(size).max(initial=0.0) > _ROUND_OFF:
        return Score(np.nan, np.nan)
    # Runs of one seed share their start and their walk, so much of their noise cancels.
    paired = len(own) == len(base)
    noise = _standard_error(own - base) if paired else np.hypot(_standard_error(own), _standard_error(base))
    value, scale = gap[0] if usable.size == 1 else np.linalg.norm(gap), np.linalg.norm(size)
    return Score(float(value / scale), float(np.linalg.norm(noise) / scale))


def _standard_error(samples: Floats) -> Floats:
    if len(samples) < 2:
        return np.full(samples.shape[1:], np.nan)
    return samples.std(axis=0, ddof=1) / np.sqrt(len(samples))


def _heading(name: str) -> str:
    name = name.removeprefix("stationary_")
    if name.startswith("conditional_"):
        return name.removeprefix("conditional_").removeprefix("Y_").removesuffix("_mean") + "|Z"
    return _HEADINGS.get(name, name)


def _percent(score: Score | None) -> str:
    if score is None or np.isnan(score.value):
        return "-"
    return f"{100 * score.value:.1f}" + (
        "" if np.isnan(score.sampling_error) else f" ±{100 * score.sampling_error:.1f}"
    )
