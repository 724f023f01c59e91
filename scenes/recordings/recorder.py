"""Writes a recording as its flight goes. `docs/recordings.md` describes it."""

import json
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from physics.kernel import Floats
from physics.outputs.sample import Sample
from scenes.common.events import Event
from scenes.common.files import GrowingFile, plain, write_whole
from scenes.loading.resolving import LoadedScene
from scenes.loading.writing import document_of
from scenes.recordings.journal import JournalWriter
from scenes.recordings.parts import parts_of
from scenes.recordings.playback import playing
from scenes.recordings.recording import FORMAT, fingerprint_of
from scenes.recordings.stretch import changes_text
from scenes.recordings.thinning import COLUMNS, STRETCH_ROWS, Thinner
from scenes.recordings.track import Track
from scenes.results.rows import row_of
from scenes.results.summary import results_of
from scenes.runtime.extension import Extension, Listener
from scenes.runtime.flight import Flight
from scenes.runtime.log import Sent

SWING_S = 0.1  # between the places of a panel that is opening
MOST_CHANGES = 20_000  # in one stretch
# By the wall clock, a stretch lasts at most this share of the flight's age, within limits. Shorter ones pack worse.
STRETCH_SHARE, SHORTEST_STRETCH_S, LONGEST_STRETCH_S = 1 / 30, 2.0, 300.0


class Recorder(Extension, Listener):
    """It joins a flight that has not yet moved. What is flown again after a rewind has been recorded already."""

    def __init__(
        self, path: Path, loaded: LoadedScene, flight: Flight, on_failure: Callable[[OSError], None] | None = None
    ) -> None:
        self.path, self._flight = path, flight
        self._on_failure, self._has_stopped = on_failure, False
        self._file, self._began_s = GrowingFile(path), time.monotonic()
        self._written_s, self._thinner = self._began_s, Thinner(flight.step_s)
        played = playback.recording if (playback := playing(flight)) else None
        self._is_copy, self._tick, self._is_concluded = played is not None, 0, False
        law = {"controller": played.controller, "controller_sha256": played.law_fingerprint} if played else self._law
        header = {"scene": document_of(loaded.scene), "sources": loaded.sources, "notes": loaded.notes}
        self._write(ashwatch_recording=FORMAT, **header, **law, rewound=flight.rewound)
        if played:
            self._add("".join(f"{line}\n" for line in played.lines).encode())
        else:
            for sent in flight.commands:
                self.sent(sent)
            self._write(tick=0, columns=COLUMNS)
            self._begin(0)
        flight.extensions.append(self)
        flight.listen(self)

    # What the flight tells it.

    def next_stop(self, tick: int) -> int | None:
        structure = self._flight.simulation.state.structure
        if structure.is_opening and any(
            each.is_released and each.left and not each.is_stuck for each in structure.panels
        ):
            return tick + max(1, round(SWING_S / self._flight.step_s))
        return None

    def observe(self, tick: int, sample: Sample, has_halted: bool) -> None:
        if self._is_at_the_front:
            self._note()
            if self._thinner.count >= STRETCH_ROWS or len(self._journal) >= MOST_CHANGES or self._is_overdue():
                self._write_stretch()

    def hear(self, event: Event) -> None:
        if self._is_at_the_front:
            self._note()

    def rows(self, rows: Floats) -> None:
        if not self._is_copy and rows[-1, 0] > self._thinner.last_s:
            self._thinner.take(rows[np.searchsorted(rows[:, 0], self._thinner.last_s, side="right") :])

    def sent(self, sent: Sent) -> None:
        self._write(tick=sent.tick, source=sent.source, send=sent.keys, **sent.signature)

    def marked(self, tick: int) -> None:
        self._write(tick=tick, checksum=self._flight.simulation.checksum())

    def going_back(self) -> None:
        self.conclude()

    def forgot(self, tick: int, commands_kept: int) -> None:
        self.conclude()
        self._write(tick=tick, commands_kept=commands_kept)
        self._begin(self._flight.log.count)

    def started_over(self) -> None:
        self._write(tick=0, flown_again=True, **self._law)
        self._write(tick=0, columns=COLUMNS)
        self._is_copy = False
        self._begin(0)

    # What its owner asks.

    def keep_up(self) -> None:
        """Note how far the flight has come, so that it can be resumed there after a kill."""
        if self._is_at_the_front:
            self._write(tick=self._flight.tick)

    def conclude(self) -> None:
        """Write all that has been flown, with its results. The flight may still go on."""
        flight = self._flight
        if self._is_at_the_front and not self._is_concluded:
            self._note(is_last=True)
            self._thinner.end_with(row_of(flight.simulation.sample)[0])
            self._write_stretch()
            self.marked(flight.tick)
            self._write(tick=flight.tick, results=plain(results_of(flight)))

    @property
    def is_whole(self) -> bool:
        """It holds all that its flight has been through, or is to go through again."""
        return not self._has_stopped and (self._is_copy or self._tick >= self._flight.furthest_tick)

    def save_copy(self, path: Path) -> None:
        self.conclude()
        write_whole(path, self.path.read_bytes())

    def close(self) -> None:
        try:
            self.conclude()
        finally:
            self._has_stopped = True
            self._file.close()

    @property
    def _is_at_the_front(self) -> bool:
        return not self._is_copy and self._flight.tick >= self._tick

    @property
    def _law(self) -> dict[str, str | None]:
        if (law := self._flight.law) is None:
            return {"controller": None}
        return {"controller": Path(law.name).name, "controller_sha256": fingerprint_of(law)}

    def _is_overdue(self) -> bool:
        now_s = time.monotonic()
        wait_s = min(max(SHORTEST_STRETCH_S, STRETCH_SHARE * (now_s - self._began_s)), LONGEST_STRETCH_S)
        return now_s - self._written_s >= wait_s

    def _begin(self, events_noted: int) -> None:
        """From the present, with nothing taken as known but the earlier events."""
        flight = self._flight
        self._journal, self._thinner = JournalWriter(), Thinner(flight.step_s)
        self._parts = parts_of(flight, Track(flight.step_s), events_noted)
        self._thinner.take(row_of(flight.simulation.sample))
        self._note()
        self._write_stretch()

    def _note(self, is_last: bool = False) -> None:
        self._journal.tick = self._tick = self._flight.tick
        self._is_concluded = is_last
        for part in self._parts:
            part.note(self._journal, is_last)

    def _write_stretch(self) -> None:
        tick, tables = self._thinner.stretch()
        self._write(tick=tick, track=tables, changes=changes_text(self._journal.take_changes()))
        self._written_s = time.monotonic()

    def _write(self, **entry: Any) -> None:
        self._add(json.dumps(entry, separators=(",", ":")).encode() + b"\n")

    def _add(self, lines: bytes) -> None:
        try:
            if not self._has_stopped:  # a recording with a gap would replay wrongly
                self._file.add(lines)
        except OSError as error:
            self._has_stopped = True
            if self._on_failure is None:
                raise
            self._on_failure(error)
