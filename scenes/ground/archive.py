"""Every frame that has reached the ground, with the time at which it did."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from physics.kernel import Floats
from physics.outputs.sample import TELEMETRY_WIDTH

FIRST_ROOM, MOST_KEPT = 750, 24_000  # at most some 40 MB, which is two days with one station


class Received(NamedTuple):
    """In the order of arrival. Rows before `filled` are never changed, so any thread may keep one of these."""

    rows: Floats  # each is a frame, and then when it arrived
    filled: int = 0

    def until(self, t_s: float) -> Floats:
        kept = self.rows[: self.filled]
        return kept[: np.searchsorted(kept[:, -1], t_s, side="right")]


class Archive:
    """After a rewind it still holds what is to come, as the log does. When full, it thins its older half."""

    def __init__(self) -> None:
        self.received = Received(np.empty((0, TELEMETRY_WIDTH + 1)))

    def add(self, frames: Floats, received_s: float) -> None:
        rows, count = self.received
        if count and received_s <= rows[count - 1, -1]:  # this moment is being flown again
            return
        if count + len(frames) > len(rows):
            kept = rows[:count]
            if count + len(frames) > MOST_KEPT:
                kept = np.concatenate([kept[: count // 2 : 2], kept[count // 2 :]])
            count, room = len(kept), min(MOST_KEPT, max(FIRST_ROOM, 2 * len(rows)))
            rows = np.empty((max(room, count + len(frames)), TELEMETRY_WIDTH + 1))
            rows[:count] = kept
        rows[count : count + len(frames), :-1], rows[count : count + len(frames), -1] = frames, received_s
        self.received = Received(rows, count + len(frames))

    def go_back_to(self, received: Received, t_s: float) -> None:
        """With no room to spare, so that the next frame starts a fresh array."""
        rows = received.until(t_s)
        self.received = Received(rows, len(rows))

    def between(self, start_s: float, end_s: float, known_at_s: float) -> Floats:
        """Whole frames, in order of time."""
        rows = self.received.until(known_at_s)
        rows = rows[(rows[:, 0] >= start_s) & (rows[:, 0] <= end_s), :-1]
        return np.asarray(rows[np.argsort(rows[:, 0], kind="stable")])

    def columns(self, places: Sequence[int], known_at_s: float) -> Floats:
        """The time and then these parameters, of what had arrived by then, in order of time."""
        chosen = self.received.until(known_at_s)[:, [0, *places]]
        return np.asarray(chosen[np.argsort(chosen[:, 0], kind="stable")])


def with_gaps(columns: Floats, record_s: float) -> Floats:
    """Where a recorded frame is missing, a row of NaN at that time stops a line from being drawn across."""
    before = np.flatnonzero(np.diff(columns[:, 0]) > 1.5 * record_s)
    breaks = np.full((len(before), columns.shape[1]), np.nan)
    breaks[:, 0] = columns[before, 0]
    return np.insert(columns, before + 1, breaks, axis=0)
