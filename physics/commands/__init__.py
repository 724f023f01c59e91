"""Every input to a flight is one of these commands. They are applied between ticks."""

from typing import Any

from physics.commands import (
    computer,
    data_handling,
    faults,
    forecasts,
    notes,
    operations,
    panels,
    torques,
    units,
    weather,
)
from physics.commands.base import Command, Refusal
from physics.keys import suggest

_KINDS: tuple[type[Command], ...] = (
    operations.SetMode,
    operations.SetEstimator,
    operations.SetController,
    operations.SetAutonomy,
    operations.ShedLoad,
    operations.TakePicture,
    operations.UplinkOrbit,
    forecasts.UplinkForecast,
    panels.DeployPanels,
    data_handling.Schedule,
    data_handling.Unschedule,
    data_handling.ListSchedule,
    data_handling.Ping,
    data_handling.Arm,
    data_handling.PlayBack,
    computer.ResetComputer,
    computer.Upset,
    notes.Diagnose,
    notes.WriteLog,
    notes.OpenProcedure,
    notes.TakeStep,
    notes.Acknowledge,
    notes.NoteTourStep,
    notes.TakeHint,
    units.IsolateUnit,
    units.ResetUnit,
    torques.Torque,
    torques.Stick,
    torques.Actuate,
    weather.StartStorm,
    *(kind for family in faults.FAMILIES for kind in (family.fail, family.restore)),
)
COMMANDS: dict[str, type[Command]] = {kind.model_fields["command"].default: kind for kind in _KINDS}
"""The class of every command, by the name that scenes write."""


def make_command(command: Any = None, **arguments: Any) -> Command:
    """Make a command from its name and its arguments, as a scene's `[[events]]` writes them.

    Args:
        command: a key of `COMMANDS`, in any letter case.
        **arguments: the command's own.

    Raises:
        ValueError: the name or an argument is wrong. Whether the spacecraft has the unit is left to `Command.check`.
    """
    name = str(command).strip().lower()
    if name not in COMMANDS:
        problem = "`command` is missing" if command is None else f"the command '{name[:60]}' is unknown"
        raise ValueError(f"{problem}: {suggest(name, COMMANDS)}")
    return COMMANDS[name].model_validate(arguments)


__all__ = ["COMMANDS", "Command", "Refusal", "make_command"]
