"""Krisman et al. (2014): IEM, modified Curl and EMST in temporal jet flames of syngas and ethylene."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path

from tpdf._reproduce.paper import Paper, Size
from tpdf._reproduce.repeats import first_seed, repeated
from tpdf.cases.papers.krisman.figures import plots
from tpdf.cases.papers.krisman.findings import CLAIMS
from tpdf.cases.papers.krisman.runs import E1, ETHYLENE, SEEDS, SYNGAS, M, plan, resolution

TABLES = (*SYNGAS, *ETHYLENE)


def paper(size: Size, tables: Mapping[str, Path]) -> Paper:
    runs = repeated(partial(plan, size, tables), SEEDS[size])
    names = first_seed(runs)
    return Paper(
        title="Krisman et al. (2014): mixing models against the DNS of jet flames",
        citation="A. Krisman, J. C. K. Tang, E. R. Hawkes, D. O. Lignell and J. H. Chen (2014), A DNS "
        "evaluation of mixing models for transported PDF modelling of turbulent nonpremixed flames.",
        runs=runs,
        plots=plots(names),
        subjects={
            subject: [finding for claim in claims for finding in claim.findings(names, SEEDS[size])]
            for subject, claims in CLAIMS.items()
        },
        notes=_notes(size, tables),
    )


def _notes(size: Size, tables: Mapping[str, Path]) -> list[str]:
    given = (
        f"Your tables replace these for {', '.join(tables)}." if tables else "Give your own with --tables."
    )
    return [
        "The paper takes each flame's mean flow and mixing frequency from a Sandia DNS, which is not public. "
        "tpdf has smaller DNS of its own, at lower Reynolds numbers and with set-ups that it chose, so a "
        f"verdict is about those. {given} Each figure and each value names the source of its flow.",
        f"Syngas runs with {resolution(M, size)}, and ethylene with {resolution(E1, size)}. "
        f"Each run has {SEEDS[size]} seeds, and the figures show the first. Each flow is one realisation, so "
        "an interval holds the particles' noise alone.",
        "The peak is the highest mean "
        "temperature across the jet. The two times are 20 and 45 jet times for syngas, and 45 and 74 for "
        "ethylene. Errors and distances are relative L2 norms over y, with temperature counted from the "
        "streams'. Near Z_st is within 0.05 of it; a time with under 30 particles there is left out.",
    ]
