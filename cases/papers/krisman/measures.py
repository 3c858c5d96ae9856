"""Numbers taken from one result in jet units."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np
import xarray as xr
from scipy.ndimage import gaussian_filter1d
from scipy.signal import find_peaks

from tpdf._reproduce.evidence import Measure
from tpdf._results.reference import with_reference
from tpdf.cases.papers.krisman.jet import Jet, at

NEAR_STOICHIOMETRIC = 0.05
_FEWEST_SAMPLES = 30
_SMOOTHING = 100.0  # K, of a PDF before its modes are counted


def peaks(statistics: xr.Dataset) -> xr.DataArray:
    """The history of the highest mean temperature."""
    return statistics.T_mean.max("y")


def peak(statistics: xr.Dataset, time: float) -> float:
    return float(at(statistics, time).T_mean.max())


def lowest_time(statistics: xr.Dataset) -> float:
    return float(peaks(statistics).idxmin())


def lowest_peak(statistics: xr.Dataset) -> float:
    return float(peaks(statistics).min())


def fall(statistics: xr.Dataset) -> float:
    """Of the peak, from the start to its lowest."""
    return peak(statistics, 0) - lowest_peak(statistics)


def recovery(statistics: xr.Dataset) -> float:
    """Of the peak, from its lowest to the end."""
    return float(peaks(statistics)[-1]) - lowest_peak(statistics)


def half_fall_time(statistics: xr.Dataset) -> float:
    history = peaks(statistics)
    return float((history <= (history[0] + history.min()) / 2).idxmax())


def peak_errors(run: xr.Dataset, reference: xr.Dataset, start: float, end: float) -> np.ndarray:
    """The run's peak less the reference's, at its times after `start`."""
    times = [time for time in reference.time.values if start < time <= end]
    return np.array([peak(run, time) - peak(reference, time) for time in times])


def error(run: xr.Dataset, variable: str, *times: float) -> float:
    """Against the reference that the run carries: the relative L2 norm over y, at the worst of the times."""
    return float(run[f"{variable}_error"].sel(reference_time=list(times), method="nearest").max(skipna=False))


def distance(run: xr.Dataset, other: xr.Dataset, variable: str, *times: float) -> float:
    """The same norm, with another run as the reference."""
    wanted = ["density", variable]
    return error(with_reference(run[wanted], other[wanted]), variable, *times)


def while_stoichiometric(
    jet: Jet, compared: Sequence[xr.Dataset], times: Iterable[float], check: Callable[[float], list[Measure]]
) -> list[Measure]:
    """Make `check` at each time at which all that are compared have gas near Z_st. Labels name the time.

    A jet that has mixed out to the lean side has nothing there to measure.
    """
    return [
        replace(measure, label=f"at {time:.3g} {measure.label}")
        for time in map(jet.nearest, times)
        if all(_share_near(each, jet.z_st, time)[1] >= _FEWEST_SAMPLES for each in compared)
        for measure in check(time)
    ]


def conditional_mean(statistics: xr.Dataset, z_st: float, time: float) -> float:
    """Of temperature, near stoichiometric."""
    return float(_near(statistics, "conditional_T_mean", z_st, time)[0])


def conditional_width(statistics: xr.Dataset, z_st: float, time: float) -> float:
    """The conditional rms of temperature, near stoichiometric."""
    return float(_near(statistics, "conditional_T_rms", z_st, time)[0])


def modes(run: xr.Dataset, z_st: float, time: float) -> int:
    """How many humps of the conditional PDF of temperature stand out of its noise."""
    pdf, samples = _near(run, "conditional_T_pdf", z_st, time)
    spacing = float(pdf["T"][1] - pdf["T"][0])
    spread = _SMOOTHING / spacing
    counts = np.pad(
        gaussian_filter1d(np.nan_to_num(pdf.values) * spacing * samples, spread, mode="constant"), 1
    )
    # Three standard errors of the difference between two smoothed counts, each of which is Poisson's.
    noise = 3 * np.sqrt(counts / (np.sqrt(np.pi) * spread))
    return len(find_peaks(counts, prominence=noise)[0])


def _near(statistics: xr.Dataset, name: str, z_st: float, time: float) -> tuple[xr.DataArray, float]:
    """The mean by mass over the bins near Z_st, and about how many particles they hold."""
    share, samples = _share_near(statistics, z_st, time)
    return at(statistics, time)[name].weighted(share).mean("Z"), max(samples, 1.0)


def _share_near(statistics: xr.Dataset, z_st: float, time: float) -> tuple[xr.DataArray, float]:
    now = at(statistics, time)
    share = now.Z_pdf.where(abs(now.Z - z_st) <= NEAR_STOICHIOMETRIC, 0.0) / now.Z_pdf.sum()
    particles = float(now.particle_count.sum()) if "particle_count" in now else np.inf
    return share, particles * float(share.sum()) if share.any() else 0.0
