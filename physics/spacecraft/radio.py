"""Ground stations, and the delivery of pictures while one is in sight. A limited link is worked between ticks."""

from enum import IntEnum
from typing import Annotated

from physics.events import EventKind, EventLog, Reason, report
from physics.geometry.vectors import Vec3, dot, subtract, unit
from physics.kernel import Array, Record, kernel
from physics.spacecraft.camera import Camera

MAX_STATIONS = 16


class RadioFault(IntEnum):
    NONE = 0
    TRANSMITTER = 1
    RECEIVER = 2
    ANTENNA = 3  # it is bent, or only half deployed


class Station(Record):
    fixed_m: Vec3
    vertical: Vec3
    mask_sine: float


class Network(Record):
    count: int
    stations: Annotated[Array[Station], MAX_STATIONS]
    picture_downlink_s: float
    is_limited: bool


class Radio(Record):
    in_contact: Annotated[Array[bool], MAX_STATIONS]
    transmitting: bool
    sending_for_s: float
    fault: RadioFault
    station_is_down: Annotated[Array[bool], MAX_STATIONS]
    has_locked: bool  # on a limited link, the receiver has just found a station's carrier


@kernel
def work_radio(
    network: Network, radio: Radio, camera: Camera, fixed_m: Vec3, powered: bool, span_s: float, log: EventLog
) -> bool:
    """Returns whether a contact has just begun."""
    heard = has_risen = False
    for index in range(network.count):
        station = network.stations[index]
        in_sight = dot(unit(subtract(fixed_m, station.fixed_m)), station.vertical) > station.mask_sine
        if in_sight != radio.in_contact[index]:
            radio.in_contact[index], has_risen = in_sight, has_risen or in_sight
            report(log, EventKind.CONTACT_STARTED if in_sight else EventKind.CONTACT_ENDED, index, Reason.NONE)
        heard = heard or in_sight
    if network.is_limited:
        radio.transmitting = heard and radio.fault != RadioFault.TRANSMITTER
        has_risen, radio.has_locked = radio.has_locked, False
        return has_risen
    radio.transmitting = heard and powered and camera.delivered < camera.taken
    radio.sending_for_s = radio.sending_for_s + span_s if radio.transmitting else 0.0
    if radio.sending_for_s >= network.picture_downlink_s:
        report(log, EventKind.PICTURE_DELIVERED, camera.delivered, Reason.NONE)
        camera.delivered += 1
        radio.sending_for_s = 0.0
    return has_risen
