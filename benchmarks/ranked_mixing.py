"""The models that rank a cell's particles: a step against IEM's, and as the cells grow, on one core."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import xarray as xr

import tpdf
from benchmarks.harness import Figure, best_time
from tpdf._base.particles import Particles
from tpdf._base.threads import using_threads
from tpdf._kinds import build
from tpdf._mixing.model import MixingStep

COUNT, FEW, MANY = 16_000, 500, 16_000
"""Particles in all, and in a cell."""
OMEGA_DT = 0.005
TURNS = 20
TARGETS = {"kerm": 5, "mapping": 10, "mmc": 10}


def measure() -> Iterator[Figure]:
    # Syngas M after ten jet times, whose inner third holds flame.
    flame = tpdf.run(
        "syngas-m-modelled", {"mixing.model": "mc", "time.end": 5e-5, "output.snapshots": [5e-5]}
    )
    inner = flame.isel(snapshot_time=-1, particle=slice(COUNT))
    steps = {(name, size): _step(name, inner, size) for name in ("iem", *TARGETS) for size in (FEW, MANY)}
    with using_threads(1):
        # In turns, so that the machine's slow moments fall on all of them.
        turns = [[best_time(step, repeats=2) / COUNT for step in steps.values()] for _ in range(TURNS)]
    times = dict(zip(steps, np.min(turns, axis=0), strict=True))
    for name, target in TARGETS.items():
        few, many, plain = times[name, FEW], times[name, MANY], times["iem", FEW]
        detail = f"{few * 1e9:.1f} ns against {plain * 1e9:.1f} ns per particle"
        yield Figure(f"Mixing step, {name}: time over iem's", few / plain, "×", detail, at_most=target)
        yield Figure(
            f"Mixing step, {name}: time per particle, cells of {MANY:,} over cells of {FEW}",
            many / few,
            "×",
            f"{many * 1e9:.1f} ns; the target is that of N log N",
            at_most=round(np.log(MANY) / np.log(FEW), 2),
        )


def _step(name: str, snapshot: xr.Dataset, per_cell: int) -> partial[None]:
    domain = build(tpdf.Case.load("syngas-m-modelled", {"mixing.model": name})).domain
    phi = np.vstack([snapshot["particle_Y"].values.T, snapshot["particle_enthalpy"].values])
    state = dict.fromkeys(domain.mixer.model.state, 0.0)
    start = np.arange(0, COUNT + 1, per_cell)
    particles = Particles.of(phi, start, 0, weight=snapshot["particle_weight"].values, **state)
    return partial(domain.mixer.mix, particles, MixingStep(0.0, OMEGA_DT, np.ones(COUNT), key=1))
