"""The figure of the slot jet's DNS: sections through its first seed, and its regime along the flame."""

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from tpdf._dns.slot.evidence import REGIME, stations
from tpdf._dns.slot.start import SlotStart
from tpdf._figures.style import new_figure

_HISTORIES = {name: REGIME[name] for name in ("intensity", "karlovitz", "damkoehler")} | {
    "burning_speed": "burning speed over S_L"
}


def draw_slot(start: SlotStart, table: xr.Dataset, sections: xr.DataArray, found: xr.Dataset) -> Figure:
    figure, (top, bottom) = new_figure([table], 2, 4, height_ratios=(3, 2))
    figure.set_figheight(6.8)
    mesh, width, distance = start.mesh, start.case.bunsen.slot_width, 1e3 * found.x.values
    edges = np.append(mesh.faces["x"], mesh.size[0]) / width, mesh.faces["y"] / width
    look = {"vmin": float(sections.min()), "vmax": float(sections.max()), "cmap": "inferno"}
    for third, axes in enumerate(top):
        index = round(third / 3 * (len(distance) - 1))
        image = axes.pcolormesh(*edges, sections[index], rasterized=True, **look)
        title = f"{1e6 * float(sections.time[index]):.3g} µs, for {distance[index]:.3g} mm"
        axes.set(xlabel="along the stream, slot widths", aspect="equal", title=title)
    top[0].set_ylabel("y, slot widths")
    figure.colorbar(image, ax=top, label="temperature, K", shrink=0.8)

    wanted = stations(start)
    for axes, (name, meaning) in zip(bottom, _HISTORIES.items(), strict=True):
        axes.plot(distance, found[name], color="black", label="the DNS's core")
        if wanted is not None and name in wanted:
            axes.plot(1e3 * wanted.x, wanted[name], "o", color="0.4", label="bunsen.turbulence")
        axes.set(xlabel="distance from the slot, mm", ylabel=meaning, xlim=(0, None), ylim=(0, None))
    bottom[0].legend(frameon=False)
    return figure
