"""A flight stick, throttle or pedals: a device whose axes and buttons have only numbers."""

import math
import re

import pygame

from scenes.languages import tr
from viewer.common.settings import Settings, StickLayout
from viewer.controls.actions import ACTIONS, HAT

DEAD_ZONE, WORN_MARGIN = 0.12, 0.04
OFF_CENTRE = 0.25  # an axis that rests further out is a lever or a pedal
FIRM, SETTLED_S = 0.5, 1.0
LEVERS_ALONE = re.compile("throttle|pedal|rudder|quadrant|wheel", re.IGNORECASE)
TWIST_AXES = {"t.flight hotas x": 3, "t.16000m": 2, "extreme 3d": 2}
ARROW_SIGNS = {"up": "↑", "down": "↓", "left": "←", "right": "→"}
Control = str | tuple[int, int]  # a button, or an axis and the way that it was pushed


class Device:
    """An axis pushes only if it was seen to rest in the middle."""

    kind, has_shoulders = "a stick", False

    def __init__(self, joystick: "pygame.joystick.JoystickType", settings: Settings) -> None:
        self.joystick, self.name = joystick, joystick.get_name()
        self.identity, self._stored = identity_of(joystick), self._layouts_in(settings)
        self.values = self._read_axes()
        self._rests, self._moved = list(self.values), set[int]()
        self._centred_s: dict[int, float] = {}
        self._is_hat_held = False
        self.held: set[str] = set()  # only a pad keeps count of its buttons
        self._usual_layout = self._default_layout()

    def _layouts_in(self, settings: Settings) -> dict[str, StickLayout]:
        return settings.sticks

    def _read_axes(self) -> list[float]:
        return [self.joystick.get_axis(axis) for axis in range(self.joystick.get_numaxes())]

    def _default_layout(self) -> StickLayout:
        """Axis 2 is a twist on some sticks and the throttle on others, so it is never guessed at."""
        if LEVERS_ALONE.search(self.name) and "stick" not in self.name.lower():
            return StickLayout()
        twists = [("yaw", (axis, 1)) for model, axis in TWIST_AXES.items() if model in self.name.lower()]
        buttons = {name: action.button for name, action in ACTIONS.items() if action.button}
        return StickLayout(axes={"roll": (0, -1), "pitch": (1, -1), **dict(twists)}, buttons=buttons)

    @property
    def layout(self) -> StickLayout:
        return self._stored.get(self.identity, self._usual_layout)

    @layout.setter
    def layout(self, layout: StickLayout) -> None:
        self._stored[self.identity] = layout

    @property
    def is_known(self) -> bool:
        return self.identity in self._stored or "yaw" in self._usual_layout.axes

    def rests_in_the_middle(self, axis: int) -> bool:
        return axis < len(self._rests) and abs(self._rests[axis]) < OFF_CENTRE

    def take_as_rest(self, axis: int, value: float) -> None:
        self._rests[axis] = value

    def update(self, now_s: float) -> None:
        """After the events. A driver may tell of an axis late, but SDL sends no event until it really moves."""
        self.values = self._read_axes()
        for axis, value in enumerate(self.values):
            if abs(value) > DEAD_ZONE:
                self._centred_s.pop(axis, None)
            is_settled = abs(value) <= DEAD_ZONE and now_s - self._centred_s.setdefault(axis, now_s) > SETTLED_S
            was_held_at_first = self.is_known and is_settled and not self.rests_in_the_middle(axis)
            if axis not in self._moved or was_held_at_first:
                self.take_as_rest(axis, value)

    def _past_dead_zone(self, axis: int, value: float) -> float:
        if not self.rests_in_the_middle(axis):
            return 0.0
        dead_zone = max(DEAD_ZONE, abs(self._rests[axis]) + WORN_MARGIN)
        return math.copysign(max(0.0, abs(value) - dead_zone) / (1 - dead_zone), value)

    def deflection(self, axis: int) -> float:
        return self._past_dead_zone(axis, self.values[axis]) if axis < len(self.values) else 0.0

    def _pushed(self, axis: int, value: float) -> Control | None:
        self._moved.add(axis)
        return (axis, 1 if value > 0 else -1) if abs(self._past_dead_zone(axis, value)) > FIRM else None

    def read(self, event: pygame.event.Event) -> Control | None:
        """What was just pressed or pushed. A hat counts once for each touch, however the thumb then rolls."""
        if event.type == pygame.JOYAXISMOTION:
            return self._pushed(event.axis, event.value)
        if event.type == pygame.JOYBUTTONDOWN:
            return str(event.button)
        if event.type == pygame.JOYHATMOTION:
            way = None if self._is_hat_held else HAT.get(event.value)
            self._is_hat_held = any(event.value) and bool(self._is_hat_held or way)
            return way
        return None

    def close(self) -> None:
        self.joystick.quit()

    def button_name(self, button: str) -> str:
        if button.startswith("hat "):
            return f"{self.hat_name} {ARROW_SIGNS.get(button[4:], '')}"
        return tr("button {number}", number=button) if button.isdigit() else button

    @property
    def hat_name(self) -> str:
        return tr("hat")

    def axis_name(self, axis: int, way: int = 0) -> str:
        return tr("axis {number}", number=axis) + ("", " +", " −")[way]


def identity_of(joystick: "pygame.joystick.JoystickType") -> str:
    return f"{joystick.get_guid()} {joystick.get_name()}"
