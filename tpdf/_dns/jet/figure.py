"""The figure of a DNS: sections through the flame, the evidence of its resolution, and its extinction."""

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from tpdf._dns.jet.observer import Record
from tpdf._dns.jet.start import JetStart
from tpdf._figures.style import new_figure

_SECTIONS_AT = (0.2, 0.4, 0.6, 0.8)
"""Shares of the run."""
_SHARES = {"burning_share": ("surface that burns", "-"), "stoichiometric_share": ("mass near $Z_{st}$", "--")}


def draw_dns(start: JetStart, records: dict[int, Record], found: xr.Dataset, table: xr.Dataset) -> Figure:
    jet = start.case.jet
    sections = [(start.meshes[i], T) for i, record in records.items() for T in record.checks.T_section]
    figure, (top, bottom) = new_figure([table], 2, 4, height_ratios=(2, 1))
    figure.set_figheight(7.2)
    limits = {
        "vmin": min(T.values.min() for _, T in sections),
        "vmax": max(T.values.max() for _, T in sections),
    }
    shown = [sections[np.argmin(abs(found.time.values - it * found.time.values[-1]))] for it in _SECTIONS_AT]
    reach = shown[-1][0].size[1] / 2 / jet.height
    for axes, (mesh, section) in zip(top, shown, strict=True):
        x, y = np.append(mesh.faces["x"], mesh.size[0]) / jet.height, mesh.faces["y"] / jet.height
        image = axes.pcolormesh(x, y, section, cmap="inferno", rasterized=True, **limits)
        title = f"{float(section.time) / jet.jet_time:.3g} jet times"
        axes.set(xlabel="x/H", ylim=(-reach, reach), aspect="equal", title=title, facecolor="0.25")
    top[0].set_ylabel("y/H")
    figure.colorbar(image, ax=top, label="temperature, K", shrink=0.8)

    time = found.time.values / jet.jet_time
    bottom[0].plot(time, found.spacing_over_kolmogorov, color="black")
    bottom[0].set(ylabel="largest Δ/η", ylim=(0, None))
    if "OH_cells" in found:
        bottom[1].plot(time, found.OH_cells, color="black")
    bottom[1].set(ylabel="cells across the OH layer", ylim=(0, None), visible="OH_cells" in found)
    total = float(found.variance_dissipated[-1])
    bottom[2].plot(time, found.variance_dissipated / total, color="black", label="dissipated")
    bottom[2].plot(
        time, found.variance_unexplained / total, color="black", linestyle="--", label="unexplained"
    )
    bottom[2].set(ylabel="variance of Z, share of total")
    bottom[2].legend(frameon=False)
    for name, (label, line) in _SHARES.items():
        if name in found:
            bottom[3].plot(time, found[name], color="black", linestyle=line, label=label)
            bottom[3].legend(frameon=False, loc="upper center")
    bottom[3].set(ylabel="share", ylim=(0, 1.4), yticks=[0, 0.5, 1], visible="stoichiometric_share" in found)
    for axes in bottom:
        axes.set(xlabel="time, jet times", xlim=(0, time[-1]))
    return figure
