"""What the kernel has to report, in a short ring that `Simulation` empties after every tick that adds to it."""

from enum import IntEnum, auto
from typing import Annotated

from physics.kernel import Array, Record, seldom

RING = 32


class EventKind(IntEnum):
    NOTHING = 0
    MODE_CHANGED = auto()
    WHEEL_ALARM = auto()
    WHEEL_ISOLATED = auto()
    POINTING_DEGRADED = auto()
    SENSOR_ALARM = auto()
    SENSOR_ISOLATED = auto()
    SENSOR_RECOVERED = auto()
    TORQUER_ALARM = auto()
    TORQUER_ISOLATED = auto()
    TORQUER_REVERSED = auto()
    SOLAR_FACE_LOST = auto()
    LIMIT_ALARM = auto()
    ESTIMATOR_RESTARTED = auto()
    PICTURE_TAKEN = auto()
    PICTURE_DELIVERED = auto()
    CONTACT_STARTED = auto()
    CONTACT_ENDED = auto()
    ATTITUDE_LOST = auto()
    ATTITUDE_FOUND = auto()
    ESTIMATOR_CHANGED = auto()
    ORBIT_UPLINKED = auto()
    LOAD_SHED = auto()
    LOAD_RESTORED = auto()
    POWER_LOST = auto()
    POWER_RESTORED = auto()
    ACTUATION_CHOSEN = auto()
    PANEL_DEPLOYED = auto()
    PANEL_ALARM = auto()
    COMPUTER_RESTARTED = auto()


class Reason(IntEnum):
    """Each name, in lower case and with spaces, is the text that people read."""

    NONE = 0
    COMMANDED = auto()
    WOKE_UP = auto()
    TUMBLING = auto()
    RATE_IS_LOW = auto()
    ATTITUDE_KNOWN = auto()
    LARGE_ERROR = auto()
    SLEW_FINISHED = auto()
    PASS_BEGINS = auto()
    PASS_IS_OVER = auto()
    WHEELS_NEAR_SATURATION = auto()
    MOMENTUM_DUMPED = auto()
    BATTERY_LOW = auto()
    BATTERY_EMPTY = auto()
    BATTERY_RECOVERED = auto()
    CONTROL_LOST = auto()
    TOO_FEW_WHEELS = auto()
    TORQUERS_STAND_IN_FOR_A_WHEEL = auto()
    STOPPED_DEAD = auto()
    DOES_NOT_FOLLOW_COMMANDS = auto()
    HIGH_FRICTION = auto()
    NO_ANSWER = auto()
    READING_FROZEN = auto()
    READING_NOISY = auto()
    READING_IMPLAUSIBLE = auto()
    LARGE_BIAS = auto()
    WRONG_POLARITY = auto()
    MEASUREMENTS_DISAGREE = auto()
    ATTITUDE_LOST = auto()
    WHEELS_CAN_TAKE_THE_SPIN = auto()
    CONTROL_REGAINED = auto()
    WHEELS_ARE_BACK = auto()
    POWER_IS_SHORT = auto()
    POWER_IS_AMPLE = auto()
    BETWEEN_PASSES = auto()
    NO_GYRO = auto()
    GYRO_IS_BACK = auto()
    NOT_LATCHED = auto()
    ONLY_THE_MAGNET_CAN_POINT = auto()
    ACTUATORS_ARE_BACK = auto()
    ONLY_THE_SUN_IS_SENSED = auto()
    RESTARTED = auto()

    @property
    def text(self) -> str:
        return self.name.lower().replace("_", " ")


class EventRecord(Record):
    kind: EventKind
    subject: int  # a mode, wheel, sensor, axis, face, panel, picture, station, estimator or the like, counted from 0
    reason: Reason


class EventLog(Record):
    count: int
    ring: Annotated[Array[EventRecord], RING]


@seldom
def report(log: EventLog, kind: EventKind, subject: int, reason: Reason) -> None:
    event = log.ring[log.count % RING]
    event.kind, event.subject, event.reason = kind, subject, reason
    log.count += 1
