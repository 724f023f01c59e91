"""Strips laid over the top of the picture: notices, and alarms until they are acknowledged."""

import time
from collections.abc import Callable
from functools import partial

from PyQt6.QtWidgets import QFrame

from scenes.snapshot import Snapshot
from scenes.training.alarms import level_of
from viewer.common.words import sentence
from viewer.panels.base import Cockpit, Panel
from viewer.widgets import button, label, restyle, row

SEARCHED_EVENTS, SECONDS_PER_LETTER = 500, 0.05


class NoticeBanner(QFrame):
    def __init__(self, offer: str = "", on_accept: Callable[[], None] | None = None) -> None:
        """One with an offer stays until it is answered."""
        super().__init__()
        self.setProperty("banner", "notice")
        self.text, self._until_s, self._stays = label(wraps=True), 0.0, bool(offer)
        self.accept = button(offer, on_accept, primary=True)
        self.accept.clicked.connect(self.hide)
        layout = row(self.text, self.accept, button("Dismiss", self.hide), margin=6)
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
        self._count, alarms = now.event_count, []
        for event in reversed(now.events[-SEARCHED_EVENTS:]):
            if event["name"] == "acknowledge":
                break
            if level_of(event):
                alarms.append(event)
        if alarms:
            worst = next((each for each in alarms if level_of(each) == "warning"), alarms[0])
            level = level_of(worst) or ""
            others = f", and {len(alarms) - 1} more" if len(alarms) > 1 else ""
            self.text.setText(f"{level.upper()}: {sentence(worst)}{others}")
            restyle(self, "banner", level)
        self.setVisible(bool(alarms))
