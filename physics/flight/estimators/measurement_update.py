"""The measurement update of the two multiplicative filters, and the first fix that starts any estimator."""

import math
from typing import Annotated

from physics.bus import FACES, QUANTITIES, Measurements, Quantity
from physics.constants import DEGREE
from physics.environment.earthshine import earthshine, share_on_face
from physics.flight.estimate import Estimate
from physics.flight.estimators.kalman import Kalman, observe, take_correction, turn_block, variances
from physics.flight.estimators.wahba import best_attitude
from physics.flight.fdir.sensors import SensorMonitors
from physics.flight.sources import DIRECTIONS, Source, is_working, predicted_direction, source_of
from physics.flight.vehicle import Datasheet, Vehicle
from physics.geometry.quaternions import into_body, relative, to_rotation_vector, turned
from physics.geometry.vectors import (
    AXES,
    ZERO,
    Vec3,
    add,
    apply,
    axes_about,
    cross,
    dot,
    largest,
    norm,
    scale,
    subtract,
    unit,
)
from physics.kernel import Array, Floats, Record, kernel

ANGLE, MOMENTUM, BIAS = 0, 3, 6  # blocks of the error state
FIRST_ANGLE_RAD = 8 * DEGREE  # the standard deviation of a fix from one sample of coarse sensors
FIRST_BIAS_RAD_S = 0.5 * DEGREE  # and of the gyro's bias then: wide enough for an uncalibrated MEMS gyro
GATE_NIS = 25.0  # a reading more than five deviations from its prediction is ignored
NIS_SMOOTHING = 0.01  # a mean over some hundred readings, so that one wild reading restarts nothing
LOST_NIS = 4.0  # a consistent filter's mean is about 1
LOST_STAR_READINGS = 3  # gated out in a row: by then it is the filter that is wrong
KNOWN_SIGMA_RAD = 2.2 * DEGREE  # of all three axes together: an error of 8° is then more than three deviations
USABLE_SIGMA_RAD = 12 * DEGREE  # to start flying on it: the small-angle model then holds
LOST_SIGMA_RAD = 25 * DEGREE  # and to give it up
ROUGH_SIGMA_RAD = 0.5 * DEGREE  # below this the corrections are too small to turn the covariance
REGAINED_SHARE = 0.8  # of the first limit, to count as known again, so that the flag does not chatter
FRESH_STARS_S = 2.0  # so soon after a reading of the stars, the attitude is known
STALE_STARS_S = 120.0  # and until this long after, it is too good for the coarse sensors to add much
DOUBTFUL_STARS_RAD = 6 * DEGREE  # stars that come back so far from a well-known attitude may be the ones at fault
DOUBT_STARS_S = 120.0  # long enough for the field to turn, so that the monitors can tell
SQUARE_COSINE = 0.995  # a face is within 6° of the Sun, so that its own photodiode says next to nothing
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
    starless_s: float
    doubting_stars_s: float


@kernel
def sees_sun(sensor: Source, estimate: Estimate) -> bool:
    return sensor.monitor.usable and estimate.in_full_sun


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
def fix_sigma_rad(sun_sensor: Datasheet, magnetometer: Datasheet, noise_share: float, estimate: Estimate) -> float:
    """Of such a fix, about its worst axis. `noise_share` is what smoothing has left of the noise's variance."""
    here = estimate.here
    sun_variance = 2 * noise_share * sun_sensor.noise**2 + (sun_sensor.albedo / ALBEDO_SIGMAS) ** 2
    field_variance = (noise_share * magnetometer.noise**2 + magnetometer.bias**2) / dot(
        here.field_tesla, here.field_tesla
    )
    apart_sine = max(APART_SINE, norm(cross(here.sun_direction, unit(here.field_tesla))))
    return math.sqrt(sun_variance + field_variance) / apart_sine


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
def _observe_stars(kalman: Kalman, innovations: Innovations, stars: Source, estimate: Estimate) -> None:
    innovation_rad = to_rotation_vector(relative(estimate.attitude, stars.reading.attitude))
    innovations.latest[Quantity.ATTITUDE], worst = innovation_rad, 0.0
    if innovations.starless_s > FRESH_STARS_S and estimate.attitude_known and norm(innovation_rad) > DOUBTFUL_STARS_RAD:
        innovations.doubting_stars_s = innovations.doubting_stars_s or estimate.t_s
        if estimate.t_s - innovations.doubting_stars_s < DOUBT_STARS_S:
            return
    variance = stars.sheet.noise**2 + LEAST_STAR_VARIANCE
    innovations.starless_s = innovations.doubting_stars_s = 0.0
    head, axes = stars.reading.lone_head_body, AXES
    if head != ZERO:
        axes = axes_about(head)
        innovation_rad = apply(axes, innovation_rad)
    for axis in range(3):
        variance += stars.sheet.roll_noise**2 if axis == 2 and head != ZERO else 0.0
        worst = max(worst, observe(kalman, ANGLE, axes[axis], ANGLE, ZERO, innovation_rad[axis], variance, GATE_NIS))
    innovations.star_rejections = innovations.star_rejections + 1 if worst >= GATE_NIS else 0


@kernel
def _observe_faces(kalman: Kalman, innovations: Innovations, diodes: Source, estimate: Estimate) -> None:
    sheet, sun_body = diodes.sheet, into_body(estimate.attitude, estimate.here.sun_direction)
    bias_variance = sheet.bias**2 + (sheet.albedo_doubt / ALBEDO_SIGMAS) ** 2
    variance = sheet.noise**2 + BIAS_READINGS * bias_variance + LEAST_DIODE_VARIANCE
    shine, nadir_body = earthshine(sheet.modelled_albedo, estimate.attitude, estimate.here)
    axes = sheet.axes_body if sheet.is_turned else AXES
    for face in range(FACES):
        normal = scale(1.0 - 2 * (face % 2), axes[face // 2])
        innovations.faces[face] = 0.0
        if dot(normal, sun_body) > sheet.edge_cosine + EDGE_MARGIN:  # a shaded diode says nothing
            sunlight = diodes.reading.faces[face] - shine * share_on_face(dot(normal, nadir_body))
            _observe_direction(kalman, innovations, normal, sun_body, sunlight, variance)
            innovations.faces[face] = sunlight - dot(normal, sun_body)
    # With the Sun square on one face, the news is in the pairs at its edge: whichever is lit, their difference holds.
    is_starless = innovations.starless_s > STALE_STARS_S
    if is_starless and largest(apply(axes, sun_body)) > SQUARE_COSINE and sheet.edge_cosine < EDGE_MARGIN:
        for axis in axes:
            if abs(dot(axis, sun_body)) <= sheet.edge_cosine + EDGE_MARGIN:
                sunlight = dot(axis, diodes.reading.vector) - shine * dot(axis, nadir_body)
                _observe_direction(kalman, innovations, axis, sun_body, sunlight, 2 * variance)


@kernel
def observe_attitude(
    vehicle: Vehicle,
    monitors: SensorMonitors,
    measured: Measurements,
    kalman: Kalman,
    innovations: Innovations,
    estimate: Estimate,
) -> None:
    attitude = estimate.attitude
    stars = source_of(Quantity.ATTITUDE, vehicle, monitors, measured)
    innovations.starless_s += vehicle.sample_s
    if stars.monitor.usable:
        _observe_stars(kalman, innovations, stars, estimate)
    elif innovations.starless_s > FRESH_STARS_S or not is_working(stars):
        innovations.star_rejections = 0
    diodes = source_of(Quantity.FACE_LIGHT, vehicle, monitors, measured)
    if sees_sun(diodes, estimate):
        _observe_faces(kalman, innovations, diodes, estimate)
    for quantity in DIRECTIONS:
        sheet, monitor, reading = source_of(quantity, vehicle, monitors, measured)
        if monitor.usable:
            predicted, model_error = predicted_direction(quantity, vehicle, estimate)
            predicted_body = into_body(attitude, predicted)
            variance = sheet.noise**2 + BIAS_READINGS * (sheet.bias**2 + model_error**2)
            innovations.latest[quantity] = subtract(reading.vector, predicted_body)
            for axis in range(3):
                _observe_direction(kalman, innovations, AXES[axis], predicted_body, reading.vector[axis], variance)


@kernel
def is_lost(innovations: Innovations) -> bool:
    return innovations.mean_nis > LOST_NIS or innovations.star_rejections >= LOST_STAR_READINGS


@kernel
def grade_attitude(sigma_rad: float, estimate: Estimate) -> None:
    estimate.attitude_known = sigma_rad < KNOWN_SIGMA_RAD * (1.0 if estimate.attitude_known else REGAINED_SHARE)
    estimate.has_attitude = sigma_rad < (LOST_SIGMA_RAD if estimate.has_attitude else USABLE_SIGMA_RAD)


@kernel
def correct_attitude_and_bias(kalman: Kalman, estimate: Estimate) -> None:
    estimate.attitude = turned(estimate.attitude, take_correction(kalman, ANGLE))
    estimate.gyro_bias_rad_s = add(estimate.gyro_bias_rad_s, take_correction(kalman, BIAS))
    x, y, z = variances(kalman, ANGLE)
    estimate.attitude_sigma_rad = (math.sqrt(x), math.sqrt(y), math.sqrt(z))


@kernel
def finish_update(kalman: Kalman, innovations: Innovations, estimate: Estimate) -> None:
    """Of a multiplicative filter.

    With one vector in sight, the turn about it is unseen. The covariance must follow each correction, so that its long
    axis stays on that vector. If not, the filter takes its own corrections for news, and grows sure of a wrong answer.
    """
    has_stars = innovations.starless_s <= FRESH_STARS_S and innovations.star_rejections == 0
    turn_rad = (kalman.correction[ANGLE], kalman.correction[ANGLE + 1], kalman.correction[ANGLE + 2])
    if (
        innovations.starless_s > STALE_STARS_S
        and turn_rad != ZERO
        and norm(estimate.attitude_sigma_rad) > ROUGH_SIGMA_RAD
    ):
        turn_block(kalman, ANGLE, turn_rad)
    correct_attitude_and_bias(kalman, estimate)
    grade_attitude(0.0 if has_stars else norm(estimate.attitude_sigma_rad), estimate)
    estimate.was_known |= estimate.attitude_known
