"""The event log."""

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QColor
from PyQt6.QtWidgets import QListWidget, QListWidgetItem

from scenes.common.events import Event
from scenes.snapshot import Snapshot
from viewer.common.operating import LOG_LINES, log_line
from viewer.common.sentences import worth_a_line
from viewer.panels.base import Cockpit, Panel
from viewer.widgets import column, tip


class EventsPanel(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        self.list = QListWidget()
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.list.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setWordWrap(True)
        self.list.setMinimumHeight(40)
        self._count = 0
        self._last: tuple[Event, ...] = ()
        self.setLayout(column(self.list))

    def refresh(self, now: Snapshot) -> None:
        stations, shown = [each.name for each in self.scene.stations], now.events[: self._count]
        if len(shown) < self._count or shown[-1:] != self._last:  # a rewind, or a drill's end, has changed the past
            self.list.clear()
            self._count, self._last = 0, ()
        for event in worth_a_line(now.events[self._count :][-10 * LOG_LINES :], self._last)[-LOG_LINES:]:
            text, colour = log_line(event, stations)
            item = QListWidgetItem(text)
            item.setForeground(QColor(colour))
            item.setToolTip(tip(item.text()))
            self.list.insertItem(0, item)
            self.list.takeItem(LOG_LINES)
        self._count, self._last = now.event_count, now.events[-1:]
