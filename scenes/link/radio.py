"""The spacecraft's end of a limited link: it takes commands, records telemetry and events, and sends them down."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from physics.flight.management import sheds_payload
from physics.kernel import Floats
from physics.outputs.sample import Sample
from physics.simulation import Simulation
from scenes.assembly.cloud import Eruption
from scenes.common.events import Event
from scenes.ground.history import REPORTS
from scenes.ground.packets import FRAME_BITS, PACKET_BITS, Downlink, Uplink
from scenes.link.channel import Channel, Margins
from scenes.link.computer import Computer
from scenes.link.downlinking import Backlog, live_ticks, record_ticks
from scenes.link.frame_store import FrameStore
from scenes.link.packetising import VERDICTS, as_telemetry, frame_of
from scenes.runtime.extension import Extension
from scenes.schema.scene import Scene

CONTACT_EVENTS = ("contact_started", "contact_ended")  # the ground sees these for itself
LINK_EVENTS = (*CONTACT_EVENTS, "fail_station", "restore_station")


@dataclass(frozen=True, eq=False)
class Memory:
    backlog: Backlog
    taken: int = 0  # a bit for the number of each command that has been taken, so that none is taken twice
    is_two_way: bool = False
    has_locked: bool = False  # in this contact


class Radio(Extension):
    """The link works it, and it stops the flight for nothing of its own."""

    memory: Memory

    def __init__(self, scene: Scene, computer: Computer) -> None:
        self._scene, self._computer, self._frames = scene, computer, FrameStore()
        self.live_ticks, self.record_ticks = live_ticks(scene), record_ticks(scene)
        self.memory = Memory(Backlog.empty(scene))

    def join(self, simulation: Simulation, forecast: Eruption) -> None:
        self._simulation, self.channel = simulation, Channel(self._scene, simulation)
        self._counters = simulation.state.software.counters

    def hear(self, event: Event) -> None:
        name, backlog = event["name"], self.memory.backlog
        if name in LINK_EVENTS:
            if not self.channel.stations():
                self._remember(is_two_way=False, has_locked=False)
                self._counters.uplink_margin_db = 0.0
        elif event["source"] == "flight" and (self._scene.link.names_units or name not in VERDICTS):
            if name in REPORTS or name == "picture_delivered" or self.memory.is_two_way:
                self._remember(backlog=replace(backlog, urgent=backlog.urgent.with_item(as_telemetry(event))))
            else:
                self._remember(backlog=replace(backlog, events=backlog.events.with_item(as_telemetry(event))))

    def take(self, uplink: Uplink) -> bool:
        """Returns whether it got through, even if it had been taken before."""
        if self.channel.dice(uplink.number).random() >= self.channel.chance(self.channel.margins().up_db, PACKET_BITS):
            return False
        taken = self.memory.taken
        if not taken >> uplink.number & 1 and (not uplink.follows or taken >> uplink.follows & 1):
            self._remember(taken=taken | 1 << uplink.number)
            self._computer.take(uplink.command, uplink.number)
        return True

    def answer(self) -> Downlink:
        """At once, on a command."""
        backlog, events = self.memory.backlog.answering(self._gets_through(self.channel.margins()))
        self._remember(backlog=backlog)
        return Downlink(self._scene.time.seconds_of(self._simulation.tick), events=events)

    def work(self, tick: int, sample: Sample, is_in_sight: bool) -> Downlink:
        """Once a second in contact, and at each recorded frame."""
        frame = frame_of(sample, self._scene.link.names_units)
        downlink = self._transmit(tick, frame) if is_in_sight else Downlink(frame[0])
        backlog = self.memory.backlog
        if tick % self.record_ticks == 0 and downlink.live is None and not self._simulation.state.power.is_out:
            backlog = replace(backlog, telemetry=backlog.telemetry.with_item(self._frames.keep(frame)))
            self._remember(backlog=backlog)
        self._counters.recorder_share = backlog.telemetry.share
        return downlink

    def _gets_through(self, margins: Margins) -> Callable[[int], bool]:
        dice = self.channel.dice()
        chances = {bits: self.channel.chance(margins.down_db, bits) for bits in (FRAME_BITS, PACKET_BITS)}
        return lambda bits: bool(dice.random() < chances[bits])

    def _transmit(self, tick: int, frame: Floats) -> Downlink:
        """Playback needs the uplink too, which acknowledges it. Without that there are only live frames."""
        margins, radio = self.channel.margins(), self._simulation.state.radio
        gets_through, is_two_way = self._gets_through(margins), margins.up_db > 0
        is_live = tick % self.live_ticks == 0 and gets_through(FRAME_BITS)
        downlink = Downlink(frame[0], frame if is_live else None, self.memory.taken, margin_db=margins.down_db)
        radio.has_locked = radio.has_locked or (is_two_way and not self.memory.has_locked)
        self._counters.uplink_margin_db = max(0.0, margins.up_db)
        self._remember(is_two_way=is_two_way, has_locked=self.memory.has_locked or is_two_way)
        return self._with_playback(downlink, gets_through) if is_two_way else downlink

    def _with_playback(self, downlink: Downlink, gets_through: Callable[[int], bool]) -> Downlink:
        craft, time, state = self._scene.spacecraft, self._scene.time, self._simulation.state
        spare_bps = craft.radio.downlink_bps - FRAME_BITS / time.seconds_of(self.live_ticks)
        picture_bits, camera = max(PACKET_BITS, spare_bps * craft.camera.downlink_s), state.camera
        has_picture = camera.delivered < camera.taken and not sheds_payload(state.software)
        left_bits = (picture_bits - self.memory.backlog.picture_bits) * has_picture
        backlog, events, places = self.memory.backlog.playing(
            spare_bps * time.seconds_of(time.second_ticks), self._computer.memory.playback, left_bits, gets_through
        )
        if backlog.picture_bits > picture_bits - 1:
            backlog, camera.delivered = replace(backlog, picture_bits=0.0), camera.delivered + 1
            self._simulation.report("picture_delivered", picture=camera.delivered)
        self._remember(backlog=backlog)
        return downlink._replace(events=events, stored=tuple(map(self._frames.frame_at, places)))

    def _remember(self, **changes: Any) -> None:
        self.memory = replace(self.memory, **changes)
