"""The one table of actions, with their default keys and buttons."""

from typing import NamedTuple

from physics.commands.faults import BREAKABLES
from physics.commands.units import WHEEL_NAMES
from viewer.common.words import spoken, titled


class Action(NamedTuple):
    title: str
    keys: tuple[str, ...] = ()  # as Qt spells them
    button: str = ""  # a number, or a direction of the hat


PUSHES = {
    "pitch_up": ("pitch", 1),
    "pitch_down": ("pitch", -1),
    "yaw_left": ("yaw", -1),
    "yaw_right": ("yaw", 1),
    "roll_left": ("roll", 1),
    "roll_right": ("roll", -1),
}
MODE_BINDINGS = {
    "detumble": ("1", "2"),
    "nadir": ("2", "1"),
    "target": ("3", "0"),
    "sun": ("4", "3"),
    "hold": ("5", "4"),
    "manual": ("6", "5"),
    "idle": ("0", ""),
}
OTHER_UNITS = tuple(name for name in BREAKABLES if name not in WHEEL_NAMES)
FAULT_BUTTONS = {"star_tracker": "8"}
HAT = {(0, 1): "hat up", (1, 0): "hat right", (0, -1): "hat down", (-1, 0): "hat left"}

ACTIONS: dict[str, Action] = {
    **{name: Action(titled(name), (key,)) for name, key in zip(PUSHES, "WSADQE", strict=True)},
    **{f"mode_{mode}": Action(f"{titled(mode)} mode", (key,), button) for mode, (key, button) in MODE_BINDINGS.items()},
    **{
        f"wheel_{number}": Action(f"Fail or restore wheel {number}", (f"F{4 + number}",), way)
        for number, way in enumerate(HAT.values(), start=1)
    },
    **{
        f"fault_{unit}": Action(f"Fail or restore the {spoken(unit)}", (), FAULT_BUTTONS.get(unit, ""))
        for unit in OTHER_UNITS
    },
    "pause": Action("Pause", ("Space",), "7"),
    "slower": Action("Slower", (",",)),
    "faster": Action("Faster", (".",)),
    "step": Action("Single step", ("/",)),
    "next_pass": Action("Warp to the next pass", ("N",)),
    "rewind": Action("Back ten seconds", ("Backspace",)),
    "restart": Action("Start again", ("Ctrl+R",)),
    "take_picture": Action("Take a picture", ("C",), "9"),
    "uplink_orbit": Action("Uplink the orbit", ()),
    "acknowledge": Action("Acknowledge alarms", ("K",), "10"),
    "next_view": Action("Next view", ("V",), "6"),
    "save_still": Action("Save a still", ("F12",)),
    "full_screen": Action("Full screen", ("F11",)),
    "picture_only": Action("Hide or show the panels", ("P",)),
    "tour_next": Action("Tour: next step", ("Right", "PgDown")),
    "tour_back": Action("Tour: step back", ("Left", "PgUp")),
    "take_controls": Action("Tour: take the controls, or resume", ("T",)),
    "start_screen": Action("Start screen", ("Esc",)),
    "open": Action("Open a file…", ("Ctrl+O",)),
    "paste": Action("Paste an orbit or advisory", ("Ctrl+V",)),
    "edit_scene": Action("Edit the scene…", ("Ctrl+E",)),
    "save_recording": Action("Save the recording…", ("Ctrl+S",)),
    "save_report": Action("Save a report of the flight…"),
    "save_design": Action("Save a design report…"),
    "instructor": Action("Instructor's window", ("Ctrl+I",)),
    "attempts": Action("Trainees' attempts…"),
    "controls": Action("Keys and sticks…"),
    "help": Action("Help", ("H", "F1")),
    "quit": Action("Quit", ("Ctrl+Q",)),
}


def keys_of(name: str, rebound: dict[str, str]) -> tuple[str, ...]:
    if name in rebound:
        return (rebound[name],) if rebound[name] else ()
    return tuple(key for key in ACTIONS[name].keys if key not in rebound.values())


def keys_text(name: str, rebound: dict[str, str]) -> str:
    return " or ".join(keys_of(name, rebound))
