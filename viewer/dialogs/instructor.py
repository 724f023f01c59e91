"""For a second screen: the truth, faults that the trainee does not see, and a freeze."""

from collections.abc import Mapping
from dataclasses import replace

from PyQt6.QtCore import Qt, QTimer
from PyQt6.QtWidgets import QCheckBox, QComboBox, QSpinBox, QWidget

from physics.commands import Command
from physics.commands.computer import Upset
from physics.geometry.vectors import norm
from scenes.common.errors import counted
from scenes.flying.control_room import ControlRoom
from scenes.snapshot import Snapshot
from viewer.common.words import clock, sentence, spoken, titled
from viewer.dialogs.common import Dialog
from viewer.panels.base import Cockpit
from viewer.panels.events import EventsPanel
from viewer.panels.pointing import PointingPanel
from viewer.panels.sensors import SensorsPanel
from viewer.panels.units import fault_choices
from viewer.panels.wheels import WheelsPanel
from viewer.widgets import button, column, label, row, sheet


class InstructorWindow(Dialog):
    def __init__(self, parent: QWidget, trainee: Cockpit, room: ControlRoom) -> None:
        super().__init__(parent, "Instructor")
        self.setWindowFlag(Qt.WindowType.Window)
        self._instructor, self._live = room.instructor, room.instructors_seat
        self._cockpit = replace(trainee, live=self._live, is_instructor=True)
        self._units: dict[str, Mapping[str, Command]] = {
            name: fault_choices(unit) for name, unit in self._live.units.items()
        }
        self._units["computer"] = {"Upset": Upset()}
        self._cause = room.examination.cause if room.examination else None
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
        if "cured_by_reset" in type(command).model_fields:
            command = command.model_copy(update={"cured_by_reset": self._curable.isChecked()})
        self._instructor.schedule(self.delay.value(), command)

    def _truth(self, now: Snapshot) -> str:
        units, coming = self._live.units, self._instructor.coming(now.t_s)
        faults = [f"{spoken(name)}: {fault}" for name, unit in units.items() if (fault := unit.fault(now.state))]
        lines = [
            f"{clock(now.t_s)}: {now.sample.cloud_off_axis_deg:.2f}° off the cloud, "
            f"turning at {norm(now.sample.rate_deg_s):.2f}°/s.",
            f"Faults now: {', '.join(faults) or 'none'}.",
        ]
        if now.operations:
            link = "in contact" if now.operations.ground.stations else "out of contact"
            stored = counted(round(now.sample.commands_stored), "stored command")
            lines.append(f"It is {link}, with {stored} and the battery at {now.sample.battery_percent:.0f} %.")
        lines += [f"The cause that was drawn: {self._cause}."] if self._cause else []
        lines += [
            f"At {clock(t_s)}. {sentence({'name': each.command, **each.model_dump()})}" for t_s, each in coming[:6]
        ]
        return "\n".join(lines)

    def _refresh(self) -> None:
        now = self._live.latest
        self.truth.setText(self._truth(now))
        self.cancel.setEnabled(self._instructor.has_scheduled)
        for panel in self._panels:
            panel.refresh(now)
