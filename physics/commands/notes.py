"""Notes: inputs that are kept with a flight, and change nothing in it."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from physics.commands.base import Note, Refusal
from physics.model import Model, State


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
