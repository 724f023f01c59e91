"""What a family of faults is. Each file beside this one describes its own with a `Family`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from physics.commands.base import WorldCommand
from physics.model import Model, State


class Fault(WorldCommand):
    """Breaks or mends the true hardware. Flight software is told of a repair, never of a fault.

    A subclass gives `command` its name as a default, adds its arguments as fields, and defines `apply`.
    """


@dataclass(frozen=True, kw_only=True)
class Family:
    """Units of one kind that can break, as `FAMILIES` lists them.

    Attributes:
        fail: the command that breaks one.
        restore: the command that mends one.
        kinds: the choices for `kind`, if `fail` has that argument.
        key: the argument of both commands that says which unit.
        members: every value that it can take.
        unit_name: a unit's name, with {} for that value.
        is_fitted: from a model and a unit's place among the members, whether the spacecraft has it.
        fault_of: from a state and that place, the name of its fault, or None.
    """

    fail: type[Fault]
    restore: type[Fault]
    kinds: Sequence[str] = ()
    key: str
    members: Sequence[Any]
    unit_name: str
    is_fitted: Callable[[Model, int], bool]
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
