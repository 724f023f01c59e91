"""The three kinds of input to a flight: telecommands, what is done to the world, and notes."""

from typing import Any, ClassVar

from physics.keys import Table
from physics.model import Model, State


class Refusal(Exception):  # noqa: N818
    """A well-formed command that will not be carried out. Its message is the reason, which the flight logs."""


class Command(Table):
    """Any input to a flight. Its fields are its arguments, as a scene writes them; `make_command` makes one by name.

    Attributes:
        command: its name.
        for_trainees: whether a trainee may send it in a drill.
        is_hazardous: over a limited link, it must be armed first.
    """

    command: str
    for_trainees: ClassVar[bool] = True
    is_hazardous: ClassVar[bool] = False

    @property
    def keys(self) -> dict[str, Any]:
        """As a scene or a recording writes it."""
        return self.model_dump(exclude_none=True)

    @property
    def acting(self) -> "Command":
        """What acts in the end: the command itself, or the one that it has stored."""
        return self

    def check(self, wheel_count: int, fitted_sensors: set[str]) -> None:
        """Raise ValueError if it names a unit that a spacecraft with these wheels and sensors lacks."""

    def apply(self, model: Model, state: State) -> None:
        """Change the state, between two ticks. Raise `Refusal`, with the state untouched, if it cannot be done."""
        raise NotImplementedError

    def from_the_ground(self) -> "Command":
        """What is left of it when it comes from an operator, who cannot touch the spacecraft. Most are unchanged."""
        return self


class Telecommand(Command):
    """What an operator could send by radio. It acts through the flight computer and its switches."""


class WorldCommand(Command):
    """What is done to the true spacecraft from outside: a fault, a repair or a push. No operator could send it."""

    for_trainees: ClassVar[bool] = False


def goes_by_radio(command: Command) -> bool:
    """The stick is a telecommand too, but no operator could fly one across a link."""
    return isinstance(command, Telecommand) and not isinstance(command, WorldCommand)


class Note(Command):
    """A mark in the log and the recording."""

    def apply(self, model: Model, state: State) -> None:
        """It changes nothing, on board or in the world."""
