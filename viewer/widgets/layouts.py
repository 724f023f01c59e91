"""Rows, columns and scrolling areas."""

from collections.abc import Iterable, Sequence

from PyQt6.QtCore import QSize, Qt
from PyQt6.QtWidgets import QBoxLayout, QHBoxLayout, QLayout, QScrollArea, QVBoxLayout, QWidget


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
    """The same as `column`, from left to right."""
    return _filled(QHBoxLayout(), parts, margin)


def column(*parts: QWidget | QLayout | None, margin: int = 0) -> QBoxLayout:
    """A layout of widgets or layouts, from the top down, inside a margin in pixels. None is a gap that stretches."""
    return _filled(QVBoxLayout(), parts, margin)


def fold_to_fit(
    layout: QLayout, folds: Sequence[Sequence[QWidget]], width_px: int, stand_in: QWidget | None = None
) -> None:
    """Hides as few of these groups as it must, in order. That is measured, since type and words differ in width."""
    for depth in range(len(folds) + 1):
        if stand_in:
            stand_in.setVisible(depth > 0)
        for place, widgets in enumerate(folds):
            for each in widgets:
                each.setVisible(place >= depth)
                if (parent := each.parentWidget()) and (inner := parent.layout()) and inner is not layout:
                    inner.activate()  # or it would still report its old size
        if layout.totalMinimumSize().width() <= width_px:
            break


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setWidget(content)
    area.setWidgetResizable(True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    return area


class _Sheet(QScrollArea):
    def sizeHint(self) -> QSize:
        if (content := self.widget()) is None:
            return QSize()
        width = self.minimumWidth() or content.sizeHint().width()
        return QSize(
            width, content.heightForWidth(width) if content.hasHeightForWidth() else content.sizeHint().height()
        )


def sheet(layout: QLayout, least_width: int = 0) -> QScrollArea:
    """It asks for room for all that it holds, and scrolls either way only on a screen that has too little."""
    area, content = _Sheet(), QWidget()
    content.setLayout(layout)
    area.setWidget(content)
    area.setWidgetResizable(True)
    area.setMinimumWidth(least_width)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return area
