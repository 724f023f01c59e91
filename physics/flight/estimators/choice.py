"""The list of estimators: which one runs, and when it starts again."""

import math
from enum import IntEnum
from typing import NamedTuple

from physics.bus import Measurements, PerfectSensor, Quantity
from physics.constants import DEGREE
from physics.events import EventKind, EventLog, Reason, report
from physics.flight.estimate import Estimate
from physics.flight.estimators.field_fix import FieldFix, bias_sigma_rad_s, fix_from_field, forget_field
from physics.flight.estimators.gyro_mekf import start_gyro_mekf, step_gyro_mekf
from physics.flight.estimators.kalman import Kalman, add_covariance
from physics.flight.estimators.magnetic_rate import MagneticRate, MagneticRateTuning, step_magnetic_rate
from physics.flight.estimators.measurement_update import (
    ANGLE,
    FIRST_ANGLE_RAD,
    FIRST_BIAS_RAD_S,
    Innovations,
    fix_sigma_rad,
    is_lost,
    sun_source,
    take_fix,
)
from physics.flight.estimators.mekf import Mekf, MekfTuning, start_mekf, step_mekf
from physics.flight.estimators.svd import EkfTuning, Smoothed, start_svd, step_svd, step_svd_ekf
from physics.flight.fdir.sensors import SensorMonitors
from physics.flight.fdir.wheels import WheelMonitors
from physics.flight.sources import is_working, source_of
from physics.flight.vehicle import Vehicle
from physics.geometry.quaternions import Quat, into_body, multiply, shortest_arc, turned
from physics.geometry.vectors import ZERO, add_outer, norm, scale, subtract, unit
from physics.kernel import Record, kernel

FASTEST_RAD_S = 40.0  # twice a gyro's usual range, so an estimate past it has diverged
WILDEST_SIGMA_RAD = 1e3  # likewise for the attitude's standard deviation
FIRST_SIGMAS_RAD = (0.14, 0.14, 0.14)  # of a first fix, until the filter has made its own
GOOD_FIX_RAD = FIRST_ANGLE_RAD / 2  # a fix from Sun and field that is worse than this widens the first covariance
UNSEEN_TURN_RAD = 30 * DEGREE  # about the field, when a filter restarts with nothing else in sight
HOPELESS_RAD = 70 * DEGREE  # a filter so unsure does better to start from nothing
RATE_FIRST_S = 30.0  # with no gyro, a filter that was lost waits this long for the Kalman rate estimator
SAME_TROUBLE_S = 60.0  # restarts closer together than this are reported once


class Estimator(IntEnum):
    IDEAL = 0
    OBSERVER = 1
    SVD = 2
    SVD_EKF = 3
    GYRO_MEKF = 4
    MEKF = 5


class EstimatorTuning(Record):
    smoothing: float
    compensates_lag: bool
    ekf: EkfTuning
    mekf: MekfTuning
    magnetic_rate: MagneticRateTuning


class Estimators(Record):
    kalman: Kalman
    magnetic_rate: MagneticRate
    chosen: Estimator
    stands_in: bool  # `mekf` runs in place of one that needs the gyro
    started: bool
    quiet_until_s: float
    wait_until_s: float  # for the rate, before it starts again
    reported_lost: bool
    field_fix: FieldFix
    innovations: Innovations
    smoothed: Smoothed
    mekf: Mekf


@kernel
def uses_perfect_sensor(estimator: Estimator) -> bool:
    return estimator == Estimator.IDEAL or estimator == Estimator.OBSERVER


@kernel
def _is_multiplicative(estimator: Estimator) -> bool:
    return estimator == Estimator.MEKF or estimator == Estimator.GYRO_MEKF


@kernel
def running_estimator(filters: Estimators) -> Estimator:
    return Estimator.MEKF if filters.stands_in else filters.chosen


@kernel
def drop_attitude(filters: Estimators, estimate: Estimate) -> None:
    filters.started = estimate.attitude_known = estimate.has_attitude = False
    forget_field(filters.field_fix)


@kernel
def copy_perfect_sensor(vehicle: Vehicle, perfect: PerfectSensor, estimate: Estimate) -> None:
    here = estimate.here
    estimate.attitude, estimate.rate_rad_s, estimate.attitude_known = perfect.attitude, perfect.rate_rad_s, True
    estimate.attitude_sigma_rad, estimate.gyro_bias_rad_s = ZERO, ZERO
    here.position_m, here.velocity_m_s, here.field_tesla = perfect.position_m, perfect.velocity_m_s, perfect.field_tesla
    here.sun_direction, here.sunlit = perfect.sun_direction, perfect.sunlit
    estimate.field_body_tesla = into_body(perfect.attitude, perfect.field_tesla)
    estimate.has_attitude = True
    estimate.position_doubt_m, estimate.in_full_sun = 0.0, perfect.sunlit == 1.0
    estimate.residual_dipole_a_m2, estimate.steady_torque_nm = vehicle.known_dipole_a_m2, ZERO


class Fix(NamedTuple):
    """How good the attitude is that a filter starts from."""

    is_taken: bool
    from_stars: bool
    loose_rad: float  # the standard deviation about the field's direction, beyond the usual
    bias_sigma_rad_s: float


@kernel
def _start(vehicle: Vehicle, tuning: EstimatorTuning, fix: Fix, filters: Estimators, estimate: Estimate) -> None:
    innovations, running = filters.innovations, running_estimator(filters)
    filters.started, innovations.mean_nis, innovations.star_rejections = True, 0.0, 0
    innovations.starless_s, innovations.doubting_stars_s = 0.0 if fix.from_stars else math.inf, 0.0
    forget_field(filters.field_fix)
    estimate.residual_dipole_a_m2, estimate.steady_torque_nm = vehicle.known_dipole_a_m2, ZERO
    if running == Estimator.MEKF:
        start_mekf(vehicle, tuning.mekf, fix.bias_sigma_rad_s, filters.kalman, filters.mekf, estimate)
    elif running == Estimator.GYRO_MEKF:
        start_gyro_mekf(filters.kalman, fix.bias_sigma_rad_s)
    else:
        start_svd(filters.kalman, filters.smoothed, estimate)
    if fix.loose_rad > 0 and _is_multiplicative(running):
        along = unit(into_body(estimate.attitude, estimate.here.field_tesla))
        add_covariance(filters.kalman, ANGLE, fix.loose_rad**2, add_outer((ZERO, ZERO, ZERO), along, along))
    estimate.attitude_known, estimate.has_attitude = (
        fix.from_stars,
        fix.loose_rad == 0 or not _is_multiplicative(running),
    )
    estimate.attitude_sigma_rad = FIRST_SIGMAS_RAD if running != Estimator.SVD else ZERO


@kernel
def _fix_at_once(vehicle: Vehicle, monitors: SensorMonitors, measured: Measurements, estimate: Estimate) -> Fix:
    is_taken = take_fix(vehicle, monitors, measured, estimate)
    if not is_taken or source_of(Quantity.ATTITUDE, vehicle, monitors, measured).monitor.usable:
        return Fix(is_taken, is_taken, 0.0, FIRST_BIAS_RAD_S)
    sun, magnetometer = sun_source(vehicle, monitors, measured), source_of(Quantity.FIELD, vehicle, monitors, measured)
    sigma_rad = fix_sigma_rad(sun.sheet, magnetometer.sheet, 1.0, estimate)
    return Fix(True, False, sigma_rad if sigma_rad > GOOD_FIX_RAD else 0.0, FIRST_BIAS_RAD_S)


@kernel
def _first_fix(
    vehicle: Vehicle, monitors: SensorMonitors, measured: Measurements, filters: Estimators, estimate: Estimate
) -> Fix:
    fix, running = _fix_at_once(vehicle, monitors, measured, estimate), running_estimator(filters)
    gyro, magnetometer = (
        source_of(Quantity.RATE, vehicle, monitors, measured),
        source_of(Quantity.FIELD, vehicle, monitors, measured),
    )
    if fix.is_taken or not (_is_multiplicative(running) and is_working(gyro) and magnetometer.monitor.usable):
        return fix
    loose_rad = fix_from_field(filters.field_fix, magnetometer, gyro, estimate)
    return Fix(loose_rad > 0, False, loose_rad, bias_sigma_rad_s(gyro, estimate.t_s))


@kernel
def _rate_alone(
    vehicle: Vehicle,
    tuning: EstimatorTuning,
    monitors: SensorMonitors,
    wheels: WheelMonitors,
    measured: Measurements,
    use_gyro: bool,
    filters: Estimators,
    estimate: Estimate,
) -> None:
    estimate.attitude_known = estimate.has_attitude = False
    gyro = source_of(Quantity.RATE, vehicle, monitors, measured)
    if use_gyro and is_working(gyro):
        if gyro.monitor.usable:
            estimate.rate_rad_s = subtract(gyro.reading.vector, estimate.gyro_bias_rad_s)
        filters.magnetic_rate.started = False
    else:
        magnetometer = source_of(Quantity.FIELD, vehicle, monitors, measured)
        step_magnetic_rate(
            vehicle,
            tuning.magnetic_rate,
            filters.magnetic_rate,
            magnetometer.monitor.usable,
            magnetometer.reading.vector,
            measured.dipole_a_m2,
            wheels.momentum_nms,
            wheels.momentum_change_nms,
        )
        estimate.rate_rad_s = filters.magnetic_rate.rate_rad_s
    estimate.attitude = turned(estimate.attitude, scale(vehicle.sample_s, estimate.rate_rad_s))


@kernel
def _drop_if_diverged(filters: Estimators, estimate: Estimate, last_attitude: Quat) -> None:
    """A spin of hundreds of degrees a second outruns any linear model. The comparisons also catch NaN."""
    rates = norm(estimate.rate_rad_s) + norm(estimate.gyro_bias_rad_s)
    if (
        rates < FASTEST_RAD_S
        and norm(estimate.attitude_sigma_rad) < WILDEST_SIGMA_RAD
        and abs(estimate.attitude[0]) < 2
    ):
        return
    drop_attitude(filters, estimate)
    filters.magnetic_rate.started = False
    estimate.attitude, estimate.rate_rad_s = last_attitude, ZERO
    estimate.gyro_bias_rad_s, estimate.attitude_sigma_rad = ZERO, ZERO


@kernel
def _step(
    vehicle: Vehicle,
    tuning: EstimatorTuning,
    monitors: SensorMonitors,
    wheels: WheelMonitors,
    measured: Measurements,
    filters: Estimators,
    estimate: Estimate,
) -> None:
    kalman, innovations, running, alpha = (
        filters.kalman,
        filters.innovations,
        running_estimator(filters),
        tuning.smoothing,
    )
    if running == Estimator.MEKF:
        step_mekf(vehicle, tuning.mekf, monitors, wheels, measured, kalman, innovations, filters.mekf, estimate)
    elif running == Estimator.GYRO_MEKF:
        step_gyro_mekf(vehicle, monitors, measured, kalman, innovations, estimate)
    elif running == Estimator.SVD_EKF:
        step_svd_ekf(
            vehicle, alpha, tuning.ekf, monitors, wheels, measured, innovations, kalman, filters.smoothed, estimate
        )
    else:
        step_svd(vehicle, alpha, tuning.compensates_lag, monitors, measured, filters.smoothed, estimate)


@kernel
def _fix_again(
    vehicle: Vehicle, monitors: SensorMonitors, measured: Measurements, filters: Estimators, estimate: Estimate
) -> Fix:
    """For a filter that its sensors contradict. With no fix to be had, the field still gives two axes of the three."""
    fix = _fix_at_once(vehicle, monitors, measured, estimate)
    magnetometer = source_of(Quantity.FIELD, vehicle, monitors, measured)
    if not fix.from_stars and not is_working(source_of(Quantity.RATE, vehicle, monitors, measured)):
        drop_attitude(filters, estimate)  # its rate is what went wrong, most likely
        filters.magnetic_rate.started, filters.wait_until_s = False, estimate.t_s + RATE_FIRST_S
        return Fix(False, False, 0.0, 0.0)
    if fix.is_taken:
        return fix
    if magnetometer.monitor.usable:
        predicted = unit(into_body(estimate.attitude, estimate.here.field_tesla))
        estimate.attitude = multiply(estimate.attitude, shortest_arc(unit(magnetometer.reading.vector), predicted))
    return Fix(True, False, UNSEEN_TURN_RAD, FIRST_BIAS_RAD_S)


@kernel
def _stand_in_for_gyro(has_gyro: bool, filters: Estimators, log: EventLog) -> None:
    stands_in = not has_gyro and filters.chosen != Estimator.MEKF
    if stands_in != filters.stands_in:
        filters.stands_in, filters.started = stands_in, False
        reason = Reason.NO_GYRO if stands_in else Reason.GYRO_IS_BACK
        report(log, EventKind.ESTIMATOR_CHANGED, running_estimator(filters).value, reason)


@kernel
def _report_loss(had_attitude: bool, filters: Estimators, estimate: Estimate, log: EventLog) -> None:
    """It is found again only once it is known, so that a rough one that comes and goes is reported once."""
    if had_attitude and not estimate.has_attitude and not filters.reported_lost:
        filters.reported_lost = True
        report(log, EventKind.ATTITUDE_LOST, 0, Reason.NONE)
    elif filters.reported_lost and estimate.attitude_known:
        filters.reported_lost = False
        report(log, EventKind.ATTITUDE_FOUND, 0, Reason.NONE)


@kernel
def estimate_attitude(
    vehicle: Vehicle,
    tuning: EstimatorTuning,
    monitors: SensorMonitors,
    wheels: WheelMonitors,
    measured: Measurements,
    magnetometer_only: bool,
    filters: Estimators,
    estimate: Estimate,
    log: EventLog,
) -> None:
    last_attitude, had_attitude, fix = estimate.attitude, estimate.has_attitude, Fix(False, False, 0.0, 0.0)
    _stand_in_for_gyro(is_working(source_of(Quantity.RATE, vehicle, monitors, measured)), filters, log)
    if magnetometer_only:
        drop_attitude(filters, estimate)
    if filters.started:
        _step(vehicle, tuning, monitors, wheels, measured, filters, estimate)
    elif had_attitude and not magnetometer_only:  # from the estimator that ran before this one
        estimate.attitude = turned(estimate.attitude, scale(vehicle.sample_s, estimate.rate_rad_s))
        fix = Fix(True, False, 0.0, FIRST_BIAS_RAD_S)
    else:
        _rate_alone(vehicle, tuning, monitors, wheels, measured, not magnetometer_only, filters, estimate)
        if not magnetometer_only and estimate.t_s >= filters.wait_until_s:
            fix = _first_fix(vehicle, monitors, measured, filters, estimate)

    _drop_if_diverged(filters, estimate, last_attitude)
    if filters.started and (is_lost(filters.innovations) or monitors.misled_filter):
        fix = _fix_again(vehicle, monitors, measured, filters, estimate)
        if estimate.t_s >= filters.quiet_until_s:
            report(log, EventKind.ESTIMATOR_RESTARTED, 0, Reason.MEASUREMENTS_DISAGREE)
        filters.quiet_until_s = estimate.t_s + SAME_TROUBLE_S
    elif (
        filters.started
        and _is_multiplicative(running_estimator(filters))
        and norm(estimate.attitude_sigma_rad) > HOPELESS_RAD
    ):
        drop_attitude(filters, estimate)
    if fix.is_taken:
        _start(vehicle, tuning, fix, filters, estimate)
    _report_loss(had_attitude and not magnetometer_only, filters, estimate, log)

    magnetometer = source_of(Quantity.FIELD, vehicle, monitors, measured)
    if estimate.has_attitude:
        estimate.field_body_tesla = into_body(estimate.attitude, estimate.here.field_tesla)
    elif magnetometer.monitor.usable:
        estimate.field_body_tesla = magnetometer.reading.vector
    elif not is_working(magnetometer):
        estimate.field_body_tesla = ZERO
