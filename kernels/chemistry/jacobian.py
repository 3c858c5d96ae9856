"""The matrix of a Rosenbrock step.

The species' rows hold 1/γh - J. Two constraints close the system: the enthalpy is constant, which fixes T,
and the gas is ideal, which fixes ln ρ. They stand for the dense terms of the Jacobian.
"""

from tpdf.kernels.chemistry.powers import power_slope
from tpdf.kernels.chemistry.sources import total_amount
from tpdf.kernels.chemistry.sparse import row_product
from tpdf.kernels.chemistry.tables import (
    GAS_CONSTANT,
    TOTAL,
    Indices,
    Kinetics,
    Pattern,
    Scratch,
    Solver,
    Thermo,
)
from tpdf.kernels.chemistry.user import user_source
from tpdf.kernels.compiler.lanes import (
    Lanes,
    Rows,
    by_precision,
    lane_inline,
    lane_routine,
    magnitude,
    rows_from,
)
from tpdf.kernels.compiler.spans import span
from tpdf.kernels.compiler.vectors import at_least

BY_REACTANT, BY_PRODUCT, BY_TEMPERATURE, BY_DENSITY, BY_COLLIDER, PER_REACTION = 0, 3, 6, 7, 8, 9
"""Each reaction's rows of the partial derivatives. One row for each term of a power product follows:
the derivative of that side's rate by that species. Last comes one for each partner of a linear-Burke rate."""


@lane_routine
def assemble(
    thermo: Thermo,
    kinetics: Kinetics,
    pattern: Pattern,
    scratch: Scratch,
    solver: Solver,
    p: float,
    shift: Lanes,
) -> None:
    """Fill `solver.matrix` at `scratch.state`, just after `evaluate` with slopes. `shift` is 1/γh."""
    n, state, matrix = len(thermo.molar_mass), scratch.state, solver.matrix
    amount = total_amount(state, n)
    if by_precision(shift, kinetics.user_source, 0):
        _differences(thermo, kinetics, scratch, solver, p, amount)
    else:
        _partials(kinetics, scratch, n, amount * state[n] * (GAS_CONSTANT / p), solver.partials)
    constraints = pattern.starts[n]
    for entry in span(constraints):
        matrix[entry] = row_product(pattern.assembly, entry, solver.partials)
    enthalpy_row, density_row = rows_from(matrix, constraints), rows_from(matrix, pattern.starts[n + 1])
    inverse_amount = 1.0 / amount
    for i in span(n):
        k = pattern.unknowns[i]
        matrix[pattern.diagonals[k]] += shift
        enthalpy_row[i] = scratch.enthalpy[k]
        density_row[i] = inverse_amount
    enthalpy_row[n] = scratch.base[1]
    enthalpy_row[n + 1] = 0.0
    density_row[n] = 1.0 / state[n]
    density_row[n + 1] = 1.0


@lane_routine
def _partials(kinetics: Kinetics, scratch: Scratch, n: int, volume: Lanes, partials: Rows) -> None:
    """The derivatives of each reaction's rate per unit mass. Those by a product lack their minus sign."""
    C, reactions, powers = scratch.concentration, kinetics.reactions, kinetics.powers
    for r in span(len(reactions)):
        reaction, own = reactions[r], rows_from(partials, PER_REACTION * r)
        forward = _side(
            reaction.reactants, reaction.has_third, scratch.forward[r], C, rows_from(own, BY_REACTANT)
        )
        reverse = _side(
            reaction.products, reaction.has_third, scratch.reverse[r], C, rows_from(own, BY_PRODUCT)
        )
        own[BY_TEMPERATURE] = volume * (
            forward * scratch.forward_slope[r] - reverse * scratch.reverse_slope[r]
        )
        own[BY_DENSITY] = volume * (
            forward * (reaction.forward_order - 1.0) - reverse * (reaction.reverse_order - 1.0)
        )
    for r in span(len(kinetics.collisions)):
        collision, own = kinetics.collisions[r], rows_from(partials, PER_REACTION * r)
        by_collider = scratch.progress[r] * scratch.collider_slope[r]
        common = collision.default_efficiency * C[n + TOTAL]  # this part of [M] depends on T alone
        own[BY_COLLIDER] = by_collider
        own[BY_TEMPERATURE] -= volume * by_collider * common / scratch.base[0]
        own[BY_DENSITY] += volume * by_collider * (scratch.collider[collision.collider] - common)
    by_term = rows_from(partials, PER_REACTION * len(reactions))
    for i in span(len(powers.starts) - 1):
        for j in span(powers.starts[i], powers.starts[i + 1]):
            by_term[j] = partials[kinetics.power_partials[i]] * power_slope(powers, kinetics.trace, C, i, j)
    by_partner = rows_from(by_term, len(powers.terms))
    for i in span(len(kinetics.partners)):
        partner = kinetics.partners[i]
        if partner.species < n:  # its mole fraction is ρ (Y/W) RT/p
            own = rows_from(partials, PER_REACTION * partner.reaction)
            by_partner[i] = scratch.progress[partner.reaction] * scratch.partner_slope[i] / C[n + TOTAL]
            by_logarithm = volume * by_partner[i] * C[partner.species]
            own[BY_TEMPERATURE] += by_logarithm / scratch.base[0]
            own[BY_DENSITY] += by_logarithm


@lane_inline
def _side(rows: Indices, has_third: bool, k: Lanes, C: Rows, partials: Rows) -> Lanes:
    """Fill the derivatives of one direction's rate by its concentrations, and return the rate."""
    first, second = C[rows[0]], C[rows[1]]
    if has_third:
        partials[2] = k * first * second
        k *= C[rows[2]]
    partials[0] = k * second
    partials[1] = k * first
    return k * first * second


@lane_routine
def _differences(
    thermo: Thermo, kinetics: Kinetics, scratch: Scratch, solver: Solver, p: float, amount: Lanes
) -> None:
    """The Jacobian of a user's source by forward differences, one column after another."""
    n, state = len(thermo.molar_mass), scratch.state
    for j in span(n + 1):
        column, value = rows_from(solver.partials, j * n), state[j]
        state[j] = value + 1e-7 * at_least(magnitude(value), 1e-4 * amount)
        scale = 1.0 / (state[j] - value)
        user_source(kinetics.user_source, thermo, scratch, state, p, column)
        state[j] = value
        for k in span(n):
            column[k] = (column[k] - scratch.source[k]) * scale
