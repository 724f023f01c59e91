"""A button that shows a picture, a title and a few lines."""

from pathlib import Path

from PyQt6.QtCore import QRectF, QSize, Qt
from PyQt6.QtGui import QFontMetrics, QPainter, QPainterPath, QPaintEvent, QPixmap
from PyQt6.QtWidgets import QPushButton, QSizePolicy

from viewer import palette
from viewer.widgets.painter import Painter, font_of
from viewer.widgets.parts import tip

PICTURE_SHARE, WORDS_PX, PADDING_PX, RADIUS_PX = 9 / 16, 104, 12, 10
WRAPPED = Qt.AlignmentFlag.AlignTop | Qt.TextFlag.TextWordWrap


class Card(QPushButton):
    """Its picture is read when it first comes into sight."""

    def __init__(self, title: str, description: str, picture: Path) -> None:
        super().__init__()
        self.title, self.description, self._path = title, description, picture
        self.picture: QPixmap | None = None
        self.is_marked = False
        self.setAccessibleName(title)
        self.setAccessibleDescription(description)
        self.setToolTip(tip(description))
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)

    def set_width(self, width_px: int) -> None:
        self.setFixedSize(width_px, round(PICTURE_SHARE * width_px) + WORDS_PX)

    def sizeHint(self) -> QSize:
        return self.minimumSize()

    def mark(self, is_on: bool) -> None:
        self.is_marked = is_on
        self.update()

    def paintEvent(self, _: QPaintEvent | None) -> None:
        self.picture = self.picture or QPixmap(str(self._path))
        whole, outline = QRectF(self.rect()).adjusted(1.5, 1.5, -1.5, -1.5), QPainterPath()
        outline.addRoundedRect(whole, RADIUS_PX, RADIUS_PX)
        top = QRectF(0, 0, self.width(), self.height() - WORDS_PX)
        with QPainter(self) as qt:
            painter = Painter(qt, (self.width(), self.height()))
            painter.card(whole, palette.PANEL, 1.0, RADIUS_PX)
            qt.setClipPath(outline)
            qt.drawPixmap(top, self.picture, QRectF(self.picture.rect()))
            self._write(
                painter, QRectF(0, top.bottom(), self.width(), WORDS_PX).adjusted(PADDING_PX, 8, -PADDING_PX, -6)
            )
            qt.setClipping(False)
            is_lit = self.is_marked or self.underMouse()
            painter.pen(palette.ACCENT if is_lit else palette.LINE, 1.0, 3.0 if self.is_marked else 1.5)
            qt.drawPath(outline)

    def _write(self, painter: Painter, area: QRectF) -> None:
        """The description takes what the title leaves, in type as large as fits."""
        for text, sizes_px, colour in (
            (self.title, (14,), palette.TEXT),
            (self.description, (12, 11, 10), palette.MUTED),
        ):
            is_bold = colour == palette.TEXT
            for pixels in sizes_px:
                height = QFontMetrics(font_of(pixels, is_bold)).boundingRect(area.toRect(), WRAPPED, text).height()
                if height <= area.height():
                    break
            painter.text(area, text, pixels, colour, is_bold, WRAPPED)
            area = area.adjusted(0, height + 3, 0, 0)
