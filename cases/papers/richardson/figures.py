"""The figures of the paper and of its supplement."""

from functools import partial
from typing import Any

from matplotlib.figure import Figure

from tpdf._figures.style import COLOURS, new_figure
from tpdf._reproduce.paper import Results
from tpdf.cases.papers.richardson import panels
from tpdf.cases.papers.richardson import quantities as q
from tpdf.cases.papers.richardson.ensemble import dns_of, ensemble, estimate, pooled
from tpdf.cases.papers.richardson.laminar import TRANSPORT_MODELS
from tpdf.cases.papers.richardson.panels import PROGRESS, canvas, curves, formula, legend
from tpdf.cases.papers.richardson.runs import FLAME_TIME, SLOT_WIDTH

_ACROSS = "distance from the centre $y/H$"
_KERNELS = ("inert", "reacting")
_TIME = r"time $t/\tau_f$"


def frequencies(results: Results) -> Figure:
    figure, axes = canvas(dns_of(results, "reacting"), 1, 1)
    for flow, dashes in zip(_KERNELS, ("--", "-"), strict=True):
        dns = dns_of(results, flow).mean(["model", "seed"])
        rates = {"ε/k": (dns.epsilon / dns.k, "0.6"), "Λ of O₂": (dns.mixing_rate.sel(species="O2"), "black")}
        for name, (rate, colour) in rates.items():
            axes[0, 0].plot(
                dns.time / FLAME_TIME, rate, color=colour, linestyle=dashes, label=f"{name}, {flow}"
            )
    axes[0, 0].set(xlabel=_TIME, ylabel="1/s", ylim=(0, None))
    legend(figure)
    return figure


def kernel_rates(results: Results) -> Figure:
    kernels = [ensemble(results, flow) for flow in _KERNELS]
    figure, axes = canvas(kernels[0], len(q.RATE_SPECIES), 2, sharex=True, sharey="row")
    figure.set_figheight(9.5)
    for column, flow, runs in zip(axes.T, _KERNELS, kernels, strict=True):
        ratios = partial(q.rate_ratio, over=())
        panels.rate_ratios(list(column), lambda it: it.time / FLAME_TIME, ratios, runs, dns_of(results, flow))
        column[0].set_title(flow)
        column[-1].set_xlabel(_TIME)
    return _finished(figure)


def mean_progress(results: Results) -> Figure:
    runs = ensemble(results, "reacting")
    figure, axes = canvas(runs, 1, 2)
    for each in dns_of(results, "reacting"), runs:
        mean, error = estimate(lambda some: some[["c_mean", "T_mean"]].to_dataarray().mean("seed"), each)
        for panel, name, text in zip(axes[0], mean["variable"], (PROGRESS, "temperature, K"), strict=True):
            curves(panel, each.time / FLAME_TIME, mean.sel(variable=name), error.sel(variable=name))
            panel.set(xlabel=_TIME, ylabel=f"Favre mean {text}")
    legend(figure)
    return figure


def progress_pdfs(results: Results) -> Figure:
    kernels = [ensemble(results, flow) for flow in _KERNELS]
    figure, axes = canvas(kernels[0], 1, 2, sharey=True)
    for panel, flow, runs in zip(axes[0], _KERNELS, kernels, strict=True):
        for each in dns_of(results, flow), runs:
            pdf = q.reported(each).c_pdf.mean(["seed", "time"])
            curves(panel, each.c, pdf.where(pdf > 0))
        panel.set(title=flow, xlabel=PROGRESS, ylabel="Favre PDF of $c$", yscale="log", xlim=(0, 1))
    return _finished(figure)


def hydrogen_and_monoxide(results: Results) -> Figure:
    kernels = [ensemble(results, flow) for flow in _KERNELS]
    figure, axes = canvas(kernels[0], 2, 2, sharex=True, sharey="col")
    for row, flow, runs in zip(axes, _KERNELS, kernels, strict=True):
        for panel, species in zip(row, ("H2", "CO"), strict=True):
            panels.scatter(panel, runs, dns_of(results, flow), species)
            panel.set_title(f"{formula(species)}, {flow}")
    for panel in axes[-1]:
        panel.set_xlabel(PROGRESS)
    legend(figure)
    return figure


def nitrogen(results: Results) -> Figure:
    runs = ensemble(results, "reacting")
    figure, axes = canvas(runs, 1, 1)
    panels.scatter(axes[0, 0], runs, dns_of(results, "reacting"), "N2")
    axes[0, 0].set_xlabel(PROGRESS)
    legend(figure)
    return figure


def kernel_diffusion(results: Results, models: tuple[str, str]) -> Figure:
    runs = ensemble(results, "reacting")
    figure, axes = canvas(runs, 2, 3, sharex=True)
    for row, model in zip(axes, models, strict=True):
        for panel, species in zip(row, q.DIFFUSION_SPECIES, strict=True):
            panels.diffusion_rate(panel, dns_of(results, "reacting"), species)
            panels.diffusion_rate(panel, runs.sel(model=[model]), species)
    for panel in axes[-1]:
        panel.set_xlabel(PROGRESS)
    legend(figure)
    return figure


def laminar_flames(results: Results) -> Figure:
    flames = [results["laminar", transport] for transport in TRANSPORT_MODELS]
    figure, axes = new_figure(flames, 1, 2, sharex=True)
    looks: list[dict[str, Any]] = [{"color": "0.6", "linewidth": 3}, {"color": "black", "linestyle": "--"}]
    for panel, name, text in zip(
        axes[0], ("T", "Y_N2"), ("temperature, K", "mass fraction of N₂"), strict=True
    ):
        for flame, transport, look in zip(flames, TRANSPORT_MODELS, looks, strict=True):
            panel.plot(1e3 * flame.x, flame[name], label=transport, **look)
        panel.set(xlabel="distance, mm", ylabel=text, xlim=(-1.5, 1.5))
    legend(figure)
    return figure


def bunsen_dns_rates(results: Results) -> Figure:
    dns = dns_of(results, "bunsen")
    figure, axes = canvas(dns, 1, 1)
    panel, y = axes[0, 0], dns.y / SLOT_WIDTH
    ratio, error = (it.sel(model="dns") for it in estimate(q.brush_ratio, dns))
    for species, colour in zip(q.RATE_SPECIES, COLOURS.values(), strict=False):
        line, half = ratio.sel(species=species), error.sel(species=species)
        panel.plot(y, line, color=colour, label=formula(species))
        panel.fill_between(y, line - half, line + half, color=colour, alpha=0.2, linewidth=0)
    panel.axhline(0, color="0.6", linewidth=0.6)
    panel.set(xlabel=_ACROSS, ylabel=r"$\Lambda$ over $\Lambda$ of O₂", xlim=(0, None))
    legend(figure)
    return figure


def bunsen_rates(results: Results) -> Figure:
    runs, dns = ensemble(results, "bunsen"), dns_of(results, "bunsen")
    figure, axes = canvas(runs, 2, 3, sharex=True)
    for each in dns, runs:
        curves(axes[0, 0], each.y / SLOT_WIDTH, q.reported(each).c_mean.mean(["seed", "time"]))
    axes[0, 0].set(ylabel=f"Favre mean {PROGRESS}", xlim=(0, 1.5))
    panels.rate_ratios(list(axes.flat[1:]), lambda it: it.y / SLOT_WIDTH, q.brush_ratio, runs, dns)
    for panel in axes[-1]:
        panel.set_xlabel(_ACROSS)
    legend(figure)
    return figure


def bunsen_monoxide(results: Results) -> Figure:
    runs = ensemble(results, "bunsen")
    figure, axes = canvas(runs, 1, 3)
    shown = dns_of(results, "bunsen"), runs.sel(model=["iem"]), runs.sel(model=["emst"])
    for panel, each in zip(axes[0], shown, strict=True):
        panels.diffusion_rate(panel, each, "CO")
        panel.set_xlabel(PROGRESS)
    legend(figure)
    return figure


def bunsen_conditionals(results: Results) -> Figure:
    runs = ensemble(results, "bunsen").sel(model=["emst", "emst-dd"])
    figure, axes = canvas(runs, 3, 2, sharex=True)
    for each in dns_of(results, "bunsen"), runs:
        mean, rms = pooled(q.reported(each), "Y")
        for panel, species in zip(axes[:, 0], ("H2", "CO", "N2"), strict=True):
            curves(panel, each.c, mean.sel(species=species), rms.sel(species=species))
            panel.set_ylabel(f"mass fraction of {formula(species)}")
        for panel, species in zip(axes[:, 1], ("H2", "CO", "O2"), strict=True):
            panels.diffusion_rate(panel, each, species)
    for panel in axes[-1]:
        panel.set_xlabel(PROGRESS)
    legend(figure)
    return figure


def _finished(figure: Figure) -> Figure:
    """For panels that share their axes along each row."""
    for panel in figure.axes:
        panel.label_outer()
    legend(figure)
    return figure
