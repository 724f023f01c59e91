"""What crosses the link, and how many bits it takes."""

from typing import NamedTuple

from physics.commands import Command
from physics.kernel import Floats
from physics.outputs.sample import TELEMETRY_WIDTH
from scenes.common.events import Event

FRAME_BITS = 16 * TELEMETRY_WIDTH  # as a real encoder would pack it; the values themselves are not rounded
PACKET_BITS = 512  # of a command or an event


class Uplink(NamedTuple):
    number: int  # counted from 1, and never used twice
    follows: int  # it is taken only once this one has been; 0 if it waits for none
    command: Command


class Downlink(NamedTuple):
    sent_s: float
    live: Floats | None = None  # a frame of that moment
    taken: int = 0  # with a live frame: a bit for the number of each command that the spacecraft has taken
    events: tuple[Event, ...] = ()
    stored: tuple[Floats, ...] = ()
    margin_db: float = 0.0  # as the station measures it
