"""Fixed-size records, declared like dataclasses and shared by Python and the kernel without copying.

    class Wheel(Record):
        axis_body: Vec3
        speeds_rad_s: Annotated[Floats, 4]

A record is a view of bytes, with a NumPy structured `dtype`. Vectors and quaternions read as tuples.
"""

import struct
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import Annotated, Any, ClassVar, Generic, Self, TypeVar, get_args, get_origin, get_type_hints

import numpy as np
from numba import types
from numpy.typing import NDArray

from physics.kernel.pointers import ArrayPointer, RecordPointer

Item = TypeVar("Item")
SomeRecord = TypeVar("SomeRecord", bound="Record")
Floats = NDArray[np.float64]
Bytes = NDArray[np.uint8]


@dataclass(frozen=True)
class Layout:
    """How one annotation is stored, and what Python and Numba each see of it."""

    dtype: np.dtype[Any]
    numba_type: Any
    read: Any
    write: Any


class Array(Generic[Item]):
    """A fixed number of records, vectors, flags or choices: `Annotated[Array[Wheel], 6]`."""

    def __init__(self, item: Layout, length: int, memory: Bytes, offset: int) -> None:
        self._item, self._length, self._memory, self._offset = item, length, memory, offset

    def _place(self, index: int) -> int:
        if not 0 <= index < self._length:
            raise IndexError(f"index {index} is outside 0 to {self._length - 1}")
        return self._offset + index * self._item.dtype.itemsize

    def __getitem__(self, index: int) -> Item:
        item: Item = self._item.read(self._memory, self._place(index))
        return item

    def __setitem__(self, index: int, value: Item) -> None:
        self._item.write(self._memory, self._place(index), value)

    def __iter__(self) -> Iterator[Item]:
        return (self[index] for index in range(self._length))


class Record:
    """A fixed-size record. A subclass declares its fields by annotation. Those not given start at zero.

    A field is a float, an int, a bool, an `IntEnum`, a tuple of floats or of such tuples, another record, an `Array`,
    or `Annotated[Floats, *shape]`. Reading an inner record or array gives a view, and assigning one copies into place.
    """

    __slots__ = ("_memory", "_offset")
    dtype: ClassVar[np.dtype[np.void]]
    _numba_type_: ClassVar[RecordPointer]

    def __init_subclass__(cls, parts: Mapping[str, type["Record"]] | None = None) -> None:
        """`parts` are further fields, for a record that is made from a list."""
        hints = get_type_hints(cls, include_extras=True) | dict(parts or {})
        layouts = {name: layout_of(hint) for name, hint in hints.items() if get_origin(hint) is not ClassVar}
        cls.dtype = np.dtype([(name, layout.dtype) for name, layout in layouts.items()])
        offsets = {name: field[1] for name, field in (cls.dtype.fields or {}).items()}
        fields = {name: (offsets[name], layout.numba_type) for name, layout in layouts.items()}
        cls._numba_type_ = RecordPointer(f"{cls.__module__}.{cls.__name__}", fields)
        for name, layout in layouts.items():
            setattr(cls, name, _field(layout, offsets[name]))

    def __init__(self, **fields: Any) -> None:
        self._memory: Bytes = _aligned_zeros(self.dtype.itemsize)
        self._offset = 0
        for name, value in fields.items():
            getattr(type(self), name).fset(self, value)

    @classmethod
    def view(cls, memory: Bytes, offset: int = 0) -> Self:
        """A record over these bytes, from this offset. It copies nothing, so a change to either shows in both."""
        record = cls.__new__(cls)
        record._memory, record._offset = memory, offset
        return record

    @property
    def memory(self) -> Bytes:
        """Its own bytes, as a view."""
        return self._memory[self._offset : self._offset + self.dtype.itemsize]

    @property
    def address(self) -> int:
        """Where those bytes are, which is how the kernel is given them."""
        return int(self._memory.ctypes.data) + self._offset

    def part(self, kind: type[SomeRecord]) -> SomeRecord:
        """The first field of this kind: the typed way to one of the `parts`."""
        return next(each for name in self.dtype.names or () if isinstance(each := getattr(self, name), kind))

    def copy(self) -> Self:
        """An independent record with the same values."""
        return self.view(self.memory.copy())


def _aligned_zeros(size: int) -> Bytes:
    spare = np.zeros(size + 64, np.uint8)
    start = -spare.ctypes.data % 64
    return spare[start : start + size]


def _field(layout: Layout, offset: int) -> property:
    read, write = layout.read, layout.write
    return property(
        lambda record: read(record._memory, record._offset + offset),
        lambda record, value: write(record._memory, record._offset + offset, value),
    )


def layout_of(hint: Any) -> Layout:
    if get_origin(hint) is Annotated:
        container, *shape = get_args(hint)
        if get_origin(container) is Array:
            return _array(layout_of(get_args(container)[0]), shape[0])
        return _floats(tuple(shape))
    if get_origin(hint) is tuple:
        return _tuple(get_args(hint))
    if issubclass(hint, Record):
        return Layout(hint.dtype, hint._numba_type_, hint.view, _copy_record)
    if issubclass(hint, IntEnum):
        return _scalar("q", types.IntEnumMember(hint, types.int64), hint)
    code, numba_type = {float: ("d", types.float64), int: ("q", types.int64), bool: ("q", types.boolean)}[hint]
    return _scalar(code, numba_type, hint)


def _copy_record(memory: Bytes, offset: int, value: Record) -> None:
    memory[offset : offset + value.dtype.itemsize] = value.memory


def _scalar(code: str, numba_type: Any, convert: Any) -> Layout:
    packer = struct.Struct(code)
    return Layout(
        np.dtype(code),
        numba_type,
        lambda memory, offset: convert(packer.unpack_from(memory, offset)[0]),
        lambda memory, offset, value: packer.pack_into(memory, offset, convert(value)),
    )


def _tuple(members: tuple[Any, ...]) -> Layout:
    item = layout_of(members[0])
    dtype = np.dtype((np.float64, (len(members), *item.dtype.shape)))
    packer = struct.Struct(f"{dtype.itemsize // 8}d")

    def read_rows(memory: Bytes, offset: int) -> tuple[Any, ...]:
        return tuple(_array(item, len(members)).read(memory, offset))

    return Layout(
        dtype,
        types.UniTuple(item.numba_type, len(members)),
        read_rows if item.dtype.shape else packer.unpack_from,
        lambda memory, offset, value: packer.pack_into(memory, offset, *np.ravel(value)),
    )


def _floats(shape: tuple[int, ...]) -> Layout:
    def read(memory: Bytes, offset: int) -> Floats:
        return np.ndarray(shape, np.float64, memory, offset)

    def write(memory: Bytes, offset: int, value: Any) -> None:
        read(memory, offset)[tuple(slice(size) for size in np.shape(value))] = value

    return Layout(np.dtype((np.float64, shape)), ArrayPointer(types.float64, 8, shape), read, write)


def _array(item: Layout, length: int) -> Layout:
    def read(memory: Bytes, offset: int) -> Array[Any]:
        return Array(item, length, memory, offset)

    def write(memory: Bytes, offset: int, values: Any) -> None:
        for index, value in enumerate(values):
            read(memory, offset)[index] = value

    numba_type = ArrayPointer(item.numba_type, item.dtype.itemsize, (length,))
    return Layout(np.dtype((item.dtype, (length,))), numba_type, read, write)


class Nothing(Record):
    """For a part that needs no record of its own."""
