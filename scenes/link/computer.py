"""Data handling, which every flight has: it takes each telecommand, keeps the time-tagged queue, and counts."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

from physics.commands import Command, Refusal, make_command
from physics.commands.data_handling import (
    ARMED_FOR_S,
    NEEDS_A_LIMITED_LINK,
    Arm,
    DataCommand,
    ListSchedule,
    PlayBack,
    Schedule,
    Unschedule,
)
from physics.flight.data_handling.stored_commands import Queue, Stored
from physics.simulation import Report, Simulation
from scenes.assembly.cloud import Eruption
from scenes.common.errors import BadInput
from scenes.common.events import Event
from scenes.runtime.extension import Extension
from scenes.schema.scene import Scene


@dataclass(frozen=True)
class Memory:
    playback: tuple[str, ...]
    queue: Queue = field(default_factory=Queue)
    hazard: str = ""  # the command that is armed
    armed_until_s: float = math.inf
    restarts: int = 0  # that it has been wiped for


class Computer(Extension):
    memory: Memory

    def __init__(self, scene: Scene) -> None:
        self._scene, self.memory = scene, Memory(tuple(scene.link.playback))

    def join(self, simulation: Simulation, forecast: Eruption) -> None:
        self._simulation, self._counters = simulation, simulation.state.software.counters

    def next_stop(self, tick: int) -> int | None:
        entries, until_s = self.memory.queue.entries, self.memory.armed_until_s
        due_s = min(entries[0].execute_at_s, until_s) if entries else until_s
        return None if due_s == math.inf else self._scene.time.tick_at(due_s)

    def simulate(self, tick: int) -> list[Report]:
        tick_at = self._scene.time.tick_at
        if self.memory.hazard and tick_at(self.memory.armed_until_s) <= tick:
            self._disarm()
        while (entries := self.memory.queue.entries) and tick_at(entries[0].execute_at_s) <= tick:
            self._remember(queue=self.memory.queue.without(entries[0].entry))
            self._verified(make_command(**entries[0].order), entries[0].number, entries[0].entry)
        return []

    def admit(self, command: Command, source: str, t_s: float) -> Command | None:
        if not isinstance(command, DataCommand):
            return command
        self._carry_out(command, None)
        return None

    def hear(self, event: Event) -> None:
        if event["name"] == "power_lost":
            self._wipe("lost in a blackout")
        elif event["name"] == "computer_restarted":
            self._follow_restart()

    def take(self, command: Command, number: int) -> None:
        """From the link. Storing a hazardous command needs arming as much as sending it does."""
        name = command.acting.command
        if command.acting.is_hazardous and self.memory.hazard != name:
            self._fail(command.keys, number, 0, f"it is hazardous, and was not armed: arm {name} first")
            return
        if command.acting.is_hazardous:
            self._disarm()
        self._counters.accepted += 1
        self._simulation.report("command_accepted", number=number)
        self._verified(command, number, 0)

    def _verified(self, command: Command, number: int | None, entry: int) -> None:
        try:
            self._carry_out(command, number)
        except (Refusal, BadInput) as refusal:
            self._fail(command.keys, number, entry, str(refusal))
        else:
            if not isinstance(command, Schedule):  # which is done when its order is
                self._report("command_done", command.keys, number, entry)
            self._follow_restart()  # now, or a command that is due with it would outlive it

    def _follow_restart(self) -> None:
        if self.memory.restarts != self._counters.restarts:
            self._remember(restarts=self._counters.restarts)
            self._wipe("lost when the computer restarted")

    def _carry_out(self, command: Command, number: int | None) -> None:
        queue = self.memory.queue
        if not isinstance(command, DataCommand):
            self._simulation.command(command)
        elif self._simulation.state.power.is_out:
            raise Refusal("the spacecraft has no power")
        elif isinstance(command, Schedule):
            self._store(command, number)
        elif isinstance(command, Unschedule):
            if (stored := queue.find(command.entry)) is None:
                raise Refusal(f"no stored command has the entry {command.entry}")
            self._drop(stored, "deleted by order")
        elif isinstance(command, ListSchedule):
            self._simulation.report("schedule_listed", entries=[each._asdict() for each in queue.entries])
        elif isinstance(command, Arm):
            now_s = self._scene.time.seconds_of(self._simulation.tick)
            self._remember(hazard=command.hazard, armed_until_s=now_s + ARMED_FOR_S)
        elif isinstance(command, PlayBack):
            if not self._scene.link.contact_limited:
                raise Refusal(NEEDS_A_LIMITED_LINK)
            self._remember(playback=tuple(command.priority))

    def _store(self, command: Schedule, number: int | None) -> None:
        most = self._scene.spacecraft.computer.stored_commands
        if self._scene.time.tick_at(command.execute_at_s) <= self._simulation.tick:
            raise Refusal(f"its time, {command.execute_at_s:g} s, has passed")
        if len(self.memory.queue.entries) >= most:
            raise Refusal(f"the queue is full, with {most} commands")
        entry = self.memory.queue.last_entry + 1
        self._remember(queue=self.memory.queue.with_entry(Stored(command.execute_at_s, entry, command.order, number)))
        self._report("command_stored", command.order, number, entry, execute_at_s=command.execute_at_s)

    def _drop(self, stored: Stored, reason: str) -> None:
        self._remember(queue=self.memory.queue.without(stored.entry))
        self._report("command_failed", stored.order, stored.number, stored.entry, reason=reason)

    def _wipe(self, reason: str) -> None:
        for stored in self.memory.queue.entries:
            self._drop(stored, reason)
        self._counters.accepted = self._counters.rejected = 0
        self._remember(playback=tuple(self._scene.link.playback))
        self._disarm()

    def _disarm(self) -> None:
        self._remember(hazard="", armed_until_s=math.inf)

    def _fail(self, order: dict[str, Any], number: int | None, entry: int, reason: str) -> None:
        self._counters.rejected += 1
        self._remember()
        self._report("command_failed", order, number, entry, reason=reason)

    def _report(self, name: str, order: dict[str, Any], number: int | None, entry: int, **details: Any) -> None:
        known_by = {key: value for key, value in (("number", number), ("entry", entry)) if value}
        self._simulation.report(name, order=order, **known_by, **details)

    def _remember(self, **changes: Any) -> None:
        self.memory = replace(self.memory, **changes)
        self._counters.stored, self._counters.is_armed = len(self.memory.queue.entries), bool(self.memory.hazard)
        self._simulation.renew_status()
