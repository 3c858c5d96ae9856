"""Explicit vectors for Numba: a `Lanes` value holds one number for each of `WIDTH` particles.

It becomes LLVM's ``<WIDTH x double>`` or ``<WIDTH x float>``, which LLVM splits to fit any CPU's registers.
Loops over a mechanism's tables then run at full vector speed, and every lane meets exactly the same
arithmetic. Operators work lane by lane, plain numbers are broadcast, and comparisons give a `Mask`.

A kernel takes its precision from its arguments, so one source serves both. Where a function here asks for a
`model`, that is any lanes or rows of the precision wanted.
"""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numpy.typing import DTypeLike

from tpdf.kernels.compiler.compiling import Function, compiled
from tpdf.kernels.compiler.lane_types import ALIGNMENT, WIDTH, RowsType, lanes_like
from tpdf.kernels.compiler.vectors import VectorType, converted, intrinsic

Lanes = Any
Mask = Any

# Lane kernels allocate nothing, and counting references to shared tables would make threads contend.
_BORROWING = {"_nrt": False}


def lane_kernel(function: Function) -> Function:
    """A kernel that Python calls. It allocates nothing."""
    return compiled(function, **_BORROWING)


def lane_routine(function: Function) -> Function:
    """A function that only other kernels call, so it may take and return `Lanes`."""
    return compiled(function, **_BORROWING, no_cpython_wrapper=True)


def lane_inline(function: Function) -> Function:
    """A small `lane_routine` that LLVM pastes into its callers."""
    return compiled(function, **_BORROWING, forceinline=True)


class Rows:
    """Scratch memory. In a kernel ``rows[i]`` is a `Lanes` and ``rows[i, lane]`` a number, both unchecked."""

    def __init__(self, count: int, dtype: DTypeLike = np.float64) -> None:
        memory = np.zeros(count * WIDTH + ALIGNMENT, dtype)
        start = -memory.ctypes.data % ALIGNMENT // memory.itemsize
        self.array = memory[start : start + count * WIDTH].reshape(count, WIDTH)
        self.address = self.array.ctypes.data
        self._numba_type_ = RowsType(numba.from_dtype(memory.dtype))

    def __getitem__(self, index: Any) -> Lanes:
        return self.array[index]

    def __setitem__(self, index: Any, value: Lanes) -> None:
        self.array[index] = value


@intrinsic
def rows_from(typing: Any, rows: Any, first: Any) -> Any:
    """The rows from `first` on, like ``rows[first:]``."""
    return rows(rows, types.intp), lambda context, builder, _, values: builder.gep(values[0], values[1:])


@intrinsic
def spread(typing: Any, value: Any, model: Any) -> Any:
    """A number in every lane, or lanes in another precision."""
    kind = lanes_like(model)

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        if not isinstance(value, VectorType) or value == kind:
            return converted(context, builder, values[0], value, kind)
        convert = builder.fpext if kind.dtype == types.float64 else builder.fptrunc
        return convert(values[0], context.get_value_type(kind))

    return kind(value, model), emit


@intrinsic
def by_precision(typing: Any, model: Any, double: Any, single: Any) -> Any:
    """One of two values, chosen when compiling."""
    which = 1 if model.dtype == types.float64 else 2
    return (model, double, single)[which](model, double, single), lambda c, b, _, values: values[which]


@intrinsic
def tiny(typing: Any, model: Any) -> Any:
    """Nearly the least normal number."""
    least = 1e-300 if model.dtype == types.float64 else 1e-37
    return types.float64(model), lambda context, *_: context.get_constant(types.float64, least)


@intrinsic
def differs(typing: Any, a: Any, b: Any) -> Any:
    """``a != b``, which is true of NaN."""
    mask = VectorType(types.boolean, WIDTH)
    return mask(a, b), lambda context, builder, _, values: builder.fcmp_unordered("!=", *values)


class _Layout:
    """The bits of the floats in a vector."""

    def __init__(self, builder: Any, vector: Any) -> None:
        self.builder, self.floats = builder, vector.type
        size, self.mantissa, self.bias = (
            (64, 52, 1023) if vector.type.element == ir.DoubleType() else (32, 23, 127)
        )
        self.words, self.unsigned = ir.VectorType(ir.IntType(size), WIDTH), 2 ** (size - 1) - 1
        self.rounder = 1.5 * 2.0**self.mantissa
        """Adding this rounds a number to an integer, and leaves that integer in the low bits."""

    def bitwise(self, operation: str, vector: Any, operand: int) -> Any:
        result = getattr(self.builder, operation)(
            self.builder.bitcast(vector, self.words), self.words(operand)
        )
        return self.builder.bitcast(result, self.floats)


def _on_bits(emit: Callable[[Any, _Layout, Any], Any]) -> Any:
    """Make ``emit(builder, layout, x)``, which writes LLVM code, a function of lanes x."""

    def typed(typing: Any, x: Any) -> Any:
        return x(x), lambda context, builder, _, values: emit(builder, _Layout(builder, *values), *values)

    typed.__name__ = emit.__name__
    return intrinsic(typed)


@_on_bits
def magnitude(builder: Any, layout: _Layout, x: Any) -> Any:
    return layout.bitwise("and_", x, layout.unsigned)


@_on_bits
def rounded(builder: Any, layout: _Layout, x: Any) -> Any:
    """The nearest whole number, for a modest x."""
    return builder.fsub(builder.fadd(x, x.type(layout.rounder)), x.type(layout.rounder))


@_on_bits
def power_of_two(builder: Any, layout: _Layout, x: Any) -> Any:
    """``2**rounded(x)``, where that is a normal number; and zero for the power just below those."""
    placed = layout.bitwise("add", builder.fadd(x, x.type(layout.rounder)), layout.bias)
    return layout.bitwise("shl", placed, layout.mantissa)


@_on_bits
def binary_exponent(builder: Any, layout: _Layout, x: Any) -> Any:
    """``floor(log2(x))``, for a positive normal number."""
    biased = layout.bitwise("lshr", x, layout.mantissa)
    placed = layout.bitwise("or_", biased, layout.bias + layout.mantissa << layout.mantissa)
    return builder.fsub(placed, x.type(2.0**layout.mantissa + layout.bias))
