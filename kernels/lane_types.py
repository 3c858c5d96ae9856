"""What Numba must know about the vectors of `lanes`: their types, their operators and their indexing."""

import operator
from collections.abc import Callable
from itertools import product
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import NativeValue, lower_builtin, models, register_model, unbox

WIDTH = 16
ALIGNMENT = 64
DOUBLES = ir.VectorType(ir.DoubleType(), WIDTH)


class _MachineType(types.Type):
    """A Numba type that is one LLVM value."""


LANES, MASK, ROWS = _MachineType("Lanes"), _MachineType("Mask"), _MachineType("Rows")


@register_model(_MachineType)
class _MachineModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        layouts = {LANES: DOUBLES, MASK: ir.VectorType(ir.IntType(1), WIDTH), ROWS: DOUBLES.as_pointer()}
        super().__init__(manager, numba_type, layouts[numba_type])


@unbox(_MachineType)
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
            ours = not is_operator or any(isinstance(kind, _MachineType) for kind in given)
            if ours and len(given) == len(kinds) and all(map(fits, given, kinds)):
                return result(*map(passed_as, given, kinds))
            return None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        values = [
            _broadcast(builder, value) if kind == LANES and given != LANES else value
            for value, given, kind in zip(values, signature.args, kinds, strict=True)
        ]
        # Loops here are short and hold vectors already. Unrolling them costs time to compile and to run.
        builder.function.attributes.add("optsize")
        made = emit(builder, *values)
        return context.get_dummy_value() if result == types.none else made

    infer_global(function, types.Function(Template))
    for forms in product(*([LANES, types.float64] if kind == LANES else [kind] for kind in kinds)):
        if not is_operator or any(isinstance(form, _MachineType) for form in forms):
            lower_builtin(function, *forms)(lower)


def builtin(result: Any, *kinds: Any) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Make a function that writes LLVM code callable from kernels, without its first argument."""

    def register(emit: Callable[..., Any]) -> Callable[..., Any]:
        _define(emit, result, kinds, emit)
        return emit

    return register


def _broadcast(builder: Any, number: Any) -> Any:
    first = builder.insert_element(DOUBLES(ir.Undefined), number, ir.IntType(32)(0))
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
        _define(getattr(operator, _form), LANES, (LANES, LANES), _arithmetic(_instruction))
for _name, _symbol in {"lt": "<", "le": "<=", "gt": ">", "ge": ">="}.items():
    _define(getattr(operator, _name), MASK, (LANES, LANES), _comparison(_symbol))
_define(operator.neg, LANES, (LANES,), lambda builder, a: builder.fneg(a))
_define(operator.and_, MASK, (MASK, MASK), lambda builder, a, b: builder.and_(a, b))
_define(operator.or_, MASK, (MASK, MASK), lambda builder, a, b: builder.or_(a, b))
_define(operator.invert, MASK, (MASK,), lambda builder, a: builder.not_(a))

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
