"""Is each sensor answering, changing and plausible? `plausibility.py` says how odd a reading is."""

from typing import Annotated

from physics.bus import MAX_SENSORS, QUANTITIES, Quantity, Reading, Reply
from physics.constants import DEGREE
from physics.events import EventKind, EventLog, Reason, report
from physics.flight.estimate import Estimate
from physics.flight.health.status import Status
from physics.flight.vehicle import Vehicle
from physics.geometry.quaternions import Quat
from physics.geometry.vectors import Vec3, norm
from physics.kernel import Array, Record, kernel

MOST_ODDNESS, FAILED_ODDNESS, SMOOTHING = 10.0, 5.0, 0.1
SILENT_READINGS, GOOD_READINGS = 5, 50
SUSPECT_REPEATS, FROZEN_REPEATS = 10, 20
GYRO_BIAS_LIMIT_RAD_S = 0.3 * DEGREE


class SensorWatch(Record):
    status: Status
    usable: bool  # there is a new reading, and it can be trusted
    silences: int
    repeats: int
    good_readings: int
    oddness: float
    last_vector: Vec3


class Trend(Record):
    """A sensor's last readings, for their second difference."""

    in_a_row: int  # of attitudes
    attitude: Quat
    rate_rad_s: Vec3
    change: Vec3


class SensorWatches(Record):
    each: Annotated[Array[SensorWatch], MAX_SENSORS]
    trends: Annotated[Array[Trend], MAX_SENSORS]
    sources: Annotated[Array[int], QUANTITIES]  # the sensor that is flown on
    misled_filter: bool  # so it must start again; true for one sample


@kernel
def judge_sensor(
    vehicle: Vehicle,
    watches: SensorWatches,
    sensor: int,
    reading: Reading,
    oddness: float,
    recover: bool,
    log: EventLog,
) -> None:
    watch, sheet, reply = watches.each[sensor], vehicle.sensors[sensor], reading.reply
    is_gyro = sheet.quantity == Quantity.RATE
    watch.usable = False
    if reply == Reply.NOT_DUE or reply == Reply.BLINDED or watch.status == Status.SWITCHED_OFF:
        return
    watch.silences = watch.silences + 1 if reply == Reply.SILENT else 0
    if reply == Reply.FRESH:
        # Only noise well above the resolution makes a repeated reading suspect at once.
        repeated = reading.vector == watch.last_vector and sheet.noise > 0.3 * sheet.resolution and sheet.noise > 0
        weight = 1 if sheet.noise < 10 * sheet.resolution else SUSPECT_REPEATS
        watch.repeats = watch.repeats + weight if repeated else 0
        watch.last_vector = reading.vector
        watch.oddness += SMOOTHING * (min(oddness, MOST_ODDNESS) - watch.oddness)
    good = reply == Reply.FRESH and watch.repeats < SUSPECT_REPEATS and watch.oddness < 1.0
    watch.good_readings = watch.good_readings + 1 if good else 0

    reason = Reason.NONE
    if watch.silences >= SILENT_READINGS:
        reason = Reason.NO_ANSWER
    elif watch.repeats >= FROZEN_REPEATS:
        reason = Reason.READING_FROZEN
    elif watch.oddness > FAILED_ODDNESS:
        reason = Reason.READING_NOISY if is_gyro else Reason.READING_IMPLAUSIBLE
    failed = watch.status == Status.WARNING or watch.status == Status.ISOLATED
    if reason != Reason.NONE and (not failed or (recover and watch.status == Status.WARNING)):
        watch.status = Status.ISOLATED if recover else Status.WARNING
        feeds_filter = sheet.quantity != Quantity.POSITION and sheet.quantity != Quantity.OTHER
        if recover and reason != Reason.NO_ANSWER and feeds_filter and watches.sources[sheet.quantity] == sensor:
            watches.misled_filter = True
        report(log, EventKind.SENSOR_ISOLATED if recover else EventKind.SENSOR_ALARM, sensor, reason)
    elif failed and watch.good_readings >= GOOD_READINGS:
        watch.status = Status.HEALTHY
        report(log, EventKind.SENSOR_RECOVERED, sensor, Reason.NONE)
    # An abrupt change of rate may be real, so an odd gyro reading is passed on.
    screened = recover and (watch.repeats >= SUSPECT_REPEATS or (oddness > FAILED_ODDNESS and not is_gyro))
    watch.usable = reply == Reply.FRESH and watch.status != Status.ISOLATED and not screened


@kernel
def watch_gyro_bias(vehicle: Vehicle, watches: SensorWatches, estimate: Estimate, log: EventLog) -> None:
    """The estimator takes the bias out, so a large one is only a caution."""
    gyro = watches.sources[Quantity.RATE]
    watch, sheet = watches.each[gyro], vehicle.sensors[gyro]
    expected = 6 * (sheet.bias + (sheet.walk_variance * estimate.t_s) ** 0.5)
    settled = estimate.attitude_known and norm(estimate.attitude_sigma_rad) < 0.5 * DEGREE
    if watch.status == Status.HEALTHY and settled and norm(estimate.gyro_bias_rad_s) > expected + GYRO_BIAS_LIMIT_RAD_S:
        watch.status = Status.CAUTION
        report(log, EventKind.SENSOR_ALARM, gyro, Reason.LARGE_BIAS)
