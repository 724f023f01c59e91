"""A recording, played as it was flown. No physics runs, until someone takes the controls or flies past its end."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from physics.commands import Command
from physics.flight.controllers.feedback import TRACKING
from physics.outputs.schedule import row_ticks, ticks_per_row
from scenes.common.errors import BadInput
from scenes.link.link import Link
from scenes.recordings.departure import DepartureCheck
from scenes.recordings.ground_part import ON_BOARD
from scenes.recordings.journal import JournalReader
from scenes.recordings.parts import HALT, MARKS, parts_of
from scenes.recordings.recording import Recording
from scenes.recordings.stored_results import AsStored
from scenes.results.rows import row_of
from scenes.runtime.extension import Extension
from scenes.runtime.flight import Flight
from scenes.runtime.log import Log
from scenes.runtime.user_law import UserLaw

MOST_ROWS = 1024  # at a time


class _LeftOnBoard(Extension):
    """The spacecraft's end of a link is not played, but a summary counts what was in it."""

    def __init__(self, journal: JournalReader) -> None:
        self._journal = journal

    def results(self, t_s: float, rewound: bool) -> dict[str, Any]:
        return {"link": self._journal.values[ON_BOARD]} if ON_BOARD in self._journal.values else {}


class Playback(Flight):
    """It puts each moment back into a flight's sample, log and extensions, so all that shows a flight shows it too."""

    def __init__(
        self, recording: Recording, law: UserLaw | None, row_s: float | None, extensions: Sequence[Extension]
    ) -> None:
        scene, self.recording, self.is_playing = recording.loaded.scene, recording, False
        self.can_fly = recording.can_be_flown_with(law)
        software = scene.flight if self.can_fly else scene.flight.model_copy(update={"controller": TRACKING.name})
        super().__init__(scene.model_copy(update={"flight": software}), law, row_s, extensions)
        self.scene, self.rewound, self.end_tick = scene, recording.rewound, recording.track.end_tick
        self.expect(recording.commands, recording.end_tick if self.can_fly else self.end_tick)
        self._start, self._first_events = self.checkpoint(), self.events
        self._row_ticks = ticks_per_row(row_s or scene.time.telemetry_s, self.step_s)
        self._journal, self._parts = JournalReader(recording.changes), parts_of(self, recording.track)
        self._marked_ticks = [each[0] for each in recording.changes if each[1] == MARKS]
        self._stored, self._left_on_board = AsStored(self, recording.results), _LeftOnBoard(self._journal)
        self.extensions.append(self._left_on_board)
        self.is_playing, self._own_extensions = True, len(self.extensions)
        self._show(0)
        self._first_rows = row_of(self.simulation.sample)

    @property
    def is_at_its_end(self) -> bool:
        return self.is_playing and self.tick == self.end_tick

    @property
    def halt_message(self) -> str | None:
        return self._journal.values.get(HALT) if self.is_playing else super().halt_message

    def jump_to(self, tick: int, run_up_ticks: int = 0) -> None:
        if not self.is_playing:
            super().jump_to(tick, run_up_ticks)
            return
        shown = min(tick, self.end_tick)
        self._show(max(0, shown - run_up_ticks))
        self._jump_on_to(shown)
        if tick > shown and not self.is_over and self.fly_again():
            super().jump_to(tick)

    def send(self, command: Command, source: str = "user", by: str = "") -> str | None:
        self.check(command)
        if self.is_playing and not self.is_over and not self.fly_again():
            return self.recording.needs_its_law
        return super().send(command, source, by)

    def fly_again(self) -> bool:
        """From the start to this moment, with today's physics. False if that would take a law that it lacks."""
        if self.is_playing and self.can_fly:
            tick, self.is_playing, self.log = self.tick, False, Log(list(self._first_events))
            self._stored.stand_by(None)
            self.extensions.remove(self._left_on_board)
            self.restore(self._start)
            if link := self.extension(Link):
                link.archive.go_back_to(link.archive.received, -1.0)
            self._tell(lambda listener: listener.started_over())
            DepartureCheck(self, self.recording)
            self.jump_to(tick)
        return not self.is_playing

    def _fly_to(self, goal: int, must_stop: Callable[[], bool]) -> None:
        """It stops at the end, and goes past only when it is asked to from there."""
        if self.is_at_its_end and goal > self.tick and not self.is_over:
            self.fly_again()
        while self.is_playing and self.tick < min(goal, self.end_tick) and not must_stop():
            marked = self._marked_ticks[(place := bisect_right(self._marked_ticks, self.tick)) : place + 1]
            guests = self.extensions[self._own_extensions :]  # such as an instructor, who may send a command
            wanted = filter(None, (each.next_stop(self.tick) for each in guests))
            stop = min(goal, self.end_tick, self.tick + int(MOST_ROWS * self._row_ticks), *marked, *wanted)
            self._first_rows = None
            self._hand_over(self.recording.track.rows_at(row_ticks(self.tick, stop, self._row_ticks)))
            self._show(stop)
            for sent in [sent for each in guests for sent in each.act(stop, self.simulation.sample, False)]:
                self.send(sent.command, sent.source)
        if not self.is_playing:
            super()._fly_to(goal, must_stop)

    def _show(self, tick: int) -> None:
        self.simulation.state.tick = tick
        self.simulation.sample.memory[:] = self.recording.track.rows_at(np.array([tick]))[0].view(np.uint8)
        try:
            self._journal.go_to(tick)
            for part in self._parts:
                part.show(self._journal)
        except (ValueError, TypeError, LookupError) as error:
            raise BadInput(f"the recording is damaged at {self.t_s:g} s ({error!r}); use another copy") from None


def playing(flight: Flight) -> Playback | None:
    """The flight itself, if it is a playback that nobody has taken over."""
    return flight if isinstance(flight, Playback) and flight.is_playing else None


def end_tick_of(replay: Flight) -> int:
    """After a kill, the track may end a little before the commands do."""
    return playback.end_tick if (playback := playing(replay)) else replay.furthest_tick
