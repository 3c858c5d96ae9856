"""The figures that are made of lines."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tpdf._figures.style import REFERENCE_STYLE
from tpdf.cases.papers.krisman.jet import Jet, at
from tpdf.cases.papers.krisman.layout import LABELS, TIME, Y, add_legend, heading, reach, sheet, styles
from tpdf.cases.papers.krisman.measures import peaks

_INPUT_TIMES = (5, 10, 20, 30, 45)
_PAPER_C_PHI = (1.6, 2.1)


def draw_inputs(jet: Jet) -> Figure:
    figure, ((left, right),) = sheet([jet], 1, 2, None, width=4, sharex=True)
    height, jet_time = (jet.first.attrs[name] for name in ("jet_height", "jet_time"))
    for index, time in enumerate(_INPUT_TIMES):
        flow, grey = at(jet.first, time), str(0.75 * (1 - index / (len(_INPUT_TIMES) - 1)))
        left.plot(flow.y, flow.diffusivity * jet_time / height**2, color=grey, label=f"{TIME} = {time}")
        right.plot(flow.y, flow.mixing_frequency * jet_time, color=grey)
    left.set(xlabel=Y, ylabel=r"$\Gamma/(H\,\Delta U)$", title="Turbulent diffusivity", ylim=0)
    right.set(
        xlabel=Y, ylabel=r"$\Omega\,H/\Delta U$", title="Mixing frequency", ylim=0, xlim=(0, reach([jet]))
    )
    figure.legend(loc="outside upper center", ncols=len(_INPUT_TIMES), frameon=False)
    return figure


def draw_profiles(
    jets: Sequence[Jet], variable: str, times: Sequence[float] = (), name: str = "{}"
) -> Figure:
    """A row for each jet, and a column for each time: by default the paper's two."""
    times = times or jets[0].times
    figure, grid = sheet(jets, len(jets), len(times), variable, width=3.7, sharex=True, sharey=True)
    for jet, row in zip(jets, grid, strict=True):
        for time, axes in zip(times, row, strict=True):
            _plot_profiles(axes, jet, variable, time)
    for axes in grid.flat:
        axes.set_xlim(0, reach(jets))
        axes.label_outer()
    add_legend(figure, jets, variable, name)
    return figure


def draw_convergence(jets: Sequence[Jet], name: str) -> Figure:
    figure, grid = sheet(jets, len(jets), 2, "T_mean", width=3.7, sharex=True, sharey="col")
    for jet, row in zip(jets, grid, strict=True):
        for variable, axes in zip(("T_mean", "Z_mean"), row, strict=True):
            _plot_profiles(axes, jet, variable, 45)
            axes.set(xlim=(0, reach(jets)), xlabel=Y if jet is jets[-1] else "")
    add_legend(figure, jets, "T_mean", name)
    return figure


def draw_peaks(jets: Sequence[Jet]) -> Figure:
    figure, grid = sheet(jets, 1, len(jets), "T_mean", width=3.1, sharey=True)
    for jet, axes in zip(jets, grid.flat, strict=True):
        plot_peaks(axes, jet)
        axes.set(title=heading(jet), ylabel=axes.get_ylabel() if axes in grid[:, 0] else "")
    add_legend(figure, jets, "T_mean")
    return figure


def plot_peaks(axes: Axes, jet: Jet) -> None:
    if (reference := jet.reference_with("T_mean")) is not None:
        axes.plot(reference.time, peaks(reference), label="reference", **REFERENCE_STYLE)
    for (label, run), style in zip(jet.runs.items(), styles(jet), strict=True):
        axes.plot(run.time, peaks(run), label=label, **style)
    axes.set(xlabel=TIME, ylabel="peak of mean T, K", xlim=(0, float(jet.first.time[-1])))


def draw_c_phi(jets: Sequence[Jet]) -> Figure:
    figure, ((axes,),) = sheet(jets, 1, 1, "c_phi_mean", width=7.0)
    axes.axhspan(*_PAPER_C_PHI, color="0.88", label="the range in the paper's text")
    for jet, dashes in zip(jets, ("-", "--", ":"), strict=False):
        if (reference := jet.reference_with("c_phi_mean")) is not None:
            axes.plot(reference.time, reference.c_phi_mean, dashes, label=heading(jet), **REFERENCE_STYLE)
    axes.set(xlabel=TIME, ylabel=r"implied $C_\phi$", xlim=0, ylim=(0, 5))
    figure.legend(loc="outside upper center", ncols=2, frameon=False)
    return figure


def _plot_profiles(axes: Axes, jet: Jet, variable: str, time: float) -> None:
    time = jet.nearest(time)
    if (reference := jet.reference_with(variable)) is not None:
        axes.plot(reference.y, at(reference, time)[variable], **REFERENCE_STYLE)
    for run, style in zip(jet.runs.values(), styles(jet), strict=True):
        axes.plot(run.y, at(run, time)[variable], **style)
    axes.set(xlabel=Y, ylabel=LABELS[variable])
    axes.set_title(f"{heading(jet)}, {TIME} = {round(time, 1):g}", fontsize="medium")
