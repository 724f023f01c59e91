"""The simple layout: the picture, and one bar of buttons. A panel appears only while a tour speaks of it."""

from PyQt6.QtGui import QResizeEvent
from PyQt6.QtWidgets import QWidget

from scenes.schema.training import TourStep
from viewer.app.flight_page import PLACED, SIDE_PX, STACKED, TABBED
from viewer.app.page import Page
from viewer.panels.base import Cockpit
from viewer.panels.visitor import VisitorBar
from viewer.widgets import column, restyle

WIDE_PANELS = {"charts": 150, "timeline": 52}  # and their heights
WIDEST_PX, MARGIN_PX, BESIDE_THE_STATUS_PX = 820, 12, 330


class SimplePage(Page):
    def __init__(self, cockpit: Cockpit, banners: list[QWidget]) -> None:
        steps = cockpit.live.tour.steps if cockpit.live.tour else []
        spoken_of = {
            name: kind
            for name, kind in (STACKED | TABBED | PLACED).items()
            if any(each.highlight == name for each in steps)
        }
        super().__init__(cockpit, {"bar": VisitorBar} | spoken_of)
        self._floating = {name: panel for name, panel in self.panels.items() if name != "bar"}
        self.view.setLayout(column(*banners, None))
        for panel in self._floating.values():
            QWidget.setParent(panel, self.view)
            restyle(panel, "floating", True)
            panel.hide()
        for each in (*banners, *self._floating.values()):
            self.view.float_over(each)
        self.setLayout(layout := column(self.view, self.panels["bar"]))
        layout.setStretch(0, 1)
        layout.setSpacing(0)

    def show_panels(self, shown: bool) -> None:
        self.panels["bar"].setVisible(shown)
        self.view.look.has_clock = True

    def show_step(self, step: TourStep | None) -> None:
        super().show_step(step)
        for name, panel in self._floating.items():
            if is_wanted := bool(step and step.highlight == name):
                panel.refresh(self.live.latest)
            panel.setVisible(is_wanted)
        self._place()

    def resizeEvent(self, _: QResizeEvent | None) -> None:
        self._place()

    def _place(self) -> None:
        """In the top right corner, which is the one that the picture leaves free."""
        for name, panel in self._floating.items():
            widest_px = max(SIDE_PX, min(WIDEST_PX, self.width() - BESIDE_THE_STATUS_PX))
            width_px = widest_px if name in WIDE_PANELS else SIDE_PX
            height_px = WIDE_PANELS.get(name) or min(panel.sizeHint().height(), 2 * self.height() // 3)
            panel.setGeometry(self.width() - width_px - MARGIN_PX, MARGIN_PX, width_px, height_px)
