"""One joystick or gamepad: its layout, and what its axes say."""

import math
from contextlib import suppress

import pygame
from pygame._sdl2 import controller

from viewer.common.settings import StickLayout
from viewer.controls.actions import ACTIONS

DEAD_ZONE = 0.12


class Device:
    def __init__(self, index: int) -> None:
        self.joystick = pygame.joystick.Joystick(index)
        self.name = self.joystick.get_name()
        self.identity = f"{self.joystick.get_guid()} {self.name}"
        self.values = [0.0] * self.joystick.get_numaxes()
        self._moved: set[int] = set()
        self._triggers: set[int] = set()
        yaw_axis = 2
        with suppress(pygame.error, KeyError, ValueError):  # on a known gamepad, SDL says which is the right stick
            if controller.is_controller(index):
                yaw_axis = int(controller.Controller(index).get_mapping()["rightx"].strip("a~"))
        self.default_layout = StickLayout(
            axes={"roll": (0, -1), "pitch": (1, -1), "yaw": (yaw_axis, 1)},
            buttons={name: action.button for name, action in ACTIONS.items() if action.button},
        )
        for axis in range(2, len(self.values)):
            if abs(self.joystick.get_axis(axis)) > 0.9:
                self._triggers.add(axis)

    def move(self, axis: int, value: float) -> None:
        """A trigger reads 0 until it is first touched, then rests at -1: it must not turn the spacecraft."""
        if axis >= 2 and axis not in self._moved and value < -0.9:
            self._triggers.add(axis)
        if abs(value) > DEAD_ZONE:
            self._moved.add(axis)
        if axis < len(self.values):
            self.values[axis] = 0.0 if axis in self._triggers else value

    def deflection(self, axis: int) -> float:
        value = self.values[axis] if axis < len(self.values) else 0.0
        return math.copysign(max(0.0, abs(value) - DEAD_ZONE) / (1 - DEAD_ZONE), value)
