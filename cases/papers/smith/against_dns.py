"""The findings that need a DNS. Each is measured in every seed of it."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import xarray as xr

from tpdf._reproduce.evidence import Measure, over_seeds, score
from tpdf._reproduce.paper import Finding, Results, Score
from tpdf.cases.papers.smith.runs import SCHEMES, at

_WITHIN_BIN = np.linspace(-0.45, 0.45, 10)
_MIDDLE, _ENDS = [(0.2, 0.8)], [(0.02, 0.1), (0.9, 0.98)]
"""Of η. The last bin on each side is left out, since the DNS's pure streams lie in it."""

Comparison = Callable[[xr.Dataset, xr.Dataset], float]


class Limit(NamedTuple):
    label: str
    compare: Comparison
    above: float = -math.inf
    below: float = math.inf
    units: str = "%"


def _judged(
    pairs: Callable[[Results], Sequence[tuple[xr.Dataset, xr.Dataset]]], *limits: Limit
) -> Callable[[Results], Score]:
    def measures(pair: tuple[xr.Dataset, xr.Dataset]) -> list[Measure]:
        return [Measure(it.label, it.compare(*pair), it.above, it.below, it.units) for it in limits]

    return lambda results: score(over_seeds(map(measures, pairs(results))))


def _seeds(results: Results, scheme: str) -> list[xr.Dataset]:
    table = results[scheme, "dns"]
    return [table.isel(seed=i) for i in range(table.sizes["seed"])]


def _two_and_one(results: Results) -> list[tuple[xr.Dataset, xr.Dataset]]:
    """A seed starts from the same field with both schemes."""
    return list(zip(*(_seeds(results, scheme) for scheme in reversed(SCHEMES)), strict=True))


def _cmc_and_dns(scheme: str) -> Callable[[Results], list[tuple[xr.Dataset, xr.Dataset]]]:
    """CMC follows the variance of its own seed, and is averaged over the DNS's bins."""

    def binned(cmc: xr.Dataset, centres: xr.DataArray) -> xr.Dataset:
        conditional = cmc[[name for name in cmc if str(name).startswith("conditional_")]]
        points = centres.values[:, None] + _WITHIN_BIN * float(centres[1] - centres[0])
        fine = conditional.interp(Z=points.ravel()).coarsen(Z=len(_WITHIN_BIN)).mean()
        return cmc.drop_dims("Z").assign(fine.assign_coords(Z=centres.values).data_vars)

    return lambda results: [
        (binned(results[scheme, i], dns.Z), dns) for i, dns in enumerate(_seeds(results, scheme))
    ]


def peak(result: xr.Dataset, name: str, fraction: float = 1.0) -> float:
    """The largest conditional mean of T or of a species, at t/τ = `fraction`."""
    state = at(result, fraction)
    return float(
        (state.conditional_T_mean if name == "T" else state.conditional_Y_mean.sel(species=name)).max()
    )


def _excess(quantity: Callable[[xr.Dataset], float]) -> Comparison:
    """Of the first over the second, as a share of the second."""
    return lambda first, second: quantity(first) / quantity(second) - 1


def _water(result: xr.Dataset) -> float:
    return float(result.Y_mean.sel(species="H2O")[-1])


def _dissipation(ranges: list[tuple[float, float]]) -> Comparison:
    def mean(result: xr.Dataset) -> float:
        curves = [at(result, third / 3).conditional_dissipation for third in (1, 2, 3)]
        return float(np.mean([curve.sel(Z=slice(*each)).mean() for curve in curves for each in ranges]))

    return _excess(mean)


def _rise(results: Results) -> Score:
    def factors(dns: xr.Dataset) -> list[Measure]:
        histories = {"temperature ×": dns.T_mean, "pressure ×": dns.pressure}
        return [
            Measure(name, float(it[-1] / it[0]), 0.9 * 4 / 3, 1.1 * 4 / 3) for name, it in histories.items()
        ]

    return score(over_seeds(map(factors, _seeds(results, "two-step"))))


FINDINGS = {
    "One step against two": [
        Finding(
            "One step burns more slowly than two (seen in the DNS, Fig. 3).",
            "The DNS's mean H₂O at τ is higher with two steps",
            _judged(_two_and_one, Limit("", _excess(_water), above=0)),
        ),
        Finding(
            "Two steps give the hotter flame (seen in the DNS, Fig. 8).",
            "The DNS's peak conditional temperature at τ is higher with two steps",
            _judged(
                _two_and_one, Limit("", lambda two, one: peak(two, "T") - peak(one, "T"), above=0, units="K")
            ),
        ),
    ],
    "The box as a whole": [
        Finding(
            "The mean temperature and pressure rise by a factor of about 4/3 in a run (section 3).",
            "In the DNS with two steps, both factors at τ are within 10% of 4/3",
            _rise,
        ),
    ],
    "CMC against the DNS": [
        Finding(
            "The modelled conditional dissipation is near the DNS, but too high at the ends (Fig. 4).",
            "Over τ/3, 2τ/3 and τ, CMC's excess in ⟨χ|η⟩ is within ±25% at η = 0.2 to 0.8, and above 0 at "
            "0.02 to 0.1 from the ends",
            _judged(
                _cmc_and_dns("two-step"),
                Limit("middle", _dissipation(_MIDDLE), -0.25, 0.25),
                Limit("ends", _dissipation(_ENDS), above=0),
            ),
        ),
        Finding(
            "With one step, CMC is well above the DNS in temperature and H₂O (Figs. 5 and 6).",
            "CMC's excess in the peak of each conditional mean at τ is above 5%",
            _judged(
                _cmc_and_dns("one-step"),
                Limit("T", _excess(lambda result: peak(result, "T")), above=0.05),
                Limit("H₂O", _excess(lambda result: peak(result, "H2O")), above=0.05),
            ),
        ),
        Finding(
            "With two steps, CMC overpredicts H (Fig. 7).",
            "CMC's excess in the peak conditional mass fraction of H at τ is above 0",
            _judged(_cmc_and_dns("two-step"), Limit("", _excess(lambda result: peak(result, "H")), above=0)),
        ),
        Finding(
            "With two steps, CMC matches the DNS in the major species (Fig. 9).",
            "CMC's excess in the mean mass fraction of H₂O at τ is within ±5%",
            _judged(_cmc_and_dns("two-step"), Limit("", _excess(_water), -0.05, 0.05)),
        ),
    ],
}
