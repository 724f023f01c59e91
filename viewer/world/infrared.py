"""The imager's last frame, with what the seeker detected in it and where the forecast put the cloud."""

from typing import TYPE_CHECKING

import numpy as np
from PyQt6.QtCore import QRectF

from physics.kernel import Floats
from scenes.languages import tr
from scenes.payload.false_colour import CHANNELS, detection_lines
from viewer import palette
from viewer.graphics.canvas import Sheet
from viewer.graphics.meshes import texture_of
from viewer.world.overlay import Overlay
from viewer.world.pose import Pose, place_km, unit

if TYPE_CHECKING:
    from scenes.payload.processing import Developed

FRESH_FRAMES = 2.5  # intervals, after which the imager is taken to be off
NAMED_PX = 300  # a smaller picture has no room for words


def fresh_frame(pose: Pose, interval_s: float) -> "Developed | None":
    frame = pose.snapshot.frame
    return frame if frame and pose.t_s - frame.t_s < FRESH_FRAMES * interval_s else None


class Infrared:
    def __init__(self) -> None:
        self._sheet = Sheet(texture_of(np.zeros((2, 2, 3), np.uint8), tiles=False), (2, 2), "DOWNWARD")
        self._shown: tuple[Developed, str] | None = None
        self._lines: list[tuple[str, Floats]] = []

    def draw(self, overlay: Overlay, area: QRectF, frame: "Developed", channel: str, pose: Pose) -> None:
        if self._shown != (frame, channel):
            self._shown, self._lines = (frame, channel), detection_lines(frame)
            self._sheet.show(CHANNELS[channel](frame))
        overlay.flush()
        overlay.canvas.lay(self._sheet, overlay.pixels_of(area), covers=True)
        corner, side = np.array([area.left(), area.top()]), area.width()
        for colour, line in self._lines:
            overlay.pen(colour, 0.95, 1.8 if side > NAMED_PX else 1.1)
            overlay.line(corner + side * line)

        camera = frame.found.camera
        forecast_m = 1e3 * place_km(pose.snapshot.state.software.targets.forecast, frame.t_s)
        at = (camera.pixels_of(forecast_m)[::-1] + 0.5) / camera.pixels
        if np.abs(at - 0.5).max() < 0.46:
            for colour, width in ((palette.BACKGROUND, 4.0), (palette.ORANGE, 1.6)):  # so that it shows on orange ash
                overlay.pen(colour, 1.0, width)
                overlay.circle(corner + side * at, 0.035 * side)
        else:
            way = unit(camera.local_m(forecast_m)[1::-1])
            overlay.arrow(corner + side * (0.5 + np.outer([0.38, 0.46], way)), palette.ORANGE, 1.5 + side / 300)
            at = 0.5 + 0.38 * way
        if side > NAMED_PX:
            overlay.label(tr("Forecast"), corner + side * (at + np.array([0.025, 0.0])), palette.ORANGE)
