"""The simple layout's one bar: where to point, a push, the wheels, and the clock."""

from functools import partial

from PyQt6.QtGui import QResizeEvent
from PyQt6.QtWidgets import QFrame, QPushButton, QWidget

from physics.flight.guidance import Aim
from physics.flight.modes import Mode, points
from physics.spacecraft.wheels import WheelFault
from scenes.languages import phrase, tr
from scenes.snapshot import Snapshot
from viewer.panels.base import Cockpit, Panel
from viewer.panels.tools import push_button, show_switches, tool
from viewer.panels.tour import TourPanel
from viewer.widgets import button, column, label, restyle, row
from viewer.widgets.layouts import fold_to_fit

AIMS = {
    "target": (Aim.CLOUD, phrase("The ash")),
    "nadir": (Aim.NADIR, phrase("The Earth")),
    "sun": (Aim.SUN, phrase("The Sun")),
}
WORDY_PX = 1200
PUSH_MARKS = {"roll_left": "←", "pitch_up": "↑", "pitch_down": "↓", "roll_right": "→"}


def _group(heading: str, *parts: QWidget) -> QWidget:
    (group := QFrame()).setProperty("panel", True)
    group.setLayout(column(label(heading.upper(), "heading"), row(*parts), margin=3))
    return group


class VisitorBar(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        self.setObjectName("visitor")
        self._aims = {
            aim: button(tr(text), partial(cockpit.act, f"mode_{mode}"), checkable=True)
            for mode, (aim, text) in AIMS.items()
        }
        self._wheels: list[QPushButton] = [
            button(
                f"{index + 1} ✓",
                partial(self.live.toggle_fault, f"wheel{index + 1}"),
                tr("Break this wheel, or mend it."),
            )
            for index in range(len(self.scene.spacecraft.wheels.axes))
        ]
        self._pause, self._sound = tool(cockpit, "pause"), tool(cockpit, "mute")
        self._tour, self._warp = TourPanel(cockpit), label(role="strong")
        self._warp.setMinimumWidth(44)
        self.skip = button(tr("Skip the lesson"), partial(cockpit.act, "skip_lesson"))
        self.groups = {
            "push": _group(tr("Push"), *(push_button(cockpit, *each) for each in PUSH_MARKS.items())),
            "aim": _group(tr("Point at"), *self._aims.values()),
            "wheels": _group(tr("Break a wheel"), *self._wheels),
            "time": _group(
                tr("Time"),
                tool(cockpit, "slower"),
                self._pause,
                tool(cockpit, "faster"),
                tool(cockpit, "next_pass"),
                self._warp,
            ),
        }
        restart, view = tool(cockpit, "restart"), tool(cockpit, "next_view")
        self._more = tool(cockpit, "layout")
        left = _group("", tool(cockpit, "start_screen", tr("Scenes")), restart)
        right = _group("", self.skip, view, self._sound, tool(cockpit, "help"), self._more)
        self._row = row(left, None, self._tour, *self.groups.values(), None, right, margin=2)
        self.setLayout(self._row)
        self._folds: list[list[QWidget]] = [
            [self.groups["time"]],
            [restart, view],
            [self.groups["push"]],
            [self.groups["wheels"]],
            [self.groups["aim"]],
        ]
        self._is_touring, self._is_teaching = bool(self.live.tour), False
        self._lit: QWidget | None = None
        self.setMinimumWidth(1)

    def teach(self, group: str | None, is_on: bool) -> None:
        """Lights the buttons that a lesson asks for. The wheels' wait their turn, or "4" would be taken for the key."""
        if group or not is_on:
            self.groups["wheels"].setEnabled(group in ("wheels", None))
        for name, each in self.groups.items():
            restyle(each, "lit", name == group)
        self._is_teaching, self._lit = is_on, self.groups.get(group or "")
        self._fold()

    def resizeEvent(self, _: QResizeEvent | None) -> None:
        self._fold()

    def _fold(self) -> None:
        unused = [*self.groups.values()] if self._is_touring else [] if self._wheels else [self.groups["wheels"]]
        unused += [self.groups["time"]] if self._is_teaching else [self.skip]
        unused += [] if self.live.tour else [self._tour]
        for each in (*self.groups.values(), self.skip, self._tour):
            each.setVisible(each not in unused)
        self._more.setText(tr("All instruments") * (self.width() >= WORDY_PX))  # it stays, since its key may be rebound
        folds = [[each for each in fold if each not in (*unused, self._lit)] for fold in self._folds]
        fold_to_fit(self._row, folds, self.width())

    def refresh(self, now: Snapshot) -> None:
        sample, tour = now.sample, self.live.tour
        if self._is_touring != bool(tour and not tour.is_finished):
            self._is_touring = not self._is_touring
            self._fold()
        self._tour.refresh(now)
        for aim, each in self._aims.items():
            each.setChecked(points(Mode(int(sample.mode))) and sample.aim == aim)
        for index, each in enumerate(self._wheels):
            is_broken = now.state.body.wheels[index].fault != WheelFault.NONE
            each.setText(f"{index + 1} {'✕' if is_broken else '✓'}")
            restyle(each, "hazard", is_broken)
        self._warp.setText(f"{self.live.warp:.4g}×")
        show_switches(self.cockpit, self._pause, self._sound)
