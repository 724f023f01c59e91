"""The thread that keeps a flight in step with the wall clock. The step never changes: warp takes more of them."""

import queue
import sys
import threading
import time
from array import array
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from typing import Generic, Protocol, TypeVar

MIN_WARP, MAX_WARP = 0.1, 5000.0
MOST_TICKS_A_SECOND = 2e5  # about what one core gives
LONGEST_BEAT_S = 0.02  # about a frame, so that a long step still warps smoothly
CATCH_UP_S = 0.25  # a longer delay is written off
BEATS_KEPT = 20_000
Snapshot = TypeVar("Snapshot", covariant=True)
Result = TypeVar("Result")


def fastest_warp(step_s: float) -> float:
    """A tour may skip weeks, where the step is long enough."""
    return max(MAX_WARP, MOST_TICKS_A_SECOND * step_s)


class Paced(Protocol[Snapshot]):
    @property
    def step_s(self) -> float: ...
    @property
    def tick(self) -> int: ...
    @property
    def is_over(self) -> bool: ...
    def advance_ticks(self, ticks: int) -> None: ...
    def snapshot(self) -> Snapshot: ...
    def keep_up(self) -> None: ...


class Pacer(Generic[Snapshot]):
    """Only this thread touches the flight. Others read `published`, and `submit` work to run between ticks."""

    def __init__(self, flight: Paced[Snapshot], warp: float = 1.0, paused: bool = False) -> None:
        self.warp, self.paused = warp, paused
        self.holds: set[str] = set()  # while it has any reason, the flight waits; unlike a pause, it is not the user's
        self.reached_warp = 0.0
        self.failure: BaseException | None = None
        self._lateness_s, self._beats = array("f", [0.0]) * BEATS_KEPT, 0  # a ring, so that memory is level
        self.stop_at_tick: int | None = None  # on reaching it, the warp falls back to 1
        first = flight.snapshot()
        self.published: tuple[Snapshot, Snapshot, float] = (first, first, time.perf_counter())
        self._flight = flight
        self._jobs: queue.SimpleQueue[Callable[[], None] | None] = queue.SimpleQueue()
        self._owed_ticks = 0.0
        self._progress: deque[tuple[float, float]] = deque(maxlen=50)
        self._thread = threading.Thread(target=self._run, name="physics", daemon=True)

    @property
    def lateness_s(self) -> list[float]:
        """Of the latest beats, in no order."""
        return self._lateness_s[: self._beats].tolist()

    def start(self) -> None:
        if self._thread.ident is None:
            sys.setswitchinterval(0.0005)  # or a busy window keeps the GIL past a deadline
            self._thread.start()

    def stop(self) -> None:
        """Work that was already submitted is done first."""
        self._jobs.put(None)
        self.paused = True
        self.start()
        self._thread.join()

    def submit(self, job: Callable[[], Result], publish: bool = True) -> Future[Result]:
        future: Future[Result] = Future()

        def run() -> None:
            try:
                result = job()
                if publish:
                    self._publish(continuous=False)
                future.set_result(result)
            except Exception as error:  # handed to whoever asked
                future.set_exception(error)

        self._jobs.put(run)
        return future

    def fail(self, error: BaseException) -> None:
        """Pause, since the flight may be left half changed, and keep the error for whoever watches."""
        self.paused, self.failure = True, error

    def _publish(self, continuous: bool) -> None:
        latest = self._flight.snapshot()
        self.published = (self.published[1] if continuous else latest, latest, time.perf_counter())

    def _run(self) -> None:
        beat_s = min(self._flight.step_s, LONGEST_BEAT_S)
        deadline = time.perf_counter()
        while self._work_until(deadline):
            now = time.perf_counter()
            try:
                self._flight.keep_up()
                if self.paused or self.holds or self._flight.is_over:
                    self._progress.clear()
                    self.reached_warp = 0.0
                else:
                    self._lateness_s[self._beats % BEATS_KEPT], self._beats = now - deadline, self._beats + 1
                    self._beat(beat_s, now)
            except Exception as error:  # the thread outlives it, so that the flight can still be saved
                self.fail(error)
            deadline = max(deadline + beat_s, now - CATCH_UP_S)

    def _work_until(self, deadline: float) -> bool:
        while True:
            try:
                job = self._jobs.get(timeout=max(0.0, deadline - time.perf_counter()))
            except queue.Empty:
                return True
            if job is None:
                return False
            job()

    def _beat(self, beat_s: float, now: float) -> None:
        flight, start = self._flight, self._flight.tick
        self._owed_ticks += min(max(self.warp, MIN_WARP), fastest_warp(flight.step_s)) * beat_s / flight.step_s
        ticks = int(self._owed_ticks + 1e-9)
        self._owed_ticks -= ticks
        if self.stop_at_tick is not None and start + ticks >= self.stop_at_tick:
            ticks, self.stop_at_tick, self.warp = max(0, self.stop_at_tick - start), None, 1.0
        flight.advance_ticks(ticks)
        if flight.tick != start or flight.is_over:
            self._publish(continuous=True)
        self._progress.append((now, (flight.tick - start) * flight.step_s))
        elapsed_s = now - self._progress[0][0] + beat_s
        self.reached_warp = sum(flown_s for _, flown_s in self._progress) / elapsed_s
