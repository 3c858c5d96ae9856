"""The stirred reactor against a loop over one reused Cantera reactor, on one core and at equal accuracy.

tpdf is timed over a whole run, with its set-up, mixing and statistics. Cantera is timed on the reaction step
alone, for a sample of that run's particles. Both errors are the rms in temperature after one step, from
Cantera at a tight tolerance. Cantera's time is interpolated between tolerances to tpdf's error.

With IEM most particles have a twin and are looked up. Modified Curl shows the speed where few have.
"""

import json
import time
from collections.abc import Iterator
from typing import Any

import cantera as ct
import numpy as np

import tpdf
from benchmarks.harness import Figure
from tpdf._kinds import build
from tpdf._solver.domain import Domain
from tpdf.kernels.jit import Floats

_TOLERANCES = (1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7)
_TIGHT = 1e-9
_SNAPSHOTS = 5


METHANE = {
    "mechanism": "gri30.yaml",
    "reactor.residence_time": 1e-2,
    "reactor.mixing_time": 1e-3,
    "reactor.streams": {
        "air": {"share": 0.945, "T": 1100, "X": {"O2": 0.21, "N2": 0.79}},
        "fuel": {"share": 0.055, "T": 300, "X": {"CH4": 1}},
    },
}
"""Stoichiometric, and preheated so that it burns."""


def measure() -> Iterator[Figure]:
    curl = {"mixing.model": "mc", "particles": 1000}
    yield _compare("hydrogen, IEM", {"particles": 25_000}, steps=400, sample=300, target=100)
    yield _compare("hydrogen, MC", curl, steps=400, sample=300, target=100)
    yield _compare("GRI-Mech 3.0, IEM", METHANE | {"particles": 10_000}, steps=1000, sample=80, target=150)
    yield _compare("GRI-Mech 3.0, MC", METHANE | curl, steps=300, sample=80, target=150)


def _compare(name: str, overrides: dict[str, Any], steps: int, sample: int, target: float) -> Figure:
    domain = build(tpdf.Case.load("pasr-hydrogen", overrides)).domain
    end = steps * domain.step
    snapshots = (np.arange(_SNAPSHOTS) + 0.5) / _SNAPSHOTS * end
    case = tpdf.Case.load(
        domain.case,
        {
            "reactor.settling": 0,
            "time.end": end,
            "output": {"interval": end / 20, "snapshots": snapshots},
        },
    )
    tpdf.run(case, {"particles": 16, "time.end": domain.step, "output.snapshots": []}, threads=1)
    started = time.perf_counter()
    result = tpdf.run(case, threads=1)
    ours = (time.perf_counter() - started) / (steps * case.particles)

    phi = _about_to_react(result, domain, sample)
    T = domain.medium.mechanism.temperature(phi, 1000.0)
    exact, _ = _cantera_step(domain, phi, T, _TIGHT)
    reacted = phi.copy()
    domain.medium.integrator.advance(reacted, T.copy(), domain.medium.pressure, domain.step)
    error = _rms(domain.medium.mechanism.temperature(reacted, T) - exact)

    trials = [_cantera_step(domain, phi, T, rtol) for rtol in _TOLERANCES]
    errors, seconds = np.array(sorted((_rms(found - exact), spent) for found, spent in trials)).T
    theirs = float(np.interp(np.log(error), np.log(errors), seconds))
    counts = json.loads(result.particle_steps)
    detail = (
        f"{ours * 1e6:.2g} against {theirs * 1e6:.0f} µs per particle and step at an error of {error:.1e} K; "
        f"{counts['looked_up'] / sum(counts.values()):.0%} of {sum(counts.values()):,} looked up"
    )
    return Figure(f"Stirred reactor, {name}, against Cantera", theirs / ours, "×", detail, at_least=target)


def _about_to_react(result: Any, domain: Domain, count: int) -> Floats:
    """Particles of the snapshots after the half step of mixing that comes next, as (scalars, count)."""
    states = np.concatenate([result.particle_Y, result.particle_enthalpy.values[..., None]], axis=-1)
    omega_dt = domain.step / domain.case.reactor.mixing_time  # type: ignore[attr-defined]
    mixed = np.concatenate(
        [tpdf.mix(state, omega_dt / 2, model=domain.case.mixing.model) for state in states]
    )
    return np.ascontiguousarray(np.random.default_rng(0).choice(mixed, count, replace=False).T)


def _cantera_step(domain: Domain, phi: Floats, T: Floats, rtol: float) -> tuple[Floats, float]:
    """The temperatures after one step, and the seconds per particle."""
    gas = domain.medium.mechanism.gas
    reactor = ct.IdealGasConstPressureReactor(gas, clone=False)
    network = ct.ReactorNet([reactor])
    chemistry = domain.case.chemistry
    network.rtol, network.atol = rtol, rtol * chemistry.atol / chemistry.rtol
    after, started = np.empty_like(T), time.perf_counter()
    for index, Y in enumerate(phi[:-1].T):
        gas.TPY = T[index], domain.medium.pressure, Y
        reactor.syncState()
        network.initial_time = 0.0
        network.advance(domain.step)
        after[index] = reactor.T
    return after, (time.perf_counter() - started) / len(T)


def _rms(values: Floats) -> float:
    return float(np.sqrt(np.mean(values**2)))
