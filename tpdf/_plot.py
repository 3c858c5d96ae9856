"""`tpdf.plot`, and which figures some results have."""

import os
from collections.abc import Callable, Iterable
from importlib import import_module
from pathlib import Path

import xarray as xr
from matplotlib.figure import Figure

from tpdf._errors import InputError, suggest
from tpdf._figures.panels import Results
from tpdf._kinds import KINDS
from tpdf._results.result import read_result
from tpdf._results.summary import case_of
from tpdf._solver.report import Report

Given = xr.Dataset | str | os.PathLike[str]


def plot(result: Given | Iterable[Given], *others: Given, figure: str = "overview") -> Figure:
    """Draw a result, or overlay several, with any reference that they carry.

    Parameters
    ----------
    result, *others
        Results of `tpdf.run`, or their files. A list of them does too.
    figure
        "overview", which `tpdf run` draws, or one of the names that `tpdf plot` gives its files.

    Returns
    -------
    matplotlib.figure.Figure
        It shows in a notebook. In a script, call its ``savefig``.
    """
    first = result if isinstance(result, Iterable) and not isinstance(result, xr.Dataset | str) else [result]
    results = [loaded(each) for each in (*first, *others)]
    if figure not in (drawn := available_figures(results)):
        raise InputError(f"figure: these results have no '{figure}'. {suggest(str(figure), drawn)}")
    return drawn[figure](results)


def draw_inputs(report: Report) -> Figure | None:
    """What a case has read from its user's tables, if its kind has a figure of that."""
    module = KINDS[report.domain.case.kind].input_figure
    return import_module(module).draw_inputs(report) if module else None


def loaded(result: object) -> xr.Dataset:
    if isinstance(result, str | os.PathLike):
        return read_result(Path(result).expanduser()).assign_attrs(file=Path(result).stem)
    if not (isinstance(result, xr.Dataset) and result.attrs.get("format") == "tpdf result"):
        raise InputError(f"This {type(result).__name__} is no result. Give one of tpdf.run, or its file.")
    return result


def available_figures(results: Results) -> dict[str, Callable[[Results], Figure]]:
    """What draws each figure, by its name. "overview" is among them."""
    modules = {KINDS[case_of(result)["kind"]].figures for result in results}
    if len(modules) != 1:
        raise InputError("These results have no figure in common. Give one or more of the same kind.")
    return import_module(modules.pop()).figures_of(results)
