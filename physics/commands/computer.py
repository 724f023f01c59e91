"""The two ways in which the flight computer restarts: by order, and by a particle that upsets it."""

from typing import ClassVar, Literal

from physics.commands.base import Refusal, Telecommand, WorldCommand
from physics.events import EventKind, Reason, report
from physics.flight.modes import Mode, enter_mode
from physics.model import Model, State
from physics.spacecraft.power import PowerFault
from physics.spacecraft.radio import RadioFault


def _restart(model: Model, state: State, reason: Reason) -> None:
    """It boots into safe mode, and stays there until it is told otherwise. Data handling hears the report."""
    software, t_s = state.software, state.tick * model.step_s
    software.counters.restarts += 1
    software.handed_over = software.controllers.running = software.estimators.started = False
    report(state.log, EventKind.COMPUTER_RESTARTED, 0, reason)
    enter_mode(software.modes, software.goal, Mode.SAFE, Reason.RESTARTED, t_s, state.log)
    software.modes.is_setback = reason != Reason.COMMANDED


class ResetComputer(Telecommand):
    """Switch the whole bus off and on. The stored commands are lost, and it starts again in safe mode."""

    is_hazardous: ClassVar[bool] = True
    command: Literal["reset_computer"] = "reset_computer"

    def apply(self, model: Model, state: State) -> None:
        if state.latch_ups.radio:
            state.radio.fault = RadioFault.NONE
        if state.latch_ups.power:
            state.power.fault = PowerFault.NONE
        _restart(model, state, Reason.COMMANDED)


class Upset(WorldCommand):
    """A particle upsets the flight computer, which restarts in safe mode without its stored commands."""

    command: Literal["upset"] = "upset"

    def apply(self, model: Model, state: State) -> None:
        if state.power.is_out:
            raise Refusal("the computer is off")
        _restart(model, state, Reason.NONE)
