"""What was sent to a flight, and what happened in it."""

from typing import Any, NamedTuple

from physics.commands import Command
from scenes.common.events import Event


class Sent(NamedTuple):
    tick: int
    source: str  # "user", or "script" for a scene, a tour or an instructor
    command: Command
    by: str = ""  # who sent it, where several people share a flight

    @property
    def keys(self) -> dict[str, Any]:
        return self.command.keys

    @property
    def signature(self) -> dict[str, str]:
        return {"by": self.by} if self.by else {}


class Log:
    """After a rewind, the events that are still to come are kept, and met again as the flight reaches them."""

    def __init__(self, history: list[Event] | None = None) -> None:
        self._history = history or []
        self._so_far: tuple[Event, ...] = ()
        self.count = len(self._history)

    @property
    def so_far(self) -> tuple[Event, ...]:
        """The same tuple until something happens, since every snapshot holds one."""
        if len(self._so_far) != self.count:
            self._so_far = tuple(self._history[: self.count])
        return self._so_far

    def since(self, count: int) -> list[Event]:
        return self._history[count : self.count]

    def note(self, event: Event) -> None:
        if self.count == len(self._history):
            self._history.append(event)
        self.count += 1

    def forget_what_is_to_come(self) -> None:
        del self._history[self.count :]
        self._so_far = self._so_far[: self.count]
