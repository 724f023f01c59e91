"""Quaternion feedback (Pecorilla 2022), and the tracking law that adds feed-forward to it."""

import math

from physics.flight.controllers.error import ControlError
from physics.geometry.quaternions import vector_part
from physics.geometry.vectors import Mat3, Vec3, add, apply, norm, scale, subtract
from physics.kernel import Record, kernel


class FeedbackGains(Record):
    stiffness_nm: Mat3  # on the error quaternion's vector part
    damping_nm_s: Mat3
    closing_rate_rad_s: float  # stiffness over damping
    max_slew_rad_s: float
    braking_rad_s2: float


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
