"""Rebind keys, axes and buttons by pressing them."""

from PyQt6.QtCore import Qt, QTimer
from PyQt6.QtGui import QKeyEvent
from PyQt6.QtWidgets import QGridLayout, QTableWidget, QWidget

from viewer import palette
from viewer.controls.actions import ACTIONS, PUSHES
from viewer.controls.inputs import Inputs
from viewer.controls.sticks import Control, Device
from viewer.dialogs.common import Dialog
from viewer.dialogs.stick_set_up import StickSetUpDialog
from viewer.widgets import Gauge, button, column, label, row
from viewer.widgets.tables import fill_table, table

MODIFIERS = (Qt.Key.Key_Control, Qt.Key.Key_Shift, Qt.Key.Key_Alt, Qt.Key.Key_Meta)
PROMPT = "Click an action, then press a key or a button, or push a stick."


class ControlsDialog(Dialog):
    def __init__(self, parent: QWidget, inputs: Inputs) -> None:
        super().__init__(parent, "Keys and sticks")
        self._inputs, self._waiting = inputs, ""
        self._prompt, self._devices, self.table = label(PROMPT), label(role="muted"), table(("Action", "Key", "Stick"))
        self.table.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.table.cellClicked.connect(self._choose)
        self._axes = [Gauge(f"Axis {number}", "Where this axis is now.", 50, 50) for number in range(8)]
        self._set_up = button("Set up this stick…", self._move_each_control, "Move each control in turn.")
        buttons = row(
            button("Restore the defaults", self._reset), self._set_up, None, button("Done", self.accept, primary=True)
        )
        axes = QGridLayout()
        axes.setHorizontalSpacing(24)
        for number, gauge in enumerate(self._axes):
            axes.addWidget(gauge, *divmod(number, 2))
        self.setLayout(column(self._prompt, self.table, self._devices, axes, buttons, margin=12))
        self.resize(520, 620)
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._show_sticks)
        self._timer.start(40)
        self.finished.connect(inputs.divert(self._bind_stick))
        self._device: Device | None = None
        self._show_sticks()
        self._fill()

    def _choose(self, down: int) -> None:
        self._waiting = list(ACTIONS)[down]
        self._prompt.setText(f"Press the key or button, or push the stick, for: {ACTIONS[self._waiting].title}")

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        if not (event and self._waiting):
            super().keyPressEvent(event)
        elif event.key() not in MODIFIERS:
            self._inputs.keyboard.bind(self._waiting, self._inputs.keyboard.read(event))
            self._fill()

    def _bind_stick(self, device: Device, pressed: Control) -> None:
        self._show_sticks()
        layout = device.layout.model_copy(deep=True)
        if isinstance(pressed, tuple) and self._waiting in PUSHES:
            axis, sign = PUSHES[self._waiting]
            layout.axes = {name: each for name, each in layout.axes.items() if each[0] != pressed[0]}
            layout.axes[axis] = (pressed[0], sign * pressed[1])
        elif isinstance(pressed, str) and self._waiting and self._waiting not in PUSHES:
            layout.buttons = {name: each for name, each in layout.buttons.items() if each != pressed}
            layout.buttons[self._waiting] = pressed
        else:
            return
        device.layout = layout
        self._fill()

    def _reset(self) -> None:
        self._inputs.restore_defaults(self._device)
        self._fill()

    def _move_each_control(self) -> None:
        if self._device:
            dialog = StickSetUpDialog(self, self._inputs, self._device)
            dialog.finished.connect(self._fill)
            dialog.open()

    def _stick_binding(self, name: str) -> str:
        if (device := self._device) is None:
            return ""
        if name in PUSHES and (bound := device.layout.axes.get(PUSHES[name][0])):
            return device.axis_name(bound[0], bound[1] * PUSHES[name][1])
        return device.button_name(device.layout.buttons.get(name, ""))

    def _fill(self) -> None:
        settings, self._waiting = self._inputs.settings, ""
        fill_table(
            self.table,
            (
                (each.title, self._inputs.keyboard.text(name), self._stick_binding(name))
                for name, each in ACTIONS.items()
            ),
        )
        self.table.clearSelection()
        self._prompt.setText(PROMPT)
        settings.save()

    def _show_sticks(self) -> None:
        if self._device is not self._inputs.device_in_hand:
            self._device, waiting = self._inputs.device_in_hand, self._waiting
            self._fill()
            if waiting:
                self._choose(list(ACTIONS).index(waiting))
        self._set_up.setVisible(self._device is not None)
        values = self._device.values if self._device else []
        self._devices.setText(self._device.name if self._device else "No stick is plugged in.")
        for number, gauge in enumerate(self._axes):
            gauge.setVisible(number < len(values))
            if number < len(values):
                gauge.set(f"{values[number]:+.2f}", palette.SKY, 0.5 + values[number] / 2, 0.5, 0.5)
