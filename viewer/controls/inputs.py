"""pygame's queue, read into actions and one stick position. Qt owns the window, so its keys are posted here."""

import os
import time
from collections.abc import Callable

import pygame
from pygame._sdl2 import controller
from PyQt6.QtCore import Qt
from PyQt6.QtGui import QKeyEvent, QKeySequence

from viewer.common.settings import Settings, StickLayout
from viewer.controls.actions import ACTIONS, HAT, PUSHES, keys_of
from viewer.controls.sticks import Device

DEBOUNCE_S = 0.03  # X repeats a held key as a release and a press, and Qt does not always say so
SDL_HINTS = {"SDL_VIDEODRIVER": "dummy", "SDL_JOYSTICK_ALLOW_BACKGROUND_EVENTS": "1", "SDL_NO_SIGNAL_HANDLERS": "1"}
Deflection = dict[str, float]


def key_name(event: QKeyEvent) -> str:
    with_control = event.modifiers() & Qt.KeyboardModifier.ControlModifier
    return ("Ctrl+" if with_control else "") + QKeySequence(event.key()).toString()


class Inputs:
    def __init__(self, settings: Settings) -> None:
        os.environ.update(SDL_HINTS)
        pygame.display.init()
        pygame.joystick.init()
        controller.init()
        self.settings = settings
        self.devices: dict[int, Device] = {}
        self.on_notice: Callable[[str], None] = lambda _: None
        # While rebinding, this takes every button and axis.
        self.on_stick_input: Callable[[Device, str | tuple[int, int]], None] | None = None
        self.touched_s = time.monotonic()
        self.mouse_pushes: set[str] = set()
        self._held: dict[int, str | None] = {}  # each key's action
        self._released: dict[int, tuple[float, int]] = {}
        for index in range(pygame.joystick.get_count()):
            self._plug(index)

    def post(self, event: QKeyEvent) -> None:
        if not event.isAutoRepeat() and pygame.display.get_init():  # a key may be let go after the close
            kind = pygame.KEYDOWN if event.type() == QKeyEvent.Type.KeyPress else pygame.KEYUP
            pygame.event.post(pygame.event.Event(kind, key=event.key(), name=key_name(event), at_ms=event.timestamp()))

    def release_all(self) -> None:
        if pygame.display.get_init():
            pygame.event.clear((pygame.KEYDOWN, pygame.KEYUP))
        for each in (self._held, self._released, self.mouse_pushes):
            each.clear()

    def layout_of(self, device: Device) -> StickLayout:
        return self.settings.sticks.get(device.identity, device.default_layout)

    def poll(self) -> list[str]:
        """The actions that began since the last call."""
        now_s = time.monotonic()
        for key in [key for key, (at_s, _) in self._released.items() if now_s - at_s > DEBOUNCE_S]:
            if not pygame.event.peek(pygame.KEYDOWN):
                del self._released[key]
                self._held.pop(key, None)
        return [action for event in pygame.event.get() if (action := self._read(event, now_s))]

    def deflection(self) -> Deflection:
        total = dict.fromkeys(("roll", "pitch", "yaw"), 0.0)
        for axis, sign in (PUSHES[name] for name in {*self._held.values(), *self.mouse_pushes} if name in PUSHES):
            total[axis] += sign
        for device in self.devices.values() if self.on_stick_input is None else ():
            for axis, (number, sign) in self.layout_of(device).axes.items():
                if axis in total:
                    total[axis] += sign * device.deflection(number)
        return {axis: round(min(1.0, max(-1.0, value)), 2) + 0.0 for axis, value in total.items()}

    def close(self) -> None:
        self.devices.clear()
        pygame.quit()

    def _read(self, event: pygame.event.Event, now_s: float) -> str | None:
        if event.type == pygame.KEYDOWN:
            return self._press(event, now_s)
        if event.type == pygame.KEYUP:
            self._released[event.key] = now_s, getattr(event, "at_ms", 0)
        elif event.type == pygame.JOYDEVICEADDED:
            self._plug(event.device_index)
        elif event.type == pygame.JOYDEVICEREMOVED and (gone := self.devices.pop(event.instance_id, None)):
            self.on_notice(f"{gone.name} was unplugged.")
        elif device := self.devices.get(getattr(event, "instance_id", -1)):
            return self._read_stick(device, event, now_s)
        return None

    def _press(self, event: pygame.event.Event, now_s: float) -> str | None:
        released, at_ms = self._released.pop(event.key, None), getattr(event, "at_ms", 0)
        if event.key in self._held and (released is None or (at_ms and at_ms - released[1] < 2)):
            return None
        name, self.touched_s = getattr(event, "name", ""), now_s
        action = self._held[event.key] = next(
            (each for each in ACTIONS if name in keys_of(each, self.settings.keys)), None
        )
        return action

    def _read_stick(self, device: Device, event: pygame.event.Event, now_s: float) -> str | None:
        pressed: str | tuple[int, int] | None = None
        if event.type == pygame.JOYAXISMOTION:
            device.move(event.axis, event.value)
            pressed = (event.axis, 1 if event.value > 0 else -1) if abs(device.deflection(event.axis)) > 0.5 else None
        elif event.type == pygame.JOYBUTTONDOWN:
            pressed = str(event.button)
        elif event.type == pygame.JOYHATMOTION:
            pressed = HAT.get(event.value)
        if pressed is None:
            return None
        self.touched_s = now_s
        if self.on_stick_input:
            self.on_stick_input(device, pressed)
            return None
        return next(
            (name for name, button in self.layout_of(device).buttons.items() if button == pressed and name in ACTIONS),
            None,
        )

    def _plug(self, index: int) -> None:
        try:
            device = Device(index)
        except pygame.error:  # unplugged again already
            return
        if self.devices.setdefault(device.joystick.get_instance_id(), device) is device:
            self.on_notice(f"{device.name} is connected.")
