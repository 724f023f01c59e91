"""All that passes between the spacecraft and its flight software: measurements one way, demands the other."""

from enum import IntEnum
from typing import Annotated

from physics.geometry.quaternions import Quat
from physics.geometry.shadows import MAX_PANELS
from physics.geometry.vectors import Vec3
from physics.kernel import Array, Floats, Record

MAX_WHEELS = 6
MAX_SENSORS = 12
FACES = 6  # +x, -x, +y, -y, +z, -z
FACE_NAMES = ("+x", "-x", "+y", "-y", "+z", "-z")


class Quantity(IntEnum):
    """What a sensor reports. The flight software knows a sensor by this and its datasheet, never by its name."""

    RATE = 0  # rad/s
    FIELD = 1  # tesla
    SUN = 2  # a unit vector
    NADIR = 3  # a unit vector
    FACE_LIGHT = 4
    ATTITUDE = 5
    POSITION = 6  # metres, in GCRF
    OTHER = 7  # monitored for silence and repeats, and used by no estimator


QUANTITIES = len(Quantity)


class Reply(IntEnum):
    """What a sensor answered when it was last polled."""

    NOT_DUE = 0
    FRESH = 1
    BLINDED = 2
    SILENT = 3


class Reading(Record):
    """What a sensor last reported. Every one fills `vector`, in body axes unless its quantity says otherwise."""

    reply: Reply
    vector: Vec3
    faces: Annotated[Floats, FACES]  # of FACE_LIGHT: 1 is full Sun, square on. The vector is towards the light
    attitude: Quat  # of ATTITUDE. The vector is its vector part
    velocity_m_s: Vec3  # of POSITION
    lone_head_body: Vec3  # of ATTITUDE: the boresight, if only one head sees stars


class PerfectSensor(Record):
    """Filled only for the `ideal` estimator, or for `observer`, which adds noise. In GCRF, but for the rate."""

    attitude: Quat
    rate_rad_s: Vec3
    position_m: Vec3
    velocity_m_s: Vec3
    field_tesla: Vec3
    sun_direction: Vec3
    sunlit: float


class Uplink(Record):
    """The orbit as the ground has determined it, in GCRF and for this moment."""

    is_fresh: bool
    commanded: bool
    position_m: Vec3
    velocity_m_s: Vec3


class Measurements(Record):
    sensors: Annotated[Array[Reading], MAX_SENSORS]
    wheel_rad_s: Annotated[Floats, MAX_WHEELS]
    dipole_a_m2: Vec3  # from a probe on each torquer
    face_power_w: Annotated[Floats, FACES]
    panel_is_latched: Annotated[Array[bool], MAX_PANELS]  # open, as a switch on each tells
    battery_fraction: float
    load_w: float
    is_blacked_out: bool  # nothing runs but the clock
    uplink: Uplink
    perfect: PerfectSensor


class Demands(Record):
    wheel_torque_nm: Annotated[Floats, MAX_WHEELS]  # on the wheel; the body feels the opposite
    wheel_powered: Annotated[Array[bool], MAX_WHEELS]
    dipole_a_m2: Vec3
    body_torque_nm: Vec3  # for an ideal torque source
    sensor_powered: Annotated[Array[bool], MAX_SENSORS]
    payload_powered: bool
    shutter: bool
    imager_powered: bool
