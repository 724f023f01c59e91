"""Where to point: the reference attitude, rate and acceleration for each aim."""

import math
from enum import IntEnum
from typing import NamedTuple

from physics.constants import EARTH_GM
from physics.environment.ash import Cloud, CloudTrack, cloud_at
from physics.environment.ephemeris import Ephemeris
from physics.environment.orbit import OrbitState
from physics.geometry.frames import ALONG_TRACK_IN_ORBIT, orbit_frame, orbit_rate
from physics.geometry.quaternions import (
    IDENTITY,
    Quat,
    conjugate,
    from_rotation_vector,
    into_body,
    multiply,
    nearest_with_axis,
    relative,
    rotate,
    shortest_arc,
    to_rotation_vector,
    turned,
    vector_part,
)
from physics.geometry.vectors import Z_AXIS, ZERO, Vec3, add, add_scaled, clamp, cross, dot, norm, scale, subtract, unit
from physics.kernel import Record, kernel

DIFFERENCE_S = 0.25  # for the target's rate and acceleration: short beside a pass, and long beside rounding

SKY_ROLL_RAD_S = 0.01  # at most: ten times the orbit's rate, and slow enough for a star tracker

SERIES_SINE = 1e-4  # under this, two terms give the arcsine to rounding, and sooner


class Aim(IntEnum):
    NADIR = 0
    CLOUD = 1
    SUN = 2
    INERTIAL = 3
    SCAN = 4
    SPIN = 5
    FIELD = 6


class Goal(Record):
    aim: Aim
    since_s: float
    captured: bool  # until then, the goal follows the estimated attitude
    attitude: Quat  # in GCRF; for a scan, in the orbit frame at its start
    sun_axis_body: Vec3
    scan_rate_rad_s: Vec3
    spin_from_rad: float
    spin_to_rad: float
    spin_rate_rad_s: float
    is_mounted: bool  # the next is not the identity
    mounting: Quat  # to the body from the camera's frame, which is the orbit frame at nadir
    magnet_axis_body: Vec3
    is_loose: bool  # the turn about the axis that matters is left to itself
    sun_spin_rad_s: float


class Reference(NamedTuple):
    """Rate and acceleration are in GCRF."""

    attitude: Quat
    rate_rad_s: Vec3
    acceleration_rad_s2: Vec3


@kernel
def mounting_of(goal: Goal) -> Quat:
    return goal.mounting if goal.is_mounted else IDENTITY


@kernel
def _of_body(goal: Goal, camera_attitude: Quat) -> Quat:
    return multiply(camera_attitude, conjugate(goal.mounting)) if goal.is_mounted else camera_attitude


@kernel
def _facing_sun(goal: Goal, here: OrbitState) -> Quat:
    return nearest_with_axis(goal.attitude, goal.sun_axis_body, here.sun_direction)


@kernel
def roll_towards_sky(goal: Goal, head_body: Vec3, here: OrbitState, span_s: float) -> None:
    """Turn the goal about the Sun, so that a star tracker's head stays as near the zenith as it can."""
    leaning = dot(here.sun_direction, cross(rotate(goal.attitude, head_body), unit(here.position_m)))
    goal.sun_spin_rad_s = SKY_ROLL_RAD_S * leaning
    goal.attitude = turned(goal.attitude, scale(goal.sun_spin_rad_s * span_s, goal.sun_axis_body))


@kernel
def capture(goal: Goal, attitude: Quat, here: OrbitState) -> None:
    """Start the goal from the present attitude."""
    goal.attitude = attitude
    if goal.aim == Aim.SUN:
        goal.attitude = _facing_sun(goal, here)
    elif goal.aim == Aim.SCAN:
        goal.attitude = relative(orbit_frame(here.position_m, here.velocity_m_s), attitude)


@kernel
def spin_angle(goal: Goal, t_s: float) -> float:
    turn_rad = goal.spin_to_rad - goal.spin_from_rad
    return goal.spin_from_rad + clamp(turn_rad, goal.spin_rate_rad_s * (t_s - goal.since_s))


@kernel
def _facing_cloud(here: OrbitState, cloud: Cloud, ahead_s: float) -> Quat:
    """The orbit frame, tilted by the least rotation that puts the camera on the cloud."""
    gravity = scale(-EARTH_GM / norm(here.position_m) ** 3, here.position_m)
    position_m = add_scaled(here.position_m, ahead_s, add_scaled(here.velocity_m_s, ahead_s / 2, gravity))
    frame = orbit_frame(position_m, add_scaled(here.velocity_m_s, ahead_s, gravity))
    sight = unit(subtract(add_scaled(cloud.position_m, ahead_s, cloud.velocity_m_s), position_m))
    return multiply(frame, shortest_arc(Z_AXIS, into_body(frame, sight)))


@kernel
def _track_cloud(here: OrbitState, cloud: Cloud) -> Reference:
    attitude = _facing_cloud(here, cloud, 0.0)
    behind = scale(2.0, vector_part(relative(attitude, _facing_cloud(here, cloud, -DIFFERENCE_S))))
    ahead = scale(2.0, vector_part(relative(attitude, _facing_cloud(here, cloud, DIFFERENCE_S))))
    rate = scale(0.5 / DIFFERENCE_S, subtract(ahead, behind))
    return Reference(attitude, rotate(attitude, rate), rotate(attitude, scale(DIFFERENCE_S**-2, add(ahead, behind))))


@kernel
def reference_for(goal: Goal, track: CloudTrack, ephemeris: Ephemeris, here: OrbitState, t_s: float) -> Reference:
    if goal.aim == Aim.CLOUD:
        attitude, rate, acceleration = _track_cloud(here, cloud_at(track, ephemeris, t_s))
        return Reference(_of_body(goal, attitude), rate, acceleration)
    if goal.aim == Aim.SUN:
        return Reference(_facing_sun(goal, here), scale(goal.sun_spin_rad_s, here.sun_direction), ZERO)
    if goal.aim == Aim.FIELD:
        return Reference(nearest_with_axis(goal.attitude, goal.magnet_axis_body, unit(here.field_tesla)), ZERO, ZERO)
    if goal.aim == Aim.INERTIAL:
        return Reference(goal.attitude, ZERO, ZERO)
    frame, frame_rate = orbit_frame(here.position_m, here.velocity_m_s), orbit_rate(here.position_m, here.velocity_m_s)
    if goal.aim == Aim.SCAN:  # a constant rate relative to the orbit frame (Grøtte et al. 2020, eq. 24, 25)
        swept = from_rotation_vector(scale(t_s - goal.since_s, goal.scan_rate_rad_s))
        attitude = multiply(frame, multiply(goal.attitude, swept))
        scan_rate = rotate(attitude, goal.scan_rate_rad_s)
        return Reference(attitude, add(frame_rate, scan_rate), cross(frame_rate, scan_rate))
    if goal.aim == Aim.SPIN:  # the ramp is not fed forward (Westfall 2015)
        half_rad = spin_angle(goal, t_s) / 2
        frame = multiply(multiply(frame, ALONG_TRACK_IN_ORBIT), (math.cos(half_rad), 0.0, 0.0, math.sin(half_rad)))
        return Reference(frame, frame_rate, ZERO)
    return Reference(_of_body(goal, frame), frame_rate, ZERO)


@kernel
def aim_axis(goal: Goal) -> Vec3:
    """The body axis that matters most: that of the cells, the magnet or the camera."""
    if goal.aim == Aim.SUN:
        return goal.sun_axis_body
    if goal.aim == Aim.FIELD:
        return goal.magnet_axis_body
    return rotate(goal.mounting, Z_AXIS) if goal.is_mounted else Z_AXIS


@kernel
def loosened(goal: Goal, reference: Quat, attitude: Quat) -> Quat:
    """For a loose goal, the reference with whatever turn about its axis the body has."""
    if not goal.is_loose:
        return reference
    return nearest_with_axis(attitude, aim_axis(goal), rotate(reference, aim_axis(goal)))


@kernel
def pointing_error(goal: Goal, reference: Quat, attitude: Quat) -> float:
    """The angle between the axis that matters and its aim, or the whole rotation if all axes matter."""
    error = relative(reference, attitude)
    if goal.aim == Aim.SPIN:
        return 2 * math.atan2(abs(error[3]), error[0])
    if goal.aim == Aim.INERTIAL or goal.aim == Aim.SCAN:
        return norm(to_rotation_vector(error))
    sine = norm(cross(vector_part(error), aim_axis(goal)))
    return 2 * sine + sine**3 / 3 if sine < SERIES_SINE else 2 * math.asin(min(1.0, sine))
