"""One flight: a simulation, its script, and every command sent to it. Scene and commands fix it to the bit."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from physics.commands import Command, Refusal, make_command
from physics.flight.controllers.choice import LAWS
from physics.flight.controllers.custom import CUSTOM
from physics.kernel import Floats
from physics.model import Halt
from scenes.assembly.cloud import eruption_of
from scenes.assembly.simulation import build_simulation
from scenes.common.errors import BadInput
from scenes.common.explaining import validated
from scenes.runtime.checkpoints import Checkpoint, Checkpoints
from scenes.runtime.user_law import UserLaw
from scenes.schema.conditions import Condition
from scenes.schema.scene import Scene
from scenes.training.answer import ModelAnswer
from scenes.training.examiner import Result, blank_marks, drawn_fault, examine, result_of
from scenes.training.rules import check_trainees_command

Event = dict[str, Any]


class Sent(NamedTuple):
    tick: int
    source: str  # "user", or "script" for a tour or an instructor
    command: Command | None  # None asks a drill for its next hint

    @property
    def keys(self) -> dict[str, Any]:
        """As a scene or a recording writes the command."""
        return self.command.model_dump(exclude_none=True) if self.command else {"command": "hint"}


class Listener:
    """Told of what a recording or a table needs."""

    def rows(self, rows: Floats) -> None: ...
    def sent(self, sent: Sent) -> None: ...
    def branched(self, tick: int, commands_kept: int) -> None: ...
    def marked(self, tick: int, checksum: str) -> None: ...


class Flight:
    def __init__(self, scene: Scene, law: UserLaw | None = None, row_s: float | None = None) -> None:
        self.scene, self.law, self.step_s = scene, law, scene.time.step_s
        self.eruption = eruption_of(scene.target, scene.time.start_utc)
        row_s, law_address = row_s or scene.time.telemetry_s, law.address if law else 0
        self.simulation = build_simulation(scene, self.eruption.track, row_s, law_address)
        self.listeners: list[Listener] = []
        self.commands: list[Sent] = []  # after a rewind, those still to come are flown again
        self.history: list[Event] = []  # likewise
        self.furthest_tick, self.rewound, self.branches = 0, False, 0
        self.marks = blank_marks(scene.drill) if scene.drill else None
        self.answer: ModelAnswer | None = None
        self.hold_when: Condition | None = None  # the flight waits while this holds
        self.checksums: dict[int, str] = {}  # of a recording, to be compared
        self.departed_s: float | None = None
        faults = drawn_fault(scene.drill, scene.seed) if scene.drill else []
        self.script = sorted(scene.events + faults, key=lambda each: each.at_s)
        self._scripted = self._sent = self._events = 0
        self._second_ticks = max(1, round(1 / self.step_s))
        self._checkpoints = Checkpoints(self.step_s)
        self._to_check: list[int] = []  # ticks with a checksum, the latest first
        self._first_rows: Floats | None = self.simulation.take_rows().copy()
        self._take_reports()
        self._arrive()

    @property
    def tick(self) -> int:
        return self.simulation.tick

    @property
    def t_s(self) -> float:
        return round(self.tick * self.step_s, 9)

    @property
    def is_over(self) -> bool:
        return self.simulation.state.halt != Halt.NONE

    @property
    def halt_message(self) -> str | None:
        state, cause = self.simulation.state, self.simulation.halt_message
        if state.halt == Halt.CONTROLLER_FAILED and self.law and LAWS[state.software.controllers.chosen] is CUSTOM:
            cause = self.law.explain_failure(state)
        return cause and f"The flight stopped at {self.t_s:g} s: {cause}."

    @property
    def is_holding(self) -> bool:
        return self.hold_when is not None and self.hold_when.holds(self.simulation.state, self.simulation.sample)

    @property
    def is_examining(self) -> bool:
        return self.marks is not None and self.marks.ended_s is None

    @property
    def events(self) -> list[Event]:
        return self.history[: self._events]

    @property
    def event_count(self) -> int:
        return self._events

    @property
    def drill_result(self) -> Result | None:
        drill = self.scene.drill
        return result_of(drill, self.marks, self.t_s, self.scene.time.duration_s) if drill and self.marks else None

    def listen(self, listener: Listener) -> None:
        self.listeners.append(listener)
        if self._first_rows is not None:
            listener.rows(self._first_rows)

    def advance_ticks(self, ticks: int) -> None:
        goal = self.tick + ticks
        self._apply_due()
        while self.tick < goal and not self.is_over and not self.is_holding:
            self._first_rows = None
            self.simulation.advance_towards(min(goal, self._next_stop()))
            self._hand_over(self.simulation.take_rows())
            self._take_reports()
            self._arrive()

    def send(self, command: Command | None, source: str = "user") -> str | None:
        """Returns why it was refused, if it was. After a rewind, it branches the flight."""
        if self.is_over:
            return "the flight has stopped; go back, or start again"
        if command is not None:
            wheel_count, sensors = self.simulation.model.wheels.count, self.scene.spacecraft.fitted_sensors
            validated(lambda: command.check(wheel_count, sensors))
        self.branch()
        sent = Sent(self.tick, source, command)
        self._tell(lambda listener: listener.sent(sent))
        self.commands.append(sent)
        self._sent += 1
        return self._apply(sent)

    def order(self, name: str, **arguments: Any) -> str | None:
        return self.send(validated(lambda: make_command(name, **arguments)))

    def branch(self) -> None:
        """Forget what came after this moment."""
        if self.furthest_tick > self.tick or self._sent < len(self.commands):
            self._tell(lambda listener: listener.branched(self.tick, self._sent))
            del self.commands[self._sent :], self.history[self._events :]
            self._checkpoints.forget_after(self.tick, self._sent)
            self.checksums = {tick: each for tick, each in self.checksums.items() if tick <= self.tick}
            self.furthest_tick, self.rewound, self.branches = self.tick, True, self.branches + 1

    def checkpoint(self) -> Checkpoint:
        return Checkpoint(self.simulation.checkpoint(), self._scripted, self._sent, self._events, self.marks)

    def restore(self, checkpoint: Checkpoint) -> None:
        self.simulation.restore(checkpoint.state)
        self._scripted, self._sent, self._events = checkpoint.scripted, checkpoint.sent, checkpoint.events
        self.marks, self.answer = checkpoint.marks, None

    def start_over_from(self, checkpoint: Checkpoint, commands: list[Sent], events: list[Event]) -> None:
        """Go to a checkpoint that may lie on another branch."""
        self.restore(checkpoint)
        self.commands, self.history, self.furthest_tick = list(commands), list(events), self.tick
        self._checkpoints.forget_after(0, 0)

    def jump_to(self, tick: int, run_up_ticks: int = 0) -> None:
        """Back or forward. At least the run-up is flown again, for the sake of whoever listens."""
        earlier = self._checkpoints.latest_until(tick - run_up_ticks)
        if not earlier.state.tick <= self.tick <= tick:
            self.restore(earlier)
        hold_when, self.hold_when = self.hold_when, None
        self.advance_ticks(tick - self.tick)
        self.hold_when = hold_when

    def _tell(self, message: Callable[[Listener], None]) -> None:
        for listener in self.listeners:
            message(listener)

    def _hand_over(self, rows: Floats) -> None:
        if len(rows):
            self._tell(lambda listener: listener.rows(rows))

    def _next_stop(self) -> int:
        tick = self.tick
        spacings = [self._checkpoints.spacing_ticks]
        if self.hold_when is not None or self.is_examining:
            spacings.append(self._second_ticks)
        stops = [(tick // each + 1) * each for each in spacings]
        if self._scripted < len(self.script):
            stops.append(self.scene.time.tick_at(self.script[self._scripted].at_s))
        if self._sent < len(self.commands):
            stops.append(self.commands[self._sent].tick)
        while self._to_check and self._to_check[-1] <= tick:
            self._to_check.pop()
        return min(stops + self._to_check[-1:])

    def expect(self, commands: list[Sent], checksums: dict[int, str], end_tick: int) -> None:
        """Fly a recording: its commands lie ahead."""
        self.commands, self.checksums, self.furthest_tick = list(commands), dict(checksums), end_tick
        self._to_check = sorted(checksums, reverse=True)

    def _arrive(self) -> None:
        tick, simulation = self.tick, self.simulation
        self.furthest_tick = max(self.furthest_tick, tick)
        if self.departed_s is None and tick in self.checksums and self.checksums[tick] != simulation.checksum():
            self.departed_s = self.t_s
        examining = self.is_examining
        if self.scene.drill and self.marks and examining and (tick % self._second_ticks == 0 or self.is_over):
            duration_s = 0.0 if self.is_over else self.scene.time.duration_s
            self.marks = examine(self.scene.drill, self.marks, simulation.state, simulation.sample, duration_s)
        while self._scripted < len(self.script) and self.scene.time.tick_at(self.script[self._scripted].at_s) <= tick:
            self._scripted += 1
            self._apply(Sent(tick, "script", self.script[self._scripted - 1].order))
        if self._checkpoints.is_due(tick):
            self._checkpoints.keep(self.checkpoint())
            self._tell(lambda listener: listener.marked(tick, simulation.checksum()))
        self._apply_due()
        if self.answer and examining and tick % self._second_ticks == 0:
            for command in self.answer.commands(simulation.state, simulation.sample):
                self.send(command)

    def _apply_due(self) -> None:
        while self._sent < len(self.commands) and self.commands[self._sent].tick <= self.tick:
            self._sent += 1
            self._apply(self.commands[self._sent - 1])

    def _apply(self, sent: Sent) -> str | None:
        refusal = None
        try:
            self._carry_out(sent.command, sent.source)
        except (Refusal, BadInput) as error:
            refusal = str(error)
        details = sent.keys
        self._note(sent.source, details.pop("command"), details | ({"refused": refusal} if refusal else {}))
        self._take_reports()
        return refusal

    def _carry_out(self, command: Command | None, source: str) -> None:
        drill = self.scene.drill
        if command is None:
            if not drill or not self.marks or len(self.marks.hints_s) >= len(drill.hints):
                raise Refusal("there are no more hints")
            self.marks = replace(self.marks, hints_s=(*self.marks.hints_s, self.t_s))
            return
        if drill and source == "user":
            check_trainees_command(drill, command)
        pushed_nm = self.simulation.state.pushes.stick_nm
        self.simulation.command(command)
        if drill and source == "user":  # a trainee has no hand in space to push with
            self.simulation.state.pushes.stick_nm = pushed_nm

    def _take_reports(self) -> None:
        for name, details in self.simulation.take_reports():
            self._note("flight", name, details)

    def _note(self, source: str, name: str, details: Event) -> None:
        if self._events == len(self.history):
            self.history.append({"t_s": self.t_s, "source": source, "name": name, **details})
        self._events += 1
