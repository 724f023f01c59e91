"""Labels, buttons and choosers. Every label shows plain text, so nothing that a user wrote becomes markup."""

import html
from collections.abc import Callable, Iterable

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import (
    QComboBox,
    QLabel,
    QPushButton,
    QWidget,
)

from viewer.common.words import titled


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


def restyle(widget: QWidget, name: str, value: object) -> None:
    if widget.property(name) != value and (style := widget.style()):
        widget.setProperty(name, value)
        style.unpolish(widget)
        style.polish(widget)
        widget.update()
