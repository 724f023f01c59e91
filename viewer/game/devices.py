"""Draws the keys, the pad or the stick that the pilot holds, moving as the real one does."""

import numpy as np
from PyQt6.QtCore import QRectF

from scenes.languages import tr
from scenes.training.game import Push
from viewer import palette
from viewer.controls.actions import STEERING
from viewer.controls.pads import Pad
from viewer.game.players import Players
from viewer.widgets.painter import CENTRE
from viewer.world.overlay import Overlay

WIDTH, HEIGHT = 290, 132
BODY, KEY_PX = "#3a4a63", 34
WAYS = ((0, 1), (-1, 0), (0, -1), (1, 0))  # as `STEERING` lists them
FACE_BUTTONS = {"y": (0, -1), "x": (-1, 0), "b": (1, 0), "a": (0, 1)}


def _keycap(overlay: Overlay, area: QRectF, text: str, colour: str) -> None:
    overlay.brush(colour)
    overlay.box(area, 6)
    overlay.text(area, text, 15, palette.TEXT if colour == BODY else palette.BACKGROUND, True, CENTRE)


def _keys(overlay: Overlay, players: Players, push: Push, corner: np.ndarray, has_shutter: bool) -> None:
    keyboard = players.inputs.keyboard
    for action, (right, up) in zip(STEERING, WAYS, strict=True):
        x, y = corner + np.array([55 + 38 * right, 18 + 38 * (up < 1)])
        colour = palette.ACCENT if right * push[0] + up * push[1] > 0 else BODY
        _keycap(overlay, QRectF(x, y, KEY_PX, KEY_PX), keyboard.row((action,)), colour)
    if has_shutter:
        _keycap(overlay, QRectF(corner[0] + 158, corner[1] + 56, 116, KEY_PX), tr("Space bar"), palette.ORANGE)


def _thumb(overlay: Overlay, centre: np.ndarray, push: Push, radius: float) -> None:
    overlay.brush(palette.BACKGROUND)
    overlay.circle(centre, radius)
    overlay.brush(palette.ACCENT)
    overlay.circle(centre + 0.55 * radius * np.array([push[0], -push[1]]), 0.62 * radius)


def _pad(overlay: Overlay, pad: Pad, push: Push, corner: np.ndarray, has_shutter: bool) -> None:
    overlay.brush(BODY)
    for left, top, width, height in ((34, 12, 222, 72), (26, 30, 66, 72), (198, 30, 66, 72)):
        overlay.box(QRectF(corner[0] + left, corner[1] + top, width, height), 33)
    _thumb(overlay, corner + np.array([74, 48]), push, 25)
    overlay.brush(palette.BACKGROUND, 0.6)
    for width, height in ((30, 10), (10, 30)):
        overlay.box(QRectF(corner[0] + 126 - width / 2, corner[1] + 62 - height / 2, width, height), 2)
    overlay.circle(corner + np.array([166, 62]), 13)
    for button, way in FACE_BUTTONS.items():
        x, y = corner + np.array([216, 48]) + 19 * np.array(way)
        overlay.brush(palette.ORANGE if has_shutter else palette.BACKGROUND, 1.0 if has_shutter else 0.6)
        overlay.circle((x, y), 10)
        ink = palette.BACKGROUND if has_shutter else palette.MUTED
        overlay.text(QRectF(x - 10, y - 10, 20, 20), pad.button_sign(button), 12, ink, True, CENTRE)


def _flight_stick(overlay: Overlay, push: Push, corner: np.ndarray, has_shutter: bool) -> None:
    foot = corner + np.array([145, 88])
    top = foot + np.array([26 * push[0], -56 - 10 * push[1]])
    overlay.brush(BODY)
    overlay.box(QRectF(foot[0] - 56, foot[1] - 6, 112, 20), 8)
    overlay.pen(BODY, 1.0, 10)
    overlay.line([foot, top])
    overlay.pen(palette.ACCENT, 1.0, 24)
    overlay.line([0.45 * foot + 0.55 * top, top])
    overlay.brush(palette.ORANGE if has_shutter else palette.BACKGROUND)
    overlay.circle(top + np.array([14, 2]), 7)


def draw_device(overlay: Overlay, players: Players, left: float, top: float, has_shutter: bool) -> None:
    overlay.card(QRectF(left, top, WIDTH, HEIGHT), opacity=0.78, radius=12)
    corner, push, device = np.array([left, top]), players.push(), players.device
    if device is None:
        _keys(overlay, players, push, corner, has_shutter)
    elif isinstance(device, Pad):
        _pad(overlay, device, push, corner, has_shutter)
    else:
        _flight_stick(overlay, push, corner, has_shutter)
    overlay.text(QRectF(left, top + 104, WIDTH / 2, 24), tr("Steer"), 15, palette.ACCENT, True, CENTRE)
    if has_shutter:
        overlay.text(QRectF(left + WIDTH / 2, top + 104, WIDTH / 2, 24), tr("Photo"), 15, palette.ORANGE, True, CENTRE)
