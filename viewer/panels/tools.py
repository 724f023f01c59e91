"""Buttons that both layouts have."""

from functools import partial

from PyQt6.QtWidgets import QPushButton

from scenes.languages import tr
from viewer.controls.actions import ACTIONS
from viewer.panels.base import Cockpit
from viewer.widgets import button
from viewer.widgets.theme import icon


def _explained(cockpit: Cockpit, action: str) -> str:
    keys = cockpit.inputs.keyboard.text(action)
    return tr(ACTIONS[action].title) + f" ({keys})" * bool(keys)


def tool(cockpit: Cockpit, action: str, text: str = "") -> QPushButton:
    widget = button(text, partial(cockpit.act, action), _explained(cockpit, action))
    widget.setIcon(icon(action))
    widget.setAccessibleName(tr(ACTIONS[action].title))
    return widget


def push_button(cockpit: Cockpit, action: str, text: str, **looks: bool) -> QPushButton:
    """It pushes for as long as it is held."""
    widget = button(text, None, _explained(cockpit, action), **looks)
    widget.setAccessibleName(tr(ACTIONS[action].title))
    widget.pressed.connect(partial(cockpit.inputs.mouse_pushes.add, action))
    widget.released.connect(partial(cockpit.inputs.mouse_pushes.discard, action))
    return widget


def show_switches(cockpit: Cockpit, pause: QPushButton, sound: QPushButton) -> None:
    names = "play" if cockpit.live.is_paused else "pause", "muted" if cockpit.inputs.settings.is_muted else "mute"
    for widget, name in zip((pause, sound), names, strict=True):
        if widget.property("drawn") != name:
            widget.setProperty("drawn", name)
            widget.setIcon(icon(name))
