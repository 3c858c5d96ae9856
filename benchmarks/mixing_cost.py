"""What each model's mixing step costs beside the plain model that it extends, on one core."""

from collections.abc import Iterator

import numpy as np

import tpdf
from benchmarks.harness import Figure, best_time
from tpdf._base.particles import Particles
from tpdf._base.threads import using_threads
from tpdf._kinds import build
from tpdf._mixing.model import MixingSetting, MixingStep
from tpdf._mixing.options import make_model
from tpdf.kernels.jit import Floats

CELLS, PER_CELL = 32, 500
OMEGA_DT = 0.005
TARGETS = [("mc", "iem", None), ("spmm", "iem", 10), ("iem-dd", "iem", 3), ("emst-dd", "emst", 1.5)]


def measure() -> Iterator[Figure]:
    # The inner cells of syngas M after ten jet times, all of which hold flame.
    end = 5e-5
    settings = {"mixing.model": "spmm", "particles": PER_CELL, "time.end": end, "output.snapshots": [end]}
    case = tpdf.Case.load("syngas-m-modelled", settings)
    snapshot = tpdf.run(case).isel(snapshot_time=-1, particle=slice(CELLS * PER_CELL))
    phi = np.vstack([snapshot["particle_Y"].values.T, snapshot["particle_enthalpy"].values])
    rows = {name: snapshot[f"particle_{name}"].values for name in ("weight", "position", "shadow")}
    domain = build(case).domain
    gas = domain.medium.mechanism.gas
    gas.HPY = phi[-1].mean(), domain.medium.pressure, phi[:-1].mean(axis=1)
    setting = MixingSetting(domain.medium.scalars, gas, has_position=True)

    with using_threads(1):
        times = {
            name: _step_time(name, setting, phi, rows) for name in ("iem", "emst", *(t[0] for t in TARGETS))
        }
    for name, plain, target in TARGETS:
        detail = f"{times[name] * 1e9:.1f} ns against {times[plain] * 1e9:.1f} ns per particle"
        ratio = times[name] / times[plain]
        yield Figure(f"Mixing step, {name}: time over {plain}'s", ratio, "×", detail, at_most=target)


def _step_time(name: str, setting: MixingSetting, phi: Floats, rows: dict[str, Floats]) -> float:
    """Seconds per particle."""
    model, count = make_model(name, {}, setting), phi.shape[1]
    state = model.initial_state(count, np.random.default_rng(0))
    particles = Particles.of(phi, np.arange(0, count + 1, PER_CELL), 0, **state | rows)
    step = MixingStep(0.0, OMEGA_DT, np.ones(count), key=1)
    return best_time(lambda: model._mix(particles, step), repeats=30) / count
