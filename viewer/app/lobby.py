"""The start screen in a window of its own, while the physics is compiled and the maps are made behind it."""

import math
import time
from pathlib import Path
from typing import TYPE_CHECKING

from PyQt6.QtGui import QKeyEvent, QKeySequence, QPaintEvent
from PyQt6.QtWidgets import QFrame, QMainWindow, QProgressBar, QWidget

from scenes.common.errors import BadInput
from scenes.flying.manager import reseeded
from scenes.languages import tr
from scenes.languages.terms import title_text
from scenes.loading.loader import Options, load
from scenes.loading.resolving import LoadedScene
from viewer.app.placing import take_place
from viewer.common.cards import GAME
from viewer.common.settings import Settings
from viewer.dialogs.common import change_language, complain
from viewer.dialogs.start import StartScreen
from viewer.widgets import column, label, row

if TYPE_CHECKING:
    from viewer.controls.inputs import Inputs

USUAL_COMPILE_S = 80.0


class Lobby(QMainWindow):
    def __init__(self, coming: LoadedScene | None, may_choose: bool) -> None:
        """`coming` begins when all is ready, unless the user chooses another meanwhile."""
        super().__init__()
        self.settings, self._coming, self._may_choose = Settings.load(), coming, may_choose
        self.chosen: LoadedScene | None = None
        self.wants_game = False
        self.shown_s: float | None = None
        self._began_s = time.monotonic()
        self._inputs: Inputs | None = None
        self.setWindowTitle("Ashwatch")
        self._fill()
        take_place(self, self.settings)

    def _fill(self) -> None:
        self.start = StartScreen(map(Path, self.settings.recent_scenes), self._choose, self._speak)
        self.words, self._bar, foot, whole = label(role="strong", wraps=True), QProgressBar(), QFrame(), QWidget()
        self._bar.setTextVisible(False)
        self._bar.setFixedSize(260, 10)
        foot.setProperty("banner", "notice")
        foot.setLayout(line := row(self.words, self._bar, margin=14))
        line.setStretch(0, 1)
        whole.setLayout(column(self.start, foot))
        self.setCentralWidget(whole)
        self._tell()

    def _tell(self) -> None:
        coming = self.chosen or self._coming
        name = GAME if self.wants_game else str(coming.built_in or coming.own_file) if coming else None
        title = tr("The game") if self.wants_game else coming and title_text(coming.scene.title)
        self.start.mark(name)
        then = tr("Then this begins: {title}.", title=title) if title else tr("Meanwhile, choose what to fly.")
        self.words.setText(f"{tr('Getting ready. This takes a minute or two, and happens only once.')} {then}")

    def _choose(self, name: str) -> None:
        try:
            if self._may_choose:
                self.chosen = self.chosen if name == GAME else reseeded(load(name, Options()))
                self.wants_game = name == GAME
        except BadInput as error:
            complain(self, str(error))
        self._tell()

    def _speak(self, code: str) -> None:
        if change_language(self, self.settings, code):
            self.settings.save()
            self._fill()

    def show_progress(self) -> None:
        self._bar.setValue(int(100 * math.tanh(1.5 * (time.monotonic() - self._began_s) / USUAL_COMPILE_S)))

    def read_pads(self) -> None:
        """Only once it has been painted, since pygame takes a moment to load."""
        if self.shown_s is None:
            return
        from viewer.controls.inputs import Inputs

        self._inputs = self._inputs or Inputs(self.settings)
        self._inputs.poll()
        for press in self._inputs.presses:
            self.start.steer(press.control, is_a_key=False)
        self.start.name_buttons(self._inputs.device_in_hand)

    def let_go_of_pads(self) -> None:
        """Before the window takes them."""
        if self._inputs:
            self._inputs.close()
            self._inputs = None

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        if event:
            self.start.steer(QKeySequence(event.key()).toString())

    def paintEvent(self, _: QPaintEvent | None) -> None:
        self.shown_s = self.shown_s or time.perf_counter()
