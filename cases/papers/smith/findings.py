"""Smith's findings. Those here are of CMC alone."""

import math
from collections.abc import Callable

import xarray as xr

from tpdf._reproduce.paper import Finding, Results, Score, Verdict
from tpdf.cases.papers.smith import against_dns

_ERROR = "by more than its change on a grid half as fine"


def _beyond_error(fine: float, coarse: float, units: str, sign: int = 1) -> Score:
    """Whether a difference has the `sign`, and is larger than its numerical error."""
    error = abs(fine - coarse)
    decimals = max(-math.floor(math.log10(error)), 0) if error > 0 else 3
    return Score(f"{fine:+.{decimals}f} ± {error:.{decimals}f}{units}", Verdict.of(sign * fine > error))


def _growth(scheme: str, name: str, sign: int = 1) -> Callable[[Results], Score]:
    def change(result: xr.Dataset) -> float:
        early, late = against_dns.peak(result, name, 1 / 3), against_dns.peak(result, name, 1)
        return late - early if name == "T" else 100 * (late / early - 1)

    return lambda results: _beyond_error(
        change(results[scheme]), change(results[scheme, "coarse"]), " K" if name == "T" else "%", sign
    )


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
            _growth("two-step", "H", sign=-1),
        ),
        Finding(
            "With two steps, the conditional temperature rises with time (Fig. 8).",
            f"Its peak at τ exceeds that at τ/3, {_ERROR}",
            _growth("two-step", "T"),
        ),
    ],
    **against_dns.FINDINGS,
}
