"""Moving particles between arrays and lanes."""

from tpdf.kernels.compiler.lanes import WIDTH, Lanes, Rows, lane_inline
from tpdf.kernels.compiler.spans import span
from tpdf.kernels.compiler.vectors import load, prefetch_first_level, store
from tpdf.kernels.jit import Floats

_AHEAD = 2 * WIDTH


@lane_inline
def read(values: Floats, start: int, spare: Rows) -> Lanes:
    """The block of particles at `start`. The last value fills a short block."""
    if start + WIDTH <= len(values):
        for line in range(_AHEAD, _AHEAD + WIDTH, 8):  # a processor cannot follow so many rows by itself
            prefetch_first_level(values, start + line)
        return load(values, start, WIDTH)
    spare[0] = values[-1]
    for lane in span(len(values) - start):
        spare[0, lane] = values[start + lane]
    return spare[0]


@lane_inline
def write(block: Lanes, values: Floats, start: int, spare: Rows) -> None:
    """Store as much of a block as fits."""
    if start + WIDTH <= len(values):
        store(values, start, block)
    else:
        spare[0] = block
        for lane in span(len(values) - start):
            values[start + lane] = spare[0, lane]
