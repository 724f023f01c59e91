"""The wheels' tachometers. They are part of the wheels, and have no faults of their own."""

from typing import Annotated

from physics.bus import MAX_WHEELS, Measurements
from physics.kernel import Array, Record, kernel
from physics.spacecraft.body import Body
from physics.spacecraft.sensors.unit import SensorDesign, SensorUnit, digitised, noise_of


class TachometerSet(Record):
    count: int
    design: SensorDesign
    dead_zone_rad_s: float


class Tachometers(Record):
    units: Annotated[Array[SensorUnit], MAX_WHEELS]


@kernel
def read_tachometers(fitted: TachometerSet, tachometers: Tachometers, body: Body, out: Measurements) -> None:
    """Inside the dead zone the pulses come too seldom to count, and the reading is zero."""
    for index in range(fitted.count):
        speed_rad_s = body.wheels[index].speed_rad_s
        reading = digitised(fitted.design, speed_rad_s + noise_of(fitted.design, tachometers.units[index]))
        out.wheel_rad_s[index] = reading if abs(speed_rad_s) >= fitted.dead_zone_rad_s else 0.0
