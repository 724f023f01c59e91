"""All that the ground knows at one moment. It is made only from what was sent and received, and is immutable."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from physics.kernel import Floats
from physics.outputs.sample import Sample
from scenes.common.events import Event
from scenes.dictionary.parameters import rows_from_frames
from scenes.ground.history import REPORTS, History
from scenes.ground.packets import Downlink
from scenes.ground.trends import Trends
from scenes.schema.conditions import parse_condition
from scenes.schema.link import GroundAlarm


@dataclass(frozen=True, eq=False)
class Knowledge:
    trends: Trends
    fresh_s: float  # a live frame that is older is stale
    history: History = field(default_factory=History)
    events: tuple[Event, ...] = ()  # in the order in which the ground learnt of them
    frame: Floats | None = None  # the last live one
    margin_db: float = 0.0  # of its signal
    frames: int = 0  # live and played back
    pictures: int = 0
    stations: tuple[int, ...] = ()  # the places of those that are working and have the spacecraft in sight
    stations_down: tuple[int, ...] = ()
    raised: frozenset[int] = frozenset()  # the places of the alarms that hold
    is_wired: bool = False  # the link is not limited, so no station is needed

    @cached_property
    def sample(self) -> Sample | None:
        return None if self.frame is None else Sample.view(rows_from_frames(self.frame).view(np.uint8))

    def age_s(self, t_s: float) -> float:
        return math.inf if self.frame is None else t_s - float(self.frame[0])

    @property
    def can_send(self) -> bool:
        return self.is_wired or bool(self.stations)

    def has_signal(self, t_s: float) -> bool:
        return self.can_send and self.age_s(t_s) <= self.fresh_s

    def shows(self, condition: str) -> bool:
        return self.sample is not None and parse_condition(condition).holds(self.sample, self.trends)

    def with_event(self, event: Event) -> Self:
        return replace(self, events=(*self.events, event))

    def with_action(self, event: Event) -> Self:
        """Of an operator. If it sent a command, that takes the sender's name, and the event takes its number."""
        if not (sent := self.history.commands) or sent[-1].by is not None:
            return self.with_event(event)
        history = self.history.changed(len(sent), by=event.get("by", ""))
        return replace(self.with_event(event | {"number": len(sent)}), history=history)

    def noting(self, t_s: float, name: str, **details: Any) -> Self:
        return self.with_event({"t_s": t_s, "source": "ground", "name": name, **details})

    def receiving(self, downlink: Downlink, frames: Floats, t_s: float) -> Self:
        """`frames` are its live and stored ones together."""
        history, pictures = self.history, self.pictures
        for event in downlink.events:
            history = history.after_report(event) if event["name"] in REPORTS else history
            pictures = event["picture"] if event["name"] == "picture_delivered" else pictures
        events = self.events + tuple(each | {"received_s": t_s} for each in downlink.events)
        trends, count = self.trends.with_frames(frames), self.frames + len(frames)
        self = replace(self, history=history, pictures=pictures, events=events, trends=trends, frames=count)
        if downlink.live is None:
            return self
        after = history.after_frame(downlink.taken, downlink.sent_s)
        for number in (each for each in history.unanswered if after[each].state == "lost"):
            self = self.noting(t_s, "command_lost", number=number, order=after[number].command.keys)
        return replace(self, history=after, frame=downlink.live, margin_db=downlink.margin_db)

    def monitoring(self, alarms: list[GroundAlarm], t_s: float) -> Self:
        """One that still holds is not raised again, and nor is one that comes back within a contact."""
        for place, alarm in enumerate(alarms):
            if place not in self.raised and self.shows(alarm.when):
                self = replace(self.noting(t_s, "ground_alarm", text=alarm.text), raised=self.raised | {place})
        return self

    def after_contact(self, alarms: list[GroundAlarm]) -> Self:
        """It stops sending commands again, and an alarm that no longer holds can be raised afresh."""
        raised = frozenset(each for each in self.raised if self.shows(alarms[each].when))
        return replace(self, raised=raised, history=replace(self.history, trying=()))
