"""The readings that an estimator may use now, and what the two multiplicative filters do with them."""

import math

from physics.bus import FACES, Measurements, Quantity
from physics.constants import DEGREE
from physics.flight.estimate import Estimate
from physics.flight.estimators.kalman import Kalman, observe, take_correction, variances
from physics.flight.estimators.wahba import best_attitude
from physics.flight.health.sensors import SensorWatches
from physics.flight.sources import DIRECTIONS, Source, predicted_direction, source_of
from physics.flight.vehicle import Datasheet, Vehicle
from physics.geometry.quaternions import Quat, into_body, relative, to_rotation_vector, turned
from physics.geometry.vectors import AXES, ZERO, Vec3, add, cross, dot, norm, scale, unit
from physics.kernel import Record, kernel

ANGLE, BIAS = 0, 6  # blocks of the error state
GATE = 25.0
BIAS_READINGS = 600  # a bias does not average out: it counts as noise over about this many readings
LOST_MISFIT, LOST_STAR_READINGS = 4.0, 3
KNOWN_SIGMA_RAD = 15 * DEGREE


class Misfit(Record):
    """How badly the filter has fitted the attitude sensors of late."""

    vectors: float
    star_rejections: int


@kernel
def sees_sun(sensor: Source, estimate: Estimate) -> bool:
    return sensor.watch.usable and estimate.here.sunlit == 1.0


@kernel
def sun_source(vehicle: Vehicle, watches: SensorWatches, measured: Measurements) -> Source:
    """A sensor that reports the Sun as a vector, if one has a reading; else the photodiodes."""
    has_vector = source_of(Quantity.SUN, vehicle, watches, measured).watch.usable
    return source_of(Quantity.SUN if has_vector else Quantity.FACE_LIGHT, vehicle, watches, measured)


@kernel
def fix_from_vectors(
    sun_sensor: Datasheet, magnetometer: Datasheet, sun_body: Vec3, field_body_tesla: Vec3, estimate: Estimate
) -> bool:
    """Set the attitude from the Sun and the field, unless they are too nearly in line."""
    here = estimate.here
    field = unit(here.field_tesla)
    if norm(cross(here.sun_direction, field)) < 0.1 or norm(cross(unit(sun_body), unit(field_body_tesla))) < 0.05:
        return False
    sun_variance = 2 * sun_sensor.noise**2 + 1e-8
    field_variance = (magnetometer.noise / norm(here.field_tesla)) ** 2 + 1e-8
    estimate.attitude = best_attitude(
        unit(sun_body), here.sun_direction, unit(field_body_tesla), field, sun_variance / field_variance
    )
    return True


@kernel
def take_fix(vehicle: Vehicle, watches: SensorWatches, measured: Measurements, estimate: Estimate) -> bool:
    """Set the attitude from this sample alone, if that can be done."""
    stars = source_of(Quantity.ATTITUDE, vehicle, watches, measured)
    if stars.watch.usable:
        estimate.attitude = stars.reading.attitude
        return True
    magnetometer = source_of(Quantity.FIELD, vehicle, watches, measured)
    sun = sun_source(vehicle, watches, measured)
    if sees_sun(sun, estimate) and magnetometer.watch.usable:
        sun_body, field_body_tesla = sun.reading.vector, magnetometer.reading.vector
        return fix_from_vectors(sun.sheet, magnetometer.sheet, sun_body, field_body_tesla, estimate)
    return False


@kernel
def _observe_direction(
    kalman: Kalman, misfit: Misfit, axis: Vec3, predicted: Vec3, reading: float, variance: float
) -> None:
    # The last term is what linearising leaves out; it matters only while the attitude is rough.
    x, y, z = variances(kalman, ANGLE)
    variance += dot(predicted, predicted) * (x + y + z) ** 2 / 4
    miss = reading - dot(axis, predicted)
    squared = observe(kalman, ANGLE, cross(axis, predicted), ANGLE, ZERO, miss, variance, GATE)
    misfit.vectors += 0.01 * (min(squared, GATE) - misfit.vectors)


@kernel
def _observe_stars(kalman: Kalman, misfit: Misfit, stars: Source, attitude: Quat) -> None:
    miss_rad, variance = to_rotation_vector(relative(attitude, stars.reading.attitude)), stars.sheet.noise**2 + 1e-14
    worst = 0.0
    for axis in range(3):
        worst = max(worst, observe(kalman, ANGLE, AXES[axis], ANGLE, ZERO, miss_rad[axis], variance, GATE))
    misfit.star_rejections = misfit.star_rejections + 1 if worst >= GATE else 0


@kernel
def _observe_faces(kalman: Kalman, misfit: Misfit, diodes: Source, sun_body: Vec3) -> None:
    sheet = diodes.sheet
    variance = sheet.noise**2 + BIAS_READINGS * (sheet.bias**2 + (sheet.albedo / 3) ** 2) + 1e-10
    for face in range(FACES):
        normal = scale(1.0 - 2 * (face % 2), AXES[face // 2])
        if dot(normal, sun_body) > sheet.edge_cosine + 0.03:  # a shaded diode says nothing
            _observe_direction(kalman, misfit, normal, sun_body, diodes.reading.faces[face], variance)


@kernel
def observe_attitude(
    vehicle: Vehicle, watches: SensorWatches, measured: Measurements, kalman: Kalman, misfit: Misfit, estimate: Estimate
) -> None:
    attitude, here = estimate.attitude, estimate.here
    stars = source_of(Quantity.ATTITUDE, vehicle, watches, measured)
    if stars.watch.usable:
        _observe_stars(kalman, misfit, stars, attitude)
    diodes = source_of(Quantity.FACE_LIGHT, vehicle, watches, measured)
    if sees_sun(diodes, estimate):
        _observe_faces(kalman, misfit, diodes, into_body(attitude, here.sun_direction))
    for quantity in DIRECTIONS:
        sheet, watch, reading = source_of(quantity, vehicle, watches, measured)
        if watch.usable:
            predicted, model_error = predicted_direction(quantity, vehicle, here)
            predicted_body = into_body(attitude, predicted)
            variance = sheet.noise**2 + BIAS_READINGS * (sheet.bias**2 + model_error**2)
            for axis in range(3):
                _observe_direction(kalman, misfit, AXES[axis], predicted_body, reading.vector[axis], variance)


@kernel
def is_lost(misfit: Misfit) -> bool:
    return misfit.vectors > LOST_MISFIT or misfit.star_rejections >= LOST_STAR_READINGS


@kernel
def correct_attitude_and_bias(kalman: Kalman, estimate: Estimate) -> None:
    estimate.attitude = turned(estimate.attitude, take_correction(kalman, ANGLE))
    estimate.gyro_bias_rad_s = add(estimate.gyro_bias_rad_s, take_correction(kalman, BIAS))
    x, y, z = variances(kalman, ANGLE)
    estimate.attitude_sigma_rad = (math.sqrt(x), math.sqrt(y), math.sqrt(z))
    estimate.attitude_known = x + y + z < KNOWN_SIGMA_RAD**2
