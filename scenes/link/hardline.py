"""The ground's knowledge of a flight whose link is not limited: all the telemetry, at once, as if by a cable."""

import math
from dataclasses import replace
from typing import Any

from physics.commands import Command
from physics.commands.base import goes_by_radio
from physics.commands.torques import Steer
from physics.outputs.sample import Sample
from scenes.common.events import Event
from scenes.ground.archive import Archive
from scenes.ground.history import REPORTS
from scenes.ground.knowledge import Knowledge
from scenes.ground.trends import Trends
from scenes.link.packetising import as_telemetry, frame_of
from scenes.runtime.extension import Extension
from scenes.schema.scene import Scene

ANSWERED = ("schedule", "list_schedule")  # these are not done until their own report has come


class Hardline(Extension):
    """It only watches, so a recording replays the same without it. It numbers commands as a limited link would."""

    memory: Knowledge

    def __init__(self, scene: Scene) -> None:
        self._time, self.archive = scene.time, Archive()
        self.memory = Knowledge(Trends(math.inf, math.inf), math.inf, is_wired=True)
        self._number = self._answering = 0  # only while one command is applied, so they need no checkpoint

    @property
    def ground(self) -> Knowledge:
        return self.memory

    def next_stop(self, tick: int) -> int:
        return self._time.next_second(tick)

    def observe(self, tick: int, sample: Sample, has_halted: bool) -> None:
        if tick % self._time.second_ticks == 0 and not has_halted:
            frame, pictures = frame_of(sample, names_units=True), round(sample.pictures_taken)
            self.memory = replace(self.memory, frame=frame, frames=self.memory.frames + 1, pictures=pictures)
            self.archive.add(frame[None], self._time.seconds_of(tick))

    def admit(self, command: Command, source: str, t_s: float) -> Command:
        if source == "user" and goes_by_radio(command) and not isinstance(command, Steer):
            self.memory = replace(self.memory, history=self.memory.history.with_command(command, t_s))
            self._number = len(self.memory.history.commands)
        return command

    def hear(self, event: Event) -> None:
        if event["source"] == "user":
            self.memory = self.memory.with_action(event)
            if self._number:
                self._verify(event)
        elif event["name"] in REPORTS:
            self._follow(event)
        elif event["source"] == "flight":
            self.memory = self.memory.with_event(as_telemetry(event))

    def branched(self, tick: int) -> None:
        self.archive.go_back_to(self.archive.received, self._time.seconds_of(tick))

    def _verify(self, action: Event) -> None:
        number, self._number = self._number, 0
        self._report(action["t_s"], "command_accepted", number=number)
        if "refused" in action:
            self._settle(action["t_s"], "command_failed", number, reason=action["refused"])
        elif action["name"] in ANSWERED:
            self._answering = number
        else:
            self._settle(action["t_s"], "command_done", number)

    def _follow(self, report: Event) -> None:
        """The computer's own reports carry no number, since no radio gave it one."""
        number, self._answering = self._answering, 0
        if not number and "entry" in report:
            number = next((each.number for each in self.memory.history.commands if each.entry == report["entry"]), 0)
        if report["name"] == "schedule_listed" or not number:
            self._report(**report)
        else:
            self._report(**report, number=number)
        if report["name"] == "schedule_listed" and number:
            self._settle(report["t_s"], "command_done", number)

    def _settle(self, t_s: float, name: str, number: int, **details: Any) -> None:
        self._report(t_s, name, order=self.memory.history[number].command.keys, number=number, **details)

    def _report(self, t_s: float, name: str, **details: Any) -> None:
        report = {"t_s": t_s, "source": "flight", "name": name, **details}
        self.memory = replace(self.memory.with_event(report), history=self.memory.history.after_report(report))
