"""The log, in the order in which the ground learnt of things, with a line for the operator's own remarks."""

from PyQt6.QtWidgets import QLineEdit

from physics.commands.notes import LONGEST_LOG_LINE, WriteLog
from scenes.snapshot import Snapshot
from viewer.panels.base import Cockpit
from viewer.panels.console.base import ConsolePanel
from viewer.panels.events import EventsPanel
from viewer.widgets import column


class LogPanel(ConsolePanel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        self.events, self.entry = EventsPanel(cockpit), QLineEdit()
        self.entry.setPlaceholderText("Write in the log")
        self.entry.setMaxLength(LONGEST_LOG_LINE)
        self.entry.returnPressed.connect(self._write)
        self.setLayout(column(self.events, self.entry))

    def _write(self) -> None:
        if (text := self.entry.text().strip()) and self.live.may_act():
            self.cockpit.send(WriteLog(text=text))
            self.entry.clear()
        self.leave_text()

    def refresh(self, now: Snapshot) -> None:
        self.events.refresh(now)
