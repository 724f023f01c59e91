"""Which sensor the software flies on for each quantity: the first that is in use. Any other is a spare."""

from typing import NamedTuple

from physics.bus import MAX_SENSORS, QUANTITIES, Measurements, Quantity, Reading
from physics.constants import EARTH_RADIUS_M
from physics.flight.estimate import Estimate
from physics.flight.fdir.sensors import SILENT_READINGS, SensorMonitor, SensorMonitors
from physics.flight.fdir.status import is_in_use
from physics.flight.vehicle import Datasheet, Vehicle
from physics.geometry.vectors import Vec3, norm, scale, unit
from physics.kernel import kernel

NO_SENSOR = MAX_SENSORS - 1  # a place that is kept blank, so never fitted or usable
DIRECTIONS = (Quantity.FIELD, Quantity.SUN, Quantity.NADIR)  # vectors that the on-board models can predict


class Source(NamedTuple):
    sheet: Datasheet
    monitor: SensorMonitor
    reading: Reading


@kernel
def source_of(quantity: Quantity, vehicle: Vehicle, monitors: SensorMonitors, measured: Measurements) -> Source:
    sensor = monitors.sources[quantity]
    return Source(vehicle.sensors[sensor], monitors.each[sensor], measured.sensors[sensor])


@kernel
def has_source(quantity: Quantity, vehicle: Vehicle, monitors: SensorMonitors) -> bool:
    """One that is fitted and in use, whether or not it answers."""
    sensor = monitors.sources[quantity]
    return vehicle.sensors[sensor].fitted and is_in_use(monitors.each[sensor].status)


@kernel
def is_working(source: Source) -> bool:
    """It is fitted, in use, and has not fallen silent."""
    return source.sheet.fitted and is_in_use(source.monitor.status) and source.monitor.silences < SILENT_READINGS


@kernel
def _worth(vehicle: Vehicle, monitors: SensorMonitors, sensor: int) -> int:
    if not vehicle.sensors[sensor].fitted:
        return -1 if sensor == NO_SENSOR else 0
    return 2 if is_in_use(monitors.each[sensor].status) else 1


@kernel
def is_measured(quantity: Quantity, vehicle: Vehicle, monitors: SensorMonitors, measured: Measurements) -> bool:
    """By its source, or by a spare that will take over at the next sample."""
    if is_working(source_of(quantity, vehicle, monitors, measured)):
        return True
    worth, has_spare = _worth(vehicle, monitors, monitors.sources[quantity]), False
    for sensor in range(vehicle.sensor_count):
        if vehicle.sensors[sensor].quantity == quantity and _worth(vehicle, monitors, sensor) > worth:
            has_spare = True
    return has_spare


@kernel
def choose_sources(vehicle: Vehicle, monitors: SensorMonitors) -> None:
    gyro_before = monitors.sources[Quantity.RATE]
    for place in range(QUANTITIES):
        monitors.sources[place] = NO_SENSOR
    for sensor in range(vehicle.sensor_count):
        quantity = vehicle.sensors[sensor].quantity
        if _worth(vehicle, monitors, sensor) > _worth(vehicle, monitors, monitors.sources[quantity]):
            monitors.sources[quantity] = sensor
    monitors.misled_filter = monitors.sources[Quantity.RATE] != gyro_before  # it has learnt the other gyro's bias


@kernel
def predicted_direction(quantity: Quantity, vehicle: Vehicle, estimate: Estimate) -> tuple[Vec3, float]:
    """One of DIRECTIONS in GCRF, and the model's error on one axis, which grows with the doubt in the position."""
    here = estimate.here
    if quantity == Quantity.SUN:
        return here.sun_direction, 0.0
    doubt_rad = estimate.position_doubt_m / EARTH_RADIUS_M
    if quantity == Quantity.NADIR:
        return scale(-1.0, unit(here.position_m)), doubt_rad / 2
    moved_tesla = doubt_rad * norm(here.field_tesla) if doubt_rad > 0 else 0.0
    return here.field_tesla, vehicle.field_model_error_tesla + moved_tesla
