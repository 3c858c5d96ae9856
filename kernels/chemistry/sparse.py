"""Sparse linear algebra with one matrix per lane and one pattern for all."""

from tpdf.kernels.chemistry.tables import Pattern, Sparse
from tpdf.kernels.compiler.lanes import Lanes, Mask, Rows, lane_inline, lane_routine, spread
from tpdf.kernels.compiler.spans import span
from tpdf.kernels.compiler.vectors import item, where


@lane_inline
def row_product(matrix: Sparse, row: int, vector: Rows) -> Lanes:
    total = spread(0.0, vector)
    for i in span(matrix.starts[row], matrix.starts[row + 1]):
        term = matrix.terms[i]
        total += term.weight * vector[term.column]
    return total


@lane_routine
def factorise(pattern: Pattern, matrix: Rows) -> Mask:
    """Doolittle's LU in place, unpivoted, storing inverse pivots. True where the determinant is positive."""
    columns, diagonals, first, updates = (
        pattern.columns,
        pattern.diagonals,
        pattern.first_update,
        pattern.updates,
    )
    sign = spread(1.0, matrix)
    for row in span(len(pattern.unknowns)):
        diagonal = diagonals[pattern.unknowns[row]]
        for entry in span(pattern.starts[row], pattern.starts[row + 1]):
            value = matrix[entry]
            for i in span(first[entry], first[entry + 1]):
                value -= matrix[updates[i, 0]] * matrix[updates[i, 1]]
            if entry < diagonal:
                value *= matrix[diagonals[columns[entry]]]
            elif entry == diagonal:
                sign = where(value > 0.0, sign, -sign)
                value = 1.0 / value
            matrix[entry] = value
    return sign > 0.0


@lane_routine
def solve(pattern: Pattern, matrix: Rows, vector: Rows) -> None:
    """Replace a right-hand side by the solution, given the factors."""
    unknowns, starts, diagonals, columns = (
        pattern.unknowns,
        pattern.starts,
        pattern.diagonals,
        pattern.columns,
    )
    for row in span(len(unknowns)):
        unknown = unknowns[row]
        value = vector[unknown]
        for entry in span(starts[row], diagonals[unknown]):
            value -= matrix[entry] * vector[columns[entry]]
        vector[unknown] = value
    for back in span(len(unknowns)):
        row = len(unknowns) - 1 - back
        unknown, last = item(unknowns, row), item(starts, row + 1) - 1
        value = vector[unknown]
        for i in span(last - diagonals[unknown]):  # the unknown that was found last is needed last
            value -= matrix[last - i] * vector[item(columns, last - i)]
        vector[unknown] = value * matrix[diagonals[unknown]]
