"""The orbit frame and the WGS84 ellipsoid."""

import math

from physics.constants import WGS84_FLATTENING, WGS84_RADIUS_M
from physics.geometry.quaternions import Quat, from_axes, into_body
from physics.geometry.vectors import Vec3, angle_between, cross, dot, scale, subtract, unit
from physics.kernel import kernel

ECCENTRICITY_SQUARED = WGS84_FLATTENING * (2 - WGS84_FLATTENING)
# Body z along the track and x to nadir, as TechEdSat flies (Westfall 2015).
ALONG_TRACK_IN_ORBIT: Quat = (0.0, math.sqrt(0.5), 0.0, math.sqrt(0.5))


@kernel
def orbit_frame(position_m: Vec3, velocity_m_s: Vec3) -> Quat:
    """The orbit frame (LVLH: local vertical, local horizontal) to GCRF.

    It has z to nadir, y against the orbit normal, and x along the track.
    """
    nadir = scale(-1.0, unit(position_m))
    against_normal = unit(cross(velocity_m_s, position_m))
    return from_axes(cross(against_normal, nadir), against_normal, nadir)


@kernel
def orbit_rate(position_m: Vec3, velocity_m_s: Vec3) -> Vec3:
    """How the orbit frame turns, in GCRF."""
    return scale(1.0 / dot(position_m, position_m), cross(position_m, velocity_m_s))


@kernel
def orbit_relative_rate(attitude: Quat, rate_rad_s: Vec3, position_m: Vec3, velocity_m_s: Vec3) -> Vec3:
    """The body's rate less the orbit frame's, in body axes."""
    return subtract(rate_rad_s, into_body(attitude, orbit_rate(position_m, velocity_m_s)))


@kernel
def vertical_at(latitude_rad: float, longitude_rad: float) -> Vec3:
    """The Earth-fixed normal to the ellipsoid. As a position, it has no trouble at poles or date line."""
    level = math.cos(latitude_rad)
    return level * math.cos(longitude_rad), level * math.sin(longitude_rad), math.sin(latitude_rad)


@kernel
def latitude_longitude(vertical: Vec3) -> tuple[float, float]:
    level = math.sqrt(vertical[0] ** 2 + vertical[1] ** 2)
    return math.atan2(vertical[2], level), math.atan2(vertical[1], vertical[0])


@kernel
def place_at(vertical: Vec3, height_m: float) -> Vec3:
    """The Earth-fixed position at a height above the ellipsoid."""
    curvature_m = WGS84_RADIUS_M / math.sqrt(1 - ECCENTRICITY_SQUARED * vertical[2] ** 2)
    return (
        (curvature_m + height_m) * vertical[0],
        (curvature_m + height_m) * vertical[1],
        (curvature_m * (1 - ECCENTRICITY_SQUARED) + height_m) * vertical[2],
    )


@kernel
def vertical_and_height(fixed_m: Vec3) -> tuple[Vec3, float]:
    """The inverse of `place_at`; each round gains more than two digits."""
    vertical = unit(fixed_m)
    for _ in range(4):
        curvature_m = WGS84_RADIUS_M / math.sqrt(1 - ECCENTRICITY_SQUARED * vertical[2] ** 2)
        vertical = unit((fixed_m[0], fixed_m[1], fixed_m[2] + ECCENTRICITY_SQUARED * curvature_m * vertical[2]))
    return vertical, dot(subtract(fixed_m, place_at(vertical, 0.0)), vertical)


@kernel
def elevation(vertical: Vec3, line_of_sight: Vec3) -> float:
    return math.pi / 2 - angle_between(vertical, line_of_sight)


def east_north(vertical: Vec3) -> tuple[Vec3, Vec3]:
    _, longitude_rad = latitude_longitude(vertical)
    east = (-math.sin(longitude_rad), math.cos(longitude_rad), 0.0)
    return east, cross(vertical, east)


def travelled(vertical: Vec3, bearing_rad: float, arc_rad: float) -> Vec3:
    """Where a great circle leads, given its bearing clockwise from north."""
    east, north = east_north(vertical)
    x, y, z = (
        math.cos(arc_rad) * up + math.sin(arc_rad) * (math.sin(bearing_rad) * e + math.cos(bearing_rad) * n)
        for up, e, n in zip(vertical, east, north, strict=True)
    )
    return x, y, z
