"""Commands as a scene file holds them: the command's own keys, beside those that say when."""

from functools import cached_property
from typing import Annotated, Self

from pydantic import ConfigDict, Field, model_validator

from physics.commands import Command, make_command
from physics.commands.base import goes_by_radio
from physics.keys import Table, one_of
from scenes.common import limits

FlightTime = Annotated[float, Field(ge=0, le=limits.DURATION_S)]


class Order(Table):
    model_config = ConfigDict(extra="allow")

    @cached_property
    def order(self) -> Command:
        return make_command(**(self.model_extra or {}))

    @model_validator(mode="after")
    def _is_a_command(self) -> Self:
        _ = self.order
        return self


class TimedOrder(Order):
    at_s: FlightTime
    via: Annotated[str, one_of("link", "direct")] | None = None
    """`link` sends it as an operator would. Left out, it reaches the spacecraft wherever that is."""

    @property
    def source(self) -> str:
        return "user" if self.via == "link" else "script"

    @model_validator(mode="after")
    def _can_be_sent(self) -> Self:
        if self.via == "link" and not goes_by_radio(self.order):
            raise ValueError(f"{self.order.command} cannot go by the link: remove via, or give a telecommand")
        return self


class OperatorsOrder(Order):
    @model_validator(mode="after")
    def _open_to_trainees(self) -> Self:
        if not self.order.acting.for_trainees:
            raise ValueError(f"a trainee cannot send {self.order.acting.command}: use an operator's command")
        return self
