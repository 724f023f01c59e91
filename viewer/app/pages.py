"""What fills the window: the flight page or the start screen, and the help card over either."""

from collections.abc import Callable
from pathlib import Path

from PyQt6.QtCore import QByteArray
from PyQt6.QtWidgets import QStackedWidget

from viewer.app.flight_page import FlightPage
from viewer.app.page import Page
from viewer.controls.inputs import Inputs
from viewer.dialogs.help import HelpCard
from viewer.dialogs.start import StartScreen, cards_across


class Pages(QStackedWidget):
    def __init__(self, inputs: Inputs, on_choice: Callable[[str], None], act: Callable[[str], None]) -> None:
        super().__init__()
        self._inputs, self._settings, self._on_choice, self._act = inputs, inputs.settings, on_choice, act
        self._page: Page | None = None
        self._start: StartScreen | None = None  # made when it is first wanted, for a quicker launch
        self._help: HelpCard | None = None
        self._shows_panels = True

    def show_flight(self, page: Page) -> None:
        """It takes the place and the layout of the one before."""
        self.remember_layout()
        if self._page:
            self.removeWidget(self._page)
            self._page.deleteLater()
        self._page = page
        if isinstance(page, FlightPage):
            page.tabs.setCurrentIndex(self._settings.tab)
            page.splitter.restoreState(QByteArray.fromHex(self._settings.layout.encode()))
        page.show_panels(self._shows_panels)
        self.setCurrentIndex(self.addWidget(page))
        self._float_help()

    def remember_layout(self) -> None:
        if isinstance(self._page, FlightPage) and self._shows_panels:
            self._settings.tab = self._page.tabs.currentIndex()
            if not self._page.panels["charts"].isHidden():
                self._settings.layout = self._page.splitter.saveState().toHex().data().decode()

    def toggle_panels(self) -> None:
        self.remember_layout()
        self._shows_panels = not self._shows_panels
        if self._page:
            self._page.show_panels(self._shows_panels)

    def toggle_help(self) -> None:
        """Made afresh, since keys may have been rebound, and pads plugged in."""
        was_shown = self._help is not None and self._help.isVisible()
        if self._help:
            self._help.deleteLater()
        self._help = HelpCard(self.window() or self, self._inputs)
        self._help.setVisible(not was_shown)
        self._float_help()

    def _float_help(self) -> None:
        if self._page and self._help:
            self._page.view.float_over(self._help)

    def toggle_start_screen(self) -> None:
        if self._help and self._help.isVisible():
            self._help.hide()
        elif self.currentWidget() is not self._page:
            self.setCurrentWidget(self._page)
        else:
            across = cards_across((self.window() or self).width())
            if self._start is None or self._start.across != across:
                if self._start:
                    self._start.deleteLater()
                self._start = StartScreen(self._on_choice, self._act, across)
                self.addWidget(self._start)
            self._start.show_own(map(Path, self._settings.recent_scenes))
            self.setCurrentWidget(self._start)
