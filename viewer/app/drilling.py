"""Shows a trainee the briefing and the debrief."""

from pathlib import Path

from PyQt6.QtWidgets import QWidget

from scenes.flying.control_room import ControlRoom
from scenes.flying.examination import Examination
from viewer.controls.inputs import Press
from viewer.dialogs.common import ask_for_file
from viewer.dialogs.course import UNNAMED
from viewer.dialogs.start import BUTTON_PICKS
from viewer.dialogs.training import BriefingDialog, DebriefDialog
from viewer.panels.base import Cockpit


class DrillDialogs:
    def __init__(self, parent: QWidget, cockpit: Cockpit, room: ControlRoom, examination: Examination) -> None:
        self._parent, self._cockpit, self._settings = parent, cockpit, cockpit.inputs.settings
        self._room, self._examination = room, examination
        self._is_briefing_due = False

    @property
    def _trainee(self) -> str:
        return self._settings.trainee or UNNAMED

    def brief(self) -> None:
        """It waits for the page to be shown, or the window would open on top of it."""

        def start(trainee: str) -> None:
            self._settings.trainee = trainee
            self._room.pause(False)

        self._room.pause(True)
        self._is_briefing_due = not self._parent.isVisible()
        if self._is_briefing_due:
            return
        BriefingDialog(
            self._parent,
            self._room.seat,
            self._settings.trainee,
            start,
            self._cockpit.act,
            self._cockpit.inputs.keyboard,
        ).show()

    def takes(self, press: Press) -> bool:
        """Whether a pad's press is for the briefing. No command may be sent from behind it."""
        if press.device is None or press.action in (None, "start_screen") or not self._parent.isVisible():
            return False
        briefing = next((each for each in self._parent.findChildren(BriefingDialog) if each.isVisible()), None)
        if briefing and (press.control in BUTTON_PICKS or press.action == "pause"):
            briefing.accept()
        return briefing is not None

    def show_what_is_due(self) -> None:
        if self._is_briefing_due and self._parent.isVisible():
            self.brief()
        if self._examination.has_just_ended(self._trainee):
            self.debrief()

    def debrief(self) -> None:
        if debrief := self._examination.debrief:
            DebriefDialog(self._parent, self._room.seat, debrief, self._ask_to_save, self._cockpit.act).show()

    def _ask_to_save(self) -> None:
        ask_for_file(self._parent, "Save the debrief", self.save, "debrief.html")

    def save(self, path: Path) -> None:
        from viewer.reports.debrief import write_debrief  # Matplotlib's figures are slow to import

        if debrief := self._examination.debrief:
            write_debrief(path, self._room.loaded.scene, debrief, self._trainee)
