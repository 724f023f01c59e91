"""What panels and dialogs are made of. Every label shows plain text, so nothing that a user wrote becomes markup."""

import html
from collections.abc import Callable, Iterable

from PyQt6.QtCore import QRectF, Qt
from PyQt6.QtGui import QPainter, QPaintEvent
from PyQt6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from viewer import palette
from viewer.words import titled
from viewer.world.ink import RIGHT, Ink


def tip(text: str) -> str:
    return f"<p>{html.escape(text)}</p>" if text else ""


def label(text: str = "", role: str = "", wraps: bool = False, explains: str = "") -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setProperty("role", role)
    widget.setWordWrap(wraps)
    widget.setToolTip(tip(explains))
    return widget


def button(text: str, on_click: Callable[[], object] | None = None, explains: str = "", **looks: bool) -> QPushButton:
    widget = QPushButton(text.replace("&", "&&"))
    widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # the keys fly the spacecraft
    widget.setToolTip(tip(explains))
    widget.setAutoDefault(False)
    for name, value in looks.items():
        widget.setProperty(name, value)
    if on_click:
        widget.clicked.connect(lambda: on_click())
    return widget


def chooser(names: Iterable[str], on_choice: Callable[[str], object], explains: str = "") -> QComboBox:
    widget = QComboBox()
    widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    widget.setToolTip(tip(explains))
    for name in names:
        widget.addItem(titled(name), name)
    widget.activated.connect(lambda index: on_choice(widget.itemData(index)))
    return widget


def show_choice(widget: QComboBox, name: str) -> None:
    if not ((view := widget.view()) and view.isVisible()):
        widget.setCurrentIndex(widget.findData(name))


def _filled(layout: QBoxLayout, parts: Iterable[QWidget | QLayout | None], margin: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(4 if margin < 10 else 8)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
    return layout


def row(*parts: QWidget | QLayout | None, margin: int = 0) -> QBoxLayout:
    """None is a gap that stretches."""
    return _filled(QHBoxLayout(), parts, margin)


def column(*parts: QWidget | QLayout | None, margin: int = 0) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, margin)


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setWidget(content)
    area.setWidgetResizable(True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    return area


def restyle(widget: QWidget, name: str, value: object) -> None:
    if widget.property(name) != value and (style := widget.style()):
        widget.setProperty(name, value)
        style.unpolish(widget)
        style.polish(widget)
        widget.update()


class Drawing(QWidget):
    """A widget that paints itself with `Ink`, and only when what it shows has changed."""

    def __init__(self, height: int, explains: str = "") -> None:
        super().__init__()
        self.setFixedHeight(height)
        self.setToolTip(tip(explains))
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self._shown: object = None

    def show_if_new(self, content: object) -> None:
        if content != self._shown:
            self._shown = content
            self.update()

    def paintEvent(self, _: QPaintEvent | None) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().window())
            self.draw(Ink(painter, (self.width(), self.height())))

    def draw(self, ink: Ink) -> None:
        raise NotImplementedError


class Gauge(Drawing):
    """A name, a bar and a reading. The bar runs from `start` to `end`, as shares of its length."""

    def __init__(self, name: str, explains: str, name_px: int = 92, reading_px: int = 112) -> None:
        super().__init__(19, explains)
        self._name, self._name_px, self._reading_px = name, name_px, reading_px
        self._reading: tuple[str, str, float, float, float | None] = ("", palette.MUTED, 0.0, 0.0, None)

    def set(self, text: str, colour: str, end: float, start: float = 0.0, mark: float | None = None) -> None:
        self._reading = text, colour, start, round(min(1.0, max(0.0, end)), 2), mark
        self.show_if_new(self._reading)

    def draw(self, ink: Ink) -> None:
        (text, colour, start, end, mark), (width, height) = self._reading, ink.size
        track = QRectF(self._name_px, height / 2 - 3, width - self._name_px - self._reading_px, 6)
        ink.text(QRectF(0, 0, self._name_px, height), self._name, 12, palette.MUTED)
        ink.card(track, palette.LINE, 1.0, 3)
        ink.card(
            QRectF(track.left() + min(start, end) * track.width(), track.top(), abs(end - start) * track.width(), 6),
            colour,
            1.0,
            3,
        )
        if mark is not None:
            ink.pen(palette.TEXT)
            ink.line([(track.left() + mark * track.width(), y) for y in (3, height - 3)])
        ink.text(QRectF(0, 0, width, height), text, 12, palette.TEXT, align=RIGHT)
