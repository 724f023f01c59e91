"""The instruments that float over the picture: the reticle, the map and the attitude ball."""

import math
from itertools import product

import numpy as np
from PyQt6.QtCore import QRectF

from physics.flight.targets import SeekerMode
from physics.kernel import Floats
from scenes.languages import phrase, tr
from scenes.languages.terms import angle_text
from viewer import palette
from viewer.common.situation import LOCK_DEG, is_locked
from viewer.common.words import CHANNEL_NAMES
from viewer.graphics.canvas import Sheet
from viewer.graphics.meshes import texture_of
from viewer.widgets.painter import CENTRE, text_width
from viewer.world.maps import baked
from viewer.world.overlay import Overlay
from viewer.world.pose import Pose, unit
from viewer.world.viewpoint import Viewpoint

MARGIN = 12
BRACKETS = np.hstack(  # the starts of their pieces, then the ends
    [np.array([[[0.55, 1], [1, 1]], [[1, 1], [1, 0.55]]]) * corner for corner in product((1, -1), repeat=2)]
)
CROSS_HAIRS = np.multiply.outer([0.45, 0.62], [[1, 0], [0, 1], [-1, 0], [0, -1]])
HALF_CIRCLE = np.exp(1j * np.linspace(0, np.pi, 21)).view(float).reshape(-1, 2)
SEEKER_LOOKS = {
    SeekerMode.WAITING: (phrase("Waiting"), palette.MUTED),
    SeekerMode.SEARCHING: (phrase("Searching"), palette.CAUTION),
    SeekerMode.TRACKING: (phrase("Tracking"), palette.GOOD),
    SeekerMode.SURVEYING: (phrase("Surveying"), palette.GOOD),
    SeekerMode.COASTING: (phrase("Following its drift"), palette.CAUTION),
    SeekerMode.NO_ASH: (phrase("No ash"), palette.TEXT),
}


def inset_area(size: tuple[float, float], share: float) -> QRectF:
    """In the lower right corner. Its side is that share of the height, or less in a narrow picture."""
    side = round(share * min(size[1], 0.7 * size[0]))
    return QRectF(size[0] - side - MARGIN, size[1] - side - MARGIN, side, side)


def draw_reticle(overlay: Overlay, area: QRectF, viewpoint: Viewpoint, pose: Pose) -> None:
    """Brackets close on a lock; otherwise an arrow points to the cloud."""
    centre, half = np.array([area.center().x(), area.center().y()]), area.height() / 2
    sample = pose.snapshot.sample
    in_sight, locked = sample.target_elevation_deg > 0, is_locked(sample)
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
    if locked:
        wordings = tr("Locked: within {angle:g}°", angle=LOCK_DEG), tr("Locked")
    elif in_sight:
        angle = angle_text(sample.cloud_off_axis_deg)
        wordings = tr("{angle} from the ash", angle=angle), tr("{angle} off", angle=angle)
    else:
        wordings = tr("The ash is below the horizon"), tr("Out of sight")
    _draw_tag(overlay, area, wordings, colour, locked)


def draw_seeker_reticle(overlay: Overlay, area: QRectF, pose: Pose, channel: str, is_low: bool) -> None:
    """It tells only what the seeker knows, and names the channel that is shown."""
    mode = SeekerMode(int(pose.snapshot.sample.seeker))
    overlay.pen(palette.TEXT, 0.5)
    overlay.segments(*(np.array([area.center().x(), area.center().y()]) + area.height() / 2 * CROSS_HAIRS))
    doing, colour = SEEKER_LOOKS[mode]
    wordings = f"{tr(doing)} · {tr(CHANNEL_NAMES[channel])}", tr(doing)
    _draw_tag(overlay, area, wordings, colour, mode == SeekerMode.TRACKING, is_low)


def _draw_tag(
    overlay: Overlay, area: QRectF, wordings: tuple[str, str], colour: str, is_bold: bool, is_low: bool = False
) -> None:
    """The second wording is for where the first does not fit."""
    centre, half = (area.center().x(), area.center().y()), area.height() / 2
    is_inset = half < 170
    pixels = 11 if is_inset else 16
    words = wordings[text_width(wordings[0], pixels, is_bold) + 16 > area.width()]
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
    angles = ((tr("roll"), roll), (tr("pitch"), pitch), (tr("yaw"), yaw))
    words = "\n".join(f"{name} {round(math.degrees(angle)):+d}°" for name, angle in angles)
    overlay.text(area.adjusted(2 * radius + 14, 0, 0, 0), words, 11, palette.TEXT)
