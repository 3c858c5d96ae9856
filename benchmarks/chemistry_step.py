"""One reaction step on a jet's particles against a reused Cantera reactor, and the time to first results."""

import os
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Iterator

import cantera as ct
import numpy as np

import tpdf
from benchmarks.harness import Figure, best_time
from tpdf._base.threads import using_threads
from tpdf._chemistry.integrator import Integrator
from tpdf._chemistry.mechanism import Mechanism
from tpdf._chemistry.options import ChemistryOptions
from tpdf.kernels.jit import Floats

PRESSURE = ct.one_atm
PARTICLES, CANTERA_PARTICLES = 50_000, 500
FIRST_USE = "import tpdf; c = tpdf.Chemistry('gri30.yaml'); c.react(1500, 1e5, [1 / 53] * 53, 1e-4)"


def measure() -> Iterator[Figure]:
    integrator = Integrator(Mechanism("syngas"), ChemistryOptions())
    phi, T = _jet_particles()
    with using_threads(1):
        # Skipped particles would flatter the ratio, so it counts only those that are integrated.
        reacting = integrator.advance(phi.copy(), T.copy(), PRESSURE, 5e-8) > 0
        for dt in 5e-8, 2e-7:
            yield _against_cantera(integrator, phi[:, reacting], T[reacting], dt)
        cold = _step_time(integrator, phi[:, ~reacting], T[~reacting], 5e-8)
    yield Figure("Chemistry step, syngas: a skipped cold particle", cold * 1e9, "ns")
    yield Figure("GRI-Mech 3.0: first step with an empty cache", _first_use(), "s", at_most=60)


def _jet_particles() -> tuple[Floats, Floats]:
    """phi and T across syngas M at ten jet times."""
    with warnings.catch_warnings(action="ignore"):  # so few particles make poor statistics
        result = tpdf.run(
            "syngas-m-modelled", {"particles": 30, "time.end": 5e-5, "output.snapshots": [5e-5]}
        )
    snapshot = result.isel(snapshot_time=0)
    return np.vstack([snapshot.particle_Y.T, snapshot.particle_enthalpy]), snapshot.particle_T.values


def _step_time(integrator: Integrator, phi: Floats, T: Floats, dt: float) -> float:
    """Seconds per particle."""
    chosen, repeats = np.arange(PARTICLES) % len(T), 10
    copies = [(phi[:, chosen].copy(), T[chosen]) for _ in range(repeats + 1)]
    return best_time(lambda: integrator.advance(*copies.pop(), PRESSURE, dt), repeats) / PARTICLES


def _against_cantera(integrator: Integrator, phi: Floats, T: Floats, dt: float) -> Figure:
    """Cantera takes the loosest of its tolerances that is as accurate."""
    ours = _step_time(integrator, phi, T, dt)
    sample = np.linspace(0, len(T) - 1, CANTERA_PARTICLES).astype(int)
    phi, T = phi[:, sample].copy(), T[sample]
    gas = integrator.mechanism.gas

    def cantera(rtol: float) -> Floats:
        network = ct.ReactorNet([reactor := ct.IdealGasConstPressureReactor(gas, clone=False)])
        network.rtol, network.atol = rtol, 1e-5 * rtol
        Y = phi[:-1].T.copy()
        for i in range(len(T)):
            gas.TPY = T[i], PRESSURE, Y[i]
            reactor.syncState()
            network.initial_time = 0
            network.advance(dt)
            Y[i] = gas.Y
        return Y.T

    exact, reacted = cantera(1e-11), phi.copy()
    integrator.advance(reacted, T.copy(), PRESSURE, dt)
    error = abs(reacted[:-1] - exact).max()
    for rtol in 10.0 ** -np.arange(1, 9):
        if (their_error := abs(cantera(rtol) - exact).max()) <= error:
            break
    theirs = best_time(lambda: cantera(rtol)) / len(T)
    detail = (
        f"{ours * 1e9:.0f} ns against {theirs * 1e6:.0f} µs per reacting particle; "
        f"largest error in Y {error:.0e} against {their_error:.0e}"
    )
    return Figure(f"Chemistry step, syngas, {dt:g} s: speed-up over Cantera", theirs / ours, "×", detail, 100)


def _first_use() -> float:
    with tempfile.TemporaryDirectory() as cache:
        started = time.perf_counter()
        subprocess.run(
            [sys.executable, "-c", FIRST_USE], env=os.environ | {"NUMBA_CACHE_DIR": cache}, check=True
        )
        return time.perf_counter() - started
