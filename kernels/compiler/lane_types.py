"""What Numba must know about the vectors of `lanes`: their types, and how to index `Rows`."""

import operator
from typing import Any

from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from tpdf.kernels.compiler.packing import Pointer
from tpdf.kernels.compiler.vectors import VectorType, converted

WIDTH = 16
ALIGNMENT = 64


class RowsType(Pointer):
    """A pointer to vectors."""

    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Rows({dtype})")


def lanes_like(model: Any) -> VectorType:
    """The type of the lanes that have the precision of a vector, an array or some rows."""
    return VectorType(model.dtype, WIDTH)


@register_model(RowsType)
class _RowsModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, manager.lookup(lanes_like(kind)).get_value_type().as_pointer())


def _item_type(rows: Any, index: Any) -> Any:
    """Of ``rows[i]`` or ``rows[i, lane]``."""
    if isinstance(rows, RowsType):
        return lanes_like(rows) if isinstance(index, types.Integer) else rows.dtype
    return None


def _pointer(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    # Loops here are short and hold vectors already. Unrolling them costs time to compile and to run.
    builder.function.attributes.add("optsize")
    rows, index = signature.args[:2]
    if isinstance(index, types.Integer):
        return builder.gep(values[0], [context.cast(builder, values[1], index, types.intp)])
    parts = zip(cgutils.unpack_tuple(builder, values[1]), index, strict=True)
    row, lane = (context.cast(builder, *part, types.intp) for part in parts)
    numbers = context.get_value_type(rows.dtype).as_pointer()
    return builder.gep(builder.bitcast(builder.gep(values[0], [row]), numbers), [lane])


def _alignment(kind: Any) -> int | None:
    return ALIGNMENT if isinstance(kind, VectorType) else None


def _get(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.load(
        _pointer(context, builder, signature, values), align=_alignment(signature.return_type)
    )


def _set(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    kind, given = _item_type(*signature.args[:2]), signature.args[2]
    value = (
        converted(context, builder, values[2], given, kind)
        if isinstance(kind, VectorType)
        else context.cast(builder, values[2], given, kind)
    )
    builder.store(value, _pointer(context, builder, signature, values), align=_alignment(kind))
    return context.get_dummy_value()


type_callable(operator.getitem)(lambda context: _item_type)
type_callable(operator.setitem)(lambda context: lambda rows, at, value: _item_type(rows, at) and types.none)
for _index in types.Integer, types.BaseTuple:
    lower_builtin(operator.getitem, RowsType, _index)(_get)
    lower_builtin(operator.setitem, RowsType, _index, types.Any)(_set)
