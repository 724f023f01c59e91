"""The time-tagged queue. It is immutable, so that checkpoints can share it."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self


class Stored(NamedTuple):
    execute_at_s: float
    entry: int  # never used twice, so that a late order to delete one cannot hit another
    order: dict[str, Any]
    number: int | None  # the ground's own for it, if it came over the link


@dataclass(frozen=True)
class Queue:
    """In order of time. Those with the same time keep the order in which they came."""

    entries: tuple[Stored, ...] = ()
    last_entry: int = 0

    def with_entry(self, stored: Stored) -> Self:
        entries = sorted((*self.entries, stored), key=lambda each: (each.execute_at_s, each.entry))
        return replace(self, entries=tuple(entries), last_entry=stored.entry)

    def without(self, entry: int) -> Self:
        return replace(self, entries=tuple(each for each in self.entries if each.entry != entry))

    def find(self, entry: int) -> Stored | None:
        return next((each for each in self.entries if each.entry == entry), None)
