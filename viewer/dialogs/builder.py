"""Enter a spacecraft, and see it drawn and judged as it is typed; then fly it, or save it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from PyQt6.QtCore import QPointF, QRectF, Qt, QTimer
from PyQt6.QtGui import QImage, QMouseEvent
from PyQt6.QtWidgets import QCheckBox, QComboBox, QStackedWidget, QTabWidget, QWidget

from scenes.common.files import write_whole
from scenes.loading.editing import with_spacecraft
from scenes.loading.listing import fleet, list_scenes
from scenes.loading.loader import DEFAULT_SCENE, Options, load
from scenes.loading.resolving import LoadedScene
from scenes.loading.writing import spacecraft_text
from scenes.schema.spacecraft import Spacecraft
from viewer import palette
from viewer.dialogs.common import Dialog, ask_for_file, reason_for
from viewer.dialogs.forms import Edits
from viewer.dialogs.panel_forms import PanelsPage
from viewer.dialogs.spacecraft_forms import ActuatorsPage, BodyPage, Page, PowerPage, sensors_page
from viewer.dialogs.verdicts import Verdicts
from viewer.widgets import Drawing, button, column, label, row, scrolling
from viewer.widgets.painter import CENTRE, Painter
from viewer.world.picture import World
from viewer.world.portrait import Portrait

SIDE_PX, PAUSE_MS = 300, 250
# These mark the warnings that the verdicts do not repeat.
DOUBTS = ("inertia_kg_m2", "in metres", "face_peak_w to", "model.file", "panels[")
ADVICE = "A saved spacecraft holds every key, so a text editor can change what these pages do not show."


class _Preview(Drawing):
    def __init__(self, world: World) -> None:
        super().__init__(SIDE_PX, "Drag to turn it.")
        self.setFixedWidth(SIDE_PX)
        self.portrait, self.image, self.is_stowed, self._grip = Portrait(world), QImage(), False, QPointF()

    def renew(self) -> None:
        self.image = self.portrait.image(round(SIDE_PX * self.devicePixelRatioF()), self.is_stowed)
        self.update()

    def draw(self, painter: Painter) -> None:
        painter.qt.drawImage(QRectF(0, 0, SIDE_PX, SIDE_PX), self.image)
        origin = np.array([38, SIDE_PX - 38])
        for name, axis, colour in zip("xyz", self.portrait.body.T, palette.AXES, strict=True):
            way = axis[:2] * (1, -1)
            painter.pen(colour, 1.0, 1.6)
            painter.line(np.array([origin, origin + 22 * way]))
            painter.text(QRectF(-8, -8, 16, 16).translated(*(origin + 30 * way)), name, 12, colour, align=CENTRE)

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        self._grip = event.position() if event else QPointF()

    def mouseMoveEvent(self, event: QMouseEvent | None) -> None:
        if event:
            moved, self._grip = (event.position() - self._grip) / 80, event.position()
            self.portrait.turn_rad -= moved.x()
            self.portrait.tilt_rad += moved.y()
            self.renew()


class Draft(QTabWidget):
    """All that has been entered from one starting point."""

    def __init__(
        self, base: LoadedScene, on_change: Callable[[], None], latest: Callable[[], Spacecraft | None]
    ) -> None:
        super().__init__()
        self._base, craft = base, base.scene.spacecraft
        self.model = craft.model.model_dump(exclude_none=True) if craft.model else None
        self.body, self.panels = BodyPage(craft, on_change), PanelsPage(craft, latest, on_change)
        self.pages: dict[str, Page | PanelsPage] = {
            "Body": self.body,
            "Panels": self.panels,
            "Actuators": ActuatorsPage(craft, on_change),
            "Sensors": sensors_page(craft, on_change),
            "Power": PowerPage(craft, on_change),
        }
        for title, page in self.pages.items():
            self.addTab(scrolling(page), title)

    def built(self) -> LoadedScene:
        edits: Edits = {key: value for page in self.pages.values() for key, value in page.edits().items()}
        return with_spacecraft(self._base, edits | {"model": self.model})


class Builder(Dialog):
    """Each starting point keeps its own draft, and closing only hides them, so that nothing typed is lost."""

    def __init__(
        self, parent: QWidget, world: World, loaded: LoadedScene, on_fly: Callable[[LoadedScene], object]
    ) -> None:
        super().__init__(parent, "Build a spacecraft")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, False)
        self._present, self._on_fly, self.timer = loaded, on_fly, QTimer(self)
        self._drafts, self.is_edited = dict[str, Draft](), False
        self.timer.setSingleShot(True)
        self.timer.setInterval(PAUSE_MS)
        self.timer.timeout.connect(self.review)
        self.start_from, self._stack, self.preview = QComboBox(), QStackedWidget(), _Preview(world)
        self.start_from.addItem(f"The present one: {loaded.scene.spacecraft.name}", "")
        titles = {each.name: each.title for each in list_scenes()} | {DEFAULT_SCENE: "Ashwatch 3U: four wheels"}
        for name in (DEFAULT_SCENE, *fleet()):
            self.start_from.addItem(titles[name], name)
        self.start_from.currentIndexChanged.connect(self._start)
        self.verdicts, self.problem = Verdicts(), label(ADVICE, wraps=True)
        self.stowed = QCheckBox("Show it stowed")
        self.problem.setMinimumHeight(2 * self.problem.fontMetrics().height())
        self.stowed.toggled.connect(self._show_stowed)
        self.own_model = button("", self._choose_model, "A glTF or STL file, which is drawn in place of ours.")
        self.fly = button("Fly it", self._fly, primary=True)
        beside = column(row(self.preview, column(self.stowed, self.own_model, None)), scrolling(self.verdicts))
        buttons = row(button("Save the spacecraft…", self._save), None, button("Close", self.reject), self.fly)
        top = row(label("Start from"), self.start_from, None)
        self.setLayout(column(top, row(self._stack, beside), self.problem, buttons, margin=12))
        self.resize(1040, 720)
        self.finished.connect(self._finish)
        self._start()

    def _start(self) -> None:
        if (name := self.start_from.currentData()) not in self._drafts:
            base = load(name, Options()) if name else self._present
            self._drafts[name] = Draft(base, self._note_change, self._spacecraft)
            self._stack.addWidget(self._drafts[name])
        self.draft = self._drafts[name]
        self._stack.setCurrentWidget(self.draft)
        self.review()

    def _spacecraft(self) -> Spacecraft | None:
        return loaded.scene.spacecraft if (loaded := self.review()) else None

    def _note_change(self) -> None:
        self.is_edited = True
        self.timer.start()

    def review(self) -> LoadedScene | None:
        """While a figure is wrong there is none, and the last spacecraft that could be built stays in the picture."""
        self.timer.stop()
        try:
            loaded = self.draft.built()
            self.verdicts.judge(loaded.scene)
            self.preview.portrait.show(craft := loaded.scene.spacecraft)
        except Exception as error:
            self._refuse(error)
            self.fly.setEnabled(False)
            return None
        self.draft.body.show_worked_out(craft)
        self.stowed.setEnabled(any(each.stowed for each in craft.panels))
        self.own_model.setText("Draw it as a box" if self.draft.model else "Draw our own model…")
        doubts = (each for each in loaded.notes if any(key in each for key in DOUBTS))
        self.problem.setText(next((f"▲ {each}" for each in doubts), ADVICE))
        self.fly.setEnabled(True)
        self.preview.renew()
        return loaded

    def _refuse(self, error: Exception) -> None:
        self.problem.setText(f"▲ {reason_for(error)}")

    def _show_stowed(self, is_stowed: bool) -> None:
        self.preview.is_stowed = is_stowed
        self.preview.renew()

    def _choose_model(self) -> None:
        if self.draft.model:
            self.take_model(None)
        else:
            ask_for_file(self, "Open a glTF or STL model", self.take_model)

    def take_model(self, path: Path | None) -> None:
        self.draft.model, self.is_edited = {"file": str(path.resolve())} if path else None, True
        self.review()

    def _fly(self) -> None:
        try:
            if loaded := self.review():
                self._on_fly(loaded)
                self.is_edited = False
                self.accept()
        except Exception as error:
            self._refuse(error)

    def _save(self) -> None:
        if loaded := self.review():
            ask_for_file(self, "Save the spacecraft", partial(self._write, loaded), "our-spacecraft.toml")

    def _write(self, loaded: LoadedScene, path: Path) -> None:
        write_whole(path, spacecraft_text(loaded.scene))
        self.problem.setText(f"Saved as {path}. Open it to fly it, or name it in a scene's spacecraft.extends.")

    def _finish(self) -> None:
        self.timer.stop()
        self.preview.portrait.close()
        if not self.is_edited:
            self.deleteLater()
