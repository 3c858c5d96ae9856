"""From quantities of an ensemble to the measures of a finding.

These quantities need the samples of all seeds together, so their intervals come from the jackknife.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf

import numpy as np
import xarray as xr

from tpdf._reproduce.evidence import Measure, score
from tpdf._reproduce.paper import Finding, Results, Score
from tpdf.cases.papers.richardson.ensemble import Quantity, dns_of, ensemble, estimate


@dataclass(frozen=True)
class Bound:
    quantity: Quantity
    """One number, or one for each of some models or species."""
    above: float = -inf
    below: float = inf
    label: str = ""

    def measures(self, results: Results, flow: str) -> list[Measure]:
        return _measures(self, *estimate(self.quantity, ensemble(results, flow)))


@dataclass(frozen=True)
class DnsBound:
    """A `Bound` on a quantity of the runs and of the DNS. The seeds of both count in its interval."""

    quantity: Callable[[xr.Dataset, xr.Dataset], xr.DataArray]
    above: float = -inf
    below: float = inf
    label: str = ""

    def measures(self, results: Results, flow: str) -> list[Measure]:
        runs, dns = ensemble(results, flow), dns_of(results, flow)
        value, error = estimate(lambda some: self.quantity(some, dns), runs)
        _, dns_error = estimate(lambda some: self.quantity(runs, some), dns)
        return _measures(self, value, (error**2 + dns_error**2) ** 0.5)


def over_dns(quantity: Quantity) -> Callable[[xr.Dataset, xr.Dataset], xr.DataArray]:
    return lambda runs, dns: quantity(runs) / quantity(dns).squeeze("model", drop=True)


def bounded(claim: str, measure: str, flow: str, *bounds: Bound | DnsBound) -> Finding:
    def judge(results: Results) -> Score:
        return score([each for bound in bounds for each in bound.measures(results, flow)])

    return Finding(claim, measure, judge)


def _measures(bound: Bound | DnsBound, values: xr.DataArray, errors: xr.DataArray) -> list[Measure]:
    names = [name.upper() for name in values[values.dims[0]].values] if values.dims else [""]
    return [
        Measure(f"{bound.label} {name}".strip(), float(value), bound.above, bound.below, error=float(error))
        for name, value, error in zip(names, np.atleast_1d(values), np.atleast_1d(errors), strict=True)
    ]
