"""Predict passes over a place, and eclipses."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime

import erfa
import numpy as np

from physics.constants import EARTH_RADIUS_M
from physics.flight.passes import DAYLIGHT_RAD
from physics.geometry.frames import place_at
from physics.geometry.time import terrestrial_time, universal_time
from physics.geometry.vectors import Vec3
from physics.kernel import Floats

STEP_S = 10.0  # rise and set are interpolated, so they are good to far less
Trajectory = Callable[[Floats], Floats]  # seconds from the start to positions in GCRF


@dataclass(frozen=True)
class Pass:
    rise_s: float
    peak_s: float
    set_s: float
    peak_elevation_rad: float
    by_day: bool


@dataclass(frozen=True)
class Forecast:
    """An orbit and the Sun's direction over at most a few days, in Earth-fixed axes."""

    t_s: Floats
    fixed_m: Floats
    sun: Floats

    @classmethod
    def of(cls, trajectory: Trajectory, start_utc: datetime, from_s: float, span_s: float) -> "Forecast":
        t_s = from_s + np.arange(0, span_s + STEP_S, STEP_S)
        ends = terrestrial_time(start_utc, t_s[[0, -1]])
        first, last = -erfa.ufunc.epv00(*ends)[0]["p"]
        sun = first + np.linspace(0, 1, len(t_s))[:, None] * (last - first)
        to_fixed = erfa.rz(erfa.era00(*universal_time(start_utc, t_s)), erfa.c2i06a(ends[0], ends[1][0]))
        sun = erfa.rxp(to_fixed, sun / np.linalg.norm(sun, axis=1, keepdims=True))
        return cls(t_s, erfa.rxp(to_fixed, trajectory(t_s)), sun)

    def between(self, start_s: float, end_s: float) -> "Forecast":
        part = slice(*np.searchsorted(self.t_s, [start_s, end_s]))
        return Forecast(self.t_s[part], self.fixed_m[part], self.sun[part])

    def passes(self, vertical: Vec3, height_m: float, mask_rad: float = 0.0) -> Iterator[Pass]:
        sight = self.fixed_m - place_at(vertical, height_m)
        elevation = np.arcsin(np.clip(sight @ vertical / np.linalg.norm(sight, axis=1), -1, 1))
        for rise_s, set_s, indices in self._spans(elevation - mask_rad):
            peak = indices.start + int(np.argmax(elevation[indices]))
            by_day = bool(self.sun[peak] @ vertical > np.sin(DAYLIGHT_RAD))
            yield Pass(rise_s, float(self.t_s[peak]), set_s, float(elevation[peak]), by_day)

    def eclipses(self) -> list[tuple[float, float]]:
        radius_m = np.linalg.norm(self.fixed_m, axis=1)
        behind_m = -np.sum(self.fixed_m * self.sun, axis=1)
        depth = behind_m - np.sqrt(np.maximum(0, radius_m**2 - EARTH_RADIUS_M**2))
        return [(start_s, end_s) for start_s, end_s, _ in self._spans(depth)]

    def _spans(self, value: Floats) -> Iterator[tuple[float, float, slice]]:
        """Where a value is above zero, with the crossings interpolated."""

        def crossing_s(after: int) -> float:
            if after in (0, len(value)):
                return float(self.t_s[min(after, len(value) - 1)])
            return float(self.t_s[after] - STEP_S * value[after] / (value[after] - value[after - 1]))

        edges = np.flatnonzero(np.diff(np.concatenate([[0], value > 0, [0]]))).reshape(-1, 2)
        return ((crossing_s(first), crossing_s(end), slice(first, end)) for first, end in edges.tolist())
