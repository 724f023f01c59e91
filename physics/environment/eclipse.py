"""The Earth's conical shadow (Montenbruck and Gill 2000, section 3.4.2)."""

import math

from physics.constants import EARTH_RADIUS_M, SUN_RADIUS_M
from physics.geometry.vectors import Vec3, angle_between, clamp, dot, norm, scale, subtract
from physics.kernel import kernel


@kernel
def sunlit_fraction(position_m: Vec3, sun_m: Vec3) -> float:
    """How much of the Sun's disc can be seen."""
    if dot(position_m, sun_m) > 0:
        return 1.0
    to_sun_m = subtract(sun_m, position_m)
    sun_rad = math.asin(SUN_RADIUS_M / norm(to_sun_m))
    earth_rad = math.asin(min(1.0, EARTH_RADIUS_M / norm(position_m)))
    apart_rad = angle_between(to_sun_m, scale(-1.0, position_m))
    if apart_rad >= earth_rad + sun_rad:
        return 1.0
    if apart_rad <= earth_rad - sun_rad:
        return 0.0
    to_chord = (apart_rad**2 + sun_rad**2 - earth_rad**2) / (2 * apart_rad)
    hidden = (
        sun_rad**2 * math.acos(clamp(to_chord / sun_rad, 1.0))
        + earth_rad**2 * math.acos(clamp((apart_rad - to_chord) / earth_rad, 1.0))
        - apart_rad * math.sqrt(max(0.0, sun_rad**2 - to_chord**2))
    )
    return min(1.0, max(0.0, 1 - hidden / (math.pi * sun_rad**2)))
