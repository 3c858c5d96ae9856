"""The kinds of panel that the figures are made of."""

import re
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tpdf._figures.style import COLOURS, new_figure
from tpdf.cases.papers.richardson.ensemble import Quantity, estimate, pooled
from tpdf.cases.papers.richardson.quantities import RATE_SPECIES, nearby, reported

PROGRESS = "progress variable $c$"
_LAMINAR: dict[str, Any] = {"color": "0.4", "linestyle": ":", "linewidth": 1.2, "label": "the start"}
_DOTS: dict[str, Any] = {"linestyle": "none", "marker": "o", "markersize": 1.8, "mew": 0, "rasterized": True}


def canvas(runs: xr.Dataset, rows: int, columns: int, **sharing: Any) -> tuple[Figure, Any]:
    """A figure that names the source of the flow."""
    source = re.sub(r", \w+ chemistry", "", runs.attrs["source"])  # some show it with and without
    return new_figure([runs.assign_attrs(source=source)], rows, columns, **sharing)


def style(model: str) -> dict[str, Any]:
    if model == "dns":
        return {"color": "black", "linestyle": "-", "label": "our DNS"}
    name = model.upper()
    return {"color": COLOURS[name], "linestyle": "--" if name.endswith("DD") else "-", "label": name}


def formula(species: str) -> str:
    return species.replace("2", "₂")


def curves(axes: Axes, x: xr.DataArray, values: xr.DataArray, spread: xr.DataArray | None = None) -> None:
    """A line for each model, in a band of ± `spread`. Dots show the bins that have empty neighbours."""
    for model in values.model.values:
        line, look = values.sel(model=model), style(model)
        axes.plot(x, line, marker="o" if x.name == "c" else "", markersize=2.5, **look)
        if spread is not None:
            half = spread.sel(model=model)
            axes.fill_between(x, line - half, line + half, color=look["color"], alpha=0.2, linewidth=0)


def rate_ratios(
    panels: list[Axes], x: Quantity, quantity: Quantity, runs: xr.Dataset, dns: xr.Dataset
) -> None:
    """Λ/Λ_O2 of the EMST models and of their `dns`, one species in each panel. `x` gives the abscissa."""
    shown = [(x(it), *estimate(quantity, it)) for it in (runs.sel(model=["emst", "emst-dd"]), dns)]
    for axes, species in zip(panels, RATE_SPECIES, strict=True):
        axes.axhline(1, **style("iem"), linewidth=1)
        for along, ratio, error in shown:
            curves(axes, along, ratio.sel(species=species), error.sel(species=species))
        axes.set_ylabel(rf"$\Lambda$ of {formula(species)} / $\Lambda$ of O₂")
        if species == "N2":
            axes.axhline(0, color="0.6", linewidth=0.6)


def scatter(axes: Axes, runs: xr.Dataset, dns: xr.Dataset, species: str) -> None:
    """The particles of all seeds at τ_f, the DNS's conditional mean and rms, and the laminar start."""
    curves(axes, dns.c, *pooled(reported(dns.sel(species=species)), "Y"))
    c, Y = runs.particle_c, runs.particle_Y.sel(species=species)
    for model in runs.model.values:
        points = [values.sel(model=model).isel(snapshot_time=-1).values.ravel() for values in (c, Y)]
        axes.plot(*points, **style(model) | _DOTS)
    first_c, first_Y = (values.isel(model=0, snapshot_time=0).values.ravel() for values in (c, Y))
    order = np.argsort(first_c)
    axes.plot(first_c[order], first_Y[order], **_LAMINAR)
    axes.set(xlim=(0, 1), ylabel=f"mass fraction of {formula(species)}")


def diffusion_rate(axes: Axes, runs: xr.Dataset, species: str) -> None:
    """The conditional mean of Γ, in a band of its conditional rms."""
    mean, rms = pooled(nearby(runs.sel(species=species)), "diffusion")
    axes.axhline(0, color="0.6", linewidth=0.6)
    curves(axes, runs.c, mean, rms)
    axes.set(xlim=(0, 1), ylabel=f"diffusion rate of {formula(species)}, 1/s")


def legend(figure: Figure) -> None:
    """In one row above the figure, with dots large enough to show their colour."""
    lines = {
        name: handle
        for axes in figure.axes
        for handle, name in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    look: dict[str, Any] = {"frameon": False, "markerscale": 2, "columnspacing": 1.0, "handletextpad": 0.4}
    figure.legend(lines.values(), lines, loc="outside upper center", ncols=len(lines), **look)
