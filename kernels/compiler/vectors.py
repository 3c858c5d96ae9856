"""Explicit vectors of any width and number type, read from and written to ordinary arrays.

They become LLVM's vector types, which LLVM splits to fit any CPU's registers. Operators work lane by
lane, and plain numbers are converted and broadcast. Indices are not checked.

LLVM is given no freedom in rounding. Numba optimises a kernel anew within each caller, and which copy runs
depends on the order of loading, so any such freedom would change results from one process to the next.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

Vector = Any
# Kernels call an intrinsic without its first argument, which its own annotations do not tell.
intrinsic: Any = extending.intrinsic
_LANE = ir.IntType(32)


class VectorType(types.Type):
    def __init__(self, dtype: Any, width: int) -> None:
        self.dtype, self.width = dtype, width
        super().__init__(f"Vector({dtype}, {width})")


@register_model(VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(
            manager, kind, ir.VectorType(manager.lookup(kind.dtype).get_value_type(), kind.width)
        )


def _first_vector(*kinds: Any) -> Any:
    return next((kind for kind in kinds if isinstance(kind, VectorType)), None)


def converted(context: Any, builder: Any, value: Any, given: Any, wanted: Any) -> Any:
    """A value of the type `given` as a vector of the type `wanted`."""
    if isinstance(given, VectorType):
        return value
    number = context.cast(builder, value, given, wanted.dtype)
    one = builder.insert_element(context.get_value_type(wanted)(ir.Undefined), number, _LANE(0))
    return builder.shuffle_vector(one, one, ir.VectorType(_LANE, wanted.width)(None))


def _define_operator(function: Any, emit: Callable[..., Any], compares: bool) -> None:
    def result(a: Any, b: Any) -> Any:
        kind = _first_vector(a, b)
        return VectorType(types.boolean, kind.width) if kind and compares else kind

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = _first_vector(*signature.args)
        pairs = zip(values, signature.args, strict=True)
        return emit(builder, kind.dtype, *(converted(context, builder, *pair, kind) for pair in pairs))

    type_callable(function)(lambda context: result)
    for forms in (VectorType, VectorType), (VectorType, types.Number), (types.Number, VectorType):
        lower_builtin(function, *forms)(lower)


def _call(builder: Any, name: str, result: Any, *vectors: Any, flags: tuple[str, ...] = ()) -> Any:
    kind = vectors[0].type
    full_name = f"llvm.{name}.v{kind.count}{kind.element.intrinsic_name}"
    signature = ir.FunctionType(result, [kind] * len(vectors))
    return builder.call(
        cgutils.get_or_insert_function(builder.module, signature, full_name), vectors, fastmath=flags
    )


def _add(builder: Any, dtype: Any, a: Any, b: Any) -> Any:
    """a + b, in one fused operation if either has just been written as a product."""
    for product, other in (b, a), (a, b):
        if getattr(product, "opname", None) == "fmul":
            return _call(builder, "fmuladd", a.type, *product.operands, other)
    return builder.fadd(a, b)


def _subtract(builder: Any, dtype: Any, a: Any, b: Any) -> Any:
    if getattr(b, "opname", None) == "fmul":
        return _add(builder, dtype, a, builder.fmul(builder.fneg(b.operands[0]), b.operands[1]))
    return _add(builder, dtype, a, builder.fneg(b))


def _plain(name: str) -> Callable[..., Any]:
    return lambda builder, dtype, a, b: getattr(builder, name)(a, b)


def _comparison(symbol: str) -> Callable[..., Any]:
    return lambda builder, dtype, a, b: (
        builder.fcmp_ordered if isinstance(dtype, types.Float) else builder.icmp_signed
    )(symbol, a, b)


def _choice(symbol: str) -> Callable[..., Any]:
    return lambda builder, dtype, a, b: builder.select(_comparison(symbol)(builder, dtype, b, a), b, a)


def at_most(a: Vector, ceiling: Vector) -> Vector:
    """The smaller of the two in each lane; NaN if `a` is."""


def at_least(a: Vector, floor: Vector) -> Vector:
    """The larger of the two in each lane; NaN if `a` is."""


for _name, _emit in {"add": _add, "sub": _subtract, "mul": _plain("fmul"), "truediv": _plain("fdiv")}.items():
    for _form in _name, f"i{_name}":
        _define_operator(getattr(operator, _form), _emit, compares=False)
for _name, _symbol in {"lt": "<", "le": "<=", "gt": ">", "ge": ">=", "eq": "==", "ne": "!="}.items():
    _define_operator(getattr(operator, _name), _comparison(_symbol), compares=True)
_define_operator(operator.and_, _plain("and_"), compares=False)
_define_operator(operator.or_, _plain("or_"), compares=False)
_define_operator(at_most, _choice("<"), compares=False)
_define_operator(at_least, _choice(">"), compares=False)
for _function in operator.neg, operator.invert:
    type_callable(_function)(lambda context: lambda a: _first_vector(a))
lower_builtin(operator.neg, VectorType)(lambda context, builder, _, values: builder.fneg(*values))
lower_builtin(operator.invert, VectorType)(lambda context, builder, _, values: builder.not_(*values))


def _pointer(context: Any, builder: Any, signature: Any, values: Any, kind: Any) -> Any:
    """To a value of type `kind` at array[index], these being the first two arguments."""
    array, index = signature.args[:2]
    if isinstance(kind, VectorType) and array.layout != "C":
        raise TypeError("vectors are read from and written to C-contiguous arrays only")
    if hasattr(index, "types"):
        parts = list(zip(cgutils.unpack_tuple(builder, values[1]), index.types, strict=True))
    else:
        parts = [(values[1], index)]
    indices = [context.cast(builder, *part, types.intp) for part in parts]
    view = context.make_array(array)(context, builder, values[0])
    item = cgutils.get_item_pointer(context, builder, array, view, indices)
    return builder.bitcast(item, context.get_value_type(kind).as_pointer())


def _emit_load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.load(_pointer(context, builder, signature, values, signature.return_type), align=4)


@intrinsic(prefer_literal=True)
def load(typing: Any, array: Any, index: Any, width: Any) -> Any:
    """`width` consecutive numbers, from ``array[index]`` on. The width is a constant."""
    return VectorType(array.dtype, width.literal_value)(array, index, width), _emit_load


@intrinsic
def load_like(typing: Any, array: Any, index: Any, model: Any) -> Any:
    """A vector as wide as `model`, or one number if that is what `model` is."""
    return model(array, index, model), _emit_load


@intrinsic
def item(typing: Any, array: Any, index: Any) -> Any:
    """``array[index]``, without the test for a negative index."""
    return array.dtype(array, index), _emit_load


@intrinsic
def store(typing: Any, array: Any, index: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.store(values[2], _pointer(context, builder, signature, values, value), align=4)
        return context.get_dummy_value()

    return types.none(array, index, value), emit


def _prefetching(locality: int) -> Any:
    @intrinsic
    def prefetch(typing: Any, array: Any, index: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            address = _pointer(context, builder, signature, values, types.uint8)
            kind = ir.FunctionType(ir.VoidType(), [address.type, _LANE, _LANE, _LANE])
            hint = builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind)
            builder.call(hint, [address, _LANE(0), _LANE(locality), _LANE(1)])  # to read, as data
            return context.get_dummy_value()

        return types.none(array, index), emit

    return prefetch


prefetch = _prefetching(2)
"""``prefetch(array, index)`` brings that item, which may lie beyond the end, into the second-level cache."""
prefetch_first_level = _prefetching(3)


@intrinsic(prefer_literal=True)
def filled(typing: Any, number: Any, width: Any) -> Any:
    """The same number in every lane."""
    kind = VectorType(types.unliteral(number), width.literal_value)
    return kind(number, width), lambda context, builder, _, v: converted(context, builder, v[0], number, kind)


@intrinsic
def where(typing: Any, mask: Any, chosen: Any, otherwise: Any) -> Any:
    kind = _first_vector(chosen, otherwise) or VectorType(types.float64, mask.width)

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(values[1:], (chosen, otherwise), strict=True)
        return builder.select(values[0], *(converted(context, builder, *pair, kind) for pair in pairs))

    return kind(mask, chosen, otherwise), emit


@intrinsic
def lane(typing: Any, vector: Any, index: Any) -> Any:
    return vector.dtype(vector, index), lambda context, builder, _, values: builder.extract_element(*values)


@intrinsic
def bits(typing: Any, mask: Any) -> Any:
    """An integer whose bit i is set where lane i is true."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.zext(builder.bitcast(values[0], ir.IntType(mask.width)), ir.IntType(64))

    return types.int64(mask), emit


@intrinsic
def first_lane(typing: Any, word: Any) -> Any:
    """The lowest bit that is set in the `bits` of a mask."""
    return word(word), lambda context, builder, _, values: builder.cttz(values[0], cgutils.false_bit)


def _extreme(name: str) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _call(builder, f"vector.reduce.{name}", values[0].type.element, values[0], flags=("nnan",))

    return intrinsic(lambda typing, vector: (vector.dtype(vector), emit))


# Across the lanes of one vector, of which none may be NaN.
lowest, highest = _extreme("fmin"), _extreme("fmax")


@intrinsic
def add_up(typing: Any, vector: Any) -> Any:
    """The sum of the lanes, always in the same order: the upper half onto the lower, again and again."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        partial = values[0]
        while (width := partial.type.count) > 1:
            half, zeros = 1 << (width - 1).bit_length() - 1, partial.type(None)
            lower, upper = (
                ir.VectorType(_LANE, half)(list(range(first, first + half))) for first in (0, half)
            )
            partial = builder.fadd(*(builder.shuffle_vector(partial, zeros, part) for part in (lower, upper)))
        return builder.extract_element(partial, _LANE(0))

    return vector.dtype(vector), emit
