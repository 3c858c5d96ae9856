"""What Numba must know about the vectors of `lanes`: their types, and how to index `Rows`."""

import operator
from collections.abc import Callable
from itertools import product
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import NativeValue, lower_builtin, models, register_model, unbox

from tpdf.kernels.vectors import VectorType, converted

WIDTH = 16
ALIGNMENT = 64
DOUBLES = ir.VectorType(ir.DoubleType(), WIDTH)


class _RowsType(types.Type):
    """A pointer to vectors."""


LANES, MASK, ROWS = VectorType(types.float64, WIDTH), VectorType(types.boolean, WIDTH), _RowsType("Rows")


@register_model(_RowsType)
class _RowsModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, DOUBLES.as_pointer())


@unbox(_RowsType)
def _unbox_rows(numba_type: Any, rows: Any, c: Any) -> Any:
    address = c.pyapi.object_getattr_string(rows, "address")
    pointer = c.builder.bitcast(c.pyapi.long_as_voidptr(address), DOUBLES.as_pointer())
    c.pyapi.decref(address)
    return NativeValue(pointer)


def _define(function: Any, result: Any, kinds: tuple[Any, ...], emit: Callable[..., Any]) -> None:
    """Teach Numba `function`: ``emit(builder, *values)`` writes its LLVM code.

    Numbers are broadcast where `kinds` asks for lanes, and widened where it asks for an integer or a float.
    """
    accepted = {LANES: types.Number, types.intp: types.Integer, types.float64: types.Number}
    is_operator = getattr(operator, function.__name__, None) is function

    def fits(given: Any, kind: Any) -> bool:
        return types.unliteral(given) == kind or isinstance(given, accepted.get(kind, ()))

    def passed_as(given: Any, kind: Any) -> Any:
        return types.float64 if kind == LANES and given != LANES else kind

    class Template(AbstractTemplate):
        key = function

        def generic(self, given: Any, keywords: Any) -> Any:
            ours = not is_operator or any(isinstance(kind, _RowsType) for kind in given)
            if ours and len(given) == len(kinds) and all(map(fits, given, kinds)):
                return result(*map(passed_as, given, kinds))
            return None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        values = [
            converted(context, builder, value, given, kind) if kind == LANES else value
            for value, given, kind in zip(values, signature.args, kinds, strict=True)
        ]
        # Loops here are short and hold vectors already. Unrolling them costs time to compile and to run.
        builder.function.attributes.add("optsize")
        made = emit(builder, *values)
        return context.get_dummy_value() if result == types.none else made

    infer_global(function, types.Function(Template))
    for forms in product(*([LANES, types.float64] if kind == LANES else [kind] for kind in kinds)):
        if not is_operator or any(isinstance(form, _RowsType) for form in forms):
            lower_builtin(function, *forms)(lower)


def builtin(result: Any, *kinds: Any) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Make a function that writes LLVM code callable from kernels, without its first argument."""

    def register(emit: Callable[..., Any]) -> Callable[..., Any]:
        _define(emit, result, kinds, emit)
        return emit

    return register


def _cell(builder: Any, rows: Any, index: Any) -> Any:
    row, lane = cgutils.unpack_tuple(builder, index)
    return builder.gep(builder.bitcast(builder.gep(rows, [row]), ir.DoubleType().as_pointer()), [lane])


_PAIR = types.UniTuple(types.intp, 2)
_define(
    operator.getitem,
    LANES,
    (ROWS, types.intp),
    lambda b, rows, i: b.load(b.gep(rows, [i]), align=ALIGNMENT),
)
_define(
    operator.setitem,
    types.none,
    (ROWS, types.intp, LANES),
    lambda b, rows, i, value: b.store(value, b.gep(rows, [i]), align=ALIGNMENT),
)
_define(operator.getitem, types.float64, (ROWS, _PAIR), lambda b, rows, at: b.load(_cell(b, rows, at)))
_define(
    operator.setitem,
    types.none,
    (ROWS, _PAIR, types.float64),
    lambda b, rows, at, value: b.store(value, _cell(b, rows, at)),
)
