"""The top bar: scene, time, warp, the countdown to the pass, and views."""

from functools import partial

from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QResizeEvent
from PyQt6.QtWidgets import QMenu, QPushButton, QWidget

from physics.geometry.time import utc_texts
from scenes.ground.pass_predictor import Span
from scenes.schema.training import VIEWS
from scenes.snapshot import Snapshot
from viewer import palette
from viewer.common.words import clock, titled
from viewer.controls.actions import ACTIONS
from viewer.panels.base import Cockpit, Panel
from viewer.widgets import Drawing, button, row
from viewer.widgets.painter import CENTRE, Painter
from viewer.widgets.theme import icon


class _Readout(Drawing):
    def __init__(self, width: int, explains: str) -> None:
        super().__init__(30, explains)
        self.setFixedWidth(width)
        self._lines = ("", "")

    def set(self, main: str, under: str) -> None:
        self._lines = main, under
        self.show_if_new(self._lines)

    def draw(self, painter: Painter) -> None:
        painter.text(QRectF(0, 0, painter.size[0], 17), self._lines[0], 13, bold=True, align=CENTRE)
        painter.text(QRectF(0, 17, painter.size[0], 13), self._lines[1], 10, palette.MUTED, align=CENTRE)


def _countdown(coming: Span | None, now: Snapshot) -> tuple[str, str]:
    if coming is None:
        return "No good pass", "in the next two days"
    if coming.start_s > now.t_s:
        return f"Pass in {clock(coming.start_s - now.t_s)}", f"{coming.name[:16]}, up to {coming.peak_deg:.0f}°"
    height = f"{now.sample.target_elevation_deg:.0f}° high" + f", of {coming.peak_deg:.0f}°" * (now.seeker is None)
    return f"Pass ends in {clock(coming.end_s - now.t_s)}", height


class ClockPanel(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        show_view = cockpit.view.show_view
        self._time = _Readout(150, "The time since the start, and UTC.")
        self._warp = _Readout(84, "Simulated seconds in one second, and the warp really reached.")
        self._pass = _Readout(170, "The next pass that is high enough, and light enough, for pictures.")
        self._pause = self._tool("pause")
        self._views = {
            name: button(titled(name), partial(show_view, name), f"The {name} view.", checkable=True) for name in VIEWS
        }
        self._view_menu, menu = button("", explains="Choose a view."), QMenu(self)
        for name in VIEWS:
            menu.addAction(titled(name), partial(show_view, name))
        self._view_menu.setMenu(menu)
        self._view_menu.setFixedWidth(max(each.sizeHint().width() for each in self._views.values()) + 16)
        restart, step, picture = map(self._tool, ("restart", "step", "take_picture"))
        left = (self._tool("start_screen", "Scenes"), restart, self._time)
        pace = (self._tool("slower"), self._pause, step, self._tool("faster"), self._warp, self._tool("next_pass"))
        right = (*self._views.values(), self._view_menu, picture, self._tool("help"))
        self._row = row(*left, *pace, self._pass, None, *right, margin=2)
        self.setLayout(self._row)
        self._folds: list[list[QWidget]] = [
            [*self._views.values()],
            [restart, step, picture],
            [self._pass],
            [self._time],
        ]
        self.setMinimumWidth(1)

    def resizeEvent(self, _: QResizeEvent | None) -> None:
        """Folds as little as makes it fit. That is measured, since each desktop's type has its own width."""
        for depth in range(len(self._folds) + 1):
            self._view_menu.setVisible(depth > 0)
            for place, widgets in enumerate(self._folds):
                for each in widgets:
                    each.setVisible(place >= depth)
            if self._row.totalMinimumSize().width() <= self.width():
                break

    def _tool(self, action: str, text: str = "") -> QPushButton:
        keys = self.cockpit.inputs.keyboard.text(action)
        widget = button(text, partial(self.cockpit.act, action), f"{ACTIONS[action].title}. Key: {keys or 'none'}")
        widget.setIcon(icon(action))
        widget.setAccessibleName(ACTIONS[action].title)
        return widget

    def _pace(self, now: Snapshot) -> str:
        live = self.live
        if live.is_frozen:
            return "frozen"
        if live.is_paused:
            return "paused"
        if now.is_holding:
            return "waiting"
        if live.warp > 1 and 0 < live.reached_warp < 0.9 * live.warp:
            return f"reaches {live.reached_warp:.0f}×"
        return "replaying" if now.t_s < now.furthest_s else "warp"

    def refresh(self, now: Snapshot) -> None:
        live, coming = self.live, self.live.predictor.next_pass(now.t_s)
        self._time.set(clock(now.t_s), f"{utc_texts(self.scene.time.start_utc, now.t_s)[0][:19].replace('T', ' ')} UTC")
        self._warp.set(f"{live.warp:.4g}×", self._pace(now))
        if self._pause.property("paused") != live.is_paused:
            self._pause.setProperty("paused", live.is_paused)
            self._pause.setIcon(icon("play" if live.is_paused else "pause"))
        self._pass.set(*_countdown(coming, now))
        self._view_menu.setText(f"{titled(self.cockpit.view.look.view)} ▾")
        for name, each in self._views.items():
            each.setChecked(name == self.cockpit.view.look.view)
