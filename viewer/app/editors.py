"""Opens the scene editor, the spacecraft builder and the tour maker, and never a second of any."""

from collections.abc import Callable
from pathlib import Path

from PyQt6.QtWidgets import QWidget

from scenes.flying.manager import FlightManager
from scenes.loading.loader import DEFAULT_SCENE, Options, load
from scenes.loading.resolving import LoadedScene
from viewer.app.files import Files
from viewer.dialogs.builder import Builder
from viewer.dialogs.editor import ADVICE, NOT_EDITABLE, SceneEditor
from viewer.dialogs.tour_maker import TourMaker
from viewer.panels.banners import NoticeBanner
from viewer.world.picture import World
from viewer.world.view import View


class Editors:
    def __init__(self, window: QWidget, world: World, flights: FlightManager, files: Files) -> None:
        self._window, self._world, self._flights, self._files = window, world, flights, files

    def _editable(self) -> LoadedScene:
        loaded = self._flights.room.loaded
        return loaded if loaded.scene.kind in ("free", "study") else load(DEFAULT_SCENE, Options())

    def build_spacecraft(self) -> None:
        builders = self._window.findChildren(Builder)
        if builder := next((each for each in builders if each.isVisible() or each.is_edited), None):
            builder.review()
        builder = builder or Builder(self._window, self._world, self._editable(), self._flights.fly_chosen)
        builder.raise_()
        builder.show()

    def edit_scene(self) -> SceneEditor:
        editor = next((each for each in self._window.findChildren(SceneEditor) if each.isVisible()), None)
        if editor is None:
            advice = ADVICE if (loaded := self._editable()) is self._flights.room.loaded else NOT_EDITABLE
            editor = SceneEditor(self._window, loaded, self._flights.fly_chosen, advice)
        editor.raise_()
        editor.show()
        return editor

    def make_tour(self, view: Callable[[], View], notice: NoticeBanner, on_saved: Callable[[Path], None]) -> None:
        if (room := self._flights.room).seat.scene.drill:
            notice.tell("A drill cannot be made into a tour by flying it. Choose a free flight.")
            return
        with self._files.complaints():
            maker = next((each for each in self._window.findChildren(TourMaker) if each.isVisible()), None)
            maker = maker or TourMaker(self._window, room, view, on_saved, self._files.open)
            maker.show()
            maker.activateWindow()

    def leave_the_flight(self) -> None:
        """A tour is made of one flight."""
        for maker in self._window.findChildren(TourMaker):
            maker.close()

    def close(self) -> None:
        self.leave_the_flight()
        for builder in self._window.findChildren(Builder):  # it holds meshes, which must go before the context does
            builder.reject()
