"""Fitting a few keys of a case to its reference."""

from collections.abc import Callable, Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from tpdf._base.files import check_output, written
from tpdf._base.ranks import Ranks
from tpdf._errors import InputError, RunError, suggest
from tpdf._figures.calibration import CALIBRATION, draw_calibration
from tpdf._figures.style import save_figure
from tpdf._input.validation import plain_key
from tpdf._loading.case import Source, read_case
from tpdf._results.reference import JUDGED, JUDGED_IN_BOX, all_errors
from tpdf._results.result import write_result
from tpdf._running.run import naming_file, set_up
from tpdf._studies.plan import one_set_up, plan_runs, value_in
from tpdf._studies.surrogate import Surrogate, first_points
from tpdf._studies.sweep import results_of
from tpdf._studies.workers import workers
from tpdf.kernels.jit import Floats

FORMAT_VERSION = 1
_MOST_KEYS = 3
_RUNS, _ROUND = 24, 4  # for each key: in all by default, and side by side between two fits
_ERRORS = (
    *(JUDGED | JUDGED_IN_BOX),
    "conditional_T_mean",
    *(f"conditional_Y_{name}" for name in ("CO", "H2", "OH", "NO")),
)
_AT_BOUND, _UNDECIDED = 0.02, 0.15  # of a range: the distance from its end, and the uncertainty
_CURVE_POINTS = 101


class Range(NamedTuple):
    """One that spans over a factor of ten is searched on a logarithmic scale."""

    low: float
    high: float

    @property
    def is_logarithmic(self) -> bool:
        return 0 < 10 * self.low < self.high

    def at(self, share: Floats) -> Floats:
        if self.is_logarithmic:
            return np.clip(self.low * (self.high / self.low) ** share, self.low, self.high)
        return np.clip(self.low + share * (self.high - self.low), self.low, self.high)


def calibrate(
    case: Source,
    ranges: Mapping[str, Sequence[Any]],
    folder: Path,
    overrides: Mapping[str, Any] | None = None,
    *,
    errors: Sequence[str] = (),
    runs: int | None = None,
    processes: int | None = None,
    threads: int = 1,
    overwrite: bool = False,
    report: Callable[[str], object] = lambda line: None,
) -> xr.Dataset | None:
    """Do the runs that `folder` lacks, and write calibration.nc and calibration.png there.

    Each round's values follow from the results before it, so a repeated search meets its own runs again.
    Under MPI only the first rank gets the dataset.
    """
    folder, overrides = folder.expanduser(), dict(overrides or {})
    with workers(processes, threads) as executor:
        if executor is None:
            return None
        case = one_set_up(case, [overrides], None if overwrite else folder)
        spans, counted = _in_si(case, ranges, overrides), _known(errors)
        batch, points = first_points(len(spans)), np.empty((0, len(spans)))
        if (runs := _RUNS * len(spans) if runs is None else runs) < len(batch):
            raise InputError(f"runs: {runs} are too few for this many keys. Give {len(batch)} or more.")
        _check_corners(case, spans, overrides)
        check_output(output := folder / "calibration.nc", overwrite=True)
        seed = read_case(case, overrides).seed
        overrides = {key: value for key, value in overrides.items() if plain_key(key) != "seed"}
        found: list[dict[str, float]] = []
        failures: dict[str, str] = {}
        warned: dict[str, None] = {}
        while len(batch):
            # Every run has a seed of its own, so that the fit sees the noise and averages over it.
            named = {}
            for own_seed, point in enumerate(batch, seed + len(points)):
                values = _values(spans, point)
                name = "".join(f"{key}={value:.6g}," for key, value in values.items())
                named[f"{name}seed={own_seed}"] = overrides | values | {"seed": own_seed}
            results, failed = results_of(executor, plan_runs(case, named, folder, overwrite), threads, report)
            found += [{} if result is None else all_errors(result) for result in results]
            failures |= failed
            if finished := [result for result in results if result is not None]:
                about = {name: finished[0].attrs.get(name, "") for name in ("name", "source", "reference")}
                warned |= dict.fromkeys(line for it in finished for line in it.attrs["warnings"].splitlines())
            points, table = np.vstack([points, batch]), _error_table(found, counted, failures)
            surrogate = Surrogate(points, _overall(table).values)
            batch = surrogate.rivals[: min(_ROUND * len(spans), runs - len(points))].round(4)

    fit = _fit(spans, points, table, surrogate)
    doubts = _doubts(spans, surrogate)
    if failures:
        name, why = next(iter(failures.items()))
        doubts.append(f"{len(failures)} of {runs} runs failed, and count as poor fits. With {name}: {why}")
    fit.attrs = about | {"format": CALIBRATION, "format_version": FORMAT_VERSION}
    fit.attrs |= {"summary": _summary(fit), "warnings": "\n".join(doubts), "run_warnings": "\n".join(warned)}
    write_result(fit, output)
    save_figure(draw_calibration([fit]), figure := output.with_suffix(".png"))
    seen = " Some runs gave warnings: see its `run_warnings`." * bool(warned)
    report(f"\n{fit.attrs['summary']}\nWrote {written(output)} and {written(figure)}.{seen}")
    return fit


def _in_si(case: Source, ranges: Mapping[str, Sequence[Any]], overrides: dict[str, Any]) -> dict[str, Range]:
    if not (isinstance(ranges, Mapping) and 1 <= len(ranges) <= _MOST_KEYS):
        raise InputError(
            f"Give one to {_MOST_KEYS} keys with their ranges, as in --fit mixing.c_phi=1,4 or "
            '{"mixing.c_phi": (1, 4)}.'
        )
    spans = {}
    for key, ends in ranges.items():
        if plain_key(key) in map(plain_key, overrides):
            raise InputError(f"{key} is both fitted and set. Remove one of the two.")
        if np.shape(ends) != (2,):
            raise InputError(f"{key}: give the two ends of its range, and not {ends!r}.")
        low, high = (value_in(case, overrides | {key: end}, key) for end in ends)
        is_continuous = all(isinstance(end, float) for end in (low, high)) or key.startswith("mixing.")
        if not (is_continuous and all(isinstance(end, int | float) for end in (low, high))):
            raise InputError(f"{key} is not a quantity that varies smoothly. Try its values with a sweep.")
        if not low < high:
            raise InputError(f"{key}: the range from {low:g} to {high:g} is empty. Give its lower end first.")
        spans[key] = Range(float(low), float(high))
    return spans


def _check_corners(case: Source, spans: Mapping[str, Range], overrides: dict[str, Any]) -> None:
    for corner in product(*spans.values()):
        loaded = read_case(case, overrides | dict(zip(spans, corner, strict=True)))
        with naming_file(loaded):
            report, _ = set_up(loaded, Ranks(), memory_share=1.0)
            if not report.has_reference:
                raise InputError(
                    "There is nothing to fit to. Give a round jet its measurements as `reference`, or "
                    "another case a table with reference statistics."
                )
            idle = dict.fromkeys(report.domain.mixer.unused_keys, "it is of another mixing model")
            for key, (prefix, why) in product(spans, (idle | report.domain.idle_keys()).items()):
                if f"{key}.".startswith(f"{prefix}."):
                    raise InputError(f"{key} has no effect, since {why}. Fit another key.")


def _known(errors: Sequence[str]) -> list[str]:
    spelt = {name.lower(): name for name in _ERRORS}
    for name in errors:
        if name.lower() not in spelt:
            raise InputError(f"errors: there is no error '{name}'. {suggest(name, _ERRORS)}")
    return list(dict.fromkeys(spelt[name.lower()] for name in errors))


def _values(spans: Mapping[str, Range], point: Floats) -> dict[str, float]:
    return {key: float(span.at(share)) for (key, span), share in zip(spans.items(), point, strict=True)}


def _error_table(found: list[dict[str, float]], counted: list[str], failures: dict[str, str]) -> xr.DataArray:
    """Each run's errors of those that count, which by default are all but those of conditional means."""
    if len(failures) == len(found):
        raise RunError(f"Every run failed. The first says: {next(iter(failures.values()))}")
    given = list(dict.fromkeys(name for each in found for name in each))
    names = counted or [name for name in given if not name.startswith("conditional_")] or given
    if not given:
        raise InputError("The runs end before they reach their reference. Run the case further.")
    if lacking := [name for name in names if name not in given]:
        raise InputError(f"errors: the reference gives none of {lacking[0]}. {suggest(lacking[0], given)}")
    values = [[each.get(name, np.nan) for name in names] for each in found]
    return xr.DataArray(values, {"statistic": names}, ("run", "statistic"))


def _overall(table: xr.DataArray) -> xr.DataArray:
    """The root mean square of a run's errors."""
    return (table**2).mean("statistic", skipna=False) ** 0.5


def _fit(spans: Mapping[str, Range], points: Floats, table: xr.DataArray, surrogate: Surrogate) -> xr.Dataset:
    def values(shares: Floats) -> Floats:
        return np.array([span.at(shares[..., i]) for i, span in enumerate(spans.values())])

    best, along = values(surrogate.best), np.linspace(0, 1, _CURVE_POINTS)[:, None]
    cuts = [surrogate.expected(np.where(axis, along, surrogate.best)) for axis in np.eye(len(spans))]
    curve, spread = np.moveaxis(np.array(cuts), 1, 0)
    return xr.Dataset(
        {
            "best": ("key", best),
            "best_se": ("key", np.sqrt(np.mean((values(surrogate.rivals).T - best) ** 2, axis=0))),
            "best_error": surrogate.expected(surrogate.best[None])[0][0],
            "ceiling": surrogate.ceiling,
            "is_logarithmic": ("key", [span.is_logarithmic for span in spans.values()]),
            "value": (("key", "run"), values(points)),
            "error": _overall(table),
            "statistic_error": table,
            "curve_value": (("key", "point"), values(np.tile(along, len(spans)))),
            "curve_error": (("key", "point"), curve),
            "curve_error_se": (("key", "point"), curve * spread),
        },
        {"key": list(spans)},
    )


def _doubts(spans: Mapping[str, Range], surrogate: Surrogate) -> list[str]:
    found = []
    for (key, span), best, rivals in zip(spans.items(), surrogate.best, surrogate.rivals.T, strict=True):
        if surrogate.is_flat or np.sqrt(np.mean((rivals - best) ** 2)) > _UNDECIDED:
            found.append(
                f"The data do not decide {key}: over much of its range the error changes by no more than its "
                "noise. Use more particles or more runs, or other errors."
            )
        elif min(best, 1 - best) < _AT_BOUND:
            found.append(f"The best {key} lies on the bound {span[round(best)]:g}. Widen its range.")
    return found


def _summary(fit: xr.Dataset) -> str:
    rows = zip(fit.key.values, fit.best.values, fit.best_se.values, strict=True)
    lines = [f"{key} = {best:.4g} ± {error:.2g}" for key, best, error in rows]
    names = ", ".join(fit.statistic.values)
    return "\n".join(
        [*lines, f"From {fit.sizes['run']} runs. The error there is {float(fit.best_error):.1%} ({names})."]
    )
