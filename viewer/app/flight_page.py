"""The cockpit: one flight's view and panels, laid out. A new panel for it is listed here."""

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QResizeEvent
from PyQt6.QtWidgets import QSplitter, QTabWidget, QWidget

from scenes.languages import tr
from scenes.schema.training import TourStep
from viewer.app.page import Page
from viewer.common.words import age_text
from viewer.panels.ash import AshPanel
from viewer.panels.banners import AlarmBanner
from viewer.panels.base import Cockpit, Panel
from viewer.panels.charts import ChartsPanel
from viewer.panels.clock import ClockPanel
from viewer.panels.console.link import LinkPanel
from viewer.panels.drill import DrillPanel
from viewer.panels.events import EventsPanel
from viewer.panels.mission import MissionPanel
from viewer.panels.modes import ModesPanel
from viewer.panels.pointing import PointingPanel
from viewer.panels.power import PowerPanel
from viewer.panels.sensors import SensorsPanel
from viewer.panels.software import SoftwarePanel
from viewer.panels.timeline import TimelinePanel
from viewer.panels.tour import TourPanel
from viewer.panels.wheels import WheelsPanel
from viewer.widgets import column, label, restyle, row, scrolling

STACKED: dict[str, type[Panel]] = {  # down the side
    "modes": ModesPanel,
    "pointing": PointingPanel,
    "wheels": WheelsPanel,
}
TABBED: dict[str, type[Panel]] = {  # under those, one at a time
    "ash": AshPanel,
    "software": SoftwarePanel,
    "sensors": SensorsPanel,
    "power": PowerPanel,
    "mission": MissionPanel,
}
PLACED: dict[str, type[Panel]] = {  # each where `_lay_out` puts it
    "clock": ClockPanel,
    "link": LinkPanel,
    "alarms": AlarmBanner,
    "charts": ChartsPanel,
    "events": EventsPanel,
    "timeline": TimelinePanel,
}
SIDE_PX, EVENTS_PX, CHARTS_PX = 344, 270, 122
WIDTH_FOR_EVENTS_PX, WIDTH_FOR_SIDE_PX, HEIGHT_FOR_CHARTS_PX = 1260, 800, 440  # of the page; with less, each folds away


class FlightPage(Page):
    def __init__(self, cockpit: Cockpit, banners: list[QWidget]) -> None:
        live, stacked = cockpit.live, STACKED
        if live.tour or live.scene.drill:
            stacked = {"lesson": TourPanel if live.tour else DrillPanel, **STACKED}
        super().__init__(cockpit, stacked | TABBED | PLACED)
        self._tabbed = [name for name in TABBED if name in self.panels]
        self.tabs, self.splitter = QTabWidget(), QSplitter(Qt.Orientation.Vertical)
        self._lay_out([self.panels[name] for name in stacked if name in self.panels], banners)

    def _lay_out(self, stacked: list[Panel], banners: list[QWidget]) -> None:
        panels, upper, lower = self.panels, QWidget(), QWidget()
        self.tabs.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        for name in self._tabbed:
            self.tabs.addTab(scrolling(panels[name]), tr(name.title()))
        self.tabs.setMinimumHeight(130)
        self._stale = label(role="stale")
        self._stale.hide()
        (side := QWidget()).setLayout(column(self._stale, *stacked, self.tabs, margin=2))
        (side_area := scrolling(side)).setFixedWidth(SIDE_PX)
        self.view.setLayout(column(panels["alarms"], *banners, None))
        for each in (panels["alarms"], *banners):
            self.view.float_over(each)
        upper.setLayout(row(self.view))
        panels["events"].setFixedWidth(EVENTS_PX)
        self._beside_the_charts = row(panels["charts"], panels["events"])
        panels["charts"].setMinimumSize(1, CHARTS_PX - 20)
        lower.setLayout(column(self._beside_the_charts, panels["timeline"]))
        for index, part in enumerate((upper, lower)):
            self.splitter.addWidget(part)
            self.splitter.setStretchFactor(index, 1 - index)
        self.splitter.setCollapsible(0, False)
        self._unfolded_px = CHARTS_PX + 52
        self.splitter.setSizes([520, self._unfolded_px])
        self.setLayout(
            column(*(panels[name] for name in ("clock", "link") if name in panels), row(self.splitter, side_area))
        )
        self._top_panel = stacked[0]
        self._side, self._lower, self._shows_panels = side_area, lower, True

    def show_panels(self, shown: bool) -> None:
        self._shows_panels, self.view.look.has_clock = shown, not shown
        self._fold()

    def resizeEvent(self, _: QResizeEvent | None) -> None:
        self._fold()

    def _fold(self) -> None:
        """A view of a fixed size sets the page's own, so nothing then makes way."""
        is_free, events = self.view.minimumSize() != self.view.maximumSize(), self.panels["events"]
        is_roomy = not is_free or self.width() >= WIDTH_FOR_EVENTS_PX
        if is_roomy and self.tabs.indexOf(events) >= 0:
            self.tabs.removeTab(self.tabs.indexOf(events))
            self._beside_the_charts.addWidget(events)
            events.setFixedWidth(EVENTS_PX)
            events.show()
        elif not is_roomy and self.tabs.indexOf(events) < 0:
            events.setMaximumWidth(SIDE_PX)
            self.tabs.addTab(events, tr("Events"))
        self.panels["clock"].setVisible(self._shows_panels)
        self._side.setVisible(self._shows_panels and (not is_free or self.width() >= WIDTH_FOR_SIDE_PX))
        self._lower.setVisible(self._shows_panels)
        has_charts = not is_free or self.height() >= HEIGHT_FOR_CHARTS_PX
        had_charts, below_px = not self.panels["charts"].isHidden(), self.splitter.sizes()[1]
        self.panels["charts"].setVisible(has_charts)
        if is_roomy:
            events.setVisible(has_charts)
        if has_charts != had_charts:
            self._unfolded_px = below_px if had_charts and self.isVisible() else self._unfolded_px
            below_px = self._unfolded_px if has_charts else self.panels["timeline"].sizeHint().height()
            self._beside_the_charts.invalidate()
            self.splitter.refresh()
            self.splitter.setSizes([self.splitter.height() - self.splitter.handleWidth() - below_px, below_px])

    def show_step(self, step: TourStep | None) -> None:
        super().show_step(step)
        for name, panel in self.panels.items():
            restyle(panel, "lit", bool(step and step.highlight == name))
        if step and step.highlight in self._tabbed:
            self.tabs.setCurrentIndex(self._tabbed.index(step.highlight))
        elif step and step.highlight == "events" and self.tabs.count() > len(self._tabbed):
            self.tabs.setCurrentWidget(self.panels["events"])
        self._side.ensureWidgetVisible(self.tabs if step and step.highlight in self._tabbed else self._top_panel, 0, 0)

    def refresh(self, at_once: bool) -> None:
        super().refresh(at_once)
        now = self.live.latest
        if now.operations:
            ground = now.operations.ground
            self._stale.setText(f"△ These values are stale: {age_text(ground, now.t_s)}")
            self._stale.setVisible(not (now.has_truth or ground.has_signal(now.t_s)))
