"""The attitude that an estimator starts from, or starts again from, and how far it may trust it."""

import math
from typing import NamedTuple

from physics.bus import Measurements, Quantity
from physics.constants import DEGREE
from physics.flight.estimate import Estimate
from physics.flight.estimators.choice import (
    Estimator,
    Estimators,
    EstimatorTuning,
    drop_attitude,
    is_multiplicative,
    running_estimator,
)
from physics.flight.estimators.field_fix import bias_sigma_rad_s, fix_from_field, forget_field
from physics.flight.estimators.gyro_mekf import start_gyro_mekf
from physics.flight.estimators.kalman import add_covariance
from physics.flight.estimators.measurement_update import (
    ANGLE,
    FIRST_ANGLE_RAD,
    FIRST_BIAS_RAD_S,
    fix_sigma_rad,
    sun_source,
    take_fix,
)
from physics.flight.estimators.mekf import start_mekf
from physics.flight.estimators.svd import start_svd
from physics.flight.fdir.sensors import SensorMonitors
from physics.flight.sources import is_working, source_of
from physics.flight.vehicle import Vehicle
from physics.geometry.quaternions import into_body, multiply, shortest_arc
from physics.geometry.vectors import ZERO, add_outer, unit
from physics.kernel import kernel, seldom

FIRST_SIGMAS_RAD = (0.14, 0.14, 0.14)  # of a first fix, until the filter has made its own
GOOD_FIX_RAD = FIRST_ANGLE_RAD / 2  # a fix from Sun and field that is worse than this widens the first covariance
UNSEEN_TURN_RAD = 30 * DEGREE  # about the field, when a filter restarts with nothing else in sight
RATE_FIRST_S = 30.0  # with no gyro, a filter that was lost waits this long for the Kalman rate estimator


class Fix(NamedTuple):
    """How good the attitude is that a filter starts from."""

    is_taken: bool
    from_stars: bool
    loose_rad: float  # the standard deviation about the field's direction, beyond the usual
    bias_sigma_rad_s: float


@seldom
def start_filter(vehicle: Vehicle, tuning: EstimatorTuning, fix: Fix, filters: Estimators, estimate: Estimate) -> None:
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
    if fix.loose_rad > 0 and is_multiplicative(running):
        along = unit(into_body(estimate.attitude, estimate.here.field_tesla))
        add_covariance(filters.kalman, ANGLE, fix.loose_rad**2, add_outer((ZERO, ZERO, ZERO), along, along))
    estimate.attitude_known, estimate.has_attitude = (
        fix.from_stars,
        fix.loose_rad == 0 or not is_multiplicative(running),
    )
    estimate.attitude_sigma_rad = FIRST_SIGMAS_RAD if running != Estimator.SVD else ZERO
    estimate.was_known = False


@kernel
def _fix_at_once(vehicle: Vehicle, monitors: SensorMonitors, measured: Measurements, estimate: Estimate) -> Fix:
    is_taken = take_fix(vehicle, monitors, measured, estimate)
    if not is_taken or source_of(Quantity.ATTITUDE, vehicle, monitors, measured).monitor.usable:
        return Fix(is_taken, is_taken, 0.0, FIRST_BIAS_RAD_S)
    sun, magnetometer = sun_source(vehicle, monitors, measured), source_of(Quantity.FIELD, vehicle, monitors, measured)
    sigma_rad = fix_sigma_rad(sun.sheet, magnetometer.sheet, 1.0, estimate)
    return Fix(True, False, sigma_rad if sigma_rad > GOOD_FIX_RAD else 0.0, FIRST_BIAS_RAD_S)


@seldom
def first_fix(
    vehicle: Vehicle, monitors: SensorMonitors, measured: Measurements, filters: Estimators, estimate: Estimate
) -> Fix:
    fix, running = _fix_at_once(vehicle, monitors, measured, estimate), running_estimator(filters)
    gyro, magnetometer = (
        source_of(Quantity.RATE, vehicle, monitors, measured),
        source_of(Quantity.FIELD, vehicle, monitors, measured),
    )
    if fix.is_taken or not (is_multiplicative(running) and is_working(gyro) and magnetometer.monitor.usable):
        return fix
    loose_rad = fix_from_field(filters.field_fix, magnetometer, gyro, estimate)
    return Fix(loose_rad > 0, False, loose_rad, bias_sigma_rad_s(gyro, estimate.t_s))


@seldom
def fix_again(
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
