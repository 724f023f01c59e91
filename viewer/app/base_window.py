"""What the main window and the kiosk share: keys into pygame, and the loop of frames."""

import time
from argparse import Namespace
from collections import deque

from PyQt6.QtCore import QEvent, Qt, QTimer, pyqtSignal
from PyQt6.QtGui import QCloseEvent, QKeyEvent, QPixmap
from PyQt6.QtWidgets import QMainWindow

from scenes.flying.control_room import ControlRoom
from scenes.languages import tr
from viewer.common.settings import Settings
from viewer.controls.inputs import Inputs
from viewer.game.page import GamePage
from viewer.sound.speaker import Speaker
from viewer.world.look import Look
from viewer.world.picture import World
from viewer.world.quality import Governor
from viewer.world.view import View

SHORTEST_FRAME_S = 0.016  # a little under a screen's 1/60 s, so that none of its frames goes without a new picture


class BaseWindow(QMainWindow):
    first_frame = pyqtSignal(arguments=[])
    closing = pyqtSignal(arguments=[])
    room: ControlRoom
    view: View

    def __init__(self, world: World, options: Namespace) -> None:
        super().__init__()
        self.world, self.settings = world, Settings.load()
        self.inputs, self.governor = Inputs(self.settings), Governor(options.quality, world.canvas.context.is_software)
        self.speaker = Speaker(self.settings.is_muted)
        self.game: GamePage | None = None
        self.look = Look(quality=self.governor.quality)
        self.frames, self.frame_times_s = 0, deque[float](maxlen=100_000)
        self._last_s = self._due_s = time.perf_counter()
        self._drew = False
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.setTimerType(Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._frame)
        self._timer.start(0)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def respond(self, elapsed_s: float) -> None:
        """Called before each frame, with `inputs.presses` fresh."""
        raise NotImplementedError

    def _frame(self) -> None:
        """A frame is timed to the start of the next, which takes in Qt's painting."""
        started_s = time.perf_counter()
        elapsed_s, self._last_s = started_s - self._last_s, started_s
        if self._drew:
            self.frames += 1
            self.frame_times_s.append(elapsed_s)
            self.governor.took(elapsed_s)
            if self.frames == 1:
                self.frame_times_s.clear()
                self.first_frame.emit()
        try:
            self.inputs.poll()
            self.respond(min(elapsed_s, 0.5))
            self._drew = self.isVisible() and self._present(self._in_sight, min(elapsed_s, 0.5))
        finally:
            if self.isVisible():
                self._due_s = max(self._due_s + SHORTEST_FRAME_S, started_s)  # a late frame is made up for, once
                self._timer.start(max(0, round(1e3 * (self._due_s - time.perf_counter()))))

    @property
    def _in_sight(self) -> View:
        return self.game.view if self.game else self.view

    def _present(self, view: View, elapsed_s: float) -> bool:
        view.look.quality = self.governor.quality
        for sound in view.hear(elapsed_s):
            self.speaker.play(sound)
        self.speaker.hum(view.wheel_rpm, view.is_flying and view.isVisible())
        return view.draw_if_changed() or not (self.frames or view.isVisible())

    def toggle_sound(self) -> None:
        self.settings.is_muted = self.speaker.is_muted = not self.speaker.is_muted
        self._in_sight.tell(tr("Sound off") if self.speaker.is_muted else tr("Sound on"))

    def screenshot(self) -> QPixmap:
        with self._in_sight.grabbable():
            return self.grab()

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        if event:
            self.inputs.post(event)

    def keyReleaseEvent(self, event: QKeyEvent | None) -> None:
        self.keyPressEvent(event)

    def changeEvent(self, event: QEvent | None) -> None:
        if event and event.type() == QEvent.Type.ActivationChange and not self.isActiveWindow():
            self.inputs.release_all()

    def focusOutEvent(self, _: object) -> None:
        self.inputs.release_all()

    def closeEvent(self, event: QCloseEvent | None) -> None:
        self._timer.stop()
        self.settings.save()
        self.speaker.close()
        self.inputs.close()
