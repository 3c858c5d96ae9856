"""Sums over the particles of one cell, which the mixing models share."""

from tpdf.kernels.jit import Floats, Ints, kernel, summing_kernel

# After this much Ωt the fluctuations are below round-off, so models that step through it can stop.
_FULLY_MIXED = 75.0


@summing_kernel
def total(values: Floats) -> float:
    result = 0.0
    for i in range(len(values)):
        result += values[i]
    return result


@summing_kernel
def dot(first: Floats, second: Floats) -> float:
    result = 0.0
    for i in range(len(first)):
        result += first[i] * second[i]
    return result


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


@kernel
def cell_omega_dt(weight: Floats, frequency: Floats, dt: float) -> float:
    """The weighted mean of Ω dt; zero if there is nothing to mix."""
    mass = total(weight)
    if len(weight) < 2 or mass <= 0.0:
        return 0.0
    return min(dot(weight, frequency) / mass * dt, _FULLY_MIXED)


@kernel
def omega_dt_by_cell(
    cells: Ints, weight: Floats, start: Ints, frequency: Floats, dt: float, out: Floats
) -> None:
    for cell in cells:
        first, end = start[cell], start[cell + 1]
        out[cell] = cell_omega_dt(weight[first:end], frequency[first:end], dt)
