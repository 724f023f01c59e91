"""Widgets that paint themselves."""

from PyQt6.QtCore import QRectF, Qt
from PyQt6.QtGui import QPainter, QPaintEvent
from PyQt6.QtWidgets import QWidget

from viewer import palette
from viewer.widgets.painter import RIGHT, Painter
from viewer.widgets.parts import tip


class Drawing(QWidget):
    """A widget that paints itself with `Painter`, and only when what it shows has changed."""

    def __init__(self, height: int, explains: str = "") -> None:
        super().__init__()
        self.setFixedHeight(height)
        self.setToolTip(tip(explains))
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self._shown: object = None

    def show_if_new(self, content: object) -> None:
        """Paint again, unless this equals what was last shown."""
        if content != self._shown:
            self._shown = content
            self.update()

    def paintEvent(self, _: QPaintEvent | None) -> None:
        with QPainter(self) as qt:
            qt.fillRect(self.rect(), self.palette().window())
            self.draw(Painter(qt, (self.width(), self.height())))

    def draw(self, painter: Painter) -> None:
        raise NotImplementedError


class Gauge(Drawing):
    """A name, a bar and a reading, on one line. It is blank until it is set.

    Args:
        name: on the left.
        explains: its tooltip.
        name_px: the room for the name.
        reading_px: the room for the reading, on the right.
    """

    def __init__(self, name: str, explains: str, name_px: int = 92, reading_px: int = 112) -> None:
        super().__init__(19, explains)
        self._name, self._name_px, self._reading_px = name, name_px, reading_px
        self._reading: tuple[str, str, float, float, float | None] = ("", palette.MUTED, 0.0, 0.0, None)

    def set(self, text: str, colour: str, end: float, start: float = 0.0, mark: float | None = None) -> None:
        """Show a reading. It is painted again only if something has changed.

        Args:
            text: the reading, in words.
            colour: the bar's, from `viewer.palette`.
            end: where the bar ends, as a share of its track; it is kept from 0 to 1.
            start: where it starts, likewise.
            mark: where a tick stands, if anywhere.
        """
        self._reading = text, colour, start, round(min(1.0, max(0.0, end)), 2), mark
        self.show_if_new(self._reading)

    def draw(self, painter: Painter) -> None:
        (text, colour, start, end, mark), (width, height) = self._reading, painter.size
        track = QRectF(self._name_px, height / 2 - 3, width - self._name_px - self._reading_px, 6)
        painter.text(QRectF(0, 0, self._name_px, height), self._name, 12, palette.MUTED)
        painter.card(track, palette.LINE, 1.0, 3)
        painter.card(
            QRectF(track.left() + min(start, end) * track.width(), track.top(), abs(end - start) * track.width(), 6),
            colour,
            1.0,
            3,
        )
        if mark is not None:
            painter.pen(palette.TEXT)
            painter.line([(track.left() + mark * track.width(), y) for y in (3, height - 3)])
        painter.text(QRectF(0, 0, width, height), text, 12, palette.TEXT, align=RIGHT)
