"""Tables go to standard output; messages and progress to standard error."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from rich import box
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeRemainingColumn
from rich.table import Table

from physics.kernel.compiler import is_compiled
from physics.simulation import load_kernel
from viewer.common.words import COMPILING

WIDTH_IN_A_FILE = 160


def printable(text: str) -> str:
    """Text from a user's file must not steer the terminal."""
    return "".join(char if char.isprintable() else " " for char in text)


def say(*messages: str) -> None:
    for message in messages:
        print(printable(message), file=sys.stderr)


def print_table(title: str, heads: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    table = Table(*heads, title=title or None, title_justify="left", box=box.SIMPLE_HEAD)
    for row in rows:
        table.add_row(*row)
    Console(markup=False, highlight=False, emoji=False, width=None if sys.stdout.isatty() else WIDTH_IN_A_FILE).print(
        table
    )


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None]]:
    """Yields a function of the share that is done."""
    columns = (TextColumn(label, markup=False), BarColumn(), TaskProgressColumn(), TimeRemainingColumn())
    with Progress(*columns, console=Console(stderr=True), refresh_per_second=4) as progress:
        task = progress.add_task("", total=1)
        yield lambda share: progress.update(task, completed=share)


def ready_kernel() -> None:
    if is_compiled():
        load_kernel()
        return
    say(COMPILING)
    with Console(stderr=True).status("Compiling"):
        load_kernel()
