"""Tang et al.: the shadow position mixing model in a mean gradient, and in a syngas jet flame."""

from collections.abc import Mapping
from pathlib import Path

from tpdf._reproduce.paper import Paper, Size
from tpdf._reproduce.repeats import first_seed, repeated
from tpdf.cases.papers.krisman.runs import SEEDS, L, M, resolution
from tpdf.cases.papers.tang.figures import plots
from tpdf.cases.papers.tang.findings import findings
from tpdf.cases.papers.tang.runs import GRADIENTS, JET_Q, SHOWN_Q, gradient_runs, jet_runs

TABLES = (M, L)


def paper(size: Size, tables: Mapping[str, Path]) -> Paper:
    flame, gradient = L if set(tables) == {L} else M, GRADIENTS[size]
    runs = repeated(
        lambda seed: gradient_runs(size, seed) | jet_runs(flame, size, tables.get(flame), seed), SEEDS[size]
    )
    names = first_seed(runs)
    if flame in tables:
        flow = f"The jet is {flame}, on your table."
    else:
        flow = (
            "The paper's jet is syngas M, fed from a Sandia DNS that is not public. Here it runs on tpdf's "
            "own, smaller DNS of that flame, so a verdict on the jet says whether the finding holds on that "
            "flow. To run the paper's own, give --tables a folder that holds syngas-m.nc."
        )
    return Paper(
        title="Tang et al.: the shadow position mixing model",
        citation="J. C. K. Tang, A. Kong, E. R. Hawkes, S. B. Pope and J. H. Chen, Evaluating the shadow "
        "position mixing model for transported PDF modelling of non-premixed flames.",
        runs=runs,
        plots=plots(names, flame),
        subjects=findings(names, flame, SEEDS[size]),
        notes=[
            f"{flow} It runs with {resolution(flame, size)}.",
            "The paper's text gives no coefficients for the jet. We take b = 1 and q = "
            f"{', '.join(f'{q:g}' for q in JET_Q)}, with q = {SHOWN_Q:g} where one SPMM is shown. As in the "
            "paper, the rate of mixing is fitted to the table's rms of Z, so that agreement is no finding. "
            "If the table has no rms, the rate is that which gives IEM's variance in a mean gradient.",
            f"The mean gradient has {gradient.cells} cells of {gradient.particles:,} particles; the paper's "
            f"has 96 of 1,000. Each run has {SEEDS[size]} seeds, and the figures show the first. "
            "Errors and distances in the jet are relative L2 norms over y, with temperature counted from "
            "the streams'. A time with under 30 particles near Z_st is left out of the measures taken there.",
        ],
    )
