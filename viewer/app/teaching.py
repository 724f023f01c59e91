"""A class that the window hosts, and the projector's window, which shows one crew's flight."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QKeyEvent
from PyQt6.QtWidgets import QWidget

from scenes.common.networks import EVERY_NETWORK, LOOPBACK
from scenes.flying.manager import FlightManager
from viewer.dialogs.common import Dialog
from viewer.widgets import column
from viewer.world.look import Look
from viewer.world.picture import World
from viewer.world.quality import Governor
from viewer.world.view import View

if TYPE_CHECKING:
    from scenes.classroom.classroom import Classroom
    from scenes.classroom.crew import Crew
    from viewer.dialogs.classroom import Choice, ClassDialog
    from viewer.web.hosting import Hosting

PAUSED = "Your own flight is paused while the class flies. Training > A class in the browser shows the codes again."


class ProjectorWindow(Dialog):
    """It only watches, so no key here can touch a crew's flight."""

    def __init__(self, parent: QWidget, world: World, classroom: "Classroom") -> None:
        super().__init__(parent, "Projector")
        self.setWindowFlag(Qt.WindowType.Window)
        self._world, self._classroom, self._rows = world, classroom, column()
        self.view: View | None = None
        self._flight: object = None
        self.setLayout(self._rows)
        self.resize(1120, 630)

    def draw(self, crew: "Crew", governor: Governor) -> None:
        if self.view is None or self._flight is not crew.flight:
            self.clear()
            self._flight, look = crew.flight, Look(self._classroom.view, caption=crew.title)
            self.view = View(self._world, crew.flight.room.instructors_seat, look)
            self._rows.addWidget(self.view)
            self.setWindowTitle(f"{crew.title}: V changes the view, and F11 fills the screen")
        if self.view.look.view != self._classroom.view:
            self.view.show_view(self._classroom.view)
        self.view.look.quality = governor.quality
        self.view.draw_if_changed()

    def clear(self) -> None:
        if view := self.view:
            self.view = None
            view.picture.close()
            self._rows.removeWidget(view)
            view.hide()
            view.deleteLater()

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        if event and event.key() == Qt.Key.Key_V and self.view:
            self.view.next_view()
            self._classroom.view = self.view.look.view
        elif event and event.key() == Qt.Key.Key_F11:
            self.setWindowState(self.windowState() ^ Qt.WindowState.WindowFullScreen)
        else:
            super().keyPressEvent(event)


class Teaching:
    """The web server is loaded only when a class is asked for."""

    def __init__(self, window: QWidget, world: World, flights: FlightManager, governor: Governor) -> None:
        self._window, self._world, self._flights, self._governor = window, world, flights, governor
        self.hosting: Hosting | None = None
        self.dialog: ClassDialog | None = None
        self.projector: ProjectorWindow | None = None

    def show(self) -> None:
        from viewer.dialogs.classroom import NewClassDialog

        dialog = self.dialog or NewClassDialog(self._window, self._flights.room.loaded, self._open)
        dialog.show()
        dialog.raise_()

    def _open(self, choice: "Choice") -> None:
        from scenes.classroom.classroom import Classroom
        from viewer.dialogs.classroom import ClassDialog
        from viewer.web.hosting import Hosting, write_page

        def make() -> Classroom:
            if isinstance(choice.source, Path):
                return Classroom.resume(choice.source, write_page)
            return Classroom.begin(choice.source, choice.crews, False, write_page)

        if self.hosting is None:
            self.hosting = Hosting(make, EVERY_NETWORK if choice.is_open else LOOPBACK, None, None)
            project = partial(setattr, self.hosting.classroom, "projected")
            self.dialog = ClassDialog(self._window, self.hosting, project, partial(self.close, is_for_good=True))
            self._flights.room.pause(True)
            self._flights.room.seat.messages.put(PAUSED)
        self.show()

    def attend(self) -> None:
        """Before each frame."""
        if not (self.hosting and self.dialog):
            return
        self.dialog.refresh()
        if (crew := self.hosting.classroom.projected) is None:
            if self.projector:
                self.projector.close()
            return
        if self.projector is None:
            self.projector = ProjectorWindow(self._window, self._world, self.hosting.classroom)
            self.projector.finished.connect(self._stop_projecting)
            self.projector.show()
        self.projector.draw(crew, self._governor)

    def _stop_projecting(self) -> None:
        if self.projector and self.hosting:
            self.projector.clear()
            self.projector = self.hosting.classroom.projected = None

    def close(self, is_for_good: bool = False) -> None:
        """Closing the window keeps a class that is under way, so that it can be resumed."""
        if self.projector:
            self.projector.close()
        if self.hosting and self.dialog:
            hosting, dialog, self.hosting, self.dialog = self.hosting, self.dialog, None, None
            dialog.close()
            dialog.deleteLater()
            hosting.close(is_for_good or not hosting.classroom.is_under_way)
