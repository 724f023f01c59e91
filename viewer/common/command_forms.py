"""A form for any telecommand, from the command's own schema, and the command that a filled form makes."""

import re
from collections.abc import Collection, Mapping
from functools import cache
from typing import Any, NamedTuple

from physics.commands import COMMANDS, Command, make_command
from physics.commands.base import Telecommand
from scenes.common.errors import BadInput, quoted
from scenes.common.explaining import validated
from viewer.common.words import titled

SENT_OTHERWISE = ("schedule", "unschedule", "arm", "actuate", "stick")
FORMS = tuple(name for name, kind in COMMANDS.items() if issubclass(kind, Telecommand) and name not in SENT_OTHERWISE)
FOR_MODES = {  # the arguments of `set_mode` that only some modes take
    "quaternion_wxyz": ("hold", "slew", "scan"),
    "roll_pitch_yaw_deg": ("hold", "slew", "scan"),
    "scan_rate_deg_s": ("scan",),
    "spin_angle_deg": ("spin_axis",),
}
USUAL_CHOICES = {"mode": "nadir", "estimator": "mekf"}
UNITS = {"_deg_s": "°/s", "_m_s": "m/s", "_deg": "°", "_km": "km", "_s": "s"}
HINTS = {
    "quaternion_wxyz": "w, x, y, z",
    "roll_pitch_yaw_deg": "such as 0, 30, 0",
    "scan_rate_deg_s": "x, y, z",
    "panel": "all",
}
SWITCH = (("On", True), ("Off", False), ("As it is", None))
CLOCK = re.compile(r"(?:(\d{1,4}):)?(\d{1,4}):([0-5]\d)")


class FormField(NamedTuple):
    key: str
    title: str
    meaning: str
    choices: tuple[tuple[str, Any], ...]  # each has its words and its value; with none, the field is typed
    first: Any  # the choice or the text that it starts with
    hint: str
    modes: tuple[str, ...]  # if there are any, it applies to these alone


@cache
def _schemas(name: str) -> dict[str, dict[str, Any]]:
    properties = COMMANDS[name].model_json_schema()["properties"]
    keys = sorted((key for key in properties if key != "command"), key=FOR_MODES.__contains__)
    return {key: properties[key] | properties[key].get("anyOf", [{}])[0] for key in keys}


def purpose_of(name: str) -> str:
    return " ".join((COMMANDS[name].__doc__ or "").replace("`", "").split())


def _title(key: str) -> str:
    ending = next((each for each in UNITS if key.endswith(each)), "")
    return titled(key.removesuffix(ending)) + (f" ({UNITS[ending]})" if ending else "")


def _field(key: str, schema: dict[str, Any], units: Collection[str]) -> FormField:
    default, hint = schema.get("default"), ""
    choices: tuple[tuple[str, Any], ...] = ()
    if "enum" in schema:
        choices = tuple((titled(each), each) for each in schema["enum"] if key != "unit" or each in units)
    elif schema.get("type") == "boolean":
        choices = SWITCH[: 2 + (default is None)]
    elif isinstance(default, list):
        default = ", ".join(map(str, default))
    else:
        default, hint = "", HINTS.get(key, "") if default is None else str(default)
    first = USUAL_CHOICES.get(key, default)
    return FormField(key, _title(key), schema.get("description", ""), choices, first, hint, FOR_MODES.get(key, ()))


def fields_for(name: str, units: Collection[str]) -> list[FormField]:
    return [_field(key, schema, units) for key, schema in _schemas(name).items()]


def seconds_of(text: str) -> float:
    if not (match := CLOCK.fullmatch(text)) or (match[1] and int(match[2]) >= 60):
        raise BadInput(f"{quoted(text)} is not a time on the mission's clock: write it like 1:30:00")
    return 3600.0 * int(match[1] or 0) + 60 * int(match[2]) + int(match[3])


def _parsed(text: str, schema: dict[str, Any]) -> Any:
    """What is no number is left as text, for the command to refuse in its own words."""
    if schema.get("type") == "array":
        words = [] if text.lower() == "nothing" else text.replace(",", " ").split()
        return [_parsed(each, schema["items"]) for each in words]
    try:
        return {"integer": int, "number": float}.get(schema.get("type", ""), str)(text)
    except ValueError:
        return text


def command_from(filled: Mapping[str, Any], at: str = "") -> Command:
    """A text is read as its argument's type, and an empty one is left out. Raises BadInput."""
    schemas = _schemas(name) if isinstance(name := filled.get("command"), str) and name in COMMANDS else {}
    keys = {
        key: _parsed(value.strip(), schemas.get(key, {})) if isinstance(value, str) else value
        for key, value in filled.items()
        if not isinstance(value, str) or value.strip()
    }
    command = validated(lambda: make_command(**keys))
    if at := at.strip():
        return validated(lambda: make_command("schedule", execute_at_s=seconds_of(at), order=command.keys))
    return command
