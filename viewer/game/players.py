"""Who holds what. The pilot has whichever device began the game, and every other is the second player's."""

from collections.abc import Sequence

from scenes.training.game import Push
from viewer.controls.actions import PUSHES
from viewer.controls.inputs import Inputs, Press
from viewer.controls.sticks import Device

ARROWS = {"Left": (-1, 0), "Right": (1, 0), "Up": (0, 1), "Down": (0, -1)}
ARROWS |= {f"dp{name.lower()}": way for name, way in ARROWS.items()}
SHUTTER_KEYS = ("Space", "Return", "Enter")
WHEELS = {f"wheel_{number}": number for number in range(1, 5)}
SHOVES = ("mode_detumble", "mode_nadir", "mode_target", "mode_sun")  # the keys 1 to 4, and a pad's four buttons


class Players:
    def __init__(self, inputs: Inputs, pilots_device: Device | None) -> None:
        self.inputs, self._device = inputs, pilots_device

    @property
    def device(self) -> Device | None:
        """The pilot's; None is the keyboard, which also takes over from a pad that is unplugged."""
        return self._device if self._device in self.inputs.devices.values() else None

    @property
    def second_device(self) -> Device | None:
        return next((each for each in self.inputs.devices.values() if each is not self.device), None)

    def hand_over(self, presses: Sequence[Press]) -> None:
        """Before the first level, whoever steers becomes the pilot."""
        for each in presses:
            if not isinstance(each.control, str) or each.control in ARROWS or each.action in PUSHES:
                self._device = each.device

    def push(self) -> Push:
        """A visitor only aims, so rolling and yawing both go sideways. The arrows and the D-pad steer too."""
        stick = self.inputs.deflection([self.device])
        arrows = [ARROWS[each] for each in self.inputs.held_on(self.device) if each in ARROWS]
        right = stick["yaw"] - stick["roll"] + sum(way[0] for way in arrows)
        up = stick["pitch"] + sum(way[1] for way in arrows)
        return min(1.0, max(-1.0, right)), min(1.0, max(-1.0, up))

    def is_shutter(self, press: Press) -> bool:
        if press.device is not self.device or not isinstance(press.control, str) or press.control in ARROWS:
            return False
        return press.device is not None or press.control in SHUTTER_KEYS or press.action == "take_picture"

    def is_mischief(self, press: Press) -> bool:
        """Two can share the keyboard, but not a pad."""
        is_second = press.device is None or press.device is not self.device
        return is_second and (press.action in WHEELS or press.action in SHOVES)
