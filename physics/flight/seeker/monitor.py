"""FDIR for the imager: it may not answer, repeat a frame, or be far noisier than its datasheet."""

import zlib
from typing import NamedTuple

from physics.events import Reason
from physics.flight.seeker.detection import QUIETEST_K
from physics.imaging.radiance import Image

STRIKES = 3  # bad frames in a row
NOISY = 4.0  # times the datasheet's noise. Binning halves it, and a sharp scene adds a little


class ImagerMonitor(NamedTuple):
    signature: int = 0
    strikes: int = 0
    trouble: Reason = Reason.NONE

    def after(self, temperatures_k: Image | None, noise_k: float, datasheet_k: float) -> "ImagerMonitor":
        signature = 0 if temperatures_k is None else zlib.crc32(temperatures_k[0, ::4].tobytes())
        if temperatures_k is None or signature == self.signature:
            trouble = Reason.NO_ANSWER if temperatures_k is None else Reason.READING_FROZEN
        else:
            trouble = Reason.READING_NOISY if noise_k > NOISY * max(datasheet_k, 4 * QUIETEST_K) else Reason.NONE
        return ImagerMonitor(signature, self.strikes + 1 if trouble else 0, trouble)

    @property
    def has_frame(self) -> bool:
        """A noisy one is still of use, since the thresholds rise with the noise."""
        return self.trouble in (Reason.NONE, Reason.READING_NOISY)
