"""What fills the window: the flight page, the start screen or the game, and the help card over them."""

from collections.abc import Callable
from pathlib import Path

from PyQt6.QtCore import QByteArray
from PyQt6.QtWidgets import QStackedWidget, QWidget

from viewer.app.flight_page import FlightPage
from viewer.app.page import Page
from viewer.controls.inputs import Inputs
from viewer.dialogs.help import HelpCard
from viewer.dialogs.start import StartScreen


class Pages(QStackedWidget):
    def __init__(
        self,
        inputs: Inputs,
        on_choice: Callable[[str], None],
        on_language: Callable[[str], None],
        act: Callable[[str], None],
    ) -> None:
        super().__init__()
        self._inputs, self._settings, self._callers = inputs, inputs.settings, (on_choice, on_language, act)
        self._page: Page | None = None
        self._cover: QWidget | None = None  # what stands in front of the flight
        self._help: HelpCard | None = None
        self._shows_panels = True

    @property
    def start_screen(self) -> StartScreen | None:
        """While it is shown."""
        return self._cover if isinstance(self._cover, StartScreen) else None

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
        self.addWidget(page)
        self.cover(None)
        self._float_help()

    def cover(self, widget: QWidget | None) -> None:
        """None brings the flight back into sight."""
        if widget:
            self.addWidget(widget)
        self.setCurrentWidget(widget or self._page)
        if self._cover:
            self.removeWidget(self._cover)
            self._cover.deleteLater()
        self._cover = widget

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

    def show_start_screen(self) -> None:
        self.cover(StartScreen(map(Path, self._settings.recent_scenes), *self._callers))

    def toggle_start_screen(self) -> None:
        if self._help and self._help.isVisible():
            self._help.hide()
        elif self.start_screen:
            self.cover(None)
        else:
            self.show_start_screen()
