"""What floats over the picture: status, reticle, map, attitude ball and captions."""

import math
import textwrap
from functools import cache

import numpy as np
from PyQt6.QtCore import QRectF, Qt
from PyQt6.QtGui import QFontMetricsF, QImage

from physics.flight.guidance import Aim
from physics.flight.management import LOCK_RAD
from physics.flight.modes import Mode, points
from physics.kernel import Floats
from viewer import palette
from viewer.common.words import clock, titled
from viewer.widgets.painter import CENTRE, font_of
from viewer.world.maps import baked
from viewer.world.overlay import Overlay
from viewer.world.pose import Pose, unit
from viewer.world.viewpoint import Viewpoint

MARGIN = 12
AIMED = {Aim.NADIR: "camera ", Aim.CLOUD: "camera ", Aim.SUN: "cells "}  # otherwise it is the whole body


def draw_status(overlay: Overlay, pose: Pose, title: str) -> None:
    mode, sample = pose.mode, pose.snapshot.sample
    name = textwrap.shorten(title, 34, placeholder="…")
    aimed = AIMED.get(Aim(int(sample.aim)), "")
    is_aiming = points(mode) or mode == Mode.MANUAL
    error = f"{aimed}{sample.pointing_error_deg:.2f}° off" if is_aiming else f"spinning at {sample.spin_deg_s:.1f}°/s"
    lines = (
        f"{titled(mode.name.lower())} · {error}",
        f"{name} · {clock(pose.t_s)}{' · in eclipse' * (pose.sunlit < 0.5)}",
    )
    width = max(
        QFontMetricsF(font).horizontalAdvance(text)
        for font, text in zip((font_of(17, True), font_of(12)), lines, strict=True)
    )
    overlay.card(QRectF(MARGIN, MARGIN, 16 * math.ceil(width / 16) + 24, 54), opacity=0.6)
    overlay.text(QRectF(2 * MARGIN, MARGIN + 6, 900, 24), lines[0], 17, bold=True)
    overlay.text(QRectF(2 * MARGIN, MARGIN + 30, 900, 18), lines[1], 12, palette.MUTED)


def draw_reticle(overlay: Overlay, area: QRectF, viewpoint: Viewpoint, pose: Pose) -> None:
    """Brackets close on a lock; otherwise an arrow points to the cloud."""
    centre, half = np.array([area.center().x(), area.center().y()]), area.height() / 2
    in_sight = pose.snapshot.sample.target_elevation_deg > 0
    locked = in_sight and pose.cloud_off_axis_deg < math.degrees(LOCK_RAD)
    colour, reach = (palette.GOOD, 0.2 * half) if locked else (palette.TEXT, 0.3 * half)
    overlay.pen(colour, 0.95, 1.6)
    for corner in ((1, 1), (1, -1), (-1, 1), (-1, -1)):
        overlay.line(centre + reach * np.array([[0.55, 1], [1, 1], [1, 0.55]]) * corner)
    overlay.pen(palette.TEXT, 0.4)
    for way in np.array([[1, 0], [0, 1], [-1, 0], [0, -1]]):
        overlay.line(centre + half * np.outer([0.45, 0.62], way))
    local = viewpoint.local(pose.cloud_km)
    offset = viewpoint.pixels(local, (area.width(), area.height())) - (area.width() / 2, half)
    if in_sight and not locked and np.linalg.norm(offset) < 0.85 * half:
        overlay.pen(palette.ORANGE, 1.0, 1.6)
        overlay.circle(centre + offset, 0.05 * half + 3)
    elif in_sight and not locked:
        overlay.arrow(centre + half * np.outer([0.62, 0.78], unit(local[:2] * (1, -1))), palette.ORANGE, 2 + half / 100)
    off_the_cloud = f"{pose.cloud_off_axis_deg:.1f}° off the cloud" if in_sight else "Cloud below the horizon"
    words, is_inset = "LOCKED" if locked else off_the_cloud, half < 170
    pixels = 11 if is_inset else 16
    width = QFontMetricsF(font_of(pixels, locked)).horizontalAdvance(words) + 16
    top = min(area.bottom() - 24, centre[1] + 0.8 * half) if is_inset else area.top() + MARGIN
    tag = QRectF(centre[0] - width / 2, top, width, pixels + 8)
    overlay.card(tag, opacity=0.6, radius=5)
    overlay.text(tag, words, pixels, colour, locked, CENTRE)


@cache
def map_image(width: int) -> QImage:
    pixels = baked("flat")
    image = QImage(pixels.tobytes(), pixels.shape[1], pixels.shape[0], QImage.Format.Format_RGB888)
    return image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation).convertToFormat(
        QImage.Format.Format_RGB32
    )


def draw_map(overlay: Overlay, area: QRectF, pose: Pose, track: Floats) -> None:
    def flat(longitude: Floats, latitude: Floats) -> Floats:
        x, y = area.width() * (0.5 + longitude / (2 * np.pi)), area.height() * (0.5 - latitude / np.pi)
        return np.column_stack([area.left() + x, area.top() + y])

    def mapped(places: Floats) -> Floats:
        return flat(np.arctan2(places[:, 1], places[:, 0]), np.arcsin(unit(places)[:, 2]))

    overlay.qt.drawImage(area, map_image(round(area.width() * overlay.qt.deviceTransform().m11())))
    longitude, (x, y, z) = np.linspace(-np.pi, np.pi, 61), pose.sun
    dusk = np.arctan(-(x * np.cos(longitude) + y * np.sin(longitude)) / (z or 1e-9))
    overlay.brush("#000000", 0.5)
    overlay.fill(flat(np.append(longitude, [np.pi, -np.pi]), np.append(dusk, [math.copysign(np.pi / 2, -z)] * 2)))
    pixels = mapped(track)
    overlay.pen(palette.YELLOW, 0.75)
    for run in np.split(pixels, np.flatnonzero(np.abs(np.diff(pixels[:, 0])) > area.width() / 2) + 1):
        overlay.line(run)
    cloud, craft = mapped(np.array([pose.cloud_km, pose.position_km]))
    overlay.brush(palette.VERMILION)
    overlay.fill(cloud + np.array([[0, -5], [4.5, 3], [-4.5, 3]]))
    overlay.brush(palette.TEXT)
    overlay.circle(craft, 3)
    draw_border(overlay, area)


def draw_border(overlay: Overlay, area: QRectF) -> None:
    overlay.pen(palette.MUTED, 0.6)
    overlay.qt.drawRect(area)
    overlay.reserve(area)


def draw_ball(overlay: Overlay, area: QRectF, pose: Pose) -> None:
    """The horizon as a pilot facing body x would see it, with roll, pitch and yaw in the orbit frame."""
    turn = pose.orbit_axes.T @ pose.body
    roll = math.atan2(turn[2, 1], turn[2, 2])
    pitch = -math.asin(np.clip(turn[2, 0], -1, 1))
    yaw = math.atan2(turn[1, 0], turn[0, 0])
    radius = area.height() / 2 - 6
    centre = np.array([area.left() + radius + 6, area.center().y()])
    overlay.card(area, opacity=0.6)
    overlay.brush("#2b6ea6")
    overlay.circle(centre, radius)
    tilt = radius * np.array([[math.cos(roll), -math.sin(roll)], [math.sin(roll), math.cos(roll)]])
    angles = np.linspace(0, 2 * np.pi, 41)
    ground = (
        centre
        + np.column_stack([np.cos(angles), np.sin(angles) * np.where(angles < np.pi, 1, -math.sin(pitch))]) @ tilt
    )
    overlay.brush("#7a5330")
    overlay.fill(ground)
    overlay.pen(palette.TEXT, 0.9)
    overlay.line(ground[20:])
    overlay.circle(centre, radius)
    overlay.pen(palette.YELLOW, 1.0, 2.0)
    overlay.line(centre + radius * np.array([[-0.6, 0], [-0.2, 0], [0, 0.18], [0.2, 0], [0.6, 0]]))
    words = "\n".join(
        f"{name} {round(math.degrees(angle)):+d}°" for name, angle in (("roll", roll), ("pitch", pitch), ("yaw", yaw))
    )
    overlay.text(area.adjusted(2 * radius + 14, 0, 0, 0), words, 11, palette.TEXT)


def draw_caption(overlay: Overlay, text: str, right: float, pixels: int) -> None:
    """At the foot of the picture, left of the inset."""
    flags, width = CENTRE | Qt.TextFlag.TextWordWrap, min(right - 2 * MARGIN, 42.0 * pixels)
    needed = QFontMetricsF(font_of(pixels)).boundingRect(QRectF(0, 0, width - 28, 1000), flags, text)
    area = QRectF((right - width) / 2, overlay.size[1] - needed.height() - 20 - MARGIN, width, needed.height() + 20)
    overlay.card(area, opacity=0.8)
    overlay.text(area.adjusted(14, 0, -14, 0), text, pixels, align=flags)
