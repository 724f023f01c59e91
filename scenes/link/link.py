"""A limited link, as an extension of a flight. It carries commands up and telemetry down, and each takes a while."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from physics.commands import Command, Refusal
from physics.commands.base import Telecommand, WorldCommand
from physics.commands.torques import Steer
from physics.design.kepler import Elements
from physics.flight.management import sheds_payload
from physics.kernel import Floats
from physics.outputs.sample import TELEMETRY_WIDTH, Sample
from physics.simulation import Report, Simulation
from scenes.assembly.cloud import Eruption
from scenes.ground.archive import Archive
from scenes.ground.history import REPORTS
from scenes.ground.knowledge import Knowledge
from scenes.ground.packets import FRAME_BITS, PACKET_BITS, Downlink, Uplink
from scenes.ground.trends import Trends
from scenes.link.channel import Channel, Margins
from scenes.link.computer import Computer
from scenes.link.downlinking import Recorder, live_every
from scenes.link.packetising import VERDICTS, as_telemetry, frame_of
from scenes.runtime.extension import Extension
from scenes.runtime.log import Event
from scenes.schema.scene import Scene

NO_CONTACT = "there is no contact: no working station has the spacecraft in sight"
PATIENCE_S = 15.0  # beyond the round trip: the ground sends a command again for so long
MOST_TRYING = 32
MISSED_FRAMES = 3  # in a row, after which the last is stale
SEEN_FROM_THE_GROUND = ("contact_started", "contact_ended")


@dataclass(frozen=True, eq=False)
class Memory:
    ground: Knowledge
    recorder: Recorder
    going_up: tuple[tuple[int, Uplink], ...] = ()  # each with the tick at which it arrives
    coming_down: tuple[tuple[int, Downlink], ...] = ()
    heard: int = 0  # a bit for each command that the spacecraft has taken, so that it takes none twice
    is_two_way: bool = False
    has_locked: bool = False  # in this contact


class Link(Extension):
    memory: Memory

    def __init__(self, scene: Scene, computer: Computer) -> None:
        self._scene, self._computer, self.archive = scene, computer, Archive()
        self._second, self._delay = scene.time.second_ticks, max(1, scene.time.tick_at(scene.link.delay_s))
        self._record_ticks = self._second * max(
            1, round(scene.spacecraft.computer.record_s / self._span_s(self._second))
        )
        self._live_ticks = self._second * live_every(scene)
        self.record_s = self._span_s(self._record_ticks)
        trends = Trends(Elements.of(*scene.orbit.state()).period_s, self.record_s)
        fresh_s = self._span_s(self._delay + MISSED_FRAMES * self._live_ticks)
        self.memory = Memory(Knowledge(trends, fresh_s), Recorder.empty(scene))
        self.listeners: list[Callable[[Floats, float], None]] = [self.archive.add]
        self._answers_at = -1

    @property
    def ground(self) -> Knowledge:
        return self.memory.ground

    def join(self, simulation: Simulation, forecast: Eruption) -> None:
        self._simulation, self._channel = simulation, Channel(self._scene, simulation)
        self._counters = simulation.state.software.counters

    def next_stop(self, tick: int) -> int:
        """The kernel itself stops the flight as a station rises."""
        memory = self.memory
        period = self._second if self.ground.stations else self._record_ticks
        return min(
            [(tick // period + 1) * period, *(each[0][0] for each in (memory.going_up, memory.coming_down) if each)]
        )

    def simulate(self, tick: int) -> list[Report]:
        while self.memory.going_up and self.memory.going_up[0][0] <= tick:
            (_, uplink), *later = self.memory.going_up
            self._remember(going_up=tuple(later))
            self._take(uplink)
        return []

    def observe(self, tick: int, sample: Sample, has_halted: bool) -> None:
        is_answering, self._answers_at = self._answers_at == tick, -1
        if has_halted:
            return
        if tick % self._second == 0 and (self.ground.stations or tick % self._record_ticks == 0):
            self._work_downlink(tick, sample)
        elif is_answering:
            self._answer(tick)
        if self.memory.coming_down and self.memory.coming_down[0][0] <= tick:
            self._receive()
        if tick % self._second == 0 and self.ground.history.trying:
            self._try_again()

    def admit(self, command: Command, source: str, t_s: float) -> Command | None:
        if source != "user" or not isinstance(command, Telecommand) or isinstance(command, WorldCommand):
            return command
        if isinstance(command, Steer):
            raise Refusal("a stick cannot be flown over a limited link")
        if not self.ground.stations:
            raise Refusal(NO_CONTACT)
        if len(self.ground.history.trying) >= MOST_TRYING:
            raise Refusal(f"{MOST_TRYING} commands are waiting for an answer")
        self._know(history=self.ground.history.with_command(command, t_s))
        self._send_up(self.ground.history.trying[-1:])
        return None

    def hear(self, event: Event) -> None:
        name, recorder = event["name"], self.memory.recorder
        if name in (*SEEN_FROM_THE_GROUND, "fail_station", "restore_station"):
            self._follow_stations()
        elif event["source"] == "user":
            self._remember(ground=self.ground.with_event(event))
        elif event["source"] == "flight" and (self._scene.link.names_units or name not in VERDICTS):
            if name in REPORTS or name == "picture_delivered" or self.memory.is_two_way:
                self._remember(recorder=replace(recorder, urgent=recorder.urgent.with_item(as_telemetry(event))))
            else:
                self._remember(recorder=replace(recorder, events=recorder.events.with_item(as_telemetry(event))))

    def branched(self, tick: int) -> None:
        self.archive.go_back_to(self.archive.received, self._span_s(tick))

    def results(self, t_s: float, rewound: bool) -> dict[str, Any]:
        ground, recorder = self.ground, self.memory.recorder
        return {
            "link": {
                "commands": [each.keys for each in ground.history.commands],
                "frames_received": ground.frames,
                "frames_on_board": len(recorder.telemetry.items),
                "frames_overwritten": recorder.telemetry.overwritten,
                "events_overwritten": recorder.events.overwritten + recorder.urgent.overwritten,
                "pictures_received": ground.pictures,
                "alarms": [each for each in ground.events if each["name"] == "ground_alarm"],
            }
        }

    # The ground's end.

    def _follow_stations(self) -> None:
        ground, stations = self.ground, self._channel.stations()
        for place in sorted(set(ground.stations) ^ set(stations)):
            ground = ground.noting(self._now_s, SEEN_FROM_THE_GROUND[place not in stations], station=place + 1)
        self._remember(ground=replace(ground, stations=stations))
        if ground.stations and not stations:
            self._know(history=replace(ground.history, trying=()))
            self._remember(
                ground=self.ground.after_contact(self._scene.link.alarms), is_two_way=False, has_locked=False
            )
            self._counters.uplink_margin_db = 0.0

    def _send_up(self, numbers: tuple[int, ...]) -> None:
        """Each names the one before it that is still unanswered, so that they act in order."""
        history, arrives = self.ground.history, self._simulation.tick + self._delay
        after = dict(zip(history.trying, (0, *history.trying), strict=False))
        for number in numbers:
            history = history.changed(number, last_try_arrives_s=self._span_s(arrives))
            uplink = Uplink(number, after[number], history[number].command)
            self._remember(going_up=(*self.memory.going_up, (arrives, uplink)))
        self._know(history=history)

    def _try_again(self) -> None:
        history, trip_s = self.ground.history, self._span_s(self._delay)
        if self._now_s > history[history.trying[-1]].sent_s + 2 * trip_s + PATIENCE_S:
            self._know(history=replace(history, trying=()))
        elif self._now_s > history[history.trying[0]].last_try_arrives_s + trip_s:
            self._send_up(history.trying)

    def _receive(self) -> None:
        (_, downlink), *later = self.memory.coming_down
        frames = np.reshape(
            [*downlink.stored, *([] if downlink.live is None else [downlink.live])], (-1, TELEMETRY_WIDTH)
        )
        ground = self.ground.receiving(downlink, frames, self._now_s)
        self._remember(coming_down=tuple(later), ground=ground.monitoring(self._scene.link.alarms, self._now_s))
        for listener in self.listeners if len(frames) else ():
            listener(frames, self._now_s)

    # The spacecraft's end.

    def _take(self, uplink: Uplink) -> None:
        chance = self._channel.chance(self._channel.margins().up_db, PACKET_BITS)
        if self._channel.dice(uplink.number).random() >= chance:
            return
        heard, self._answers_at = self.memory.heard, self._simulation.tick
        if not heard >> uplink.number & 1 and (not uplink.after or heard >> uplink.after & 1):
            self._remember(heard=heard | 1 << uplink.number)
            self._computer.take(uplink.command, uplink.number)

    def _gets_through(self, margins: Margins) -> Callable[[int], bool]:
        dice, chances = (
            self._channel.dice(),
            {bits: self._channel.chance(margins.down_db, bits) for bits in (FRAME_BITS, PACKET_BITS)},
        )
        return lambda bits: bool(dice.random() < chances[bits])

    def _answer(self, tick: int) -> None:
        recorder, events = self.memory.recorder.answering(self._gets_through(self._channel.margins()))
        self._remember(recorder=recorder)
        self._send_down(Downlink(self._span_s(tick), events=events))

    def _work_downlink(self, tick: int, sample: Sample) -> None:
        """Once a second in contact, and at each recorded frame."""
        frame, downlink = frame_of(sample, self._scene.link.names_units), Downlink(self._span_s(tick))
        if self.ground.stations:
            downlink = self._transmit(tick, frame)
        recorder = self.memory.recorder
        if tick % self._record_ticks == 0 and downlink.live is None and not self._simulation.state.power.is_out:
            self._remember(recorder=(recorder := replace(recorder, telemetry=recorder.telemetry.with_item(frame))))
        self._counters.recorder_share = recorder.telemetry.share
        self._send_down(downlink)

    def _transmit(self, tick: int, frame: Floats) -> Downlink:
        """Playback needs the uplink too, which acknowledges it. Without that there are only live frames."""
        margins, state = self._channel.margins(), self._simulation.state
        gets_through, is_two_way = self._gets_through(margins), margins.up_db > 0
        is_live = tick % self._live_ticks == 0 and gets_through(FRAME_BITS)
        downlink = Downlink(frame[0], frame if is_live else None, self.memory.heard, margin_db=margins.down_db)
        state.radio.has_locked = state.radio.has_locked or (is_two_way and not self.memory.has_locked)
        self._counters.uplink_margin_db = max(0.0, margins.up_db)
        self._remember(is_two_way=is_two_way, has_locked=self.memory.has_locked or is_two_way)
        if not is_two_way:
            return downlink
        spare_bps = self._scene.spacecraft.radio.downlink_bps - FRAME_BITS / self._span_s(self._live_ticks)
        picture_bits, camera = spare_bps * self._scene.spacecraft.camera.downlink_s, state.camera
        has_picture = camera.delivered < camera.taken and not sheds_payload(state.software)
        left_bits = (picture_bits - self.memory.recorder.picture_bits) * has_picture
        recorder, events, frames = self.memory.recorder.playing(
            spare_bps * self._span_s(self._second), self._computer.memory.playback, left_bits, gets_through
        )
        if recorder.picture_bits > picture_bits - 1:
            recorder, camera.delivered = replace(recorder, picture_bits=0.0), camera.delivered + 1
            self._simulation.report("picture_delivered", picture=camera.delivered)
        self._remember(recorder=recorder)
        return downlink._replace(events=events, stored=frames)

    def _send_down(self, downlink: Downlink) -> None:
        if downlink.live is not None or downlink.events or downlink.stored:
            self._remember(coming_down=(*self.memory.coming_down, (self._simulation.tick + self._delay, downlink)))

    @property
    def _now_s(self) -> float:
        return self._span_s(self._simulation.tick)

    def _span_s(self, ticks: int) -> float:
        return round(ticks * self._scene.time.step_s, 9)

    def _remember(self, **changes: Any) -> None:
        self.memory = replace(self.memory, **changes)

    def _know(self, **changes: Any) -> None:
        self._remember(ground=replace(self.ground, **changes))
