"""All that passes between the spacecraft and its flight software: measurements one way, demands the other."""

from enum import IntEnum
from typing import Annotated

from physics.geometry.quaternions import Quat
from physics.geometry.vectors import Vec3
from physics.kernel import Array, Floats, Record

MAX_WHEELS = 6
FACES = 6  # +x, -x, +y, -y, +z, -z
FACE_NAMES = ("+x", "-x", "+y", "-y", "+z", "-z")


class Sensor(IntEnum):
    GYRO = 0
    MAGNETOMETER = 1
    SUN_SENSOR = 2
    STAR_TRACKER = 3
    GNSS = 4


SENSORS = len(Sensor)


class Reply(IntEnum):
    """What a sensor answered when it was last polled."""

    NOT_DUE = 0
    FRESH = 1
    BLINDED = 2
    SILENT = 3


class PerfectSensor(Record):
    """Filled only while the scene asks for the `ideal` estimator, or for `observer`, which adds noise."""

    attitude: Quat
    rate_rad_s: Vec3
    position_m: Vec3
    velocity_m_s: Vec3
    field_tesla: Vec3
    sun_direction: Vec3
    sunlit: float


class Measurements(Record):
    """Vectors are in body axes, but for GNSS and the perfect sensor's surroundings, which are in GCRF."""

    replies: Annotated[Array[Reply], SENSORS]
    gyro_rad_s: Vec3
    field_tesla: Vec3
    photodiodes: Annotated[Floats, FACES]  # 1 is full Sun, square on
    star_attitude: Quat
    gnss_position_m: Vec3
    gnss_velocity_m_s: Vec3
    wheel_rad_s: Annotated[Floats, MAX_WHEELS]
    dipole_a_m2: Vec3  # from a probe on each torquer
    face_power_w: Annotated[Floats, FACES]
    battery_fraction: float
    perfect: PerfectSensor


class Demands(Record):
    wheel_torque_nm: Annotated[Floats, MAX_WHEELS]  # on the wheel; the body feels the opposite
    wheel_powered: Annotated[Array[bool], MAX_WHEELS]
    dipole_a_m2: Vec3
    body_torque_nm: Vec3  # for an ideal torque source
    sensor_powered: Annotated[Array[bool], SENSORS]
    payload_powered: bool
    shutter: bool
