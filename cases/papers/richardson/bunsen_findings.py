"""The findings on the Bunsen flame, all at x = 0.5 Lx."""

import xarray as xr

from tpdf.cases.papers.richardson import quantities as q
from tpdf.cases.papers.richardson.judging import Bound, DnsBound, bounded, over_dns

_CLOSE = 1.5
"""The supplement says "close agreement", where the kernel's rates only "come near" within a factor of 2."""
_INVERSE_LEWIS = 1.08 / 0.17
"""Le_O2/Le_H, from Table 2."""


def _intermediates(runs: xr.Dataset) -> xr.DataArray:
    """N2 is left to the finding on its sign, since a ratio to a rate near zero means nothing."""
    return q.central_ratio(runs).drop_sel(species="N2")


def _preheat_bend(runs: xr.Dataset, model: str) -> xr.DataArray:
    return q.bend_kept(runs, "H2", up_to=0.5).sel(model=[model])


FINDINGS = [
    bounded(
        "In the DNS, H mixes faster than its Lewis number can explain (Fig. 4).",
        "The greatest Λ_H/Λ_O2 where mean c is 0.05 to 0.95 is above Le_O2/Le_H = 6.35",
        "bunsen",
        DnsBound(lambda _, dns: q.brush_ratio(dns).sel(model="dns", species="H").max("y"), _INVERSE_LEWIS),
    ),
    bounded(
        "EMST's mixing rates are close to each other at the centre of the Bunsen flame's brush (Fig. S1).",
        "Λ/Λ_O2 at y/H = 0.4 to 0.6 is between 0.5 and 2",
        "bunsen",
        Bound(lambda runs: q.central_ratio(runs).sel(model="emst"), 0.5, 2),
    ),
    bounded(
        "EMST-DD makes N2 variance somewhere in the brush (Fig. S1).",
        "The least Λ_N2/Λ_O2 where mean c is 0.05 to 0.95 is below 0",
        "bunsen",
        Bound(lambda runs: q.brush_ratio(runs).sel(model="emst-dd", species="N2").min("y"), below=0),
    ),
    bounded(
        "With C_K = 0.3, EMST-DD's mixing rates agree with the DNS (Fig. S1).",
        "Λ/Λ_O2 at y/H = 0.4 to 0.6, over the DNS's, is between 2/3 and 1.5 for each intermediate",
        "bunsen",
        DnsBound(
            lambda runs, dns: over_dns(_intermediates)(runs, dns).sel(model="emst-dd"), 1 / _CLOSE, _CLOSE
        ),
    ),
    bounded(
        "H2 is linear in c in the preheat zone with EMST, and curved with EMST-DD (Fig. S3).",
        "The share of the laminar flame's bend at c < 0.5 is within ±0.25 for EMST and higher for EMST-DD",
        "bunsen",
        Bound(lambda runs: _preheat_bend(runs, "emst"), -0.25, 0.25),
        Bound(lambda runs: _preheat_bend(runs, "emst-dd"), above=0.25),
    ),
    bounded(
        "Differential diffusion does little to CO, and to the diffusion rates of CO and O2 (Fig. S3).",
        "The rms change in each conditional mean over its range is below 0.1",
        "bunsen",
        Bound(lambda runs: q.dd_change(q.profile(runs)).sel(species=["CO"]), below=0.1, label="Y of"),
        Bound(lambda runs: q.dd_change(q.diffusion(runs)).sel(species=["CO", "O2"]), below=0.1, label="Γ of"),
    ),
]
