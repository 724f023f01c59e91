"""A row of floats as one value, so that the processor works on several at a time.

Rows add, subtract and are multiplied by a number, just as NumPy's are when the same code runs as Python.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core.imputils import lower_builtin
from numba.core.typing import signature as typed
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import models, register_model

INSTRUCTIONS = {
    operator.add: "fadd",
    operator.iadd: "fadd",
    operator.sub: "fsub",
    operator.isub: "fsub",
    operator.mul: "fmul",
}


class Row(types.Type):  # type: ignore[misc]
    def __init__(self, length: int) -> None:
        self.length = length
        super().__init__(f"Row[{length}]")


@register_model(Row)
class _RowModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, row: Row) -> None:
        super().__init__(manager, row, ir.VectorType(ir.DoubleType(), row.length))


class _RowArithmetic(AbstractTemplate):  # type: ignore[misc]
    def generic(self, arguments: Any, _: Any) -> Any:
        left, right = arguments
        return typed(right, left, right) if isinstance(right, Row) and left in (right, types.float64) else None


def _repeated(builder: Any, number: Any, kind: Any) -> Any:
    place = ir.IntType(32)
    first = builder.insert_element(ir.Constant(kind, ir.Undefined), number, place(0))
    return builder.shuffle_vector(first, first, ir.Constant(ir.VectorType(place, kind.count), None))


def _teach(operation: Any, instruction: str) -> None:
    infer_global(operation)(_RowArithmetic)

    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        left, right = arguments
        return getattr(builder, instruction)(
            left if left.type == right.type else _repeated(builder, left, right.type), right
        )

    for left in (Row, types.float64):
        lower_builtin(operation, left, Row)(generate)


for _each in INSTRUCTIONS.items():
    _teach(*_each)
