"""How much of a flame burns, and how much of the jet is near enough to Z_st to tell."""

import numpy as np

from tpdf._dns.solver.mesh import Mesh
from tpdf.kernels.jit import Floats, Ints

NEAR = 0.05
"""In Z, on either side of Z_st."""
_EDGE_OF_JET = 0.01
"""In Z."""


def burning_share(mesh: Mesh, excess: Floats, activity: Floats) -> float:
    """Of the area of the surface `excess` = 0, the share on which `activity` is positive. NaN without one.

    The surface cuts the lines between the cells' centres. A cut along the axis a stands for the area
    A_a/|n_a|, with A_a that of the cell's face, and the three axes are weighted by n_a², which sums to 1.
    """
    counts, gaps, dx, dz = np.array(mesh.shape), np.diff(mesh.centres["y"]), mesh.grid.dx, mesh.grid.dz
    padded = np.pad(np.pad(excess, [(1, 1), (0, 0), (0, 0)], "edge"), [(0, 0), (1, 1), (1, 1)], "wrap")
    spans = np.append(gaps, 0) + np.append(0, gaps)

    def slopes(cells: Ints) -> Floats:
        across = [
            padded[*(cells + 1 + step).T] - padded[*(cells + 1 - step).T] for step in np.eye(3, dtype=int)
        ]
        return np.array([across[0] / spans[cells[:, 0]], across[1] / (2 * dz), across[2] / (2 * dx)])

    burning = total = 0.0
    for axis, step in enumerate(np.eye(3, dtype=int)):
        cut = (excess > 0) != np.roll(excess > 0, -1, axis)
        first = np.argwhere(cut if axis else cut[:-1])
        second = (first + step) % counts
        share = excess[*first.T] / (excess[*first.T] - excess[*second.T])
        slope = (1 - share) * slopes(first) + share * slopes(second)
        face = mesh.heights[first[:, 0]] * (dx if axis == 1 else dz) if axis else dx * dz
        area = face * np.abs(slope[axis]) / np.linalg.norm(slope, axis=0).clip(1e-30)
        burning += area[(1 - share) * activity[*first.T] + share * activity[*second.T] > 0].sum()
        total += area.sum()
    return burning / total if total else np.nan


def stoichiometric_share(mesh: Mesh, density: Floats, Z: Floats, stoichiometric: float) -> float:
    """Of the mass of the jet, which is the gas with Z over 0.01, the share within `NEAR` of Z_st."""
    jet = density * (Z > _EDGE_OF_JET)
    mass = mesh.integral(jet)
    return float(mesh.integral(jet * (np.abs(Z - stoichiometric) < NEAR)) / mass) if mass else np.nan
