"""A small syngas jet as a researcher would script it, in NumPy and Cantera, against tpdf on one thread.

The script has tpdf's table and first particles, and does IEM in TM-RMT. It reuses one reactor, at tpdf's
tolerances, and skips cold gas. Its loop alone is timed, against tpdf's whole command. The results are equal
if their mean temperatures lie about as far apart as those of two of tpdf's seeds.
"""

import tempfile
import time
from collections.abc import Iterator

import cantera as ct
import numpy as np
import xarray as xr

import tpdf
from benchmarks.command import timed_run, warm_up
from benchmarks.harness import Figure, gain
from tpdf._kinds import build
from tpdf.kernels.jit import Floats

_CELLS, _STEP, _STEPS, _COLD, _STREAMS = 48, 2e-7, 500, 700.0, 500.0
_KEYS = {"mesh.cells": _CELLS, "particles": 100, "time.step": _STEP, "time.end": _STEP * _STEPS}


def measure() -> Iterator[Figure]:
    warm_up("syngas-m")
    ours, keys = [], [f"{key}={value}" for key, value in _KEYS.items()]
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(2):
            output = f"{folder}/{seed}.nc"
            run = timed_run("syngas-m", "--threads", "1", "-o", output, "--set", f"seed={seed}", *keys)
            ours.append(xr.load_dataset(output).T_mean[-1].values - _STREAMS)
    jet = build(tpdf.Case.load("syngas-m", _KEYS)).domain
    start, started = jet.populate(), time.perf_counter()
    theirs = _script(jet.flow.table, jet.medium.mechanism.gas, start["position"], start.weight, start.phi.T)
    seconds = time.perf_counter() - started
    gap, noise = (
        np.linalg.norm(it - ours[0]) / np.linalg.norm(ours[0]) for it in (theirs - _STREAMS, ours[1])
    )
    more = f"mean T differs by {gap:.1%}, and between two seeds by {noise:.1%}"
    yield gain(
        "A small syngas jet, one core: speed-up over NumPy and Cantera", seconds, run.seconds, None, more
    )


def _script(table: xr.Dataset, gas: ct.Solution, y: Floats, mass: Floats, phi: Floats) -> Floats:
    """The last mean temperature of each cell. `phi` has a row of mass fractions and enthalpy per particle."""
    rng, points, width = np.random.default_rng(0), table.y.values, float(table.y[-1])
    reactor = ct.IdealGasConstPressureReactor(gas, clone=False)
    network = ct.ReactorNet([reactor])
    network.rtol, network.atol = 1e-3, 1e-8
    T = np.empty(len(y))
    for step in range(_STEPS):
        flow = table[["density", "velocity", "diffusivity", "mixing_frequency"]].interp(
            time=(step + 0.5) * _STEP
        )
        rho, V, gamma, omega = (field.values for field in flow.values())
        drift = V + np.gradient(rho * gamma, points) / rho
        for half in range(2):
            if half == 0:
                y = _walked(y, points, drift, gamma, rng)
                y, mass, phi, T = (each[y < width] for each in (y, mass, phi, T))
                cell = (y / width * _CELLS).astype(int)
            exchanged = mass * -np.expm1(-np.interp(y, points, omega) * _STEP / 4)
            means = np.transpose([_cell_mean(column, exchanged, cell) for column in phi.T])
            phi = phi - (exchanged / mass)[:, None] * (phi - means[cell])
            for i in range(len(y) if half == 0 else 0):
                gas.HPY = phi[i, -1], ct.one_atm, phi[i, :-1]
                if gas.T > _COLD:
                    reactor.syncState()
                    network.initial_time = 0.0
                    network.advance(_STEP)
                    phi[i, :-1] = gas.Y
                T[i] = gas.T
        y = _walked(y, points, drift, gamma, rng)
    return _cell_mean(T, mass, np.minimum(y / width * _CELLS, _CELLS - 1).astype(int), _STREAMS)


def _walked(y: Floats, points: Floats, drift: Floats, gamma: Floats, rng: np.random.Generator) -> Floats:
    """For half a step, by Euler's method."""
    noise = np.sqrt(np.interp(y, points, gamma) * _STEP) * rng.normal(size=len(y))
    return abs(y + np.interp(y, points, drift) * _STEP / 2 + noise)


def _cell_mean(values: Floats, weight: Floats, cell: np.ndarray, empty: float = 0.0) -> Floats:
    sums, total = (np.bincount(cell, it, _CELLS) for it in (weight * values, weight))
    return np.divide(sums, total, out=np.full(_CELLS, empty), where=total > 0)
