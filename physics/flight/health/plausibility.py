"""How odd each sensor's reading is: a squared residual over its squared limit, so a healthy one's stays under 1.

No test leans on the attitude estimator, so a lost estimator cannot get a good sensor blamed. Instead the
photodiodes vouch for the star tracker, and the two together for every other direction.
"""

from physics.bus import Measurements, Quantity, Reading, Reply
from physics.constants import DEGREE
from physics.environment.orbit import Whereabouts
from physics.events import EventLog
from physics.flight.estimate import Estimate
from physics.flight.health.sensors import SensorWatches, Trend, judge_sensor
from physics.flight.navigation import Navigation, fix_oddness
from physics.flight.sources import Source, choose_sources, predicted_direction, source_of
from physics.flight.vehicle import Datasheet, Vehicle
from physics.geometry.quaternions import IDENTITY, Quat, into_body, relative, vector_part
from physics.geometry.vectors import ZERO, Vec3, add, apply, dot, norm, scale, subtract, unit
from physics.kernel import kernel

JERK_LIMIT = 18 * 16  # variances: a second difference on three axes has 18, and four deviations are allowed
FIELD_MARGIN_TESLA, DIRECTION_MARGIN = 1.5e-6, 0.04


@kernel
def _squared(a: Vec3) -> float:
    return dot(a, a)


@kernel
def _rate_oddness(vehicle: Vehicle, sheet: Datasheet, trend: Trend, reading: Reading, estimate: Estimate) -> float:
    """The second difference of the rate, once the wheels' doing is taken out."""
    rate_rad_s = add(reading.vector, apply(vehicle.inverse_inertia, estimate.wheel_momentum_nms))
    change = subtract(rate_rad_s, trend.rate_rad_s)
    jerk = subtract(change, trend.change)
    trend.rate_rad_s, trend.change = rate_rad_s, change
    return _squared(jerk) / (JERK_LIMIT * sheet.noise**2 + (0.5 * DEGREE) ** 2)


@kernel
def _light_oddness(sheet: Datasheet, reading: Reading) -> float:
    """Opposite faces cannot both be lit."""
    faces = reading.faces
    shaded = (min(faces[0], faces[1]), min(faces[2], faces[3]), min(faces[4], faces[5]))
    return _squared(shaded) / (27 * sheet.noise**2 + (0.05 + sheet.albedo) ** 2)


@kernel
def _attitude_jitter(sheet: Datasheet, trend: Trend, attitude: Quat) -> float:
    earlier = trend.attitude if trend.in_a_row > 0 else IDENTITY
    turn_rad = scale(2.0, vector_part(relative(earlier, attitude)))
    jerk_rad = subtract(turn_rad, trend.change) if trend.in_a_row > 1 else ZERO
    trend.attitude, trend.change = attitude, turn_rad
    trend.in_a_row += 1
    return _squared(jerk_rad) / (JERK_LIMIT * sheet.noise**2 + (0.1 * DEGREE) ** 2)


@kernel
def _attitude_against_sun(light: Source, attitude: Quat, here: Whereabouts) -> float:
    miss = subtract(unit(light.reading.vector), into_body(attitude, here.sun_direction))
    margin = DIRECTION_MARGIN + light.sheet.albedo + light.sheet.edge_cosine
    return _squared(miss) / (18 * light.sheet.noise**2 + margin**2)


@kernel
def _direction_oddness(
    vehicle: Vehicle, sheet: Datasheet, reading: Reading, here: Whereabouts, stars: Reading, stars_vouch: bool
) -> float:
    """By its length, and by where it points if the attitude can be trusted."""
    predicted, model_error = predicted_direction(sheet.quantity, vehicle, here)
    margin = FIELD_MARGIN_TESLA if sheet.quantity == Quantity.FIELD else DIRECTION_MARGIN
    limit_squared = 4 * (sheet.noise**2 + sheet.bias**2) + 9 * model_error**2 + margin**2
    squared = (norm(reading.vector) - norm(predicted)) ** 2
    if stars_vouch:
        squared = max(squared, _squared(subtract(reading.vector, into_body(stars.attitude, predicted))) / 3)
    return squared / limit_squared


@kernel
def watch_sensors(
    vehicle: Vehicle,
    watches: SensorWatches,
    measured: Measurements,
    estimate: Estimate,
    navigation: Navigation,
    recover: bool,
    log: EventLog,
) -> None:
    choose_sources(vehicle, watches)
    here = estimate.here
    light = source_of(Quantity.FACE_LIGHT, vehicle, watches, measured)
    stars = source_of(Quantity.ATTITUDE, vehicle, watches, measured).reading
    sees_sun = light.reading.reply == Reply.FRESH and here.sunlit == 1.0
    sun_vouches = sees_sun and light.watch.good_readings > 0 and _light_oddness(light.sheet, light.reading) < 1.0
    stars_vouch = (
        sun_vouches and stars.reply == Reply.FRESH and _attitude_against_sun(light, stars.attitude, here) < 1.0
    )

    for sensor in range(vehicle.sensor_count):
        sheet, trend, reading = vehicle.sensors[sensor], watches.trends[sensor], measured.sensors[sensor]
        oddness = 0.0
        if reading.reply != Reply.FRESH:
            trend.in_a_row = trend.in_a_row if reading.reply == Reply.NOT_DUE else 0
        elif sheet.quantity == Quantity.RATE:
            oddness = _rate_oddness(vehicle, sheet, trend, reading, estimate)
        elif sheet.quantity == Quantity.FACE_LIGHT:
            oddness = _light_oddness(sheet, reading)
        elif sheet.quantity == Quantity.ATTITUDE:
            against_sun = _attitude_against_sun(light, reading.attitude, here) if sun_vouches else 0.0
            oddness = max(_attitude_jitter(sheet, trend, reading.attitude), against_sun)
        elif sheet.quantity == Quantity.POSITION:
            oddness = fix_oddness(navigation, here, reading.vector, sheet.noise)
        elif sheet.quantity != Quantity.OTHER:
            oddness = _direction_oddness(vehicle, sheet, reading, here, stars, stars_vouch)
        judge_sensor(vehicle, watches, sensor, reading, oddness, recover, log)
