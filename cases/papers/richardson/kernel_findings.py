"""The findings of the main paper. It gives words and no numbers, so each threshold is our reading of them."""

import numpy as np
import xarray as xr

from tpdf._reproduce.evidence import Measure, score
from tpdf._reproduce.paper import Finding, Results, Score
from tpdf.cases.papers.richardson import quantities as q
from tpdf.cases.papers.richardson.ensemble import pooled
from tpdf.cases.papers.richardson.judging import Bound, DnsBound, bounded, over_dns
from tpdf.cases.papers.richardson.laminar import TRANSPORT_MODELS

_LIGHT = ["H2", "H"]
_IEMS, _EMSTS = ["iem", "iem-dd"], ["emst", "emst-dd"]


def _ratio(runs: xr.Dataset, model: str, species: str | list[str]) -> xr.DataArray:
    return q.rate_ratio(q.nearby(runs)).sel(model=model, species=species)


def _late_excess(runs: xr.Dataset) -> xr.DataArray:
    distance = abs(q.rate_ratio(runs.isel(time=slice(-7, None))).sel(species=_LIGHT) - 1)
    return _dd_less_plain(distance)


def _dd_less_plain(values: xr.DataArray) -> xr.DataArray:
    return values.sel(model="emst-dd", drop=True) - values.sel(model="emst", drop=True)


def _dd_over_plain(values: xr.DataArray) -> xr.DataArray:
    return values.sel(model="emst-dd", drop=True) / values.sel(model="emst", drop=True)


def _over(values: xr.DataArray, models: list[str], others: list[str]) -> xr.DataArray:
    return values.sel(model=models) / values.sel(model=others).values


def _dd_effect_on_burning(runs: xr.Dataset) -> xr.DataArray:
    burnt = q.burnt_share(runs)
    iem, emst = burnt.sel(model=["iem", "emst"]).values
    return (burnt.sel(model=["iem-dd", "emst-dd"]) - np.array([iem, emst])) / (emst - iem)


def _scatter(runs: xr.Dataset) -> xr.DataArray:
    mean, rms = (part.sel(species="CO", c=q.INTERIOR) for part in pooled(q.reported(runs), "Y"))
    return rms.mean("c") / mean.mean("c")


def _nitrogen_varies(results: Results) -> Score:
    """Laminar flames have no noise."""
    flames = {transport: results["laminar", transport] for transport in TRANSPORT_MODELS}
    ranges = [Measure(name, float(np.ptp(flame.Y_N2.values)), above=1e-3) for name, flame in flames.items()]
    first, second = flames.values()
    gap = float(abs(second["T"].interp(x=first.x) - first["T"]).max() / np.ptp(first["T"].values))
    return score([*ranges, Measure("T", gap, below=0.01, units="%")])


_MIXING_RATES = [
    bounded(
        "EMST mixes the intermediates faster than O2 (Fig. 5).",
        "Λ/Λ_O2 in the reacting kernel is above 1",
        "reacting",
        Bound(lambda runs: _ratio(runs, "emst", ["H2", "H", "OH", "CO"]), above=1),
    ),
    bounded(
        "Differential diffusion raises the mixing rates of H2 and H (Fig. 5).",
        "Λ/Λ_O2 of EMST-DD over that of EMST is above 1",
        "reacting",
        Bound(lambda runs: _dd_over_plain(q.rate_ratio(q.nearby(runs)).sel(species=_LIGHT)), above=1),
    ),
    bounded(
        "EMST-DD makes N2 variance, and EMST does not (Fig. 5).",
        "Λ_N2/Λ_O2 is below 0 for EMST-DD and above 0 for EMST",
        "reacting",
        Bound(lambda runs: _ratio(runs, "emst-dd", "N2"), below=0, label="EMST-DD"),
        Bound(lambda runs: _ratio(runs, "emst", "N2"), above=0, label="EMST"),
    ),
    bounded(
        "Without reaction the ratios tend to 1, which EMST follows better than EMST-DD (Fig. 5).",
        "The distance of Λ/Λ_O2 from 1 after 1.2 τ_f, EMST-DD less EMST, is above 0",
        "inert",
        Bound(_late_excess, above=0),
    ),
    bounded(
        "EMST-DD's rates of H2 and H come near those of the DNS (Fig. 5).",
        "Λ/Λ_O2 of EMST-DD over that of the DNS, in the reacting kernel, is between 0.5 and 2",
        "reacting",
        DnsBound(lambda runs, dns: _ratio(runs, "emst-dd", _LIGHT) / _ratio(dns, "dns", _LIGHT), 0.5, 2),
    ),
]

_PROGRESS = [
    bounded(
        "The EMST models burn markedly faster than the IEM models (Fig. 10).",
        "The rise of mean c by τ_f, over that of the matching IEM model, is above 1.25",
        "reacting",
        Bound(lambda runs: _over(q.burnt_share(runs), _EMSTS, _IEMS), above=1.25),
    ),
    bounded(
        "Differential diffusion does little to the mean progress (Fig. 10).",
        "Its effect on mean c at τ_f is within ±0.25 of the gap from IEM to EMST",
        "reacting",
        Bound(_dd_effect_on_burning, -0.25, 0.25),
    ),
    bounded(
        "Every model burns more slowly than the DNS (Fig. 10).",
        "The rise of mean c by τ_f, over that of the DNS, is below 1",
        "reacting",
        DnsBound(over_dns(q.burnt_share), below=1),
    ),
    bounded(
        "Without reaction IEM keeps the shape of the PDF, and EMST does not (Fig. 11).",
        "The relative change in the kurtosis of c by τ_f is within ±0.01 for IEM and larger for EMST",
        "inert",
        Bound(lambda runs: q.kurtosis_change(runs).sel(model=["iem"]), -0.01, 0.01),
        Bound(lambda runs: abs(q.kurtosis_change(runs).sel(model=["emst"])), above=0.01),
    ),
    bounded(
        "The IEM models leave far less gas in the reaction zone (Fig. 11).",
        "The mass at 0.6 < c < 0.92, over that of the matching EMST model, is below 2/3",
        "reacting",
        Bound(lambda runs: _over(q.reaction_zone_mass(runs), _IEMS, _EMSTS), below=2 / 3),
    ),
]

_COMPOSITION = [
    bounded(
        "Differential diffusion reshapes EMST's H2 profile and hardly alters that of CO (Fig. 12).",
        "The rms change in ⟨Y|c⟩ over its range is above 0.1 for H2 and below 0.1 for CO",
        "reacting",
        Bound(lambda runs: q.dd_change(q.profile(runs)).sel(species=["H2"]), above=0.1),
        Bound(lambda runs: q.dd_change(q.profile(runs)).sel(species=["CO"]), below=0.1),
    ),
    bounded(
        "Every model has less conditional scatter than the DNS (Fig. 12).",
        "The conditional rms of CO over its mean, as a share of the DNS's, is below 1",
        "reacting",
        DnsBound(over_dns(_scatter), below=1),
    ),
    bounded(
        "Only EMST-DD keeps the structure of N2 through the flame (Fig. 13).",
        "The misfit to the DNS's bend (1 for a straight line) is below 0.5 for EMST-DD alone",
        "reacting",
        DnsBound(lambda runs, dns: q.bend_misfit(runs, dns, "N2").sel(model=["emst-dd"]), below=0.5),
        DnsBound(lambda runs, dns: q.bend_misfit(runs, dns, "N2").drop_sel(model="emst-dd"), above=0.5),
    ),
    bounded(
        "EMST makes N2 linear in c (Fig. 13).",
        "The share of the laminar flame's bend that is left is within ±0.25",
        "reacting",
        Bound(lambda runs: q.bend_kept(runs, "N2", q.INTERIOR.stop).sel(model="emst"), -0.25, 0.25),
    ),
]

_DIFFUSION = [
    bounded(
        "EMST's diffusion rates have a flame's structure, and IEM's have none (Fig. 14).",
        "The share of the variance of ⟨Γ_O2|c⟩ off a straight line is below 0.1 for IEM and above for EMST",
        "reacting",
        Bound(lambda runs: q.crookedness(q.diffusion(runs)).sel(species="O2", model=["iem"]), below=0.1),
        Bound(lambda runs: q.crookedness(q.diffusion(runs)).sel(species="O2", model=["emst"]), above=0.1),
    ),
    bounded(
        "EMST-DD's diffusion rates cross zero at lower c than EMST's (Figs. 14 and 15).",
        "The shift of the crossing before the peak, averaged over O2, H2 and CO, is below 0",
        "reacting",
        Bound(
            lambda runs: _dd_less_plain(q.zero_crossing(q.diffusion(runs))).mean("species", skipna=False),
            below=0,
        ),
    ),
    bounded(
        "Differential diffusion does not greatly alter the peak diffusion rates (Figs. 14 and 15).",
        "The largest magnitude of ⟨Γ|c⟩, EMST-DD over EMST, is between 0.5 and 2",
        "reacting",
        Bound(lambda runs: _dd_over_plain(abs(q.diffusion(runs)).max("c")), 0.5, 2),
    ),
]

_LAMINAR = Finding(
    "Both transport models make N2 vary through a laminar flame, and give the same temperature (Fig. 16).",
    "Y_N2 ranges over more than 0.001 with each, and T differs by under 1% of its rise",
    _nitrogen_varies,
)

FINDINGS = {
    "Mixing rates in the kernel": _MIXING_RATES,
    "How the kernel burns": _PROGRESS,
    "Composition through the flame": [*_COMPOSITION, _LAMINAR],
    "Diffusion rates in the kernel": _DIFFUSION,
}
