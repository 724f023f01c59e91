"""Telecommands to data handling: the stored commands, arming, and playback. It takes them before the kernel can."""

from functools import cached_property
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, ValidationError

from physics.commands.base import Command, Refusal, Telecommand, goes_by_radio
from physics.flight.data_handling.recorder import PARTITIONS
from physics.keys import NonNegative, one_of, suggest
from physics.model import Model, State

ARMED_FOR_S = 60.0
NEEDS_A_LIMITED_LINK = "it needs a limited link: set link.contact_limited = true"


def _each_once(names: list[str]) -> list[str]:
    if len(set(names)) < len(names):
        raise ValueError("it names one twice")
    return names


Priority = Annotated[list[Annotated[str, one_of(*PARTITIONS)]], AfterValidator(_each_once)]


def _command_of(keys: dict[str, Any]) -> Command:
    from physics.commands import make_command  # which lists the commands of this file

    return make_command(**keys)


def _storable(keys: dict[str, Any]) -> dict[str, Any]:
    if str(keys.get("command")).strip().lower() in ("schedule", "arm"):
        raise ValueError(f"{keys['command']} cannot be stored: send it by itself")
    try:
        order = _command_of(keys)
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"] or [first.get("ctx", {}).get("key", "")]))
        raise ValueError(f"{place}: {first['msg'].removeprefix('Value error, ')}".lstrip(": ")) from None
    if not goes_by_radio(order):
        raise ValueError(f"{order.command} cannot be stored: give a telecommand, such as set_mode")
    return order.keys


def _hazardous(name: str) -> str:
    from physics.commands import COMMANDS

    hazardous = [each for each, kind in COMMANDS.items() if kind.is_hazardous]
    if (name := name.strip().lower()) not in hazardous:
        raise ValueError(f"'{name[:60]}' is not a hazardous command: {suggest(name[:60], hazardous)}")
    return name


class DataCommand(Telecommand):
    def apply(self, model: Model, state: State) -> None:
        raise Refusal("this flight has no data handling")


class Schedule(DataCommand):
    """Store a telecommand on board, to be carried out at a given time."""

    command: Literal["schedule"] = "schedule"
    execute_at_s: NonNegative
    """Since the start."""
    order: Annotated[dict[str, Any], AfterValidator(_storable)]
    """The telecommand, with its arguments."""

    @cached_property
    def acting(self) -> Command:
        return _command_of(self.order)

    def check(self, wheel_count: int, fitted_sensors: set[str]) -> None:
        self.acting.check(wheel_count, fitted_sensors)


class Unschedule(DataCommand):
    """Delete a stored command."""

    command: Literal["unschedule"] = "unschedule"
    entry: Annotated[int, Field(ge=1, lt=2**32)]
    """The number that it was given when it was stored."""


class ListSchedule(DataCommand):
    """Have the spacecraft report its stored commands."""

    command: Literal["list_schedule"] = "list_schedule"


class Ping(DataCommand):
    """Prove the link: the spacecraft answers, and does nothing else."""

    command: Literal["ping"] = "ping"


class Arm(DataCommand):
    """Allow one hazardous command, within a minute."""

    command: Literal["arm"] = "arm"
    hazard: Annotated[str, AfterValidator(_hazardous)]
    """The name of that command."""


class PlayBack(DataCommand):
    """Say what the recorder is to send down in each contact, and in which order."""

    command: Literal["play_back"] = "play_back"
    priority: Priority = list(PARTITIONS)
    """What is left out stays on board."""
