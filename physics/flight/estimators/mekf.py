"""A multiplicative EKF on the dynamics, which carries the attitude through eclipse.

It estimates attitude, total momentum, gyro bias, residual dipole and the torque of drag and sunlight. The rate is the
total momentum less what the tachometers find in the wheels, so errors in their torque and friction do not enter while
the tachometers can read them.
"""

import math

from physics.bus import Measurements, Quantity
from physics.constants import DEGREE, EARTH_GM
from physics.environment.torques import gravity_gradient_torque
from physics.flight.estimate import Estimate
from physics.flight.estimators.gyro_trust import GyroTrust, adapt_process_noise, believes_gyro, gyro_variance
from physics.flight.estimators.kalman import (
    Kalman,
    add_covariance,
    add_variance,
    clear,
    observe,
    propagate,
    set_transition,
    take_correction,
)
from physics.flight.estimators.measurement_update import (
    ANGLE,
    BIAS,
    FIRST_ANGLE_RAD,
    MOMENTUM,
    STALE_STARS_S,
    Innovations,
    finish_update,
    observe_attitude,
)
from physics.flight.fdir.sensors import SensorMonitors
from physics.flight.fdir.wheels import SEIZURE_TORQUES, WheelMonitors
from physics.flight.sources import source_of
from physics.flight.vehicle import Vehicle, from_torquers
from physics.geometry.quaternions import into_body, turned
from physics.geometry.vectors import (
    AXES,
    ZERO,
    Mat3,
    Vec3,
    add,
    add_outer,
    add_scaled,
    apply,
    blend,
    cross,
    norm,
    scale,
    subtract,
    unit,
)
from physics.kernel import Record, kernel

DIPOLE, TORQUE = 9, 12  # further blocks of the error state
FIRST_RATE_RAD_S = DEGREE  # the standard deviation of the rate that it starts from
FIRST_RATE_SHARE = 0.2  # or this much of a tumble, whose rate may have come from the magnetometer alone
COIL_ERROR = 0.03  # of a torquer's torque: its calibration and the field model together, with a margin
COIL_ERROR_S = 10  # that error is no white noise: it keeps its sign for about this long
ACROSS_FIELD = 0.998  # of that error's variance; the rest allows for a few degrees in the field's direction
TUMBLE_NOISE = 3  # in a tumble a wrong inertia errs the rate by its own share in each radian turned, on three axes
ANCHOR_RATE_RAD_S = 0.3 * DEGREE  # a change of rate this large is a manoeuvre, and no longer the gyro's noise
ANCHOR_SIGMAS = 6.5  # nor the tachometers'
MANOEUVRE_NOISE = 10  # the errors of a manoeuvre's steps add up rather than average out, over about this many
ADAPTIVE_FADE_S = 3.0  # the filter is soon precise again after a push
LEAST_ADAPTIVE_RAD_S = 1e-9  # below this the adaptive noise is dropped, which saves an exponential in each sample
REJECTED_STARS_RAD_S = 0.05 * DEGREE  # the adaptive noise while the stars are gated out, so that they get back in


class MekfTuning(Record):
    inertia_squared: Mat3
    torque_variance: float  # each of these three grows by this much a second
    dipole_walk_variance: float
    torque_walk_variance: float
    dipole_variance: float  # at the start
    steady_torque_variance: float
    anchor_rad_s: float
    learns_lever: bool  # the torque state is then the arm of drag and sunlight, times their usual force
    surprise_readings: int  # held back while it is found what caused them; 0 believes the gyro at once


class Mekf(Record):
    momentum_nms: Vec3
    dipole_a_m2: Vec3
    torque_nm: Vec3  # or the arm times the usual force, where the tuning `learns_lever`
    anchor_rate_rad_s: Vec3
    trust: GyroTrust


@kernel
def start_mekf(
    vehicle: Vehicle, tuning: MekfTuning, bias_sigma_rad_s: float, kalman: Kalman, mekf: Mekf, estimate: Estimate
) -> None:
    mekf.momentum_nms = add(apply(vehicle.inertia_kg_m2, estimate.rate_rad_s), estimate.wheel_momentum_nms)
    mekf.dipole_a_m2, mekf.torque_nm = vehicle.known_dipole_a_m2, ZERO
    mekf.trust.mean_innovation_rad_s, mekf.trust.adaptive_noise_rad_s, mekf.anchor_rate_rad_s = (
        ZERO,
        0.0,
        estimate.rate_rad_s,
    )
    mekf.trust.surprise.readings = 0
    clear(kalman)
    add_variance(kalman, ANGLE, FIRST_ANGLE_RAD**2)
    add_covariance(
        kalman,
        MOMENTUM,
        max(FIRST_RATE_RAD_S, FIRST_RATE_SHARE * norm(estimate.rate_rad_s)) ** 2,
        tuning.inertia_squared,
    )
    add_variance(kalman, BIAS, bias_sigma_rad_s**2)
    add_variance(kalman, DIPOLE, tuning.dipole_variance)
    add_variance(kalman, TORQUE, tuning.steady_torque_variance)


@kernel
def momentum_rate(
    vehicle: Vehicle, momentum_nms: Vec3, rate: Vec3, dipole_a_m2: Vec3, field_body: Vec3, position_body_m: Vec3
) -> Vec3:
    external_nm = add(cross(dipole_a_m2, field_body), gravity_gradient_torque(position_body_m, vehicle.inertia_kg_m2))
    return subtract(external_nm, cross(rate, momentum_nms))


@kernel
def linearise(
    vehicle: Vehicle,
    kalman: Kalman,
    momentum_nms: Vec3,
    rate: Vec3,
    dipole_a_m2: Vec3,
    field_body: Vec3,
    position_body_m: Vec3,
) -> None:
    span_s, inertia = vehicle.sample_s, vehicle.inertia_kg_m2
    gradient = 3 * EARTH_GM / norm(position_body_m) ** 5
    for index in range(3):
        axis, rate_change = AXES[index], vehicle.inverse_inertia[index]
        shift_m = cross(position_body_m, axis)
        tidal = add(cross(shift_m, apply(inertia, position_body_m)), cross(position_body_m, apply(inertia, shift_m)))
        gyroscopic = add(cross(axis, rate), cross(momentum_nms, rate_change))
        set_transition(kalman, ANGLE, ANGLE + index, span_s, cross(axis, rate))
        set_transition(kalman, ANGLE, MOMENTUM + index, span_s, rate_change)
        magnetic = cross(dipole_a_m2, cross(field_body, axis))
        set_transition(kalman, MOMENTUM, ANGLE + index, span_s, add_scaled(magnetic, gradient, tidal))
        set_transition(kalman, MOMENTUM, MOMENTUM + index, span_s, gyroscopic)
        set_transition(kalman, MOMENTUM, DIPOLE + index, span_s, cross(axis, field_body))
        set_transition(kalman, MOMENTUM, TORQUE + index, span_s, axis)


@kernel
def _predict(
    vehicle: Vehicle,
    tuning: MekfTuning,
    wheels: WheelMonitors,
    coils_a_m2: Vec3,
    kalman: Kalman,
    mekf: Mekf,
    estimate: Estimate,
) -> None:
    """By the midpoint rule."""
    span_s, here = vehicle.sample_s, estimate.here
    halfway = turned(estimate.attitude, scale(span_s / 2, estimate.rate_rad_s))
    field_body, position_body_m = into_body(halfway, here.field_tesla), into_body(halfway, here.position_m)
    dipole = add(mekf.dipole_a_m2, coils_a_m2)
    force_body = into_body(halfway, estimate.surface_force)
    estimate.steady_torque_nm = cross(mekf.torque_nm, force_body) if tuning.learns_lever else mekf.torque_nm
    estimate.steady_torque_nm = add(estimate.steady_torque_nm, estimate.panel_torque_nm)
    start_nms = add(mekf.momentum_nms, wheels.revision_nms)
    in_wheels_nms = add_scaled(wheels.momentum_nms, -0.5, wheels.momentum_change_nms)
    momentum_nms, rate = start_nms, estimate.rate_rad_s
    for _ in range(2):
        torque_nm = add(
            estimate.steady_torque_nm, momentum_rate(vehicle, momentum_nms, rate, dipole, field_body, position_body_m)
        )
        momentum_nms = add_scaled(start_nms, span_s / 2, torque_nm)
        rate = apply(vehicle.inverse_inertia, subtract(momentum_nms, in_wheels_nms))
    mekf.momentum_nms = blend(start_nms, momentum_nms, 2.0)
    estimate.attitude = turned(estimate.attitude, scale(span_s, rate))
    estimate.rate_rad_s = apply(vehicle.inverse_inertia, subtract(mekf.momentum_nms, wheels.momentum_nms))
    linearise(vehicle, kalman, momentum_nms, rate, dipole, field_body, position_body_m)
    for axis in range(3 if tuning.learns_lever else 0):
        set_transition(kalman, MOMENTUM, TORQUE + axis, span_s, cross(AXES[axis], force_body))
    propagate(kalman)


@kernel
def _add_process_noise(
    vehicle: Vehicle,
    tuning: MekfTuning,
    wheels: WheelMonitors,
    coils_a_m2: Vec3,
    is_starless: bool,
    kalman: Kalman,
    mekf: Mekf,
    estimate: Estimate,
) -> None:
    span_s, rate, error = vehicle.sample_s, estimate.rate_rad_s, vehicle.inertia_error
    add_covariance(kalman, ANGLE, span_s**2, vehicle.tachometer_rate_variance)
    add_variance(kalman, DIPOLE, tuning.dipole_walk_variance * span_s)
    add_variance(kalman, TORQUE, tuning.torque_walk_variance * span_s)
    coil_error_nm = COIL_ERROR * norm(coils_a_m2) * norm(estimate.here.field_tesla)
    add_variance(kalman, MOMENTUM, (tuning.torque_variance + COIL_ERROR_S * coil_error_nm**2) * span_s)
    if is_starless and coil_error_nm > 0:  # no torquer can turn it about the field, which is the axis that goes unseen
        along = unit(estimate.field_body_tesla)
        spared = ACROSS_FIELD * COIL_ERROR_S * coil_error_nm**2 * span_s
        add_covariance(kalman, MOMENTUM, -spared, add_outer((ZERO, ZERO, ZERO), along, along))

    # A wrong inertia shows when the rate changes, and all the time in a tumble.
    rate_variance = TUMBLE_NOISE * error**2 * norm(rate) ** 3 * span_s + mekf.trust.adaptive_noise_rad_s**2
    moved_rad_s = norm(subtract(rate, mekf.anchor_rate_rad_s))
    if moved_rad_s > tuning.anchor_rad_s:
        rate_variance += MANOEUVRE_NOISE * (error * moved_rad_s) ** 2
        mekf.anchor_rate_rad_s = rate
    add_covariance(kalman, MOMENTUM, rate_variance, tuning.inertia_squared)
    add_variance(kalman, ANGLE, rate_variance * span_s**2 / 3)
    if norm(wheels.momentum_change_nms) > SEIZURE_TORQUES * vehicle.max_wheel_torque_nm * span_s:  # at an unknown time
        add_variance(kalman, ANGLE, (span_s * norm(apply(vehicle.inverse_inertia, wheels.momentum_change_nms))) ** 2)
    for index in range(vehicle.wheel_count):
        if wheels.each[index].blind:
            axis = vehicle.wheel_axes[index]
            sigma_nm = 2 * vehicle.wheels[index].coulomb_nm + abs(wheels.each[index].unexplained_nm)
            add_covariance(kalman, MOMENTUM, sigma_nm**2 * span_s, add_outer((ZERO, ZERO, ZERO), axis, axis))


@kernel
def step_mekf(
    vehicle: Vehicle,
    tuning: MekfTuning,
    monitors: SensorMonitors,
    wheels: WheelMonitors,
    measured: Measurements,
    kalman: Kalman,
    innovations: Innovations,
    mekf: Mekf,
    estimate: Estimate,
) -> None:
    coils_a_m2 = from_torquers(vehicle, measured.dipole_a_m2)
    _predict(vehicle, tuning, wheels, coils_a_m2, kalman, mekf, estimate)
    gyro = source_of(Quantity.RATE, vehicle, monitors, measured)
    innovation_rad_s = subtract(gyro.reading.vector, add(estimate.rate_rad_s, estimate.gyro_bias_rad_s))
    if mekf.trust.adaptive_noise_rad_s > 0:
        mekf.trust.adaptive_noise_rad_s *= math.exp(-vehicle.sample_s / ADAPTIVE_FADE_S) * (
            mekf.trust.adaptive_noise_rad_s > LEAST_ADAPTIVE_RAD_S
        )
    uses_gyro, stars_disagree = gyro.monitor.usable, innovations.star_rejections > 0
    if uses_gyro:
        innovations.latest[Quantity.RATE] = innovation_rad_s
        uses_gyro = believes_gyro(
            vehicle,
            tuning.surprise_readings,
            gyro,
            wheels,
            stars_disagree,
            kalman,
            mekf.trust,
            innovation_rad_s,
            estimate,
        )
    if uses_gyro:
        adapt_process_noise(vehicle, gyro, kalman, mekf.trust, innovation_rad_s)
    if stars_disagree:
        mekf.trust.adaptive_noise_rad_s = max(mekf.trust.adaptive_noise_rad_s, REJECTED_STARS_RAD_S)
    is_starless = innovations.starless_s > STALE_STARS_S
    _add_process_noise(vehicle, tuning, wheels, coils_a_m2, is_starless, kalman, mekf, estimate)
    add_variance(kalman, BIAS, gyro.sheet.walk_variance * vehicle.sample_s)

    for axis in range(3 if uses_gyro else 0):
        jacobian, variance = vehicle.inverse_inertia[axis], gyro_variance(vehicle, gyro, axis)
        observe(kalman, MOMENTUM, jacobian, BIAS, AXES[axis], innovation_rad_s[axis], variance, math.inf)
    observe_attitude(vehicle, monitors, measured, kalman, innovations, estimate)

    finish_update(kalman, innovations, estimate)
    mekf.momentum_nms = add(mekf.momentum_nms, take_correction(kalman, MOMENTUM))
    mekf.dipole_a_m2 = add(mekf.dipole_a_m2, take_correction(kalman, DIPOLE))
    mekf.torque_nm = add(mekf.torque_nm, take_correction(kalman, TORQUE))
    estimate.residual_dipole_a_m2 = mekf.dipole_a_m2
    estimate.rate_rad_s = apply(vehicle.inverse_inertia, subtract(mekf.momentum_nms, wheels.momentum_nms))
