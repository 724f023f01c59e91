"""The top bar: scene, time, warp, the countdown to the pass, and views."""

from functools import partial

from PyQt6.QtCore import QRectF
from PyQt6.QtWidgets import QPushButton

from physics.geometry.time import utc_texts
from scenes.ground.pass_predictor import Span
from scenes.schema.training import VIEWS
from scenes.snapshot import Snapshot
from viewer import palette
from viewer.common.words import clock, titled
from viewer.controls.actions import ACTIONS, keys_text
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
        return "No daylight pass", "in the next two days"
    if coming.start_s > now.t_s:
        return f"Pass in {clock(coming.start_s - now.t_s)}", f"{coming.name[:16]}, up to {coming.peak_deg:.0f}°"
    height = f"{now.sample.target_elevation_deg:.0f}° high, of {coming.peak_deg:.0f}°"
    return f"Pass ends in {clock(coming.end_s - now.t_s)}", height


class ClockPanel(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        show_view = cockpit.view.show_view
        self._time = _Readout(150, "The time since the start, and UTC.")
        self._warp = _Readout(84, "Simulated seconds in one second, and the warp really reached.")
        self._pass = _Readout(170, "The next daylight pass that is high enough for pictures.")
        self._pause = self._tool("pause")
        self._views = {
            name: button(titled(name), partial(show_view, name), f"The {name} view.", checkable=True) for name in VIEWS
        }
        pace = (self._tool("slower"), self._pause, self._tool("step"), self._tool("faster"), self._warp)
        tools = (self._tool("take_picture"), self._tool("help"))
        left = (self._tool("start_screen", "Scenes"), self._tool("restart"), self._time)
        self.setLayout(
            row(*left, *pace, self._tool("next_pass"), self._pass, None, *self._views.values(), *tools, margin=2)
        )

    def _tool(self, action: str, text: str = "") -> QPushButton:
        keys = keys_text(action, self.cockpit.inputs.settings.keys)
        widget = button(text, partial(self.cockpit.act, action), f"{ACTIONS[action].title}. Key: {keys or 'none'}.")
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
        for name, each in self._views.items():
            each.setChecked(name == self.cockpit.view.look.view)
