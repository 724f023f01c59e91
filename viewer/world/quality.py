"""How much is drawn, and the governor that holds the frame rate."""

import statistics
from typing import NamedTuple

SLOW_S, BRISK_S, FRAMES = 0.06, 0.026, 12


class Quality(NamedTuple):
    scale: float  # of the Earth's resolution; lines, text and the spacecraft are always sharp
    fine: bool


LADDER = (Quality(0.35, False), Quality(0.48, False), Quality(0.64, False), Quality(0.8, False), Quality(1.0, True))
LOW, HIGH = LADDER[2], LADDER[-1]


class Governor:
    def __init__(self, choice: str) -> None:
        self.choice = choice
        self._rung = LADDER.index(LOW)
        self._times_s: list[float] = []

    @property
    def quality(self) -> Quality:
        return {"low": LOW, "high": HIGH}.get(self.choice, LADDER[self._rung])

    def took(self, frame_s: float) -> None:
        self._times_s.append(frame_s)
        if len(self._times_s) < FRAMES:
            return
        usual_s, self._times_s = statistics.median(self._times_s), []
        if usual_s > SLOW_S and self._rung > 0:
            self._rung -= 1
        elif usual_s < BRISK_S and self._rung < len(LADDER) - 1:
            self._rung += 1
