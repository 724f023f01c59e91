"""Where recorded frames are kept. The recorder holds only their places, so that checkpoints stay small."""

import os
import weakref
from tempfile import SpooledTemporaryFile

import numpy as np

from physics.kernel import Floats
from physics.outputs.sample import TELEMETRY_WIDTH

IN_MEMORY_BYTES = 16_000_000  # about a day; a longer flight's go to a temporary file


class FrameStore:
    """It only grows, since any checkpoint, on any branch, may still need a frame that has been played back."""

    def __init__(self) -> None:
        self._file = SpooledTemporaryFile(IN_MEMORY_BYTES)  # noqa: SIM115
        weakref.finalize(self, self._file.close)

    def keep(self, frame: Floats) -> int:
        place = self._file.seek(0, os.SEEK_END)
        self._file.write(frame.tobytes())
        return place

    def frame_at(self, place: int) -> Floats:
        self._file.seek(place)
        return np.frombuffer(self._file.read(8 * TELEMETRY_WIDTH))
