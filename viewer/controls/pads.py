"""A gamepad, through SDL's game-controller layer. A button goes by its place: `a` is the lowest of the four."""

import re
from itertools import product

import pygame
from pygame._sdl2 import controller

from scenes.languages import phrase, tr
from viewer.common.settings import Settings, StickLayout
from viewer.controls.actions import ACTIONS
from viewer.controls.sticks import ARROW_SIGNS, FIRM, Control, Device

FULL = 32768
STICK_AXES = tuple(product((phrase("left stick"), phrase("right stick")), ("←→", "↑↓")))
TRIGGERS = {pygame.CONTROLLER_AXIS_TRIGGERLEFT: "lefttrigger", pygame.CONTROLLER_AXIS_TRIGGERRIGHT: "righttrigger"}
XBOX, PLAYSTATION, SWITCH = range(3)
MAKES = {  # by the maker's USB number, which is in the GUID; or by name
    PLAYSTATION: ("4c05", re.compile(r"playstation|dualshock|dualsense|\bps[345]\b", re.IGNORECASE)),
    SWITCH: ("7e05", re.compile("nintendo|switch|joy-con", re.IGNORECASE)),
}
NAMES = {  # in SDL's order; on an Xbox, a PlayStation and a Switch pad
    "a": ("A", phrase("Cross"), "B"),
    "b": ("B", phrase("Circle"), "A"),
    "x": ("X", phrase("Square"), "Y"),
    "y": ("Y", phrase("Triangle"), "X"),
    "back": ("View", "Share", "Minus"),
    "guide": ("Xbox", "PS", "Home"),
    "start": ("Menu", "Options", "Plus"),
    "leftstick": ("LS click", "L3", "L stick click"),
    "rightstick": ("RS click", "R3", "R stick click"),
    "leftshoulder": ("LB", "L1", "L"),
    "rightshoulder": ("RB", "R1", "R"),
    **{f"dp{way}": (way,) * 3 for way in ARROW_SIGNS},
    "misc1": ("Share", "Mute", "Capture"),
    **{f"paddle{number}": (f"paddle {number}",) * 3 for number in range(1, 5)},
    "touchpad": ("touchpad",) * 3,
    "lefttrigger": ("LT", "L2", "ZL"),
    "righttrigger": ("RT", "R2", "ZR"),
}
SHAPES = {"Cross": "✕", "Circle": "○", "Square": "□", "Triangle": "△"}
BUTTONS = dict(enumerate(name for name in NAMES if name not in TRIGGERS.values()))


class Pad(Device):
    has_shoulders = True

    def __init__(self, index: int, settings: Settings) -> None:
        self._pad = controller.Controller(index)
        super().__init__(pygame.joystick.Joystick(index), settings)
        maker = self.joystick.get_guid()[8:12]
        self._make = next((make for make, (usb, name) in MAKES.items() if usb == maker or name.search(self.name)), XBOX)
        self.kind = f"{('an Xbox', 'a PlayStation', 'a Switch')[self._make]} pad"
        self._rests = [each if self.rests_in_the_middle(axis) else 0.0 for axis, each in enumerate(self._rests)]

    def _layouts_in(self, settings: Settings) -> dict[str, StickLayout]:
        return settings.pads

    def _read_axes(self) -> list[float]:
        return [self._pad.get_axis(axis) / FULL for axis in range(len(STICK_AXES))]

    def _default_layout(self) -> StickLayout:
        buttons = {name: action.pad_button for name, action in ACTIONS.items() if action.pad_button}
        return StickLayout(axes={"roll": (0, -1), "pitch": (1, -1), "yaw": (2, 1)}, buttons=buttons)

    def update(self, now_s: float) -> None:
        self.values = self._read_axes()

    def read(self, event: pygame.event.Event) -> Control | None:
        if event.type == pygame.CONTROLLERAXISMOTION and event.axis not in TRIGGERS:
            return self._pushed(event.axis, event.value / FULL)
        if event.type == pygame.CONTROLLERAXISMOTION:
            trigger = TRIGGERS[event.axis]
            return self._pressed(trigger, event.value / FULL > (FIRM / 2 if trigger in self.held else FIRM))
        if event.type in (pygame.CONTROLLERBUTTONDOWN, pygame.CONTROLLERBUTTONUP) and event.button in BUTTONS:
            return self._pressed(BUTTONS[event.button], event.type == pygame.CONTROLLERBUTTONDOWN)
        return None

    def _pressed(self, button: str, is_down: bool) -> str | None:
        is_rolled_onto = button.startswith("dp") and any(each.startswith("dp") for each in self.held)
        is_new = is_down and button not in self.held and not is_rolled_onto
        (self.held.add if is_down else self.held.discard)(button)
        return button if is_new else None

    def close(self) -> None:
        self._pad.quit()
        super().close()

    def button_name(self, button: str) -> str:
        if button.startswith("dp"):
            return f"{self.hat_name} {ARROW_SIGNS.get(button[2:], '')}"
        return tr(NAMES[button][self._make]) if button in NAMES else button

    def button_sign(self, button: str) -> str:
        """What is printed on one of the four."""
        return SHAPES.get(name := NAMES[button][self._make], name)

    @property
    def hat_name(self) -> str:
        return tr("D-pad")

    def axis_name(self, axis: int, way: int = 0) -> str:
        stick, arrows = STICK_AXES[axis] if axis < len(STICK_AXES) else ("no stick", "  ")
        return f"{tr(stick)} {arrows[way > 0] if way else arrows}"
