"""Handing a named tuple of tables to kernels as one pointer.

Numba would pass every field of every array by value. For a mechanism that is hundreds of words in each call,
which are slow to compile and slow to unbox. In a kernel, the fields are read as those of the tuple.
"""

import zlib
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core.imputils import lower_getattr_generic
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import NativeValue, models, register_model, unbox

from tpdf.kernels.compiler.vectors import intrinsic

Tables = TypeVar("Tables")
_WORD = ir.IntType(64)


def packed(tables: Tables) -> Tables:
    """The fields may be numbers, C-contiguous arrays, named tuples, and things with an `address`."""
    return cast(Tables, _Packed(tables))


class _Packed:
    def __init__(self, tables: Any) -> None:
        words: list[int] = []
        layout = {}
        for name, given in tables._asdict().items():
            field = _Packed(given) if isinstance(given, tuple) else given
            setattr(self, name, field)  # which also keeps it alive
            layout[name] = numba.typeof(field), len(words)
            words += _words(field)
        self._memory = np.array(words, np.int64)
        self.address = self._memory.ctypes.data
        self._numba_type_ = _PackedType(type(tables).__name__, layout)


def _words(field: Any) -> list[int]:
    if isinstance(field, np.ndarray):
        assert field.flags.c_contiguous
        return [field.ctypes.data, *field.shape]
    if hasattr(field, "address"):
        return [field.address]
    return np.frombuffer(np.array(field).tobytes().ljust(8, b"\0"), np.int64).tolist()


class Pointer(types.Type):
    """The type of a Python object that kernels know by its `address`."""


@unbox(Pointer)
def _unbox_pointer(kind: Any, thing: Any, c: Any) -> Any:
    address = c.pyapi.object_getattr_string(thing, "address")
    pointer = c.builder.bitcast(c.pyapi.long_as_voidptr(address), c.context.get_value_type(kind))
    c.pyapi.decref(address)
    return NativeValue(pointer)


class _PackedType(Pointer):
    def __init__(self, name: str, layout: dict[str, tuple[Any, int]]) -> None:
        self.layout = layout
        super().__init__(f"{name}_{zlib.crc32(repr(layout).encode()):x}")


@register_model(_PackedType)
class _PackedModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _WORD.as_pointer())


@infer_getattr
class _Fields(AttributeTemplate):
    key = _PackedType

    def generic_resolve(self, kind: Any, name: str) -> Any:  # type: ignore[override]
        return kind.layout[name][0] if name in kind.layout else None


@lower_getattr_generic(_PackedType)
def _read_field(context: Any, builder: Any, kind: Any, words: Any, name: str) -> Any:
    field, first = kind.layout[name]

    def read(offset: int, stored: Any) -> Any:
        value = builder.load(
            builder.bitcast(builder.gep(words, [_WORD(first + offset)]), stored.as_pointer())
        )
        value.set_metadata("invariant.load", builder.module.add_metadata([]))
        return value

    if not isinstance(field, types.Array):
        model = context.data_model_manager[field]
        return model.from_data(builder, read(0, model.get_data_type()))
    array, item = context.make_array(field)(context, builder), context.get_data_type(field.dtype)
    shape, size = [read(1 + axis, _WORD) for axis in range(field.ndim)], _WORD(context.get_abi_sizeof(item))
    strides = [size]
    for length in shape[:0:-1]:
        strides.insert(0, builder.mul(strides[0], length))
    data = read(0, item.as_pointer())
    context.populate_array(array, data=data, shape=shape, strides=strides, itemsize=size, meminfo=None)
    return array._getvalue()


@intrinsic
def call_at(typing: Any, address: Any, arguments: Any) -> Any:
    """Call a kernel that returns nothing, given its `address_of`. It is then compiled only if needed."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        convention, given = context.call_conv, tuple(arguments)
        function = builder.inttoptr(values[0], convention.get_function_type(types.none, given).as_pointer())
        unpacked = [builder.extract_value(values[1], i) for i in range(len(given))]
        convention.call_function(builder, function, types.none, given, unpacked)
        return context.get_dummy_value()

    return types.none(address, arguments), emit


@intrinsic
def call_c_function(typing: Any, address: Any, arguments: Any) -> Any:
    """Call a ``numba.cfunc`` that returns nothing, given its address."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        unpacked = [builder.extract_value(values[1], i) for i in range(len(arguments))]
        kind = ir.FunctionType(ir.VoidType(), [value.type for value in unpacked])
        builder.call(builder.inttoptr(values[0], kind.as_pointer()), unpacked)
        return context.get_dummy_value()

    return types.none(address, arguments), emit


def address_of(kernel: Any, *arguments: Any) -> int:
    """Of the kernel's code for arguments of these types."""
    signature = tuple(map(numba.typeof, arguments))
    kernel.compile(signature)
    compiled = kernel.overloads[signature]
    return compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name)
