"""What the figures and the findings measure. Each takes an ensemble and pools its seeds."""

import numpy as np
import xarray as xr

from tpdf.cases.papers.richardson.ensemble import pooled
from tpdf.cases.papers.richardson.runs import FLAME_TIME, SLOT_WIDTH
from tpdf.kernels.jit import Floats

RATE_SPECIES = ["H2", "H", "OH", "CO", "N2"]
DIFFUSION_SPECIES = ["O2", "H2", "CO"]
INTERIOR = slice(0.04, 0.92)
"""Of c. In the bins beyond, the mass lies in the spike of unburnt or burnt gas and not around the centre."""
_BRUSH = (0.05, 0.95)
_BUNSEN_INTERVAL = 3.25e-6
"""Between the outputs of the bundled case, s. Those of its DNS are twice as far apart."""


def reported(runs: xr.Dataset, reach: float = 0.0) -> xr.Dataset:
    """The output that the paper reports, with those within `reach` (s) of it.

    It is that at τ_f for the kernel, and the last one, at x = 0.5 Lx, for the Bunsen flame.
    """
    time = runs.time.values
    index = len(time) - 1 if "y" in runs.dims else int(np.abs(time - FLAME_TIME).argmin())
    return runs.isel(time=np.flatnonzero(np.abs(time - time[index]) <= 1.01 * reach))


def nearby(runs: xr.Dataset) -> xr.Dataset:
    """EMST's rates are random at each instant, so they are averaged over three outputs on each side."""
    return reported(runs, 3 * (_BUNSEN_INTERVAL if "y" in runs.dims else FLAME_TIME / 20))


def rate_ratio(runs: xr.Dataset, over: tuple[str, ...] = ("time",)) -> xr.DataArray:
    """Λ/Λ_O2, each averaged first over the seeds and the axes `over`."""
    rate = runs.mixing_rate.mean(["seed", *over])
    return rate.sel(species=RATE_SPECIES) / rate.sel(species="O2", drop=True)


def central_ratio(runs: xr.Dataset) -> xr.DataArray:
    """Λ/Λ_O2 at the centre of the Bunsen flame's brush, which the supplement puts at y = H/2."""
    return rate_ratio(nearby(runs).sel(y=slice(0.4 * SLOT_WIDTH, 0.6 * SLOT_WIDTH)), ("time", "y"))


def brush_ratio(runs: xr.Dataset) -> xr.DataArray:
    """Λ/Λ_O2 across the Bunsen flame. NaN outside its brush, where there is next to no variance."""
    late = nearby(runs)
    progress = late.c_mean.mean(["seed", "time"])
    return rate_ratio(late).where((progress > _BRUSH[0]) & (progress < _BRUSH[1]))


def burnt_share(runs: xr.Dataset) -> xr.DataArray:
    """The rise of the mean progress variable since the start."""
    return reported(runs).c_mean.mean(["seed", "time"]) - runs.c_mean.isel(time=0, drop=True).mean("seed")


def kurtosis_change(runs: xr.Dataset) -> xr.DataArray:
    """The kurtosis of c in the last snapshot over that in the first, less 1."""

    def mean(values: xr.DataArray) -> xr.DataArray:
        return (values * runs.particle_weight).sum("particle") / runs.particle_weight.sum("particle")

    deviation = runs.particle_c - mean(runs.particle_c)
    kurtosis = (mean(deviation**4) / mean(deviation**2) ** 2).mean("seed")
    return kurtosis.isel(snapshot_time=-1, drop=True) / kurtosis.isel(snapshot_time=0, drop=True) - 1


def reaction_zone_mass(runs: xr.Dataset) -> xr.DataArray:
    """The share of the mass between the preheat zone, which ends at c = 0.6, and the burnt gas."""
    pdf = reported(runs).c_pdf.mean(["seed", "time"])
    return pdf.sel(c=slice(0.6, INTERIOR.stop)).sum("c") / pdf.sum("c")


def profile(runs: xr.Dataset) -> xr.DataArray:
    """⟨Y|c⟩."""
    return pooled(reported(runs), "Y")[0].sel(c=INTERIOR)


def laminar_profile(runs: xr.Dataset) -> xr.DataArray:
    """⟨Y|c⟩ at the start, when every particle lies on the laminar flame."""
    return pooled(runs.isel(time=[0], model=0, drop=True), "Y")[0].sel(c=INTERIOR)


def diffusion(runs: xr.Dataset) -> xr.DataArray:
    """⟨Γ|c⟩, 1/s."""
    return pooled(nearby(runs), "diffusion")[0].sel(c=INTERIOR, species=DIFFUSION_SPECIES)


def dd_change(curves: xr.DataArray) -> xr.DataArray:
    """The rms distance of EMST-DD's curve from EMST's, over the range of EMST's."""
    plain, corrected = (curves.sel(model=model, drop=True) for model in ("emst", "emst-dd"))
    return _rms(corrected - plain) / (plain.max("c") - plain.min("c"))


def bend_kept(runs: xr.Dataset, species: str, up_to: float) -> xr.DataArray:
    """How much of the laminar flame's bend a profile has below c = `up_to`: 0 if straight, 1 if all."""
    own, laminar = _bends(profile(runs), laminar_profile(runs), species, up_to)
    return (own * laminar).mean("c") / (laminar**2).mean("c")


def bend_misfit(runs: xr.Dataset, dns: xr.Dataset, species: str) -> xr.DataArray:
    """How far a profile's bend is from the DNS's: 0 if they are the same, 1 if it is straight."""
    own, true = _bends(profile(runs), profile(dns).squeeze("model", drop=True), species, INTERIOR.stop)
    return _rms(own - true) / _rms(true)


def crookedness(curves: xr.DataArray) -> xr.DataArray:
    """The share of a curve's variance along c that no straight line explains."""
    return (_bend(curves) ** 2).mean("c") / curves.var("c")


def zero_crossing(curves: xr.DataArray) -> xr.DataArray:
    """The c at which a curve last changes sign before its peak. NaN if it does not."""

    def crossing(values: Floats) -> float:
        known = np.isfinite(values)
        c, values = curves.c.values[known], values[known]
        peak = np.abs(values).argmax()
        opposite = np.flatnonzero(values[:peak] * values[peak] < 0)
        if not len(opposite):
            return np.nan
        last = opposite[-1]
        return c[last] + (c[last + 1] - c[last]) * values[last] / (values[last] - values[last + 1])

    return xr.apply_ufunc(crossing, curves, input_core_dims=[["c"]], vectorize=True)


def _bends(
    own: xr.DataArray, other: xr.DataArray, species: str, up_to: float
) -> tuple[xr.DataArray, xr.DataArray]:
    """Of two profiles, where both are known."""
    own, other = (each.sel(species=species, c=slice(None, up_to), drop=True) for each in (own, other))
    return _bend(own.where(other.notnull())), _bend(other.where(own.notnull()))


def _bend(curves: xr.DataArray) -> xr.DataArray:
    """What is left of a curve when its best straight line in c is taken away."""
    c = curves.c.where(curves.notnull())
    c, curves = c - c.mean("c"), curves - curves.mean("c")
    return curves - c * (c * curves).mean("c") / (c**2).mean("c")


def _rms(curves: xr.DataArray) -> xr.DataArray:
    return (curves**2).mean("c") ** 0.5
