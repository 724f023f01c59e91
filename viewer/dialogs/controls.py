"""Rebind keys, axes and buttons by pressing them."""

from PyQt6.QtCore import Qt, QTimer
from PyQt6.QtGui import QKeyEvent
from PyQt6.QtWidgets import QTableWidget, QWidget

from viewer import palette
from viewer.controls.actions import ACTIONS, PUSHES, keys_text
from viewer.controls.inputs import Inputs, key_name
from viewer.controls.sticks import Device
from viewer.dialogs.common import Dialog, fill_table, table
from viewer.widgets import Gauge, button, column, label, row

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
        buttons = row(button("Restore the defaults", self._reset), None, button("Done", self.accept, primary=True))
        self.setLayout(column(self._prompt, self.table, self._devices, *self._axes, buttons, margin=12))
        self.resize(520, 620)
        inputs.on_stick_input = self._bind_stick
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._show_sticks)
        self._timer.start(40)
        self.finished.connect(lambda: setattr(inputs, "on_stick_input", None))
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
            keys = self._inputs.settings.keys
            keys.update({name: "" for name, key in keys.items() if key == key_name(event)})
            keys[self._waiting] = key_name(event)
            self._fill()

    def _bind_stick(self, device: Device, pressed: str | tuple[int, int]) -> None:
        self._device, layout = device, self._inputs.layout_of(device).model_copy(deep=True)
        if isinstance(pressed, tuple) and self._waiting in PUSHES:
            axis, sign = PUSHES[self._waiting]
            layout.axes = {name: each for name, each in layout.axes.items() if each[0] != pressed[0]}
            layout.axes[axis] = (pressed[0], sign * pressed[1])
        elif isinstance(pressed, str) and self._waiting and self._waiting not in PUSHES:
            layout.buttons = {name: each for name, each in layout.buttons.items() if each != pressed}
            layout.buttons[self._waiting] = pressed
        else:
            return
        self._inputs.settings.sticks[device.identity] = layout
        self._fill()

    def _reset(self) -> None:
        self._inputs.settings.keys.clear()
        self._inputs.settings.sticks.pop(self._device.identity if self._device else "", None)
        self._fill()

    def _stick_binding(self, name: str) -> str:
        layout = self._inputs.layout_of(self._device) if self._device else None
        if layout and name in PUSHES and (bound := layout.axes.get(PUSHES[name][0])):
            return f"axis {bound[0]} {'+' if bound[1] * PUSHES[name][1] > 0 else '−'}"
        pressed = layout.buttons.get(name, "") if layout else ""
        return f"button {pressed}" if pressed.isdigit() else pressed

    def _fill(self) -> None:
        settings, self._waiting = self._inputs.settings, ""
        fill_table(
            self.table,
            ((each.title, keys_text(name, settings.keys), self._stick_binding(name)) for name, each in ACTIONS.items()),
        )
        self.table.clearSelection()
        self._prompt.setText(PROMPT)
        settings.save()

    def _show_sticks(self) -> None:
        devices = list(self._inputs.devices.values())
        if self._device not in devices and (self._device or devices):
            self._device = devices[0] if devices else None
            self._fill()
        values = self._device.values if self._device else []
        self._devices.setText(self._device.name if self._device else "No stick is plugged in.")
        for number, gauge in enumerate(self._axes):
            gauge.setVisible(number < len(values))
            if number < len(values):
                gauge.set(f"{values[number]:+.2f}", palette.SKY, 0.5 + values[number] / 2, 0.5, 0.5)
