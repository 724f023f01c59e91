"""The ground's orbit determination, whose result goes up to the spacecraft."""

import math

from physics.bus import Uplink
from physics.environment.orbit import OrbitState
from physics.geometry.quaternions import from_rotation_vector, rotate
from physics.geometry.vectors import cross, norm, scale, unit
from physics.kernel import Record, kernel
from physics.noise import Stream, uniform


class TrackingDesign(Record):
    error_m: float  # the bound along the track, and on its growth in one orbit
    uplinks_at_contacts: bool


class Tracking(Record):
    stream: Stream
    is_asked: bool


@kernel
def determine_orbit(design: TrackingDesign, tracking: Tracking, here: OrbitState, uplink: Uplink) -> None:
    """Tracking errs chiefly in the place along the orbit and in the period, so only those are wrong here."""
    angle_rad = design.error_m / norm(here.position_m)
    normal = unit(cross(here.position_m, here.velocity_m_s))
    ahead = from_rotation_vector(scale(angle_rad * uniform(tracking.stream), normal))
    faster = 1 + angle_rad * uniform(tracking.stream) / (6 * math.pi)  # the period changes by three times this share
    uplink.position_m, uplink.velocity_m_s = (
        rotate(ahead, here.position_m),
        scale(faster, rotate(ahead, here.velocity_m_s)),
    )
