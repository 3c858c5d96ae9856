"""The runs: `cmc-hydrogen` with each scheme, on a coarser grid too, and for each seed of the DNS alone."""

from typing import Any, TypeVar

import xarray as xr

from tpdf._reproduce.paper import Computation, Name, Run, Size
from tpdf.cases.papers.box_tables import bundled_dns

SCHEMES = ("one-step", "two-step")
TURBULENT_TIME = 0.01
"""τ = L/u′ of the bundled case, s."""

_Data = TypeVar("_Data", xr.Dataset, xr.DataArray)

# Nodes, tolerance, and steps in τ at the least.
GRIDS = {"quick": (21, 2e-2, 30), "standard": (81, 1e-3, 240), "paper": (161, 1e-4, 960)}
_SECONDS = {"quick": 0.7, "standard": 4.0, "paper": 15.0}


def runs(size: Size) -> dict[Name, Run | Computation]:
    points, tolerance, steps = GRIDS[size]

    def run(scheme: str, coarsening: int = 1, **box: Any) -> Run:
        overrides = {
            "box": {"kinetics": scheme, **box},
            "cmc": {"points": (points - 1) // coarsening + 1, "tolerance": tolerance * coarsening**2},
            "time": {"end": TURBULENT_TIME, "step": coarsening * TURBULENT_TIME / steps},
            "output.interval": coarsening * TURBULENT_TIME / min(steps, 120),
        }
        return Run("cmc-hydrogen", overrides, _SECONDS[size] / coarsening)

    declared: dict[Name, Run | Computation] = {scheme: run(scheme) for scheme in (*SCHEMES, "detailed")}
    declared["detailed", "dns"] = bundled_dns("cmc-hydrogen-dns")
    for scheme in SCHEMES:
        declared[scheme, "coarse"] = run(scheme, 2)
        declared[scheme, "dns"] = dns = bundled_dns(f"cmc-hydrogen-{scheme}-dns")
        table = dns.function(**dns.arguments)
        declared |= {
            (scheme, i): run(scheme, **_alone(table.isel(seed=i))) for i in range(table.sizes["seed"])
        }
    return declared


def _alone(seed: xr.Dataset) -> dict[str, Any]:
    """The box's keys that follow one seed of the DNS, and not their average."""
    mean, rms = float(seed.Z_mean[0]), float(seed.Z_rms[0])
    return {
        "table": None,
        "mixing_frequency": {"time": seed.time.values, "values": seed.mixing_frequency.values},
        "start.pdf.mean": mean,
        "start.pdf.unmixedness": rms**2 / (mean * (1 - mean)),
    }


def at(result: _Data, fraction: float) -> _Data:
    """The state at t/τ = `fraction`. Every run lasts for τ."""
    return result.sel(time=fraction * float(result.time[-1]), method="nearest")
