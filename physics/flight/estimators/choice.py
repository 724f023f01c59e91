"""The list of estimators: which one runs, and when it starts again."""

from enum import IntEnum

from physics.bus import Measurements, PerfectSensor, Quantity
from physics.events import EventKind, EventLog, Reason, report
from physics.flight.estimate import Estimate
from physics.flight.estimators.gyro_mekf import start_gyro_mekf, step_gyro_mekf
from physics.flight.estimators.kalman import Kalman
from physics.flight.estimators.magnetic_rate import MagneticRate, MagneticRateTuning, step_magnetic_rate
from physics.flight.estimators.measurement_update import Innovations, is_lost, take_fix
from physics.flight.estimators.mekf import Mekf, MekfTuning, start_mekf, step_mekf
from physics.flight.estimators.svd import EkfTuning, Smoothed, start_svd, step_svd, step_svd_ekf
from physics.flight.fdir.sensors import SensorMonitors
from physics.flight.fdir.status import Status, is_in_use
from physics.flight.fdir.wheels import WheelMonitors
from physics.flight.sources import source_of
from physics.flight.vehicle import Vehicle
from physics.geometry.quaternions import Quat, into_body, turned
from physics.geometry.vectors import ZERO, norm, scale, subtract
from physics.kernel import Record, kernel

FASTEST_RAD_S = 40.0  # twice a gyro's usual range, so an estimate past it has diverged
WILDEST_SIGMA_RAD = 1e3  # likewise for the attitude's standard deviation
FIRST_SIGMAS_RAD = (0.14, 0.14, 0.14)  # of a first fix, until the filter has made its own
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
    ekf: EkfTuning
    mekf: MekfTuning
    magnetic_rate: MagneticRateTuning


class Estimators(Record):
    kalman: Kalman
    magnetic_rate: MagneticRate
    chosen: Estimator
    started: bool
    quiet_until_s: float
    innovations: Innovations
    smoothed: Smoothed
    mekf: Mekf


@kernel
def uses_perfect_sensor(estimator: Estimator) -> bool:
    return estimator == Estimator.IDEAL or estimator == Estimator.OBSERVER


@kernel
def copy_perfect_sensor(perfect: PerfectSensor, estimate: Estimate) -> None:
    here = estimate.here
    estimate.attitude, estimate.rate_rad_s, estimate.attitude_known = perfect.attitude, perfect.rate_rad_s, True
    estimate.attitude_sigma_rad, estimate.gyro_bias_rad_s = ZERO, ZERO
    here.position_m, here.velocity_m_s, here.field_tesla = perfect.position_m, perfect.velocity_m_s, perfect.field_tesla
    here.sun_direction, here.sunlit = perfect.sun_direction, perfect.sunlit
    estimate.field_body_tesla = into_body(perfect.attitude, perfect.field_tesla)


@kernel
def _start(vehicle: Vehicle, tuning: EstimatorTuning, filters: Estimators, estimate: Estimate) -> None:
    filters.started, filters.innovations.mean_nis, filters.innovations.star_rejections = True, 0.0, 0
    if filters.chosen == Estimator.MEKF:
        start_mekf(vehicle, tuning.mekf, filters.kalman, filters.mekf, estimate)
    elif filters.chosen == Estimator.GYRO_MEKF:
        start_gyro_mekf(filters.kalman)
    else:
        start_svd(filters.kalman, filters.smoothed, estimate)
    estimate.attitude_known = True
    estimate.attitude_sigma_rad = FIRST_SIGMAS_RAD if filters.chosen != Estimator.SVD else ZERO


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
    estimate.attitude_known = False
    gyro = source_of(Quantity.RATE, vehicle, monitors, measured)
    if use_gyro and gyro.sheet.fitted and is_in_use(gyro.monitor.status):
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
    filters.started = filters.magnetic_rate.started = estimate.attitude_known = False
    estimate.attitude, estimate.rate_rad_s = last_attitude, ZERO
    estimate.gyro_bias_rad_s, estimate.attitude_sigma_rad = ZERO, ZERO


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
    kalman, chosen, last_attitude = filters.kalman, filters.chosen, estimate.attitude
    filters.started = filters.started and not magnetometer_only
    if not filters.started:
        had_attitude = estimate.attitude_known  # from the estimator chosen before this one
        _rate_alone(vehicle, tuning, monitors, wheels, measured, not magnetometer_only, filters, estimate)
        if not magnetometer_only and (had_attitude or take_fix(vehicle, monitors, measured, estimate)):
            _start(vehicle, tuning, filters, estimate)
    elif chosen == Estimator.MEKF:
        step_mekf(vehicle, tuning.mekf, monitors, wheels, measured, kalman, filters.innovations, filters.mekf, estimate)
    elif chosen == Estimator.GYRO_MEKF:
        step_gyro_mekf(vehicle, monitors, measured, kalman, filters.innovations, estimate)
    elif chosen == Estimator.SVD_EKF:
        step_svd_ekf(
            vehicle,
            tuning.smoothing,
            tuning.ekf,
            monitors,
            wheels,
            measured,
            filters.innovations,
            kalman,
            filters.smoothed,
            estimate,
        )
    else:
        step_svd(vehicle, tuning.smoothing, monitors, measured, filters.smoothed, estimate)

    _drop_if_diverged(filters, estimate, last_attitude)
    if filters.started and (is_lost(filters.innovations) or monitors.misled_filter):
        take_fix(vehicle, monitors, measured, estimate)
        _start(vehicle, tuning, filters, estimate)
        if estimate.t_s >= filters.quiet_until_s:
            report(log, EventKind.ESTIMATOR_RESTARTED, 0, Reason.MEASUREMENTS_DISAGREE)
        filters.quiet_until_s = estimate.t_s + SAME_TROUBLE_S
    magnetometer = source_of(Quantity.FIELD, vehicle, monitors, measured)
    if estimate.attitude_known:
        estimate.field_body_tesla = into_body(estimate.attitude, estimate.here.field_tesla)
    elif magnetometer.monitor.usable:
        estimate.field_body_tesla = magnetometer.reading.vector
    elif magnetometer.monitor.status == Status.ISOLATED:
        estimate.field_body_tesla = ZERO
