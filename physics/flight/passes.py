"""Whether a pass over the cloud is on, by the on-board orbit."""

import math

from physics.constants import DEGREE
from physics.environment.ash import Cloud
from physics.environment.orbit import OrbitState
from physics.geometry.frames import elevation, orbit_rate
from physics.geometry.vectors import Vec3, add_scaled, dot, norm, scale, subtract, unit
from physics.kernel import kernel

DAYLIGHT_RAD = 5 * DEGREE  # the Sun's least height over the cloud, for a picture


@kernel
def _elevation_of(position_m: Vec3, cloud: Cloud) -> float:
    return elevation(cloud.vertical, subtract(position_m, cloud.position_m))


@kernel
def pass_is_on(here: OrbitState, cloud: Cloud, pre_slew_s: float, min_elevation_rad: float, by_night: bool) -> bool:
    """From the pre-slew (Pecorilla 2022, section 5.4.1) until the cloud sets, for a high pass."""
    is_too_dark = not by_night and dot(cloud.vertical, here.sun_direction) < math.sin(DAYLIGHT_RAD)
    if is_too_dark or dot(cloud.vertical, here.position_m) < 0:
        return False
    turn = orbit_rate(here.position_m, here.velocity_m_s)
    normal, angle_rad = unit(turn), norm(turn) * pre_slew_s
    overhead = unit(add_scaled(cloud.position_m, -dot(cloud.position_m, normal), normal))
    if _elevation_of(scale(norm(here.position_m), overhead), cloud) < min_elevation_rad:
        return False
    ahead_m = add_scaled(
        scale(math.cos(angle_rad), here.position_m), math.sin(angle_rad) / norm(turn), here.velocity_m_s
    )
    return max(_elevation_of(here.position_m, cloud), _elevation_of(ahead_m, cloud)) > 0
