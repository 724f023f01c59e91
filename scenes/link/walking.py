"""The walk through a procedure, as an extension of a flight, so that it is recorded and goes back with a rewind."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from physics.commands import Command, Refusal
from physics.commands.notes import OpenProcedure, TakeStep
from physics.keys import suggest
from scenes.ground.knowledge import Knowledge
from scenes.link.link import Link
from scenes.runtime.extension import Extension
from scenes.schema.procedures import Procedure, Step

REFUSALS = {
    "unsent": "the step's command has not been sent; send it, or skip the step",
    "failed": "the step's command did not work; send it again, or skip the step",
    "waiting": "the telemetry has not settled it yet; wait, or skip the step",
    "as expected": "the telemetry is as expected, so confirm the step",
    "otherwise": "the telemetry is not as expected",
}


class Taken(NamedTuple):
    t_s: float
    place: int
    outcome: str


@dataclass(frozen=True)
class Walk:
    procedure: Procedure
    opened_s: float
    first_number: int  # no earlier command counts as the present step's
    place: int = 0
    trail: tuple[Taken, ...] = ()

    @property
    def step(self) -> Step | None:
        """None once it has ended."""
        return self.procedure.steps[self.place] if self.place < len(self.procedure.steps) else None

    @property
    def is_followed(self) -> bool:
        return self.step is None and all(each.outcome != "skip" for each in self.trail)

    def standing(self, ground: Knowledge, t_s: float) -> str:
        """Of the present step: a key of `REFUSALS`. Only telemetry from after its command can settle it."""
        if (step := self.step) is None:
            return "waiting"
        from_s, after_s = self.trail[-1].t_s if self.trail else self.opened_s, -1.0
        if step.send:
            keys, later = step.send.order.keys, ground.history.commands[self.first_number - 1 :]
            if (sent := next((each for each in reversed(later) if each.command.keys == keys), None)) is None:
                return "unsent"
            if sent.state in ("failed", "lost") or not sent.is_settled:
                return "failed" if sent.is_settled else "waiting"
            from_s = after_s = sent.last_try_arrives_s
        if step.expect is None:
            return "as expected"
        heard_s = t_s - ground.age_s(t_s)
        if heard_s < after_s or (not step.send and not ground.has_signal(t_s)):
            return "waiting"
        if ground.shows(step.expect):
            return "as expected"
        return "otherwise" if heard_s >= from_s + step.within_s else "waiting"


class Walker(Extension):
    memory: tuple[Walk, ...]  # every one that was opened; the last is the present one

    def __init__(self, procedures: list[Procedure], link: Link) -> None:
        self._procedures, self._link, self.memory = {each.title: each for each in procedures}, link, ()

    def admit(self, command: Command, source: str, t_s: float) -> Command | None:
        next_number = len(self._link.ground.history.commands) + 1
        if isinstance(command, OpenProcedure):
            if command.title not in self._procedures:
                remedy = suggest(command.title, self._procedures) if self._procedures else "this scene has none"
                raise Refusal(f"no procedure has that title: {remedy}")
            self.memory = (*self.memory, Walk(self._procedures[command.title], t_s, next_number))
        elif isinstance(command, TakeStep):
            walk = self._checked(command.outcome, t_s)
            place = walk.procedure.after(walk.place, command.outcome != "branch")
            trail = (*walk.trail, Taken(t_s, walk.place, command.outcome))
            walk = replace(walk, place=place, trail=trail, first_number=next_number)
            self.memory = (*self.memory[:-1], walk)
        else:
            return command
        return None

    def _checked(self, outcome: str, t_s: float) -> Walk:
        if not self.memory or (step := self.memory[-1].step) is None:
            raise Refusal("no procedure is open")
        standing = self.memory[-1].standing(self._link.ground, t_s)
        if outcome == "branch" and not step.otherwise:
            raise Refusal("this step has no branch; wait, or skip it")
        if outcome != "skip" and standing != ("as expected" if outcome == "confirm" else "otherwise"):
            raise Refusal(REFUSALS[standing])
        return self.memory[-1]
