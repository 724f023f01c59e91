"""The operator's console: the layout of a flight with a limited link."""

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QResizeEvent
from PyQt6.QtWidgets import QSplitter, QTabWidget, QWidget

from viewer.app.page import Page
from viewer.panels.ash import AshPanel
from viewer.panels.banners import AlarmBanner
from viewer.panels.base import Cockpit, Panel
from viewer.panels.clock import ClockPanel
from viewer.panels.console.commanding import CommandsPanel
from viewer.panels.console.link import LinkPanel
from viewer.panels.console.log import LogPanel
from viewer.panels.console.plan import PlanPanel
from viewer.panels.console.procedure import ProcedurePanel
from viewer.panels.console.trends import TrendsPanel
from viewer.panels.console.values import ValuesPanel
from viewer.panels.drill import DrillPanel
from viewer.panels.mission import MissionPanel
from viewer.panels.timeline import TimelinePanel
from viewer.widgets import column, scrolling

TABBED: dict[str, type[Panel]] = {
    "commands": CommandsPanel,
    "procedure": ProcedurePanel,
    "plan": PlanPanel,
    "pictures": MissionPanel,
    "ash": AshPanel,
}
PLACED: dict[str, type[Panel]] = {
    "clock": ClockPanel,
    "link": LinkPanel,
    "alarms": AlarmBanner,
    "values": ValuesPanel,
    "plots": TrendsPanel,
    "log": LogPanel,
    "timeline": TimelinePanel,
}
LEFT_PX, RIGHT_PX, VIEW_PX, DRILL_PX, LOG_PX = 350, 370, 230, 185, 170
WIDTH_FOR_THREE_PX, HEIGHT_FOR_ALL_PX = 1100, 640  # with less, panels fold into the tabs


def _split(orientation: Qt.Orientation, *parts: QWidget) -> QSplitter:
    splitter = QSplitter(orientation)
    splitter.setChildrenCollapsible(False)
    for each in parts:
        splitter.addWidget(each)
    return splitter


class ConsolePage(Page):
    def __init__(self, cockpit: Cockpit, banners: list[QWidget]) -> None:
        super().__init__(cockpit, TABBED | PLACED | ({"drill": DrillPanel} if cockpit.live.scene.drill else {}))
        panels, self.tabs, self._shows_panels = self.panels, QTabWidget(), True
        self.tabs.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        for name in filter(panels.__contains__, TABBED):
            self.tabs.addTab(scrolling(panels[name]), name.title())
        self.tabs.setCurrentIndex(bool(self.live.scene.drill and self.live.scene.drill.procedure))
        self.tabs.currentChanged.connect(self.live.publish_again)
        self._foldable: dict[str, QWidget] = {name: panels[name] for name in ("values", "log")}
        if "drill" in panels:
            (holder := QWidget()).setLayout(column(panels["drill"], None))
            self._foldable["drill"] = scrolling(holder)
        self.view.setMinimumSize(160, 100)
        self._plots = QWidget()  # banners take their room from the plots, so that no button moves under the mouse
        self._plots.setLayout(plots := column(panels["plots"], panels["alarms"], *banners))
        plots.setStretch(0, 1)
        self._left, self._middle = (_split(Qt.Orientation.Vertical, each) for each in (self.view, self._plots))
        self._across = _split(Qt.Orientation.Horizontal, self._left, self._middle, self.tabs)
        self._across.setStretchFactor(1, 1)
        self._is_folded: bool | None = None
        self.setLayout(layout := column(panels["clock"], panels["link"], self._across, panels["timeline"]))
        layout.setStretchFactor(self._across, 1)
        layout.setSpacing(2)

    def show_panels(self, shown: bool) -> None:
        for each in (self._middle, self.tabs, *(self.panels[name] for name in ("clock", "timeline"))):
            each.setVisible(shown)
        self._shows_panels, self._is_folded, self.view.look.has_clock = shown, None, not shown
        self._fold()

    def resizeEvent(self, _: QResizeEvent | None) -> None:
        self._fold()

    def _fold(self) -> None:
        """On a small screen the plots go under the view, and all else into the tabs. The view itself never moves."""
        is_folded = self.width() < WIDTH_FOR_THREE_PX or self.height() < HEIGHT_FOR_ALL_PX or not self._shows_panels
        if is_folded == self._is_folded:
            return
        self._is_folded, plots = is_folded, self._plots
        (self._left if is_folded else self._middle).addWidget(plots)
        for name in filter(self._foldable.__contains__, ("drill", "values", "log")):
            part = self._foldable[name]
            if is_folded and self.tabs.indexOf(part) < 0:
                self.tabs.addTab(part, name.title())
            elif not is_folded:
                (self._middle if name == "log" else self._left).addWidget(part)
                part.show()
        plots.setVisible(self._shows_panels)
        self._middle.setVisible(not is_folded)
        width, height = self.width(), self.height() - 140
        drill_px = [DRILL_PX] if "drill" in self._foldable else []
        self._across.setSizes(
            [width - RIGHT_PX - 60, 0, RIGHT_PX + 60] if is_folded else [LEFT_PX, width - LEFT_PX - RIGHT_PX, RIGHT_PX]
        )
        self._left.setSizes(
            [height // 4, 3 * height // 4] if is_folded else [VIEW_PX, *drill_px, height - VIEW_PX - sum(drill_px)]
        )
        self._middle.setSizes([height - LOG_PX, LOG_PX])
