"""Ren and Pope (2004): IEM, modified Curl and EMST in a partially stirred reactor."""

from tpdf._reproduce.paper import Paper, Size
from tpdf.cases.papers.ren_pope.figures import plots
from tpdf.cases.papers.ren_pope.findings import findings
from tpdf.cases.papers.ren_pope.runs import EFFORTS, runs


def paper(size: Size) -> Paper:
    effort, declared = EFFORTS[size], runs(EFFORTS[size])
    return Paper(
        title="Ren and Pope (2004): mixing models in a partially stirred reactor",
        citation="Z. Ren and S. B. Pope, Combust. Flame 136 (2004) 208–216.",
        runs=declared,
        plots=plots(declared),
        subjects=findings(declared),
        notes=[
            f"The runs have {effort.particles:,} particles, and inert ones four times as many; the paper's "
            "have 1,000. Stationary statistics "
            f"average {effort.averaged} residence times, after {effort.settling} of settling, for each of "
            f"{effort.seeds} seeds. Each seed's extinction point is bracketed to {effort.tolerance:.0%} by "
            f"trials of at least {effort.trial} residence times. The bracket's width counts in its interval.",
            "The paper's text names one ratio r = τ_mix/τ_res, 0.35. The others are our choice. It gives no "
            "third-body efficiencies, so ours may differ, and we integrate the chemistry where it tabulates. "
            "Z is the paper's ξ and η.",
        ],
    )
