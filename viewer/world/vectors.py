"""Arrows and arcs round the spacecraft. Those that lean away are drawn before it, and the others after."""

from itertools import product
from typing import NamedTuple

import numpy as np

from physics.commands.torques import PUSH_RAD_S2
from physics.flight.modes import Mode
from physics.kernel import Floats
from physics.spacecraft.pushes import push_torque
from scenes.languages import phrase, tr
from viewer import palette
from viewer.world.overlay import Overlay
from viewer.world.pose import Pose, unit
from viewer.world.satellite import Satellite, Spot, wheel_has_failed
from viewer.world.shapes import frame_along

HIDDEN_OPACITY = 0.4  # of an arrow behind the body, which shows through it
LONGEST_STRETCH = 2.0  # of an arrow on a tiny spacecraft; much more, and its tip would pass the eye
FIRST_NAME_PX, NAME_PITCHES_PX = 92, (21, 30)  # of the wheels: under the attitude ball, and closer if there are many
CORNERS = np.array(list(product((1, -1), repeat=3)))
EDGES = np.array([(one, other) for one in range(8) for other in range(one) if (one ^ other) in (1, 2, 4)]).T


class Arrow(NamedTuple):
    name: str
    colour: str
    width: float
    ends_px: Floats
    is_in_front: bool


def arrows_of(spot: Spot, pose: Pose, half: Floats, shown: set[str]) -> list[Arrow]:
    arrows = []
    if "vectors" in shown:
        arrows += [(pose.sun, 1.3, tr("Sun") if pose.sunlit > 0.5 else tr("Sun, behind the Earth"), palette.SUN, 2.6)]
        arrows += [(pose.field, 1.3, tr("Magnetic field"), palette.FIELD, 2.6)]
    if "axes" in shown and spot.radius_px > 60:
        is_camera = pose.camera[:, 2] @ pose.body > 0.999
        names = [tr("{axis}, camera", axis=name) if is_camera[axis] else name for axis, name in enumerate("xyz")]
        arrows += [(pose.body[:, axis], 0.85, names[axis], palette.AXES[axis], 1.7) for axis in range(3)]
    if not arrows:
        return []
    ways, lengths = np.array([each[0] for each in arrows]), np.array([each[1] for each in arrows])
    exits = (half / (np.abs(ways @ pose.body) + 1e-9)).min(axis=1)
    reaches = np.maximum(lengths * min(LONGEST_STRETCH, max(1.0, 50 / spot.radius_px)), exits + 0.38)
    ends_px = spot.pixels(np.array([exits + 0.03, reaches]).T[..., None] * ways[:, None])
    return [
        Arrow(*each[2:], ends, lean > 0) for each, ends, lean in zip(arrows, ends_px, ways @ spot.axes[2], strict=True)
    ]


def draw_arrows(overlay: Overlay, arrows: list[Arrow], in_front: bool) -> None:
    for name, colour, width, ends_px, is_in_front in arrows:
        if is_in_front == in_front:
            overlay.arrow(ends_px, colour, width)
            overlay.label(name, ends_px[1] + 8 * unit(ends_px[1] - ends_px[0]), colour)
        elif in_front:
            overlay.arrow(ends_px, colour, width, HIDDEN_OPACITY)


def draw_ghost(overlay: Overlay, spot: Spot, pose: Pose, half: Floats) -> None:
    """Where the software believes the body is. It shows only once the two can be told apart."""
    apart_px = spot.radius_px * float(np.abs(pose.believed - pose.body).max())
    if apart_px > 0.6 and pose.mode != Mode.DORMANT:
        pixels = spot.pixels(1.02 * CORNERS * half @ pose.believed.T)
        overlay.pen(palette.TEXT, min(0.85, apart_px / 2), dashed=True)
        overlay.segments(*pixels[EDGES])
        overlay.label(tr("Its own estimate"), pixels[pixels[:, 1].argmin()], palette.MUTED)


def draw_torques(overlay: Overlay, spot: Spot, pose: Pose, inertia_kg_m2: Floats, step_s: float) -> None:
    pushed_nm = push_torque(pose.snapshot.state.pushes, pose.mode != Mode.MANUAL, pose.t_s, step_s)
    wheels_nm = pose.snapshot.sample.control_torque_nm
    torques = [(tr("Wheels"), wheels_nm, 0.82, palette.SKY), (tr("Push"), pushed_nm, 1.05, palette.PUSH)]
    for name, torque_nm, radius, colour in torques:
        strength = min(1.0, float(np.linalg.norm(np.linalg.solve(inertia_kg_m2, torque_nm))) / PUSH_RAD_S2)
        if strength > 0.12:
            plane = frame_along(pose.body @ torque_nm)[:2]
            x, y = plane @ (spot.axes[2] + 0.3 * spot.axes[1])
            angles = np.arctan2(y, x) + np.linspace(-1.5, 1.5, 24) * strength**0.5
            points = spot.pixels(radius * np.column_stack([np.cos(angles), np.sin(angles)]) @ plane)
            overlay.arrow(points, colour, 4.0, 0.9)
            overlay.label(name, points[-1], colour)


def name_wheels(overlay: Overlay, spot: Spot, pose: Pose, satellite: Satellite) -> None:
    hubs_px = [spot.pixels(pose.body @ place) for place in satellite.wheel_places]
    room_px = (spot.centre_px[1] - FIRST_NAME_PX) / max(1, len(hubs_px))
    pitch_px = min(max(room_px, NAME_PITCHES_PX[0]), NAME_PITCHES_PX[1])
    top_px = max(FIRST_NAME_PX, spot.centre_px[1] - pitch_px * len(hubs_px))
    for line, index in enumerate(sorted(range(len(hubs_px)), key=lambda each: hubs_px[each][1])):
        failed = wheel_has_failed(pose, index)
        end_px = np.array([spot.centre_px[0] + 0.75 * spot.radius_px, top_px + pitch_px * line])
        overlay.pen(palette.TEXT, 0.45)
        overlay.line(np.array([hubs_px[index], end_px, end_px + np.array([12, 0])]))
        text = phrase("Wheel {number}: failed") if failed else phrase("Wheel {number}: {speed} turns/min")
        words = tr(text, number=index + 1, speed=round(pose.snapshot.sample.wheel_rpm[index]))
        overlay.label(words, end_px, palette.WARNING if failed else palette.TEXT)
