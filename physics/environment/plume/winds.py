"""The wind at each height. It is the same everywhere near the vent, and at all times."""

from collections.abc import Iterable

import numpy as np

from physics.kernel import Floats

LOWEST_M, HIGHEST_M = -1e7, 1e6  # past any puff, so that the wind is held beyond its ends


class Winds:
    """Its east and north parts are each linear between the given heights."""

    def __init__(self, levels: Iterable[tuple[float, float, float]]) -> None:
        """Each is a height in metres, a speed, and the bearing in radians that it blows from."""
        heights_m, speeds_m_s, from_rad = np.array(sorted(levels)).T
        velocities_m_s = -speeds_m_s[:, None] * np.column_stack([np.sin(from_rad), np.cos(from_rad)])
        self._heights_m = np.array([LOWEST_M, *heights_m, HIGHEST_M])
        self._m_s = np.vstack([velocities_m_s[0], velocities_m_s, velocities_m_s[-1]])
        steps_m = np.diff(self._heights_m)[:, None]
        self._shear_per_s = np.diff(self._m_s, axis=0) / steps_m
        sums = np.cumsum(steps_m * (self._m_s[1:] + self._m_s[:-1]) / 2, axis=0)
        self._integral_m2_s = np.vstack([np.zeros(2), sums]) - sums[0]

    def at(self, height_m: float) -> Floats:
        return np.array([np.interp(height_m, self._heights_m, each) for each in self._m_s.T])

    def integral_m2_s(self, heights_m: Floats) -> Floats:
        """Over height. A grain that falls at w drifts by the change in this, over w."""
        level = np.searchsorted(self._heights_m, heights_m) - 1
        above_m = (heights_m - self._heights_m[level])[..., None]
        mean_m_s = self._m_s.take(level, axis=0) + self._shear_per_s.take(level, axis=0) * above_m / 2
        return np.asarray(self._integral_m2_s.take(level, axis=0) + above_m * mean_m_s)
