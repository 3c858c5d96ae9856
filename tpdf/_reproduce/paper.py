"""What a paper's module declares: runs, the figures drawn from them, and the findings judged by them.

The module is `tpdf.cases.papers.<paper>`, with _ for -. Its one function describes, and computes nothing:

    def paper(size: Size) -> Paper:
        size_keys = {"particles": {"quick": 100, "standard": 1000, "paper": 4000}[size]}
        runs = {
            (model, seed): Run("pasr-hydrogen", {"mixing.model": model, "seed": seed, **size_keys}, 5)
            for model in ("iem", "emst")
            for seed in range(3)
        }
        return Paper(
            title="Author (2004): mixing models in a stirred reactor",
            citation="A. Author, Journal 1 (2004) 1-10.",
            runs=runs,
            plots=[Plot(1, "The mean temperature of the reactor.", draw_temperatures)],
            subjects={"Temperature": [Finding("EMST is hotter.", "Its last T_mean is above IEM's", hotter)]},
        )

    def hotter(results: Results) -> Score:
        gains = (results["emst", seed].T_mean[-1] - results["iem", seed].T_mean[-1] for seed in range(3))
        return score(over_seeds([Measure("gain", float(gain), above=0, units="K")] for gain in gains))

Every judge ends in the rule of `tpdf._reproduce.evidence`, as that one does.

A module that can use the user's tables names their cases, as in ``TABLES = ("syngas-l", "syngas-m")``. Its
function is then ``paper(size, tables)``, where `tables` has the path for each case that the user gave.

All texts are plain: no Markdown, HTML or LaTeX.
"""

import os
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.figure import Figure

Size: TypeAlias = Literal["quick", "standard", "paper"]
Name: TypeAlias = Any
"""Of a run: a string, or a tuple such as ("syngas-m", "emst", 2)."""
Results: TypeAlias = Mapping[Name, "xr.Dataset"]
"""By the names of their runs. They are shared between figures, so do not change them."""


@dataclass(frozen=True)
class Run:
    """A case. Runs that resolve to the same case are done once, whatever their names."""

    case: str | os.PathLike[str]
    overrides: Mapping[str, Any]
    seconds: float
    """The estimated time on one core."""


@dataclass(frozen=True)
class Computation:
    """What is not a case: ``function(**arguments)``, called in another process and stored as netCDF.

    The stored result is known by tpdf's code and by the function's name and arguments. So pass all else that
    it depends on: numbers, strings, lists, dicts, a `Case`, or a `Path`, which counts by its content.
    """

    function: Callable[..., "xr.Dataset"]
    """Defined at the top level of a module."""
    arguments: Mapping[str, Any]
    seconds: float
    """The estimated time on one core."""


@dataclass(frozen=True)
class Plot:
    """One of the paper's figures."""

    number: int | str
    """As in the paper: 7, or "S1"."""
    caption: str
    draw: Callable[[Results], "Figure"]
    needs: Collection[Name] | None = None
    """The runs whose results `draw` gets. By default all."""


class Verdict(StrEnum):
    REPRODUCED = "reproduced"
    NOT_REPRODUCED = "not reproduced"
    UNDECIDED = "undecided"
    NEEDS_DNS = "needs the original DNS"


@dataclass(frozen=True)
class Score:
    value: str
    """What we measure, with its units and its error."""
    verdict: Verdict


@dataclass(frozen=True)
class Finding:
    """One line of the scorecard."""

    claim: str
    """What the paper found, and in which figure or section."""
    measure: str
    """The quantity, and the threshold that it must pass."""
    judge: Callable[[Results], Score]
    needs: Collection[Name] | None = None
    """The runs whose results `judge` gets. By default all."""


@dataclass(frozen=True)
class Paper:
    title: str
    citation: str
    runs: Mapping[Name, Run | Computation]
    plots: Sequence[Plot]
    subjects: Mapping[str, Sequence[Finding]]
    """The findings, under the headings of the scorecard."""
    notes: Sequence[str] = ()
    """Paragraphs for below the page's summary: what this size runs, and how that differs from the paper."""

    def __post_init__(self) -> None:
        needs = [plot.needs for plot in self.plots] + [finding.needs for finding in self.findings]
        if unknown := [name for names in needs for name in names or () if name not in self.runs]:
            raise ValueError(f"A figure or a finding needs {unknown[0]!r}, which is not among the runs.")
        if len({str(plot.number) for plot in self.plots}) < len(self.plots):
            raise ValueError("Two figures have the same number.")

    @property
    def findings(self) -> list[Finding]:
        return [finding for findings in self.subjects.values() for finding in findings]

    def names(self, needs: Collection[Name] | None) -> list[Name]:
        return list(self.runs if needs is None else needs)
