"""A flight in step with the wall clock: paced, recorded, and open to rewinding. It knows nothing of windows."""

import math
import queue
from bisect import insort
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from physics.commands import Command
from physics.commands.faults import breakables_of
from physics.realtime import MAX_WARP, Pacer
from scenes.common.errors import BadInput
from scenes.ground.pass_predictor import PassPredictor
from scenes.loading.resolving import LoadedScene
from scenes.results.recording import Recorder, Recording
from scenes.results.telemetry import RecentRows
from scenes.runtime.checkpoints import RUN_UP_S
from scenes.runtime.flight import Event, Flight
from scenes.runtime.user_law import UserLaw
from scenes.snapshot import Snapshot
from scenes.training.answer import ModelAnswer
from scenes.training.guide import Guide

ROW_S = 0.25
WARPS = (0.1, 0.25, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000)
PASS_LEAD_S = 20.0
FROZEN = "The instructor has frozen the flight."


class LiveFlight:
    """Its methods may be called from any thread; each hands its work to the physics thread."""

    def __init__(
        self,
        source: LoadedScene | Recording,
        law: UserLaw | None,
        record_to: Sequence[Path] = (),
        model_answer: bool = False,
    ) -> None:
        self.loaded = source.loaded if isinstance(source, Recording) else source
        self.scene, self.law, self.is_model_answer = self.loaded.scene, law, model_answer
        self.step_s = self.scene.time.step_s
        row_s = max(ROW_S, self.step_s)
        flight = source.flight(law, row_s) if isinstance(source, Recording) else Flight(self.scene, law, row_s)
        self.flight = flight
        self.breakables = breakables_of(flight.simulation.model)
        self.is_replay = isinstance(source, Recording)
        self.recent, self.predictor = (
            RecentRows(row_s),
            PassPredictor(self.scene, flight.eruption.track, flight.eruption.name),
        )
        self.messages: queue.SimpleQueue[str] = queue.SimpleQueue()
        self.recorders = [Recorder(path, self.loaded, flight, self._recording_failed) for path in record_to]
        for listener in (self.recent, *self.recorders):
            flight.listen(listener)
        if model_answer and self.scene.drill:
            flight.answer = ModelAnswer(self.scene.drill)
        self.guide = Guide(flight, self.scene.tour) if self.scene.tour and not self.is_replay else None
        self.predictor.keep_up(flight.simulation.sample)
        self.scheduled: list[tuple[int, Command]] = []  # by an instructor, in order
        self.is_frozen = False  # by an instructor; unlike a pause, a trainee cannot undo it
        self.pacer: Pacer[Snapshot] = Pacer(self)

    @property
    def tick(self) -> int:
        return self.flight.tick

    @property
    def is_over(self) -> bool:
        return self.flight.is_over

    @property
    def latest(self) -> Snapshot:
        return self.pacer.published[1]

    @property
    def shows_truth(self) -> bool:
        """Until a drill is over, a trainee sees only what an operator would."""
        marks = self.latest.marks
        return marks is None or marks.ended_s is not None

    def events(self, first: int, end: int) -> list[Event]:
        return self.flight.history[first:end]

    def advance_ticks(self, ticks: int) -> None:
        """For the pacer. It sends what was scheduled, and pauses when a drill ends."""
        flight, goal = self.flight, self.flight.tick + ticks
        while flight.tick < goal and not flight.is_over and not flight.is_holding:
            is_examining = flight.is_examining
            stops = [goal, *(tick for tick, _ in self.scheduled[:1])]
            if is_examining:
                stops.append(flight.tick + math.ceil(1 / self.step_s))
            flight.advance_ticks(min(stops) - flight.tick)
            while self.scheduled and self.scheduled[0][0] <= flight.tick:
                flight.send(self.scheduled.pop(0)[1], "script")
            if is_examining and not flight.is_examining:
                self.pacer.paused = True
                return

    def snapshot(self) -> Snapshot:
        return Snapshot.of(self.flight)

    def submit(self, job: Callable[[], Any]) -> Future[Any]:
        def report(done: Future[Any]) -> None:
            if isinstance(error := done.exception(), BadInput):
                self.messages.put(str(error))
            elif error:
                self.pacer.failure = error

        future = self.pacer.submit(job)
        future.add_done_callback(report)
        return future

    def submit_for(self, source: str, job: Callable[[], object]) -> Future[Any]:
        """A freeze stops the user, and not the instructor."""
        return self.submit(partial(self.messages.put, FROZEN) if self.is_frozen and source == "user" else job)

    def send(self, command: Command | None, source: str = "user") -> Future[Any]:
        def job() -> None:
            if refusal := self.flight.send(command, source):
                self.messages.put(f"Refused: {refusal}.")

        return self.submit_for(source, job)

    def schedule(self, after_s: float, command: Command) -> None:
        """An instructor's command, which a trainee does not see."""

        def job() -> None:
            insort(self.scheduled, (self.tick + round(after_s / self.step_s), command), key=lambda each: each[0])

        if after_s <= 0:
            self.send(command, "script")
        else:
            self.submit(job)

    def cancel_scheduled(self) -> None:
        self.submit(self.scheduled.clear)

    def as_recording(self) -> Recording:
        """The flight so far, to be flown again elsewhere."""
        flight = self.flight

        def copy() -> Recording:
            return Recording(self.loaded, None, flight.rewound, list(flight.commands), end_tick=flight.furthest_tick)

        return self.pacer.submit(copy, publish=False).result()

    def jump_to(self, t_s: float) -> Future[Any]:
        def job() -> None:
            if self.guide:
                self.guide.let_go()
            tick = min(max(0, round(t_s / self.step_s)), self.flight.furthest_tick)
            self.flight.jump_to(tick, round(RUN_UP_S / self.step_s))

        if not self.is_frozen:
            self.pacer.stop_at_tick = None
        return self.submit_for("user", job)

    def set_warp(self, warp: float) -> None:
        self.pacer.warp, self.pacer.stop_at_tick = warp, None

    def shift_warp(self, notches: int) -> None:
        nearest = int(np.argmin(np.abs(np.log(np.array(WARPS) / self.pacer.warp))))
        self.set_warp(WARPS[min(max(nearest + notches, 0), len(WARPS) - 1)])

    def warp_to_pass(self) -> None:
        now_s = self.latest.t_s
        coming = self.predictor.next_pass(now_s + PASS_LEAD_S + 1, not_begun=True)
        if coming is None:
            self.messages.put(f"No good daylight pass of {self.flight.eruption.name} is coming in the next two days.")
            return
        self.pacer.stop_at_tick = self.scene.time.tick_at(coming.start_s - PASS_LEAD_S)
        self.pacer.warp, self.pacer.paused = min(MAX_WARP, max(20.0, coming.start_s - now_s)), False

    def mark(self) -> None:
        """Note the present in the recordings, so that a crash loses little."""
        for each in self.recorders:
            self.pacer.submit(each.mark_now, publish=False)

    def close(self) -> None:
        self.pacer.stop()
        for each in self.recorders:
            each.close()

    def _recording_failed(self, error: OSError) -> None:
        self.messages.put(f"Recording to {error.filename} has stopped: {error.strerror}. The flight goes on.")
