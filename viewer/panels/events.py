"""The event log."""

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QColor
from PyQt6.QtWidgets import QListWidget, QListWidgetItem

from scenes.runtime.flight import Event
from scenes.snapshot import Snapshot
from scenes.training.alarms import level_of
from viewer import palette
from viewer.common.words import clock, sentence, worth_a_line
from viewer.panels.base import Cockpit, Panel
from viewer.widgets import column, tip

LINES = 150
LOOKS = {"warning": ("▲ ", palette.WARNING), "caution": ("△ ", palette.CAUTION), None: ("", palette.TEXT)}


class EventsPanel(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        self.list = QListWidget()
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.list.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setWordWrap(True)
        self.list.setMinimumHeight(40)
        self._count, self._truth = 0, cockpit.shows_truth
        self._last: list[Event] = []
        self.setLayout(column(self.list))

    def refresh(self, now: Snapshot) -> None:
        truth, stations = self.cockpit.shows_truth, [each.name for each in self.scene.stations]
        went_back = now.event_count < self._count or self.live.events(self._count - 1, self._count) != self._last
        if went_back or truth != self._truth:
            self.list.clear()
            self._count, self._truth, self._last = 0, truth, []
        fresh = self.live.events(max(self._count, now.event_count - 10 * LINES), now.event_count)
        for event in worth_a_line(fresh, self._last)[-LINES:]:
            if truth or event["source"] != "script":
                mark, colour = LOOKS[level_of(event)]
                item = QListWidgetItem(f"{clock(event['t_s'])}  {mark}{sentence(event, stations)}")
                item.setForeground(QColor(colour))
                item.setToolTip(tip(item.text()))
                self.list.insertItem(0, item)
                self.list.takeItem(LINES)
        self._count, self._last = now.event_count, fresh[-1:] or self._last
