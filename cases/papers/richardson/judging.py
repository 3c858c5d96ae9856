"""How a finding is judged: the whole 95% interval of each of its numbers must lie within bounds."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf

import numpy as np
import xarray as xr

from tpdf._reproduce.paper import Finding, Results, Score, Verdict
from tpdf.cases.papers.richardson.ensemble import Quantity, dns_of, ensemble, estimate


@dataclass(frozen=True)
class Bound:
    quantity: Quantity
    """One number, or one for each of some models or species."""
    above: float = -inf
    below: float = inf
    label: str = ""

    def check(self, runs: xr.Dataset) -> tuple[str, bool]:
        return self.verdict(*estimate(self.quantity, runs))

    def verdict(self, value: xr.DataArray, error: xr.DataArray) -> tuple[str, bool]:
        names = [f"{name.upper()} " for name in value[value.dims[0]].values] if value.dims else [""]
        texts, holds = [], True
        for name, middle, half in zip(names, np.atleast_1d(value), np.atleast_1d(error), strict=True):
            inside = self.above < middle - half and middle + half < self.below
            outside = middle + half < self.above or self.below < middle - half
            doubt = "" if inside or outside else " (undecided)"
            known = np.isfinite(middle + half)
            texts.append(name + (_with_error(middle, half) + doubt if known else "too few samples"))
            holds &= inside
        return f"{self.label} {', '.join(texts)}".strip(), holds


@dataclass(frozen=True)
class DnsBound:
    """A `Bound` on a quantity of the runs and of the DNS. The seeds of both count in its interval."""

    quantity: Callable[[xr.Dataset, xr.Dataset], xr.DataArray]
    above: float = -inf
    below: float = inf
    label: str = ""

    def check(self, runs: xr.Dataset, dns: xr.Dataset) -> tuple[str, bool]:
        own = Bound(lambda some: self.quantity(some, dns), self.above, self.below, self.label)
        value, error = estimate(own.quantity, runs)
        _, dns_error = estimate(lambda some: self.quantity(runs, some), dns)
        return own.verdict(value, (error**2 + dns_error**2) ** 0.5)


def over_dns(quantity: Quantity) -> Callable[[xr.Dataset, xr.Dataset], xr.DataArray]:
    return lambda runs, dns: quantity(runs) / quantity(dns).squeeze("model", drop=True)


def bounded(claim: str, measure: str, flow: str, *bounds: Bound | DnsBound) -> Finding:
    def judge(results: Results) -> Score:
        runs = ensemble(results, flow)
        checks = [
            bound.check(runs, dns_of(results, flow)) if isinstance(bound, DnsBound) else bound.check(runs)
            for bound in bounds
        ]
        return Score("; ".join(text for text, _ in checks), Verdict.of(all(holds for _, holds in checks)))

    return Finding(claim, measure, judge)


def against_dns(claim: str, measure: str, flow: str, quantity: Quantity) -> Finding:
    """A comparison of which we have the models' side only."""

    def judge(results: Results) -> Score:
        return Score(Bound(quantity).check(ensemble(results, flow))[0], Verdict.NEEDS_DNS)

    return Finding(claim, measure, judge)


def _with_error(value: float, error: float) -> str:
    decimals = 0 if error >= 3 else 1 if error >= 0.3 else 2 if error >= 0.03 else 3
    return f"{round(value, decimals) + 0.0:.{decimals}f} ± {error:.{decimals}f}".replace("-", "−")
