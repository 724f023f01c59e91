"""How each telecommand is laid out in a packet. The reader and the XTCE both follow this one table."""

import struct
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from physics.commands import COMMANDS, Command, make_command
from physics.commands.units import AXIS_NAMES, UNIT_NAMES
from physics.flight.controllers.choice import LAW_NAMES
from physics.flight.data_handling.recorder import PARTITIONS
from physics.flight.estimators.choice import Estimator
from physics.flight.modes import Mode
from physics.keys import names_of
from scenes.common.errors import BadInput
from scenes.common.explaining import validated
from scenes.packets.pus import FailureCode, Rejection

SCHEDULING, STORAGE, TEST, OWN = 11, 15, 17, 128  # services; from 128 on, PUS leaves them to the mission
INSERT = SCHEDULING, 4
INSERTION = struct.Struct(">dBB")  # execute_at_s, and the service and subtype of the order whose data follows


@dataclass(frozen=True)
class Argument:
    name: str
    code: str  # as `struct` writes its type
    choices: Mapping[str, Any] = field(default_factory=dict)  # numbered from 0; each label's value in the command
    part_of: str = ""  # the list that it is an entry of
    default: float | str | None = None
    omitted_at: int | None = None  # this number leaves the argument out

    def value_of(self, raw: float) -> Any:
        if not self.choices:
            return None if raw == self.omitted_at else raw
        if raw >= len(self.choices):
            raise Rejection(
                FailureCode.BAD_ARGUMENT, f"{self.name} is {raw}, and must be from 0 to {len(self.choices) - 1}"
            )
        return list(self.choices.values())[int(raw)]


@dataclass(frozen=True)
class Layout:
    name: str
    service: int
    subtype: int
    arguments: Sequence[Argument] = ()
    fixed: Mapping[str, Any] = field(default_factory=dict)  # with `command`, if that is not its name

    @property
    def command(self) -> str:
        return str(self.fixed.get("command", self.name))

    @property
    def data(self) -> struct.Struct:
        return struct.Struct(">" + "".join(each.code for each in self.arguments))

    @property
    def can_be_stored(self) -> bool:
        return self.service in (OWN, STORAGE) and self.command != "arm"

    def keys_in(self, data: bytes) -> dict[str, Any]:
        if len(data) != self.data.size:
            raise Rejection(
                FailureCode.BAD_LENGTH, f"the data of {self.name} has {len(data)} bytes, and needs {self.data.size}"
            )
        keys = {"command": self.command, **self.fixed}
        for argument, raw in zip(self.arguments, self.data.unpack(data), strict=True):
            values = [value] if (value := argument.value_of(raw)) is not None else []
            if argument.part_of:
                keys[argument.part_of] = keys.get(argument.part_of, []) + values
            elif values:
                keys[argument.name] = value
        return keys


def _choice(name: str, labels: Sequence[str]) -> Argument:
    return Argument(name, "B", {each: each for each in labels})


def _list(key: str, names: Sequence[str]) -> list[Argument]:
    return [Argument(name, "d", part_of=key) for name in names]


def _of_forecast(name: str) -> Argument:
    keys = COMMANDS["uplink_forecast"].model_fields[name]
    return Argument(name, "d", default=None if keys.is_required() else keys.default)


SWITCH = {"off": False, "on": True}
PLAYED = {"nothing": None} | {each: each for each in PARTITIONS}
MODE, UNIT, AS_MODE = _choice("mode", names_of(Mode)), _choice("unit", UNIT_NAMES), {"command": "set_mode"}
ANGLES = _list("roll_pitch_yaw_deg", ("roll_deg", "pitch_deg", "yaw_deg"))
SCAN_RATES = _list("scan_rate_deg_s", [f"rate_{axis}_deg_s" for axis in AXIS_NAMES])
FORECAST = ("latitude_deg", "longitude_deg", "height_km", "wind_m_s", "wind_from_deg", "age_s")
HAZARDS = ("set_autonomy", "deploy_panels", "reset_computer", "isolate_unit")
LAYOUTS = (  # ground software is written against these numbers, so none may change
    Layout("ping", TEST, 1),
    Layout("unschedule", SCHEDULING, 5, [Argument("entry", "I")]),
    Layout("list_schedule", SCHEDULING, 17),
    Layout(
        "play_back",
        STORAGE,
        9,
        [
            Argument(name, "B", PLAYED, "priority", usual)
            for name, usual in zip(("first", "second", "third"), PARTITIONS, strict=True)
        ],
    ),
    Layout("set_mode", OWN, 1, [MODE]),
    Layout("set_attitude", OWN, 2, [MODE, *ANGLES], AS_MODE),
    Layout("set_quaternion", OWN, 3, [MODE, *_list("quaternion_wxyz", ("qw", "qx", "qy", "qz"))], AS_MODE),
    Layout("start_scan", OWN, 4, [*ANGLES, *SCAN_RATES], AS_MODE | {"mode": "scan"}),
    Layout("set_spin_angle", OWN, 5, [Argument("spin_angle_deg", "d")], AS_MODE | {"mode": "spin_axis"}),
    Layout("set_estimator", OWN, 6, [_choice("estimator", names_of(Estimator))]),
    Layout("set_controller", OWN, 7, [_choice("controller", LAW_NAMES)]),
    Layout(
        "set_autonomy",
        OWN,
        8,
        [
            Argument(name, "B", SWITCH | {"unchanged": None}, default="unchanged")
            for name in ("autonomy", "fault_recovery")
        ],
    ),
    Layout("shed_load", OWN, 9, [Argument("shed", "B", SWITCH, default="on")]),
    Layout("take_picture", OWN, 10),
    Layout("uplink_orbit", OWN, 11),
    Layout("uplink_forecast", OWN, 12, [_of_forecast(name) for name in FORECAST]),
    Layout("deploy_panels", OWN, 13, [Argument("panel", "B", default=0, omitted_at=0)]),
    Layout("arm", OWN, 14, [_choice("hazard", HAZARDS)]),
    Layout("reset_computer", OWN, 15),
    Layout("isolate_unit", OWN, 16, [UNIT]),
    Layout("reset_unit", OWN, 17, [UNIT]),
)
_BY_TYPE = {(each.service, each.subtype): each for each in LAYOUTS}


def _layout_of(service: int, subtype: int) -> Layout:
    if (service, subtype) not in _BY_TYPE:
        raise Rejection(FailureCode.UNKNOWN_COMMAND, f"no command has the service and subtype ({service},{subtype})")
    return _BY_TYPE[service, subtype]


def _scheduled(data: bytes) -> dict[str, Any]:
    """The order has no header or CRC of its own, so that it cannot act at once if the packet around it is damaged."""
    if len(data) < INSERTION.size:
        raise Rejection(FailureCode.BAD_LENGTH, "it needs a time, and the service and subtype of an order")
    execute_at_s, *kind = INSERTION.unpack_from(data)
    if tuple(kind) == INSERT or not (layout := _layout_of(*kind)).can_be_stored:
        raise Rejection(FailureCode.BAD_ARGUMENT, "that command cannot be stored: send it by itself")
    return {"command": "schedule", "execute_at_s": execute_at_s, "order": layout.keys_in(data[INSERTION.size :])}


def command_in(service: int, subtype: int, data: bytes) -> Command:
    """Raises Rejection."""
    keys = _scheduled(data) if (service, subtype) == INSERT else _layout_of(service, subtype).keys_in(data)
    try:
        return validated(lambda: make_command(**keys))
    except BadInput as error:
        raise Rejection(FailureCode.BAD_ARGUMENT, str(error)) from None
