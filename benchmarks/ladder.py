"""The ladder of measured round jets, from air to Sandia F: ``python -m benchmarks.ladder MEASUREMENTS RUNS``.

Each jet runs at its defaults with three seeds. The table and the figure of docs/evidence.md are rewritten.
"""

import argparse
import multiprocessing
import re
import warnings
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

import tpdf
from tpdf._figures.style import add_legend, new_figure, save_figure
from tpdf._kinds.round_jet.panels import plot_across, plot_axis, plot_burning_index
from tpdf._results.summary import case_of

SEEDS = (1, 2, 3)
MANUAL = Path(__file__).parents[1] / "docs" / "evidence.md"
_SIMILAR_FROM = 40  # diameters


class Target(NamedTuple):
    """A figure is to lie within `tolerance` of what was `measured`, which is 0 for an error."""

    tolerance: float
    measured: float = 0.0

    def miss(self, value: float) -> float:
        """The gap in tolerances, so that the target is met up to 1."""
        return abs(value - self.measured) / self.tolerance


def _within(share: float, measured: float) -> Target:
    return Target(share * measured, measured)


ERRORS = {
    "mean Z": ("", "Z_mean"),
    "rms Z": ("", "Z_rms"),
    "mean T": ("", "T_mean"),
    "T given Z": ("conditional_", "T_mean"),
    "OH given Z": ("conditional_", "Y_OH"),
}
INDICES = {f"burning index at {x:g} d": x for x in (7.5, 15, 30)}
FILES = {
    "air-jet": (),
    "propane-jet": ("propane",),
    "dlr-a": ("dlr-a/DLRA2_Y", "dlr-a/DLRA2_X"),
    "sandia-d": ("sandia-d/pmD.stat",),
    "sandia-f": ("sandia-f/pmF.stat",),
}
TARGETS = {
    "air-jet": {"spreading rate": _within(0.13, 0.094), "decay constant": _within(0.1, 5.8)},
    "propane-jet": {"mean Z": Target(0.07)},
    "dlr-a": {"mean Z": Target(0.08), "mean T": Target(0.15), "length": _within(0.05, 63.4)},
    "sandia-d": {
        "mean Z": Target(0.06),
        "rms Z": Target(0.2),
        "mean T": Target(0.115),
        "T given Z": Target(0.07),
        "length": _within(0.05, 47.0),
    },
    "sandia-f": {
        "mean Z": Target(0.07),
        "mean T": Target(0.15),
        "T given Z": Target(0.12),
        "length": _within(0.05, 47.5),
        **{name: Target(0.12, index) for name, index in zip(INDICES, (0.65, 0.6, 0.79), strict=True)},
    },
}


def folders(description: str | None) -> tuple[Path, Path]:
    """The two folders of the command line."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("measurements", type=Path, help=f"holds {', '.join(sum(FILES.values(), ()))}")
    parser.add_argument("runs", type=Path, help="keeps the runs, so that the same command goes on from them")
    given = parser.parse_args()
    for name in sum(FILES.values(), ()):
        if not (given.measurements / name).exists():
            parser.error(f"{given.measurements} lacks {name}. docs/round-jet.md says where it is published")
    given.runs.mkdir(parents=True, exist_ok=True)
    return given.measurements, given.runs


def run_all(jobs: Iterable[tuple[str, dict[str, Any]]], measurements: Path, runs: Path) -> list[xr.Dataset]:
    """Each job is a jet and its overrides, and has one core."""
    with ProcessPoolExecutor(mp_context=multiprocessing.get_context("spawn")) as pool:
        return list(pool.map(partial(_run, measurements, runs), jobs))


def _run(measurements: Path, runs: Path, job: tuple[str, dict[str, Any]]) -> xr.Dataset:
    jet, keys = job
    warnings.simplefilter("ignore")  # a flame that blows off is a finding
    output = runs / f"{'_'.join([jet, *(f'{key}={value}' for key, value in keys.items())])}.nc"
    reference = [measurements / name for name in FILES[jet]] or None
    return tpdf.run(jet, keys | {"reference": reference}, output=output, resume=True, threads=1)


def figure_of(result: xr.Dataset, name: str) -> float:
    d = result.attrs["jet_diameter"]
    if name in ERRORS:
        return float(result["".join(ERRORS[name]) + "_error"])
    if name in INDICES:
        return float(result.burning_index.interp(x=INDICES[name] * d))
    if name == "length":
        return float(result.stoichiometric_length) / d
    U = result.U_mean.sel(x=slice(_SIMILAR_FROM * d, None))
    if name == "decay constant":
        return 1 / np.polyfit(U.x / d, case_of(result)["jet"]["velocity"] / U.isel(r=0), 1)[0]
    return np.polyfit(U.x, [np.interp(-0.5, -row / row[0], U.r) for row in U.values], 1)[0]


def table(results: dict[str, list[xr.Dataset]]) -> str:
    lines = ["| Jet | Figure | tpdf | Standard error | Measured | Aim |", "|---|---|---|---|---|---|"]
    for jet, targets in TARGETS.items():
        for place, (name, target) in enumerate(targets.items()):
            values = [figure_of(result, name) for result in results[jet]]
            mean, error = np.mean(values), np.std(values, ddof=1) / np.sqrt(len(values))
            if name in ERRORS:
                cells = [
                    f"error of {name}",
                    f"{mean:.1%}",
                    f"{error:.1%}",
                    "",
                    f"{100 * target.tolerance:g}%",
                ]
            else:
                digits = 3 if target.measured < 0.1 else 2 if target.measured < 10 else 1
                numbers = (f"{it:.{digits}f}" for it in (mean, error, target.measured, target.tolerance))
                *cells, tolerance = name + ", d" * (name == "length"), *numbers
                cells.append(f"± {tolerance}")
            missed = ", **missed**" * bool(target.miss(mean) > 1)
            lines.append(f"| {f'`{jet}`' * (not place)} | {' | '.join(cells)}{missed} |")
    return "\n".join(lines)


def draw(results: dict[str, xr.Dataset], path: Path) -> None:
    """A column for each jet that has measured scalars."""
    credits = [xr.Dataset(attrs={"source": it.attrs.get("reference", "")}) for it in results.values()]
    figure, grid = new_figure(credits, 3, 4)
    for column, jet in zip(grid.T, list(FILES)[1:], strict=True):
        shown = [results[jet].assign_attrs(label="tpdf")]
        plot_axis(column[0], shown, "Z_mean")
        column[0].set_title(f"{jet}\non the axis")
        if jet == "propane-jet":
            plot_across(column[1], shown, "Z_mean", 30)
            plot_across(column[2], shown, "Z_rms", 30)
        else:
            plot_across(column[1], shown, "T_mean", 40 if jet == "dlr-a" else 30)
            plot_burning_index(column[2], shown)
    add_legend(figure, grid[0, 0])
    save_figure(figure, path)


def main() -> None:
    found = iter(run_all([(jet, {"seed": seed}) for jet in FILES for seed in SEEDS], *folders(__doc__)))
    results = {jet: [next(found) for _ in SEEDS] for jet in FILES}
    print(text := table(results))
    before, _, after = re.split(r"<!-- /?ladder -->", MANUAL.read_text(encoding="utf-8"))
    MANUAL.write_text(f"{before}<!-- ladder -->\n{text}\n<!-- /ladder -->{after}", encoding="utf-8")
    draw({jet: each[0] for jet, each in results.items()}, MANUAL.with_name("ladder.png"))


if __name__ == "__main__":
    main()
