"""The Kalman rate estimator: body rate from how the field turns (Pecorilla 2022, Table 4.3)."""

import math

from physics.flight.estimators.euler_dynamics import predict_rate
from physics.flight.estimators.kalman import (
    Kalman,
    add_variance,
    clear,
    observe,
    propagate,
    set_transition,
    take_correction,
)
from physics.flight.vehicle import Vehicle
from physics.geometry.quaternions import from_rotation_vector, into_body
from physics.geometry.vectors import AXES, ZERO, Vec3, add, add_scaled, cross, dot, scale, subtract, unit
from physics.kernel import Record, kernel

RATE, DIRECTION = 0, 3  # blocks of the error state
FIELD_WANDER_VARIANCE = 1e-4  # each second, as the orbit carries the spacecraft through the field
LONGEST_GAP_S = 3.0  # after a longer one the field may have turned too far to difference, so it starts again
NEARLY_DUE = 0.99  # of the period, since a sum of samples may round to just under it


class MagneticRateTuning(Record):
    follows_direction: bool
    period_s: float
    process_variance: float
    measurement_variance: float
    initial_variance: float


class MagneticRate(Record):
    kalman: Kalman
    started: bool
    rate_rad_s: Vec3
    direction: Vec3
    since_s: float
    impulse_nms: Vec3  # given to the body since the last reading


@kernel
def _observe_difference(
    tuning: MagneticRateTuning, filter_: MagneticRate, rate: Vec3, direction: Vec3, span_s: float
) -> None:
    kalman = filter_.kalman
    propagate(kalman)
    add_variance(kalman, RATE, tuning.process_variance)
    swept = scale(span_s / 2, add(direction, filter_.direction))
    innovation = subtract(subtract(direction, filter_.direction), cross(swept, rate))
    for axis in range(3):
        jacobian = cross(AXES[axis], swept)
        observe(kalman, RATE, jacobian, RATE, ZERO, dot(AXES[axis], innovation), tuning.measurement_variance, math.inf)
    filter_.direction = direction


@kernel
def _observe_direction(
    tuning: MagneticRateTuning, filter_: MagneticRate, rate: Vec3, direction: Vec3, span_s: float
) -> None:
    kalman = filter_.kalman
    predicted = into_body(from_rotation_vector(scale(span_s, rate)), filter_.direction)
    for axis in range(3):
        set_transition(kalman, DIRECTION, RATE + axis, span_s, cross(predicted, AXES[axis]))
        set_transition(kalman, DIRECTION, DIRECTION + axis, span_s, cross(AXES[axis], rate))
    propagate(kalman)
    add_variance(kalman, RATE, tuning.process_variance)
    add_variance(kalman, DIRECTION, FIELD_WANDER_VARIANCE * span_s)
    for axis in range(3):
        innovation = direction[axis] - predicted[axis]
        observe(kalman, DIRECTION, AXES[axis], RATE, ZERO, innovation, tuning.measurement_variance, math.inf)
    filter_.direction = unit(add(predicted, take_correction(kalman, DIRECTION)))


@kernel
def step_magnetic_rate(
    vehicle: Vehicle,
    tuning: MagneticRateTuning,
    filter_: MagneticRate,
    fresh: bool,
    field_body_tesla: Vec3,
    coils_a_m2: Vec3,
    wheels_nms: Vec3,
    wheel_change_nms: Vec3,
) -> None:
    magnetic_nm = cross(add(coils_a_m2, vehicle.known_dipole_a_m2), field_body_tesla)
    filter_.impulse_nms = subtract(add_scaled(filter_.impulse_nms, vehicle.sample_s, magnetic_nm), wheel_change_nms)
    filter_.since_s += vehicle.sample_s
    if not fresh or (filter_.started and filter_.since_s < NEARLY_DUE * tuning.period_s):
        return
    kalman, span_s, direction = filter_.kalman, filter_.since_s, unit(field_body_tesla)
    if not filter_.started or span_s > LONGEST_GAP_S + tuning.period_s:
        clear(kalman)
        add_variance(kalman, RATE, tuning.initial_variance)
        add_variance(kalman, DIRECTION, tuning.measurement_variance)
        filter_.started, filter_.rate_rad_s, filter_.direction = True, ZERO, direction
    else:
        torque_nm = scale(1.0 / span_s, filter_.impulse_nms)
        rate = predict_rate(vehicle, kalman, RATE, filter_.rate_rad_s, wheels_nms, torque_nm, span_s)
        mean_rate = scale(0.5, add(rate, filter_.rate_rad_s))
        if tuning.follows_direction:
            _observe_direction(tuning, filter_, mean_rate, direction, span_s)
        else:
            _observe_difference(tuning, filter_, mean_rate, direction, span_s)
        filter_.rate_rad_s = add(rate, take_correction(kalman, RATE))
    filter_.since_s, filter_.impulse_nms = 0.0, ZERO
