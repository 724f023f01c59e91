"""The measurement update of the two multiplicative filters, and the first fix that starts any estimator."""

import math
from typing import Annotated

from physics.bus import FACES, QUANTITIES, Measurements, Quantity
from physics.constants import DEGREE
from physics.flight.estimate import Estimate
from physics.flight.estimators.kalman import Kalman, observe, take_correction, variances
from physics.flight.estimators.wahba import best_attitude
from physics.flight.fdir.sensors import SensorMonitors
from physics.flight.sources import DIRECTIONS, Source, predicted_direction, source_of
from physics.flight.vehicle import Datasheet, Vehicle
from physics.geometry.quaternions import Quat, into_body, relative, to_rotation_vector, turned
from physics.geometry.vectors import AXES, ZERO, Vec3, add, cross, dot, norm, scale, subtract, unit
from physics.kernel import Array, Floats, Record, kernel

ANGLE, BIAS = 0, 6  # blocks of the error state
FIRST_ANGLE_RAD = 8 * DEGREE  # the standard deviation of a fix from one sample of coarse sensors
FIRST_BIAS_RAD_S = 0.5 * DEGREE  # and of the gyro's bias then: wide enough for an uncalibrated MEMS gyro
GATE_NIS = 25.0  # a reading more than five deviations from its prediction is ignored
NIS_SMOOTHING = 0.01  # a mean over some hundred readings, so that one wild reading restarts nothing
LOST_NIS = 4.0  # a consistent filter's mean is about 1
LOST_STAR_READINGS = 3  # gated out in a row: by then it is the filter that is wrong
KNOWN_SIGMA_RAD = 15 * DEGREE  # past this the small-angle model no longer holds
BIAS_READINGS = 600  # a bias does not average out: it counts as noise over about this many readings
ALBEDO_SIGMAS = 3  # the Earth's light is taken as a bias whose bound is this many deviations
EDGE_MARGIN = 0.03  # in the cosine: nearer to its edge, a photodiode predicted to be lit may be in shade
APART_SINE, APART_BODY_SINE = 0.1, 0.05  # the least between Sun and field for a fix: as predicted, and as measured
LEAST_FIX_VARIANCE = 1e-8  # these three keep the weights finite for sensors with no noise
LEAST_STAR_VARIANCE, LEAST_DIODE_VARIANCE = 1e-14, 1e-10


class Innovations(Record):
    """An innovation is a reading less the filter's prediction of it."""

    latest: Annotated[Array[Vec3], QUANTITIES]  # by quantity, in its SI unit; an attitude's is a rotation vector
    faces: Annotated[Floats, FACES]  # of the photodiodes; 0 for one in shade
    mean_nis: float  # normalised innovation squared, of the direction sensors
    star_rejections: int  # in a row


@kernel
def sees_sun(sensor: Source, estimate: Estimate) -> bool:
    return sensor.monitor.usable and estimate.here.sunlit == 1.0


@kernel
def sun_source(vehicle: Vehicle, monitors: SensorMonitors, measured: Measurements) -> Source:
    """A sensor that reports the Sun as a vector, if one has a reading; else the photodiodes."""
    has_vector = source_of(Quantity.SUN, vehicle, monitors, measured).monitor.usable
    return source_of(Quantity.SUN if has_vector else Quantity.FACE_LIGHT, vehicle, monitors, measured)


@kernel
def fix_from_vectors(
    sun_sensor: Datasheet, magnetometer: Datasheet, sun_body: Vec3, field_body_tesla: Vec3, estimate: Estimate
) -> bool:
    """Set the attitude from the Sun and the field, unless they are too nearly in line."""
    here = estimate.here
    field = unit(here.field_tesla)
    if (
        norm(cross(here.sun_direction, field)) < APART_SINE
        or norm(cross(unit(sun_body), unit(field_body_tesla))) < APART_BODY_SINE
    ):
        return False
    sun_variance = 2 * sun_sensor.noise**2 + LEAST_FIX_VARIANCE
    field_variance = (magnetometer.noise / norm(here.field_tesla)) ** 2 + LEAST_FIX_VARIANCE
    estimate.attitude = best_attitude(
        unit(sun_body), here.sun_direction, unit(field_body_tesla), field, sun_variance / field_variance
    )
    return True


@kernel
def take_fix(vehicle: Vehicle, monitors: SensorMonitors, measured: Measurements, estimate: Estimate) -> bool:
    """Set the attitude from this sample alone, if that can be done."""
    stars = source_of(Quantity.ATTITUDE, vehicle, monitors, measured)
    if stars.monitor.usable:
        estimate.attitude = stars.reading.attitude
        return True
    magnetometer = source_of(Quantity.FIELD, vehicle, monitors, measured)
    sun = sun_source(vehicle, monitors, measured)
    if sees_sun(sun, estimate) and magnetometer.monitor.usable:
        sun_body, field_body_tesla = sun.reading.vector, magnetometer.reading.vector
        return fix_from_vectors(sun.sheet, magnetometer.sheet, sun_body, field_body_tesla, estimate)
    return False


@kernel
def _observe_direction(
    kalman: Kalman, innovations: Innovations, axis: Vec3, predicted: Vec3, reading: float, variance: float
) -> None:
    # The last term is what linearising leaves out; it matters only while the attitude is rough.
    x, y, z = variances(kalman, ANGLE)
    variance += dot(predicted, predicted) * (x + y + z) ** 2 / 4
    innovation = reading - dot(axis, predicted)
    nis = observe(kalman, ANGLE, cross(axis, predicted), ANGLE, ZERO, innovation, variance, GATE_NIS)
    innovations.mean_nis += NIS_SMOOTHING * (min(nis, GATE_NIS) - innovations.mean_nis)


@kernel
def _observe_stars(kalman: Kalman, innovations: Innovations, stars: Source, attitude: Quat) -> None:
    innovation_rad, variance = (
        to_rotation_vector(relative(attitude, stars.reading.attitude)),
        stars.sheet.noise**2 + LEAST_STAR_VARIANCE,
    )
    innovations.latest[Quantity.ATTITUDE], worst = innovation_rad, 0.0
    for axis in range(3):
        worst = max(worst, observe(kalman, ANGLE, AXES[axis], ANGLE, ZERO, innovation_rad[axis], variance, GATE_NIS))
    innovations.star_rejections = innovations.star_rejections + 1 if worst >= GATE_NIS else 0


@kernel
def _observe_faces(kalman: Kalman, innovations: Innovations, diodes: Source, sun_body: Vec3) -> None:
    sheet = diodes.sheet
    variance = (
        sheet.noise**2 + BIAS_READINGS * (sheet.bias**2 + (sheet.albedo / ALBEDO_SIGMAS) ** 2) + LEAST_DIODE_VARIANCE
    )
    for face in range(FACES):
        normal = scale(1.0 - 2 * (face % 2), AXES[face // 2])
        innovations.faces[face] = 0.0
        if dot(normal, sun_body) > sheet.edge_cosine + EDGE_MARGIN:  # a shaded diode says nothing
            _observe_direction(kalman, innovations, normal, sun_body, diodes.reading.faces[face], variance)
            innovations.faces[face] = diodes.reading.faces[face] - dot(normal, sun_body)


@kernel
def observe_attitude(
    vehicle: Vehicle,
    monitors: SensorMonitors,
    measured: Measurements,
    kalman: Kalman,
    innovations: Innovations,
    estimate: Estimate,
) -> None:
    attitude, here = estimate.attitude, estimate.here
    stars = source_of(Quantity.ATTITUDE, vehicle, monitors, measured)
    if stars.monitor.usable:
        _observe_stars(kalman, innovations, stars, attitude)
    diodes = source_of(Quantity.FACE_LIGHT, vehicle, monitors, measured)
    if sees_sun(diodes, estimate):
        _observe_faces(kalman, innovations, diodes, into_body(attitude, here.sun_direction))
    for quantity in DIRECTIONS:
        sheet, monitor, reading = source_of(quantity, vehicle, monitors, measured)
        if monitor.usable:
            predicted, model_error = predicted_direction(quantity, vehicle, here)
            predicted_body = into_body(attitude, predicted)
            variance = sheet.noise**2 + BIAS_READINGS * (sheet.bias**2 + model_error**2)
            innovations.latest[quantity] = subtract(reading.vector, predicted_body)
            for axis in range(3):
                _observe_direction(kalman, innovations, AXES[axis], predicted_body, reading.vector[axis], variance)


@kernel
def is_lost(innovations: Innovations) -> bool:
    return innovations.mean_nis > LOST_NIS or innovations.star_rejections >= LOST_STAR_READINGS


@kernel
def correct_attitude_and_bias(kalman: Kalman, estimate: Estimate) -> None:
    estimate.attitude = turned(estimate.attitude, take_correction(kalman, ANGLE))
    estimate.gyro_bias_rad_s = add(estimate.gyro_bias_rad_s, take_correction(kalman, BIAS))
    x, y, z = variances(kalman, ANGLE)
    estimate.attitude_sigma_rad = (math.sqrt(x), math.sqrt(y), math.sqrt(z))
    estimate.attitude_known = x + y + z < KNOWN_SIGMA_RAD**2
