"""The figure of a calibration: the error against each key's value."""

import numpy as np
from matplotlib.figure import Figure

from tpdf._figures.panels import Results
from tpdf._figures.style import COLOURS, add_legend, as_typed, new_figure, plot_band

CALIBRATION = "tpdf calibration"
"""A calibration's attribute "format"."""


def draw_calibration(results: Results) -> Figure:
    """Each curve is along one key, with the others at their best. The runs vary them all."""
    (fit,) = results
    figure, grid = new_figure(results, 1, fit.sizes["key"], sharey=True)
    for axes, key in zip(grid[0], fit.key.values, strict=True):
        own, colour = fit.sel(key=key), COLOURS["IEM"]
        # The fit levels off at its ceiling, and there it says nothing.
        curve = 100 * own.curve_error.where(own.curve_error < 0.98 * fit.ceiling)
        axes.plot(own.value, 100 * own.error, "o", color="0.3", markersize=3.5, label="runs")
        axes.plot(own.curve_value, curve, color=colour, label="fit")
        plot_band(axes, own.curve_value, curve, 100 * own.curve_error_se, colour)
        axes.axhline(100 * float(fit.ceiling), color="0.6", linestyle=":", label="worse runs count as this")
        best, error = float(own.best), float(own.best_se)
        axes.axvline(best, color=COLOURS["EMST"], label="best")
        axes.axvspan(
            *np.clip([best - error, best + error], *own.curve_value.values[[0, -1]]),
            color=COLOURS["EMST"],
            alpha=0.15,
            linewidth=0,
        )
        axes.set(
            xlabel=as_typed(key),
            title=f"{best:.3g} ± {error:.2g}",
            xscale="log" if own.is_logarithmic else "linear",
        )
    grid[0, 0].set(ylabel=f"error, % ({', '.join(fit.statistic.values)})", ylim=(0, None))
    add_legend(figure, grid[0, 0])
    return figure
