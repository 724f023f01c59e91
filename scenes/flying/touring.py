"""Plays a tour by the wall clock: each step's warp, and when to go on."""

from collections.abc import Callable
from concurrent.futures import Future
from itertools import pairwise
from typing import Any

from scenes.flying.flights import new_flight
from scenes.flying.instructor import Instructor
from scenes.flying.live import LiveFlight
from scenes.runtime.user_law import UserLaw
from scenes.schema.conditions import parse_condition
from scenes.schema.scene import Scene
from scenes.schema.training import TourStep
from scenes.training.guide import Guide
from scenes.training.storyboard import Shot, Storyboard


def storyboard_of(scene: Scene, law: UserLaw | None) -> Storyboard:
    """With any steps that it has. Unless they give their times, the tour is flown to find them."""
    board, steps = Storyboard(scene), scene.tour.steps if scene.tour else []
    times_s = [0.0, *(parse_condition(each.until).earliest_s if each.until else 0.0 for each in steps)]
    if scene.tour and not all(times_s[1:]):
        guide, times_s = Guide(flight := new_flight(scene, law), scene.tour), [0.0]
        while not guide.is_finished:
            guide.next()
            times_s.append(board.on_the_second(flight.t_s))
    board.shots = [
        Shot(begin_s, each, end_s - begin_s) for each, (begin_s, end_s) in zip(steps, pairwise(times_s), strict=True)
    ]
    return board


class TourPlayer:
    def __init__(self, live: LiveFlight, guide: Guide, instructor: Instructor) -> None:
        self._live, self._guide, self._instructor, self.steps = live, guide, instructor, guide.steps
        self.on_step: Callable[[TourStep | None], None] = lambda _: None  # None is the end of the tour
        self._shown: tuple[int, bool] | None = None
        self._shown_s = 0.0
        self._turning: Future[Any] | None = None

    @property
    def index(self) -> int:
        return self._guide.index

    @property
    def is_finished(self) -> bool:
        return self._guide.is_finished

    def next(self) -> None:
        self._turn(self._guide.next)

    def back(self) -> None:
        if self._turn(self._guide.back):
            self._shown = None

    def show_again(self) -> None:
        """For whoever has just taken `on_step`."""
        if self._shown is not None and not self.is_finished:
            self.on_step(self._guide.step)

    def let_go(self) -> None:
        self._turn(self._guide.let_go)

    def let_go_or_resume(self) -> None:
        self._turn(self._guide.resume if self.is_finished else self._guide.let_go)

    def _turn(self, move: Callable[[], None]) -> bool:
        if may_act := self._instructor.lets_user_act():
            self._turning = self._live.submit(lambda _: move())
        return may_act

    def play(self, elapsed_s: float) -> None:
        guide, live = self._guide, self._live
        if live.pacer.holds or (self._turning and not self._turning.done()):
            return
        if self._shown != (guide.index, guide.is_finished):
            self._shown, self._shown_s = (guide.index, guide.is_finished), 0.0
            live.set_warp(1.0 if guide.is_finished else guide.step.warp)
            self.on_step(None if guide.is_finished else guide.step)
        self._shown_s += 0.0 if live.pacer.paused else elapsed_s
        if guide.is_due(self._shown_s, live.latest.is_holding or live.latest.halt_message is not None):
            self.next()
