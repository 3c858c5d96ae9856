"""The two ends of a reaction step, in double precision: a particle keeps its elements."""

from typing import NamedTuple

from tpdf.kernels.chemistry.sparse import row_product
from tpdf.kernels.chemistry.tables import Batch, Thermo, Tolerance
from tpdf.kernels.compiler.lanes import (
    Lanes,
    Mask,
    Rows,
    by_precision,
    lane_inline,
    lane_routine,
    magnitude,
    rows_from,
    spread,
)
from tpdf.kernels.compiler.spans import span
from tpdf.kernels.compiler.vectors import at_least, at_most, bits, where
from tpdf.kernels.jit import Floats

_DAMPING = 1e-12
"""Keeps the system regular where two elements occur in one ratio only, as in pure water."""
_LEAK_ABSOLUTE, _LEAK_RELATIVE = 100.0, 0.01
"""In the tolerances. If restoring the elements moves a mass fraction more, single precision has failed."""


class Conserved(NamedTuple):
    """What a reaction step keeps."""

    thermo: Thermo
    lowest: Floats
    """Each species' least amount: zero, or -∞ if a rate of zero order uses it up regardless."""


@lane_inline
def starting_amount(conserved: Conserved, batch: Batch, k: int, model: Lanes) -> Lanes:
    """kmol/kg. Negative and tiny mass fractions sit the step out.

    Chain branching would multiply the former, and products of the latter are too small for the precision.
    """
    Y = batch.initial[k]
    return where(Y > by_precision(model, 1e-50, 1e-30), Y * conserved.thermo.moles_per_mass[k], 0.0)


@lane_inline
def conclude(
    conserved: Conserved,
    batch: Batch,
    state: Rows,
    change: Rows,
    wanted: Mask,
    leaky: Mask,
    tolerance: Tolerance,
) -> Mask:
    """Fill `batch.final` with Y, and restore the elements where `leaky`. True where that has worked."""
    thermo, initial, Y, gain = conserved.thermo, batch.initial, batch.final, batch.spare
    n, sound = len(thermo.molar_mass), wanted
    for k in span(n):
        before, after = starting_amount(conserved, batch, k, state), spread(state[k], Y)
        summed = spread(change[k], Y)
        slight = at_most(after, before + summed) > 0.5 * before  # then the sum of the changes rounds less
        gain[k] = where(slight, summed, after - before)
        Y[k] = where(slight, before + summed, after)
    if bits(wanted & leaky):
        sound = _restore_elements(thermo, wanted & leaky, gain, Y, rows_from(gain, n), tolerance)
    for k in span(n):
        aside = where(starting_amount(conserved, batch, k, state) > 0.0, 0.0, initial[k])
        Y[k] = where(gain[k] == 0.0, initial[k], Y[k] * thermo.molar_mass[k] + aside)
    return by_precision(state, wanted, sound)


@lane_routine
def _restore_elements(
    thermo: Thermo, wanted: Mask, gain: Rows, amount: Rows, work: Rows, tolerance: Tolerance
) -> Mask:
    """Undo what clipping and round-off have done to the elements, with the least Σ Δ²/amount.

    Each amount is scaled by 1 + Σ atoms × multiplier, so an absent species stays absent. Its `gain` follows.
    True where the changes are slight. `work` has n + elements × (elements + 1) rows.
    """
    atoms, n, count = thermo.atoms, len(thermo.molar_mass), len(thermo.atoms.starts) - 1
    system, width, excess = rows_from(work, n), count + 1, spread(0.0, amount)
    for i in span(count):
        system[i * width + count] = -row_product(atoms, i, gain)
        _clear(work, n)
        for term in atoms.terms[atoms.starts[i] : atoms.starts[i + 1]]:
            work[term.column] = term.weight * at_least(amount[term.column], 0.0)
        for j in span(i, count):
            system[i * width + j] = row_product(atoms, j, work)
        system[i * width + i] = system[i * width + i] * (1.0 + _DAMPING) + 1e-100
    _solve_symmetric(system, count)
    _clear(work, n)
    for i in span(count):
        for term in atoms.terms[atoms.starts[i] : atoms.starts[i + 1]]:
            work[term.column] += term.weight * system[i * width + count]
    for k in span(n):
        correction = where(wanted, at_least(amount[k], 0.0) * at_least(work[k], -1.0), 0.0)
        amount[k] += correction
        gain[k] += correction
        beyond = magnitude(correction) - _LEAK_RELATIVE * tolerance.relative * amount[k]
        excess = at_least(excess, beyond * thermo.molar_mass[k])
    return excess < _LEAK_ABSOLUTE * tolerance.absolute


@lane_inline
def _clear(rows: Rows, count: int) -> None:
    for k in span(count):
        rows[k] = 0.0


@lane_routine
def _solve_symmetric(system: Rows, count: int) -> None:
    """Gauss's elimination on an upper triangle. The last column turns into the solution."""
    width = count + 1
    for i in span(count):
        pivot = rows_from(system, i * width)
        pivot[i] = 1.0 / pivot[i]
        for j in span(i + 1, count):
            factor = pivot[j] * pivot[i]
            for k in span(j, width):
                system[j * width + k] -= factor * pivot[k]
    for i in range(count - 1, -1, -1):
        row = rows_from(system, i * width)
        for j in span(i + 1, count):
            row[count] -= row[j] * system[j * width + count]
        row[count] *= row[i]
