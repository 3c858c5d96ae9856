"""Smith's findings. Those here are of CMC alone, which has no seeds: its interval is its numerical error."""

from collections.abc import Callable
from math import inf

import xarray as xr

from tpdf._reproduce.evidence import Measure, score
from tpdf._reproduce.paper import Finding, Results, Score
from tpdf.cases.papers.smith import against_dns

_ERROR = "by more than its change on a grid half as fine"


def _growth(scheme: str, name: str, rises: bool = True) -> Callable[[Results], Score]:
    def change(result: xr.Dataset) -> float:
        early, late = against_dns.peak(result, name, 1 / 3), against_dns.peak(result, name, 1)
        return late - early if name == "T" else late / early - 1

    def judge(results: Results) -> Score:
        fine, coarse = change(results[scheme]), change(results[scheme, "coarse"])
        above, below = (0, inf) if rises else (-inf, 0)
        return score([Measure("", fine, above, below, "K" if name == "T" else "%", abs(fine - coarse))])

    return judge


FINDINGS = {
    "Conditional means over time": [
        Finding(
            "With one step, CMC's conditional temperature rises with time (Fig. 5).",
            f"Its peak at τ exceeds that at τ/3, {_ERROR}",
            _growth("one-step", "T"),
        ),
        Finding(
            "With one step, CMC's conditional H₂O rises with time (Fig. 5).",
            f"Its peak at τ exceeds that at τ/3, {_ERROR}",
            _growth("one-step", "H2O"),
        ),
        Finding(
            "With two steps, the conditional H falls with time (Fig. 7).",
            f"Its peak at τ is below that at τ/3, {_ERROR}",
            _growth("two-step", "H", rises=False),
        ),
        Finding(
            "With two steps, the conditional temperature rises with time (Fig. 8).",
            f"Its peak at τ exceeds that at τ/3, {_ERROR}",
            _growth("two-step", "T"),
        ),
    ],
    **against_dns.FINDINGS,
}
