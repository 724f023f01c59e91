"""From a key to its action, and from an action to the name of its key on this keyboard and this system."""

import re
import sys
from typing import NamedTuple

from PyQt6.QtCore import Qt
from PyQt6.QtGui import QKeyEvent, QKeySequence

from scenes.languages import tr
from viewer.common.settings import Settings
from viewer.controls.actions import ACTIONS
from viewer.controls.layouts import Legends, place_of

# On macOS, Qt calls the Command key Ctrl, and the Control key Meta.
MODIFIERS = {
    Qt.KeyboardModifier.MetaModifier: "Meta+",
    Qt.KeyboardModifier.ControlModifier: "Ctrl+",
    Qt.KeyboardModifier.AltModifier: "Alt+",  # Windows gives AltGr as Ctrl and Alt, and that is no shortcut
}
MAC_SIGNS = {"Meta+": "⌃", "Alt+": "⌥", "Ctrl+": "⌘", "Backspace": "⌫", "PgDown": "fn ↓", "PgUp": "fn ↑"}
DEAD_KEYS = range(Qt.Key.Key_Dead_Grave, Qt.Key.Key_Dead_Longsolidusoverlay + 1)


class Keystroke(NamedTuple):
    """Its names start with its modifiers, as in Ctrl+R."""

    key: str  # the same whatever the modifiers, so that a release always finds its press
    binding: (
        str  # by its place; but a shortcut goes by its letter, as in other programs, unless the alphabet is not Latin
    )
    typed: str


class Keyboard:
    def __init__(self, settings: Settings, system: str = sys.platform) -> None:
        self._settings, self._system, self.legends = settings, system, Legends()

    def read(self, event: QKeyEvent) -> Keystroke:
        letter, place = QKeySequence(event.key()).toString(), None
        is_real = event.nativeScanCode() or event.nativeVirtualKey() or event.nativeModifiers()
        if is_real and (len(letter) <= 1 or event.key() in DEAD_KEYS):
            place = place_of(event.nativeScanCode(), event.nativeVirtualKey(), self._system)
        if place and len(letter) == 1 and event.type() == QKeyEvent.Type.KeyPress and not event.modifiers():
            self.legends.notice(place, letter)
        held = "".join(name for flag, name in MODIFIERS.items() if event.modifiers() & flag)
        is_shortcut = held and letter.isascii()
        return Keystroke(place or letter, held + (letter if is_shortcut else place or letter), held + letter)

    def _defaults(self, name: str) -> tuple[str, ...]:
        action = ACTIONS[name]
        return action.mac_keys if self._system == "darwin" and action.mac_keys else action.keys

    def _rebound_to(self, stroke: Keystroke) -> list[str]:
        """A key that was stored with no place goes by its letter."""
        places = self._settings.key_places
        return [
            name
            for name, typed in self._settings.keys.items()
            if name in ACTIONS
            and typed
            and (places[name] == stroke.binding if name in places else typed == stroke.typed)
        ]

    def action_of(self, stroke: Keystroke) -> str | None:
        usual = (name for name in ACTIONS if name not in self._settings.keys and stroke.binding in self._defaults(name))
        return next(iter(self._rebound_to(stroke)), None) or next(usual, None)

    def bind(self, name: str, stroke: Keystroke) -> None:
        settings = self._settings
        settings.keys.update(dict.fromkeys(self._rebound_to(stroke), ""))
        settings.keys[name], settings.key_places[name] = stroke.typed or stroke.binding, stroke.binding

    def restore_defaults(self) -> None:
        self._settings.keys.clear()
        self._settings.key_places.clear()

    def _written(self, binding: str) -> str:
        return self.legends.at(binding) if len(binding) == 1 else binding

    def _spelt(self, shortcut: str) -> str:
        """As this system's own menus would."""
        if self._system != "darwin":
            return shortcut
        for name, sign in MAC_SIGNS.items():
            shortcut = shortcut.replace(name, sign)
        return re.sub(r"^F\d", r"fn \g<0>", shortcut)

    def keys_of(self, name: str) -> list[str]:
        """As the user sees them."""
        if name in self._settings.keys:
            typed, place = self._settings.keys[name], self._settings.key_places.get(name)
            return [self._spelt(self._written(place) if place else typed)] if typed else []
        strokes = (Keystroke(each, each, self._written(each)) for each in self._defaults(name))
        return [self._spelt(each.typed) for each in strokes if not self._rebound_to(each)]

    def text(self, name: str) -> str:
        return f" {tr('or')} ".join(self.keys_of(name))

    def row(self, names: tuple[str, ...]) -> str:
        """The first key of each."""
        return " ".join(key for name in names for key in self.keys_of(name)[:1])

    @property
    def kiosk_exit(self) -> str:
        """With Shift. On macOS, Command and Shift with Q would log the user out."""
        return "Meta+Q" if self._system == "darwin" else "Ctrl+Q"
