"""Handing some cells to the chemistry, and taking them back.

Negative mass fractions sit the reaction out, since chain branching would multiply them.
"""

from tpdf.kernels.compiler.lanes import lane_kernel
from tpdf.kernels.compiler.vectors import item
from tpdf.kernels.jit import Floats, Ints


@lane_kernel
def gather_species(cells: Ints, fields: Floats, Y: Floats) -> None:
    """Fill the columns of `Y` with the mass fractions in `cells`."""
    for k in range(len(Y)):
        for n in range(len(cells)):
            Y[k, n] = max(item(fields, (k, cells[n])), 0.0)


@lane_kernel
def scatter_species(cells: Ints, Y: Floats, fields: Floats) -> None:
    """The reverse of `gather_species`."""
    for k in range(len(Y)):
        for n in range(len(cells)):
            fields[k, cells[n]] = Y[k, n] + min(item(fields, (k, cells[n])), 0.0)
