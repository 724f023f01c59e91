"""Samples as the rows of a matrix, and two ways to keep them in memory."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from physics.kernel import Floats
from physics.outputs.sample import SAMPLE_WIDTH, Sample
from scenes.runtime.extension import Listener

RECENT_ROWS, REPORT_ROWS = 2400, 6000


def row_of(sample: Sample) -> Floats:
    return sample.memory.view(np.float64).reshape(1, -1).copy()


def fields_of(rows: Floats) -> NDArray[Any]:
    """The same rows, indexed by the fields of `Sample`."""
    return np.ascontiguousarray(rows).view(Sample.dtype).reshape(-1)


class KeptRows(Listener):
    """Holds a flight's rows in memory. Past `most`, every other one is dropped."""

    def __init__(self, most: int | None = None) -> None:
        self._batches: list[Floats] = []
        self._most, self._stride, self._seen, self._held = most, 1, 0, 0

    def rows(self, rows: Floats) -> None:
        self._batches.append(rows[-self._seen % self._stride :: self._stride].copy())
        self._seen, self._held = self._seen + len(rows), self._held + len(self._batches[-1])
        while self._most and self._held > self._most:
            self._batches, self._stride = [self.all()[::2].copy()], 2 * self._stride
            self._held = len(self._batches[0])

    def all(self) -> Floats:
        self._batches = [np.concatenate(self._batches)]
        return self._batches[0]

    def keep(self, rows: Floats) -> None:
        self._batches = [rows]


class RecentRows(Listener):
    """A ring, placed by time, so that a rewind simply writes over it."""

    def __init__(self, row_s: float) -> None:
        self._row_s, self._ring = row_s, np.full((RECENT_ROWS, SAMPLE_WIDTH), np.nan)

    def rows(self, rows: Floats) -> None:
        self._ring[np.rint(rows[:, 0] / self._row_s).astype(int) % RECENT_ROWS] = rows

    def close(self) -> None:
        """Give its megabytes back now, since a closed flight can wait long for the garbage collector."""
        self._ring = np.broadcast_to(np.nan, self._ring.shape)

    def between(self, start_s: float, end_s: float, most: int) -> Floats:
        stride = max(1, int((end_s - start_s) / self._row_s / most))
        first = max(0, int(start_s / self._row_s) // stride * stride)
        places = np.arange(first, end_s / self._row_s + 1e-6, stride).astype(int)
        rows = self._ring[places % RECENT_ROWS]
        return np.asarray(rows[np.abs(rows[:, 0] - places * self._row_s) <= self._row_s])
