"""Quaternion feedback (Pecorilla 2022), and the tracking law that adds feed-forward to it."""

import math
from dataclasses import replace
from typing import Annotated

import numpy as np
from pydantic import Field

from physics.constants import DEGREE
from physics.flight.controllers.error import ControlError
from physics.flight.controllers.law import Basis, Law
from physics.geometry.quaternions import from_rotation_vector, to_rotation_vector, vector_part
from physics.geometry.vectors import Mat3, Vec3, add, apply, norm, scale, subtract
from physics.kernel import Record, kernel, seldom
from physics.keys import NonNegative, Positive, Table

BORROWED_MOMENTUM = 0.5  # of one wheel's, in a slew; the other half is for what the wheels already store
BRAKING_TORQUE = 0.4  # of one wheel's: a slew plans to brake gently, so that it can when a wheel is lost or busy


class FeedbackKeys(Table):
    """For `tracking`, `quaternion` and every slew."""

    bandwidth_rad_s: Positive | None = None
    damping_ratio: Positive = 0.9
    stiffness_nm: Positive | None = None
    """On the error quaternion's vector part, alike on all axes. It overrides the bandwidth."""
    damping_nm_s: Positive | None = None
    max_slew_deg_s: Positive = 3.0
    rough_slew_deg_s: NonNegative = 0.1
    """Once a MEKF's attitude has grown rough, an error within its doubt is closed at this rate. 0 sets no limit."""
    braking_deg_s2: Positive | None = None
    linear_limit_deg: Annotated[float, Field(gt=0, le=180)] = 10.0
    """A larger error is slewed out before `pid`, `mpc` or `h_infinity` takes over."""


class FeedbackGains(Record):
    stiffness_nm: Mat3  # on the error quaternion's vector part
    damping_nm_s: Mat3
    closing_rate_rad_s: float  # stiffness over damping
    max_slew_rad_s: float
    rough_slew_rad_s: float
    braking_rad_s2: float


def feedback_gains(keys: FeedbackKeys, basis: Basis) -> FeedbackGains:
    vehicle, bandwidth = basis.vehicle, basis.bandwidth_rad_s
    inertia = np.array(vehicle.inertia_kg_m2)
    stiffness = keys.stiffness_nm * np.eye(3) if keys.stiffness_nm else 2 * bandwidth**2 * inertia
    damping = keys.damping_nm_s * np.eye(3) if keys.damping_nm_s else 2 * keys.damping_ratio * bandwidth * inertia
    heaviest = np.linalg.eigvalsh(inertia)[-1]
    slew_rad_s = keys.max_slew_deg_s * DEGREE
    if not vehicle.max_body_torque_nm and not keys.stiffness_nm:
        borrowed_nms = BORROWED_MOMENTUM * vehicle.spin_inertia_kg_m2 * vehicle.max_wheel_speed_rad_s
        slew_rad_s = min(slew_rad_s, borrowed_nms / heaviest)
    usual_braking_rad_s2 = BRAKING_TORQUE * basis.torque_capacity_nm / heaviest
    return FeedbackGains(
        stiffness_nm=stiffness,
        damping_nm_s=damping,
        closing_rate_rad_s=np.trace(stiffness) / np.trace(damping),
        max_slew_rad_s=slew_rad_s,
        rough_slew_rad_s=keys.rough_slew_deg_s * DEGREE,
        braking_rad_s2=keys.braking_deg_s2 * DEGREE if keys.braking_deg_s2 else usual_braking_rad_s2,
    )


@seldom
def less_doubt(gains: FeedbackGains, doubt_rad: float, error: ControlError) -> ControlError:
    """A rough estimate wanders. To chase it would be a manoeuvre, which leaves the filter rougher still."""
    rotation_rad = to_rotation_vector(error.rotation)
    angle_rad, gentle_rad = norm(rotation_rad), 2 * gains.rough_slew_rad_s / gains.closing_rate_rad_s
    if gentle_rad == 0 or angle_rad <= gentle_rad:
        return error
    kept = max(gentle_rad, angle_rad - doubt_rad) / angle_rad
    return ControlError(from_rotation_vector(scale(kept, rotation_rad)), error.rate_rad_s, error.feed_forward_nm)


@kernel
def quaternion_law(gains: FeedbackGains, error: ControlError) -> Vec3:
    """A large error is shortened until it asks for no more rate than is allowed, or can be braked."""
    offset = vector_part(error.rotation)
    size = norm(offset)
    allowed_rad_s = min(gains.max_slew_rad_s, math.sqrt(4 * gains.braking_rad_s2 * size))
    if gains.closing_rate_rad_s * size > allowed_rad_s:
        offset = scale(allowed_rad_s / (gains.closing_rate_rad_s * size), offset)
    return subtract(scale(-1.0, apply(gains.stiffness_nm, offset)), apply(gains.damping_nm_s, error.rate_rad_s))


@kernel
def tracking_law(gains: FeedbackGains, error: ControlError) -> Vec3:
    """Grøtte et al. 2020, eq. 35."""
    return add(quaternion_law(gains, error), error.feed_forward_nm)


@kernel
def spin_axis_law(gains: FeedbackGains, error: ControlError) -> Vec3:
    """About body z alone, on the angle itself (Westfall 2015, eq. 53)."""
    half_angle_rad = math.atan2(error.rotation[3], error.rotation[0])
    return 0.0, 0.0, -gains.stiffness_nm[2][2] * half_angle_rad - gains.damping_nm_s[2][2] * error.rate_rad_s[2]


TRACKING = Law(
    name="tracking",
    keys=FeedbackKeys,
    keys_name="feedback",
    design=FeedbackGains,
    make_design=feedback_gains,
    torque=kernel(lambda gains, _, task: tracking_law(gains, task.error)),
)
QUATERNION = replace(
    TRACKING,
    name="quaternion",
    variant_of=TRACKING.name,
    torque=kernel(lambda gains, _, task: quaternion_law(gains, task.error)),
)
