"""The keys, laid over the picture so that they still work while it shows."""

from PyQt6.QtWidgets import QFrame, QGridLayout, QWidget

from viewer.controls.actions import ACTIONS, MODE_BINDINGS, PUSHES, keys_of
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


class HelpCard(QFrame):
    def __init__(self, parent: QWidget, rebound: dict[str, str]) -> None:
        super().__init__(parent)
        self.setAutoFillBackground(True)
        grid, lines = QGridLayout(), GROUPS | {ACTIONS[name].title: (name,) for name in SINGLES}
        for place, (title, names) in enumerate(lines.items()):
            across, down = divmod(place, (len(lines) + 1) // 2)
            grid.addWidget(
                label("  ".join(key for name in names for key in keys_of(name, rebound)), "strong"), down, 2 * across
            )
            grid.addWidget(label(title), down, 2 * across + 1)
        grid.setHorizontalSpacing(18)
        self.setLayout(
            column(
                row(label("Keys", "title"), None, button("Close", self.hide)),
                grid,
                label(MOUSE, "muted", True),
                margin=18,
            )
        )
        self.adjustSize()
        self.move(max(0, (parent.width() - self.width()) // 2), max(0, (parent.height() - self.height()) // 3))
