"""For a second screen: the truth, faults that the trainee does not see, and a freeze."""

from dataclasses import replace

from PyQt6.QtCore import Qt, QTimer
from PyQt6.QtWidgets import QCheckBox, QComboBox, QSpinBox, QWidget

from scenes.flying.control_room import ControlRoom
from viewer.common.instructing import curable, injections, truth_lines
from viewer.common.words import titled
from viewer.dialogs.common import Dialog
from viewer.panels.base import Cockpit
from viewer.panels.events import EventsPanel
from viewer.panels.pointing import PointingPanel
from viewer.panels.sensors import SensorsPanel
from viewer.panels.wheels import WheelsPanel
from viewer.widgets import button, column, label, row, sheet


class InstructorWindow(Dialog):
    def __init__(self, parent: QWidget, trainee: Cockpit, room: ControlRoom) -> None:
        super().__init__(parent, "Instructor")
        self.setWindowFlag(Qt.WindowType.Window)
        self._instructor, self._live = room.instructor, room.instructors_seat
        self._cockpit = replace(trainee, live=self._live, is_instructor=True)
        self._units, self._room = injections(self._live.units), room
        self.unit = QComboBox()
        self.fault = QComboBox()
        self.fault.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.delay = QSpinBox()
        self._curable = QCheckBox("A reset cures it")
        self.unit.currentIndexChanged.connect(self._list_faults)
        for name in self._units:
            self.unit.addItem(titled(name), name)
        self.delay.setRange(0, 86400)
        self.delay.setPrefix("in ")
        self.delay.setSuffix(" s")
        self.inject = button("Inject", self._inject, primary=True)
        self.freeze = button("Freeze", self._toggle_freeze, "The trainee cannot undo this.", checkable=True)
        self.cancel = button("Cancel", self._instructor.cancel_scheduled, "Drop the faults that you have scheduled.")
        self.finished.connect(lambda: room.instructor.freeze(False))
        self.truth = label(wraps=True)
        self._panels = [kind(self._cockpit) for kind in (PointingPanel, WheelsPanel, SensorsPanel, EventsPanel)]
        faults = row(self.unit, self.fault, self.delay, self._curable, self.inject, self.cancel, None, self.freeze)
        self.setLayout(
            column(
                faults,
                sheet(
                    row(column(*self._panels[:3]), column(label("THE TRUTH", "heading"), self.truth, self._panels[3]))
                ),
                margin=12,
            )
        )
        self.resize(780, 540)
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._refresh)
        self._timer.start(200)
        self._refresh()

    def _toggle_freeze(self) -> None:
        self._instructor.freeze(self.freeze.isChecked())

    def _list_faults(self) -> None:
        self.fault.clear()
        self.fault.addItems(self._units[self.unit.currentData()])

    def _inject(self) -> None:
        command = self._units[self.unit.currentData()][self.fault.currentText()]
        self._instructor.schedule(self.delay.value(), curable(command, self._curable.isChecked()))

    def _refresh(self) -> None:
        now = self._live.latest
        self.truth.setText("\n".join(truth_lines(self._room)))
        self.cancel.setEnabled(self._instructor.has_scheduled)
        for panel in self._panels:
            panel.refresh(now)
