"""What the figures show and the findings judge. Stationary quantities have one value for each seed."""

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from tpdf._reproduce.paper import Results
from tpdf.cases.papers.ren_pope.exact import BAND, feed_of, variance
from tpdf.cases.papers.ren_pope.runs import CASE, PAPERS_RATIO, RESIDENCE_TIME, SEARCHES, starting_with
from tpdf.kernels.jit import Floats

REACTION_ZONE = slice(0.24, 0.5)
"""In Z, as the paper reads it from its Fig. 2a."""
_PREFIX = "stationary_"


def stationary(results: Results, ratio: float, model: str) -> xr.Dataset:
    """The stationary statistics along `seed`, without their prefix."""
    seeds = [results[name] for name in starting_with(results, "stationary", ratio, model)]
    names = {name: str(name).removeprefix(_PREFIX) for name in seeds[0] if str(name).startswith(_PREFIX)}
    return xr.concat([result[list(names)].rename(names) for result in seeds], "seed", data_vars="all")


def mass_between(state: xr.Dataset, edges: ArrayLike = BAND) -> Floats:
    """The share of the mass between each two values of Z, (seed, interval)."""
    return _integrals(state.Z_pdf, edges)


def dissipation_between(state: xr.Dataset, ratio: float, edges: ArrayLike = BAND) -> Floats:
    """⟨χ|Z⟩ over the mean χ of Eqs. 6 and 7, between each two values of Z. NaN where there is no mass."""
    weighted, mass = (
        _integrals(state.Z_pdf * state.conditional_dissipation, edges),
        mass_between(state, edges),
    )
    return weighted / np.where(mass > 0, mass, np.nan) * ratio * RESIDENCE_TIME / variance(ratio)


def _integrals(density: xr.DataArray, edges: ArrayLike) -> Floats:
    bins = density.sizes["Z"]
    totals = np.pad(density.fillna(0).cumsum("Z").values / bins, ((0, 0), (1, 0)))
    return np.diff([np.interp(np.asarray(edges), np.linspace(0, 1, bins + 1), total) for total in totals])


def joint_mass(state: xr.Dataset) -> xr.DataArray:
    """The share of the mass in each bin of Z and T."""
    density = state.Z_pdf * state.conditional_T_pdf.fillna(0)
    return density / density.sum(["Z", "T"])


def extinction_brackets(results: Results, panel: str, model: str) -> Floats:
    """(seed, 2): the searched time, s, of the last trial that burns and of the first that goes out."""
    searches = (results[name] for name in starting_with(results, "extinction", panel, model))
    lasts = ((trials, int(np.flatnonzero(trials.burning.values)[-1])) for trials in searches)
    return np.array([trials[searched_time(panel)].values[[last, last + 1]] for trials, last in lasts])


def extinction_range(results: Results, panel: str, model: str) -> tuple[float, float]:
    """The least and greatest of the searched time, s, between which every seed's reactor goes out."""
    brackets = extinction_brackets(results, panel, model)
    return float(brackets.min()), float(brackets.max())


def searched_time(panel: str) -> str:
    return "mixing_time" if SEARCHES[panel].along == "mixing-time" else "residence_time"


def water_balance(results: Results) -> xr.Dataset:
    """For IEM at the paper's ratio: Q = ⟨Y_H2O|Z⟩, and the two sides of the CMC equation (Eq. 9), 1/s."""
    state, feed = stationary(results, PAPERS_RATIO, "IEM"), feed_of(CASE)
    assert feed.mixture_fraction is not None
    curves = []
    for seed in range(state.sizes["seed"]):
        own = state.isel(seed=seed).dropna("Z", subset=["conditional_T_mean"])
        Y = own.conditional_Y_mean.transpose("species", "Z")
        # A bin's own mean Z, not its centre: the particles lie on a few values of Z within it.
        Z, Q = feed.mixture_fraction(Y.values), Y.sel(species="H2O").values
        slope, excess = np.gradient(Q, Z), Q - float(own.Y_mean.sel(species="H2O"))
        # A particle moves along Q(Z) by Eqs. 2 and 4, so the part of dQ/dt that is not mixing is reaction.
        reaction = (excess - (Z - float(own.Z_mean)) * slope) / (2 * PAPERS_RATIO * RESIDENCE_TIME)
        diffusion = -0.5 * own.conditional_dissipation.values * np.gradient(slope, Z)
        sides = {"Q": Q, "reaction": reaction, "diffusion": diffusion}
        curves.append(xr.Dataset({name: ("Z", values) for name, values in sides.items()}, {"Z": own.Z}))
    return xr.concat(curves, "seed", data_vars="all", join="outer")


def opposition(balance: xr.Dataset) -> xr.DataArray:
    """The smaller of S and ½χQ″, over the peak of S. It is positive where Eq. 9's sides are opposed."""
    return balance.reaction.clip(max=-balance.diffusion) / balance.reaction.max("Z")


def opposed(balance: xr.Dataset) -> xr.DataArray:
    """The Z at which the `opposition` is over a tenth in every seed."""
    return balance.Z[(opposition(balance) > 0.1).all("seed")]
