"""The measures behind the findings, each taken from the runs of one seed.

The paper gives few numbers, so the thresholds are our reading of its words.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from tpdf._reproduce.evidence import Measure
from tpdf.cases.papers.krisman import measures
from tpdf.cases.papers.krisman.jet import Jet
from tpdf.cases.papers.krisman.runs import MODELS

CLOSE = 0.10
"""The only tolerance that the paper states, for the rms of Z. It serves for all profiles."""
SYNGAS_CHANGE, ETHYLENE_CHANGE = 100.0, 300.0
"""Of the peak mean temperature, K, to count as extinction or reignition."""


def converges(jet: Jet) -> list[Measure]:
    fewest, fewer, most = jet.runs.values()

    def gain(name: str) -> float:
        return measures.distance(fewest, most, name, 45) - measures.distance(fewer, most, name, 45)

    return [Measure(f"{symbol} by", gain(f"{symbol}_mean"), above=0, units="%") for symbol in "TZ"]


def ignores_the_mesh(jet: Jet) -> list[Measure]:
    *coarser, finest = jet.runs.values()
    gaps = [measures.distance(run, finest, name, 45) for run in coarser for name in ("T_mean", "Z_mean")]
    return [close("", np.max(gaps))]


def resembles_iem(jet: Jet, variable: str, models: Sequence[str]) -> list[Measure]:
    iem = jet.runs["IEM"]
    return [close(model, measures.distance(jet.runs[model], iem, variable, *jet.times)) for model in models]


def matches(jet: Jet, variable: str) -> list[Measure]:
    return [close(model, measures.error(run, variable, *jet.times)) for model, run in jet.judged.items()]


def dips_and_recovers(jet: Jet) -> list[Measure]:
    return [
        Measure(f"{model} {verb}", change(run), above=SYNGAS_CHANGE, units="K")
        for model, run in jet.judged.items()
        for verb, change in (("falls", measures.fall), ("recovers", measures.recovery))
    ]


def is_lowest_between(jet: Jet, early: float, late: float, models: Sequence[str] = MODELS) -> list[Measure]:
    """To the nearest jet time."""
    return [
        Measure(model, measures.lowest_time(jet.runs[model]), early - 0.5, late + 0.5) for model in models
    ]


def extinction_grows(jets: Sequence[Jet]) -> list[Measure]:
    return [
        exceeds(
            f"{model} {first.title[-1]} to {second.title[-1]}",
            measures.lowest_peak(first.runs[model]),
            measures.lowest_peak(second.runs[model]),
        )
        for model in MODELS
        for first, second in pairwise(jets)
    ]


def reignition_is_ranked(jet: Jet) -> list[Measure]:
    iem, mc, emst = (measures.peak(run, 45) for run in jet.judged.values())
    return [exceeds("EMST above IEM by", emst, iem), exceeds("IEM above MC by", iem, mc)]


def reignites_too_little(jet: Jet) -> list[Measure]:
    time = jet.nearest(45)
    true = measures.peak(jet.truth, time)
    return [exceeds(model, true, measures.peak(run, time)) for model, run in jet.judged.items()]


def starts_too_hot(jet: Jet) -> list[Measure]:
    errors = {model: measures.peak_errors(run, jet.truth, 0, 20) for model, run in jet.judged.items()}
    return [exceeds(model, float(gaps.mean()), 0) for model, gaps in errors.items()]


def emst_ends_best(jet: Jet) -> list[Measure]:
    errors = (measures.peak_errors(run, jet.truth, 20, np.inf) for run in jet.judged.values())
    return _emst_is_least(*(float(np.sqrt(np.mean(gaps**2))) for gaps in errors))


def reignites(jet: Jet, expected: Mapping[Any, bool]) -> list[Measure]:
    return [
        Measure(
            f"with {label}:" if jet.model else label,
            measures.recovery(jet.runs[label]),
            above=ETHYLENE_CHANGE if does else -np.inf,
            below=np.inf if does else ETHYLENE_CHANGE,
            units="K",
        )
        for label, does in expected.items()
    ]


def emst_overshoots(jet: Jet) -> list[Measure]:
    time = jet.nearest(74)
    iem, mc, emst = (measures.error(run, "T_mean", time) for run in jet.judged.values())
    return [
        exceeds("peak", measures.peak(jet.runs["EMST"], time), measures.peak(jet.truth, time)),
        exceeds("error above IEM's by", emst, iem, "%"),
        exceeds("above MC's by", emst, mc, "%"),
    ]


def falls_too_soon(jet: Jet) -> list[Measure]:
    """To the nearest jet time."""
    true = round(measures.half_fall_time(jet.truth))
    times = {model: round(measures.half_fall_time(run)) for model, run in jet.judged.items()}
    return [exceeds(f"{model} by", true, time, "jet times") for model, time in times.items()]


def conditional_means_match(jet: Jet) -> list[Measure]:
    coldest = float(jet.first.T_mean.min())

    def check(time: float) -> list[Measure]:
        true = measures.conditional_mean(jet.truth, jet.z_st, time)
        gaps = {
            model: measures.conditional_mean(run, jet.z_st, time) - true for model, run in jet.judged.items()
        }
        return [Measure(model, gap / (true - coldest), -CLOSE, CLOSE, "%") for model, gap in gaps.items()]

    return measures.while_stoichiometric(jet, [*jet.judged.values(), jet.truth], jet.times, check)


def emst_is_narrowest(jet: Jet) -> list[Measure]:
    compared = list(jet.judged.values())

    def check(time: float) -> list[Measure]:
        return _emst_is_least(*(measures.conditional_width(run, jet.z_st, time) for run in compared))

    return measures.while_stoichiometric(jet, compared, jet.times, check)


def emst_is_too_narrow(jet: Jet) -> list[Measure]:
    compared = [jet.runs["EMST"], jet.truth]

    def check(time: float) -> list[Measure]:
        emst, true = (measures.conditional_width(each, jet.z_st, time) for each in compared)
        return [Measure(f"against {true:.0f} K:", emst, below=true, units="K")]

    return measures.while_stoichiometric(jet, compared, jet.times, check)


def has_modes(jet: Jet, expected: tuple[int, int, int]) -> list[Measure]:
    return [
        Measure(
            model, max(measures.modes(run, jet.z_st, time) for time in jet.times), count - 0.5, count + 0.5
        )
        for (model, run), count in zip(jet.judged.items(), expected, strict=True)
    ]


def implies_c_phi(jet: Jet) -> list[Measure]:
    implied = jet.truth.c_phi_mean.sel(time=slice(19.5, None))
    return [
        Measure("least", float(implied.min()), above=1.55),
        Measure("most", float(implied.max()), below=2.15),
    ]


def temperature_ignores_c_phi(jet: Jet) -> list[Measure]:
    gaps = [measures.distance(jet.runs[c_phi], jet.runs[2], "T_mean", *jet.times) for c_phi in (1.6, 3)]
    return [close("", np.max(gaps))]


def variance_falls(jet: Jet) -> list[Measure]:
    times = list(jet.times)
    peaks = {
        c: float(run.Z_rms.sel(time=times, method="nearest").max("y").mean()) for c, run in jet.runs.items()
    }
    return [exceeds("by at least", min(a - b for a, b in pairwise(peaks.values())), 0, "")]


def best_c_phi(jet: Jet, variable: str, expected: Mapping[str, Sequence[float]]) -> list[Measure]:
    errors = {
        c: np.mean([measures.error(run, variable, t) for t in jet.times]) for c, run in jet.runs.items()
    }
    theirs = min(errors.pop(c_phi) for c_phi in expected[jet.model])
    return [exceeds("the next best is worse by", float(min(errors.values())), float(theirs), "%")]


def emst_is_least_sensitive(jets: Sequence[Jet]) -> list[Measure]:
    def sensitivity(jet: Jet) -> float:
        return float(
            np.mean([np.ptp([measures.peak(run, t) for run in jet.runs.values()]) for t in jet.times])
        )

    return _emst_is_least(*map(sensitivity, jets))


def close(label: str, distance: float) -> Measure:
    return Measure(label, float(distance), below=CLOSE, units="%")


def exceeds(label: str, first: float, second: float, units: str = "K") -> Measure:
    """The difference of two numbers from one seed, of which the claim is that it is positive."""
    return Measure(label, first - second, above=0, units=units)


def _emst_is_least(iem: float, mc: float, emst: float) -> list[Measure]:
    return [
        Measure("EMST", emst, units="K"),
        exceeds("IEM more by", iem, emst),
        exceeds("MC more by", mc, emst),
    ]
