"""The list of estimators: which one runs, and when it starts again."""

from enum import IntEnum

from physics.bus import Measurements, PerfectSensor, Quantity
from physics.events import EventKind, EventLog, Reason, report
from physics.flight.estimate import Estimate
from physics.flight.estimators.gyro_mekf import start_gyro_mekf, step_gyro_mekf
from physics.flight.estimators.kalman import Kalman
from physics.flight.estimators.magnetic_rate import MagneticRate, MagneticRateTuning, step_magnetic_rate
from physics.flight.estimators.mekf import Mekf, MekfTuning, start_mekf, step_mekf
from physics.flight.estimators.sightings import Misfit, is_lost, take_fix
from physics.flight.estimators.svd import EkfTuning, Smoothed, start_svd, step_svd, step_svd_ekf
from physics.flight.health.sensors import SensorWatches
from physics.flight.health.status import Status, is_in_use
from physics.flight.health.wheels import WheelWatches
from physics.flight.sources import source_of
from physics.flight.vehicle import Vehicle
from physics.geometry.quaternions import Quat, into_body, turned
from physics.geometry.vectors import ZERO, norm, scale, subtract
from physics.kernel import Record, kernel

FASTEST_RAD_S = 40.0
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
    misfit: Misfit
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
    filters.started, filters.misfit.vectors, filters.misfit.star_rejections = True, 0.0, 0
    if filters.chosen == Estimator.MEKF:
        start_mekf(vehicle, tuning.mekf, filters.kalman, filters.mekf, estimate)
    elif filters.chosen == Estimator.GYRO_MEKF:
        start_gyro_mekf(filters.kalman)
    else:
        start_svd(filters.kalman, filters.smoothed, estimate)
    estimate.attitude_known = True
    estimate.attitude_sigma_rad = (0.14, 0.14, 0.14) if filters.chosen != Estimator.SVD else ZERO


@kernel
def _rate_alone(
    vehicle: Vehicle,
    tuning: EstimatorTuning,
    watches: SensorWatches,
    wheels: WheelWatches,
    measured: Measurements,
    use_gyro: bool,
    filters: Estimators,
    estimate: Estimate,
) -> None:
    estimate.attitude_known = False
    gyro = source_of(Quantity.RATE, vehicle, watches, measured)
    if use_gyro and gyro.sheet.fitted and is_in_use(gyro.watch.status):
        estimate.rate_rad_s = subtract(gyro.reading.vector, estimate.gyro_bias_rad_s)
        filters.magnetic_rate.started = False
    else:
        magnetometer = source_of(Quantity.FIELD, vehicle, watches, measured)
        step_magnetic_rate(
            vehicle,
            tuning.magnetic_rate,
            filters.magnetic_rate,
            magnetometer.watch.usable,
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
    if rates < FASTEST_RAD_S and norm(estimate.attitude_sigma_rad) < 1e3 and abs(estimate.attitude[0]) < 2:
        return
    filters.started = filters.magnetic_rate.started = estimate.attitude_known = False
    estimate.attitude, estimate.rate_rad_s = last_attitude, ZERO
    estimate.gyro_bias_rad_s, estimate.attitude_sigma_rad = ZERO, ZERO


@kernel
def estimate_attitude(
    vehicle: Vehicle,
    tuning: EstimatorTuning,
    watches: SensorWatches,
    wheels: WheelWatches,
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
        _rate_alone(vehicle, tuning, watches, wheels, measured, not magnetometer_only, filters, estimate)
        if not magnetometer_only and (had_attitude or take_fix(vehicle, watches, measured, estimate)):
            _start(vehicle, tuning, filters, estimate)
    elif chosen == Estimator.MEKF:
        step_mekf(vehicle, tuning.mekf, watches, wheels, measured, kalman, filters.misfit, filters.mekf, estimate)
    elif chosen == Estimator.GYRO_MEKF:
        step_gyro_mekf(vehicle, watches, measured, kalman, filters.misfit, estimate)
    elif chosen == Estimator.SVD_EKF:
        step_svd_ekf(
            vehicle, tuning.smoothing, tuning.ekf, watches, wheels, measured, kalman, filters.smoothed, estimate
        )
    else:
        step_svd(vehicle, tuning.smoothing, watches, measured, filters.smoothed, estimate)

    _drop_if_diverged(filters, estimate, last_attitude)
    if filters.started and (is_lost(filters.misfit) or watches.misled_filter):
        take_fix(vehicle, watches, measured, estimate)
        _start(vehicle, tuning, filters, estimate)
        if estimate.t_s >= filters.quiet_until_s:
            report(log, EventKind.ESTIMATOR_RESTARTED, 0, Reason.MEASUREMENTS_DISAGREE)
        filters.quiet_until_s = estimate.t_s + SAME_TROUBLE_S
    magnetometer = source_of(Quantity.FIELD, vehicle, watches, measured)
    if estimate.attitude_known:
        estimate.field_body_tesla = into_body(estimate.attitude, estimate.here.field_tesla)
    elif magnetometer.watch.usable:
        estimate.field_body_tesla = magnetometer.reading.vector
    elif magnetometer.watch.status == Status.ISOLATED:
        estimate.field_body_tesla = ZERO
