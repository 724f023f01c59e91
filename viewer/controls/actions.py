"""The one table of actions, with their default keys and buttons."""

from typing import NamedTuple

from physics.commands.faults import BREAKABLES
from physics.commands.units import WHEEL_NAMES
from viewer.common.words import spoken, titled


class Action(NamedTuple):
    title: str
    keys: tuple[str, ...] = ()  # as Qt spells them, by their places on a US keyboard
    button: str = ""  # of a stick: a number, or a direction of the hat
    pad_button: str = ""  # as SDL names it
    mac_keys: tuple[str, ...] = ()  # where macOS has another use for the keys


PUSHES = {
    "pitch_up": ("pitch", 1),
    "pitch_down": ("pitch", -1),
    "yaw_left": ("yaw", -1),
    "yaw_right": ("yaw", 1),
    "roll_left": ("roll", 1),
    "roll_right": ("roll", -1),
}
STEERING = ("pitch_up", "yaw_left", "pitch_down", "yaw_right")  # the four that lie as a cross
MODE_BINDINGS = {
    "detumble": ("1", "2", "x"),
    "nadir": ("2", "1", "b"),
    "target": ("3", "0", "a"),
    "sun": ("4", "3", "y"),
    "hold": ("5", "4", "leftshoulder"),
    "manual": ("6", "5", "rightshoulder"),
    "idle": ("0", "", ""),
}
OTHER_UNITS = tuple(name for name in BREAKABLES if name not in WHEEL_NAMES and not name.startswith("station"))
FAULT_BUTTONS = {"star_tracker": ("8", "guide")}
HAT = {(0, 1): "hat up", (1, 0): "hat right", (0, -1): "hat down", (-1, 0): "hat left"}

ACTIONS: dict[str, Action] = {
    **{name: Action(titled(name), (key,)) for name, key in zip(PUSHES, "WSADQE", strict=True)},
    **{
        f"mode_{mode}": Action(f"{titled(mode)} mode", (key,), button, pad)
        for mode, (key, button, pad) in MODE_BINDINGS.items()
    },
    **{
        f"wheel_{number}": Action(
            f"Fail or restore wheel {number}", (f"F{4 + number}",), way, way.replace("hat ", "dp")
        )
        for number, way in enumerate(HAT.values(), start=1)
    },
    **{
        f"fault_{unit}": Action(f"Fail or restore the {spoken(unit)}", (), *FAULT_BUTTONS.get(unit, ("", "")))
        for unit in OTHER_UNITS
    },
    "pause": Action("Pause", ("Space",), "7", "start"),
    "slower": Action("Slower", (",",)),
    "faster": Action("Faster", (".",)),
    "step": Action("Single step", ("/",)),
    "next_pass": Action("Warp to the next pass", ("N",)),
    "next_contact": Action("Skip to the next contact", ("M",)),
    "rewind": Action("Back ten seconds", ("Backspace",)),
    "restart": Action("Start again", ("Ctrl+R",)),
    "take_picture": Action("Take a picture", ("C",), "9", "leftstick"),
    "uplink_orbit": Action("Uplink the orbit", ()),
    "deploy_panels": Action("Deploy the panels", ()),
    "acknowledge": Action("Acknowledge alarms", ("K",), "10", "rightstick"),
    "next_view": Action("Next view", ("V",), "6", "back"),
    "next_channel": Action("Visible, thermal or ash", ("I",)),
    "console": Action("Operator's console", ("O",)),
    "save_still": Action("Save a still", ("F12",)),
    "full_screen": Action("Full screen", ("F11",), mac_keys=("Meta+Ctrl+F",)),
    "layout": Action("Simple or full layout", ("L",)),
    "mute": Action("Sound on or off", ("X",)),
    "picture_only": Action("Hide or show the panels", ("P",)),
    "tour_next": Action("Tour: next step", ("Right", "PgDown"), pad_button="righttrigger"),
    "tour_back": Action("Tour: step back", ("Left", "PgUp")),
    "take_controls": Action("Tour: take the controls, or resume", ("T",)),
    "start_screen": Action("Start screen", ("Esc",), pad_button="lefttrigger"),
    "open": Action("Open a file…", ("Ctrl+O",)),
    "paste": Action("Paste an orbit or advisory", ("Ctrl+V",)),
    "edit_scene": Action("Edit the scene…", ("Ctrl+E",)),
    "build_spacecraft": Action("Build a spacecraft…", ("Ctrl+B",)),
    "save_recording": Action("Save the recording…", ("Ctrl+S",)),
    "save_report": Action("Save a report of the flight…"),
    "save_design": Action("Save a design report…"),
    "walkthrough": Action("A tour of this mission", ("Ctrl+T",)),
    "make_tour": Action("Make or edit a tour…", ("Ctrl+M",), mac_keys=("Meta+M",)),
    "instructor": Action("Instructor's window", ("Ctrl+I",)),
    "course": Action("The course…"),
    "classroom": Action("A class in the browser…"),
    "attempts": Action("Trainees' attempts…"),
    "controls": Action("Keys and sticks…"),
    "help": Action("Help", ("H", "F1")),
    "quit": Action("Quit", ("Ctrl+Q",)),
}
