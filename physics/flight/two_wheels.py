"""Pointing with wheels on only two axes.

The wheels hold one body axis where it should be, and the torquers see to the slow twist about it. That axis is the
camera's, or the cells', whenever the wheels can turn it; otherwise it is the axis that no wheel turns about.
"""

import math

from physics.constants import DEGREE, TINY
from physics.flight.controllers.error import ControlError
from physics.flight.estimate import Estimate
from physics.flight.few_wheels import outside_torque
from physics.flight.magnetic import dipole_for
from physics.flight.vehicle import Vehicle
from physics.geometry.quaternions import conjugate, into_body, shortest_arc, vector_part
from physics.geometry.vectors import Vec3, add, add_scaled, apply, clamp, cross, dot, largest, norm, scale, subtract
from physics.kernel import kernel

LEAST_LEAN = 0.35  # the cosine between the aim and the missing axis: below it, holding the aim would spin the body up
TWIST_RAD_S = 0.02  # the most bandwidth: a torquer is about a hundred times weaker than a wheel
TWIST_DAMPING_RATIO = 0.8  # little overshoot, as the torque to undo it may be half an orbit away
AUTHORITY = 0.3  # of the strongest torquer's torque in the whole field: what can be counted on about one axis
LINEAR_RAD = 3 * DEGREE  # the error at which that authority is all used
HARMLESS_SPIN_RAD_S = 0.5 * DEGREE  # about the aim, if all the stored momentum went into it
LEAST_REACH = 0.02  # of the field squared: bounds the dipole while the field lies along the missing axis


@kernel
def held_axis(missing_axis: Vec3, aim_body: Vec3) -> Vec3:
    """It leans the same way as the missing axis."""
    lean = dot(missing_axis, aim_body)
    return scale(math.copysign(1.0, lean), aim_body) if abs(lean) > LEAST_LEAN else missing_axis


@kernel
def _gyroscopic_nm(vehicle: Vehicle, estimate: Estimate) -> Vec3:
    momentum_nms = add(apply(vehicle.inertia_kg_m2, estimate.rate_rad_s), estimate.wheel_momentum_nms)
    return cross(estimate.rate_rad_s, momentum_nms)


@kernel
def without_twist(vehicle: Vehicle, axis: Vec3, estimate: Estimate, error: ControlError) -> ControlError:
    """The part of the error that tilts the held axis."""
    tilt = conjugate(shortest_arc(axis, into_body(error.rotation, axis)))
    rate_rad_s = add_scaled(error.rate_rad_s, -dot(error.rate_rad_s, axis), axis)
    return ControlError(tilt, rate_rad_s, _gyroscopic_nm(vehicle, estimate))


@kernel
def within_wheels_plane(vehicle: Vehicle, missing_axis: Vec3, axis: Vec3, torque_nm: Vec3) -> Vec3:
    """A torque that the wheels can give, and that differs from this one only in how it twists the body."""
    twisting = apply(vehicle.inertia_kg_m2, axis)
    return add_scaled(torque_nm, -dot(missing_axis, torque_nm) / dot(missing_axis, twisting), twisting)


@kernel
def twisting_torque(vehicle: Vehicle, missing_axis: Vec3, axis: Vec3, estimate: Estimate, error: ControlError) -> float:
    """What the torquers should give about the missing axis, in N m."""
    inertia_kg_m2 = dot(missing_axis, apply(vehicle.inertia_kg_m2, axis))
    authority_rad_s2 = AUTHORITY * largest(vehicle.max_dipole_a_m2) * norm(estimate.field_body_tesla) / inertia_kg_m2
    bandwidth_rad_s = min(TWIST_RAD_S, math.sqrt(authority_rad_s2 / LINEAR_RAD))
    twist_rad = 2 * math.atan2(dot(vector_part(error.rotation), axis), error.rotation[0])
    brakeable_rad_s = math.sqrt(authority_rad_s2 * abs(twist_rad))
    closing_rad_s = clamp(bandwidth_rad_s * twist_rad / (2 * TWIST_DAMPING_RATIO), brakeable_rad_s)
    pull_rad_s2 = 2 * TWIST_DAMPING_RATIO * bandwidth_rad_s * (closing_rad_s + dot(error.rate_rad_s, axis))
    outside_nm = outside_torque(vehicle, estimate)
    return dot(missing_axis, subtract(_gyroscopic_nm(vehicle, estimate), outside_nm)) - inertia_kg_m2 * pull_rad_s2


@kernel
def stand_in_dipole(
    missing_axis: Vec3, twisting_nm: float, field_tesla: Vec3, cancel_a_m2: Vec3, dump_a_m2: Vec3, limit_a_m2: Vec3
) -> Vec3:
    """The twist comes first. Dumping gets the dipole that is left, and only such as spares the missing axis."""
    lever = cross(field_tesla, missing_axis)
    reach = dot(lever, lever) + LEAST_REACH * dot(field_tesla, field_tesla) + TINY
    first_a_m2 = add_scaled(cancel_a_m2, twisting_nm / reach, lever)
    dump_a_m2, share = add_scaled(dump_a_m2, -dot(dump_a_m2, lever) / reach, lever), 1.0
    for axis in range(3):
        room_a_m2 = max(0.0, limit_a_m2[axis] - first_a_m2[axis] * math.copysign(1.0, dump_a_m2[axis]))
        if limit_a_m2[axis] > 0 and share * abs(dump_a_m2[axis]) > room_a_m2:
            share = room_a_m2 / abs(dump_a_m2[axis])
    return add_scaled(first_a_m2, share, dump_a_m2)


@kernel
def two_wheel_dipole(
    vehicle: Vehicle,
    missing_axis: Vec3,
    aim_body: Vec3,
    estimate: Estimate,
    error: ControlError,
    excess_nms: Vec3,
    dump_a_m2: Vec3,
    limit_a_m2: Vec3,
) -> Vec3:
    """While the wheels hold the aim, the twist gives way to dumping: a slew turns stored momentum into a spin."""
    axis, field_tesla = held_axis(missing_axis, aim_body), estimate.field_body_tesla
    twisting_nm = twisting_torque(vehicle, missing_axis, axis, estimate, error)
    cancel_a_m2 = scale(-1.0, estimate.residual_dipole_a_m2)
    if abs(dot(missing_axis, aim_body)) <= LEAST_LEAN:
        return stand_in_dipole(missing_axis, twisting_nm, field_tesla, cancel_a_m2, dump_a_m2, limit_a_m2)
    spin_rad_s = norm(excess_nms) / dot(missing_axis, apply(vehicle.inertia_kg_m2, axis))
    share = 1 / (1 + (spin_rad_s / HARMLESS_SPIN_RAD_S) ** 4)
    return add(add(cancel_a_m2, dump_a_m2), dipole_for(scale(share * twisting_nm, missing_axis), field_tesla))
