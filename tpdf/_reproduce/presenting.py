"""Drawing a paper's figures and judging its findings. One that fails does not stop the others."""

import traceback
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

import xarray as xr

from tpdf._base.files import discard, written
from tpdf._errors import RunError
from tpdf._figures.style import save_figure
from tpdf._reproduce.paper import Finding, Name, Plot, Results, Score, Size
from tpdf._reproduce.tasks import Task

_NOT_CONVERGED = "NOT CONVERGED: a smoke run, at --size quick"
"""On the figure's face, since it is often passed on without its page."""


class StoredResults(Mapping[Name, xr.Dataset]):
    """Read when first asked for, since all of a paper's results may not fit in memory together."""

    def __init__(self, tasks: Mapping[Name, Task], failures: Mapping[Path, str]) -> None:
        self._tasks, self._failures = tasks, failures
        self._read: dict[Path, xr.Dataset] = {}

    def __getitem__(self, name: Name) -> xr.Dataset:
        task = self._tasks[name]
        if task.output in self._failures:
            raise RunError(f"The run {task.label} failed. {self._failures[task.output]}")
        if task.output not in self._read:
            self._read[task.output] = xr.load_dataset(task.output, engine="netcdf4", decode_timedelta=False)
        return self._read[task.output]

    def __iter__(self) -> Iterator[Name]:
        return iter(self._tasks)

    def __len__(self) -> int:
        return len(self._tasks)


@dataclass(frozen=True)
class Drawn:
    plot: Plot
    png: Path
    failure: str = ""


@dataclass(frozen=True)
class Judged:
    finding: Finding
    score: Score | None
    failure: str = ""


def draw(plot: Plot, results: Results, folder: Path, size: Size, report: Callable[[str], object]) -> Drawn:
    """Write the figure as PNG and PDF."""
    number, dash, variant = str(plot.number).partition("-")
    png = folder / f"figure-{number:0>2}{dash}{variant}.png"  # so that they sort
    files = png, png.with_suffix(".pdf")
    try:
        figure = plot.draw(results)
        for file in files:
            save_figure(figure, file, _NOT_CONVERGED if size == "quick" else "")
    except Exception as error:
        for file in files:
            discard(file)  # an older one would pass for this one
        return Drawn(plot, png, _explain(f"Figure {plot.number}", error, report))
    return Drawn(plot, written(png))


def judge(finding: Finding, results: Results, report: Callable[[str], object]) -> Judged:
    try:
        return Judged(finding, finding.judge(results))
    except Exception as error:
        return Judged(finding, None, _explain(f'The measure of "{finding.claim}"', error, report))


def _explain(what: str, error: Exception, report: Callable[[str], object]) -> str:
    """Anything but a RunError is a fault in tpdf, and comes with its traceback."""
    if isinstance(error, RunError):
        report(f"{what} FAILED. {error}")
        return str(error)
    report(f"{what} FAILED.\n{''.join(traceback.format_exception(error))}")
    return f"{type(error).__name__}: {error}"
