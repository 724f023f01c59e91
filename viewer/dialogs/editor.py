"""Edit the orbit, the spacecraft and the target; then fly the scene, or save it."""

import json
from collections.abc import Callable
from pathlib import Path

from PyQt6.QtWidgets import QCheckBox, QLineEdit, QWidget

from scenes.common.errors import BadInput
from scenes.common.files import write_whole
from scenes.flying.opening import changed
from scenes.loading.loader import Options
from scenes.loading.resolving import LoadedScene
from scenes.loading.writing import scene_text
from scenes.readers.dates import iso
from viewer.dialogs.common import Dialog, ask_for_file, reason_for
from viewer.dialogs.forms import OrbitForm, SpacecraftForm, TargetForm
from viewer.widgets import button, column, label, row, sheet

ADVICE = "A saved scene holds every key, so a text editor can change what this form does not show."
NOT_EDITABLE = "A tour or a drill is edited as text. This form makes a new scene from the Etna pass."
OWN_LAW = "It flies your own law, so open it with --controller."


class SceneEditor(Dialog):
    def __init__(
        self, parent: QWidget, loaded: LoadedScene, on_fly: Callable[[LoadedScene], object], advice: str
    ) -> None:
        super().__init__(parent, "Edit the scene")
        self._loaded, self._on_fly, scene = loaded, on_fly, loaded.scene
        self.title, self.start = QLineEdit(scene.title), QLineEdit(iso(scene.time.start_utc))
        self.at_pass = QCheckBox()
        self.problem = label(advice, wraps=True)
        self.problem.setMinimumHeight(3 * self.problem.fontMetrics().height())  # so that a message moves nothing
        self.orbit, self.craft, self.target = OrbitForm(scene), SpacecraftForm(scene, self._refuse), TargetForm(scene)
        forms = {"ORBIT": self.orbit, "SPACECRAFT": self.craft, "TARGET": self.target}
        self.fly = button("Fly it", self._fly, primary=True)
        top = row(label("Title"), self.title, label("Start"), self.start, self.at_pass)
        middle = row(*(column(label(title, "heading"), form, None, margin=6) for title, form in forms.items()))
        buttons = row(button("Save as a scene…", self._save), None, button("Cancel", self.reject), self.fly)
        self.setLayout(column(top, sheet(middle), self.problem, buttons, margin=14))
        self.resize(self.sizeHint())  # left to Qt, it would get two thirds of the screen at most
        for field in self.findChildren(QLineEdit):
            field.textChanged.connect(lambda: self.problem.setText(advice))
        for field in (self.start, *self.orbit.numbers.values(), *self.target.numbers.values()):
            field.textChanged.connect(self._suggest_pass)
        self._user_chose_pass = False
        self.at_pass.clicked.connect(lambda: setattr(self, "_user_chose_pass", True))
        self._suggest_pass()

    def _suggest_pass(self) -> None:
        which = "advisory's first" if self.target.keeps_advisory else "next"
        self.at_pass.setText(f"Move it to the {which} good pass")
        if not self._user_chose_pass:
            self.at_pass.setChecked((self.orbit.is_changed or self.target.is_changed) and not self._has_new_start)

    @property
    def _has_new_start(self) -> bool:
        return self.start.text() != iso(self._loaded.scene.time.start_utc)

    def _refuse(self, error: Exception) -> None:
        self.problem.setText(f"▲ {reason_for(error).removeprefix('--set: ')}")

    def _settings(self) -> list[str]:
        edits = self.orbit.edits() | self.craft.edits() | self.target.edits()
        if self._has_new_start or self.at_pass.isChecked():
            edits |= {"time.start_utc": self.start.text(), "time.start_at_pass": self.at_pass.isChecked()}
        if self.title.text() != self._loaded.scene.title:
            edits["title"] = self.title.text()
        return [f"{key}={json.dumps(value, ensure_ascii=False)}" for key, value in edits.items()]

    def _edited(self) -> LoadedScene | None:
        try:
            return changed(self._loaded, Options(settings=self._settings()))
        except BadInput as error:
            self._refuse(error)
            return None

    def _fly(self) -> None:
        if loaded := self._edited():
            try:
                self._on_fly(loaded)
            except Exception as error:
                self._refuse(error)
            else:
                self.accept()

    def _save(self) -> None:
        def write(path: Path) -> None:
            if loaded:
                write_whole(path, scene_text(loaded.scene))
                reminder = [OWN_LAW] if loaded.scene.flight.controller == "custom" else []
                self.problem.setText(" ".join([f"Saved as {path}.", *reminder, *loaded.notes]))

        if loaded := self._edited():
            ask_for_file(self, "Save the scene", write, "my-scene.toml")
