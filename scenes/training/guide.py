"""Leads a flight through a tour's steps. The flight waits at each step's `until`, so a slow reader misses nothing."""

from physics.commands.notes import NoteTourStep
from physics.outputs.sample import Sample
from scenes.common.limits import DURATION_S
from scenes.runtime.checkpoints import RUN_UP_S, Checkpoint
from scenes.runtime.extension import Extension
from scenes.runtime.flight import Flight
from scenes.schema.conditions import Condition, parse_condition
from scenes.schema.training import Tour, TourStep

LONGEST_SKIP_S = 2 * 86400.0  # a step whose `until` has not come by then, or in the scene's duration, is given up


class Guide(Extension):
    def __init__(self, flight: Flight, tour: Tour) -> None:
        self._flight, self.steps = flight, tour.steps
        self._starts: list[Checkpoint] = []  # of each step so far, once its commands were sent
        self.index, self.is_finished = 0, False
        self._until: Condition | None = None
        flight.extensions.append(self)
        self._begin(0)

    @property
    def step(self) -> TourStep:
        return self.steps[self.index]

    def next_stop(self, tick: int) -> int | None:
        if self._until is None:
            return None
        time = self._flight.scene.time
        return time.next_second(max(tick, time.tick_at(min(self._until.earliest_s, DURATION_S)) - 1))

    def holds(self, sample: Sample) -> bool:
        return self._until is not None and self._until.holds(sample)

    def is_due(self, shown_s: float, is_holding: bool) -> bool:
        return not self.is_finished and shown_s >= self.step.read_s and (is_holding or self.step.until is None)

    def advance_ticks(self, ticks: int) -> None:
        """With nobody watching: a step ends at its `until`, or else when its caption would have been read."""
        flight, goal = self._flight, self._flight.tick + ticks
        while flight.tick < goal and not flight.is_over and not self.is_finished:
            end_tick = self._end_tick()
            flight.advance_ticks(min(goal, end_tick) - flight.tick)
            if flight.is_holding or flight.tick >= end_tick:
                self._go_on()
        flight.advance_ticks(goal - flight.tick)

    def next(self) -> None:
        """Flies on to where the step would have ended."""
        if not self.is_finished:
            self._flight.advance_ticks(max(0, self._end_tick() - self._flight.tick))
            self._go_on()

    def _end_tick(self) -> int:
        longest_s = max(LONGEST_SKIP_S, self._flight.scene.time.duration_s)
        flown_s = longest_s if self.step.until else self.step.read_s * self.step.warp
        return self._starts[-1].state.tick + round(flown_s / self._flight.step_s)

    def _go_on(self) -> None:
        if self.index + 1 < len(self.steps):
            self._begin(self.index + 1)
        else:
            self.let_go()

    def back(self) -> None:
        self._rejoin(max(0, self.index - 1))

    def resume(self) -> None:
        """From the start of the step at which the controls were taken."""
        self._rejoin(self.index)

    def _rejoin(self, index: int) -> None:
        notes = [each.command.step for each in self._flight.commands if isinstance(each.command, NoteTourStep)]
        index = min(index, max(notes) - 1)  # a branch after a rewind may have dropped later steps
        flight, start = self._flight, self._starts[index]
        flight.restore(start)
        flight.branch()
        flight.jump_to(max(0, start.state.tick - round(RUN_UP_S / flight.step_s)))
        flight.jump_to(start.state.tick)
        del self._starts[index + 1 :]
        self._wait_as(index)

    def let_go(self) -> None:
        if not self.is_finished:
            self._flight.send(NoteTourStep(step=0), "script")
        self._until, self.is_finished = None, True

    def _begin(self, index: int) -> None:
        self._flight.send(NoteTourStep(step=index + 1), "script")
        for each in self.steps[index].commands:
            self._flight.send(each.order, "script")
        self._starts.append(self._flight.checkpoint())
        self._wait_as(index)

    def _wait_as(self, index: int) -> None:
        until = self.steps[index].until
        self._until, self.index, self.is_finished = parse_condition(until) if until else None, index, False


def recorded_step(flight: Flight) -> TourStep | None:
    """The step that was showing at this moment of a recording."""
    number = next((each["step"] for each in reversed(flight.events) if each["name"] == "tour_step"), 0)
    steps = flight.scene.tour.steps if flight.scene.tour else []
    return steps[number - 1] if 0 < number <= len(steps) else None
