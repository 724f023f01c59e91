"""Pointing with one wheel or none. Each law gives a torque, of which the torquers supply the part across the field."""

import math

from physics.constants import DEGREE
from physics.environment.ephemeris import Ephemeris
from physics.environment.torques import gravity_gradient_torque
from physics.flight.controllers.error import ControlError
from physics.flight.estimate import Estimate
from physics.flight.magnetic_lqr import LqrWeights, Plan, is_due, make_plan, planned_torque
from physics.flight.vehicle import Vehicle
from physics.geometry.frames import orbit_rate
from physics.geometry.quaternions import Quat, into_body, vector_part
from physics.geometry.vectors import ZERO, Vec3, add, add_scaled, apply, clamp, cross, dot, norm, scale, subtract
from physics.kernel import Record, kernel

MOMENTUM_GAIN = 2.0  # times the orbit's rate: the field turns at about that, and a faster law only fights along it
NUTATION_GAIN = 8.0  # times that, on the spin's departure from its body axis
LINEAR_RATE = 15.0  # times the orbit's: the LQR asks for no more, and anything faster is only damped
DAMPING_GAIN = 10.0  # times the orbit's rate, then
PITCH_DAMPING_RATIO = 0.9
BORROWED_BIAS = 0.5  # of the pitch wheel's momentum, to turn in pitch with
RUN_DOWN_GAIN = 1.0  # times the orbit's rate: slow enough for the torquers to take up what an unwanted wheel gives back
STOPPED_RAD_S = 0.3 * DEGREE  # such a wheel is switched off once it holds only so much of a turn of the body


class FewWheelSettings(Record):
    enabled: bool
    weights: LqrWeights
    sun_spin_rad_s: float
    bias_nms: float  # of a pitch wheel
    pitch_bandwidth_rad_s: float


@kernel
def _orbit_rad_s(estimate: Estimate) -> float:
    return norm(orbit_rate(estimate.here.position_m, estimate.here.velocity_m_s))


@kernel
def outside_torque(vehicle: Vehicle, estimate: Estimate) -> Vec3:
    """What the software expects of gravity, the air and sunlight."""
    position_body_m = into_body(estimate.attitude, estimate.here.position_m)
    return add(estimate.steady_torque_nm, gravity_gradient_torque(position_body_m, vehicle.inertia_kg_m2))


@kernel
def nadir_torque(
    vehicle: Vehicle,
    settings: FewWheelSettings,
    ephemeris: Ephemeris,
    estimate: Estimate,
    reference: Quat,
    error: ControlError,
    limit_a_m2: Vec3,
    plan: Plan,
) -> Vec3:
    orbit_rad_s = _orbit_rad_s(estimate)
    if norm(error.rate_rad_s) > LINEAR_RATE * orbit_rad_s:
        return scale(-DAMPING_GAIN * orbit_rad_s, apply(vehicle.inertia_kg_m2, error.rate_rad_s))
    if is_due(plan, estimate.t_s):
        make_plan(vehicle, settings.weights, ephemeris, estimate, reference, limit_a_m2, plan)
    return planned_torque(vehicle, plan, estimate.t_s, vehicle.boresight_body, error)


@kernel
def sun_spin_torque(vehicle: Vehicle, spin_rad_s: float, axis_body: Vec3, estimate: Estimate) -> Vec3:
    """It spins about the axis, with its momentum towards the Sun (after de Ruiter 2011).

    The gyroscopic torque is fed forward, since the cells seldom face along a principal axis.
    """
    inertia, rate_rad_s = vehicle.inertia_kg_m2, estimate.rate_rad_s
    heavy = apply(inertia, axis_body)
    spin_kg_m2 = dot(axis_body, heavy)
    lopsided_nms = scale(spin_rad_s, add_scaled(heavy, -spin_kg_m2, axis_body))
    wanted_nms = add_scaled(
        lopsided_nms, spin_kg_m2 * spin_rad_s, into_body(estimate.attitude, estimate.here.sun_direction)
    )
    missing_nms = subtract(wanted_nms, apply(inertia, rate_rad_s))
    nutation_nms = scale(spin_kg_m2, subtract(scale(spin_rad_s, axis_body), rate_rad_s))
    feedback_nm = scale(MOMENTUM_GAIN * _orbit_rad_s(estimate), add_scaled(missing_nms, NUTATION_GAIN, nutation_nms))
    gyroscopic_nm = scale(spin_rad_s, cross(axis_body, add(lopsided_nms, estimate.wheel_momentum_nms)))
    return subtract(add(feedback_nm, gyroscopic_nm), outside_torque(vehicle, estimate))


@kernel
def bias_torque(vehicle: Vehicle, bias_nms: float, pitch_axis: Vec3, estimate: Estimate, error: ControlError) -> Vec3:
    """It brings the total momentum to the orbit's normal, and the wheel's share of it to the bias."""
    orbit_y_body = into_body(error.rotation, pitch_axis)
    held_nms = add(apply(vehicle.inertia_kg_m2, error.rate_rad_s), estimate.wheel_momentum_nms)
    excess_nms = add_scaled(scale(2.0, held_nms), bias_nms, add(orbit_y_body, pitch_axis))
    return subtract(scale(-MOMENTUM_GAIN * _orbit_rad_s(estimate), excess_nms), outside_torque(vehicle, estimate))


@kernel
def pitch_torque(vehicle: Vehicle, settings: FewWheelSettings, pitch_axis: Vec3, error: ControlError) -> Vec3:
    """For the wheel. The pitch angle means little until its axis is near the orbit's normal, and counts less so."""
    pitch_kg_m2, bandwidth_rad_s = (
        dot(pitch_axis, apply(vehicle.inertia_kg_m2, pitch_axis)),
        settings.pitch_bandwidth_rad_s,
    )
    pitch_rad = 2 * math.atan2(dot(vector_part(error.rotation), pitch_axis), error.rotation[0])
    upright = max(0.0, dot(pitch_axis, into_body(error.rotation, pitch_axis)))
    closing_rad_s = bandwidth_rad_s * pitch_rad / (2 * PITCH_DAMPING_RATIO)
    closing_rad_s = upright * clamp(closing_rad_s, BORROWED_BIAS * settings.bias_nms / pitch_kg_m2)
    excess_rad_s = closing_rad_s + dot(error.rate_rad_s, pitch_axis)
    return scale(-2 * PITCH_DAMPING_RATIO * bandwidth_rad_s * pitch_kg_m2 * excess_rad_s, pitch_axis)


@kernel
def run_down_torque(vehicle: Vehicle, estimate: Estimate) -> Vec3:
    """For a wheel that is not wanted; zero once it may be switched off."""
    if norm(apply(vehicle.inverse_inertia, estimate.wheel_momentum_nms)) < STOPPED_RAD_S:
        return ZERO
    return scale(RUN_DOWN_GAIN * _orbit_rad_s(estimate), estimate.wheel_momentum_nms)
