"""The figure of a box's DNS: sections through its first seed, its mixing, and its resolution."""

import xarray as xr
from matplotlib.figure import Figure

from tpdf._dns.box.start import BoxStart
from tpdf._figures.style import new_figure, scale_for
from tpdf._tables.format.box import condition_of, pooled


def draw_box(start: BoxStart, table: xr.Dataset, checks: xr.Dataset, found: xr.Dataset) -> Figure:
    figure, (top, bottom) = new_figure([table], 2, 4, height_ratios=(3, 2))
    figure.set_figheight(6.4)
    seconds, unit = scale_for([table.time])
    time, side, sections = table.time.values / seconds, 1e3 * start.mesh.size[0], checks.T_section[0]
    look = {"vmin": float(sections.min()), "vmax": float(sections.max()), "extent": (0, side, 0, side)}
    for third, axes in enumerate(top):
        index = round(third / 3 * (len(time) - 1))
        image = axes.imshow(sections[index], cmap="inferno", origin="lower", **look)
        axes.set(xlabel="x, mm", title=f"{time[index]:.3g} {unit}")
    top[0].set_ylabel("y, mm")
    figure.colorbar(image, ax=top, label="temperature, K", shrink=0.8)

    means, total = pooled(table), found.variance_dissipated[-1]
    panels = {
        "1/s": {f"Ω of {condition_of(table)}": means.mixing_frequency, "ε/k": means.epsilon / means.k},
        "largest Δ/η": {"": found.spacing_over_kolmogorov},
        "cells across the front": {"": found.cells_in_front},
        f"variance of {condition_of(table)}, share of total": {
            "dissipated": found.variance_dissipated / total,
            "unexplained": found.variance_unexplained / total,
        },
    }
    for axes, (meaning, curves) in zip(bottom, panels.items(), strict=True):
        for (name, values), dashes in zip(curves.items(), ("-", "--"), strict=False):
            axes.plot(time, values, color="black", linestyle=dashes, label=name)
        axes.set(xlabel=f"time, {unit}", ylabel=meaning, xlim=(0, time[-1]), ylim=min(axes.get_ylim()[0], 0))
        if len(curves) > 1:
            axes.legend(frameon=False)
    return figure
