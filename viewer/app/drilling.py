"""Takes a trainee through a drill: the briefing, the kept attempt and the debrief."""

from pathlib import Path

from PyQt6.QtWidgets import QWidget

from scenes.training.attempts import Attempt, keep_attempt
from scenes.training.debrief import Debrief, debrief_of
from viewer.common.storage import attempts_path
from viewer.dialogs.common import ask_for_file
from viewer.dialogs.training import BriefingDialog, DebriefDialog
from viewer.panels.base import Cockpit


class Examination:
    def __init__(self, parent: QWidget, cockpit: Cockpit, was_examined: bool) -> None:
        """`was_examined` is for a replay, whose attempt has been kept already."""
        self._parent, self._cockpit, self._live, self._settings = parent, cockpit, cockpit.live, cockpit.inputs.settings
        self._debrief: Debrief | None = None
        self._was_over, self._is_replay = False, was_examined

    def brief(self) -> None:
        def start(trainee: str) -> None:
            self._settings.trainee, self._live.pacer.paused = trainee, False

        self._live.pacer.paused = True
        BriefingDialog(self._parent, self._live, self._settings.trainee, start, self._cockpit.act).show()

    def watch(self) -> None:
        live, was_over = self._live, self._was_over
        self._was_over = live.shows_truth
        if was_over or not self._was_over:
            return
        debrief = live.pacer.submit(
            lambda: None if live.flight.is_examining else debrief_of(live.flight),
            publish=False,
        ).result()
        if debrief is None or debrief == self._debrief:  # it was only watched again
            return
        self._debrief = debrief
        if not live.is_model_answer and (not self._is_replay or live.flight.branches):
            try:
                keep_attempt(attempts_path(), Attempt.of(self._settings.trainee or "Unnamed", live.scene, debrief))
            except OSError as error:
                live.messages.put(f"The attempt could not be kept: {error.strerror}.")
        self.debrief()

    def debrief(self) -> None:
        if self._debrief:
            DebriefDialog(self._parent, self._live, self._debrief, self._ask_to_save, self._cockpit.act).show()

    def _ask_to_save(self) -> None:
        ask_for_file(self._parent, "Save the debrief", self.save, "debrief.html")

    def save(self, path: Path) -> None:
        from viewer.reports.debrief import write_debrief  # Matplotlib's figures are slow to import

        if self._debrief:
            write_debrief(path, self._live.scene, self._debrief, self._settings.trainee or "Unnamed")
