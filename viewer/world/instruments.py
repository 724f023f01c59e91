"""What floats over the picture: status, reticle, map, attitude ball and captions."""

import math
import textwrap
from itertools import product

import numpy as np
from PyQt6.QtCore import QRectF, Qt

from physics.flight.guidance import Aim
from physics.flight.management import LOCK_RAD
from physics.flight.modes import Mode, points
from physics.flight.targets import SeekerMode
from physics.kernel import Floats
from viewer import palette
from viewer.common.words import CHANNEL_NAMES, age_text, clock, titled
from viewer.graphics.canvas import Sheet
from viewer.graphics.glyphs import text_width
from viewer.graphics.meshes import texture_of
from viewer.widgets.painter import CENTRE
from viewer.world.maps import baked
from viewer.world.overlay import Overlay
from viewer.world.pose import Pose, unit
from viewer.world.viewpoint import Viewpoint

MARGIN, WORDY_PX = 12, 150
BRACKETS = np.hstack(  # the starts of their pieces, then the ends
    [np.array([[[0.55, 1], [1, 1]], [[1, 1], [1, 0.55]]]) * corner for corner in product((1, -1), repeat=2)]
)
CROSS_HAIRS = np.multiply.outer([0.45, 0.62], [[1, 0], [0, 1], [-1, 0], [0, -1]])
HALF_CIRCLE = np.exp(1j * np.linspace(0, np.pi, 21)).view(float).reshape(-1, 2)
SEEKER_COLOURS = {
    SeekerMode.WAITING: palette.MUTED,
    SeekerMode.SEARCHING: palette.CAUTION,
    SeekerMode.TRACKING: palette.GOOD,
    SeekerMode.SURVEYING: palette.GOOD,
    SeekerMode.COASTING: palette.CAUTION,
    SeekerMode.NO_ASH: palette.TEXT,
}
LOW_VIEW_PX = 250  # in a lower view, two lines would hide the spacecraft
AIMED = {Aim.NADIR: "camera ", Aim.CLOUD: "camera ", Aim.SUN: "cells ", Aim.FIELD: "magnet "}  # or the whole body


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
    operations = None if pose.snapshot.has_truth else pose.snapshot.operations
    if operations and not operations.ground.has_signal(pose.snapshot.t_s):
        lines = "Predicted", f"{clock(pose.t_s)} · {age_text(operations.ground, pose.t_s)}"
    if overlay.size[1] < LOW_VIEW_PX:
        overlay.card(area := QRectF(4, 4, text_width(lines[0], 12) + 16, 22), opacity=0.6)
        overlay.text(area.translated(8, 0), lines[0], 12)
        return
    width = max(text_width(lines[0], 17, True), text_width(lines[1], 12))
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
    overlay.segments(*(centre + reach * BRACKETS))
    overlay.pen(palette.TEXT, 0.4)
    overlay.segments(*(centre + half * CROSS_HAIRS))
    local = viewpoint.local(pose.cloud_km)
    offset = viewpoint.pixels(local, (area.width(), area.height())) - (area.width() / 2, half)
    if in_sight and not locked and np.linalg.norm(offset) < 0.85 * half:
        overlay.pen(palette.ORANGE, 1.0, 1.6)
        overlay.circle(centre + offset, 0.05 * half + 3)
    elif in_sight and not locked:
        overlay.arrow(centre + half * np.outer([0.62, 0.78], unit(local[:2] * (1, -1))), palette.ORANGE, 2 + half / 100)
    off_the_cloud = f"{pose.cloud_off_axis_deg:.1f}° off the cloud" if in_sight else "Cloud below the horizon"
    if area.width() < WORDY_PX:
        off_the_cloud = f"{pose.cloud_off_axis_deg:.1f}° off" if in_sight else "Out of sight"
    _draw_tag(overlay, area, "LOCKED" if locked else off_the_cloud, colour, locked)


def draw_seeker_reticle(overlay: Overlay, area: QRectF, pose: Pose, channel: str, is_low: bool) -> None:
    """It tells only what the seeker knows, and names the channel that is shown."""
    mode = SeekerMode(int(pose.snapshot.sample.seeker))
    overlay.pen(palette.TEXT, 0.5)
    overlay.segments(*(np.array([area.center().x(), area.center().y()]) + area.height() / 2 * CROSS_HAIRS))
    words = titled(mode.name.lower()) + f" · {CHANNEL_NAMES[channel].lower()}" * (area.width() >= WORDY_PX)
    _draw_tag(overlay, area, words, SEEKER_COLOURS[mode], mode == SeekerMode.TRACKING, is_low)


def _draw_tag(overlay: Overlay, area: QRectF, words: str, colour: str, is_bold: bool, is_low: bool = False) -> None:
    centre, half = (area.center().x(), area.center().y()), area.height() / 2
    is_inset = half < 170
    pixels = 11 if is_inset else 16
    width = text_width(words, pixels, is_bold) + 16
    top = min(area.bottom() - 24, centre[1] + 0.8 * half) if is_inset else area.top() + MARGIN
    top = area.bottom() - MARGIN - pixels - 8 if is_low and not is_inset else top  # where no banner covers it
    tag = QRectF(centre[0] - width / 2, top, width, pixels + 8)
    overlay.card(tag, opacity=0.6, radius=5)
    overlay.text(tag, words, pixels, colour, is_bold, CENTRE)


def flat_map() -> Sheet:
    pixels = baked("flat")
    return Sheet(texture_of(pixels, tiles=False), (pixels.shape[1], pixels.shape[0]), "DOWNWARD", "NIGHT")


def draw_map(overlay: Overlay, area: QRectF, sheet: Sheet, pose: Pose, track: Floats) -> None:
    def mapped(places: Floats) -> Floats:
        longitude, latitude = np.arctan2(places[:, 1], places[:, 0]), np.arcsin(unit(places)[:, 2])
        x, y = area.width() * (0.5 + longitude / (2 * np.pi)), area.height() * (0.5 - latitude / np.pi)
        return np.column_stack([area.left() + x, area.top() + y])

    overlay.flush()
    overlay.canvas.lay(sheet, overlay.pixels_of(area), covers=True, sun=pose.sun)
    pixels = mapped(track)
    overlay.pen(palette.YELLOW, 0.75)
    pieces = np.flatnonzero(np.abs(np.diff(pixels[:, 0])) < area.width() / 2)  # but for those that cross 180°
    overlay.segments(pixels[pieces], pixels[pieces + 1])
    cloud, craft = mapped(np.array([pose.cloud_km, pose.position_km]))
    overlay.brush(palette.VERMILION)
    overlay.triangle(cloud + np.array([[0, -5], [4.5, 3], [-4.5, 3]]))
    overlay.brush(palette.TEXT)
    overlay.circle(craft, 3)
    draw_border(overlay, area)


def draw_border(overlay: Overlay, area: QRectF) -> None:
    overlay.pen(palette.MUTED, 0.6)
    overlay.box(area)
    overlay.reserve(area)


def draw_ball(overlay: Overlay, area: QRectF, pose: Pose) -> None:
    """The horizon as a pilot would see it with the camera underfoot, and that roll, pitch and yaw from nadir."""
    turn = pose.orbit_axes.T @ pose.camera
    roll = math.atan2(turn[2, 1], turn[2, 2])
    pitch = -math.asin(min(1.0, max(-1.0, turn[2, 0])))
    yaw = math.atan2(turn[1, 0], turn[0, 0])
    radius = area.height() / 2 - 6
    centre = np.array([area.left() + radius + 6, area.center().y()])
    overlay.card(area, opacity=0.6)
    overlay.brush("#2b6ea6")
    overlay.circle(centre, radius)
    tilt = radius * np.array([[math.cos(roll), -math.sin(roll)], [math.sin(roll), math.cos(roll)]])
    overlay.brush("#7a5330")
    overlay.phase(centre, tilt[1], -math.sin(pitch))
    overlay.pen(palette.TEXT, 0.9)
    overlay.line(centre + HALF_CIRCLE * (1, math.sin(pitch)) @ tilt)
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
    height = overlay.typeset(text, pixels, False, width - 28, flags).height + 20
    area = QRectF((right - width) / 2, overlay.size[1] - height - MARGIN, width, height)
    overlay.card(area, opacity=0.8)
    overlay.text(area.adjusted(14, 0, -14, 0), text, pixels, align=flags)
