"""The start screen: a card for each scene."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QGridLayout, QPushButton, QWidget

from scenes.loading.loader import Listing, list_own_scenes, list_scenes
from viewer import palette
from viewer.widgets import button, column, label, row, scrolling
from viewer.widgets.theme import icon

KINDS = {
    "free": ("Free flight", palette.SKY),
    "tour": ("Tours", palette.GREEN),
    "drill": ("Drills", palette.ORANGE),
    "study": ("Studies", palette.PURPLE),
}
CARD_PX, MOST_ACROSS = 380, 3  # a narrower card has no room for its text


def _card(scene: Listing, on_choice: Callable[[str], None]) -> QPushButton:
    card, mark = button("", partial(on_choice, scene.name), scene.name, card=True), label()
    card.setObjectName(scene.name)
    card.setAccessibleName(scene.title)
    card.setCursor(Qt.CursorShape.PointingHandCursor)
    card.setFixedHeight(92)
    mark.setPixmap(icon(scene.kind, KINDS[scene.kind][1]).pixmap(34, 34))
    layout = row(
        column(mark, None),
        column(label(scene.title, "strong", True), label(scene.description, "muted", True), None),
        margin=12,
    )
    layout.setStretch(1, 1)
    card.setLayout(layout)
    return card


def _shelf(title: str, scenes: Iterable[Listing], on_choice: Callable[[str], None], across: int) -> QWidget:
    shelf, grid = QWidget(), QGridLayout()
    grid.setSpacing(10)
    for place, scene in enumerate(scenes):
        grid.addWidget(_card(scene, on_choice), *divmod(place, across))
    for place in range(across):
        grid.setColumnStretch(place, 1)
    shelf.setLayout(column(label(title, "strong"), grid, margin=8))
    return shelf


def cards_across(width_px: int) -> int:
    return max(1, min(MOST_ACROSS, width_px // CARD_PX))


class StartScreen(QWidget):
    def __init__(self, on_choice: Callable[[str], None], act: Callable[[str], None], across: int) -> None:
        super().__init__()
        self.across = across
        self.setObjectName("start")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        scenes, sheet, logo = list_scenes(), QWidget(), label()
        sheet.setObjectName("start")
        logo.setPixmap(icon("volcano", palette.ORANGE).pixmap(48, 48))
        self._on_choice, self._own, self._shelves = on_choice, QWidget(), column()
        for kind, (title, _) in KINDS.items():
            self._shelves.addWidget(_shelf(title, (each for each in scenes if each.kind == kind), on_choice, across))
        sheet.setLayout(self._shelves)
        heading = column(
            label("Ashwatch", "title"), label("Fly a CubeSat as its camera tracks a volcanic ash cloud.", "muted")
        )
        tools = (
            button(text, partial(act, name))
            for text, name in (
                ("The course…", "course"),
                ("Open a file…", "open"),
                ("Make a scene…", "edit_scene"),
                ("Build a spacecraft…", "build_spacecraft"),
            )
        )
        back = button("Back to the flight", partial(act, "start_screen"), primary=True)
        self.setLayout(column(row(logo, heading, None, *tools, back, margin=10), scrolling(sheet), margin=16))

    def show_own(self, paths: Iterable[Path]) -> None:
        """The scene files that were flown of late go on top."""
        own = list(list_own_scenes(paths))
        self._own.deleteLater()
        self._own = _shelf("Your files", own, self._on_choice, self.across)
        self._shelves.insertWidget(0, self._own)
        self._own.setVisible(bool(own))
