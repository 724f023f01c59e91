"""For an open day: a tour in a loop, and the game for whoever touches a control. Nothing here reaches a file."""

from argparse import Namespace

from PyQt6.QtCore import QRectF, Qt
from PyQt6.QtGui import QCloseEvent, QKeyEvent

from scenes.flying.control_room import ControlRoom
from scenes.languages import tr
from scenes.loading.resolving import LoadedScene
from scenes.runtime.user_law import UserLaw
from viewer import palette
from viewer.app.base_window import BaseWindow
from viewer.game.hud import LINES_HIGH
from viewer.game.page import GamePage
from viewer.widgets.painter import CENTRE, text_width
from viewer.world.look import Look
from viewer.world.overlay import Overlay
from viewer.world.picture import World
from viewer.world.view import View


def _invite(overlay: Overlay) -> None:
    width = text_width(words := tr("Touch any control to play"), 23, True) + 48
    overlay.card(area := QRectF(overlay.size[0] - width - 12, 12, width, 52), palette.ACCENT, 0.95, 26)
    overlay.text(area, words, 23, palette.BACKGROUND, True, CENTRE)


class Kiosk(BaseWindow):
    def __init__(self, world: World, source: LoadedScene, law: UserLaw | None, options: Namespace) -> None:
        super().__init__(world, options)
        self._show, self._law, self._is_touring = source, law, False
        self.setWindowTitle("Ashwatch")
        self.setCursor(Qt.CursorShape.BlankCursor)
        if screen := self.screen():
            self.setGeometry(screen.geometry())
        self.setWindowState(Qt.WindowState.WindowFullScreen)
        self._attract()

    def _clear(self) -> None:
        if self.game:
            self.game.end()
        elif self._is_touring:
            self.room.close()
            self.view.picture.close()
        self.game, self._is_touring = None, False

    def _attract(self) -> None:
        self._clear()
        self.look = Look(quality=self.governor.quality, caption_px=21, extra=_invite, is_simple=True)
        self.room, self._is_touring = ControlRoom(self._show, self._law), True
        self.view = View(self.world, self.room.seat, self.look, LINES_HIGH)
        self.view.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        if self.room.tour:
            self.room.tour.on_step = self.view.show_step
        self.setCentralWidget(self.view)
        self.room.start()

    def respond(self, elapsed_s: float) -> None:
        presses = [each for each in self.inputs.presses if each.action != "mute"]
        if len(presses) < len(self.inputs.presses):
            self.toggle_sound()
        if self.game:
            self.game.respond(presses, elapsed_s)
            if self.game.is_deserted:
                self._attract()
        elif presses:
            self._clear()
            self.game = GamePage(self.world, self.inputs, presses[0].device)
            self.setCentralWidget(self.game)
        else:
            self.room.attend(elapsed_s)
            latest, tour = self.room.seat.latest, self.room.tour
            if latest.halt_message or (tour.is_finished if tour else latest.t_s > self._show.scene.time.duration_s):
                self._attract()

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        keyboard, with_shift = self.inputs.keyboard, event and event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        if event and with_shift and keyboard.read(event).binding == keyboard.kiosk_exit:
            self.close()
        else:
            super().keyPressEvent(event)

    def closeEvent(self, event: QCloseEvent | None) -> None:
        if event and event.spontaneous():  # Alt+F4
            event.ignore()
            return
        self.closing.emit()
        self._clear()
        super().closeEvent(event)
