"""Commands as a scene file holds them: the command's own keys, beside those that say when."""

from functools import cached_property
from typing import Annotated, Self

from pydantic import ConfigDict, Field, model_validator

from physics.commands import Command, make_command
from physics.keys import Table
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
