"""The flight's record of service: its time in each mode, and the time for which it was down."""

from typing import Annotated

from physics.constants import DEGREE
from physics.events import Reason
from physics.flight.modes import Mode, Modes, points
from physics.kernel import Floats, Record, kernel

MODES = len(Mode)
ADRIFT_RAD, ADRIFT_FOR_S = 30 * DEGREE, 900.0  # so far off for so long is no slew, whatever the mode is called


class Service(Record):
    mode_s: Annotated[Floats, MODES]
    counted_until_s: float
    has_pointed: bool
    first_pointed_s: float
    down_s: float  # in all
    down_for_s: float  # without a break, until now
    adrift_for_s: float


@kernel
def count_mode_time(service: Service, mode: Mode, t_s: float) -> None:
    service.mode_s[mode.value] += t_s - service.counted_until_s
    service.counted_until_s = t_s


@kernel
def is_set_back(service: Service, modes: Modes) -> bool:
    """In a mode that nobody asked for. On the way to first pointing, only safe mode and an empty battery count."""
    is_grave = modes.mode == Mode.SAFE or modes.reason == Reason.BATTERY_EMPTY
    return modes.is_setback and (service.has_pointed or is_grave)


@kernel
def note_service(
    service: Service, modes: Modes, has_attitude: bool, error_rad: float, t_s: float, span_s: float
) -> None:
    """The error is the true one, of the axis that matters."""
    is_working = points(modes.mode) and modes.mode != Mode.SAFE
    if is_working and has_attitude and not service.has_pointed:
        service.has_pointed, service.first_pointed_s = True, t_s
    was_adrift = service.adrift_for_s > ADRIFT_FOR_S
    service.adrift_for_s = service.adrift_for_s + span_s if is_working and error_rad > ADRIFT_RAD else 0.0
    if is_set_back(service, modes) or service.adrift_for_s > ADRIFT_FOR_S:
        lost_s = span_s if was_adrift or not is_working else service.adrift_for_s
        service.down_s, service.down_for_s = service.down_s + lost_s, service.down_for_s + lost_s
    elif service.adrift_for_s == 0:
        service.down_for_s = 0.0
