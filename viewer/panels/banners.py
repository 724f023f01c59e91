"""Strips laid over the top of the picture: notices, and alarms until they are acknowledged."""

import time
from collections.abc import Callable
from functools import partial

from PyQt6.QtWidgets import QFrame

from scenes.languages import tr
from scenes.snapshot import Snapshot
from viewer.common.operating import worst_alarm
from viewer.panels.base import Cockpit, Panel
from viewer.widgets import button, label, restyle, row

SECONDS_PER_LETTER = 0.05


class NoticeBanner(QFrame):
    def __init__(self, offer: str = "", on_accept: Callable[[], None] | None = None) -> None:
        """One with an offer stays until it is answered."""
        super().__init__()
        self.setProperty("banner", "notice")
        self.text, self._until_s, self._stays = label(wraps=True), 0.0, bool(offer)
        self.accept = button(offer, on_accept, primary=True)
        self.accept.clicked.connect(self.hide)
        layout = row(self.text, self.accept, button(tr("Dismiss"), self.hide), margin=6)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.accept.setVisible(self._stays)
        self.hide()

    def tell(self, text: str) -> None:
        self.text.setText(text)
        self._until_s = time.monotonic() + 4 + SECONDS_PER_LETTER * len(text)
        self.show()

    def expire(self) -> None:
        if self.isVisible() and not self._stays and time.monotonic() > self._until_s:
            self.hide()


class AlarmBanner(Panel):
    def __init__(self, cockpit: Cockpit) -> None:
        super().__init__(cockpit)
        self.text, self._count = label(role="strong", wraps=True), 0
        layout = row(self.text, button("Acknowledge", partial(cockpit.act, "acknowledge")), margin=4)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.hide()

    def refresh(self, now: Snapshot) -> None:
        if now.event_count == self._count or (self.live.tour and not self.live.tour.is_finished):
            return
        self._count = now.event_count
        if alarm := worst_alarm(now.events, [each.name for each in self.scene.stations]):
            self.text.setText(alarm[1])
            restyle(self, "banner", alarm[0])
        self.setVisible(alarm is not None)
