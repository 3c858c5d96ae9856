"""A leaner `range` for short inner loops.

Numba's carries two counters, and hides from LLVM that an index is not negative. In a loop over a few terms
of a sparse row, that bookkeeping takes as many instructions as the arithmetic.
"""

from typing import Any

from numba import types
from numba.core import cgutils
from numba.core.imputils import RefType, iternext_impl
from numba.extending import lower_builtin, models, register_model, type_callable


def span(first: int, end: int = 0) -> range:
    """In a kernel: ``range(first)`` or ``range(first, end)``, where the first index is not negative."""
    raise NotImplementedError("only kernels call this")


class _SpanType(types.SimpleIteratorType):
    def __init__(self) -> None:
        super().__init__("span", types.intp)


@register_model(_SpanType)
class _SpanModel(models.StructModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, [("next", types.EphemeralPointer(types.intp)), ("end", types.intp)])


type_callable(span)(lambda context: lambda first, end=None: _SpanType())


@lower_builtin(span, types.Integer)
@lower_builtin(span, types.Integer, types.Integer)
def _begin(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    bounds = [context.cast(builder, *pair, types.intp) for pair in zip(values, signature.args, strict=True)]
    first, end = bounds if len(bounds) == 2 else (bounds[0].type(0), *bounds)
    state = context.make_helper(builder, signature.return_type)
    state.next, state.end = cgutils.alloca_once_value(builder, first), end
    return state._getvalue()


@lower_builtin("iternext", _SpanType)
@iternext_impl(RefType.UNTRACKED)
def _step(context: Any, builder: Any, signature: Any, values: Any, result: Any) -> None:
    state = context.make_helper(builder, *signature.args, *values)
    index = builder.load(state.next)
    builder.store(builder.add(index, index.type(1), flags=("nuw", "nsw")), state.next)
    result.set_valid(builder.icmp_signed("<", index, state.end))
    result.yield_(index)
