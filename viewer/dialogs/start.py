"""The start screen: a card for each scene. It needs neither the kernel nor OpenGL, so it can show at once."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QResizeEvent
from PyQt6.QtWidgets import QComboBox, QGridLayout, QLayout, QWidget

from scenes.languages import catalogues, phrase, tr
from scenes.languages.terms import title_text
from scenes.languages.translating import language_in_use
from scenes.loading.listing import Listing, list_own_scenes, list_scenes
from scenes.loading.loader import DEFAULT_SCENE, FIRST_FLIGHT
from viewer import palette
from viewer.common.cards import GAME, card_of
from viewer.widgets import button, column, label, row, scrolling
from viewer.widgets.cards import Card
from viewer.widgets.theme import icon

if TYPE_CHECKING:
    from viewer.controls.sticks import Device

FOR_A_START = (FIRST_FLIGHT, GAME, DEFAULT_SCENE, "tour-mission")
THE_GAME = Listing(
    GAME,
    "free",
    phrase("The game"),
    phrase("Stop the tumble, find the ash, and hold it as a wheel fails. Beat the best score."),
)
SHELVES = {
    "tour": phrase("Tours"),
    "free": phrase("Free flight"),
    "drill": phrase("Drills"),
    "study": phrase("Studies"),
}
TOOLS = {
    "walkthrough": phrase("A tour of this mission"),
    "course": phrase("The course…"),
    "open": phrase("Open a file…"),
    "edit_scene": phrase("Make a scene…"),
    "build_spacecraft": phrase("Build a spacecraft…"),
}
LEAST_CARD_PX, GAP_PX, MARGIN_PX, SCROLL_BAR_PX = 262, 14, 16, 12
MOVES = {  # by key, by a pad's button, and by a stick's
    **dict.fromkeys(("Left", "dpleft", "hat left"), (-1, 0)),
    **dict.fromkeys(("Right", "dpright", "hat right"), (1, 0)),
    **dict.fromkeys(("Up", "dpup", "hat up"), (0, -1)),
    **dict.fromkeys(("Down", "dpdown", "hat down"), (0, 1)),
}
LANGUAGE_STEPS = {"leftshoulder": -1, "rightshoulder": 1}
KEY_PICKS, BUTTON_PICKS = ("Return", "Enter"), ("a", "0")


def _shelves(own: Iterable[Path]) -> Mapping[str, list[Listing]]:
    scenes = {each.name: each for each in (*list_scenes(), THE_GAME)}
    first = [scenes.pop(name) for name in FOR_A_START]
    by_kind = {tr(title): [each for each in scenes.values() if each.kind == kind] for kind, title in SHELVES.items()}
    shelves = {tr("Start here"): first, tr("Your files"): list(list_own_scenes(own)), **by_kind}
    return {title: listings for title, listings in shelves.items() if listings}


def _language_chooser(on_choice: Callable[[str], None]) -> QComboBox:
    chooser = QComboBox()
    chooser.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    chooser.setAccessibleName(tr("Language"))
    for code in catalogues.codes():
        chooser.addItem(catalogues.own_name(code), code)
    chooser.setCurrentIndex(chooser.findData(language_in_use().code))
    chooser.activated.connect(lambda place: on_choice(chooser.itemData(place)))
    return chooser


class StartScreen(QWidget):
    def __init__(
        self,
        own: Iterable[Path],
        on_choice: Callable[[str], None],
        on_language: Callable[[str], None],
        act: Callable[[str], None] | None = None,
    ) -> None:
        """With nothing to `act` on, it has only its cards."""
        super().__init__()
        self.setObjectName("start")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.cards: dict[str, Card] = {}
        self._grids: list[tuple[QGridLayout, list[Card]]] = []
        self._rows: list[list[Card]] = []
        (sheet := QWidget()).setObjectName("start")
        sheet.setLayout(shelves := column())
        shelves.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        for title, listings in _shelves(own).items():
            self._grids.append((grid := QGridLayout(), [self._card(each, on_choice) for each in listings]))
            grid.setSpacing(GAP_PX)
            shelves.addWidget(label(title, "shelf"))
            shelves.addLayout(row(grid, None))
        self._area, self.language = scrolling(sheet), _language_chooser(on_language)
        (logo := label()).setPixmap(icon("volcano", palette.ORANGE).pixmap(48, 48))
        purpose = label(tr("Fly a CubeSat as its camera tracks a volcanic ash cloud."), "muted")
        purpose.setMinimumWidth(10)
        self.shoulders = label(role="muted")
        top = row(logo, column(label("Ashwatch", "title"), purpose), self.shoulders, self.language)
        top.setStretch(1, 1)
        self.setLayout(layout := column(top, self._area, margin=MARGIN_PX))
        if act:
            top.addWidget(button(tr("Back to the flight"), partial(act, "start_screen"), primary=True))
            (tools := QWidget()).setLayout(
                row(*(button(tr(text), partial(act, name)) for name, text in TOOLS.items()), None)
            )
            tools.setMinimumWidth(10)
            layout.addWidget(tools)

    def _card(self, scene: Listing, on_choice: Callable[[str], None]) -> Card:
        card = self.cards[scene.name] = Card(title_text(scene.title), tr(scene.description), card_of(scene.name))
        card.setObjectName(scene.name)
        card.clicked.connect(lambda: on_choice(scene.name))
        return card

    def resizeEvent(self, _: QResizeEvent | None) -> None:
        room_px = self.width() - 2 * MARGIN_PX - SCROLL_BAR_PX + GAP_PX
        across, self._rows = max(1, room_px // (LEAST_CARD_PX + GAP_PX)), []
        for grid, cards in self._grids:
            for place, card in enumerate(cards):
                card.set_width(room_px // across - GAP_PX)
                grid.removeWidget(card)
                grid.addWidget(card, *divmod(place, across))
            self._rows += [cards[first : first + across] for first in range(0, len(cards), across)]

    def name_buttons(self, device: "Device | None") -> None:
        """Those that change the language, which only a pad has."""
        names = [device.button_name(each) for each in LANGUAGE_STEPS] if device and device.has_shoulders else []
        self.shoulders.setText(" / ".join(names))

    def mark(self, name: str | None) -> None:
        for each, card in self.cards.items():
            card.mark(each == name)

    def steer(self, control: object, is_a_key: bool = True) -> bool:
        """Whether this key or button is one of those that pick a card or a language."""
        if isinstance(control, str) and control in LANGUAGE_STEPS:
            self.language.activated.emit(
                (self.language.currentIndex() + LANGUAGE_STEPS[control]) % self.language.count()
            )
            return True
        marked = ((row.index(each), down) for down, row in enumerate(self._rows) for each in row if each.is_marked)
        place, picks = next(marked, None), KEY_PICKS if is_a_key else BUTTON_PICKS
        if control in picks and place:
            self._rows[place[1]][place[0]].click()
        elif self._rows and isinstance(control, str) and (control in MOVES or control in picks):
            across, down = (place[0] + MOVES[control][0], place[1] + MOVES[control][1]) if place else (0, 0)
            cards = self._rows[min(max(down, 0), len(self._rows) - 1)]
            self.mark((card := cards[min(max(across, 0), len(cards) - 1)]).objectName())
            self._area.ensureWidgetVisible(card, 0, 40)
        return control in MOVES or control in picks
