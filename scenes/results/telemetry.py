"""Rows of `Sample` as named columns, and as `telemetry.csv`."""

from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np
import orjson
from numpy.typing import NDArray

from physics.bus import MAX_WHEELS
from physics.flight.modes import Mode
from physics.geometry.time import utc_texts
from physics.kernel import Floats
from physics.sample import Sample
from physics.simulation import SAMPLE_WIDTH
from scenes.common.files import GrowingFile
from scenes.runtime.flight import Listener

RECENT_ROWS, REPORT_ROWS = 2400, 6000
MODE_NAMES = np.array([mode.name.lower() for mode in Mode])
PATTERNS = {
    "position_m": "{}_m",
    "velocity_m_s": "v{}_m_s",
    "attitude": "q{}",
    "rate_deg_s": "w{}_deg_s",
    "wheel_rpm": "wheel{}_rpm",
    "sun_direction": "sun_{}",
    "field_nt": "b_{}_nt",
    "est_attitude": "est_q{}",
    "est_rate_deg_s": "est_w{}_deg_s",
    "est_sigma_deg": "est_sigma_{}_deg",
    "attitude_error_deg": "attitude_error_{}_deg",
    "rate_error_deg_s": "rate_error_{}_deg_s",
    "knowledge_error_deg": "knowledge_error_{}_deg",
    "orbit_rate_deg_s": "orbit_w{}_deg_s",
    "wheel_momentum_nms": "wheel_momentum_{}_nms",
    "control_torque_nm": "control_torque_{}_nm",
    "dipole_a_m2": "dipole_{}_a_m2",
}
PARTS = {3: "xyz", 4: "wxyz", 6: "123456"}
NAMES = [
    PATTERNS[name].format(part) if name in PATTERNS else name
    for name in Sample.dtype.names or ()
    for part in PARTS.get(Sample.dtype[name].itemsize // 8, "-")
]


def row_of(sample: Sample) -> Floats:
    return sample.memory.view(np.float64).reshape(1, -1).copy()


def fields_of(rows: Floats) -> NDArray[Any]:
    """The same rows, indexed by the fields of `Sample`."""
    return np.ascontiguousarray(rows).view(Sample.dtype).reshape(-1)


def _numeric_columns(wheel_count: int) -> list[int]:
    absent = {f"wheel{number}_rpm" for number in range(wheel_count + 1, MAX_WHEELS + 1)}
    return [index for index, name in enumerate(NAMES) if name not in {"t_s", "mode", *absent}]


def columns_of(rows: Floats, wheel_count: int) -> dict[str, NDArray[Any]]:
    numbers = {NAMES[index]: rows[:, index].copy() for index in _numeric_columns(wheel_count)}
    return {"t_s": rows[:, 0].round(9), "mode": MODE_NAMES[rows[:, 1].astype(int)], **numbers}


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

    def between(self, start_s: float, end_s: float, most: int) -> NDArray[Any]:
        stride = max(1, int((end_s - start_s) / self._row_s / most))
        first = max(0, int(start_s / self._row_s) // stride * stride)
        places = np.arange(first, end_s / self._row_s + 1e-6, stride).astype(int)
        rows = self._ring[places % RECENT_ROWS]
        return fields_of(rows[np.abs(rows[:, 0] - places * self._row_s) <= self._row_s])


class TelemetryFile(Listener):
    def __init__(self, path: Path, start_utc: datetime, wheel_count: int) -> None:
        self._start_utc, self._columns = start_utc, _numeric_columns(wheel_count)
        self._file = GrowingFile(path)
        self._file.add(",".join(["t_s", "utc", "mode", *(NAMES[index] for index in self._columns)]).encode() + b"\n")

    def rows(self, rows: Floats) -> None:
        t_s = rows[:, 0].round(9)
        # orjson writes the shortest digits that round-trip, twenty times as fast as `repr`.
        text = orjson.dumps(np.ascontiguousarray(rows[:, self._columns]), option=orjson.OPT_SERIALIZE_NUMPY)
        numbers = (text if np.isfinite(rows).all() else text.replace(b"null", b"nan"))[2:-2].split(b"],[")
        times = orjson.dumps(t_s, option=orjson.OPT_SERIALIZE_NUMPY)[1:-1].split(b",")
        modes = MODE_NAMES.astype("S")[rows[:, 1].astype(int)].tolist()
        dates = " ".join(utc_texts(self._start_utc, t_s)).encode().split()
        self._file.add(b"\n".join([*map(b",".join, zip(times, dates, modes, numbers, strict=True)), b""]))

    def close(self) -> None:
        self._file.close()
