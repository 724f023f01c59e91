"""Starting a class from the window, and the codes by which trainees join it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from PyQt6.QtCore import Qt, QUrl
from PyQt6.QtGui import QDesktopServices, QGuiApplication, QPixmap
from PyQt6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QGridLayout, QLabel, QSpinBox, QWidget

from scenes.classroom.crew import Crew
from scenes.classroom.register import read_register, unfinished
from scenes.common import limits
from scenes.loading.loader import Options, load
from scenes.loading.resolving import LoadedScene
from viewer.common.instructing import flyable_scenes
from viewer.dialogs.common import Dialog, reason_for
from viewer.widgets import button, column, label, row, scrolling

if TYPE_CHECKING:
    from viewer.web.hosting import Hosting

PURPOSE = "Trainees join from any browser, with nothing to install. Each crew flies its own spacecraft."
OPENING = "Open it to this computer's network"
TRUST = "It is plain HTTP, so use it only in a room that you trust. Closed, it can be joined from this computer alone."
SURE = "Crews are flying. End it anyway"
USUAL_CREWS, CODE_PX, ACROSS = 4, 132, 3


class Choice(NamedTuple):
    source: LoadedScene | Path  # a new class's scene, or the folder of one to resume
    crews: int
    is_open: bool


class NewClassDialog(Dialog):
    def __init__(self, parent: QWidget, present: LoadedScene, on_choice: Callable[[Choice], None]) -> None:
        super().__init__(parent, "A class in the browser")
        self._present, self._on_choice, self._unfinished = present, on_choice, unfinished()
        self.scene, self.crews, self.is_open = QComboBox(), QSpinBox(), QCheckBox(OPENING)
        if not present.scene.tour:
            self.scene.addItem(f"This scene: {present.scene.title[:60]}")
        for name, kind, title in flyable_scenes():
            self.scene.addItem(f"{'Drill' if kind == 'drill' else 'Free flight'}: {title}", name)
        self.crews.setRange(1, limits.CREWS)
        self.crews.setValue(USUAL_CREWS)
        form, self.problem = QFormLayout(), label(wraps=True)
        form.addRow(label("Scene"), self.scene)
        form.addRow(label("Crews"), self.crews)
        self.start, self.resume = (
            button("Open the class", self._choose, primary=True),
            button("Resume it", partial(self._choose, True)),
        )
        self.resume.setVisible(self._unfinished is not None)
        if self._unfinished:
            last = read_register(self._unfinished)
            self.problem.setText(f"The class of {last.utc} UTC, '{last.title}', was cut off. It can go on from there.")
        texts = label(PURPOSE, wraps=True), form, self.is_open, label(TRUST, "muted", True), self.problem
        self.setLayout(
            layout := column(*texts, None, row(self.resume, None, button("Cancel", self.reject), self.start), margin=16)
        )
        layout.setSpacing(10)
        self.resize(520, 280)

    def _choose(self, resumes: bool = False) -> None:
        try:
            scene = load(name, Options()) if (name := self.scene.currentData()) else self._present
            source = self._unfinished if resumes and self._unfinished else scene
            self._on_choice(Choice(source, self.crews.value(), self.is_open.isChecked()))
        except Exception as error:
            self.problem.setText(f"▲ {reason_for(error)}")
        else:
            self.accept()


class ClassDialog(Dialog):
    """Closing it only hides it."""

    def __init__(
        self, parent: QWidget, hosting: "Hosting", project: Callable[[Crew], None], end: Callable[[], None]
    ) -> None:
        super().__init__(parent, "The class")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, False)
        self._classroom, self._crews, server = hosting.classroom, hosting.classroom.crews, hosting.server
        self._names = [label(role="muted", wraps=True) for _ in self._crews]
        self.projecting = [
            button("Show in 3D", partial(project, each), "Its truth, in a window for the projector.")
            for each in self._crews
        ]
        cards, grid = QWidget(), QGridLayout()
        for place, crew in enumerate(self._crews):
            words = label(f"CREW {crew.number}", "heading"), label(crew.entry.code, "title"), self._names[place]
            card = row(_code_picture(server.address_for(crew)), column(*words, None, self.projecting[place]), margin=6)
            card.setSpacing(10)
            card.setStretch(1, 1)
            grid.addLayout(card, *divmod(place, ACROSS))
        cards.setLayout(column(grid, None))
        secret = server.instructors_address
        self.address = label(f"Trainees open {' or '.join(server.addresses)}", "title", True)
        self.browse = button("Open the instructor's page", lambda: QDesktopServices.openUrl(QUrl(secret)), primary=True)
        self.copy = button(
            "Copy its address", partial(_copy, secret), "It holds your secret, so keep it from the class."
        )
        self.end = button(
            "End the class", partial(self._end, end), "Each crew's debrief is written, and the server stops."
        )
        advice = "Start, freeze and break things from the instructor's page." + " Only this computer can join." * (
            not server.is_open
        )
        folder = label(f"The recordings and debriefs go to {hosting.classroom.folder}", "muted", True)
        self.setLayout(
            layout := column(
                self.address,
                label(advice, "muted", True),
                scrolling(cards),
                folder,
                row(self.browse, self.copy, None, self.end),
                margin=16,
            )
        )
        layout.setStretch(2, 1)
        self.resize(900, 500)

    def _end(self, end: Callable[[], None]) -> None:
        """It cannot be undone, so it is asked twice while any crew is flying."""
        if self.end.text() == SURE or not self._classroom.is_under_way:
            end()
        else:
            self.end.setText(SURE)

    def refresh(self) -> None:
        for crew, names in zip(self._crews, self._names, strict=True):
            names.setText(", ".join(each.name for each in crew.entry.members) or "Nobody yet")


def _code_picture(address: str) -> QLabel:
    from viewer.web.media import code_picture

    (picture := QPixmap()).loadFromData(code_picture(address))
    (shown := label()).setPixmap(picture.scaledToWidth(CODE_PX))
    return shown


def _copy(text: str) -> None:
    if clipboard := QGuiApplication.clipboard():
        clipboard.setText(text)
