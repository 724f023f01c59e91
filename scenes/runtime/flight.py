"""One flight: its time, its commands and its checkpoints. Scene and commands fix it to the bit."""

import sys
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from physics.commands import Command, Refusal, make_command
from physics.flight.controllers.choice import LAWS
from physics.flight.controllers.custom import CUSTOM
from physics.kernel import Floats
from physics.model import Halt
from scenes.assembly.cloud import eruption_of
from scenes.assembly.simulation import build_simulation
from scenes.common.errors import BadInput
from scenes.common.events import Event
from scenes.common.explaining import validated
from scenes.runtime.checkpoints import Checkpoint, Checkpoints, PackedState
from scenes.runtime.extension import Extension, Listener
from scenes.runtime.log import Log, Sent
from scenes.runtime.user_law import UserLaw
from scenes.schema.scene import Scene

SomeExtension = TypeVar("SomeExtension", bound=Extension)


class Flight:
    """It has only the extensions that it is given: `scenes.flying.flights` makes one with all that its scene needs."""

    def __init__(self, scene: Scene, law: UserLaw | None, row_s: float | None, extensions: Sequence[Extension]) -> None:
        self.scene, self.law, self.step_s = scene, law, scene.time.step_s
        self.eruption = eruption_of(scene.target, scene.time.start_utc)
        row_s, law_address = row_s or scene.time.telemetry_s, law.address if law else 0
        self.simulation = build_simulation(scene, self.eruption, row_s, law_address)
        self.extensions, self.log = list(extensions), Log()
        self.commands: list[Sent] = []  # after a rewind, those still to come are flown again
        self.furthest_tick, self.rewound, self.branches, self.is_jumping = 0, False, 0, False
        added = (order for each in extensions for order in each.script())
        self.script = sorted([*scene.events, *added], key=lambda each: each.at_s)
        self._listeners: list[Listener] = []
        self._scripted = self._sent = 0
        self._checkpoints = Checkpoints(self.step_s)
        self._first_rows: Floats | None = self.simulation.take_rows().copy()
        for each in self.extensions:
            each.join(self.simulation, self.eruption)
        self._take_reports()
        self._arrive()

    @property
    def tick(self) -> int:
        return self.simulation.tick

    @property
    def t_s(self) -> float:
        return self.scene.time.seconds_of(self.tick)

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
        return any(each.holds(self.simulation.sample) for each in self.extensions)

    @property
    def events(self) -> list[Event]:
        return list(self.log.so_far)

    def extension(self, kind: type[SomeExtension]) -> SomeExtension | None:
        return next((each for each in self.extensions if isinstance(each, kind)), None)

    def listen(self, listener: Listener) -> None:
        self._listeners.append(listener)
        if self._first_rows is not None:
            listener.rows(self._first_rows)

    def advance_ticks(self, ticks: int, until: Callable[[], bool] | None = None) -> None:
        """It stops short on a halt, on a hold, or where `until` is first found to be true."""
        self._fly_to(self.tick + ticks, lambda: self.is_holding or bool(until and until()))

    def jump_to(self, tick: int, run_up_ticks: int = 0) -> None:
        """Back or forward. At least the run-up is flown again, for the sake of whoever listens."""
        earlier = self._checkpoints.latest_until(tick - run_up_ticks)
        if not earlier.state.tick <= self.tick <= tick:
            self.restore(earlier)
        self._jump_on_to(tick)

    def check(self, command: Command) -> None:
        """Raises `BadInput` if it is for a unit that this spacecraft lacks."""
        wheel_count, sensors = self.simulation.model.wheels.count, self.scene.spacecraft.fitted_sensors
        validated(lambda: command.check(wheel_count, sensors))

    def send(self, command: Command, source: str = "user", by: str = "") -> str | None:
        """Returns why it was refused, if it was. After a rewind, it branches the flight."""
        if self.is_over:
            return "the flight has stopped; go back, or start again"
        self.check(command)
        self._apply_due()
        self.branch()
        sent = Sent(self.tick, source, command, by)
        self._tell(lambda listener: listener.sent(sent))
        self.commands.append(sent)
        self._sent += 1
        return self._apply(sent)

    def order(self, name: str, **arguments: Any) -> str | None:
        return self.send(validated(lambda: make_command(name, **arguments)))

    def expect(self, commands: list[Sent], end_tick: int) -> None:
        """Fly a recording: its commands lie ahead."""
        self.commands, self.furthest_tick = list(commands), end_tick

    def branch(self) -> None:
        """Forget what came after this moment."""
        if self.furthest_tick > self.tick or self._sent < len(self.commands):
            self._tell(lambda listener: listener.forgot(self.tick, self._sent))
            del self.commands[self._sent :]
            self.log.forget_what_is_to_come()
            self._checkpoints.forget_after(self.tick, self._sent)
            for each in self.extensions:
                each.branched(self.tick)
            self.furthest_tick, self.rewound, self.branches = self.tick, True, self.branches + 1

    def keep_no_checkpoints(self) -> None:
        """For a flight that never jumps back, which then has no need to stop for them."""
        self._checkpoints.spacing_ticks = sys.maxsize

    def checkpoint(self) -> Checkpoint:
        memories = {each: each.memory for each in self.extensions}
        return Checkpoint(PackedState(self.simulation.state), self._scripted, self._sent, self.log.count, memories)

    def restore(self, checkpoint: Checkpoint) -> None:
        self._tell(lambda listener: listener.going_back())
        self.simulation.restore(checkpoint.state.unpacked())
        self._scripted, self._sent, self.log.count = checkpoint.scripted, checkpoint.sent, checkpoint.events
        for extension, memory in checkpoint.memories.items():
            extension.memory = memory

    def start_over_from(self, checkpoint: Checkpoint, commands: list[Sent], events: list[Event]) -> None:
        """Go to a checkpoint that may lie on another branch."""
        self.commands, self.log = list(commands), Log(list(events))
        self.restore(checkpoint)
        self.furthest_tick = self.tick
        self._checkpoints.forget_after(0, 0)

    def _jump_on_to(self, goal: int) -> None:
        self.is_jumping = True
        try:
            self._fly_to(goal, lambda: False)
        finally:
            self.is_jumping = False

    def _fly_to(self, goal: int, must_stop: Callable[[], bool]) -> None:
        self._apply_due()
        while self.tick < goal and not self.is_over and not must_stop():
            self._first_rows = None
            self.simulation.advance_towards(self._next_stop(goal))
            self._hand_over(self.simulation.take_rows())
            self._take_reports()
            self._arrive()

    def _tell(self, message: Callable[[Listener], None]) -> None:
        for listener in self._listeners:
            message(listener)

    def _hand_over(self, rows: Floats) -> None:
        if len(rows):
            self._tell(lambda listener: listener.rows(rows))

    def _next_stop(self, goal: int) -> int:
        tick, spacing = self.tick, self._checkpoints.spacing_ticks
        stops = [goal, (tick // spacing + 1) * spacing]
        stops += filter(None, (each.next_stop(tick) for each in self.extensions))
        if self._scripted < len(self.script):
            stops.append(self.scene.time.tick_at(self.script[self._scripted].at_s))
        if self._sent < len(self.commands):
            stops.append(self.commands[self._sent].tick)
        return min(stops)

    def _arrive(self) -> None:
        tick, sample = self.tick, self.simulation.sample
        is_new, self.furthest_tick = tick > self.furthest_tick, max(self.furthest_tick, tick)
        for each in self.extensions:
            for name, details in each.simulate(tick):
                self._note("flight", name, details)
        self._take_reports()
        for each in self.extensions:
            each.observe(tick, sample, self.is_over)
        self._take_reports()
        while self._scripted < len(self.script) and self.scene.time.tick_at(self.script[self._scripted].at_s) <= tick:
            scripted, self._scripted = self.script[self._scripted], self._scripted + 1
            self._apply(Sent(tick, scripted.source, scripted.order))
        for each in self.extensions:
            for sent in each.act(tick, sample, is_new):
                self.send(sent.command, sent.source)
        if self._checkpoints.is_due(tick):
            self._checkpoints.keep(self.checkpoint())
            self._tell(lambda listener: listener.marked(tick))
        self._apply_due()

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
        details = sent.keys | sent.signature
        self._note(sent.source, details.pop("command"), details | ({"refused": refusal} if refusal else {}))
        self._take_reports()
        return refusal

    def _carry_out(self, command: Command, source: str) -> None:
        for each in self.extensions:
            if (admitted := each.admit(command, source, self.t_s)) is None:
                return
            command = admitted
        self.simulation.command(command)

    def _take_reports(self) -> None:
        while reports := self.simulation.take_reports():  # hearing of one may lead to more
            for name, details in reports:
                self._note("flight", name, details)

    def _note(self, source: str, name: str, details: Event) -> None:
        self.log.note(event := {"t_s": self.t_s, "source": source, "name": name, **details})
        for each in self.extensions:
            each.hear(event)
