"""Pecorilla's (2022) estimators: smoothing and SVD, alone or followed by the nine-state EKF."""

import math

from physics.bus import Measurements, Quantity
from physics.constants import DEGREE
from physics.environment.torques import gravity_gradient_torque
from physics.flight.estimate import Estimate
from physics.flight.estimators.euler_dynamics import predict_rate
from physics.flight.estimators.field_fix import bias_sigma_rad_s
from physics.flight.estimators.kalman import (
    Kalman,
    add_variance,
    clear,
    observe,
    propagate,
    set_transition,
    take_correction,
)
from physics.flight.estimators.measurement_update import (
    ANGLE,
    APART_SINE,
    BIAS,
    Innovations,
    correct_attitude_and_bias,
    fix_from_vectors,
    fix_sigma_rad,
    grade_attitude,
    sees_sun,
    sun_source,
)
from physics.flight.fdir.sensors import SensorMonitors
from physics.flight.fdir.wheels import WheelMonitors
from physics.flight.sources import is_working, source_of
from physics.flight.vehicle import Vehicle, from_torquers
from physics.geometry.quaternions import from_rotation_vector, into_body, relative, to_rotation_vector, turned
from physics.geometry.vectors import AXES, ZERO, Vec3, add, add_scaled, blend, cross, norm, scale, subtract, unit
from physics.kernel import Record, kernel, seldom

RATE = 3  # a block of the error state
INITIAL_VARIANCES = (1e-2, 1e-4, 1e-4)  # angle, rate and bias: about 6°, and 0.6°/s twice, as a first fix leaves them
CAUTION = 1.4  # on the deviation: each fix is a new draw, so in hours one lies four deviations out
FIELD_TURN_RAD_S = 0.2 * DEGREE  # the fastest that a low orbit turns the field, which no gyro sees
APART_SMOOTHING = 0.05  # over twice as many readings as the vectors usually are
STALE_S = 1.0  # with no fix for longer, the attitude is no longer called known
BLIND_S = 10.0  # and with no Sun for longer it is lost: the raw gyro has drifted by then


class EkfTuning(Record):
    process_variances: Vec3  # of the angle, rate and bias, each second
    attitude_variance: float
    gyro_variance: float


class Smoothed(Record):
    sun_body: Vec3
    field_body_tesla: Vec3
    blind_s: float  # since the Sun was last seen
    fieldless_s: float
    unfixed_s: float  # since the two last gave an attitude
    noise_share: float  # of one reading's variance, left in the smoothed field
    field_lag_s: float
    apart_rad: Vec3  # the mean innovation of the EKF, which is slow to leave a wrong start


@kernel
def start_svd(kalman: Kalman, smoothed: Smoothed, estimate: Estimate) -> None:
    smoothed.sun_body = into_body(estimate.attitude, estimate.here.sun_direction)
    smoothed.field_body_tesla = into_body(estimate.attitude, estimate.here.field_tesla)
    smoothed.blind_s = smoothed.fieldless_s = smoothed.unfixed_s = smoothed.field_lag_s = 0.0
    smoothed.noise_share, smoothed.apart_rad = 1.0, ZERO
    clear(kalman)
    for block in range(3):
        add_variance(kalman, 3 * block, INITIAL_VARIANCES[block])


@kernel
def _smooth_and_solve(
    vehicle: Vehicle,
    alpha: float,
    field_alpha: float,
    monitors: SensorMonitors,
    measured: Measurements,
    smoothed: Smoothed,
    estimate: Estimate,
) -> bool:
    """Set the attitude from the smoothed vectors, if the Sun is in sight."""
    magnetometer = source_of(Quantity.FIELD, vehicle, monitors, measured)
    sun = sun_source(vehicle, monitors, measured)
    smoothed.blind_s += vehicle.sample_s
    smoothed.fieldless_s += vehicle.sample_s
    smoothed.unfixed_s += vehicle.sample_s
    smoothed.field_lag_s += vehicle.sample_s
    if magnetometer.monitor.usable:
        weight = 1.0 if smoothed.fieldless_s > BLIND_S else field_alpha
        smoothed.field_body_tesla = blend(smoothed.field_body_tesla, magnetometer.reading.vector, weight)
        smoothed.noise_share = (1 - weight) ** 2 * smoothed.noise_share + weight**2
        smoothed.fieldless_s, smoothed.field_lag_s = 0.0, (1 - weight) * smoothed.field_lag_s
    if not sees_sun(sun, estimate) or not is_working(magnetometer) or smoothed.fieldless_s > BLIND_S:
        return False
    smoothed.sun_body = blend(smoothed.sun_body, sun.reading.vector, 1.0 if smoothed.blind_s > BLIND_S else alpha)
    smoothed.blind_s = 0.0
    if not fix_from_vectors(sun.sheet, magnetometer.sheet, smoothed.sun_body, smoothed.field_body_tesla, estimate):
        return False
    smoothed.unfixed_s = 0.0
    return True


@kernel
def _grade(
    vehicle: Vehicle,
    monitors: SensorMonitors,
    measured: Measurements,
    smoothed: Smoothed,
    unseen_rad_s: float,
    estimate: Estimate,
) -> None:
    """From the sensors' noise, the angle between the two vectors, and how far they turn unseen within the lag."""
    magnetometer, sun = source_of(Quantity.FIELD, vehicle, monitors, measured), sun_source(vehicle, monitors, measured)
    here = estimate.here
    apart_sine = max(APART_SINE, norm(cross(here.sun_direction, unit(here.field_tesla))))
    lag_rad = smoothed.field_lag_s * unseen_rad_s / (3 * apart_sine)  # a bound, so three deviations
    sigma_rad = math.hypot(fix_sigma_rad(sun.sheet, magnetometer.sheet, smoothed.noise_share, estimate), lag_rad)
    sigma_rad = max(sigma_rad, norm(smoothed.apart_rad) / 2)
    grade_attitude(CAUTION * sigma_rad if smoothed.unfixed_s < STALE_S else math.inf, estimate)
    estimate.has_attitude = smoothed.blind_s < BLIND_S


@seldom
def step_svd(
    vehicle: Vehicle,
    alpha: float,
    compensates_lag: bool,
    monitors: SensorMonitors,
    measured: Measurements,
    smoothed: Smoothed,
    estimate: Estimate,
) -> None:
    """Smoothing delays the attitude by seconds, which a law that differences it cannot bear.

    The delay goes if the smoothed vectors are turned as the gyro says that the body turns.
    """
    field_alpha = alpha
    if compensates_lag:
        field_alpha = 1 - math.pow(1 - alpha, 1 + smoothed.fieldless_s / vehicle.sample_s)  # torquers thin its readings
        turn = from_rotation_vector(scale(vehicle.sample_s, estimate.rate_rad_s))
        smoothed.sun_body = into_body(turn, smoothed.sun_body)
        smoothed.field_body_tesla = into_body(turn, smoothed.field_body_tesla)
    if not _smooth_and_solve(vehicle, alpha, field_alpha, monitors, measured, smoothed, estimate):
        estimate.attitude = turned(estimate.attitude, scale(vehicle.sample_s, estimate.rate_rad_s))
    gyro = source_of(Quantity.RATE, vehicle, monitors, measured)
    if gyro.monitor.usable:
        estimate.rate_rad_s = gyro.reading.vector
    unseen_rad_s = (
        3 * bias_sigma_rad_s(gyro, estimate.t_s) + FIELD_TURN_RAD_S if compensates_lag else norm(estimate.rate_rad_s)
    )
    _grade(vehicle, monitors, measured, smoothed, unseen_rad_s, estimate)


@seldom
def step_svd_ekf(
    vehicle: Vehicle,
    alpha: float,
    tuning: EkfTuning,
    monitors: SensorMonitors,
    wheels: WheelMonitors,
    measured: Measurements,
    innovations: Innovations,
    kalman: Kalman,
    smoothed: Smoothed,
    estimate: Estimate,
) -> None:
    span_s, before = vehicle.sample_s, estimate.rate_rad_s
    dipole_a_m2 = add(from_torquers(vehicle, measured.dipole_a_m2), vehicle.known_dipole_a_m2)
    torque_nm = add(
        gravity_gradient_torque(into_body(estimate.attitude, estimate.here.position_m), vehicle.inertia_kg_m2),
        add_scaled(cross(dipole_a_m2, estimate.field_body_tesla), -1.0 / span_s, wheels.momentum_change_nms),
    )
    rate = predict_rate(vehicle, kalman, RATE, before, wheels.momentum_nms, torque_nm, span_s)
    predicted = turned(estimate.attitude, scale(span_s / 2, add(before, rate)))
    for axis in range(3):
        set_transition(kalman, ANGLE, ANGLE + axis, span_s, cross(AXES[axis], rate))
        set_transition(kalman, ANGLE, RATE + axis, span_s, AXES[axis])
    propagate(kalman)
    for block in range(3):
        add_variance(kalman, 3 * block, tuning.process_variances[block] * span_s)

    was_blind = smoothed.blind_s > BLIND_S
    if _smooth_and_solve(vehicle, alpha, alpha, monitors, measured, smoothed, estimate):
        if was_blind:  # after an eclipse the error is too large to linearise
            start_svd(kalman, smoothed, estimate)
            return
        innovation_rad = to_rotation_vector(relative(predicted, estimate.attitude))
        innovations.latest[Quantity.ATTITUDE] = innovation_rad
        smoothed.apart_rad = blend(smoothed.apart_rad, innovation_rad, APART_SMOOTHING)
        for axis in range(3):
            observe(kalman, ANGLE, AXES[axis], ANGLE, ZERO, innovation_rad[axis], tuning.attitude_variance, math.inf)
    gyro = source_of(Quantity.RATE, vehicle, monitors, measured)
    innovation_rad_s = subtract(gyro.reading.vector, add(rate, estimate.gyro_bias_rad_s))
    if gyro.monitor.usable:
        innovations.latest[Quantity.RATE] = innovation_rad_s
    for axis in range(3 if gyro.monitor.usable else 0):
        observe(kalman, RATE, AXES[axis], BIAS, AXES[axis], innovation_rad_s[axis], tuning.gyro_variance, math.inf)
    estimate.attitude, estimate.rate_rad_s = predicted, add(rate, take_correction(kalman, RATE))
    correct_attitude_and_bias(kalman, estimate)
    _grade(vehicle, monitors, measured, smoothed, norm(estimate.rate_rad_s), estimate)
