"""Explicit vectors for Numba: a `Lanes` value holds one number for each of `WIDTH` particles.

It becomes LLVM's ``<WIDTH x double>``, which LLVM splits to fit any CPU's registers. Loops over a
mechanism's tables then run at full vector speed, and every lane meets exactly the same arithmetic.
Operators work lane by lane, plain numbers are broadcast, and comparisons give a `Mask`.
"""

import operator
from collections.abc import Callable
from itertools import product
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import NativeValue, lower_builtin, models, register_model, unbox

from tpdf.kernels.jit import _OPTIONS, Floats, Function, _compile

WIDTH = 16
Lanes = Any
Mask = Any

_DOUBLES = ir.VectorType(ir.DoubleType(), WIDTH)
_WORDS = ir.VectorType(ir.IntType(64), WIDTH)
_ALIGNMENT = 64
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


class _MachineType(types.Type):
    """A Numba type that is one LLVM value."""


_lanes, _mask, _rows = _MachineType("Lanes"), _MachineType("Mask"), _MachineType("Rows")


@register_model(_MachineType)
class _MachineModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        layouts = {_lanes: _DOUBLES, _mask: ir.VectorType(ir.IntType(1), WIDTH), _rows: _DOUBLES.as_pointer()}
        super().__init__(manager, numba_type, layouts[numba_type])


class Rows:
    """Scratch memory. In a kernel ``rows[i]`` is a `Lanes` and ``rows[i, lane]`` a number, both unchecked."""

    _numba_type_ = _rows

    def __init__(self, count: int) -> None:
        memory = np.zeros(count * WIDTH + _ALIGNMENT // 8)
        start = -memory.ctypes.data % _ALIGNMENT // 8
        self.array: Floats = memory[start : start + count * WIDTH].reshape(count, WIDTH)
        self.address = self.array.ctypes.data

    def __getitem__(self, index: Any) -> Lanes:
        return self.array[index]

    def __setitem__(self, index: Any, value: Lanes) -> None:
        self.array[index] = value


@unbox(_MachineType)
def _unbox_rows(numba_type: Any, rows: Any, c: Any) -> Any:
    address = c.pyapi.object_getattr_string(rows, "address")
    pointer = c.builder.bitcast(c.pyapi.long_as_voidptr(address), _DOUBLES.as_pointer())
    c.pyapi.decref(address)
    return NativeValue(pointer)


def _define(function: Any, result: Any, kinds: tuple[Any, ...], emit: Callable[..., Any]) -> None:
    """Teach Numba `function`: ``emit(builder, *values)`` writes its LLVM code.

    Numbers are broadcast where `kinds` asks for lanes, and widened where it asks for an integer or a float.
    """
    accepted = {_lanes: types.Number, types.intp: types.Integer, types.float64: types.Number}
    is_operator = getattr(operator, function.__name__, None) is function

    def fits(given: Any, kind: Any) -> bool:
        return types.unliteral(given) == kind or isinstance(given, accepted.get(kind, ()))

    def passed_as(given: Any, kind: Any) -> Any:
        return types.float64 if kind == _lanes and given != _lanes else kind

    class Template(AbstractTemplate):
        key = function

        def generic(self, given: Any, keywords: Any) -> Any:
            ours = not is_operator or any(isinstance(kind, _MachineType) for kind in given)
            if ours and len(given) == len(kinds) and all(map(fits, given, kinds)):
                return result(*map(passed_as, given, kinds))
            return None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        values = [
            _broadcast(builder, value) if kind == _lanes and given != _lanes else value
            for value, given, kind in zip(values, signature.args, kinds, strict=True)
        ]
        made = emit(builder, *values)
        return context.get_dummy_value() if result == types.none else made

    infer_global(function, types.Function(Template))
    for forms in product(*([_lanes, types.float64] if kind == _lanes else [kind] for kind in kinds)):
        if not is_operator or any(isinstance(form, _MachineType) for form in forms):
            lower_builtin(function, *forms)(lower)


def _builtin(result: Any, *kinds: Any) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Make a function that writes LLVM code callable from kernels, without its first argument."""

    def register(emit: Callable[..., Any]) -> Callable[..., Any]:
        _define(emit, result, kinds, emit)
        return emit

    return register


def _broadcast(builder: Any, number: Any) -> Any:
    first = builder.insert_element(_DOUBLES(ir.Undefined), number, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)(None))


def _arithmetic(name: str) -> Callable[..., Any]:
    return lambda builder, a, b: getattr(builder, name)(a, b, flags=["contract"])


def _comparison(symbol: str) -> Callable[..., Any]:
    return lambda builder, a, b: builder.fcmp_ordered(symbol, a, b)


def _cell(builder: Any, rows: Any, index: Any) -> Any:
    row, lane = cgutils.unpack_tuple(builder, index)
    return builder.gep(builder.bitcast(builder.gep(rows, [row]), ir.DoubleType().as_pointer()), [lane])


for _name, _instruction in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    for _form in (_name, f"i{_name}"):
        _define(getattr(operator, _form), _lanes, (_lanes, _lanes), _arithmetic(_instruction))
for _name, _symbol in {"lt": "<", "le": "<=", "gt": ">", "ge": ">="}.items():
    _define(getattr(operator, _name), _mask, (_lanes, _lanes), _comparison(_symbol))
_define(operator.neg, _lanes, (_lanes,), lambda builder, a: builder.fneg(a))
_define(operator.and_, _mask, (_mask, _mask), lambda builder, a, b: builder.and_(a, b))
_define(operator.or_, _mask, (_mask, _mask), lambda builder, a, b: builder.or_(a, b))
_define(operator.invert, _mask, (_mask,), lambda builder, a: builder.not_(a))

_PAIR = types.UniTuple(types.intp, 2)
_define(
    operator.getitem,
    _lanes,
    (_rows, types.intp),
    lambda b, rows, i: b.load(b.gep(rows, [i]), align=_ALIGNMENT),
)
_define(
    operator.setitem,
    types.none,
    (_rows, types.intp, _lanes),
    lambda b, rows, i, value: b.store(value, b.gep(rows, [i]), align=_ALIGNMENT),
)
_define(operator.getitem, types.float64, (_rows, _PAIR), lambda b, rows, at: b.load(_cell(b, rows, at)))
_define(
    operator.setitem,
    types.none,
    (_rows, _PAIR, types.float64),
    lambda b, rows, at, value: b.store(value, _cell(b, rows, at)),
)


@_builtin(_rows, _rows, types.intp)
def rows_from(builder: Any, rows: Any, first: Any) -> Any:
    """The rows from `first` on, like ``rows[first:]``."""
    return builder.gep(rows, [first])


@_builtin(_lanes, _lanes)
def spread(builder: Any, number: Any) -> Any:
    """The same number in every lane."""
    return number


@_builtin(_lanes, _mask, _lanes, _lanes)
def where(builder: Any, mask: Any, chosen: Any, otherwise: Any) -> Any:
    return builder.select(mask, chosen, otherwise)


@_builtin(_lanes, _lanes, _lanes)
def at_least(builder: Any, a: Any, floor: Any) -> Any:
    """The larger of the two; NaN if `a` is."""
    return builder.select(builder.fcmp_ordered(">", floor, a), floor, a)


@_builtin(_lanes, _lanes, _lanes)
def at_most(builder: Any, a: Any, ceiling: Any) -> Any:
    """The smaller of the two; NaN if `a` is."""
    return builder.select(builder.fcmp_ordered("<", ceiling, a), ceiling, a)


@_builtin(_lanes, _lanes)
def magnitude(builder: Any, a: Any) -> Any:
    return builder.bitcast(builder.and_(builder.bitcast(a, _WORDS), _WORDS(2**63 - 1)), _DOUBLES)


@_builtin(types.intp, _mask)
def bits(builder: Any, mask: Any) -> Any:
    """An integer whose bit i is set where lane i is true; zero if none is."""
    return builder.zext(builder.bitcast(mask, ir.IntType(WIDTH)), ir.IntType(64))


@_builtin(_lanes, _lanes, _lanes)
def times_power_of_two(builder: Any, a: Any, power: Any) -> Any:
    """``a * 2**power``, for a whole power and a result that is a normal number."""
    shifted = builder.shl(builder.bitcast(builder.fadd(power, _DOUBLES(ROUNDER)), _WORDS), _WORDS(52))
    return builder.bitcast(builder.add(builder.bitcast(a, _WORDS), shifted), _DOUBLES)


@_builtin(_lanes, _lanes)
def binary_exponent(builder: Any, a: Any) -> Any:
    """``floor(log2(a))``, for a positive normal number."""
    biased = builder.lshr(builder.bitcast(a, _WORDS), _WORDS(52))
    placed = builder.or_(biased, builder.bitcast(_DOUBLES(2.0**52), _WORDS))
    return builder.fsub(builder.bitcast(placed, _DOUBLES), _DOUBLES(2.0**52 + 1023))


@_builtin(_lanes, types.intp)
def load(builder: Any, address: Any) -> Any:
    """`WIDTH` consecutive numbers of an array."""
    return builder.load(builder.inttoptr(address, _DOUBLES.as_pointer()), align=8)


@_builtin(types.none, types.intp, _lanes)
def store(builder: Any, address: Any, value: Any) -> None:
    builder.store(value, builder.inttoptr(address, _DOUBLES.as_pointer()), align=8)
