"""Smith: conditional moment closure of hydrogen burning in isotropic turbulence."""

from tpdf._reproduce.paper import Paper, Size
from tpdf.cases.papers.smith.figures import PLOTS
from tpdf.cases.papers.smith.findings import FINDINGS
from tpdf.cases.papers.smith.runs import GRIDS, TURBULENT_TIME, runs


def paper(size: Size) -> Paper:
    return Paper(
        title="Smith: conditional moment closure in a closed box of hydrogen and air",
        citation="Nigel S. A. Smith's report on CMC and DNS from the Center for Turbulence Research.",
        runs=runs(size),
        plots=PLOTS,
        subjects=FINDINGS,
        notes=[
            "The paper sets first-order CMC against its two-dimensional DNS. The DNS here is tpdf's own "
            f"repetition of that, not the paper's data. CMC has {GRIDS[size][0]} nodes. A ± of CMC alone is "
            "the change on a grid half as fine, since it has no seeds. The other seeds are those of the DNS.",
            "The paper gives neither its dimensional conditions nor its reaction rates. The streams at "
            f"300 K, the initial 1 atm, the turbulent time τ = {1e3 * TURBULENT_TIME:g} ms and the rates of "
            "both reduced schemes are tpdf's own. So trends can be compared, but values cannot.",
        ],
    )
