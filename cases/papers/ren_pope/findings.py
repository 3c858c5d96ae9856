"""The paper's findings, each with its measure."""

from collections.abc import Callable, Collection, Mapping
from itertools import combinations
from math import inf

import numpy as np
from numpy.typing import ArrayLike

from tpdf._reproduce.evidence import Measure, over_seeds, score, score_worst
from tpdf._reproduce.paper import Finding, Name, Results, Score, Verdict
from tpdf.cases.papers.ren_pope import exact
from tpdf.cases.papers.ren_pope.quantities import (
    REACTION_ZONE,
    dissipation_between,
    extinction_brackets,
    joint_mass,
    mass_between,
    opposition,
    stationary,
    water_balance,
)
from tpdf.cases.papers.ren_pope.runs import (
    CASE,
    MODELS,
    PAPERS_RATIO,
    RATIOS,
    RESIDENCE_TIME,
    SMALL_RATIO,
    starting_with,
)
from tpdf.kernels.jit import Floats


def findings(names: Collection[Name]) -> dict[str, list[Finding]]:
    def finding(claim: str, measure: str, judge: Callable[[Results], Score], kind: str) -> Finding:
        return Finding(claim, measure, judge, starting_with(names, kind))

    return {
        "Exact results": [
            finding(
                "IEM and MC give the mean and variance of Z of Eqs. 5 and 6.",
                "The errors in the mean and the rms, at every r, are within 2%.",
                moments_are_exact,
                "stationary",
            ),
            finding(
                "EMST meets Eq. 6 to a good approximation (Appendix A).",
                "The error in the rms, at every r, is within 10%.",
                emst_variance_is_close,
                "stationary",
            ),
            finding(
                "IEM has the PDF and conditional dissipation of Eqs. 17 and 22.",
                "The errors in the mass and in χ within 0.05 of Z_st, at every r, are within 5%.",
                iem_is_exact,
                "stationary",
            ),
        ],
        "PDFs and temperatures": [
            finding(
                "The three PDFs of Z are quite different (Fig. 1).",
                "At r = 0.35, over 10% of the mass must move to turn any one into another.",
                pdfs_differ,
                "stationary",
            ),
            finding(
                "At large variance, EMST has the most mass near Z_st (Fig. 1).",
                "Its share within 0.05 of Z_st exceeds both others' at r = 1.",
                emst_favours_stoichiometry,
                "stationary",
            ),
            finding(
                "EMST stays near equilibrium; IEM and MC do not (Fig. 2).",
                "The mass over 500 K below equilibrium is under 5% for EMST, and over 5% for the others.",
                only_emst_is_near_equilibrium,
                "stationary",
            ),
            finding(
                "MC makes cold mixtures inside the reaction zone (Fig. 2b).",
                "Of the mass at 0.24 < Z < 0.5, its share below 1000 K exceeds both others'.",
                curl_makes_cold_mixtures,
                "stationary",
            ),
        ],
        "Extinction": [
            finding(
                "The reactor of Fig. 2 is an order of magnitude from extinction (Fig. 3b).",
                "At r = 0.35, every model goes out below τ_res = 200 µs.",
                far_from_extinction,
                "extinction",
            ),
            finding(
                "At small variance the models go out alike (Fig. 3a).",
                "At r = 0.05, all three go out within a factor of 1.25 in τ_res.",
                alike_at_small_variance,
                "extinction",
            ),
            finding(
                "EMST resists extinction longest (Figs. 3b and 3c).",
                "It burns to a shorter τ_res than both others at r = 0.35, and to a longer τ_mix at "
                "τ_res = 2 ms.",
                emst_resists_longest,
                "extinction",
            ),
        ],
        "Conditional dissipation": [
            finding(
                "The models' dissipation at Z_st differs widely as r grows (Fig. 4c).",
                "The largest over the smallest is above 1.5 at r = 1, and above its value at r = 0.05.",
                dissipations_part,
                "stationary",
            ),
            finding(
                "IEM's implied dissipation does not satisfy the CMC equation (Fig. 5).",
                "At some Z, S > 0 > −½χQ″, each by over a tenth of the peak of S.",
                cmc_equation_fails,
                "stationary",
            ),
        ],
    }


def moments_are_exact(results: Results) -> Score:
    errors = []
    for model in ("IEM", "MC"):
        for ratio in RATIOS:
            state, rms = stationary(results, ratio, model), exact.variance(ratio) ** 0.5
            errors.append(_error(f"{model}'s mean at r = {ratio:g},", state.Z_mean / exact.Z_ST, 0.02))
            errors.append(_error(f"{model}'s rms at r = {ratio:g},", state.Z_rms / rms, 0.02))
    return score_worst(errors)


def emst_variance_is_close(results: Results) -> Score:
    ratios = {r: stationary(results, r, "EMST").Z_rms / exact.variance(r) ** 0.5 for r in RATIOS}
    return score([_error(f"r = {r:g}:", ratio, 0.1) for r, ratio in ratios.items()])


def iem_is_exact(results: Results) -> Score:
    errors = []
    for ratio in RATIOS:
        state = stationary(results, ratio, "IEM")
        mass = mass_between(state) / np.diff(exact.iem_cumulative(exact.BAND, ratio))
        dissipation = dissipation_between(state, ratio) / exact.iem_dissipation(exact.BAND, ratio)
        errors.append(_error(f"the mass at r = {ratio:g},", mass, 0.05))
        errors.append(_error(f"χ at r = {ratio:g},", dissipation, 0.05))
    return score_worst(errors)


def pdfs_differ(results: Results) -> Score:
    edges = np.linspace(0, 1, 26)
    masses = {model: mass_between(stationary(results, PAPERS_RATIO, model), edges) for model in MODELS}
    moved = {f"{a}–{b}": np.abs(masses[a] - masses[b]).sum(axis=1) / 2 for a, b in combinations(MODELS, 2)}
    return score([_mean(pair, shares, above=0.1, units="%") for pair, shares in moved.items()])


def emst_favours_stoichiometry(results: Results) -> Score:
    return _is_greatest(
        "EMST", {model: mass_between(stationary(results, RATIOS[-1], model)) for model in MODELS}
    )


def only_emst_is_near_equilibrium(results: Results) -> Score:
    shares, feed = [], exact.feed_of(CASE)
    for model in MODELS:
        mass = joint_mass(stationary(results, PAPERS_RATIO, model))
        equilibrium = mass.Z.copy(data=feed.equilibrium_temperature(mass.Z.values))
        cold = mass.where(mass["T"] < equilibrium - 500).sum(["Z", "T"])
        above, below = (-inf, 0.05) if model == "EMST" else (0.05, inf)
        shares.append(_mean(model, cold, above, below, "%"))
    return score(shares)


def curl_makes_cold_mixtures(results: Results) -> Score:
    shares = {}
    for model in MODELS:
        mass = joint_mass(stationary(results, PAPERS_RATIO, model)).sel(Z=REACTION_ZONE).sum("Z")
        shares[model] = (mass.sel(T=slice(1000)).sum("T") / mass.sum("T")).values
    return _is_greatest("MC", shares)


def far_from_extinction(results: Results) -> Score:
    points = {model: 1e6 * extinction_brackets(results, "b", model) for model in MODELS}
    limit = 1e6 * RESIDENCE_TIME / 10
    return score([_bracketed(model, ends, below=limit, units="µs") for model, ends in points.items()])


def alike_at_small_variance(results: Results) -> Score:
    pairs = combinations(MODELS, 2)
    return score([_bracketed(f"{a}/{b}", _ratio(results, "a", a, b), 1 / 1.25, 1.25) for a, b in pairs])


def emst_resists_longest(results: Results) -> Score:
    """As ratios that are below 1 if it does. Their inverses would be large, and far from normal."""
    ratios = {}
    for other in "IEM", "MC":
        ratios[f"τ_res of EMST/{other}"] = _ratio(results, "b", "EMST", other)
        ratios[f"τ_mix of {other}/EMST"] = _ratio(results, "c", other, "EMST")
    return score([_bracketed(label, ends, below=1) for label, ends in ratios.items()])


def dissipations_part(results: Results) -> Score:
    def spread(ratio: float) -> Floats:
        values = [dissipation_between(stationary(results, ratio, model), ratio) for model in MODELS]
        return np.max(values, axis=0) / np.min(values, axis=0)

    small, large = spread(SMALL_RATIO), spread(RATIOS[-1])
    gain = _mean(f"less that at r = {SMALL_RATIO:g}:", large - small, above=0)
    return score([_mean(f"r = {RATIOS[-1]:g}:", large, above=1.5), gain])


def cmc_equation_fails(results: Results) -> Score:
    shares = opposition(water_balance(results)).dropna("Z")
    bins = [_mean(f"at Z = {Z:.3f},", shares.sel(Z=Z), above=0.1, units="%") for Z in shares.Z.values]
    # One bin is enough, so the finding fails only if all do.
    hopeful = [measure for measure in bins if measure.verdict != Verdict.NOT_REPRODUCED]
    return score([max(hopeful or bins, key=lambda measure: measure.margin)])


def _mean(label: str, seeds: ArrayLike, above: float = -inf, below: float = inf, units: str = "") -> Measure:
    return over_seeds([Measure(label, float(value), above, below, units)] for value in np.ravel(seeds))[0]


def _error(label: str, ratios: ArrayLike, limit: float) -> Measure:
    """From each seed's value over the exact one."""
    return _mean(label, np.subtract(ratios, 1), -limit, limit, "%")


def _is_greatest(model: str, shares: Mapping[str, Floats]) -> Score:
    others = (other for other in shares if other != model)
    leads = [
        _mean(f"above {other} by", shares[model] - shares[other], above=0, units="%") for other in others
    ]
    return score([_mean(model, shares[model], units="%"), *leads])


def _bracketed(label: str, ends: Floats, above: float = -inf, below: float = inf, units: str = "") -> Measure:
    """Of a number that each seed knows only to lie between two `ends`."""
    seeds = (Measure(label, float(it.mean()), above, below, units, float(np.ptp(it)) / 2) for it in ends)
    return over_seeds([measure] for measure in seeds)[0]


def _ratio(results: Results, panel: str, model: str, other: str) -> Floats:
    """The brackets of one model's extinction point over another's."""
    return extinction_brackets(results, panel, model) / extinction_brackets(results, panel, other)[:, ::-1]
