"""Each stream's share of a gas, from what reaction does not change: its elements and its enthalpy."""

import numpy as np

from tpdf._chemistry.elements import element_shares
from tpdf._chemistry.medium import Medium
from tpdf._chemistry.streams import LinearScalar
from tpdf._kinds.round_jet.burner import Burner
from tpdf.kernels.jit import Floats

_ENTHALPY = 1e8
"""J/kg. It counts for little beside a mass fraction of 1, so it decides only what the elements leave open."""
_DISTINCT = 1e-6


def conserved_scalars(medium: Medium) -> Floats:
    """The matrix that takes φ to the elements' mass fractions, and to a scaled enthalpy."""
    matrix = np.pad(element_shares(medium.mechanism.gas), (0, 1))
    matrix[-1, -1] = 1 / _ENTHALPY
    return matrix


def stream_shares(medium: Medium, burner: Burner) -> list[LinearScalar] | str:
    """The share by mass of each stream, from the jet to the coflow; or why they cannot be told."""
    case, coflow = burner.case, burner.streams[:, -1]
    if str(case.mixing.model).endswith("-dd"):
        return "differential diffusion parts their elements"
    offsets, everything = (it - coflow[:, None] for it in (burner.streams[:, :-1], burner.states))
    conserved, reason = conserved_scalars(medium), ""
    for matrix in [conserved[:-1]] + [conserved] * (not case.radiation):
        inverse = np.linalg.pinv(basis := matrix @ offsets) @ matrix
        if np.linalg.matrix_rank(basis, _DISTINCT) < offsets.shape[1]:
            alike = "the elements" if case.radiation else "the elements and the enthalpy"
            reason = f"one has {alike} of a blend of the others"
        elif abs(basis @ inverse @ everything - matrix @ everything).max() > _DISTINCT:
            return "flow.profiles has gas that is no blend of them"
        else:
            shares = [LinearScalar(row, -row @ coflow) for row in inverse]
            return [*shares, LinearScalar(-inverse.sum(axis=0), 1 + inverse.sum(axis=0) @ coflow)]
    return reason
