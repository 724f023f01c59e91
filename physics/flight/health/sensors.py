"""Is each sensor answering, changing and plausible?

No test leans on the attitude estimator, so a lost estimator cannot get a good sensor blamed.
"""

from typing import Annotated

from physics.bus import SENSORS, Measurements, Reply, Sensor
from physics.constants import DEGREE
from physics.events import EventKind, EventLog, Reason, report
from physics.flight.estimate import Estimate
from physics.flight.health import Status
from physics.flight.vehicle import Vehicle
from physics.geometry.quaternions import IDENTITY, Quat, into_body, relative, vector_part
from physics.geometry.vectors import ZERO, Vec3, add, apply, dot, norm, scale, subtract, unit
from physics.kernel import Array, Record, kernel

# An oddness is a squared residual over its squared limit: a healthy sensor's stays under 1.
MOST_ODDNESS, FAILED_ODDNESS, SMOOTHING = 10.0, 5.0, 0.1
SILENT_READINGS, GOOD_READINGS = 5, 50
GYRO_BIAS_LIMIT_RAD_S = 0.3 * DEGREE


class SensorWatch(Record):
    status: Status
    usable: bool  # there is a new reading, and it can be trusted
    silences: int
    repeats: int
    good_readings: int
    oddness: float
    last_reading: Vec3


class SensorWatches(Record):
    each: Annotated[Array[SensorWatch], SENSORS]
    newly_failed: bool
    gyro_signal_rad_s: Vec3
    gyro_change_rad_s: Vec3
    star_attitude: Quat
    star_turn_rad: Vec3
    star_readings_in_a_row: int


@kernel
def sun_vector(measured: Measurements) -> Vec3:
    diodes = measured.photodiodes
    return diodes[0] - diodes[1], diodes[2] - diodes[3], diodes[4] - diodes[5]


@kernel
def _squared(a: Vec3) -> float:
    return dot(a, a)


@kernel
def _gyro_oddness(vehicle: Vehicle, watches: SensorWatches, measured: Measurements, estimate: Estimate) -> float:
    """The second difference of the rate, once the wheels' doing is taken out."""
    signal = add(measured.gyro_rad_s, apply(vehicle.inverse_inertia, estimate.wheel_momentum_nms))
    change = subtract(signal, watches.gyro_signal_rad_s)
    jerk = subtract(change, watches.gyro_change_rad_s)
    watches.gyro_signal_rad_s, watches.gyro_change_rad_s = signal, change
    return _squared(jerk) / (18 * 16 * vehicle.sensors[Sensor.GYRO].noise ** 2 + (0.5 * DEGREE) ** 2)


@kernel
def _sun_oddness(vehicle: Vehicle, measured: Measurements) -> float:
    """Opposite faces cannot both be lit."""
    diodes = measured.photodiodes
    shaded = (min(diodes[0], diodes[1]), min(diodes[2], diodes[3]), min(diodes[4], diodes[5]))
    return _squared(shaded) / (27 * vehicle.sensors[Sensor.SUN_SENSOR].noise ** 2 + (0.05 + vehicle.albedo) ** 2)


@kernel
def _field_limit_squared(vehicle: Vehicle) -> float:
    sheet = vehicle.sensors[Sensor.MAGNETOMETER]
    return 4 * (sheet.noise**2 + sheet.bias**2) + 9 * vehicle.field_model_error_tesla**2 + 1.5e-6**2


@kernel
def _star_jitter(vehicle: Vehicle, watches: SensorWatches, measured: Measurements) -> float:
    earlier = watches.star_attitude if watches.star_readings_in_a_row > 0 else IDENTITY
    turn_rad = scale(2.0, vector_part(relative(earlier, measured.star_attitude)))
    jerk_rad = subtract(turn_rad, watches.star_turn_rad) if watches.star_readings_in_a_row > 1 else ZERO
    watches.star_attitude, watches.star_turn_rad = measured.star_attitude, turn_rad
    watches.star_readings_in_a_row += 1
    return _squared(jerk_rad) / (18 * 16 * vehicle.sensors[Sensor.STAR_TRACKER].noise ** 2 + (0.1 * DEGREE) ** 2)


@kernel
def _stars_against_sun(vehicle: Vehicle, measured: Measurements, estimate: Estimate) -> float:
    miss = subtract(unit(sun_vector(measured)), into_body(measured.star_attitude, estimate.here.sun_direction))
    margin = 0.04 + vehicle.albedo + vehicle.photodiode_edge_cosine
    return _squared(miss) / (18 * vehicle.sensors[Sensor.SUN_SENSOR].noise ** 2 + margin**2)


@kernel
def _judge(
    vehicle: Vehicle,
    watches: SensorWatches,
    sensor: int,
    reply: Reply,
    reading: Vec3,
    oddness: float,
    recover: bool,
    log: EventLog,
) -> None:
    watch, sheet = watches.each[sensor], vehicle.sensors[sensor]
    watch.usable = False
    if reply == Reply.NOT_DUE or reply == Reply.BLINDED or watch.status == Status.SWITCHED_OFF:
        return
    watch.silences = watch.silences + 1 if reply == Reply.SILENT else 0
    if reply == Reply.FRESH:
        # Only noise well above the resolution makes a repeated reading suspect at once.
        repeated = reading == watch.last_reading and sheet.noise > 0.3 * sheet.resolution and sheet.noise > 0
        watch.repeats = watch.repeats + (1 if sheet.noise < 10 * sheet.resolution else 10) if repeated else 0
        watch.last_reading = reading
        watch.oddness += SMOOTHING * (min(oddness, MOST_ODDNESS) - watch.oddness)
    good = reply == Reply.FRESH and watch.repeats < 10 and watch.oddness < 1.0
    watch.good_readings = watch.good_readings + 1 if good else 0

    reason = Reason.NONE
    if watch.silences >= SILENT_READINGS:
        reason = Reason.NO_ANSWER
    elif watch.repeats >= 20:
        reason = Reason.READING_FROZEN
    elif watch.oddness > FAILED_ODDNESS:
        reason = Reason.READING_NOISY if sensor == Sensor.GYRO else Reason.READING_IMPLAUSIBLE
    failed = watch.status == Status.WARNING or watch.status == Status.ISOLATED
    if reason != Reason.NONE and (not failed or (recover and watch.status == Status.WARNING)):
        watch.status = Status.ISOLATED if recover else Status.WARNING
        watches.newly_failed = watches.newly_failed or (
            recover and reason != Reason.NO_ANSWER and sensor != Sensor.GNSS
        )
        report(log, EventKind.SENSOR_ISOLATED if recover else EventKind.SENSOR_ALARM, sensor, reason)
    elif failed and watch.good_readings >= GOOD_READINGS:
        watch.status = Status.HEALTHY
        report(log, EventKind.SENSOR_RECOVERED, sensor, Reason.NONE)
    # An abrupt change of rate may be real, so an odd gyro reading is passed on.
    screened = recover and (watch.repeats >= 10 or (oddness > FAILED_ODDNESS and sensor != Sensor.GYRO))
    watch.usable = reply == Reply.FRESH and watch.status != Status.ISOLATED and not screened


@kernel
def watch_sensors(
    vehicle: Vehicle,
    watches: SensorWatches,
    measured: Measurements,
    estimate: Estimate,
    gnss_oddness: float,
    recover: bool,
    log: EventLog,
) -> None:
    replies, here = measured.replies, estimate.here
    watches.newly_failed = False
    gyro = _gyro_oddness(vehicle, watches, measured, estimate) if replies[Sensor.GYRO] == Reply.FRESH else 0.0
    sun = _sun_oddness(vehicle, measured)
    field = (norm(measured.field_tesla) - norm(here.field_tesla)) ** 2 / _field_limit_squared(vehicle)
    stars = 0.0
    if replies[Sensor.STAR_TRACKER] == Reply.FRESH:
        stars = _star_jitter(vehicle, watches, measured)
        sun_is_witness = watches.each[Sensor.SUN_SENSOR].good_readings > 0 and sun < 1.0 and here.sunlit == 1.0
        if sun_is_witness and replies[Sensor.SUN_SENSOR] == Reply.FRESH:
            against_sun = _stars_against_sun(vehicle, measured, estimate)
            stars = max(stars, against_sun)
            if against_sun < 1.0 and replies[Sensor.MAGNETOMETER] == Reply.FRESH:
                miss = subtract(measured.field_tesla, into_body(measured.star_attitude, here.field_tesla))
                field = max(field, _squared(miss) / (3 * _field_limit_squared(vehicle)))
    elif replies[Sensor.STAR_TRACKER] != Reply.NOT_DUE:
        watches.star_readings_in_a_row = 0

    oddnesses = (gyro, field, sun, stars, gnss_oddness)
    star_reading = vector_part(measured.star_attitude)
    readings = (measured.gyro_rad_s, measured.field_tesla, sun_vector(measured), star_reading, measured.gnss_position_m)
    for sensor in range(SENSORS):
        _judge(vehicle, watches, sensor, replies[sensor], readings[sensor], oddnesses[sensor], recover, log)


@kernel
def watch_gyro_bias(vehicle: Vehicle, watch: SensorWatch, estimate: Estimate, age_s: float, log: EventLog) -> None:
    """The estimator takes the bias out, so a large one is only a caution."""
    expected = 6 * (vehicle.sensors[Sensor.GYRO].bias + (vehicle.gyro_walk_variance * age_s) ** 0.5)
    settled = estimate.attitude_known and norm(estimate.attitude_sigma_rad) < 0.5 * DEGREE
    if watch.status == Status.HEALTHY and settled and norm(estimate.gyro_bias_rad_s) > expected + GYRO_BIAS_LIMIT_RAD_S:
        watch.status = Status.CAUTION
        report(log, EventKind.SENSOR_ALARM, Sensor.GYRO.value, Reason.LARGE_BIAS)
