"""The keys and buttons, laid over the picture so that they still work while it shows."""

from collections.abc import Iterable

from PyQt6.QtCore import QEvent, QObject
from PyQt6.QtWidgets import QFrame, QGridLayout, QWidget

from scenes.languages import phrase, tr
from viewer.controls.actions import ACTIONS, HAT, MODE_BINDINGS, PUSHES
from viewer.controls.inputs import Inputs
from viewer.controls.sticks import Device
from viewer.widgets import button, column, label, row

GROUPS = {
    phrase("Push: pitch, yaw, roll"): tuple(PUSHES),
    phrase("Stop a tumble, look down, aim at the ash"): tuple(f"mode_{mode}" for mode in MODE_BINDINGS)[:3],
    phrase("Face the Sun, hold, fly by hand, idle"): tuple(f"mode_{mode}" for mode in MODE_BINDINGS)[3:],
    phrase("Break or mend a wheel"): tuple(f"wheel_{number}" for number in range(1, 5)),
    phrase("Slower, faster"): ("slower", "faster"),
}
SINGLES = (
    "pause",
    "step",
    "next_pass",
    "rewind",
    "next_view",
    "next_channel",
    "take_picture",
    "acknowledge",
    "tour_next",
    "tour_back",
    "take_controls",
    "layout",
    "mute",
    "picture_only",
    "full_screen",
    "save_still",
    "start_screen",
    "restart",
    "walkthrough",
    "help",
)
MOUSE = phrase(
    "Drag to orbit, and scroll to zoom. Double-click the Earth to make that place the target. Drop an "
    "orbit file or an ash advisory on the window to fly it."
)
SHORT = {"fault_star_tracker": phrase("Fail the star tracker")}


def _grid(lines: Iterable[tuple[str, str]], columns: int) -> QGridLayout:
    grid, lines = QGridLayout(), list(lines)
    for place, (control, title) in enumerate(lines):
        across, down = divmod(place, -(-len(lines) // columns))
        grid.addWidget(label(control, "strong"), down, 2 * across)
        grid.addWidget(label(tr(title)), down, 2 * across + 1)
    grid.setHorizontalSpacing(18)
    grid.setVerticalSpacing(3)
    return grid


def _controls_of(device: Device) -> list[tuple[str, str]]:
    layout = device.layout
    wheels = {name: each for name, each in layout.buttons.items() if name.startswith("wheel_")}
    is_on_the_hat = len(wheels) == len(HAT) and all(each.startswith(("dp", "hat ")) for each in wheels.values())
    named = {
        name: each
        for name, each in layout.buttons.items()
        if name in ACTIONS and not (is_on_the_hat and name in wheels)
    }
    return [
        *((device.axis_name(axis), tr("Push: {axis}", axis=tr(name))) for name, (axis, _) in layout.axes.items()),
        *[(device.hat_name, "Break or mend a wheel")] * is_on_the_hat,
        *((device.button_name(each), SHORT.get(name) or ACTIONS[name].title) for name, each in named.items()),
    ]


class HelpCard(QFrame):
    def __init__(self, parent: QWidget, inputs: Inputs) -> None:
        super().__init__(parent)
        self.setObjectName("help")
        lines = GROUPS | {ACTIONS[name].title: (name,) for name in SINGLES}
        keys = ("  ".join(key for name in names for key in inputs.keyboard.keys_of(name)) for names in lines.values())
        top = row(label(tr("Keys"), "title"), None, button(tr("Close"), self.hide))
        layout = column(top, _grid(zip(keys, lines, strict=True), 2), label(tr(MOUSE), "muted", True), margin=14)
        if device := inputs.device_in_hand:
            layout.addWidget(label(device.name[:60].upper(), "heading"))
            layout.addLayout(_grid(_controls_of(device), 3))
        self.setLayout(layout)
        self.adjustSize()
        parent.installEventFilter(self)
        self._centre_in(parent)

    def _centre_in(self, parent: QWidget) -> None:
        self.move(max(0, (parent.width() - self.width()) // 2), max(0, (parent.height() - self.height()) // 3))

    def eventFilter(self, parent: QObject | None, event: QEvent | None) -> bool:
        if event and event.type() == QEvent.Type.Resize and isinstance(parent, QWidget):
            self._centre_in(parent)
        return False
