"""The runs at each size, named (flow, model, seed), and their DNS, named ("dns", flow)."""

from typing import NamedTuple

import numpy as np
import xarray as xr

from tpdf._kinds import Case
from tpdf._kinds.bunsen.keys import BunsenCase
from tpdf._reproduce.paper import Computation, Name, Run, Size
from tpdf._tables.format.folding import on_mesh
from tpdf._tables.format.slot import read_slot_table
from tpdf.cases.papers.box_tables import bundled_dns
from tpdf.cases.papers.richardson.laminar import TRANSPORT_MODELS, nitrogen_profile

FLAME_TIME = 0.18e-3
"""τ_f of Table 1, s."""
SLOT_WIDTH = 1.8e-3
"""H of the supplement, m."""
KERNEL_MODELS = ("iem", "iem-dd", "emst", "emst-dd")
BUNSEN_MODELS = ("iem", "emst", "emst-dd")
_BINS = 25


class Effort(NamedTuple):
    seeds: int
    particles: int
    step: float
    """s."""


KERNEL = {
    "quick": Effort(3, 200, 1.5e-6),
    "standard": Effort(10, 500, 0.5e-6),
    "paper": Effort(20, 500, 0.1e-6),
}
BUNSEN = {
    "quick": Effort(3, 40, 0.65e-6),
    "standard": Effort(4, 200, 0.25e-6),
    "paper": Effort(8, 2000, 0.125e-6),
}
LAMINAR_MECHANISM = {"quick": "methane", "standard": "gri30.yaml", "paper": "gri30.yaml"}
_LAMINAR_SLOPE = {"quick": 0.2, "standard": 0.1, "paper": 0.03}


def all_runs(size: Size) -> dict[Name, Run | Computation]:
    runs: dict[Name, Run | Computation] = {}
    for flow, table in ("inert", "premixed-kernel-inert-dns"), ("reacting", "premixed-kernel-dns"):
        runs["dns", flow] = bundled_dns(table)
        for model in KERNEL_MODELS:
            for seed in range(KERNEL[size].seeds):
                runs[flow, model, seed] = _kernel(KERNEL[size], model, seed, reacting=flow == "reacting")
    runs["dns", "bunsen"] = Computation(bunsen_dns, {"case": Case.load("bunsen")}, 0.2)
    for model in BUNSEN_MODELS:
        for seed in range(BUNSEN[size].seeds):
            runs["bunsen", model, seed] = _bunsen(BUNSEN[size], model, seed)
    for transport in TRANSPORT_MODELS:
        runs["laminar", transport] = _laminar(size, transport)
    return runs


def bunsen_dns(case: BunsenCase) -> xr.Dataset:
    """The case's table over the stretch that its runs march, on their clock and their cells."""
    assert case.bunsen.table and case.mesh.width and case.time.end
    bunsen, spacing = case.bunsen, case.mesh.width / case.mesh.cells
    table = (
        read_slot_table(case.bunsen.table).drop_dims("sample").drop_vars(["k", "epsilon", "axial_velocity"])
    )
    table = table.rename(x="time").assign_coords(time=(table.x.values - bunsen.start) / bunsen.jet_speed)
    marched = table.sel(time=slice(-1e-6 * case.time.end, (1 + 1e-6) * case.time.end))
    return on_mesh(marched, spacing * (np.arange(case.mesh.cells) + 0.5))


def _kernel(effort: Effort, model: str, seed: int, reacting: bool) -> Run:
    end = 1.5 * FLAME_TIME
    overrides = _overrides(effort, model, seed) | {
        "time.end": end,
        "output.interval": FLAME_TIME / 20,
        "output.snapshots": [0.0, FLAME_TIME],
    }
    if not reacting:
        overrides["chemistry.integrator"] = "none"
    per_particle_step = 12e-6 if reacting else 3e-6
    return Run("premixed-kernel", overrides, 0.5 + per_particle_step * effort.particles * end / effort.step)


def _bunsen(effort: Effort, model: str, seed: int) -> Run:
    return Run("bunsen", _overrides(effort, model, seed), 0.5 + 1.2e-8 * effort.particles / effort.step)


def _overrides(effort: Effort, model: str, seed: int) -> dict[str, object]:
    return {
        "mixing.model": model,
        "seed": seed,
        "particles": effort.particles,
        "time.step": effort.step,
        "output.bins": _BINS,
    }


def _laminar(size: Size, transport: str) -> Computation:
    slope = _LAMINAR_SLOPE[size]
    arguments = {"mechanism": LAMINAR_MECHANISM[size], "transport": transport, "slope": slope}
    return Computation(nitrogen_profile, arguments, (2.0 if transport == "multicomponent" else 0.5) / slope)
