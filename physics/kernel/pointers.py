"""Teach Numba that a record, or an array inside one, is a bare pointer with constant offsets.

Numba's own records cannot hold tuples, and its arrays carry shapes and reference counts that triple the
compile time. Indices are not checked here; they are when the same code runs as Python. Of floats, `matrix[row]` and
`vector[...]` read or write a whole row.
"""

import operator
from itertools import zip_longest
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.imputils import lower_builtin, lower_getattr_generic, lower_setattr_generic
from numba.core.typing import signature as typed
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_getattr, infer_global
from numba.extending import NativeValue, intrinsic, models, register_model, unbox

from physics.kernel.rows import Row

FLOAT_BYTES = 8


class RecordPointer(types.Type):  # type: ignore[misc]
    mutable = True

    def __init__(self, name: str, fields: dict[str, tuple[int, Any]]) -> None:
        self.fields = fields
        super().__init__(name)


class ArrayPointer(types.Type):  # type: ignore[misc]
    mutable = True

    def __init__(self, item: Any, item_bytes: int, shape: tuple[int, ...]) -> None:
        self.item, self.item_bytes, self.shape = item, item_bytes, shape
        super().__init__(f"{item}{list(shape)}")


register_model(RecordPointer)(models.OpaqueModel)
register_model(ArrayPointer)(models.OpaqueModel)


@unbox(RecordPointer)
def _unbox_record(_: Any, record: Any, call: Any) -> Any:
    address = call.pyapi.object_getattr_string(record, "address")
    pointer = call.pyapi.long_as_voidptr(address)
    call.pyapi.decref(address)
    return NativeValue(pointer)


@infer_getattr
class _FieldType(AttributeTemplate):  # type: ignore[misc]
    key = RecordPointer

    def generic_resolve(self, record: RecordPointer, name: str) -> Any:
        return record.fields[name][1] if name in record.fields else None


@infer_global(operator.getitem)
class _GetItemType(AbstractTemplate):  # type: ignore[misc]
    def generic(self, arguments: Any, _: Any) -> Any:
        array, index = arguments
        if not isinstance(array, ArrayPointer):
            return None
        item, index = _item_and_index(array, index)
        return typed(item, array, index)


@infer_global(operator.setitem)
class _SetItemType(AbstractTemplate):  # type: ignore[misc]
    def generic(self, arguments: Any, _: Any) -> Any:
        array, index, _ = arguments
        if not isinstance(array, ArrayPointer):
            return None
        item, index = _item_and_index(array, index)
        return types.none(array, index, item)


def _item_and_index(array: ArrayPointer, index: Any) -> tuple[Any, Any]:
    """The type of what an index picks, and the type that the index must have."""
    if len(array.shape) == 1:
        return (Row(*array.shape), index) if index == types.ellipsis else (array.item, types.int64)
    if isinstance(index, types.Integer) and len(array.shape) == 2:
        return Row(array.shape[1]), types.int64
    return array.item, types.UniTuple(types.int64, len(array.shape))


def _load(context: Any, builder: Any, kind: Any, pointer: Any) -> Any:
    if isinstance(kind, RecordPointer | ArrayPointer):
        return pointer
    pointer = builder.bitcast(pointer, context.get_data_type(kind).as_pointer())
    return context.unpack_value(builder, kind, pointer, FLOAT_BYTES)


def _store(context: Any, builder: Any, kind: Any, pointer: Any, value: Any) -> None:
    if isinstance(kind, RecordPointer | ArrayPointer):
        raise TypeError(f"the kernel cannot assign a whole {kind}: assign its fields")
    pointer = builder.bitcast(pointer, context.get_data_type(kind).as_pointer())
    context.pack_value(builder, kind, value, pointer, FLOAT_BYTES)


def _integer(value: int) -> Any:
    return ir.Constant(ir.IntType(64), value)


def _item_pointer(builder: Any, signature: Any, pointer: Any, index: Any) -> Any:
    array, kind = signature.args[:2]
    indices = [index] if kind == types.int64 else [] if kind == types.ellipsis else cgutils.unpack_tuple(builder, index)
    flat = _integer(0)
    for size, position in zip_longest(array.shape, indices, fillvalue=flat):
        flat = builder.add(builder.mul(flat, _integer(size)), position)
    return builder.gep(pointer, [builder.mul(flat, _integer(array.item_bytes))], inbounds=True)


@lower_getattr_generic(RecordPointer)
def _get_field(context: Any, builder: Any, record: RecordPointer, pointer: Any, name: str) -> Any:
    offset, kind = record.fields[name]
    return _load(context, builder, kind, builder.gep(pointer, [_integer(offset)], inbounds=True))


@lower_setattr_generic(RecordPointer)
def _set_field(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    offset, kind = signature.args[0].fields[name]
    value = context.cast(builder, arguments[1], signature.args[1], kind)
    _store(context, builder, kind, builder.gep(arguments[0], [_integer(offset)], inbounds=True), value)


@lower_builtin(operator.getitem, ArrayPointer, types.Any)
def _get_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return _load(context, builder, signature.return_type, _item_pointer(builder, signature, *arguments))


@lower_builtin(operator.setitem, ArrayPointer, types.Any, types.Any)
def _set_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    _store(context, builder, signature.args[2], _item_pointer(builder, signature, *arguments[:2]), arguments[2])
    return context.get_dummy_value()


def on_the_stack(kind: Any) -> Any:
    """Make a function that gives an entry point a record of its own, unset, which lasts until that returns."""

    @intrinsic
    def make(_: Any) -> Any:
        def generate(context: Any, builder: Any, *_: Any) -> Any:
            words = cgutils.alloca_once(builder, ir.DoubleType(), size=kind.dtype.itemsize // FLOAT_BYTES)
            return builder.bitcast(words, context.get_value_type(kind._numba_type_))

        return kind._numba_type_(), generate

    return make
