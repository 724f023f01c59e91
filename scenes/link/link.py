"""The ground's end of a limited link, and what is on its way. It learns of the spacecraft only from the radio."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from physics.commands import Command, Refusal
from physics.commands.base import goes_by_radio
from physics.commands.torques import Steer
from physics.design.kepler import Elements
from physics.kernel import Floats
from physics.outputs.sample import TELEMETRY_WIDTH, Sample
from physics.simulation import Report, Simulation
from scenes.assembly.cloud import Eruption
from scenes.common.events import Event
from scenes.ground.archive import Archive
from scenes.ground.knowledge import Knowledge
from scenes.ground.packets import PACKET_BITS, Downlink, Uplink
from scenes.ground.trends import Trends
from scenes.link.radio import CONTACT_EVENTS, LINK_EVENTS, Radio
from scenes.runtime.extension import Extension
from scenes.schema.scene import Scene

NO_CONTACT = "there is no contact: no working station has the spacecraft in sight"
PATIENCE_S = 15.0  # beyond the round trip: the ground sends a command again for so long
MOST_TRYING = 32
MISSED_FRAMES = 3  # in a row, after which the last is stale


def delay_ticks(scene: Scene) -> int:
    return max(1, scene.time.tick_at(scene.link.delay_s))


@dataclass(frozen=True, eq=False)
class Memory:
    ground: Knowledge
    going_up: tuple[tuple[int, Uplink], ...] = ()  # each with the tick at which it arrives
    coming_down: tuple[tuple[int, Downlink], ...] = ()


class Link(Extension):
    memory: Memory

    def __init__(self, scene: Scene, radio: Radio) -> None:
        self._scene, self._time, self._radio, self.archive = scene, scene.time, radio, Archive()
        self._second, self._delay = scene.time.second_ticks, delay_ticks(scene)
        self._packet_ticks = math.floor(PACKET_BITS / scene.spacecraft.radio.uplink_bps / scene.time.step_s)
        trends = Trends(Elements.of(*scene.orbit.state()).period_s, scene.time.seconds_of(radio.record_ticks))
        self.memory = Memory(Knowledge(trends, scene.time.seconds_of(self._delay + MISSED_FRAMES * radio.live_ticks)))
        self.listeners: list[Callable[[Floats, float], None]] = [self.archive.add]
        self._owes_an_answer = False  # only from `simulate` to `observe`, so it needs no checkpoint

    @property
    def ground(self) -> Knowledge:
        return self.memory.ground

    def join(self, simulation: Simulation, forecast: Eruption) -> None:
        self._simulation = simulation

    def next_stop(self, tick: int) -> int:
        """The kernel itself stops the flight as a station rises."""
        period = self._period_ticks
        arrivals = (each[0][0] for each in (self.memory.going_up, self.memory.coming_down) if each)
        return min([(tick // period + 1) * period, *arrivals])

    def simulate(self, tick: int) -> list[Report]:
        while self.memory.going_up and self.memory.going_up[0][0] <= tick:
            (_, uplink), *later = self.memory.going_up
            self._remember(going_up=tuple(later))
            self._owes_an_answer |= self._radio.take(uplink)
        return []

    def observe(self, tick: int, sample: Sample, has_halted: bool) -> None:
        owes_an_answer, self._owes_an_answer = self._owes_an_answer, False
        if has_halted:
            return
        if tick % self._period_ticks == 0:
            self._send_down(self._radio.work(tick, sample, bool(self.ground.stations)))
        elif owes_an_answer:
            self._send_down(self._radio.answer())
        if self.memory.coming_down and self.memory.coming_down[0][0] <= tick:
            self._receive()
        if tick % self._second == 0 and self.ground.history.trying:
            self._try_again()

    def admit(self, command: Command, source: str, t_s: float) -> Command | None:
        if source == "user" and isinstance(command, Steer):
            if command.roll or command.pitch or command.yaw:
                raise Refusal("a stick cannot be flown over a limited link")
            return None
        if source != "user" or not goes_by_radio(command):
            return command
        if not self.ground.stations:
            raise Refusal(NO_CONTACT)
        if len(self.ground.history.trying) >= MOST_TRYING:
            raise Refusal(f"{MOST_TRYING} commands are waiting for an answer")
        self._know(history=self.ground.history.with_command(command, t_s))
        self._send_up(self.ground.history.trying[-1:])
        return None

    def hear(self, event: Event) -> None:
        if event["name"] in LINK_EVENTS:
            self._follow_stations()
        elif event["source"] == "user":
            self._remember(ground=self.ground.with_action(event))

    def branched(self, tick: int) -> None:
        self.archive.go_back_to(self.archive.received, self._time.seconds_of(tick))

    def results(self, t_s: float, rewound: bool) -> dict[str, Any]:
        ground, backlog = self.ground, self._radio.memory.backlog
        return {
            "link": {
                "commands": [each.keys for each in ground.history.commands],
                "refused": sum("refused" in each for each in ground.events if each["source"] == "user"),
                "frames_received": ground.frames,
                "frames_on_board": len(backlog.telemetry.items),
                "frames_overwritten": backlog.telemetry.overwritten,
                "events_overwritten": backlog.events.overwritten + backlog.urgent.overwritten,
                "pictures_received": ground.pictures,
                "pictures_on_board": self._simulation.state.camera.taken - ground.pictures,
                "alarms": [each for each in ground.events if each["name"] == "ground_alarm"],
            }
        }

    def _follow_stations(self) -> None:
        ground, stations = self.ground, self._radio.channel.stations()
        down = self._radio.channel.stations_down()
        for place in sorted(set(ground.stations_down) ^ set(down)):
            ground = ground.noting(self._now_s, "station_down" if place in down else "station_up", station=place + 1)
        for place in sorted(set(ground.stations) ^ set(stations)):
            ground = ground.noting(self._now_s, CONTACT_EVENTS[place not in stations], station=place + 1)
        self._remember(ground=replace(ground, stations=stations, stations_down=down))
        if ground.stations and not stations:
            self._remember(ground=self.ground.after_contact(self._scene.link.alarms))

    def _send_up(self, numbers: tuple[int, ...]) -> None:
        """One after another. Each names the one before it that is still unanswered, so that they act in order."""
        history = self.ground.history
        follows = dict(zip(history.trying, (0, *history.trying), strict=False))
        for number in numbers:
            going_up = self.memory.going_up
            arrives = max(self._simulation.tick + self._delay, going_up[-1][0] if going_up else 0) + self._packet_ticks
            history = history.changed(number, last_try_arrives_s=self._time.seconds_of(arrives))
            self._remember(going_up=(*going_up, (arrives, Uplink(number, follows[number], history[number].command))))
        self._know(history=history)

    def _try_again(self) -> None:
        history, trip_s = self.ground.history, self._time.seconds_of(self._delay)
        newest = history[history.trying[-1]]
        if self._now_s > newest.sent_s + 2 * trip_s + PATIENCE_S:
            self._know(history=replace(history, trying=()))
        elif self._now_s > newest.last_try_arrives_s + trip_s:
            self._send_up(history.trying)

    def _send_down(self, downlink: Downlink) -> None:
        if downlink.live is not None or downlink.events or downlink.stored:
            self._remember(coming_down=(*self.memory.coming_down, (self._simulation.tick + self._delay, downlink)))

    def _receive(self) -> None:
        (_, downlink), *later = self.memory.coming_down
        live = [] if downlink.live is None else [downlink.live]
        frames = np.reshape([*downlink.stored, *live], (-1, TELEMETRY_WIDTH))
        ground = self.ground.receiving(downlink, frames, self._now_s)
        self._remember(coming_down=tuple(later), ground=ground.monitoring(self._scene.link.alarms, self._now_s))
        for listener in self.listeners if len(frames) else ():
            listener(frames, self._now_s)

    @property
    def _period_ticks(self) -> int:
        return self._second if self.ground.stations else self._radio.record_ticks

    @property
    def _now_s(self) -> float:
        return self._time.seconds_of(self._simulation.tick)

    def _remember(self, **changes: Any) -> None:
        self.memory = replace(self.memory, **changes)

    def _know(self, **changes: Any) -> None:
        self._remember(ground=replace(self.ground, **changes))
