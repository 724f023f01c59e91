"""Fly at full speed, with no window."""

import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from physics.kernel import Floats
from physics.outputs.schedule import row_ticks, ticks_per_row
from scenes.common.files import write_json
from scenes.flying.flights import new_flight
from scenes.link.link import Link
from scenes.loading.resolving import LoadedScene
from scenes.recordings.departure import departure_of
from scenes.recordings.recorder import Recorder
from scenes.results.ash_files import write_ash_files
from scenes.results.ccsds import AttitudeMessage, OrbitMessage
from scenes.results.rows import KeptRows, fields_of, row_of
from scenes.results.summary import summary_of
from scenes.results.telemetry import TelemetryFile, ground_columns, numeric_columns
from scenes.runtime.extension import Listener
from scenes.runtime.flight import Flight
from scenes.schema.scene import Scene
from scenes.schema.world import Time
from scenes.training.guide import Guide

STRIDE_TICKS, STRIDE_ROWS = 100_000, 2000  # between writes, and looks at the progress bar
RESULTS = ("telemetry.csv", "summary.json", "run.ashrun")
GROUND = "ground.csv"
CCSDS_RESULTS = ("orbit.oem", "attitude.aem")


class _Gatherer(Listener):
    """Writing many rows at once is faster. It passes over those between, which are only for the recording."""

    def __init__(self, writers: Sequence[Listener], time: Time) -> None:
        self._writers, self._step_s = writers, time.step_s
        self._row_ticks = ticks_per_row(time.telemetry_s, time.step_s)
        self._waiting: list[Floats] = []
        self.last_s = -1.0

    def rows(self, rows: Floats) -> None:
        ticks = np.rint(rows[:, 0] / self._step_s)
        self.take(rows[np.isin(ticks, row_ticks(int(ticks[0]) - 1, int(ticks[-1]), self._row_ticks))])

    def take(self, rows: Floats) -> None:
        if len(rows):
            self._waiting.append(rows)
            self.last_s = rows[-1, 0]

    def flush(self) -> None:
        waiting, self._waiting = self._waiting, []
        for writer in self._writers if waiting else ():
            writer.rows(np.concatenate(waiting))


@contextmanager
def _deferred_interrupt() -> Iterator[threading.Event]:
    """Ctrl-C stops the flight between strides, so that every file is left whole."""
    asked = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield asked
        return
    previous = {each: signal.signal(each, lambda *_: asked.set()) for each in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield asked
    finally:
        for each, handler in previous.items():
            signal.signal(each, handler)


def run_to_folder(
    loaded: LoadedScene,
    flight: Flight,
    end_tick: int,
    folder: Path,
    guide: Guide | None = None,
    ccsds: bool = False,
    also: Sequence[Listener] = (),
    progress: Callable[[float], None] = lambda _: None,
) -> dict[str, Any]:
    """Returns the summary. Whatever stops the flight, what was flown is kept."""
    scene = loaded.scene
    stride = min(STRIDE_TICKS, STRIDE_ROWS * max(1, round(scene.time.telemetry_s / scene.time.step_s)))
    with _deferred_interrupt() as interrupted, ExitStack() as stack:
        files: list[TelemetryFile | OrbitMessage | AttitudeMessage] = [
            TelemetryFile(folder / "telemetry.csv", scene.time.start_utc, numeric_columns(flight.simulation.model))
        ]
        if ccsds:
            files += [OrbitMessage(folder / "orbit.oem", scene), AttitudeMessage(folder / "attitude.aem", scene)]
        gatherer = _Gatherer([*(stack.enter_context(closing(each)) for each in files), *also], scene.time)
        flight.listen(gatherer)
        if link := flight.extension(Link):
            ground = TelemetryFile(folder / GROUND, scene.time.start_utc, ground_columns(flight.simulation.model))
            stack.enter_context(closing(ground))
            link.listeners.append(lambda frames, t_s: ground.rows(np.c_[frames, np.full(len(frames), t_s)]))
        stack.enter_context(closing(Recorder(folder / "run.ashrun", loaded, flight)))
        flight.advance_ticks(0)
        while flight.tick < end_tick and not flight.is_over and not interrupted.is_set():
            (guide or flight).advance_ticks(min(stride, end_tick - flight.tick))
            gatherer.flush()
            progress(flight.tick / end_tick)
        last = row_of(flight.simulation.sample)
        if gatherer.last_s < last[0, 0] and np.isfinite(last).all():
            gatherer.take(last)
        gatherer.flush()
        ending = {"interrupted": interrupted.is_set(), "departed_s": departure_of(flight)}
        summary = ending | summary_of(flight, loaded.to_tell)
        write_json(folder / "summary.json", summary)
        write_ash_files(folder, flight)
    return summary


def fly_through(scene: Scene) -> tuple[Flight, NDArray[Any]]:
    """The whole scene in memory: the flight at its end, and its samples by the fields of `Sample`."""
    flight, kept = new_flight(scene), KeptRows()
    flight.keep_no_checkpoints()
    flight.listen(kept)
    flight.advance_ticks(scene.time.last_tick)
    return flight, fields_of(kept.all())
