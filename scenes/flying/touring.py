"""Plays a tour: each step's caption, camera and warp, and when to go on."""

from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

from scenes.flying.live import LiveFlight
from scenes.schema.training import TourStep
from scenes.training.guide import Guide


class TourPlayer:
    def __init__(self, live: LiveFlight, guide: Guide, on_step: Callable[[TourStep | None], None]) -> None:
        """`on_step` is given None when the tour ends."""
        self._live, self.guide, self._on_step = live, guide, on_step
        self._shown: tuple[int, bool] | None = None
        self._shown_s = 0.0
        self._turning: Future[Any] | None = None

    def next(self) -> None:
        self._turning = self._live.submit(self.guide.next)

    def back(self) -> None:
        self._turning, self._shown = self._live.submit(self.guide.back), None

    def let_go_or_resume(self) -> None:
        self._turning = self._live.submit(self.guide.resume if self.guide.is_finished else self.guide.let_go)

    def play(self, elapsed_s: float) -> None:
        guide, live = self.guide, self._live
        if self._turning and not self._turning.done():
            return
        if self._shown != (guide.index, guide.is_finished):
            self._shown, self._shown_s = (guide.index, guide.is_finished), 0.0
            live.set_warp(1.0 if guide.is_finished else guide.step.warp)
            self._on_step(None if guide.is_finished else guide.step)
        self._shown_s += 0.0 if live.pacer.paused else elapsed_s
        if guide.is_due(self._shown_s, live.latest.is_holding or live.is_over):
            self.next()
