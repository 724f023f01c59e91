"""The two errors that become a plain message."""

from collections.abc import Iterator
from contextlib import contextmanager


class BadInput(ValueError):  # noqa: N818
    """Its message gives the file, the place, the cause and the remedy."""


class Failure(RuntimeError):  # noqa: N818
    """The input was good, and the work could not be done."""


@contextmanager
def inside(place: object) -> Iterator[None]:
    """Put a file's name, or a place in it, before the message."""
    try:
        yield
    except BadInput as error:
        error.args = (f"{place}: {error}",)
        raise


def quoted(text: object, longest: int = 60) -> str:
    shown = "".join(char if char.isprintable() else "?" for char in str(text)[: longest + 1])
    return f"'{shown[:longest]}...'" if len(shown) > longest else f"'{shown}'"


def counted(count: int, thing: str) -> str:
    return f"{count} {thing}{'s' * (count != 1)}"
