"""The model answer of a drill with a limited link. It is handed what has reached the ground, and nothing else."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from physics.commands import Command
from physics.commands.base import Note
from physics.commands.data_handling import Arm
from physics.commands.notes import Diagnose, OpenProcedure, TakeStep
from physics.outputs.sample import Sample
from physics.simulation import Simulation
from scenes.assembly.cloud import Eruption
from scenes.ground.knowledge import Knowledge
from scenes.ground.pass_predictor import PassPredictor, Span
from scenes.ground.planning import imaging_plan
from scenes.link.walking import Walk
from scenes.runtime.extension import Extension
from scenes.runtime.log import Sent
from scenes.schema.scene import Scene
from scenes.schema.training import Drill
from scenes.training.reactions import Reactions

THINKS_EVERY_S = 2
REPLANS_AFTER_S = 600.0  # so that it looks once in a contact


@dataclass(frozen=True)
class Progress:
    reactions: Reactions = field(default_factory=Reactions)
    outbox: tuple[Command, ...] = ()
    awaited: int = 0  # the number of the command that was last sent, until it is settled
    has_diagnosed: bool = False
    planned_s: float = -REPLANS_AFTER_S


def armed(command: Command) -> list[Command]:
    return [Arm(hazard=command.acting.command), command] if command.acting.is_hazardous else [command]


class ModelOperator(Extension):
    """It sends one command at a time, waits to see it verified, and sends it again if it was lost."""

    memory: Progress

    def __init__(
        self,
        scene: Scene,
        drill: Drill,
        ground: Callable[[], Knowledge],
        walks: Callable[[], Sequence[Walk]],
        is_over: Callable[[], bool],
    ) -> None:
        self._scene, self._drill, self._ground, self._walks, self._is_over = scene, drill, ground, walks, is_over
        self.memory = Progress()

    def join(self, simulation: Simulation, forecast: Eruption) -> None:
        self._forecast = forecast

    def act(self, tick: int, sample: Sample, is_new: bool) -> list[Sent]:
        """The link stops the flight each second of a contact. It thinks again in a moment that is flown again."""
        ground, t_s = self._ground(), tick * self._scene.time.step_s
        if tick % (THINKS_EVERY_S * self._scene.time.second_ticks) or not ground.has_signal(t_s) or self._is_over():
            return []
        commands = self._next_commands(ground, t_s)
        return [Sent(tick, "user", each) for each in commands] if is_new else []

    def _next_commands(self, ground: Knowledge, t_s: float) -> list[Command]:
        if self.memory.awaited:
            if self.memory.awaited <= len(ground.history.commands):  # a branch may have cut it off
                if not (last := ground.history[self.memory.awaited]).is_settled:
                    return []
                if last.state != "lost":
                    self.memory = replace(self.memory, outbox=self.memory.outbox[1:])
            self.memory = replace(self.memory, awaited=0)
        if not self.memory.outbox:
            reactions, due = self.memory.reactions.at(t_s, self._drill.answer, ground.shows)
            self.memory = replace(self.memory, reactions=reactions)
            wanted = (*due, *self._diagnose(ground), *self._plan(ground, t_s))
            self.memory = replace(self.memory, outbox=wanted or tuple(self._walk(ground, t_s)))
        if not (outbox := self.memory.outbox):
            return []
        if isinstance(outbox[0], Note):
            self.memory = replace(self.memory, outbox=outbox[1:])
            return [outbox[0]]
        commands = armed(outbox[0])
        self.memory = replace(self.memory, awaited=len(ground.history.commands) + len(commands))
        return commands

    def _diagnose(self, ground: Knowledge) -> Iterator[Command]:
        for cause in () if self.memory.has_diagnosed else self._drill.causes:
            if cause.shown_by and ground.shows(cause.shown_by):
                self.memory = replace(self.memory, has_diagnosed=True)
                yield from (Diagnose(cause=cause.name), *(each.order for each in cause.remedy))
                return

    def _plan(self, ground: Knowledge, t_s: float) -> Iterator[Command]:
        when = self._drill.answer_plans_when
        if when and t_s >= self.memory.planned_s + REPLANS_AFTER_S and not ground.history.queue and ground.shows(when):
            self.memory = replace(self.memory, planned_s=t_s)
            if coming := self._next_pass(ground, t_s):
                yield from imaging_plan(self._scene, coming, t_s)

    def _next_pass(self, ground: Knowledge, t_s: float) -> Span | None:
        predictor = PassPredictor(self._scene, self._forecast.track, self._forecast.name)
        if ground.sample:
            predictor.keep_up(ground.sample)
        return predictor.next_pass(t_s, not_begun=True)

    def _walk(self, ground: Knowledge, t_s: float) -> Iterator[Command]:
        if not (walks := self._walks()):
            yield from [OpenProcedure(title=self._drill.procedure)] if self._drill.procedure else []
        elif step := walks[-1].step:
            standing = walks[-1].standing(ground, t_s)
            if standing == "unsent" and step.send:
                yield step.send.order
            elif standing == "as expected":
                yield TakeStep()
            elif standing == "otherwise" and step.otherwise:
                yield TakeStep(outcome="branch")
            elif standing == "failed":
                yield TakeStep(outcome="skip")
