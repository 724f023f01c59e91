"""One sample of attitude estimation: which estimator runs, and what is done when it is lost."""

from physics.bus import Measurements, Quantity
from physics.constants import DEGREE
from physics.events import EventKind, EventLog, Reason, report
from physics.flight.estimate import Estimate
from physics.flight.estimators.choice import (
    Estimator,
    Estimators,
    EstimatorTuning,
    drop_attitude,
    is_multiplicative,
    running_estimator,
)
from physics.flight.estimators.gyro_mekf import step_gyro_mekf
from physics.flight.estimators.magnetic_rate import step_magnetic_rate
from physics.flight.estimators.measurement_update import (
    FIRST_BIAS_RAD_S,
    is_lost,
)
from physics.flight.estimators.mekf import step_mekf
from physics.flight.estimators.starting import Fix, first_fix, fix_again, start_filter
from physics.flight.estimators.svd import step_svd, step_svd_ekf
from physics.flight.fdir.sensors import SensorMonitors
from physics.flight.fdir.wheels import WheelMonitors
from physics.flight.sources import is_measured, is_working, source_of
from physics.flight.vehicle import Vehicle, from_torquers
from physics.geometry.quaternions import Quat, into_body, turned
from physics.geometry.vectors import ZERO, apply, norm, scale, subtract
from physics.kernel import kernel, seldom

FASTEST_RAD_S = 40.0  # twice a gyro's usual range, so an estimate past it has diverged
WILDEST_SIGMA_RAD = 1e3  # likewise for the attitude's standard deviation
HOPELESS_RAD = 70 * DEGREE  # a filter so unsure does better to start from nothing
SAME_TROUBLE_S = 60.0  # restarts closer together than this are reported once


@seldom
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
    magnetometer = source_of(Quantity.FIELD, vehicle, monitors, measured)
    if use_gyro and is_working(gyro):
        if gyro.monitor.usable:
            estimate.rate_rad_s = subtract(gyro.reading.vector, estimate.gyro_bias_rad_s)
        filters.magnetic_rate.started = False
    elif not is_working(magnetometer):  # only the wheels' part is seen; a rate held still would have them chase it
        estimate.rate_rad_s = subtract(estimate.rate_rad_s, apply(vehicle.inverse_inertia, wheels.momentum_change_nms))
        filters.magnetic_rate.started = False
    else:
        step_magnetic_rate(
            vehicle,
            tuning.magnetic_rate,
            filters.magnetic_rate,
            magnetometer.monitor.usable,
            magnetometer.reading.vector,
            from_torquers(vehicle, measured.dipole_a_m2),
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
    _stand_in_for_gyro(is_measured(Quantity.RATE, vehicle, monitors, measured), filters, log)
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
            fix = first_fix(vehicle, monitors, measured, filters, estimate)

    _drop_if_diverged(filters, estimate, last_attitude)
    if filters.started and (is_lost(filters.innovations) or monitors.misled_filter):
        fix = fix_again(vehicle, monitors, measured, filters, estimate)
        if estimate.t_s >= filters.quiet_until_s:
            report(log, EventKind.ESTIMATOR_RESTARTED, 0, Reason.MEASUREMENTS_DISAGREE)
        filters.quiet_until_s = estimate.t_s + SAME_TROUBLE_S
    elif (
        filters.started
        and is_multiplicative(running_estimator(filters))
        and norm(estimate.attitude_sigma_rad) > HOPELESS_RAD
    ):
        drop_attitude(filters, estimate)
    if fix.is_taken:
        start_filter(vehicle, tuning, fix, filters, estimate)
    _report_loss(had_attitude and not magnetometer_only, filters, estimate, log)

    magnetometer = source_of(Quantity.FIELD, vehicle, monitors, measured)
    if estimate.has_attitude:
        estimate.field_body_tesla = into_body(estimate.attitude, estimate.here.field_tesla)
    elif magnetometer.monitor.usable:
        estimate.field_body_tesla = magnetometer.reading.vector
    elif not is_working(magnetometer):
        estimate.field_body_tesla = ZERO
