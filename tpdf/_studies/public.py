"""The studies, for scripts and notebooks. Each does what its command does, and returns a dataset.

Under mpiexec the ranks share the runs, and all but the first get None.
"""

import os
import shutil
import tempfile
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from numbers import Integral
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from tpdf._base.launch import launch
from tpdf._errors import InputError, RunError, Stopped
from tpdf._loading.case import Overrides, Source
from tpdf._mixing.model import MixingModel
from tpdf._studies.sweep import Incomplete, run_sweep

Place = str | os.PathLike[str] | None


def sweep(
    case: Source,
    vary: Mapping[str, Iterable[Any]],
    overrides: Overrides = None,
    *,
    output: Place = None,
    processes: int | None = None,
    threads: int = 1,
    overwrite: bool = False,
    progress: bool = False,
) -> xr.Dataset:
    """Run a case for every combination of some keys' values.

    Parameters
    ----------
    case
        A bundled name, the path of a YAML file, or a `Case`.
    vary
        The values of each dotted key, as in ``{"mixing.model": ["iem", "emst"], "seed": range(3)}``.
    overrides
        Changes for every run.
    output
        A folder that keeps the runs, so that the same call goes on from them. By default none are kept.
    processes
        Runs at a time. By default as many as fill the cores.
    threads
        Threads for each run.
    overwrite
        Redo the runs in `output` that are of another case.
    progress
        Print a line for each run.

    Returns
    -------
    xarray.Dataset
        The results, with the varied keys as their first dimensions. With several seeds, each statistic X has
        its standard error X_se. A failed run draws a warning, and its values are NaN.
    """
    if not (isinstance(vary, Mapping) and vary):
        raise InputError('vary: give the values of one key or more, as in {"seed": [1, 2, 3]}.')
    study = partial(run_sweep, case, {key: _listed(values) for key, values in vary.items()})
    return _carried_out(study, overrides, output, processes, threads, overwrite, progress)


def compare(
    case: Source,
    models: Any = "all",
    overrides: Overrides = None,
    *,
    seeds: int = 3,
    output: Place = None,
    processes: int | None = None,
    threads: int = 1,
    overwrite: bool = False,
    progress: bool = False,
) -> xr.Dataset:
    """Run a case with several mixing models. The arguments that are not listed are those of `sweep`.

    Parameters
    ----------
    models
        Names, and classes or instances of your own. "all" stands for the bundled ones that apply.
    seeds
        Runs of each model.

    Returns
    -------
    xarray.Dataset
        A sweep over "mixing.model" and "seed". `score` and `score_se` hold each model's relative errors or,
        without a reference, its differences from the first model. The attribute `summary` is their table.
    """
    from tpdf._studies.compare import compare

    study = partial(compare, case, _listed(models), _counted("seeds", seeds))
    return _carried_out(study, overrides, output, processes, threads, overwrite, progress)


def calibrate(
    case: Source,
    ranges: Mapping[str, Sequence[Any]],
    overrides: Overrides = None,
    *,
    errors: str | Iterable[str] = (),
    runs: int | None = None,
    output: Place = None,
    processes: int | None = None,
    threads: int = 1,
    overwrite: bool = False,
    progress: bool = False,
) -> xr.Dataset:
    """Fit one to three keys to the case's reference. The arguments that are not listed are those of `sweep`.

    Parameters
    ----------
    ranges
        The two ends of each key's range, as in ``{"mixing.c_phi": (1, 4)}``.
    errors
        Those that count, as in ``["Z_rms", "T_mean"]``. By default all but those of conditional means.
    runs
        How many to make. By default 24 for each key.

    Returns
    -------
    xarray.Dataset
        `best` and `best_se` on the dimension "key", and each run's `value` and `error`. `tpdf.plot` draws it.
    """
    from tpdf._studies.calibration import calibrate

    study = partial(calibrate, case, ranges, errors=_listed(errors), runs=runs)
    fit = _carried_out(study, overrides, output, processes, threads, overwrite, progress)
    for doubt in fit.attrs["warnings"].splitlines() if fit is not None else ():
        warnings.warn(doubt, stacklevel=2)
    return fit


def converge(
    case: Source,
    overrides: Overrides = None,
    *,
    seeds: int = 4,
    output: Place = None,
    processes: int | None = None,
    threads: int = 1,
    overwrite: bool = False,
    progress: bool = False,
) -> xr.Dataset:
    """Find whether half the step, twice the cells or twice the particles changes a case's result.

    The arguments that are not listed are those of `sweep`.

    Parameters
    ----------
    seeds
        Runs of the case as it is, and of each change.

    Returns
    -------
    xarray.Dataset
        `difference`, `noise` and `stands_out` on "change" and "statistic", and the verdict `converged`.
        The attribute `summary` is their table.
    """
    from tpdf._studies.convergence import converge

    study = partial(converge, case, _counted("seeds", seeds))
    return _carried_out(study, overrides, output, processes, threads, overwrite, progress)


def extinction(
    case: Source,
    overrides: Overrides = None,
    *,
    along: str | None = None,
    tolerance: float = 0.05,
    threshold: float = 0.05,
    threads: int | None = None,
    progress: bool = False,
) -> xr.Dataset:
    """Find where a stirred reactor goes out, or the velocity at which a round jet's flame blows off.

    Parameters
    ----------
    case, overrides, threads
        As in `run`.
    along
        In a reactor "both", the default, shortens the two times together, "residence-time" shortens that
        one, and "mixing-time" lengthens that one. In a round jet "jet-velocity", the default, raises that
        alone, and "both" the pilot's too.
    tolerance
        The relative width of the final bracket.
    threshold
        The share of the possible heat release that counts as burning in a reactor.
    progress
        Print a line for each trial.

    Returns
    -------
    xarray.Dataset
        The trials, and the last that burns as `extinction_residence_time` and `extinction_mixing_time`, s,
        or as `extinction_velocity`, m/s.
    """
    from tpdf._base.threads import using_threads
    from tpdf._kinds import Case
    from tpdf._studies.extinction import find_extinction

    with using_threads(threads and _counted("threads", threads)):
        return find_extinction(Case.load(case, overrides), along, tolerance, threshold, _reporter(progress))


def _carried_out(
    study: Callable[..., Any],
    overrides: Overrides,
    output: Place,
    processes: int | None,
    threads: int,
    overwrite: bool,
    progress: bool,
) -> xr.Dataset:
    """In `output`, or else in a folder that is removed unless the study ends early."""
    options = {"threads": _counted("threads", threads), "overwrite": overwrite, "report": _reporter(progress)}
    options["processes"] = None if processes is None else _counted("processes", processes)
    if not (overrides is None or isinstance(overrides, Mapping)):
        raise InputError('The overrides must be a dict by dotted key, such as {"mixing.model": "emst"}.')
    if output is None and launch().size > 1:
        raise InputError("output: under MPI, give a folder that all ranks share.")
    folder, is_kept = Path(output or tempfile.mkdtemp(prefix="tpdf-study-")), output is not None
    try:
        return study(folder, overrides, **options)
    except (InputError, RunError, Stopped) as error:
        if isinstance(error, Incomplete) and error.study.complete.any():
            warnings.warn(str(error), stacklevel=3)
            return error.study
        if not is_kept and any(folder.glob("*=*.nc")):
            is_kept = True
            error.add_note(f"The runs so far are kept. To go on from them, give output='{folder}'.")
        raise
    finally:
        if not is_kept:
            shutil.rmtree(folder, ignore_errors=True)


def _listed(values: Any) -> list[Any]:
    """With NumPy's numbers as Python's. One value alone is a list of one."""
    values = values.values if isinstance(values, xr.DataArray) else values
    values = values.tolist() if hasattr(values, "tolist") else values
    is_one = isinstance(values, str | Mapping | MixingModel) or not isinstance(values, Iterable)
    return [
        each.item() if isinstance(each, np.generic) else each for each in ([values] if is_one else values)
    ]


def _counted(name: str, count: Any) -> int:
    if not (isinstance(count, Integral) and int(count) >= 1):
        raise InputError(f"{name}: {count!r} is not a count. Give a whole number, 1 or more.")
    return int(count)


def _reporter(progress: bool) -> Callable[[str], object]:
    return partial(print, flush=True) if progress else lambda line: None
