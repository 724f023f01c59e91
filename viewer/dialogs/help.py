"""The keys and buttons, laid over the picture so that they still work while it shows."""

from collections.abc import Iterable

from PyQt6.QtCore import QEvent, QObject
from PyQt6.QtWidgets import QFrame, QGridLayout, QWidget

from viewer.controls.actions import ACTIONS, MODE_BINDINGS, PUSHES
from viewer.controls.inputs import Inputs
from viewer.controls.sticks import Device
from viewer.widgets import button, column, label, row

GROUPS = {
    "Push: pitch, yaw, roll": tuple(PUSHES),
    "Detumble, nadir, target": tuple(f"mode_{mode}" for mode in MODE_BINDINGS)[:3],
    "Sun, hold, manual, idle": tuple(f"mode_{mode}" for mode in MODE_BINDINGS)[3:],
    "Fail or restore a wheel": tuple(f"wheel_{number}" for number in range(1, 5)),
    "Slower, faster": ("slower", "faster"),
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
    "picture_only",
    "full_screen",
    "save_still",
    "start_screen",
    "restart",
    "help",
)
MOUSE = (
    "Drag to orbit, and scroll to zoom. Double-click the Earth to make that place the target. Drop an "
    "orbit file or an ash advisory on the window to fly it."
)


def _grid(lines: Iterable[tuple[str, str]], columns: int) -> QGridLayout:
    grid, lines = QGridLayout(), list(lines)
    for place, (control, title) in enumerate(lines):
        across, down = divmod(place, -(-len(lines) // columns))
        grid.addWidget(label(control, "strong"), down, 2 * across)
        grid.addWidget(label(title), down, 2 * across + 1)
    grid.setHorizontalSpacing(18)
    grid.setVerticalSpacing(3)
    return grid


def _controls_of(device: Device) -> list[tuple[str, str]]:
    layout = device.layout
    buttons = ((each, ACTIONS[name].title) for name, each in layout.buttons.items() if name in ACTIONS)
    return [
        *((device.axis_name(axis), f"Push: {name}") for name, (axis, _) in layout.axes.items()),
        *((device.button_name(each), title.replace("Fail or restore", "Fail")) for each, title in buttons),
    ]


class HelpCard(QFrame):
    def __init__(self, parent: QWidget, inputs: Inputs) -> None:
        super().__init__(parent)
        self.setObjectName("help")
        lines = GROUPS | {ACTIONS[name].title: (name,) for name in SINGLES}
        keys = ("  ".join(key for name in names for key in inputs.keyboard.keys_of(name)) for names in lines.values())
        top = row(label("Keys", "title"), None, button("Close", self.hide))
        layout = column(top, _grid(zip(keys, lines, strict=True), 2), label(MOUSE, "muted", True), margin=14)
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
