"""Lines, arrows and labels over the picture."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QPolygonF

from physics.kernel import Floats
from viewer import palette
from viewer.world.camera import Camera
from viewer.world.pose import unit

NEAR_KM = 0.02
LEFT, CENTRE, RIGHT = (
    each | Qt.AlignmentFlag.AlignVCenter
    for each in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignHCenter, Qt.AlignmentFlag.AlignRight)
)


def colour_of(name: str, opacity: float = 1.0) -> QColor:
    colour = QColor(name)
    colour.setAlphaF(opacity)
    return colour


@lru_cache(maxsize=64)
def font_of(pixels: int, bold: bool = False) -> QFont:
    font = QFont()
    font.setPixelSize(pixels)
    font.setBold(bold)
    return font


def polygon_of(points: Floats | Sequence[Sequence[float]]) -> QPolygonF:
    polygon = QPolygonF()
    polygon.resize(len(points))
    if len(points) and (memory := polygon.data()) is not None:
        memory.setsize(16 * len(points))
        np.frombuffer(memory, np.float64).reshape(-1, 2)[:] = points  # type: ignore[call-overload]
    return polygon


class Ink:
    def __init__(self, painter: QPainter, size: tuple[float, float]) -> None:
        self.painter, self.size = painter, size
        self._taken: list[QRectF] = []
        self._labels: list[tuple[str, float, float, str]] = []
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)

    def pen(self, colour: str, opacity: float = 1.0, width: float = 1.0, dashed: bool = False) -> None:
        style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
        self.painter.setPen(QPen(colour_of(colour, opacity), width, style, Qt.PenCapStyle.RoundCap))
        self.painter.setBrush(Qt.BrushStyle.NoBrush)

    def brush(self, colour: str, opacity: float = 1.0) -> None:
        self.painter.setPen(Qt.PenStyle.NoPen)
        self.painter.setBrush(colour_of(colour, opacity))

    def line(self, points: Floats | Sequence[Sequence[float]]) -> None:
        self.painter.drawPolyline(polygon_of(points))

    def fill(self, points: Floats | Sequence[Sequence[float]]) -> None:
        self.painter.drawPolygon(polygon_of(points))

    def circle(self, centre: Floats | tuple[float, float], radius: float) -> None:
        self.painter.drawEllipse(QPointF(*centre), radius, radius)

    def card(self, area: QRectF, colour: str = palette.BACKGROUND, opacity: float = 0.72, radius: float = 7) -> None:
        """A backing for text. Labels keep off it."""
        self.brush(colour, opacity)
        self.painter.drawRoundedRect(area, radius, radius)
        self.reserve(area)

    def reserve(self, area: QRectF) -> None:
        self._taken.append(area)

    def text(
        self,
        area: QRectF,
        text: str,
        pixels: int = 12,
        colour: str = palette.TEXT,
        bold: bool = False,
        align: int = LEFT,
    ) -> None:
        self.painter.setFont(font_of(pixels, bold))
        self.painter.setPen(QColor(colour))
        self.painter.drawText(area, align, text)

    def curve(self, camera: Camera, places_km: Floats) -> None:
        """Only what is ahead of the camera and not behind the Earth."""
        local = camera.local(places_km)
        ahead, clear = local[:, 2] < -NEAR_KM, camera.sees(places_km)
        for first, end in np.flatnonzero(np.diff(np.concatenate([[0], ahead & clear, [0]]))).reshape(-1, 2):
            run = [local[first:end]]
            for inner, outer, place in ((first, first - 1, 0), (end - 1, end, 2)):
                if 0 <= outer < len(local) and not ahead[outer] and clear[outer]:
                    share = (-NEAR_KM - local[inner, 2]) / (local[outer, 2] - local[inner, 2])
                    run.insert(place, local[inner : inner + 1] + share * (local[outer] - local[inner]))
            self.line(camera.pixels(np.vstack(run), self.size))

    def arrow(self, points: Floats, colour: str, width: float = 2.2, opacity: float = 1.0) -> None:
        along = unit(points[-1] - points[-2]) * min(4.5 * width, 0.6 * float(np.linalg.norm(points[-1] - points[0])))
        side, neck = 0.42 * along[::-1] * (1, -1), points[-1]
        self.pen(colour, opacity, width)
        self.line(points)
        self.brush(colour, opacity)
        self.fill(np.array([neck + along, neck + side, neck - side]))

    def label(self, text: str, at_px: Floats, colour: str = palette.TEXT) -> None:
        if 0 <= at_px[0] <= self.size[0] and 0 <= at_px[1] <= self.size[1]:
            self._labels.append((text[:40], float(at_px[0]), float(at_px[1]), colour))

    def label_place(self, camera: Camera, text: str, place_km: Floats, colour: str = palette.TEXT) -> None:
        local = camera.local(place_km)
        if local[2] < -NEAR_KM and camera.sees(place_km):
            self.label(text, camera.pixels(local, self.size), colour)

    def place_labels(self) -> list[QRectF]:
        """Each takes the first free place round its point, or is left out."""
        metrics, view, placed = QFontMetricsF(font_of(12)), QRectF(0, 0, *self.size), []
        for text, x, y, colour in self._labels:
            width = metrics.horizontalAdvance(text) + 12
            offsets = (
                (12, -10),
                (-width - 12, -10),
                (-width / 2, -32),
                (-width / 2, 13),
                (12, -34),
                (-width - 12, 14),
                (12, 14),
            )
            areas = (QRectF(x + right, y + down, width, 19) for right, down in offsets)
            if area := next(
                (each for each in areas if view.contains(each) and not any(map(each.intersects, self._taken))), None
            ):
                self.card(area, opacity=0.55, radius=5)
                self.text(area, text, 12, colour, align=CENTRE)
                placed.append(area)
        return placed
