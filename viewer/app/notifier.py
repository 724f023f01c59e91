"""Passes on what a flight has to say: its messages as a banner, and what stops it as a dialog."""

import sys

from PyQt6.QtWidgets import QWidget

from scenes.flying.live import LiveFlight
from viewer.dialogs.common import complain
from viewer.panels.banners import NoticeBanner


class Notifier:
    def __init__(self, parent: QWidget, live: LiveFlight, banner: NoticeBanner) -> None:
        self._parent, self._live, self._banner = parent, live, banner
        self._told: set[str] = set()
        if live.loaded.notes or live.scene.kind == "study":
            banner.tell(" ".join(live.loaded.notes) or live.scene.description)

    def pass_on(self) -> None:
        live = self._live
        while not live.messages.empty():
            self._banner.tell(live.messages.get())
        self._banner.expire()
        if halt := live.latest.halt_message:
            self._tell_once(f"{halt} It is recorded: drag the timeline back, or start again.")
        if (departed_s := live.flight.departed_s) is not None:
            self._tell_once(f"From {departed_s:g} s this replay departs from the recording's checksums.")
        if failure := live.pacer.failure:
            self._tell_once(f"The flight is paused after an error: {failure!r}")

    def _tell_once(self, text: str) -> None:
        if text not in self._told:
            self._told.add(text)
            print(text, file=sys.stderr)
            complain(self._parent, text, "The flight")
