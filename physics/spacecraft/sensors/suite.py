"""The list of sensors, and the one place that reads them all."""

from typing import Annotated

from physics.bus import MAX_SENSORS, Demands, Measurements, Reply
from physics.environment.orbit import OrbitState
from physics.geometry.vectors import Vec3
from physics.kernel import Array, Record, kernel, switch
from physics.spacecraft.body import Body
from physics.spacecraft.sensors import gnss, gyro, magnetometer, star_tracker, sun_sensor
from physics.spacecraft.sensors.kind import Sensing, SensorKind
from physics.spacecraft.sensors.unit import SensorDesign, SensorFault, SensorUnit, poll

# Of two that report the same quantity, the later is the spare.
SENSOR_KINDS: tuple[SensorKind, ...] = (
    gyro.GYRO,
    magnetometer.MAGNETOMETER,
    sun_sensor.SUN_SENSOR,
    star_tracker.STAR_TRACKER,
    gnss.GNSS,
)
SENSOR_NAMES = tuple(kind.name for kind in SENSOR_KINDS)
SENSOR_COUNT = len(SENSOR_KINDS)
assert SENSOR_COUNT < MAX_SENSORS, "raise MAX_SENSORS: the flight software keeps the last place blank"


class Particulars(Record, parts={kind.name: kind.particulars for kind in SENSOR_KINDS}):
    """What only each sensor's own functions read."""


class SensorSuite(Record):
    designs: Annotated[Array[SensorDesign], SENSOR_COUNT]
    particulars: Particulars


class Sensors(Record):
    units: Annotated[Array[SensorUnit], SENSOR_COUNT]


_is_blinded = switch({kind.name: kind.is_blinded for kind in SENSOR_KINDS})
_read = switch({kind.name: kind.read for kind in SENSOR_KINDS})


@kernel
def read_sensors(
    suite: SensorSuite,
    sensors: Sensors,
    body: Body,
    here: OrbitState,
    torquer_dipole_a_m2: Vec3,
    demands: Demands,
    tick: int,
    out: Measurements,
) -> None:
    for sensor in range(SENSOR_COUNT):
        design, unit, reading = suite.designs[sensor], sensors.units[sensor], out.sensors[sensor]
        reading.reply = poll(design, unit, demands.sensor_powered[sensor], tick)
        if reading.reply != Reply.FRESH:
            continue
        sensing = Sensing(design, unit, body, here, torquer_dipole_a_m2)
        if _is_blinded(sensor, (suite.particulars,), (sensing,)):
            reading.reply = Reply.BLINDED
        elif unit.fault != SensorFault.STUCK:  # a stuck one still answers, with its old reading
            _read(sensor, (suite.particulars,), (sensing, reading))
