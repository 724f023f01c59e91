"""The command history, and what each command is known to have come to. It is immutable."""

from dataclasses import dataclass, replace
from typing import Any, Self

from physics.commands import Command
from physics.flight.data_handling.stored_commands import Queue, Stored
from scenes.common.events import Event

REPORTS = ("command_accepted", "command_stored", "command_done", "command_failed", "schedule_listed")


@dataclass(frozen=True)
class Verified:
    number: int
    command: Command
    sent_s: float
    state: str = "sent"  # then accepted, done or failed; or lost
    reason: str = ""
    entry: int = 0  # its place in the on-board queue, if it was stored
    last_try_arrives_s: float = 0.0
    by: str | None = None  # None until its event has been logged

    @property
    def is_settled(self) -> bool:
        """A stored command is, although it has yet to act."""
        return self.state not in ("sent", "accepted") or self.entry > 0

    @property
    def keys(self) -> dict[str, Any]:
        keys = {"number": self.number, "sent_s": self.sent_s, "order": self.command.keys, "state": self.state}
        return keys | {key: text for key, text in (("reason", self.reason), ("by", self.by)) if text}


@dataclass(frozen=True)
class History:
    commands: tuple[Verified, ...] = ()
    unanswered: tuple[int, ...] = ()  # the numbers of those that are still only sent
    trying: tuple[int, ...] = ()  # and of those among them that are being sent again
    queue: tuple[Stored, ...] = ()  # the on-board one, as the reports have it

    def __getitem__(self, number: int) -> Verified:
        return self.commands[number - 1]

    def with_command(self, command: Command, t_s: float) -> Self:
        number = len(self.commands) + 1
        commands = (*self.commands, Verified(number, command, t_s))
        return replace(self, commands=commands, unanswered=(*self.unanswered, number), trying=(*self.trying, number))

    def changed(self, number: int, **changes: Any) -> Self:
        commands = (*self.commands[: number - 1], replace(self[number], **changes), *self.commands[number:])
        unanswered = tuple(each for each in self.unanswered if commands[each - 1].state == "sent")
        trying = tuple(each for each in self.trying if each in unanswered)
        return replace(self, commands=commands, unanswered=unanswered, trying=trying)

    def after_frame(self, taken: int, sent_s: float) -> Self:
        """A command is lost only when a frame from after its last try shows that it never came. So it cannot act."""
        for number in self.unanswered:
            if taken >> number & 1:
                self = self.changed(number, state="accepted")
            elif number not in self.trying and sent_s >= self[number].last_try_arrives_s:
                self = self.changed(number, state="lost")
        return self

    def after_report(self, report: Event) -> Self:
        name, entry, queue = report["name"], report.get("entry", 0), self.queue
        if name == "schedule_listed":
            return replace(self, queue=tuple(Stored(**each) for each in report["entries"]))
        if name == "command_stored":
            stored = Stored(report["execute_at_s"], entry, report["order"], report.get("number"))
            queue = Queue(queue).with_entry(stored).entries
        elif entry:
            queue = Queue(queue).without(entry).entries
        if number := report.get("number"):
            state = {"command_done": "done", "command_failed": "failed"}.get(name, "accepted")
            self = self.changed(number, state=state, reason=report.get("reason", ""), entry=entry)
        return replace(self, queue=queue)
