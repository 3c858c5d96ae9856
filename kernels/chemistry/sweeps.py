"""Passes over all particles, block by block. Each takes the numbers of its chunks, and a chunk's length."""

import numpy as np

from tpdf.kernels.chemistry.sources import EXACT, evaluate, mass_action, power_products
from tpdf.kernels.chemistry.tables import Kinetics, Scratch, Thermo
from tpdf.kernels.chemistry.thermo import enthalpy_and_slope, find_temperature, fit_mixture
from tpdf.kernels.jit import Floats, Ints
from tpdf.kernels.lanes import (
    WIDTH,
    Lanes,
    Rows,
    bits,
    lane_inline,
    lane_kernel,
    load,
    magnitude,
    spread,
    store,
)

COLD = (250.0, 600.0)
"""K. Only between these temperatures can a particle be found inert."""


@lane_inline
def _read(values: Floats, start: int, rows: Rows, row: int) -> None:
    """Copy a block to a row, repeating the last value if the block is short."""
    if start + WIDTH <= len(values):
        rows[row] = load(values.ctypes.data + 8 * start)
    else:
        for lane in range(WIDTH):
            rows[row, lane] = values[min(start + lane, len(values) - 1)]


@lane_inline
def _write(rows: Rows, row: int, values: Floats, start: int) -> None:
    if start + WIDTH <= len(values):
        store(values.ctypes.data + 8 * start, rows[row])
    else:
        for lane in range(len(values) - start):
            values[start + lane] = rows[row, lane]


@lane_kernel
def caloric(
    chunks: Ints, length: int, thermo: Thermo, scratch: Scratch, T: Floats, Y: Floats, which: int, out: Floats
) -> None:
    """The enthalpy in J/kg if `which` is 0, or the heat capacity in J/kg/K if it is 1."""
    n, rows = len(Y), scratch.fractions
    for chunk in chunks:
        for start in range(chunk * length, min((chunk + 1) * length, len(T)), WIDTH):
            for k in range(n):
                _read(Y[k], start, rows, k)
            _read(T, start, rows, n)
            fit_mixture(thermo, rows, rows[n], scratch.polynomial)
            rows[0], rows[1] = enthalpy_and_slope(scratch.polynomial, rows[n], thermo.nasa9)
            _write(rows, which, out, start)


@lane_kernel
def volumes(chunks: Ints, length: int, per_kelvin: Floats, T: Floats, Y: Floats, out: Floats) -> None:
    """The specific volume, from that of each species at 1 K."""
    for chunk in chunks:
        span = range(np.uint64(chunk * length), np.uint64(min((chunk + 1) * length, len(T))))
        for i in span:
            out[i] = 0.0
        for k in range(len(Y)):
            factor, fractions = per_kelvin[k], Y[k]
            for i in span:
                out[i] += factor * fractions[i]
        for i in span:
            out[i] *= T[i]


@lane_kernel
def rates(
    chunks: Ints,
    length: int,
    thermo: Thermo,
    kinetics: Kinetics,
    scratch: Scratch,
    T: Floats,
    p: float,
    Y: Floats,
    out: Floats,
) -> None:
    """dY/dt in 1/s."""
    n, state, source = len(Y), scratch.state, scratch.source
    for chunk in chunks:
        for start in range(chunk * length, min((chunk + 1) * length, len(T)), WIDTH):
            for k in range(n):
                _read(Y[k], start, state, k)
                state[k] *= thermo.moles_per_mass[k]
            _read(T, start, state, n)
            evaluate(thermo, kinetics, scratch, state, p, np.int64(EXACT), source)
            for k in range(n):
                source[k] *= thermo.molar_mass[k]
                _write(source, k, out[k], start)


@lane_kernel
def survey(
    chunks: Ints,
    length: int,
    thermo: Thermo,
    kinetics: Kinetics,
    scratch: Scratch,
    phi: Floats,
    T: Floats,
    ceilings: Floats,
    negligible: float,
    queue: Ints,
) -> tuple[int, int]:
    """Bring T up to date with phi, and queue the particles that may react, if `queue` has room for any.

    A cold particle is not queued if `ceilings` bound its |dY/dt| below `negligible`. Returns the length of
    the queue, and a particle that has no temperature, or -1. Such a particle's T is NaN.
    """
    n, Y = len(phi) - 1, scratch.fractions
    queued, lost = 0, -1
    for chunk in chunks:
        for start in range(chunk * length, min((chunk + 1) * length, len(T)), WIDTH):
            for k in range(n + 1):
                _read(phi[k], start, Y, k)
            _read(T, start, Y, n + 1)
            found = find_temperature(thermo, Y, Y[n], Y[n + 1], spread(1.0) > 0.0, scratch.polynomial)
            Y[n + 1] = found
            _write(Y, n + 1, T, start)
            if bits(~(found > 1.0)):
                for lane in range(min(WIDTH, len(T) - start)):
                    if not T[start + lane] > 1.0:
                        T[start + lane], lost = np.nan, start + lane
            if len(queue):
                inert = (found >= COLD[0]) & (found <= COLD[1])
                if bits(inert):
                    inert = inert & (_fastest_change(thermo, kinetics, scratch, ceilings) < negligible)
                active = bits(~inert)
                if active:
                    for lane in range(min(WIDTH, len(T) - start)):
                        queue[queued] = start + lane
                        queued += active >> lane & 1
    return queued, lost


@lane_inline
def _fastest_change(thermo: Thermo, kinetics: Kinetics, scratch: Scratch, ceilings: Floats) -> Lanes:
    """A bound on every |dY/dt|. `ceilings` (reaction, direction) multiply products of mole fractions."""
    n, X = len(thermo.molar_mass), scratch.concentration
    amount = spread(0.0)
    for k in range(n):
        X[k] = magnitude(scratch.fractions[k]) * thermo.moles_per_mass[k]
        amount += X[k]
    inverse = 1.0 / amount
    for k in range(n):
        X[k] *= inverse
    if len(kinetics.powers.terms):
        power_products(kinetics.powers, X, n)
    forward = reverse = spread(0.0)
    for r in range(len(ceilings)):
        reactants, products = mass_action(kinetics.reactions, r, X)
        forward += ceilings[r, 0] * reactants
        reverse += ceilings[r, 1] * products
    return amount * (forward + reverse)
