"""Moving particles between arrays and lanes."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from tpdf.kernels.jit import Floats
from tpdf.kernels.lanes import WIDTH, Lanes, Rows, lane_inline
from tpdf.kernels.spans import span
from tpdf.kernels.vectors import intrinsic, load, store

_AHEAD = 2 * WIDTH


@intrinsic
def _prefetch(typing: Any, values: Any, index: Any) -> Any:
    """Ask for the memory of ``values[index]``, which may lie beyond the end."""

    def emit(context: Any, builder: Any, signature: Any, given: Any) -> Any:
        data = context.make_array(values)(context, builder, given[0]).data
        pointer, flag = builder.bitcast(builder.gep(data, given[1:]), cgutils.voidptr_t), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [pointer.type, flag, flag, flag])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [pointer, flag(0), flag(3), flag(1)])  # to read, into every cache, as data
        return context.get_dummy_value()

    return types.none(values, types.intp), emit


@lane_inline
def read(values: Floats, start: int, spare: Rows) -> Lanes:
    """The block of particles at `start`. The last value fills a short block."""
    if start + WIDTH <= len(values):
        for line in range(_AHEAD, _AHEAD + WIDTH, 8):  # a processor cannot follow so many rows by itself
            _prefetch(values, start + line)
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
