"""`tpdf.plot`, and which figures some results have."""

import os
from collections.abc import Callable, Iterable
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import xarray as xr
from matplotlib.figure import Figure

from tpdf._errors import InputError, suggest
from tpdf._figures.calibration import CALIBRATION, draw_calibration
from tpdf._figures.panels import Results
from tpdf._figures.particles import particle_figures
from tpdf._figures.sweep import draw_numbers, single_numbers
from tpdf._kinds import KINDS
from tpdf._results.result import read_result
from tpdf._results.seeds import SWEEP, seed_means
from tpdf._results.summary import case_of
from tpdf._solver.report import Report

Given = xr.Dataset | str | os.PathLike[str]
_FORMATS = ("tpdf result", SWEEP, CALIBRATION)


class Figures(NamedTuple):
    """What draws each figure, by its name."""

    usual: dict[str, Callable[[], Figure]]
    """Among them is "overview"."""
    on_request: dict[str, Callable[[], Figure]] = {}


def plot(result: Given | Iterable[Given], *others: Given, figure: str = "overview") -> Figure:
    """Draw a result, or overlay several, with any reference that they carry.

    Parameters
    ----------
    result, *others
        Results of `tpdf.run`, or their files. A list of them does too. So does one sweep, whose curves are
        means over its seeds with bands of one standard error; or one calibration.
    figure
        "overview", which `tpdf run` draws, or one of the names that `tpdf plot` gives its files. For a
        sweep, the name of any single number draws that against the varied key.

    Returns
    -------
    matplotlib.figure.Figure
        It shows in a notebook. In a script, call its ``savefig``.
    """
    first = result if isinstance(result, Iterable) and not isinstance(result, xr.Dataset | str) else [result]
    return chosen(available_figures([loaded(each) for each in (*first, *others)]), figure)()


def draw_inputs(report: Report) -> Figure | None:
    """What a case has read from its user's tables, if its kind has a figure of that."""
    module = KINDS[report.domain.case.kind].input_figure
    return import_module(module).draw_inputs(report) if module else None


def loaded(result: object) -> xr.Dataset:
    if isinstance(result, str | os.PathLike):
        return read_result(Path(result).expanduser(), _FORMATS).assign_attrs(file=Path(result).stem)
    if not (isinstance(result, xr.Dataset) and result.attrs.get("format") in _FORMATS):
        raise InputError(f"This {type(result).__name__} is no result. Give one of tpdf.run, or its file.")
    return result


def chosen(figures: Figures, name: str) -> Callable[[], Figure]:
    if name not in (drawn := figures.usual | figures.on_request):
        raise InputError(f"figure: these results have no '{name}'. {suggest(str(name), drawn)}")
    return drawn[name]


def available_figures(results: Results) -> Figures:
    formats = {result.attrs["format"] for result in results}
    if len(results) > 1 and formats != {"tpdf result"}:
        raise InputError("A sweep or a calibration cannot be overlaid. Give it alone.")
    if CALIBRATION in formats:
        return Figures({"overview": partial(draw_calibration, results)})
    return _of_a_sweep(results[0]) if SWEEP in formats else Figures(_of_results(results))


def _of_results(results: Results) -> dict[str, Callable[[], Figure]]:
    modules = {KINDS[case_of(result)["kind"]].figures for result in results}
    if len(modules) != 1:
        raise InputError("These results have no figure in common. Give one or more of the same kind.")
    figures = particle_figures(results) | import_module(modules.pop()).figures_of(results)
    return {name: partial(draw, results) for name, draw in figures.items()}


def _of_a_sweep(study: xr.Dataset) -> Figures:
    """Those of its means over the seeds, and of its single numbers."""
    if "complete" not in study or not study.complete.any():
        raise InputError("This sweep has no finished run. Give the whole of one that has, or a `sel` of it.")
    # One time or place of a sweep has numbers, but no curves.
    is_whole = not any(
        study[name].ndim == 0 for name in ("time", "x", "y", "r", "Z", "c", "species") if name in study.coords
    )
    usual = _of_results(seed_means(study)) if is_whole else {}
    numbers = single_numbers(study) if study.complete.dims else xr.Dataset()
    if numbers:
        usual["numbers"] = partial(draw_numbers, study, numbers)
        usual.setdefault("overview", usual["numbers"])
    return Figures(usual, {str(name): partial(draw_numbers, study, numbers, [str(name)]) for name in numbers})
