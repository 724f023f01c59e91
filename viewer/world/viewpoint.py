"""The five views, and the eased moves between them."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from physics.constants import DEGREE
from physics.geometry.quaternions import as_quaternion, from_axes
from physics.kernel import Floats
from viewer.world.pose import RADIUS_KM, ROUNDED, Pose, across, axes_of, ground_range_km, on_ground, unit, vertical_of

MOVE_S, FOLLOW_S = 0.9, 0.5
SUNKEN_KM = 1.0  # a place that is only this far into the ground, along the line of sight, is still seen
SHOULDERS = {  # the turn from the cloud and any fixed dip, in radians; the spacecraft's place, right and up; its size
    "chase": (0.36, 0.0, -0.38, 0.06, 0.25),
    "cutaway": (1.35, 0.3, -0.05, 0.0, 0.44),
    "game": (0.1, 0.0, -0.55, 0.08, 0.3),
}
CHASE_KM = 0.5  # far enough that lines seem to leave the spacecraft, and too near to move the Earth


@dataclass(frozen=True)
class Viewpoint:
    position_km: Floats
    axes: Floats  # rows: right, up and back
    half_height: float  # the tangent of half the vertical field of view
    craft_share: float  # the spacecraft's radius, as a share of the view's height; it is never to scale

    def local(self, places_km: Floats) -> Floats:
        return np.asarray((places_km - self.position_km) @ self.axes.T)

    def pixels(self, local: Floats, size: tuple[float, float]) -> Floats:
        focal_px = size[1] / (2 * self.half_height)
        return np.asarray(
            local[..., :2] / np.minimum(local[..., 2:], -1e-9) * (-focal_px, focal_px) + (size[0] / 2, size[1] / 2)
        )

    def uniforms(self, size: tuple[int, int]) -> dict[str, Floats]:
        """As the shaders take it."""
        right, up, back = self.axes
        return {
            "eye": self.position_km / RADIUS_KM,
            "forward": -back,
            "right": right * self.half_height * size[0] / size[1],
            "up": up * self.half_height,
        }

    def sees(self, places_km: Floats) -> NDArray[np.bool_]:
        """Whether the Earth leaves each place in sight."""
        origin = self.position_km * ROUNDED
        lines = places_km * ROUNDED - origin
        lengths_km = np.sqrt(np.vecdot(lines, lines)) + 1e-9
        lowest_at_km = (lines @ origin) / -lengths_km
        checked_km = np.maximum(0.0, np.minimum(lowest_at_km, lengths_km - SUNKEN_KM))
        return np.asarray(checked_km * (2 * lowest_at_km - checked_km) <= max(0.0, origin @ origin - RADIUS_KM**2))

    def ground_at(self, x: float, y: float, size: tuple[float, float]) -> Floats | None:
        ray = unit(np.array([x - size[0] / 2, size[1] / 2 - y, -size[1] / (2 * self.half_height)]) @ self.axes)
        range_km = float(ground_range_km(self.position_km, ray))
        return vertical_of(self.position_km + range_km * ray) if math.isfinite(range_km) else None


def _looking(frame: Floats, heading_rad: float, dip_rad: float) -> Floats:
    """The frame's columns are ahead, right and down."""
    level = np.array([math.cos(heading_rad), math.sin(heading_rad), 0])
    back = -(math.cos(dip_rad) * level + (0, 0, math.sin(dip_rad)))
    right = np.array([-level[1], level[0], 0])
    return np.asarray(np.array([right, across(back, right), back]) @ frame.T)


def _ramp(value: float, low: float, high: float) -> float:
    share = min(1.0, max(0.0, (value - low) / (high - low)))
    return share * share * (3 - 2 * share)


def payload_viewpoint(position_km: Floats, camera: Floats, field_of_view_deg: float) -> Viewpoint:
    """The camera's x is up in the picture, and its y to the right."""
    return Viewpoint(
        position_km,
        np.array([camera[:, 1], camera[:, 0], -camera[:, 2]]),
        math.tan(field_of_view_deg * DEGREE / 2),
        0.0,
    )


class Director:
    def __init__(self, field_of_view_deg: float, view: str = "chase") -> None:
        self.view, self._field_of_view_deg = view, field_of_view_deg
        self._wanted = np.zeros(3)  # the user's turn and tilt in radians, and the logarithm of the zoom
        self._offsets = np.zeros(3)
        self._gaze: Floats | None = None  # the chase view's own heading and dip
        self._last: tuple[Viewpoint, Floats] | None = None
        self._leaving: tuple[Viewpoint, Floats] | None = None
        self._moved_s = 0.0

    @property
    def is_moving(self) -> bool:
        return self._leaving is not None or bool(np.abs(self._wanted - self._offsets).max() > 1e-3)

    @property
    def framing(self) -> dict[str, float]:
        """As a tour's step holds it."""
        turn_rad, tilt_rad, closer = self._wanted.tolist()
        turn_deg = round(math.remainder(turn_rad / DEGREE, 360))
        return {"turn_deg": turn_deg, "tilt_deg": round(tilt_rad / DEGREE), "zoom": round(math.exp(closer), 2)}

    def show(self, view: str, turn_deg: float = 0.0, zoom: float = 1.0, tilt_deg: float | None = None) -> None:
        self._wanted = np.array([turn_deg * DEGREE, (tilt_deg or 0.0) * DEGREE, math.log(zoom)])
        if view != self.view:
            self.view, self._leaving, self._moved_s, self._offsets = view, self._last, 0.0, np.zeros(3)

    def nudge(self, turn_rad: float = 0.0, tilt_rad: float = 0.0, closer: float = 0.0) -> None:
        self._wanted = np.clip(
            self._wanted + np.array([turn_rad, tilt_rad, closer]), (-np.inf, -2, -1.2), (np.inf, 1.4, 1.2)
        )
        self._offsets[:2] = self._wanted[:2]

    def viewpoint(self, pose: Pose, elapsed_s: float) -> Viewpoint:
        follow = 1 - math.exp(-elapsed_s / FOLLOW_S)
        self._offsets += follow * (self._wanted - self._offsets)
        views = {**dict.fromkeys(SHOULDERS, self._chase), "orbit": self._orbit, "target": self._from_target}
        if self.view in views:
            viewpoint = views[self.view](pose, follow)
        else:
            viewpoint = payload_viewpoint(pose.position_km, pose.camera, self._field_of_view_deg)
        self._moved_s += elapsed_s
        if self._leaving and self._moved_s < MOVE_S:
            viewpoint = _between(*self._leaving, viewpoint, pose.position_km, _ramp(self._moved_s, 0, MOVE_S))
        else:
            self._leaving = None
        self._last = viewpoint, pose.position_km
        return viewpoint

    def _chase(self, pose: Pose, follow: float) -> Viewpoint:
        """Over the spacecraft's shoulder: along the track, and towards the cloud once that is near."""
        frame, (turn, tilt, closer) = pose.orbit_axes, self._offsets
        ahead, side, down = unit(pose.cloud_km - pose.position_km) @ frame
        interest = _ramp(pose.snapshot.sample.target_elevation_deg, -22, -8)
        horizon_rad = math.acos(min(1.0, RADIUS_KM / float(np.linalg.norm(pose.position_km))))
        dip_rad = horizon_rad + interest * min(0.38, max(0.0, math.asin(down) - horizon_rad - 0.1) * 0.75)
        gaze = np.array([interest * math.atan2(side, ahead), dip_rad + 0.1])
        if self._gaze is not None and follow < 1:
            gaze = self._gaze + follow * ((gaze - self._gaze + math.pi) % (2 * math.pi) - math.pi)
        self._gaze, (aside_rad, dip_rad, right, up, share) = gaze, SHOULDERS[self.view]
        axes = _looking(frame, gaze[0] + turn - aside_rad, (dip_rad or gaze[1]) + tilt)
        towards_craft = np.array([right, up, -1]) @ axes
        return Viewpoint(pose.position_km - CHASE_KM * towards_craft, axes, 0.56, share * math.exp(closer))

    def _orbit(self, pose: Pose, _: float) -> Viewpoint:
        (turn, tilt, closer), (x, y, z) = self._offsets, unit(pose.position_km)
        pole = np.array([[1.0, 0, 0], [0, -1, 0], [0, 0, -1]])
        axes = _looking(pole, math.pi - math.atan2(y, x) - 0.45 + turn, min(1.5, max(-1.5, 0.65 * math.asin(z) + tilt)))
        range_km = RADIUS_KM + 3.3 * float(np.linalg.norm(pose.position_km)) * math.exp(-1.6 * closer)
        return Viewpoint(range_km * axes[2], axes, 0.33, 0.045)

    def _from_target(self, pose: Pose, _: float) -> Viewpoint:
        """From an aircraft beside the cloud, looking past it at the spacecraft."""
        (turn, tilt, closer), down = self._offsets, -vertical_of(pose.cloud_km)
        right = across(down, pose.position_km - pose.cloud_km + 1e-6)
        frame = np.array([across(right, down), right, down]).T
        height_km = max(5.0, 1.15 * float(np.linalg.norm(pose.cloud_km * ROUNDED) - RADIUS_KM))
        level = _looking(frame, turn, 0.0)
        position_km = on_ground(vertical_of(pose.cloud_km + 62 * math.exp(-closer) * level[2]), height_km)
        rise_rad = max(0.0, math.asin(float(unit(position_km - pose.position_km) @ down)))
        return Viewpoint(
            position_km, _looking(frame, turn, 0.1 - rise_rad / 2 + tilt), math.tan(0.36 + rise_rad / 2.3), 0.06
        )


def _between(old: Viewpoint, old_craft_km: Floats, new: Viewpoint, craft_km: Floats, share: float) -> Viewpoint:
    one, other = (np.array(from_axes(*map(tuple, each.axes.tolist()))) for each in (old, new))
    axes = axes_of(as_quaternion((1 - share) * one + share * np.copysign(1, one @ other) * other)).T
    offsets = [
        each.axes @ (each.position_km - place) + (0, 0, 1e-3) for each, place in ((old, old_craft_km), (new, craft_km))
    ]
    range_km = np.linalg.norm(offsets[0]) ** (1 - share) * np.linalg.norm(offsets[1]) ** share
    position_km = craft_km + range_km * unit((1 - share) * unit(offsets[0]) + share * unit(offsets[1])) @ axes
    position_km *= max(1.0, (RADIUS_KM + 5) / float(np.linalg.norm(position_km * ROUNDED)))
    half_height = old.half_height + share * (new.half_height - old.half_height)
    return replace(
        new,
        position_km=position_km,
        axes=axes,
        half_height=half_height,
        craft_share=old.craft_share + share * (new.craft_share - old.craft_share),
    )
