"""The path along which the aim moves to a new place, gently enough for the control law to follow."""

import numpy as np

from physics.environment.ash import CloudTrack, Waypoint, aim_point, track_through
from physics.flight.seeker.frames import Briefing, Frame, sight_of
from physics.geometry.vectors import Vec3, angle_between, as_vector
from physics.imaging.maps import LocalMap
from physics.kernel import Floats

BEYOND_S = 1800.0  # past the end of any pass


def steer(aim: CloudTrack, goal: Vec3, height_m: float, drift_m_s: Floats, frame: Frame, told: Briefing) -> CloudTrack:
    """From where the aim will be when this takes effect, at an even rate, and then on with the goal's drift."""
    start, start_m, _ = aim_point(aim, frame.t_s + told.latency_s)
    chart = LocalMap(goal)
    turn_rad = angle_between(*map(as_vector, sight_of(frame.camera, np.array([start, goal]), height_m).lines))
    span_s = max(told.interval_s, turn_rad / told.slew_rad_s)
    return track_through(
        [
            Waypoint(
                t_s=frame.t_s + told.latency_s + after_s,
                vertical=chart.vertical(
                    left * chart.points_m(start) + (1 - left) * (told.latency_s + after_s) * drift_m_s
                ),
                height_m=height_m + left * (start_m - height_m),
            )
            for after_s, left in ((0.0, 1.0), (span_s, 0.0), (span_s + BEYOND_S, 0.0))
        ]
    )
