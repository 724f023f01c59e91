"""pygame's queue, read into actions and one stick position. Qt owns the window, so its keys are posted here."""

import os
import time
from collections.abc import Callable, Collection
from functools import partial
from typing import NamedTuple

import pygame
from pygame._sdl2 import controller
from PyQt6.QtGui import QKeyEvent

from scenes.languages import tr
from viewer.common.settings import Settings
from viewer.controls.actions import ACTIONS, PUSHES
from viewer.controls.keyboard import Keyboard
from viewer.controls.pads import Pad
from viewer.controls.sticks import Control, Device, identity_of

DEBOUNCE_S = 0.03  # X repeats a held key as a release and a press, and Qt does not always say so
SDL_HINTS = {
    "SDL_VIDEODRIVER": "dummy",
    "SDL_JOYSTICK_ALLOW_BACKGROUND_EVENTS": "1",
    "SDL_NO_SIGNAL_HANDLERS": "1",
    "SDL_GAMECONTROLLER_USE_BUTTON_LABELS": "0",  # or a Switch pad's buttons would go by their letters
}
Deflection = dict[str, float]
Listener = Callable[[Device, Control], None]


class Press(NamedTuple):
    device: Device | None  # None is the keyboard
    control: Control
    action: str | None


class Inputs:
    def __init__(self, settings: Settings) -> None:
        self.settings, self.keyboard = settings, Keyboard(settings)
        os.environ.update(SDL_HINTS)
        pygame.display.init()
        pygame.joystick.init()
        controller.init()
        self.devices: dict[int, Device] = {}  # the one that was last touched is last
        self.on_notice: Callable[[str], None] = lambda _: None
        self.touched_s = time.monotonic()
        self.mouse_pushes: set[str] = set()
        self.presses: list[Press] = []  # all that the last poll found, whether or not it is bound
        self._listeners: list[Listener] = []
        self._held: dict[str, str | None] = {}  # each key's action
        self._released: dict[str, tuple[float, int]] = {}
        self._plug_all()

    @property
    def device_in_hand(self) -> Device | None:
        return next(reversed(self.devices.values()), None)

    def controls_text(self, action: str) -> str:
        """Its key, and its button on the device in hand."""
        device = self.device_in_hand
        button = device.button_name(device.layout.buttons.get(action, "")) if device else None
        return " / ".join(filter(None, (self.keyboard.text(action), button)))

    def divert(self, listener: Listener) -> Callable[[], None]:
        """It takes every button and axis away from the flight, until what is returned is called."""
        self._listeners.append(listener)
        return partial(self._listeners.remove, listener)

    def post(self, event: QKeyEvent) -> None:
        if not event.isAutoRepeat() and pygame.display.get_init():  # a key may be let go after the close
            kind = pygame.KEYDOWN if event.type() == QKeyEvent.Type.KeyPress else pygame.KEYUP
            pygame.event.post(pygame.event.Event(kind, stroke=self.keyboard.read(event), at_ms=event.timestamp()))

    def release_all(self) -> None:
        if pygame.display.get_init():
            pygame.event.clear((pygame.KEYDOWN, pygame.KEYUP))
        for each in (self._held, self._released, self.mouse_pushes):
            each.clear()

    def poll(self) -> list[str]:
        """The actions that began since the last call."""
        now_s = time.monotonic()
        self.presses = [press for event in pygame.event.get() if (press := self._read(event, now_s))]
        for key in [key for key, (at_s, _) in self._released.items() if now_s - at_s > DEBOUNCE_S]:
            del self._released[key]
            self._held.pop(key, None)
        for device in self.devices.values():
            device.update(now_s)
        return [each.action for each in self.presses if each.action]

    def held_on(self, device: Device | None) -> Collection[str]:
        return self._held.keys() if device is None else device.held

    def deflection(self, only: Collection[Device | None] | None = None) -> Deflection:
        """Of every device, or of only these, among which None is the keyboard."""
        total, sources = dict.fromkeys(("roll", "pitch", "yaw"), 0.0), only or [None, *self.devices.values()]
        pushing = {*self._held.values(), *self.mouse_pushes} if None in sources else set()
        for axis, sign in (PUSHES[name] for name in pushing if name in PUSHES):
            total[axis] += sign
        for device in () if self._listeners else filter(None, sources):
            for axis, (number, sign) in device.layout.axes.items():
                if axis in total:
                    total[axis] += sign * device.deflection(number)
        return {axis: round(min(1.0, max(-1.0, value)), 2) + 0.0 for axis, value in total.items()}

    def restore_defaults(self, device: Device | None) -> None:
        self.keyboard.restore_defaults()
        if device:
            for layouts in (self.settings.sticks, self.settings.pads):
                layouts.pop(device.identity, None)
            self._plug_all()

    def close(self) -> None:
        while self.devices:
            self.devices.popitem()[1].close()
        controller.quit()  # which pygame.quit overlooks
        pygame.quit()

    def _read(self, event: pygame.event.Event, now_s: float) -> Press | None:
        if event.type == pygame.KEYDOWN:
            return self._press(event, now_s)
        if event.type == pygame.KEYUP:
            self._released[event.stroke.key] = now_s, event.at_ms
        elif event.type in (pygame.JOYDEVICEADDED, pygame.CONTROLLERDEVICEADDED):
            self._plug_all()
        elif event.type == pygame.JOYDEVICEREMOVED and (gone := self.devices.pop(event.instance_id, None)):
            gone.close()
            self.on_notice(tr("{device} was unplugged.", device=gone.name))
        elif (device := self.devices.get(getattr(event, "instance_id", -1))) and (control := device.read(event)):
            self.touched_s, self.devices[event.instance_id] = now_s, self.devices.pop(event.instance_id)
            if not self._listeners:
                bound = (name for name in ACTIONS if device.layout.buttons.get(name) == control)
                return Press(device, control, next(bound, None))
            self._listeners[-1](device, control)
        return None

    def _press(self, event: pygame.event.Event, now_s: float) -> Press | None:
        key, released = event.stroke.key, self._released.pop(event.stroke.key, None)
        if key in self._held and (released is None or (event.at_ms and event.at_ms - released[1] < 2)):
            return None
        self.touched_s, self._held[key] = now_s, self.keyboard.action_of(event.stroke)
        return Press(None, key, self._held[key])

    def _plug_all(self) -> None:
        for index in range(pygame.joystick.get_count()):
            try:
                self._plug(index)
            except pygame.error:  # unplugged again already
                continue

    def _plug(self, index: int) -> None:
        """A pad whose layout was stored by bare numbers keeps it."""
        joystick = pygame.joystick.Joystick(index)
        is_pad = controller.is_controller(index) and identity_of(joystick) not in self.settings.sticks
        before = self.devices.get(instance := joystick.get_instance_id())
        if before is None or isinstance(before, Pad) != bool(is_pad):
            self.devices[instance] = Pad(index, self.settings) if is_pad else Device(joystick, self.settings)
        if before is None and self.devices[instance].is_known:
            self.on_notice(tr("{device} is connected.", device=joystick.get_name()))
