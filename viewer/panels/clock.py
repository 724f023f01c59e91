"""The top bar: scene, time, warp, the countdown to the pass, and views."""

from functools import partial

from PyQt6.QtCore import QRectF
from PyQt6.QtGui import QResizeEvent
from PyQt6.QtWidgets import QMenu, QWidget

from physics.geometry.time import utc_texts
from scenes.ground.pass_predictor import Span
from scenes.languages import tr
from scenes.schema.training import VIEWS
from scenes.snapshot import Snapshot
from viewer import palette
from viewer.common.words import clock, titled
from viewer.panels.base import Cockpit, Panel
from viewer.panels.tools import show_switches, tool
from viewer.widgets import Drawing, button, row
from viewer.widgets.layouts import fold_to_fit
from viewer.widgets.painter import CENTRE, Painter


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
        return tr("No good pass"), tr("in the next two days")
    if coming.start_s > now.t_s:
        peak = tr("{volcano}, up to {peak:.0f}°", volcano=coming.name[:16], peak=coming.peak_deg)
        return tr("Pass in {time}", time=clock(coming.start_s - now.t_s)), peak
    height = tr("now {elevation:.0f}° high", elevation=now.sample.target_elevation_deg)
    return tr("Pass ends in {time}", time=clock(coming.end_s - now.t_s)), height


class ClockPanel(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        show_view = cockpit.view.show_view
        self._time = _Readout(150, "The time since the start, and UTC.")
        self._warp = _Readout(84, "Simulated seconds in one second, and the warp really reached.")
        self._pass = _Readout(170, "The next pass that is high enough, and light enough, for pictures.")
        self._pause, self._sound, layout = tool(cockpit, "pause"), tool(cockpit, "mute"), tool(cockpit, "layout")
        self._views = {
            name: button(tr(titled(name)), partial(show_view, name), f"The {name} view.", checkable=True)
            for name in VIEWS
        }
        self._view_menu, menu = button("", explains="Choose a view."), QMenu(self)
        for name in VIEWS:
            menu.addAction(tr(titled(name)), partial(show_view, name))
        self._view_menu.setMenu(menu)
        self._view_menu.setFixedWidth(max(each.sizeHint().width() for each in self._views.values()) + 16)
        restart, step, picture = map(partial(tool, cockpit), ("restart", "step", "take_picture"))
        left = (tool(cockpit, "start_screen", tr("Scenes")), restart, self._time)
        pace = (
            tool(cockpit, "slower"),
            self._pause,
            step,
            tool(cockpit, "faster"),
            self._warp,
            tool(cockpit, "next_pass"),
        )
        right = (*self._views.values(), self._view_menu, picture, self._sound, layout, tool(cockpit, "help"))
        self._row = row(*left, *pace, self._pass, None, *right, margin=2)
        self.setLayout(self._row)
        self._folds: list[list[QWidget]] = [
            [*self._views.values()],
            [restart, step, picture],
            [self._sound, layout],
            [self._pass],
            [self._time],
        ]
        self.setMinimumWidth(1)

    def resizeEvent(self, _: QResizeEvent | None) -> None:
        fold_to_fit(self._row, self._folds, self.width(), self._view_menu)

    def _pace(self, now: Snapshot) -> str:
        live = self.live
        if live.is_frozen:
            return tr("frozen")
        if live.is_paused:
            return tr("paused")
        if now.is_holding:
            return tr("waiting")
        if live.warp > 1 and 0 < live.reached_warp < 0.9 * live.warp:
            return tr("reaches {warp:.0f}×", warp=live.reached_warp)
        return tr("replaying") if now.t_s < now.furthest_s else tr("speed")

    def refresh(self, now: Snapshot) -> None:
        live, coming = self.live, self.live.predictor.next_pass(now.t_s)
        self._time.set(clock(now.t_s), f"{utc_texts(self.scene.time.start_utc, now.t_s)[0][:19].replace('T', ' ')} UTC")
        self._warp.set(f"{live.warp:.4g}×", self._pace(now))
        show_switches(self.cockpit, self._pause, self._sound)
        self._pass.set(*_countdown(coming, now))
        self._view_menu.setText(f"{tr(titled(self.cockpit.view.look.view))} ▾")
        for name, each in self._views.items():
            each.setChecked(name == self.cockpit.view.look.view)
