"""The four wheels, drawn face on. In the satellite they are too small for a visitor to see them answer."""

import numpy as np
from PyQt6.QtCore import QRectF

from scenes.languages import tr
from viewer import palette
from viewer.game.devices import BODY
from viewer.widgets.painter import CENTRE
from viewer.world.overlay import Overlay
from viewer.world.pose import Pose
from viewer.world.satellite import wheel_has_failed

WHEELS, LARGEST_PX = 4, 31
SHOWN_TURNS_PER_RPM = 1 / 3000  # each second: the real speed would only strobe
FULL_ARC_RPM = 1500  # about the most that the game asks of them
SPOKES_RAD = np.linspace(0, 2 * np.pi, 3, endpoint=False)
CROSS = np.array([[[-1, -1], [-1, 1]], [[1, 1], [1, -1]]])


def _round(angles_rad: np.ndarray) -> np.ndarray:
    """Clockwise from the top."""
    return np.column_stack([np.sin(angles_rad), -np.cos(angles_rad)])


class Wheels:
    def __init__(self) -> None:
        self._turns, self._last_s = np.zeros(WHEELS), 0.0

    def draw(self, overlay: Overlay, area: QRectF, pose: Pose) -> None:
        speeds_rpm, width = np.array(pose.snapshot.sample.wheel_rpm[:WHEELS]), (area.width() - 12) / WHEELS
        self._turns += SHOWN_TURNS_PER_RPM * speeds_rpm * (pose.t_s - self._last_s)
        self._last_s, radius = pose.t_s, min(LARGEST_PX, 0.42 * width)
        overlay.card(area, opacity=0.78, radius=12)
        for index, rpm in enumerate(speeds_rpm):
            cell = QRectF(area.left() + 6 + index * width, area.top() + 82, width, 20)
            centre, has_failed = np.array([cell.center().x(), area.top() + 46]), wheel_has_failed(pose, index)
            colour = palette.WARNING if has_failed else palette.SKY
            overlay.brush(BODY)
            overlay.circle(centre, radius)
            overlay.pen(colour, 1.0, 4.0)
            if has_failed:
                overlay.segments(*(centre + 0.5 * radius * CROSS))
            else:
                overlay.line(centre + radius * _round(np.linspace(0, np.pi * np.clip(rpm / FULL_ARC_RPM, -1, 1), 16)))
                overlay.pen(palette.TEXT, 0.9, 3.0)
                spokes = _round(SPOKES_RAD + 2 * np.pi * self._turns[index])
                overlay.segments(centre + 0 * spokes, centre + 0.72 * radius * spokes)
            overlay.text(cell, tr("broken") if has_failed else str(round(abs(rpm))), 14, colour, align=CENTRE)
        foot = QRectF(area.left(), area.top() + 104, area.width(), 24)
        overlay.text(foot, tr("Wheels, in turns a minute"), 15, palette.SKY, True, CENTRE)
