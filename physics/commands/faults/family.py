"""What a family of faults is. Each file beside this one describes its own with a `Family`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from physics.commands.base import Command
from physics.model import Model, State


class Fault(Command):
    """Breaks or mends the true hardware. Flight software is told of a repair, never of a fault."""

    for_trainees: ClassVar[bool] = False


@dataclass(frozen=True, kw_only=True)
class Family:
    fail: type[Fault]
    restore: type[Fault]
    kinds: Sequence[str] = ()  # the choices for `kind`, if `fail` has one
    key: str  # the argument of both commands that says which unit
    members: Sequence[Any]  # every value that it can take
    unit_name: str  # with {} for that value
    is_fitted: Callable[[Model, int], bool]  # these two take the unit's place among the members
    fault_of: Callable[[State, int], str | None]


@dataclass(frozen=True)
class Breakable:
    """One unit."""

    family: Family
    place: int

    @property
    def name(self) -> str:
        return self.family.unit_name.format(self.family.members[self.place])

    def is_fitted(self, model: Model) -> bool:
        return self.family.is_fitted(model, self.place)

    def fault(self, state: State) -> str | None:
        return self.family.fault_of(state, self.place)

    def failing(self, **arguments: Any) -> Fault:
        return self.family.fail(**{self.family.key: self.family.members[self.place]}, **arguments)

    def restoring(self) -> Fault:
        return self.family.restore(**{self.family.key: self.family.members[self.place]})
