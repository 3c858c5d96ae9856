"""Figs. 1 to 5."""

from collections.abc import Collection
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tpdf._figures.style import COLOURS, add_legend, new_figure
from tpdf._reproduce.paper import Name, Plot, Results
from tpdf.cases.papers.ren_pope import exact
from tpdf.cases.papers.ren_pope.quantities import (
    dissipation_between,
    extinction_range,
    mass_between,
    opposed,
    searched_time,
    stationary,
    water_balance,
)
from tpdf.cases.papers.ren_pope.runs import (
    CASE,
    MODELS,
    PAPERS_RATIO,
    RATIOS,
    RESIDENCE_TIME,
    SEARCHES,
    starting_with,
)

_EDGES = np.linspace(0, 1, 26)
_CENTRES = (_EDGES[1:] + _EDGES[:-1]) / 2
_FINE = np.linspace(0, 1, 501)
_EXACT: dict[str, Any] = {"color": "black", "linewidth": 1.0}
_DASHES = ("-", "--", "-.", ":")
_Z, _RATIO = "mixture fraction Z", r"$\tau_\mathrm{mix}/\tau_\mathrm{res}$"
_TIMES = {"residence_time": r"$\tau_\mathrm{res}$", "mixing_time": r"$\tau_\mathrm{mix}$"}
_CHI_ST = r"$\langle\chi|Z_\mathrm{st}\rangle/\tilde\chi$"


def plots(names: Collection[Name]) -> list[Plot]:
    every_ratio, one_ratio = (
        starting_with(names, "stationary"),
        starting_with(names, "stationary", PAPERS_RATIO),
    )
    return [
        Plot(
            1,
            "The PDF of mixture fraction for four ratios of the mixing time to the residence time of 2 ms. "
            "The dots are IEM's exact PDF (Eq. 17) in the same bins. Each key gives the rms of Z.",
            draw_pdfs,
            every_ratio,
        ),
        Plot(
            2,
            "The particles of one run at its end, with chemical equilibrium, and below them the stationary "
            "PDFs of mixture fraction. The residence time is 2 ms and the mixing time 0.7 ms.",
            draw_scatter,
            one_ratio,
        ),
        Plot(
            3,
            "The mean temperature near the stoichiometric mixture fraction on the way to extinction: "
            "(a, b) as both times shorten, and (c) as mixing slows. Lines join one seed's trials, and a star "
            "marks the last that burns. The bars span the extinction points of all seeds.",
            draw_extinction,
            [*starting_with(names, "extinction"), *starting_with(names, "approach"), ("stirred",)],
        ),
        Plot(
            4,
            "The conditional scalar dissipation that a model implies, over its mean (Eqs. 6 and 7): "
            "(a) of IEM; (b) of IEM within 0.05 of the stoichiometric mixture fraction, for three feeds Φ; "
            "(c) there, for each model at Φ = 1. Black lines are exact (Eq. 22); marks are from particles.",
            draw_dissipation,
            every_ratio,
        ),
        Plot(
            5,
            "IEM in the reactor of Fig. 2: (a) the conditional mean Q of the mass fraction of water; (b) the "
            "implied dissipation; (c) the reaction rate S, from the balance of Q, and the term −½χQ″ that "
            "equals it in CMC (Eq. 9). Where the two have opposite signs, the panels are shaded.",
            draw_cmc_balance,
            starting_with(one_ratio, "stationary", PAPERS_RATIO, "IEM"),
        ),
    ]


def draw_pdfs(results: Results) -> Figure:
    figure, panels = new_figure([], 2, 2, sharex=True, sharey=True)
    for axes, ratio in zip(panels.flat, RATIOS, strict=True):
        for model in MODELS:
            rms = float(stationary(results, ratio, model).Z_rms.mean())
            _plot_pdf(axes, results, ratio, model, f"{model}, {rms:.3f}")
        _plot_exact_pdf(axes, ratio, f"IEM exact, {exact.variance(ratio) ** 0.5:.3f}")
        axes.set(title=f"{_RATIO} = {ratio:g}", xlabel=_Z, ylabel="PDF of Z", yscale="log", ylim=(0.01, 60))
        axes.legend(frameon=False, fontsize="small", loc="upper right")
        axes.label_outer()
    return figure


def draw_scatter(results: Results) -> Figure:
    figure, panels = new_figure([], 2, 3, sharex=True, sharey="row")
    equilibrium = exact.feed_of(CASE).equilibrium_temperature(_FINE[::2])
    for (above, below), model in zip(panels.T, MODELS, strict=True):
        particles = results["stationary", PAPERS_RATIO, model, 0].isel(snapshot_time=-1)
        above.plot(_FINE[::2], equilibrium, label="chemical equilibrium", **_EXACT)
        above.scatter(particles.particle_Z, particles.particle_T, 5, COLOURS[model], linewidths=0, zorder=3)
        above.set(title=model, ylabel="temperature, K")
        _plot_pdf(below, results, PAPERS_RATIO, model, None)
        below.set(xlabel=_Z, ylabel="PDF of Z")
    _plot_exact_pdf(panels[1, 0], PAPERS_RATIO, "IEM exact (Eq. 17)")
    for axes in panels.flat:
        axes.label_outer()
    add_legend(figure, *panels[:, 0])
    return figure


def draw_extinction(results: Results) -> Figure:
    figure, (panels,) = new_figure([], 1, 3, sharey=True)
    for axes, (panel, search) in zip(panels, SEARCHES.items(), strict=True):
        time = searched_time(panel)
        for row, model in enumerate(MODELS):
            trials = results["extinction", panel, model, 0]
            burning, colour = trials.isel(trial=trials.burning.values), COLOURS[model]
            points = dict(zip(1e3 * burning[time].values, burning.T_stoich.values, strict=True))
            if time == "mixing_time":
                for name in starting_with(results, "approach"):
                    if name[2] == model:
                        points[1e3 * name[1] * RESIDENCE_TIME] = results[name].stationary_T_stoich.item()
            axes.plot(*zip(*sorted(points.items()), strict=True), ".-", color=colour, label=model)
            axes.plot(1e3 * burning[time][-1], burning.T_stoich[-1], "*", color=colour, markersize=12)
            span, height = 1e3 * np.array(extinction_range(results, panel, model)), [0.03 + 0.025 * row] * 2
            axes.plot(span, height, "|-", color=colour, transform=axes.get_xaxis_transform())
        if time == "residence_time":
            stirred = results["stirred",]
            axes.plot(1e3 * stirred[time], stirred["T"], label="perfectly stirred (Cantera)", **_EXACT)
            fixed = f"{_RATIO} = {search.ratio:g}"
        else:
            fixed = f"{_TIMES['residence_time']} = {1e3 * search.residence_time:g} ms"
        axes.set(title=f"({panel}) {fixed}", xlabel=f"{_TIMES[time]}, ms", xscale="log", ymargin=0.15)
        axes.xaxis.set_major_formatter("{x:g}")
    panels[0].set_ylabel(r"$\langle T|Z_\mathrm{st}\rangle$, K")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=4, frameon=False)
    return figure


def draw_dissipation(results: Results) -> Figure:
    figure, ((profiles, feeds, models),) = new_figure([], 1, 3)
    for ratio, dashes in zip(RATIOS, _DASHES, strict=True):
        label = f"{_RATIO} = {ratio:g}"
        profiles.plot(_CENTRES, exact.iem_dissipation(_EDGES, ratio), dashes, label=label, **_EXACT)
        found = dissipation_between(stationary(results, ratio, "IEM"), ratio, _EDGES).mean(axis=0)
        profiles.plot(_CENTRES, found, ".", color=COLOURS["IEM"], markersize=4)
    profiles.set(title="(a) IEM", xlabel=_Z, ylabel=r"$\langle\chi|Z\rangle/\tilde\chi$", yscale="log")

    ratios = np.geomspace(0.7 * RATIOS[0], 1.4 * RATIOS[-1])
    for feed, dashes in zip((1.0, 0.7, 1.3), _DASHES, strict=False):
        curve = [exact.iem_dissipation(exact.BAND, ratio, feed * exact.Z_ST) for ratio in ratios]
        feeds.plot(ratios, curve, dashes, label=f"Φ = {feed:g}", **_EXACT)
        if feed == 1:
            models.plot(ratios, curve, label="IEM exact", **_EXACT)
    for model in MODELS:
        seeds = np.hstack([dissipation_between(stationary(results, r, model), r) for r in RATIOS])
        models.plot(
            RATIOS, seeds.mean(axis=0), "o" if model == "IEM" else "o-", color=COLOURS[model], label=model
        )
    for axes, title in (feeds, "(b) IEM"), (models, "(c) Φ = 1"):
        axes.set(title=title, xlabel=_RATIO, ylabel=_CHI_ST, xscale="log", yscale="log")
        axes.xaxis.set_major_formatter("{x:g}")
    profiles.set_ylim(bottom=0.01)  # room for the legend
    for axes in profiles, feeds, models:
        axes.legend(frameon=False, fontsize="small")
    return figure


def draw_cmc_balance(results: Results) -> Figure:
    figure, (panels,) = new_figure([], 1, 3, sharex=True)
    balance, state, colour = water_balance(results), stationary(results, PAPERS_RATIO, "IEM"), COLOURS["IEM"]
    mean, (water, dissipation, rates) = balance.mean("seed"), panels
    water.plot(mean.Z, mean.Q, color=colour)
    water.set(title="(a)", ylabel=r"$Q = \langle Y_\mathrm{H_2O}|Z\rangle$")

    scale = exact.variance(PAPERS_RATIO) / (PAPERS_RATIO * RESIDENCE_TIME)
    curve = scale * exact.iem_dissipation(_FINE, PAPERS_RATIO)
    dissipation.plot((_FINE[1:] + _FINE[:-1]) / 2, curve, label="exact (Eq. 22)", **_EXACT)
    found = scale * dissipation_between(state, PAPERS_RATIO, _EDGES).mean(axis=0)
    dissipation.plot(_CENTRES, found, ".", color=colour, label="IEM")
    dissipation.set(title="(b)", ylabel=r"$\langle\chi|Z\rangle$, 1/s", ylim=(0, 1.25 * curve.max()))

    rates.plot(mean.Z, mean.reaction, color=colour, label="S")
    rates.plot(mean.Z, mean.diffusion, "--", color="0.35", linewidth=1, label="−½χQ″")
    rates.set_yscale("symlog", linthresh=100)
    rates.set(title="(c)", ylabel="rate, 1/s (linear within ±100)")
    half_bin = 0.5 / state.sizes["Z"]
    for axes in panels:
        axes.set_xlabel(_Z)
        for Z in opposed(balance).values:
            axes.axvspan(Z - half_bin, Z + half_bin, color="0.85", linewidth=0)
    for axes in dissipation, rates:
        axes.legend(frameon=False, fontsize="small")
    return figure


def _plot_pdf(axes: Axes, results: Results, ratio: float, model: str, label: str | None) -> None:
    masses = mass_between(stationary(results, ratio, model), _EDGES).mean(axis=0)
    axes.stairs(
        masses / np.diff(_EDGES), _EDGES, baseline=None, color=COLOURS[model], linewidth=1.5, label=label
    )


def _plot_exact_pdf(axes: Axes, ratio: float, label: str) -> None:
    pdf = np.diff(exact.iem_cumulative(_EDGES, ratio)) / np.diff(_EDGES)
    axes.plot(_CENTRES, pdf, ".", color="black", markersize=3.5, label=label)
