"""The start screen: a card for each scene."""

from collections.abc import Callable
from functools import partial

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QGridLayout, QPushButton, QWidget

from scenes.loading import Listing, list_scenes
from viewer import palette
from viewer.theme import icon
from viewer.widgets import button, column, label, row, scrolling

KINDS = {
    "free": ("Free flight", palette.SKY),
    "tour": ("Tours", palette.GREEN),
    "drill": ("Drills", palette.ORANGE),
    "study": ("Studies", palette.PURPLE),
}
ACROSS = 3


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


class StartScreen(QWidget):
    def __init__(self, on_choice: Callable[[str], None], act: Callable[[str], None]) -> None:
        super().__init__()
        self.setObjectName("start")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        scenes, sheet, logo = list_scenes(), QWidget(), label()
        sheet.setObjectName("start")
        logo.setPixmap(icon("volcano", palette.ORANGE).pixmap(48, 48))
        shelves = column()
        for kind, (title, _) in KINDS.items():
            grid = QGridLayout()
            grid.setSpacing(10)
            for place, scene in enumerate(each for each in scenes if each.kind == kind):
                grid.addWidget(_card(scene, on_choice), *divmod(place, ACROSS))
            for place in range(ACROSS):
                grid.setColumnStretch(place, 1)
            shelves.addLayout(column(label(title, "strong"), grid, margin=8))
        sheet.setLayout(shelves)
        heading = column(
            label("Ashwatch", "title"), label("Fly a CubeSat as its camera tracks a volcanic ash cloud.", "muted")
        )
        tools = (
            button(text, partial(act, name))
            for text, name in (("Open a file…", "open"), ("Make a scene…", "edit_scene"))
        )
        back = button("Back to the flight", partial(act, "start_screen"), primary=True)
        self.setLayout(column(row(logo, heading, None, *tools, back, margin=10), scrolling(sheet), margin=16))
