"""Where to look next: wherever most is left of the chance that the cloud is there (Koopman 1957)."""

import math
from typing import NamedTuple

import numpy as np

from physics.flight.seeker.detection import Detection
from physics.flight.seeker.frames import LEAST_COSINE, sampled, sight_of
from physics.geometry.vectors import Vec3
from physics.imaging.maps import LocalMap
from physics.kernel import Floats

CELL_M, REACH_M = 30e3, 600e3
_ALONG_M = np.arange(-REACH_M, REACH_M + 1, CELL_M)
_SQUARE_M = np.stack(np.meshgrid(_ALONG_M, _ALONG_M), axis=-1).reshape(-1, 2)
POINTS_M = _SQUARE_M[np.hypot(*_SQUARE_M.T) <= REACH_M]  # from where the cloud is expected, and moving with it
CANDIDATES = np.flatnonzero((POINTS_M % (3 * CELL_M) == 0).all(axis=1))
HALF_BLIND_M2 = 1.5e8  # pixels so large miss half of the clouds


class Search(NamedTuple):
    chance: Floats  # for each point, at the start of the pass
    cleared: Floats  # the chance that ash there would have been seen, in the best look
    covered: Floats  # the same, had there been no weather
    aim_m: Floats

    @classmethod
    def start(cls, sigma_m: float) -> "Search":
        chance = 1 / (1 + (POINTS_M**2).sum(axis=1) / (4 * sigma_m**2)) ** 3  # a forecast's errors have long tails
        return cls(chance / chance.sum(), np.zeros(len(chance)), np.zeros(len(chance)), np.zeros(2))

    @property
    def share_covered(self) -> float:
        return float(self.chance @ self.covered)

    @property
    def share_hidden(self) -> float:
        return float(self.chance @ (self.covered - self.cleared))

    def after(self, found: Detection, expected: Vec3, height_m: float, turn_rad: float) -> "Search":
        """One more frame with no ash in it. The camera can turn by so much before the next."""
        sight = sight_of(found.camera, LocalMap(expected).verticals(POINTS_M), height_m)
        quality = found.sensitivity * (sight.cosine > LEAST_COSINE) / (1 + sight.pixel_m2 / HALF_BLIND_M2)
        earth, hidden = sampled(np.stack([found.is_earth, found.is_hidden], -1, dtype=np.float32), sight.pixels).T
        covered, cleared = (
            np.maximum(self.covered, quality * earth),
            np.maximum(self.cleared, quality * (earth - hidden)),
        )
        gains = self.chance * (quality - (covered + cleared) / 2).clip(0)
        lines = sight.lines[CANDIDATES]
        in_view = lines @ sight.lines.T > math.cos(found.camera.field_of_view_rad / 2)
        frames = 2 + np.arccos((lines @ found.camera.axes[2]).clip(-1, 1)) / turn_rad
        worth = (in_view @ gains) / frames * (sight.cosine[CANDIDATES] > LEAST_COSINE)
        aim_m = POINTS_M[CANDIDATES[worth.argmax()]] if worth.any() else np.zeros(2)
        return Search(self.chance, cleared, covered, aim_m)
