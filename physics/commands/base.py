"""What every command is."""

from typing import ClassVar

from physics.keys import Table
from physics.model import Model, State


class Refusal(Exception):  # noqa: N818
    """A well-formed command that the spacecraft will not carry out, and why."""


class Command(Table):
    command: str
    for_trainees: ClassVar[bool] = True

    def check(self, wheel_count: int, fitted_sensors: set[str]) -> None:
        """Raise ValueError if this spacecraft has no such unit."""

    def apply(self, model: Model, state: State) -> None:
        raise NotImplementedError
