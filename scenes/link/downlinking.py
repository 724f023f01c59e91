"""What waits in the recorder, and what each second of a contact is spent on."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self, TypeVar

from physics.flight.data_handling.recorder import Partition
from scenes.common.events import Event
from scenes.ground.packets import FRAME_BITS, PACKET_BITS
from scenes.schema.scene import Scene

LIVE_SHARE = 0.5  # of a slow link, at most, so that something is left for playback
MOST_TRIES = 2000  # in a second, which bounds the work of a very fast link
SPARE_REPORTS = 500  # so that, however small the recorder, no report on a burst of commands is overwritten
Item = TypeVar("Item")
GetsThrough = Callable[[int], bool]  # of a packet of so many bits


def live_ticks(scene: Scene) -> int:
    """Between live frames: a whole number of the link's seconds."""
    second = scene.time.second_ticks
    return second * math.ceil(
        FRAME_BITS / (LIVE_SHARE * scene.spacecraft.radio.downlink_bps) / (second * scene.time.step_s)
    )


def record_ticks(scene: Scene) -> int:
    """Between recorded frames, likewise."""
    second = scene.time.second_ticks
    return second * max(1, round(scene.spacecraft.computer.record_s / (second * scene.time.step_s)))


def _spend(
    partition: Partition[Item], bits: int, credit_bits: float, gets_through: GetsThrough
) -> tuple[Partition[Item], tuple[Item, ...], float]:
    """Oldest first. What is lost is sent again, since an item is freed only when the ground has it."""
    sent = 0
    for _ in range(min(MOST_TRIES, int(credit_bits // bits))):
        if sent == len(partition.items):
            break
        sent, credit_bits = sent + gets_through(bits), credit_bits - bits
    return partition.without_oldest(sent), partition.items[:sent], credit_bits


@dataclass(frozen=True, eq=False)
class Backlog:
    urgent: Partition[Event]  # reports on commands, and what happens during a contact: they go first, and unasked
    events: Partition[Event]
    telemetry: Partition[int]  # places in the frame store
    credit_bits: float = 0.0  # that the link could have carried, and that are too few for the next packet
    picture_bits: float = 0.0  # of the oldest picture, that have gone down

    @classmethod
    def empty(cls, scene: Scene) -> Self:
        keys = scene.spacecraft.computer
        most_urgent = keys.recorder_events + keys.stored_commands + SPARE_REPORTS
        return cls(Partition(most_urgent), Partition(keys.recorder_events), Partition(keys.recorder_frames))

    def answering(self, gets_through: GetsThrough) -> tuple[Self, tuple[Event, ...]]:
        """At once, on a command. It borrows the bits from the next second."""
        urgent, sent, left = _spend(self.urgent, PACKET_BITS, room := 4.0 * PACKET_BITS, gets_through)
        return replace(self, urgent=urgent, credit_bits=self.credit_bits - (room - left)), sent

    def playing(
        self, bits: float, priority: tuple[str, ...], picture_bits_left: float, gets_through: GetsThrough
    ) -> tuple[Self, tuple[Event, ...], tuple[int, ...]]:
        """Spends so many bits more. Nothing is sent while something of a higher priority still waits."""
        urgent, sent, credit = _spend(self.urgent, PACKET_BITS, self.credit_bits + bits, gets_through)
        events, telemetry, picture_bits, is_busy = self.events, self.telemetry, self.picture_bits, bool(urgent.items)
        frames: tuple[int, ...] = ()
        for name in priority:
            if is_busy:
                break
            if name == "events":
                events, more, credit = _spend(events, PACKET_BITS, credit, gets_through)
                sent, is_busy = sent + more, bool(events.items)
            elif name == "telemetry":
                telemetry, frames, credit = _spend(telemetry, FRAME_BITS, credit, gets_through)
                is_busy = bool(telemetry.items)
            elif picture_bits_left > 0:
                spent = min(max(0.0, credit), picture_bits_left)
                picture_bits, credit = picture_bits + spent * gets_through(FRAME_BITS), credit - spent
                is_busy = True
        credit = min(credit, FRAME_BITS if is_busy else 0.0)
        return type(self)(urgent, events, telemetry, credit, picture_bits), sent, frames
