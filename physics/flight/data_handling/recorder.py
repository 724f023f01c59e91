"""The recorder: what waits on board for a contact. It is immutable, so that checkpoints can share it."""

from dataclasses import dataclass, replace
from typing import Generic, Self, TypeVar

PARTITIONS = ("events", "telemetry", "pictures")  # the pictures stay in the camera's own memory
Item = TypeVar("Item")


@dataclass(frozen=True, eq=False)
class Partition(Generic[Item]):
    """A ring: when it is full, the oldest item makes way."""

    capacity: int
    items: tuple[Item, ...] = ()
    overwritten: int = 0

    @property
    def share(self) -> float:
        return len(self.items) / self.capacity

    def with_item(self, item: Item) -> Self:
        is_full = len(self.items) == self.capacity
        return replace(self, items=(*self.items[is_full:], item), overwritten=self.overwritten + is_full)

    def without_oldest(self, count: int) -> Self:
        return replace(self, items=self.items[count:]) if count else self
