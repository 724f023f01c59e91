"""One point of an ash cloud as it drifts: its true centre, its forecast place, or the camera's aim."""

from typing import Annotated, NamedTuple

import numpy as np

from physics.constants import MEAN_RADIUS_M
from physics.environment.ephemeris import Ephemeris, earth_spin, gcrf_to_fixed
from physics.geometry.frames import place_at, travelled
from physics.geometry.vectors import ZERO, Vec3, add, apply_transposed, blend, cross, norm, scale, subtract, unit
from physics.kernel import Array, Record, kernel

MAX_WAYPOINTS = 8
DRIFT_S = 6 * 3600.0  # a forecast of one wind is not followed for longer


class Waypoint(Record):
    t_s: float
    vertical: Vec3
    height_m: float


class CloudTrack(Record):
    """The point moves steadily from waypoint to waypoint, and rests before the first and after the last."""

    count: int
    waypoints: Annotated[Array[Waypoint], MAX_WAYPOINTS]


def track_through(waypoints: list[Waypoint]) -> CloudTrack:
    return CloudTrack(count=len(waypoints), waypoints=waypoints)


def drift(
    start: Vec3, height_m: float, bearing_rad: float, speed_m_s: float, from_s: float, span_s: float
) -> list[Waypoint]:
    ages_s = np.linspace(0, span_s, MAX_WAYPOINTS).tolist() if speed_m_s else [0.0]
    return [
        Waypoint(
            t_s=from_s + age_s,
            vertical=travelled(start, bearing_rad, speed_m_s * age_s / MEAN_RADIUS_M),
            height_m=height_m,
        )
        for age_s in ages_s
    ]


class Cloud(NamedTuple):
    position_m: Vec3  # GCRF
    velocity_m_s: Vec3
    vertical: Vec3


@kernel
def aim_point(track: CloudTrack, t_s: float) -> tuple[Vec3, float, Vec3]:
    """The Earth-fixed vertical, height and drift velocity."""
    index = 0
    while index < track.count and track.waypoints[index].t_s <= t_s:
        index += 1
    before, after = track.waypoints[max(index - 1, 0)], track.waypoints[min(index, track.count - 1)]
    span_s = after.t_s - before.t_s
    if span_s <= 0:
        return before.vertical, before.height_m, ZERO
    fraction = (t_s - before.t_s) / span_s
    vertical = unit(blend(before.vertical, after.vertical, fraction))
    height_m = before.height_m + fraction * (after.height_m - before.height_m)
    drift_m_s = scale(norm(place_at(vertical, height_m)) / span_s, subtract(after.vertical, before.vertical))
    return vertical, height_m, drift_m_s


@kernel
def cloud_at(track: CloudTrack, ephemeris: Ephemeris, t_s: float) -> Cloud:
    vertical, height_m, drift_m_s = aim_point(track, t_s)
    to_fixed = gcrf_to_fixed(ephemeris, t_s)
    position_m = apply_transposed(to_fixed, place_at(vertical, height_m))
    velocity_m_s = add(cross(earth_spin(ephemeris), position_m), apply_transposed(to_fixed, drift_m_s))
    return Cloud(position_m, velocity_m_s, apply_transposed(to_fixed, vertical))
