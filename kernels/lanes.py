"""Explicit vectors for Numba: a `Lanes` value holds one number for each of `WIDTH` particles.

It becomes LLVM's ``<WIDTH x double>``, which LLVM splits to fit any CPU's registers. Loops over a
mechanism's tables then run at full vector speed, and every lane meets exactly the same arithmetic.
Operators work lane by lane, plain numbers are broadcast, and comparisons give a `Mask`.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types

from tpdf.kernels.jit import _OPTIONS, Floats, Function, _compile
from tpdf.kernels.lane_types import ALIGNMENT, DOUBLES, LANES, MASK, ROWS, WIDTH, builtin

Lanes = Any
Mask = Any

_WORDS = ir.VectorType(ir.IntType(64), WIDTH)
ROUNDER = 1.5 * 2.0**52
"""Adding this rounds a number to an integer, and leaves that integer in the low bits."""

# Lane kernels allocate nothing, and counting references to shared tables would make threads contend.
_BORROWING = _OPTIONS | {"_nrt": False, "no_cfunc_wrapper": True}


def lane_kernel(function: Function) -> Function:
    """A kernel that Python calls. It allocates nothing."""
    return _compile(function, _BORROWING)


def lane_routine(function: Function) -> Function:
    """A function that only other kernels call, so it may take and return `Lanes`."""
    return _compile(function, _BORROWING | {"no_cpython_wrapper": True})


def lane_inline(function: Function) -> Function:
    """A small `lane_routine` that LLVM pastes into its callers."""
    return _compile(function, _BORROWING | {"no_cpython_wrapper": True, "forceinline": True})


class Rows:
    """Scratch memory. In a kernel ``rows[i]`` is a `Lanes` and ``rows[i, lane]`` a number, both unchecked."""

    _numba_type_ = ROWS

    def __init__(self, count: int) -> None:
        memory = np.zeros(count * WIDTH + ALIGNMENT // 8)
        start = -memory.ctypes.data % ALIGNMENT // 8
        self.array: Floats = memory[start : start + count * WIDTH].reshape(count, WIDTH)
        self.address = self.array.ctypes.data

    def __getitem__(self, index: Any) -> Lanes:
        return self.array[index]

    def __setitem__(self, index: Any, value: Lanes) -> None:
        self.array[index] = value


def rows_tuple(bundle: Any) -> Any:
    """Tell Numba the type of a named tuple of `Rows`, which it would otherwise work out on every call."""
    bundle._numba_type_ = types.NamedUniTuple(ROWS, len(bundle._fields), bundle)
    return bundle


@builtin(ROWS, ROWS, types.intp)
def rows_from(builder: Any, rows: Any, first: Any) -> Any:
    """The rows from `first` on, like ``rows[first:]``."""
    return builder.gep(rows, [first])


@builtin(LANES, LANES)
def spread(builder: Any, number: Any) -> Any:
    """The same number in every lane."""
    return number


@builtin(LANES, LANES)
def magnitude(builder: Any, a: Any) -> Any:
    return builder.bitcast(builder.and_(builder.bitcast(a, _WORDS), _WORDS(2**63 - 1)), DOUBLES)


@builtin(MASK, LANES, LANES)
def differs(builder: Any, a: Any, b: Any) -> Any:
    """``a != b``, which is true of NaN."""
    return builder.fcmp_unordered("!=", a, b)


@builtin(LANES, LANES, LANES)
def times_power_of_two(builder: Any, a: Any, power: Any) -> Any:
    """``a * 2**power``, for a whole power and a result that is a normal number."""
    shifted = builder.shl(builder.bitcast(builder.fadd(power, DOUBLES(ROUNDER)), _WORDS), _WORDS(52))
    return builder.bitcast(builder.add(builder.bitcast(a, _WORDS), shifted), DOUBLES)


@builtin(LANES, LANES)
def binary_exponent(builder: Any, a: Any) -> Any:
    """``floor(log2(a))``, for a positive normal number."""
    biased = builder.lshr(builder.bitcast(a, _WORDS), _WORDS(52))
    placed = builder.or_(biased, builder.bitcast(DOUBLES(2.0**52), _WORDS))
    return builder.fsub(builder.bitcast(placed, DOUBLES), DOUBLES(2.0**52 + 1023))
