"""Turn a failed validation into one message: the key, the cause and the remedy."""

from collections.abc import Callable
from typing import Any, TypeVar

from pydantic import ValidationError

from scenes.common.errors import BadInput, quoted

Valid = TypeVar("Valid")
Key = tuple[str | int, ...]
WORDING = {
    "missing": "it is missing; add it",
    "finite_number": "it must be a finite number, not {input}",
    "float_type": "it must be a number, not {input}",
    "int_type": "it must be a whole number, not {input}",
    "bool_type": "it must be true or false, not {input}",
    "string_type": "it must be text in quotes, not {input}",
    "list_type": "it must be a list in square brackets, not {input}",
    "model_type": "it must be a table of keys, not {input}",
    "greater_than": "it must be more than {gt:g}, not {input}",
    "greater_than_equal": "it must be at least {ge:g}, not {input}",
    "less_than": "it must be less than {lt:g}, not {input}",
    "less_than_equal": "it must be at most {le:g}, not {input}",
    "too_short": "it needs at least {min_length} entries, and has {actual_length}",
    "too_long": "it takes at most {max_length} entries, and has {actual_length}",
    "string_too_short": "it is empty; give it some text",
    "string_too_long": "it takes at most {max_length} characters",
    "value_error": "{error}",
}


def validated(build: Callable[[], Valid], origin: Callable[[Key], object] = lambda _: "") -> Valid:
    """`origin` names the file that a key came from."""
    try:
        return build()
    except ValidationError as error:
        first = error.errors()[0]
        details: dict[str, Any] = dict(first.get("ctx", {}))
        key = (*first["loc"], *([details["key"]] if first["type"] == "unknown_key" else []))
        value = first["input"]
        shown = f"{value:g}" if isinstance(value, float) else "a table" if isinstance(value, dict) else quoted(value)
        cause = WORDING[first["type"]].format(input=shown, **details) if first["type"] in WORDING else first["msg"]
        dotted = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in key).lstrip(".")
        raise BadInput(": ".join(str(part) for part in (origin(key), dotted, cause) if part)) from None
    except ValueError as error:
        raise BadInput(str(error)) from None
