"""A sweep's single numbers, each against a key that was varied."""

from collections.abc import Sequence
from itertools import cycle, product

import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tpdf._figures.style import COLOURS, add_legend, as_typed, label, new_figure
from tpdf._results.reference import JUDGED, errors
from tpdf._results.seeds import point_label, runs_of, standard_error_over_seeds, varied_keys

_MOST_PANELS = 9


def single_numbers(study: xr.Dataset) -> xr.Dataset:
    """The variables that have one value for each run, and a temporal jet's errors over all its times."""
    dims = study.complete.dims
    names = [name for name, it in study.items() if it.dtype.kind == "f" and it.dims == dims]
    numbers = study[[name for name in names if not str(name).endswith("_se")]]
    has_profiles = all(name in study.coords and study[name].ndim for name in ("reference_time", "time", "y"))
    for values in product(*(study[key].values for key in dims)) if has_profiles else ():
        point = dict(zip(dims, values, strict=True))
        for name, error in (it for run in runs_of(study.sel(point, drop=True)) for it in errors(run).items()):
            if f"{name}_error" not in numbers:
                blank = xr.full_like(study.complete, float("nan"), float)
                numbers[f"{name}_error"] = blank.assign_attrs(long_name=f"relative error in {JUDGED[name]}")
            numbers[f"{name}_error"].loc[point] = error
    return numbers


def draw_numbers(study: xr.Dataset, numbers: xr.Dataset, names: Sequence[str] = ()) -> Figure:
    """Means over the seeds, with bars of one standard error. By default the errors come first."""
    names = names or sorted(map(str, numbers), key=lambda name: not name.endswith("_error"))[:_MOST_PANELS]
    columns = 2 if len(names) == 4 else min(len(names), 3)
    sources = [xr.Dataset(attrs={"source": source}) for source in study.source.values.ravel()]
    figure, grid = new_figure(sources, -(-len(names) // columns), columns)
    for axes, name in zip(grid.flat, names, strict=False):
        _plot_number(axes, numbers[name], varied_keys(study) or ["seed"])
    for axes in grid.flat[len(names) :]:
        axes.remove()
    if len(varied_keys(study)) > 1:
        add_legend(figure, grid[0, 0])
    return figure


def _plot_number(axes: Axes, values: xr.DataArray, keys: list[str]) -> None:
    """Against the first key that is a number, with a line for each combination of the others."""
    along = next((key for key in keys if values[key].dtype.kind in "fi"), keys[0])
    others = [key for key in keys if key != along]
    is_number = values[along].dtype.kind in "fi"
    values = values.sortby(along) if is_number else values
    places = values[along].values if is_number else list(map(as_typed, values[along].values))
    for labels, colour in zip(
        product(*(values[key].values.tolist() for key in others)), cycle(COLOURS.values())
    ):
        own = values.sel(point := dict(zip(others, labels, strict=True))).variable
        error = None
        if "seed" in own.dims and along != "seed":
            own, error = own.mean("seed"), standard_error_over_seeds(own, "").values
        line = "o-" if is_number else "o"
        axes.errorbar(
            places, own.values, error, fmt=line, color=colour, capsize=3, label=as_typed(point_label(point))
        )
    if is_number and 0 < 30 * values[along].min() < values[along].max():
        axes.set_xscale("log")
    # Several errors share one long name.
    axes.set(
        xlabel=as_typed(along),
        ylabel=values.name if str(values.name).endswith("_error") else label(values, 24),
    )
