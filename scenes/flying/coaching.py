"""A newcomer's first flight: three things to try, and after each a moment to see what came of it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from physics.flight.actuation import Actuation
from physics.flight.guidance import Aim
from physics.flight.modes import Mode
from physics.outputs.sample import Sample
from scenes.common.events import Event
from scenes.snapshot import Snapshot

LOWEST_DEG = 16.0  # below it, the volcano is hard to make out
ON_AIM_DEG = 1.0


class Lesson(NamedTuple):
    name: str
    task: int  # which of the three it belongs to
    is_done: Callable[[Sample, Sequence[Event]], bool]  # given what the user has done since it began
    least_s: float = 0.0  # by the wall clock
    most_s: float = float("inf")


def _has_pushed(_: Sample, done: Sequence[Event]) -> bool:
    return any(each["name"] == "stick" and any(each.get(axis) for axis in ("roll", "pitch", "yaw")) for each in done)


def _has_broken_a_wheel(_: Sample, done: Sequence[Event]) -> bool:
    return any(each["name"] == "fail_wheel" for each in done)


def _is_on_aim(sample: Sample, _: Sequence[Event]) -> bool:
    return bool(sample.pointing_error_deg < ON_AIM_DEG)


LESSONS = (
    Lesson("push", 1, _has_pushed),
    Lesson("pushed", 1, _is_on_aim, 7, 15),
    Lesson("sun", 2, lambda sample, done: sample.aim != Aim.CLOUD and any(each["name"] == "set_mode" for each in done)),
    Lesson("turning", 2, _is_on_aim, 7, 7),
    Lesson("ash", 2, lambda sample, _: sample.aim == Aim.CLOUD and sample.mode != Mode.MANUAL),
    Lesson("returning", 2, _is_on_aim, 3, 20),
    Lesson("fail", 3, _has_broken_a_wheel),
    Lesson("failed", 3, _is_on_aim, 10, 18),
    Lesson("done", 3, lambda *_: True, 14),
)
TASKS = LESSONS[-1].task


class Coach:
    def __init__(self, task: int = 1) -> None:
        self._place = next(place for place, each in enumerate(LESSONS) if each.task >= min(task, TASKS))
        self._shown_s, self._events_before = 0.0, 0

    @property
    def lesson(self) -> Lesson | None:
        """None once it is over."""
        return LESSONS[self._place] if self._place < len(LESSONS) else None

    def skip(self) -> None:
        self._place = len(LESSONS)

    def attend(self, now: Snapshot, elapsed_s: float) -> None:
        if lesson := self.lesson:
            self._shown_s, self._events_before = self._shown_s + elapsed_s, min(self._events_before, now.event_count)
            done = [each for each in now.events[self._events_before :] if each["source"] == "user"]
            if self._shown_s >= lesson.least_s and (self._shown_s >= lesson.most_s or lesson.is_done(now.sample, done)):
                self._place, self._shown_s, self._events_before = self._place + 1, 0.0, now.event_count

    def needs_a_fresh_start(self, now: Snapshot) -> bool:
        """The volcano has gone by, or the satellite is past pointing for many minutes."""
        modes = now.state.software.modes
        is_stranded = modes.is_setback or modes.mode == Mode.DETUMBLE or now.sample.actuation != Actuation.WHEELS
        is_too_late = now.sample.target_elevation_deg < LOWEST_DEG or now.halt_message is not None
        return self._place < len(LESSONS) - 1 and bool(is_stranded or is_too_late)
