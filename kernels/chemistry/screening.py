"""The pass before a reaction step, which updates T and finds the particles that may react."""

import math
from typing import NamedTuple

from tpdf.kernels.chemistry.blocks import read, write
from tpdf.kernels.chemistry.powers import power_products
from tpdf.kernels.chemistry.progress import mass_action
from tpdf.kernels.chemistry.tables import Kinetics, Scratch, Thermo
from tpdf.kernels.chemistry.thermo import find_temperature
from tpdf.kernels.compiler.lanes import (
    WIDTH,
    Lanes,
    Rows,
    differs,
    lane_inline,
    lane_kernel,
    magnitude,
    spread,
)
from tpdf.kernels.compiler.spans import span
from tpdf.kernels.compiler.vectors import bits, first_lane, where
from tpdf.kernels.jit import Floats, Ints

COLD = (250.0, 600.0)
"""K. Only between these temperatures can a particle be found inert."""
_LONGEST_SKIP = 0.01
"""s. Longer steps could add up to more than the time for which a gas is known to be inert."""


class Inert(NamedTuple):
    """What shows that a cold particle may be skipped."""

    ceilings: Floats
    """(reaction, direction): times the product of the mole fractions, a bound on its part in any |dY/dt|."""
    negligible: float
    """The change of a mass fraction that a skip may lose."""
    present: float
    """The mass fraction above which a species counts as present."""
    marks: Floats
    """A random whole number for each species. Their sum over those present labels a gas."""
    limits: Floats
    """(gas, 2): its label, and the temperature up to which it is inert."""


@lane_kernel
def screen(
    chunks: Ints,
    length: int,
    thermo: Thermo,
    kinetics: Kinetics,
    scratch: Scratch,
    phi: Floats,
    T: Floats,
    dt: Floats,
    inert: Inert,
    queue: Ints,
) -> tuple[int, int]:
    """Bring T up to date with phi and, unless `queue` is empty, fill it with the particles that may react.

    A cold particle is left out if its rates are negligible and its gas is inert. If its gas is not yet
    known, its number is queued as ``~number``. Returns the number queued, and a
    particle that has no temperature, or -1. Such a particle's T is NaN.
    """
    n, Y, spare = len(phi) - 1, scratch.fractions, scratch.spare
    queued, lost, active, strange = 0, -1, 0, 0
    found = last_guess = last_step = spread(math.nan, Y)
    for chunk in chunks:
        for start in range(chunk * length, min((chunk + 1) * length, len(T)), WIDTH):
            count = min(WIDTH, len(T) - start)
            guess, step = read(T, start, spare), read(dt, start, spare)
            changed = differs(guess, last_guess) | differs(step, last_step)
            for k in span(n + 1):
                values = read(phi[k], start, spare)
                changed = changed | differs(values, Y[k])
                Y[k] = values
            if bits(changed):  # in a pure stream, a block repeats the one before
                last_guess, last_step = guess, step
                found = find_temperature(thermo, Y, Y[n], guess, spread(1.0, Y) > 0.0, scratch.polynomial)
                missing = bits(~(found > 1.0))
                if missing:
                    found = where(found > 1.0, found, math.nan)
                    lost = start + first_lane(missing)
                if len(queue):
                    quiet = (found >= COLD[0]) & (found <= COLD[1]) & (step <= _LONGEST_SKIP)
                    limit = spread(0.0, Y)
                    if bits(quiet):
                        limit = _inert_limit(inert, Y)
                        quiet = quiet & ~(found > limit)
                    if bits(quiet):
                        fastest = _fastest_change(thermo, kinetics, scratch, inert.ceilings)
                        quiet = quiet & (fastest * step < inert.negligible)
                    strange = bits(quiet & differs(limit, limit))
                    active = (bits(~quiet) | strange) & bits(step > 0.0)
            write(found, T, start, spare)
            if active:
                for lane in span(count):
                    queue[queued] = (start + lane) ^ -(strange >> lane & 1)
                    queued += active >> lane & 1
    return queued, lost


@lane_inline
def _inert_limit(inert: Inert, Y: Rows) -> Lanes:
    """The temperature up to which each lane's gas is inert, or NaN if that is not known."""
    label, limit = spread(0.0, Y), spread(math.nan, Y)
    for k in span(len(inert.marks)):
        label += where(Y[k] > inert.present, inert.marks[k], 0.0)
    for i in span(len(inert.limits)):
        limit = where(label == inert.limits[i, 0], inert.limits[i, 1], limit)
    return limit


@lane_inline
def _fastest_change(thermo: Thermo, kinetics: Kinetics, scratch: Scratch, ceilings: Floats) -> Lanes:
    """A bound on every |dY/dt|."""
    n, X = len(thermo.molar_mass), scratch.concentration
    amount = spread(0.0, X)
    for k in span(n):
        X[k] = magnitude(scratch.fractions[k]) * thermo.moles_per_mass[k]
        amount += X[k]
    inverse = 1.0 / amount
    for k in span(n):
        X[k] *= inverse
    if len(kinetics.powers.terms):
        power_products(kinetics.powers, 0.0, X, n)
    forward = reverse = spread(0.0, X)
    for r in span(len(ceilings)):
        reactants, products = mass_action(kinetics.reactions, r, X)
        forward += ceilings[r, 0] * reactants
        reverse += ceilings[r, 1] * products
    return amount * (forward + reverse)
