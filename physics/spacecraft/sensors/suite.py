"""Every sensor on board, and the one place that reads them all."""

from typing import Annotated

from physics.bus import MAX_WHEELS, SENSORS, Demands, Measurements, PerfectSensor, Reply, Sensor
from physics.environment.orbit import Whereabouts
from physics.geometry.quaternions import into_body, turned
from physics.geometry.vectors import ZERO, Vec3, add
from physics.kernel import Array, Record, kernel
from physics.noise import normal_vector
from physics.spacecraft.body import Body
from physics.spacecraft.sensors.photodiodes import Photodiodes, read_photodiodes
from physics.spacecraft.sensors.star_tracker import StarTracker, sees_stars
from physics.spacecraft.sensors.unit import (
    SensorDesign,
    SensorUnit,
    digitised,
    errors_of,
    noise_of,
    poll,
    read_three_axes,
    renews,
)


class SensorSuite(Record):
    designs: Annotated[Array[SensorDesign], SENSORS]
    photodiodes: Photodiodes
    star_tracker: StarTracker
    gnss_velocity_noise_m_s: float
    tachometer: SensorDesign
    dead_zone_rad_s: float
    observer_attitude: SensorDesign
    observer_rate: SensorDesign


class Sensors(Record):
    units: Annotated[Array[SensorUnit], SENSORS]
    tachometers: Annotated[Array[SensorUnit], MAX_WHEELS]
    observer_attitude: SensorUnit
    observer_rate: SensorUnit


@kernel
def read_sensors(
    suite: SensorSuite,
    sensors: Sensors,
    body: Body,
    here: Whereabouts,
    torquer_dipole_a_m2: Vec3,
    demands: Demands,
    tick: int,
    out: Measurements,
) -> None:
    for sensor in range(SENSORS):
        design, unit = suite.designs[sensor], sensors.units[sensor]
        reply = poll(design, unit, demands.sensor_powered[sensor], tick)
        if reply == Reply.FRESH:
            swamped = sensor == Sensor.MAGNETOMETER and torquer_dipole_a_m2 != ZERO
            if swamped or (sensor == Sensor.STAR_TRACKER and not sees_stars(suite.star_tracker, body, here)):
                reply = Reply.BLINDED
        out.replies[sensor] = reply
        if not renews(reply, unit):
            continue
        if sensor == Sensor.GYRO:
            out.gyro_rad_s = read_three_axes(design, unit, body.rate_rad_s)
        elif sensor == Sensor.MAGNETOMETER:
            out.field_tesla = read_three_axes(design, unit, into_body(body.attitude, here.field_tesla))
        elif sensor == Sensor.SUN_SENSOR:
            read_photodiodes(design, suite.photodiodes, unit, body.attitude, here, out)
        elif sensor == Sensor.STAR_TRACKER:
            out.star_attitude = turned(body.attitude, errors_of(design, unit))
        elif sensor == Sensor.GNSS:
            out.gnss_position_m = read_three_axes(design, unit, here.position_m)
            out.gnss_velocity_m_s = add(here.velocity_m_s, normal_vector(unit.stream, suite.gnss_velocity_noise_m_s))
    out.dipole_a_m2 = torquer_dipole_a_m2


@kernel
def read_tachometers(suite: SensorSuite, sensors: Sensors, body: Body, wheel_count: int, out: Measurements) -> None:
    """Inside the dead zone the pulses come too seldom to count, and the reading is zero."""
    for index in range(wheel_count):
        speed_rad_s = body.wheels[index].speed_rad_s
        reading = digitised(suite.tachometer, speed_rad_s + noise_of(suite.tachometer, sensors.tachometers[index]))
        out.wheel_rad_s[index] = reading if abs(speed_rad_s) >= suite.dead_zone_rad_s else 0.0


@kernel
def read_perfectly(body: Body, here: Whereabouts, out: PerfectSensor) -> None:
    out.attitude, out.rate_rad_s = body.attitude, body.rate_rad_s
    out.position_m, out.velocity_m_s = here.position_m, here.velocity_m_s
    out.field_tesla, out.sun_direction, out.sunlit = here.field_tesla, here.sun_direction, here.sunlit


@kernel
def add_observer_errors(suite: SensorSuite, sensors: Sensors, out: PerfectSensor) -> None:
    """An estimator described only by its errors (Grøtte et al. 2020)."""
    out.attitude = turned(out.attitude, errors_of(suite.observer_attitude, sensors.observer_attitude))
    out.rate_rad_s = add(out.rate_rad_s, errors_of(suite.observer_rate, sensors.observer_rate))
