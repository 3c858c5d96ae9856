"""Passes over all particles, block by block. Each takes the numbers of its chunks, and a chunk's length."""

import numpy as np

from tpdf.kernels.chemistry.blocks import read, write
from tpdf.kernels.chemistry.sources import SPECIES_ONLY, evaluate
from tpdf.kernels.chemistry.tables import Kinetics, Scratch, Thermo
from tpdf.kernels.chemistry.thermo import enthalpy_and_slope, fit_mixture
from tpdf.kernels.compiler.lanes import WIDTH, lane_kernel
from tpdf.kernels.compiler.spans import span
from tpdf.kernels.jit import Floats, Ints


@lane_kernel
def caloric(
    chunks: Ints, length: int, thermo: Thermo, scratch: Scratch, T: Floats, Y: Floats, which: int, out: Floats
) -> None:
    """The enthalpy in J/kg if `which` is 0, or the heat capacity in J/kg/K if it is 1."""
    n, rows = len(Y), scratch.fractions
    for chunk in chunks:
        for start in range(chunk * length, min((chunk + 1) * length, len(T)), WIDTH):
            for k in span(n):
                rows[k] = read(Y[k], start, scratch.spare)
            block = read(T, start, scratch.spare)
            fit_mixture(thermo, rows, block, scratch.polynomial)
            h, cp = enthalpy_and_slope(scratch.polynomial, block, thermo.nasa9)
            write(cp if which else h, out, start, scratch.spare)


@lane_kernel
def volumes(chunks: Ints, length: int, per_kelvin: Floats, T: Floats, Y: Floats, out: Floats) -> None:
    """The specific volume, from that of each species at 1 K."""
    for chunk in chunks:
        share = range(np.uint64(chunk * length), np.uint64(min((chunk + 1) * length, len(T))))
        for i in share:
            out[i] = 0.0
        for k in range(len(Y)):
            factor, fractions = per_kelvin[k], Y[k]
            for i in share:
                out[i] += factor * fractions[i]
        for i in share:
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
    by_particle: bool,
    out: Floats,
) -> None:
    """dY/dt in 1/s, shaped (species, particles). So is Y, unless `by_particle` says it is the transpose."""
    n, state, source, spare = len(out), scratch.state, scratch.source, scratch.spare
    for chunk in chunks:
        for start in range(chunk * length, min((chunk + 1) * length, len(T)), WIDTH):
            if by_particle:
                for lane in span(min(WIDTH, len(T) - start)):
                    fractions = Y[start + lane]
                    for k in span(n):
                        state[k, lane] = fractions[k]
            for k in span(n):
                state[k] = (state[k] if by_particle else read(Y[k], start, spare)) * thermo.moles_per_mass[k]
            state[n] = read(T, start, spare)
            evaluate(thermo, kinetics, scratch, state, p, SPECIES_ONLY, source)
            for k in span(n):
                write(source[k] * thermo.molar_mass[k], out[k], start, spare)
