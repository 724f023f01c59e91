"""A film's sound, written frame by frame as a WAV file."""

import wave
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from viewer.sound.synthesis import RATE_HZ, Hum, as_bytes, wave_of


class Soundtrack:
    def __init__(self, path: Path) -> None:
        self._file = wave.open(str(path), "wb")  # noqa: SIM115
        self._file.setparams((1, 2, RATE_HZ, 0, "NONE", ""))
        self._hum, self._ringing, self._owed = Hum(), np.zeros(0), 0.0

    def add(self, span_s: float, wheel_rpm: Sequence[float], sounds: Iterable[str]) -> None:
        count, self._owed = divmod(self._owed + span_s * RATE_HZ, 1)
        waves = [self._ringing, self._hum.block(int(count), wheel_rpm), *map(wave_of, sounds)]
        mixed = np.zeros(max(map(len, waves)))
        for each in waves:
            mixed[: len(each)] += each
        self._file.writeframesraw(as_bytes(mixed[: int(count)]))
        self._ringing = mixed[int(count) :]

    def close(self) -> None:
        self._file.close()
