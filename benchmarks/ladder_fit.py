"""Calibrate the round jet's four free constants: ``python -m benchmarks.ladder_fit MEASUREMENTS RUNS``.

Three belong to the mean flow. Four jets run at the corners of a box in them, and each gap to a measured point
is taken as linear within it. The fit then makes the largest misses of the ladder's targets least. The fourth
is the size of a burst, which is scanned on flame F. The step and the cells are the default ones. The
first fit has fewer particles, since only a flame near blow-off feels their noise.
"""

from collections.abc import Callable
from itertools import product
from pathlib import Path

import numpy as np
import xarray as xr
from scipy.optimize import minimize

from benchmarks.ladder import ERRORS, SEEDS, TARGETS, figure_of, folders, run_all
from tpdf._kinds.round_jet.comparison import measured, misfits

BOX = {"flow.c_eps3": (0.36, 0.52), "flow.schmidt": (0.6, 0.74), "flow.streamwise_flux": (0.7, 1.3)}
BURSTS = (0.35, 0.375, 0.4)
_JETS = ("air-jet", "propane-jet", "dlr-a", "sandia-d")
_FIRST_FIT = {"particles": 150, "mixing.burst": 0.35}
_NORM = 8  # so high that the worst miss counts most
_CORNERS = np.array(list(product(*BOX.values())))


def linear_model(results: list[xr.Dataset], name: str) -> Callable[[np.ndarray], float]:
    """A figure of one jet as a function of the constants, from its results at the corners."""
    if name in ERRORS:
        prefix, variable = ERRORS[name]
        table, coldest = measured(results[0], prefix[:-1] or "profiles"), float(results[0].T_mean[0].min())
        values = np.nan_to_num([misfits(result, table, prefix, variable, coldest) for result in results])
    else:
        values = np.array([[figure_of(result, name)] for result in results])
    slopes = np.linalg.lstsq(np.insert(_CORNERS, 0, 1.0, axis=1), values, rcond=None)[0]
    return lambda constants: float(np.linalg.norm(np.append(1.0, constants) @ slopes))


def fit_flow(measurements: Path, runs: Path) -> dict[str, float]:
    corners = [
        dict(zip(BOX, corner.tolist(), strict=True)) | {"seed": i} for i, corner in enumerate(_CORNERS)
    ]
    found = iter(run_all([(jet, it | _FIRST_FIT) for jet in _JETS for it in corners], measurements, runs))
    results = {jet: [next(found) for _ in corners] for jet in _JETS}
    models = {(jet, name): linear_model(results[jet], name) for jet in _JETS for name in TARGETS[jet]}

    def misses(constants: np.ndarray) -> list[float]:
        return [TARGETS[jet][name].miss(model(constants)) for (jet, name), model in models.items()]

    best = minimize(
        lambda at: np.linalg.norm(misses(at), _NORM), _CORNERS.mean(axis=0), bounds=BOX.values()
    ).x
    for (jet, name), model in models.items():
        print(f"{jet}, {name}: {model(best):.3g}")
    return dict(zip(BOX, best.round(2).tolist(), strict=True))


def fit_burst(flow: dict[str, float], measurements: Path, runs: Path) -> float:
    """A seed that blows off has large misses, so the fit keeps away from the edge."""
    jobs = [("sandia-f", flow | {"mixing.burst": it, "seed": s}) for it in BURSTS for s in SEEDS]
    targets, found, norms = TARGETS["sandia-f"], iter(run_all(jobs, measurements, runs)), {}
    for burst in BURSTS:
        seeds = [next(found) for _ in SEEDS]
        means = {name: np.mean([figure_of(result, name) for result in seeds]) for name in targets}
        norms[burst] = np.linalg.norm([targets[name].miss(mean) for name, mean in means.items()], _NORM)
        print(f"burst {burst}:", ", ".join(f"{name} {mean:.3g}" for name, mean in means.items()))
    return min(norms, key=lambda burst: np.nan_to_num(norms[burst], nan=np.inf))


if __name__ == "__main__":
    given = folders(__doc__)
    print(flow := fit_flow(*given), flush=True)
    print({"mixing.burst": fit_burst(flow, *given)})
