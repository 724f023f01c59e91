"""Makes a tour by flying, or changes one: frame the view, type a caption, add the step."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from PyQt6.QtCore import QPoint
from PyQt6.QtWidgets import QComboBox, QLineEdit, QListWidget, QWidget

from scenes.common.errors import BadInput
from scenes.common.explaining import validated
from scenes.common.files import write_whole
from scenes.common.folders import new_tour_path
from scenes.flying.control_room import ControlRoom
from scenes.flying.touring import storyboard_of
from scenes.loading.writing import tour_text
from scenes.schema.training import PANELS, TourStep
from scenes.training.storyboard import reading_s
from viewer.common.words import clock, titled
from viewer.dialogs.common import Dialog, ask_for_file, reason_for
from viewer.widgets import button, column, label, row
from viewer.world.view import View

CLEAR_OF_THE_EDGE = QPoint(8, 40)  # it stands in the corner, and leaves the view free to be framed
ADVICE = (
    "Fly to a moment, frame the view, and type what to say there. Whatever you do to the satellite on the way "
    "happens again in the tour. Click a step to go to it and change it."
)


class TourMaker(Dialog):
    """Each change is saved at once, to a file in the data folder, so that closing loses nothing."""

    def __init__(
        self,
        parent: QWidget,
        room: ControlRoom,
        view: Callable[[], View],
        on_saved: Callable[[Path], None],
        play: Callable[[Path], None],
    ) -> None:
        super().__init__(parent, "Make a tour")
        self._room, self._view, self._on_saved = room, view, on_saved
        self._board, self.path = storyboard_of(room.loaded.scene, room.seat.law), new_tour_path()
        self.title, self.caption = QLineEdit(room.loaded.scene.title), QLineEdit()
        self.steps, self.highlight, self.problem = QListWidget(), QComboBox(), label(role="muted", wraps=True)
        self.title.setMaxLength(200)
        self.caption.setMaxLength(2000)
        self.caption.setPlaceholderText("The caption")
        self.steps.setWordWrap(True)
        self.highlight.addItem("Point out no panel")
        for name in PANELS:
            self.highlight.addItem(f"Point out: {titled(name)}", name)
        self.add = button("Add the step", self._add, "At this moment of the flight, with this view.", primary=True)
        self.change = button("Change", self._change, "Give the chosen step this caption and this view.")
        self.remove = button("Remove", self._remove)
        self.play = button("Play it", lambda: play(self.path) if self._save() else None)
        self.save_as = button("Save as…", lambda: ask_for_file(self, "Save the tour", self.save_to, "tour.toml"))
        foot = row(self.remove, None, self.save_as, self.play, button("Close", self.reject))
        entry = (self.caption, row(self.highlight, self.change, self.add))
        self.setLayout(
            column(
                row(label("Title"), self.title),
                label(ADVICE, "muted", True),
                *entry,
                self.steps,
                self.problem,
                foot,
                margin=12,
            )
        )
        self.resize(380, 340)
        self.move(parent.mapToGlobal(parent.rect().bottomRight()) - self.rect().bottomRight() - CLEAR_OF_THE_EDGE)
        self.caption.returnPressed.connect(lambda: (self.change if self.change.isEnabled() else self.add).click())
        self.title.editingFinished.connect(self._save)
        self.steps.itemClicked.connect(self._show_chosen)
        self.steps.currentRowChanged.connect(self._enable)
        self._fill()
        self.caption.setFocus()

    def _keys(self) -> dict[str, Any]:
        view, caption = self._view(), self.caption.text().strip()
        if not caption:
            raise BadInput("Type a caption first.")
        channel = view.look.channel if self._room.seat.scene.flight.seeker else None
        keys = {"caption": caption, "read_s": reading_s(caption), "highlight": self.highlight.currentData()}
        return keys | {"view": view.look.view, "channel": channel, **view.director.framing}

    @contextmanager
    def _editing(self) -> Iterator[None]:
        try:
            yield
        except BadInput as error:
            self.problem.setText(str(error))
        else:
            self.caption.clear()
            self._fill()
            self._save()
            if window := self.parentWidget():
                window.activateWindow()  # so that the keys fly again

    def _add(self) -> None:
        with self._editing():
            self._board.add(self._room.seat.latest.t_s, validated(lambda: TourStep.model_validate(self._keys())))

    def _change(self) -> None:
        with self._editing():
            self._board.change(self.steps.currentRow(), **self._keys())

    def _remove(self) -> None:
        with self._editing():
            del self._board.shots[self.steps.currentRow()]

    def _show_chosen(self) -> None:
        begin_s, step, _ = self._board.shots[self.steps.currentRow()]
        self._go_to(begin_s)
        self.caption.setText(step.caption)
        self.highlight.setCurrentIndex(max(0, self.highlight.findData(step.highlight)))
        self._view().show_view(step.view or self._view().look.view, step.turn_deg, step.zoom, step.tilt_deg)

    def _go_to(self, t_s: float) -> None:
        """A tour that is playing is first flown to its end, so that the moment of every step can be reached."""
        self._room.seat.pause(True)
        if tour := self._room.tour:
            for _ in tour.steps[tour.index :]:
                tour.next()
        self._room.seat.jump_to(t_s)

    def _fill(self) -> None:
        self.steps.clear()
        self.steps.addItems(f"{clock(each.begin_s)}   {each.step.caption}" for each in self._board.shots)
        self._enable()

    def _enable(self) -> None:
        for each in (self.change, self.remove):
            each.setEnabled(self.steps.currentRow() >= 0)
        for each in (self.play, self.save_as):
            each.setEnabled(bool(self._board.shots))

    def _save(self) -> bool:
        if not self._board.shots:
            self.problem.setText("A tour with no step is not saved, so its file is as it was." * self.path.exists())
        return bool(self._board.shots) and self.save_to(self.path)

    def save_to(self, path: Path) -> bool:
        recording, has_steps = self._room.as_recording(), self._room.loaded.scene.tour is not None
        flown = [each for each in recording.commands if each.source == "user" or not has_steps]
        try:
            write_whole(path, tour_text(self._board.as_scene(self.title.text().strip() or "My tour", flown)))
        except (BadInput, OSError) as error:
            self.problem.setText(f"The tour was not saved: {reason_for(error)}")
            return False
        self.path = path
        self.problem.setText(f"It is saved in {path}")
        self._on_saved(path)
        return True

    def done(self, result: int) -> None:
        """What was flown since the last step belongs to the tour too."""
        if self.isVisible() and self.path.exists():
            self._save()
        super().done(result)
