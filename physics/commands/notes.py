"""Notes: inputs that are kept with a flight, and change nothing in it."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from physics.commands.base import Note, Refusal
from physics.keys import one_of
from physics.model import Model, State

LONGEST_LOG_LINE = 500
Name = Annotated[str, Field(min_length=1, max_length=200)]


class Acknowledge(Note):
    """Say that the alarms have been seen. It changes nothing on board."""

    command: Literal["acknowledge"] = "acknowledge"


class NoteTourStep(Note):
    """Note that a tour has reached a step, so that a recording keeps its captions. It changes nothing on board."""

    for_trainees: ClassVar[bool] = False
    command: Literal["tour_step"] = "tour_step"
    step: Annotated[int, Field(ge=0)]
    """Counted from 1; 0 is the end."""


class TakeHint(Note):
    """Take a drill's next hint, at its cost."""

    command: Literal["hint"] = "hint"

    def apply(self, model: Model, state: State) -> None:
        raise Refusal("there are no more hints")  # a drill that has one left takes the note first


class Diagnose(Note):
    """State the cause of a drill's trouble. Only the first statement counts."""

    command: Literal["diagnose"] = "diagnose"
    cause: Name

    def apply(self, model: Model, state: State) -> None:
        raise Refusal("no diagnosis is asked for")  # a drill that asks for one takes the note first


class WriteLog(Note):
    """Write a line in the operator's log."""

    command: Literal["log"] = "log"
    text: Annotated[str, Field(min_length=1, max_length=LONGEST_LOG_LINE)]


class ProcedureNote(Note):
    def apply(self, model: Model, state: State) -> None:
        raise Refusal("this flight has no procedures")  # one that has takes the note first


class OpenProcedure(ProcedureNote):
    """Begin one of the scene's procedures, and leave any that is open."""

    command: Literal["open_procedure"] = "open_procedure"
    title: Name


class TakeStep(ProcedureNote):
    """Close the open procedure's present step."""

    command: Literal["step"] = "step"
    outcome: Annotated[str, one_of("confirm", "branch", "skip")] = "confirm"
    """`confirm` needs the telemetry that the step expects, and `branch` needs it to be otherwise."""
