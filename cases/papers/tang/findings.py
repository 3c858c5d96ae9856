"""The paper's findings, each with its measure."""

from collections.abc import Callable, Collection, Sequence
from itertools import pairwise

import numpy as np

from tpdf._reproduce.evidence import Measure, over_seeds, score, score_worst
from tpdf._reproduce.paper import Finding, Name, Results, Score, Verdict
from tpdf._reproduce.repeats import by_seed, with_repeats
from tpdf.cases.papers.krisman.checks import close, exceeds
from tpdf.cases.papers.krisman.jet import Jet, at
from tpdf.cases.papers.krisman.measures import (
    conditional_width,
    distance,
    lowest_peak,
    peak,
    while_stoichiometric,
)
from tpdf.cases.papers.krisman.runs import MODELS
from tpdf.cases.papers.tang.gradient import points
from tpdf.cases.papers.tang.runs import JET_Q, SHOWN_Q, TIMES, jet_of, spmm

SPMM = spmm(SHOWN_Q)


def findings(names: Collection[Name], flame: str, seeds: int) -> dict[str, list[Finding]]:
    gradient, jet = (
        with_repeats((it for it in names if it[0] == kind), seeds) for kind in ("gradient", "jet")
    )

    def of_jet(claim: str, measure: str, check: Callable[[Jet], list[Measure]], *reference: str) -> Finding:
        def judge(results: Results) -> Score:
            flows = [jet_of(own, flame) for own in by_seed(results)]
            name = f"{flows[0].title} ({flows[0].origin})"
            if reference and flows[0].reference_with(*reference) is None:
                return Score(f"No reference for {name}", Verdict.NEEDS_DNS)
            found = score(over_seeds(map(check, flows)))
            return Score(f"{name}: {found.value}", found.verdict)

        return Finding(claim, measure, judge, jet)

    return {
        "The mean gradient": [
            Finding(
                "In a mean gradient, SPMM gives the variance of the theory (Fig. 1).",
                "Every error from (1 + 1/q)/c is within 5%.",
                lambda results: follows(results, "exact"),
                gradient,
            ),
            Finding(
                "That variance is Eq. 7 as printed.",
                "Every error from 1/c + 1/q is within 5%.",
                lambda results: follows(results, "printed"),
                gradient,
            ),
        ],
        "Mixture fraction in the jet": [
            of_jet(
                "Mean Z does not depend on the model (Fig. 2).",
                "The largest distance from IEM's, at the two times, is under 10%.",
                lambda flow: resembles_iem(flow, "Z_mean", ["MC", "EMST", SPMM]),
            ),
            of_jet(
                "IEM, MC and EMST give nearly the same rms of Z (Fig. 3).",
                "The same measure.",
                lambda flow: resembles_iem(flow, "Z_rms", ["MC", "EMST"]),
            ),
            of_jet(
                "Those three overpredict the rms of Z (Fig. 3).",
                "Its integral over y exceeds the reference's, at both times.",
                rms_is_too_high,
                "Z_rms",
            ),
        ],
        "Temperature in the jet": [
            of_jet(
                "The local models, EMST and SPMM, predict mean T better than IEM and MC (Fig. 4).",
                "Over the two times, each has a smaller error than both others.",
                lambda flow: is_closer(flow, ["EMST", SPMM], ["IEM", "MC"]),
                "T_mean",
            ),
            of_jet(
                "SPMM predicts mean T better than EMST (Fig. 4).",
                "Over the two times, it has the smaller error.",
                lambda flow: is_closer(flow, [SPMM], ["EMST"]),
                "T_mean",
            ),
            of_jet(
                "EMST is too hot at the later time (Fig. 4).",
                "Its peak mean T exceeds the reference's.",
                emst_ends_too_hot,
                "T_mean",
            ),
            of_jet(
                "SPMM captures the extinction and the reignition (abstract).",
                "Its lowest peak of mean T, and its last, are within 100 K of the reference's.",
                spmm_follows_the_peak,
                "T_mean",
            ),
        ],
        "Conditional PDFs": [
            of_jet(
                "SPMM moves from EMST-like to IEM-like as q grows (Figs. 5 and 6).",
                "At both times, the conditional rms of T within 0.05 of Z_st rises with each "
                "q. It is nearer EMST's at the least q, and nearer IEM's at the greatest.",
                spmm_spans_the_models,
            ),
            of_jet(
                "With large q, SPMM's PDF is as broad as the DNS's, and EMST's is not (Figs. 5 and 6).",
                "At both times, that rms is nearer the reference's at the greatest q than with EMST.",
                large_q_resembles_the_reference,
                "Z_pdf",
                "conditional_T_rms",
            ),
        ],
    }


def follows(results: Results, formula: str) -> Score:
    def errors(seed: Results) -> list[Measure]:
        return [
            Measure(
                f"at q = {point.q:g}, b = {point.b:g} and a variance of {point.exact:g},",
                point.measured / getattr(point, formula) - 1,
                above=-0.05,
                below=0.05,
                units="%",
            )
            for point in points(seed)
        ]

    return score_worst(over_seeds(map(errors, by_seed(results))))


def resembles_iem(jet: Jet, variable: str, labels: Sequence[str]) -> list[Measure]:
    iem = jet.runs["IEM"]
    return [close(_short(it), distance(jet.runs[it], iem, variable, *_times(jet))) for it in labels]


def rms_is_too_high(jet: Jet) -> list[Measure]:
    def ratio(model: str, time: float) -> float:
        return float(at(jet.runs[model], time).Z_rms.sum() / at(jet.truth, time).Z_rms.sum())

    return [exceeds(f"at {t:.3g} {model}", ratio(model, t), 1, "%") for t in _times(jet) for model in MODELS]


def is_closer(jet: Jet, better: Sequence[str], worse: Sequence[str]) -> list[Measure]:
    errors = {label: _temperature_error(jet, label) for label in (*better, *worse)}
    found = []
    for good in better:
        found.append(Measure(_short(good), errors[good], units="%"))
        found += [exceeds(f"{bad} above {_short(good)} by", errors[bad], errors[good], "%") for bad in worse]
    return found


def emst_ends_too_hot(jet: Jet) -> list[Measure]:
    time = _times(jet)[-1]
    return [exceeds("", peak(jet.runs["EMST"], time), peak(jet.truth, time))]


def spmm_follows_the_peak(jet: Jet) -> list[Measure]:
    run, time = jet.runs[SPMM], _times(jet)[-1]
    gaps = {
        "lowest": lowest_peak(run) - lowest_peak(jet.truth),
        "last": peak(run, time) - peak(jet.truth, time),
    }
    return [Measure(label, gap, -100, 100, "K") for label, gap in gaps.items()]


def spmm_spans_the_models(jet: Jet) -> list[Measure]:
    compared = [jet.runs[label] for label in ("EMST", *map(spmm, JET_Q), "IEM")]

    def check(time: float) -> list[Measure]:
        emst, *widths, iem = (conditional_width(run, jet.z_st, time) for run in compared)
        return [
            exceeds("IEM above EMST by", iem, emst),
            exceeds("the least rise with q", min(b - a for a, b in pairwise(widths)), 0),
            exceeds("the least q below their middle by", (emst + iem) / 2, widths[0]),
            exceeds("the greatest above it by", widths[-1], (emst + iem) / 2),
        ]

    return while_stoichiometric(jet, compared, TIMES, check)


def large_q_resembles_the_reference(jet: Jet) -> list[Measure]:
    compared = [jet.truth, jet.runs["EMST"], jet.runs[spmm(JET_Q[-1])]]

    def check(time: float) -> list[Measure]:
        wanted, emst, broad = (conditional_width(each, jet.z_st, time) for each in compared)
        return [exceeds(f"nearer its {wanted:.0f} K by", abs(emst - wanted), abs(broad - wanted))]

    return while_stoichiometric(jet, compared, TIMES, check)


def _temperature_error(jet: Jet, label: str) -> float:
    """The relative L2 norm over y and the two times."""
    times = _times(jet)
    run, wanted = (
        each.T_mean.sel(time=times, method="nearest").values for each in (jet.runs[label], jet.truth)
    )
    return float(np.sqrt(np.nansum((run - wanted) ** 2) / np.nansum((wanted - np.nanmin(wanted)) ** 2)))


def _times(jet: Jet) -> list[float]:
    return [jet.nearest(time) for time in TIMES]


def _short(label: str) -> str:
    return label.partition(",")[0]
