"""Lets the kernel choose among a list of parts, such as sensors or control laws, that it does not name."""

from collections.abc import Callable, Mapping
from typing import Any

from numba.core import cgutils
from numba.extending import intrinsic, overload

from physics.kernel.compiler import KERNEL_OPTIONS

Switch = Callable[[int, tuple[Any, ...], tuple[Any, ...]], Any]


def switch(cases: Mapping[str, Callable[..., Any]], fields: Mapping[str, str] | None = None) -> Switch:
    """Make a kernel function `(number, holders, arguments)` that calls one of several by its number.

    Args:
        cases: kernel functions by name, numbered from 0 in this order. All must return the same type.
        fields: for a case that shares another's records, the name of their field.

    Returns:
        The function. It gives the case the field of its own name from each record in the tuple `holders`, and then
        the tuple `arguments`. Compiled, it does not check the number.
    """
    field_of = {name: name for name in cases} | dict(fields or {})

    def call_case(number: int, holders: tuple[Any, ...], arguments: tuple[Any, ...]) -> Any:
        name = list(cases)[number]
        return cases[name](*(getattr(holder, field_of[name]) for holder in holders), *arguments)

    jump = _jump_table(cases, field_of)  # the same, as machine code: Numba cannot index a list of functions
    overload(call_case, KERNEL_OPTIONS, strict=False)(
        lambda *_: lambda number, holders, arguments: jump(number, holders, arguments)
    )
    return call_case


def _jump_table(cases: Mapping[str, Callable[..., Any]], field_of: Mapping[str, str]) -> Any:
    @intrinsic
    def jump(typing: Any, number: Any, holders: Any, arguments: Any) -> Any:
        functions = {name: typing.resolve_value_type(case) for name, case in cases.items()}
        signatures = {
            name: function.get_call_type(
                typing, (*(each.fields[field_of[name]][1] for each in holders), *arguments), {}
            )
            for name, function in functions.items()
        }
        returned = typing.unify_types(*(each.return_type for each in signatures.values()))

        def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
            held, given = (cgutils.unpack_tuple(builder, each) for each in values[1:])
            result = cgutils.alloca_once(builder, context.get_value_type(returned))
            for place, (name, function) in enumerate(functions.items()):
                with builder.if_then(builder.icmp_signed("==", values[0], values[0].type(place))):
                    own = [
                        context.get_getattr(kind, field_of[name])(context, builder, kind, holder, field_of[name])
                        for kind, holder in zip(holders, held, strict=True)
                    ]
                    value = context.get_function(function, signatures[name])(builder, [*own, *given])
                    builder.store(context.cast(builder, value, signatures[name].return_type, returned), result)
            return builder.load(result)

        return returned(number, holders, arguments), generate

    return jump
