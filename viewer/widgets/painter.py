"""Lines, shapes, arrows and text in the theme's colours, on a QPainter."""

from collections.abc import Sequence
from functools import lru_cache
from importlib.resources import files

import numpy as np
from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import (
    QColor,
    QFont,
    QFontDatabase,
    QFontMetrics,
    QFontMetricsF,
    QGuiApplication,
    QPainter,
    QPen,
    QPolygonF,
)

from physics.kernel import Floats
from viewer import palette

LEAST_TYPE_PX = 9
LEFT, CENTRE, RIGHT = (
    each | Qt.AlignmentFlag.AlignVCenter
    for each in (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignHCenter, Qt.AlignmentFlag.AlignRight)
)


def colour_of(name: str, opacity: float = 1.0) -> QColor:
    colour = QColor(name)
    colour.setAlphaF(opacity)
    return colour


def ensure_a_font() -> None:
    """Where the system offers none, every letter would be a box. Matplotlib brings one."""
    if not QFontMetrics(QFont()).inFontUcs4(ord("a")):
        for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf"):
            QFontDatabase.addApplicationFont(str(files("matplotlib") / "mpl-data" / "fonts" / "ttf" / name))
        QGuiApplication.setFont(QFont("DejaVu Sans"))


@lru_cache(maxsize=64)
def font_of(pixels: int, bold: bool = False) -> QFont:
    font = QFont()
    font.setPixelSize(pixels)
    font.setBold(bold)
    return font


@lru_cache(maxsize=512)
def text_width(text: str, pixels: int, bold: bool = False) -> float:
    return QFontMetricsF(font_of(pixels, bold)).horizontalAdvance(text)


def polygon_of(points: Floats | Sequence[Sequence[float]]) -> QPolygonF:
    polygon = QPolygonF()
    polygon.resize(len(points))
    if len(points) and (memory := polygon.data()) is not None:
        memory.setsize(16 * len(points))
        np.frombuffer(memory, np.float64).reshape(-1, 2)[:] = points  # type: ignore[call-overload]
    return polygon


def arrow_head(points: Floats, width: float) -> Floats:
    """Its corners, on the end of a line."""
    first, before, neck = (complex(*points[each]) for each in (0, -2, -1))
    along = (neck - before) / (abs(neck - before) + 1e-30) * min(4.5 * width, 0.6 * abs(neck - first))
    return np.array([neck + 0.42j * along, neck - 0.42j * along, neck + along]).view(float).reshape(3, 2)


class Painter:
    def __init__(self, qt: QPainter, size: tuple[float, float]) -> None:
        self.qt, self.size = qt, size
        qt.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)

    def pen(self, colour: str, opacity: float = 1.0, width: float = 1.0, dashed: bool = False) -> None:
        style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
        self.qt.setPen(QPen(colour_of(colour, opacity), width, style, Qt.PenCapStyle.RoundCap))
        self.qt.setBrush(Qt.BrushStyle.NoBrush)

    def brush(self, colour: str, opacity: float = 1.0) -> None:
        self.qt.setPen(Qt.PenStyle.NoPen)
        self.qt.setBrush(colour_of(colour, opacity))

    def line(self, points: Floats | Sequence[Sequence[float]]) -> None:
        self.qt.drawPolyline(polygon_of(points))

    def circle(self, centre: Floats | tuple[float, float], radius: float) -> None:
        self.qt.drawEllipse(QPointF(*centre), radius, radius)

    def card(self, area: QRectF, colour: str = palette.BACKGROUND, opacity: float = 0.72, radius: float = 7) -> None:
        """A backing for text."""
        self.brush(colour, opacity)
        self.qt.drawRoundedRect(area, radius, radius)

    def text(
        self,
        area: QRectF,
        text: str,
        pixels: int = 12,
        colour: str = palette.TEXT,
        bold: bool = False,
        align: int = LEFT,
    ) -> None:
        """A line that is too long for its area, as a translation may be, is set in smaller type."""
        least = pixels if align & Qt.TextFlag.TextWordWrap else min(pixels, LEAST_TYPE_PX)
        while pixels > least and text_width(text, pixels, bold) > area.width():
            pixels -= 1
        self.qt.setFont(font_of(pixels, bold))
        self.qt.setPen(QColor(colour))
        self.qt.drawText(area, align, text)

    def arrow(self, points: Floats, colour: str, width: float = 2.2, opacity: float = 1.0) -> None:
        self.pen(colour, opacity, width)
        self.line(points)
        self.brush(colour, opacity)
        self.qt.drawPolygon(polygon_of(arrow_head(points, width)))
