"""A flight in step with the wall clock: it paces, and it records."""

import queue
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from physics.commands import Command
from physics.commands.faults import fitted_units
from physics.realtime import Pacer
from scenes.common.errors import BadInput
from scenes.flying.flights import as_recording, record_afresh
from scenes.link.hardline import Hardline
from scenes.link.link import Link
from scenes.loading.resolving import LoadedScene
from scenes.payload.fitting import payload_of
from scenes.recordings.playback import playing
from scenes.recordings.recorder import Recorder
from scenes.recordings.recording import Recording
from scenes.results.rows import RecentRows
from scenes.runtime.checkpoints import RUN_UP_S
from scenes.runtime.extension import Listener
from scenes.runtime.flight import Flight
from scenes.schema.scene import Scene
from scenes.snapshot import Snapshot

ROW_S = 0.25  # between the points of a chart
MARK_EVERY_S = 2.0  # by the wall clock: the most that a crash loses
WARPS = (0.1, 0.25, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000)
ENDED = "The recording ends here. Resume to fly on from it."
CATCHING_UP = "To take over, the flight is flown again up to this moment. That can take a while."
LONG_TICKS = 200_000  # a playback that is taken over later than this keeps the user waiting
Result = TypeVar("Result")


def chart_row_s(scene: Scene) -> float:
    return max(ROW_S, scene.time.step_s)


class _TakeOverNotice(Listener):
    def __init__(self, live: "LiveFlight") -> None:
        self._live = live

    def started_over(self) -> None:
        if self._live.latest.state.tick > LONG_TICKS:
            self._live.messages.put(CATCHING_UP)


class LiveFlight:
    """Any thread may call it, but for the pacer's five members. Only a job, on the physics thread, sees the flight."""

    def __init__(
        self,
        flight: Flight,
        loaded: LoadedScene,
        record_to: Sequence[Path] = (),
        pause_when: Callable[[], bool] | None = None,
    ) -> None:
        """It pauses itself at the moment when `pause_when` becomes true."""
        self._flight, self._pause_when = flight, pause_when
        self.loaded, self.scene, self.law, self.eruption = loaded, flight.scene, flight.law, flight.eruption
        self.step_s, self.units = flight.step_s, fitted_units(flight.simulation.model)
        self.payload = payload_of(flight)  # its memory is replaced and never changed, so any thread may read it
        self.archive = link.archive if (link := flight.extension(Link)) else None  # which any thread may read too
        self.ground_archive = line.archive if (line := link or flight.extension(Hardline)) else None
        self.messages: queue.SimpleQueue[str] = queue.SimpleQueue()
        self.recording_error: OSError | None = None
        self.recent = RecentRows(chart_row_s(flight.scene))
        self._recorders = [Recorder(path, loaded, flight, self._recording_failed) for path in record_to]
        flight.listen(self.recent)
        flight.listen(_TakeOverNotice(self))
        self._marked_s, self._marked_tick = time.monotonic(), 0
        self._has_waited = False
        self.pacer: Pacer[Snapshot] = Pacer(self)

    @property
    def latest(self) -> Snapshot:
        return self.pacer.published[1]

    def submit(self, job: Callable[[Flight], object], publish: bool = True) -> Future[Any]:
        """Bad input becomes a message; any other error pauses the flight."""

        def run() -> None:
            try:
                job(self._flight)
            except BadInput as error:
                self.messages.put(str(error))

        def report(done: Future[None]) -> None:  # nobody waits for this job, so nobody else would hear of its error
            if error := done.exception():
                self.pacer.fail(error)

        future = self.pacer.submit(run, publish)
        future.add_done_callback(report)
        return future

    def ask(self, job: Callable[[Flight], Result]) -> Result:
        """Waits for the answer, and raises whatever the job does."""
        return self.pacer.submit(lambda: job(self._flight), publish=False).result()

    def send(self, command: Command, source: str = "user") -> Future[Any]:
        return self.submit(lambda _: self.send_at_once(command, source))

    def send_at_once(self, command: Command, source: str) -> bool:
        """Only in a job. If it is refused, a message says why."""
        if refusal := self._flight.send(command, source):
            self.messages.put(f"Refused: {refusal}.")
        return not refusal

    def jump_to(self, t_s: float) -> Future[Any]:
        """To any moment that has been flown."""

        def job(flight: Flight) -> None:
            tick = min(max(0, round(t_s / self.step_s)), flight.furthest_tick)
            self._has_waited = False
            flight.jump_to(tick, round(RUN_UP_S / self.step_s))

        self.pacer.stop_at_tick = None
        return self.submit(job)

    def single_step(self) -> Future[Any]:
        self.pacer.paused = True
        return self.submit(lambda _: self.advance_ticks(1))

    def hold(self, reason: str, is_on: bool) -> None:
        (self.pacer.holds.add if is_on else self.pacer.holds.discard)(reason)

    def set_warp(self, warp: float, until_s: float | None = None) -> None:
        """With a time, the warp falls back to 1 there."""
        self.pacer.stop_at_tick = None if until_s is None else self.scene.time.tick_at(until_s)
        self.pacer.warp = warp

    def shift_warp(self, notches: int) -> None:
        nearest = int(np.argmin(np.abs(np.log(np.array(WARPS) / self.pacer.warp))))
        self.set_warp(WARPS[min(max(nearest + notches, 0), len(WARPS) - 1)])

    def as_recording(self) -> Recording:
        return self.ask(lambda flight: as_recording(flight, self.loaded))

    def save_recording(self, path: Path) -> None:
        recorder = self._recorders[0]
        self.ask(
            lambda flight: recorder.save_copy(path) if recorder.is_whole else record_afresh(path, flight, self.loaded)
        )

    def catch_up(self) -> None:
        def job(_: Flight) -> None:
            for each in self._recorders:
                each.conclude()

        self.ask(job)

    def close(self) -> None:
        self.pacer.stop()
        self.recent.close()
        for each in self._recorders:
            each.close()

    def _recording_failed(self, error: OSError) -> None:
        self.recording_error = error
        self.messages.put(f"Recording to {error.filename} has stopped: {error.strerror}. The flight goes on.")

    # For the pacer alone.

    @property
    def tick(self) -> int:
        return self._flight.tick

    @property
    def is_over(self) -> bool:
        return self._flight.is_over

    def advance_ticks(self, ticks: int) -> None:
        until = self._pause_when if self._pause_when and not self._pause_when() else None
        if not self._waits_at_the_end():
            self._flight.advance_ticks(ticks, until)
        if until and until():
            self.pacer.paused = True

    def _waits_at_the_end(self) -> bool:
        """Of a playback, however it came there. It goes on if it is resumed, and can."""
        playback, has_waited = playing(self._flight), self._has_waited
        self._has_waited = playback is not None and playback.is_at_its_end
        if not (playback and self._has_waited) or (has_waited and playback.can_fly):
            return False
        self.pacer.paused = True
        self.messages.put(
            ENDED if playback.can_fly else f"The recording ends here: {playback.recording.needs_its_law}."
        )
        return True

    def snapshot(self) -> Snapshot:
        return Snapshot.of(self._flight)

    def keep_up(self) -> None:
        """Note the present in the recordings, now and then."""
        if self.tick != self._marked_tick and time.monotonic() - self._marked_s > MARK_EVERY_S:
            self._marked_s, self._marked_tick = time.monotonic(), self.tick
            for each in self._recorders:
                each.keep_up()
