"""A procedure: steps, each with its command and the telemetry to expect. `docs/operations.md` explains the format."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from physics.commands.base import goes_by_radio
from physics.commands.notes import Name
from physics.keys import Positive, Table, suggest
from scenes.common import limits
from scenes.common.errors import quoted
from scenes.schema.conditions import SeenCondition, Text
from scenes.schema.orders import OperatorsOrder

END = "end"
StepName = Annotated[Name, AfterValidator(str.casefold)]


class Step(Table):
    text: Annotated[Text, Field(min_length=1)]
    name: StepName | None = None
    """By which another step leads to it."""
    send: OperatorsOrder | None = None
    expect: SeenCondition | None = None
    within_s: Positive = 10.0
    """How long the telemetry is given to come right."""
    then: StepName | None = None
    """The name of the step that follows, or `end`. Left out, it is the next."""
    otherwise: StepName | None = None
    """The same, if the telemetry is not as expected."""

    @model_validator(mode="after")
    def _makes_sense(self) -> Self:
        if self.send and not goes_by_radio(self.send.order):
            raise ValueError(
                f"send: {self.send.order.command} cannot go by the link: give a telecommand, such as set_mode"
            )
        if self.otherwise and not self.expect:
            raise ValueError("otherwise needs an expect that can fail: add one, or remove otherwise")
        return self


class Procedure(Table):
    format: Annotated[int, Field(ge=1, le=1)] = 1
    title: Name
    purpose: Text = ""
    steps: Annotated[list[Step], Field(min_length=1, max_length=limits.PROCEDURE_STEPS)]

    def after(self, index: int, is_as_expected: bool = True) -> int:
        """The place of the step that follows. At the end, it is the number of steps."""
        step = self.steps[index]
        name = step.then if is_as_expected else step.otherwise
        return index + 1 if name is None else [*(each.name for each in self.steps), END].index(name)

    def _ways_on(self, index: int) -> set[int]:
        return {self.after(index), self.after(index, not self.steps[index].otherwise)}

    @model_validator(mode="after")
    def _can_be_walked(self) -> Self:
        names = [*(each.name for each in self.steps if each.name), END]
        for number, step in enumerate(self.steps, start=1):
            if step.name and names.count(step.name) > 1:
                raise ValueError(f"steps[{number}].name: {quoted(step.name)} is taken; give each step its own")
            for key, name in (("then", step.then), ("otherwise", step.otherwise)):
                if name and name not in names:
                    raise ValueError(f"steps[{number}].{key}: no step is named {quoted(name)}: {suggest(name, names)}")
        ways, reached, ending = [self._ways_on(index) for index in range(len(self.steps))], {0}, {len(self.steps)}
        for _ in ways:
            reached |= {on for index, each in enumerate(ways) if index in reached for on in each}
            ending |= {index for index, each in enumerate(ways) if each & ending}
        for index in range(len(ways)):
            if index not in reached:
                raise ValueError(f"steps[{index + 1}]: no step leads to it; name it in a then or an otherwise")
            if index not in ending:
                raise ValueError(f'steps[{index + 1}]: it goes round for ever from here; give a step then = "end"')
        return self
