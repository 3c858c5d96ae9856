"""Sums over the particles of one cell. Arrays must be contiguous."""

from tpdf.kernels.compiler.vectors import add_up, filled, load
from tpdf.kernels.jit import Floats, kernel

STRIDE = 16
"""Sums run in this many lanes, so their order is fixed and yet they vectorise."""


@kernel
def total(values: Floats) -> float:
    sums, rest = filled(0.0, STRIDE), 0.0
    whole = len(values) // STRIDE * STRIDE
    for i in range(0, whole, STRIDE):
        sums += load(values, i, STRIDE)
    for i in range(whole, len(values)):
        rest += values[i]
    return add_up(sums) + rest


@kernel
def dot(first: Floats, second: Floats) -> float:
    sums, rest = filled(0.0, STRIDE), 0.0
    whole = len(first) // STRIDE * STRIDE
    for i in range(0, whole, STRIDE):
        sums += load(first, i, STRIDE) * load(second, i, STRIDE)
    for i in range(whole, len(first)):
        rest += first[i] * second[i]
    return add_up(sums) + rest


@kernel
def squares_about(centre: float, values: Floats, weight: Floats) -> float:
    """Σ w (φ - centre)²."""
    sums, rest = filled(0.0, STRIDE), 0.0
    whole = len(values) // STRIDE * STRIDE
    for i in range(0, whole, STRIDE):
        offset = load(values, i, STRIDE) - centre
        sums += load(weight, i, STRIDE) * offset * offset
    for i in range(whole, len(values)):
        rest += weight[i] * (values[i] - centre) ** 2
    return add_up(sums) + rest


@kernel
def is_uniform(values: Floats) -> bool:
    """Whether all values are equal. It looks in blocks, which vectorise and yet stop early."""
    for first in range(0, len(values), 256):
        block = values[first : first + 256]
        differing = 0
        for i in range(len(block)):
            differing += block[i] != values[0]
        if differing:
            return False
    return True
