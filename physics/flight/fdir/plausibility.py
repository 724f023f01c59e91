"""Each sensor's residual: how far it is from what it should read, squared and scaled so that health is under 1.

No test leans on the attitude estimator, so a lost estimator cannot get a good sensor blamed. Instead the
photodiodes vouch for the star tracker, and the two together for every other direction.
"""

from physics.bus import Measurements, Quantity, Reading, Reply
from physics.constants import DEGREE
from physics.environment.orbit import OrbitState
from physics.events import EventLog
from physics.flight.estimate import Estimate
from physics.flight.fdir.sensors import SensorMonitors, Trend, judge_sensor
from physics.flight.navigation import Navigation, fix_residual
from physics.flight.sources import Source, choose_sources, predicted_direction, source_of
from physics.flight.vehicle import Datasheet, Vehicle
from physics.geometry.quaternions import IDENTITY, Quat, into_body, relative, vector_part
from physics.geometry.vectors import ZERO, Vec3, add, apply, dot, norm, scale, subtract, unit
from physics.kernel import kernel

JERK_LIMIT = 18 * 16  # variances: a second difference on three axes has 18, and four deviations are allowed
RATE_MARGIN_RAD_S = 0.5 * DEGREE  # beyond the noise: real motion has a second difference too, at the start of a push
ATTITUDE_MARGIN_RAD = 0.1 * DEGREE  # likewise
SHADE_LIMIT = 27  # variances: three faces, and three deviations are allowed
SHADE_MARGIN = 0.05  # of full Sun, for the photodiodes' biases
SUN_LIMIT = 18  # variances: an axis is the difference of two faces, and three deviations are allowed
NOISE_LIMIT, MODEL_LIMIT = 4, 9  # variances: two deviations of a direction sensor's errors, and three of its model's
FIELD_MARGIN_TESLA = 1.5e-6  # some 4 % of the field, for errors that no datasheet gives
DIRECTION_MARGIN = 0.04  # the same, for a unit vector


@kernel
def _squared(a: Vec3) -> float:
    return dot(a, a)


@kernel
def _rate_residual(vehicle: Vehicle, sheet: Datasheet, trend: Trend, reading: Reading, estimate: Estimate) -> float:
    """The second difference of the rate, once the wheels' doing is taken out."""
    rate_rad_s = add(reading.vector, apply(vehicle.inverse_inertia, estimate.wheel_momentum_nms))
    change = subtract(rate_rad_s, trend.rate_rad_s)
    jerk = subtract(change, trend.change)
    trend.rate_rad_s, trend.change = rate_rad_s, change
    return _squared(jerk) / (JERK_LIMIT * sheet.noise**2 + RATE_MARGIN_RAD_S**2)


@kernel
def _light_residual(sheet: Datasheet, reading: Reading) -> float:
    """Opposite faces cannot both be lit."""
    faces = reading.faces
    shaded = (min(faces[0], faces[1]), min(faces[2], faces[3]), min(faces[4], faces[5]))
    return _squared(shaded) / (SHADE_LIMIT * sheet.noise**2 + (SHADE_MARGIN + sheet.albedo) ** 2)


@kernel
def _attitude_jitter(sheet: Datasheet, trend: Trend, attitude: Quat) -> float:
    earlier = trend.attitude if trend.in_a_row > 0 else IDENTITY
    turn_rad = scale(2.0, vector_part(relative(earlier, attitude)))
    jerk_rad = subtract(turn_rad, trend.change) if trend.in_a_row > 1 else ZERO
    trend.attitude, trend.change = attitude, turn_rad
    trend.in_a_row += 1
    return _squared(jerk_rad) / (JERK_LIMIT * sheet.noise**2 + ATTITUDE_MARGIN_RAD**2)


@kernel
def _attitude_against_sun(light: Source, attitude: Quat, here: OrbitState) -> float:
    apart = subtract(unit(light.reading.vector), into_body(attitude, here.sun_direction))
    margin = DIRECTION_MARGIN + light.sheet.albedo + light.sheet.edge_cosine
    return _squared(apart) / (SUN_LIMIT * light.sheet.noise**2 + margin**2)


@kernel
def _direction_residual(
    vehicle: Vehicle, sheet: Datasheet, reading: Reading, here: OrbitState, stars: Reading, stars_vouch: bool
) -> float:
    """By its length, and by where it points if the attitude can be trusted."""
    predicted, model_error = predicted_direction(sheet.quantity, vehicle, here)
    margin = FIELD_MARGIN_TESLA if sheet.quantity == Quantity.FIELD else DIRECTION_MARGIN
    limit_squared = NOISE_LIMIT * (sheet.noise**2 + sheet.bias**2) + MODEL_LIMIT * model_error**2 + margin**2
    squared = (norm(reading.vector) - norm(predicted)) ** 2
    if stars_vouch:
        squared = max(squared, _squared(subtract(reading.vector, into_body(stars.attitude, predicted))) / 3)
    return squared / limit_squared


@kernel
def monitor_sensors(
    vehicle: Vehicle,
    monitors: SensorMonitors,
    measured: Measurements,
    estimate: Estimate,
    navigation: Navigation,
    recover: bool,
    log: EventLog,
) -> None:
    choose_sources(vehicle, monitors)
    here = estimate.here
    light = source_of(Quantity.FACE_LIGHT, vehicle, monitors, measured)
    stars = source_of(Quantity.ATTITUDE, vehicle, monitors, measured).reading
    sees_sun = light.reading.reply == Reply.FRESH and here.sunlit == 1.0
    sun_vouches = sees_sun and light.monitor.good_readings > 0 and _light_residual(light.sheet, light.reading) < 1.0
    stars_vouch = (
        sun_vouches and stars.reply == Reply.FRESH and _attitude_against_sun(light, stars.attitude, here) < 1.0
    )

    for sensor in range(vehicle.sensor_count):
        sheet, trend, reading = vehicle.sensors[sensor], monitors.trends[sensor], measured.sensors[sensor]
        residual = 0.0
        if reading.reply != Reply.FRESH:
            trend.in_a_row = trend.in_a_row if reading.reply == Reply.NOT_DUE else 0
        elif sheet.quantity == Quantity.RATE:
            residual = _rate_residual(vehicle, sheet, trend, reading, estimate)
        elif sheet.quantity == Quantity.FACE_LIGHT:
            residual = _light_residual(sheet, reading)
        elif sheet.quantity == Quantity.ATTITUDE:
            against_sun = _attitude_against_sun(light, reading.attitude, here) if sun_vouches else 0.0
            residual = max(_attitude_jitter(sheet, trend, reading.attitude), against_sun)
        elif sheet.quantity == Quantity.POSITION:
            residual = fix_residual(navigation, here, reading.vector, sheet.noise)
        elif sheet.quantity != Quantity.OTHER:
            residual = _direction_residual(vehicle, sheet, reading, here, stars, stars_vouch)
        judge_sensor(vehicle, monitors, sensor, reading, residual, recover, log)
