"""The error of the chemistry's shortcut against its tolerance. It also draws docs/shortcut.png.

Each run is compared with one of the same seed that integrates directly, ten times more tightly than usual.
All mix by IEM, which makes no random choice, and the jets run on tables, which the
flame cannot change. So the two hold the same particles, and there is no sampling error.
"""

import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.figure import Figure as Drawing

import tpdf
from benchmarks.harness import Figure
from benchmarks.reactor import METHANE
from tpdf._chemistry.integrator import Integrator
from tpdf._chemistry.mechanism import Mechanism
from tpdf._chemistry.options import ChemistryOptions
from tpdf._studies.extinction import find_extinction

Keys = dict[str, Any]
DRAWING = Path(__file__).parents[1] / "docs" / "shortcut.png"
_DEFAULT = ChemistryOptions().shortcut_tolerance
_TOLERANCES = (1e-3, _DEFAULT, 1e-2, 3e-2, 1e-1)
_DIRECT = {"rtol": 1e-4, "atol": 1e-9}
_FLAMES = {
    "hydrogen reactor": ("pasr-hydrogen", {"particles": 300}),
    "methane reactor": (
        "pasr-hydrogen",
        METHANE | {"particles": 60, "time.end": 0.02, "reactor.settling": 1},
    ),
    "syngas jet": ("syngas-m", {"particles": 30, "mesh.cells": 32}),
    "ethylene jet": ("ethylene-1-coarse", {"particles": 30, "mesh.cells": 32}),
}
_MIXTURES = {
    "hydrogen": ("hydrogen", 1000, "H2:2, O2:1, N2:3.76"),
    "ethylene": ("ethylene", 1200, "C2H4:1, O2:3, N2:11.3"),
    "methane": ("gri30.yaml", 1200, "CH4:1, O2:2, N2:7.52"),
}
_BOUNDS = {"T and major species": 0.5, "CO, OH and NO": 2.0, "Ignition and extinction": 1.0}
"""Per cent."""
_MAJOR, _MINOR = ["O2", "H2O", "CO2", "H2", "CH4", "C2H4"], ["CO", "OH", "NO"]


def measure() -> Iterator[Figure]:
    settings = [_DIRECT, *({"tolerance": tolerance} for tolerance in _TOLERANCES)]
    errors: dict[str, dict[str, list[float]]] = {panel: {} for panel in _BOUNDS}
    major, minor, limits = errors.values()
    # So few particles make poor statistics, and a warning.
    with warnings.catch_warnings(action="ignore"):
        for name, (case, keys) in _FLAMES.items():
            exact, *others = (_means(tpdf.run(case, keys | {"chemistry": it})) for it in settings)
            for found, names in (major, ["T", *_MAJOR]), (minor, _MINOR):
                found[name] = [_largest_gap(other, exact, names) for other in others]
        for name, mixture in _MIXTURES.items():
            limits[f"{name} delay"] = _gaps([_delay(*mixture, it) for it in settings])
        limits["hydrogen extinction"] = _gaps([_extinction(it) for it in settings])
    _draw(errors)
    for panel, curves in errors.items():
        usual = {name: curve[_TOLERANCES.index(_DEFAULT)] for name, curve in curves.items()}
        detail = ", ".join(f"{name} {error:.2g}%" for name, error in usual.items())
        yield Figure(
            f"Error of the shortcut: {panel}", max(usual.values()), "%", detail, at_most=_BOUNDS[panel]
        )


def _means(result: xr.Dataset) -> dict[str, xr.DataArray]:
    """Conditioned on Z, and averaged over time."""
    prefix = "stationary_conditional" if "stationary_T_mean" in result else "conditional"
    fields = {"T": result[f"{prefix}_T_mean"]}
    fields |= {name: result[f"{prefix}_Y_mean"].sel(species=name) for name in result.species.values}
    return {name: field.mean("time") if "time" in field.dims else field for name, field in fields.items()}


def _largest_gap(found: dict[str, xr.DataArray], exact: dict[str, xr.DataArray], names: list[str]) -> float:
    """Per cent of each quantity's peak."""
    return max(100 * float(abs(found[it] - exact[it]).max() / exact[it].max()) for it in names if it in exact)


def _gaps(values: list[float]) -> list[float]:
    return [100 * abs(value / values[0] - 1) for value in values[1:]]


def _delay(name: str, T0: float, mixture: str, keys: Keys) -> float:
    """The time in which 30 equal steps raise T by 400 K. Each round narrows the bracket 16 times."""
    mechanism, low, high = Mechanism(name), 1e-6, 1.0
    mechanism.gas.TPX = T0, 101325.0, mixture
    start = np.append(mechanism.gas.Y, mechanism.gas.enthalpy_mass)
    integrator = Integrator(mechanism, ChemistryOptions(**keys))
    while high > low * (1 + 1e-5):
        times = np.geomspace(low, high, 17)
        phi, T = np.repeat(start[:, None], 15, axis=1), np.full(15, float(T0))
        for _ in range(30):
            integrator.advance(phi, T, 101325.0, times[1:-1] / 30)
        unlit = int((T < T0 + 400).sum())
        low, high = times[unlit : unlit + 2]
    return low


def _extinction(keys: Keys) -> float:
    case = tpdf.Case.load("pasr-hydrogen", {"particles": 100, "chemistry": keys})
    return float(find_extinction(case, tolerance=5e-4).extinction_residence_time)


def _draw(errors: dict[str, dict[str, list[float]]]) -> None:
    drawing = Drawing(figsize=(10.5, 4.2), layout="constrained")
    for axes, (panel, curves) in zip(drawing.subplots(1, 3, sharey=True), errors.items(), strict=True):
        for (name, curve), marker in zip(curves.items(), "os^D", strict=False):
            axes.loglog(_TOLERANCES, curve, marker=marker, label=name)
        axes.axhline(_BOUNDS[panel], color="black", linestyle="--", linewidth=1, label="bound")
        axes.axvline(_DEFAULT, color="0.6", linestyle=":", label="default")
        axes.set(title=panel, xlabel="chemistry.tolerance")
        axes.legend(fontsize="small", loc="upper center", bbox_to_anchor=(0.5, -0.18), ncols=2)
    drawing.axes[0].set_ylabel("Largest error, %")
    drawing.savefig(DRAWING, dpi=110)
