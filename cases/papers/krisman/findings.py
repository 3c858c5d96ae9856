"""The paper's findings, by subject."""

from tpdf.cases.papers.krisman import checks
from tpdf.cases.papers.krisman.runs import (
    C_PHI,
    CELLS,
    E1,
    E2,
    E3,
    ETHYLENE,
    MODELS,
    PARTICLES,
    SYNGAS,
    H,
    L,
    M,
)
from tpdf.cases.papers.krisman.scoring import Claim, Groups, each, together

_L: Groups = {"syngas L": [L]}
_M: Groups = {"syngas M": [M]}
_H: Groups = {"syngas H": [H]}
_E1: Groups = {"ethylene 1": [E1]}
_E3: Groups = {"ethylene 3": [E3]}
_SYNGAS = _L | {"syngas M and H": [M, H]}
_ETHYLENE: Groups = {"ethylene 1 to 3": ETHYLENE}
_T = ("T_mean",)
_REIGNITED_AT = {"IEM": {2: False, 3: True}, "MC": {3: True}, "EMST": {1: True, 2: True}}

CLAIMS = {
    "Convergence": [
        Claim(
            "Every model converges as particles are added, in {} (Fig. 3)",
            "The distances of mean T and Z from the run with the most particles fall, at 45 jet times",
            each(checks.converges), _M, PARTICLES,
        ),
        Claim(
            "The number of cells hardly matters, in {} (Fig. 4)",
            "The largest distance of mean T or Z from the finest mesh's, at 45 jet times, is under 10%",
            each(checks.ignores_the_mesh), _M, CELLS,
        ),
    ],
    "Mixture fraction": [
        Claim(
            "Mean Z hardly depends on the model, in {} (Fig. 5)",
            "The largest distance of MC and EMST from IEM is under 10%",
            each(checks.resembles_iem, "Z_mean", ("MC", "EMST")), {"syngas": SYNGAS},
        ),
        Claim(
            "Mean Z matches the DNS, in {} (Figs. 5, 7)",
            "The larger error of the two times is under 10%",
            each(checks.matches, "Z_mean"), _SYNGAS | _ETHYLENE, reference=("Z_mean",),
        ),
        Claim(
            "The rms of Z is within about 10% of the DNS, in {} (Figs. 6, 8)",
            "The larger error of the two times is under 10%",
            each(checks.matches, "Z_rms"), _SYNGAS | _ETHYLENE, reference=("Z_rms",),
        ),
    ],
    "Temperature in syngas": [
        Claim(
            "Every model extinguishes and reignites {} (Figs. 9, 10)",
            "The peak falls by over 100 K, and recovers by over 100 K by the end",
            each(checks.dips_and_recovers), _L | _M,
        ),
        Claim(
            "Extinction is deepest near 20 jet times, in {} (Figs. 9-11)",
            "The peak is lowest between 10 and 30 jet times",
            each(checks.is_lowest_between, 10, 30), _SYNGAS,
        ),
        Claim(
            "Every model predicts mean T well, in {} (Figs. 9, 10)",
            "The larger error of the two times is under 10%",
            each(checks.matches, "T_mean"), _L | _M, reference=_T,
        ),
        Claim(
            "Every model reignites {} too little (Fig. 11)",
            "The reference's peak less the run's, at 45 jet times, is above 0",
            each(checks.reignites_too_little), _H, reference=_T,
        ),
        Claim(
            "EMST reignites {} best, then IEM, then MC (Fig. 11)",
            "The peaks at 45 jet times are in that order",
            each(checks.reignition_is_ranked), _H,
        ),
        Claim(
            "Every model is too hot early on, in {} (Fig. 12)",
            "The peak's mean error up to 20 jet times is above 0",
            each(checks.starts_too_hot), _SYNGAS, reference=_T,
        ),
        Claim(
            "EMST is best from 20 jet times on, in {} (Fig. 12)",
            "The peak's rms error over those times is smallest with EMST",
            each(checks.emst_ends_best), _SYNGAS, reference=_T,
        ),
    ],
    "Temperature in ethylene": [
        Claim(
            "Only EMST reignites {} (Figs. 13-15)",
            "The peak recovers by over 300 K by the end with EMST, and with no other",
            each(checks.reignites, {"IEM": False, "MC": False, "EMST": True}),
            {"ethylene 1 and 2": [E1, E2]} | _E3,
        ),
        Claim(
            "EMST reignites {} far too much, and is the furthest from the DNS (Fig. 15)",
            "At 74 jet times its peak is above the reference's, and its error in mean T is the largest",
            each(checks.emst_overshoots), _E3, reference=_T,
        ),
        Claim(
            "Every model extinguishes too soon, in {} (Fig. 16)",
            "The peak has made half its fall sooner than the reference's",
            each(checks.falls_too_soon), _ETHYLENE, reference=_T,
        ),
        Claim(
            "EMST reignites at 15 to 25 jet times, in {} (Fig. 16)",
            "Its peak is lowest between those times",
            each(checks.is_lowest_between, 15, 25, ["EMST"]), _ETHYLENE,
        ),
        Claim(
            "IEM and MC are nearly the same, in {} (Fig. 16)",
            "The larger distance between their mean T is under 10%",
            each(checks.resembles_iem, "T_mean", ["MC"]), {"ethylene 2 and 3": [E2, E3]},
        ),
    ],
    "Extinction from flame to flame": [
        Claim(
            "Extinction grows from {} (Figs. 12, 16)",
            "Each model's lowest peak falls from each flame to the next",
            together(checks.extinction_grows), {"syngas L to H": SYNGAS} | _ETHYLENE,
            compares_flames=True,
        ),
    ],
    "Conditional statistics": [
        Claim(
            "Every model predicts the conditional mean T, in {} (Fig. 17)",
            "Near Z_st, the larger error of the two times is under 10% of the rise in T",
            each(checks.conditional_means_match), _L | _M, reference=("Z_pdf", "conditional_T_mean"),
        ),
        Claim(
            "EMST's conditional PDFs are the narrowest, in {} (Figs. 17-24)",
            "Near Z_st, the conditional rms of T is smallest with EMST at both times",
            each(checks.emst_is_narrowest), _SYNGAS | {"ethylene 1 and 3": [E1, E3]},
        ),
        Claim(
            "EMST's conditional PDFs are narrower than the DNS's, in {} (Figs. 17-24)",
            "That rms is smaller than the reference's at both times",
            each(checks.emst_is_too_narrow), _L | {"syngas M, H and ethylene 1": [M, H, E1]},
            reference=("Z_pdf", "conditional_T_rms"),
        ),
        Claim(
            "The conditional PDFs have one mode, in {} (Figs. 17, 19)",
            "Near Z_st, the PDF of T, smoothed over 100 K, has one hump at most at both times",
            each(checks.has_modes, (1, 1, 1)), {"syngas": SYNGAS},
        ),
        Claim(
            "IEM and MC give two modes and EMST one, in {} (Fig. 21)",
            "The larger number of such humps at the two times",
            each(checks.has_modes, (2, 2, 1)), _E1,
        ),
    ],
    "The mixing constant C_φ": [
        Claim(
            "The DNS implies a C_φ of 1.6 to 2.1 once turbulent, in {} (Fig. 25)",
            "From 20 jet times on it stays in that range, to one decimal",
            each(checks.implies_c_phi), {"syngas M and ethylene 1": [M, E1]}, reference=("c_phi_mean",),
        ),
        Claim(
            "Mean T is much the same for C_φ from 1.6 to 3, in {} (Fig. 26)",
            "The largest distance from the run with C_φ = 2 is under 10%",
            each(checks.temperature_ignores_c_phi), _M, C_PHI,
        ),
        Claim(
            "The rms of Z falls as C_φ grows, in {} (Fig. 27)",
            "Its maximum over y, averaged over the two times, falls at each of C_φ = 1, 1.6, 2, 3",
            each(checks.variance_falls), _M, C_PHI,
        ),
        Claim(
            "The rms of Z is best with a C_φ of 1.6 or 2, in {} (Fig. 27)",
            "The C_φ with the smallest error, averaged over the two times",
            each(checks.best_c_phi, "Z_rms", dict.fromkeys(MODELS, (1.6, 2))), _M, C_PHI, ("Z_rms",),
        ),
        Claim(
            "EMST is the least sensitive to C_φ, in {} (Figs. 26, 28)",
            "The peak's range over C_φ from 1 to 3, averaged over the two times, is smallest with EMST",
            together(checks.emst_is_least_sensitive), _M | _E1, C_PHI,
        ),
        Claim(
            "IEM and MC reignite {} with C_φ = 3, IEM not with 2, and EMST even with 1 (Figs. 28, 30)",
            "Whether the peak recovers by over 300 K: IEM with 2 and 3, MC with 3, EMST with 1 and 2",
            each(lambda jet: checks.reignites(jet, _REIGNITED_AT[jet.model])), _E1, C_PHI,
        ),
        Claim(
            "Mean T is best with C_φ = 3 for IEM and MC, and 2 for EMST, in {} (Fig. 28)",
            "The C_φ with the smallest error, averaged over the two times",
            each(checks.best_c_phi, "T_mean", {"IEM": [3], "MC": [3], "EMST": [2]}), _E1, C_PHI, _T,
        ),
    ],
}  # fmt: skip
