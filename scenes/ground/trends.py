"""Running figures of the recorded frames that have reached the ground, in whatever order. They are immutable."""

import math
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

import numpy as np

from physics.kernel import Floats
from scenes.dictionary.entry import Parameter

BINS = 12  # to an orbit
FULL_SHARE = 0.95  # of an orbit's frames, without which the gap could bias its mean


class Sums(NamedTuple):
    frames: int
    values: Floats
    squares: Floats


@dataclass(frozen=True, eq=False)
class Trends:
    """A mean is over one whole orbit, so that day and night count fairly."""

    orbit_s: float
    record_s: float
    bins: dict[int, Sums] = field(default_factory=dict)  # only those of the first orbit and of the latest
    lowest: Floats | None = None
    highest: Floats | None = None

    def with_frames(self, frames: Floats) -> Self:
        counts = frames[:, 0] / self.record_s
        if not len(frames := frames[np.abs(counts - np.rint(counts)) < 1e-6]):  # live ones would outweigh the rest
            return self
        bins, places = dict(self.bins), (frames[:, 0] * BINS / self.orbit_s).astype(int)
        for place in set(places.tolist()):
            new = frames[places == place]
            count, values, squares = bins.get(place, (0, 0.0, 0.0))
            bins[place] = Sums(count + len(new), values + new.sum(axis=0), squares + (new**2).sum(axis=0))
        latest = max(bins)
        extremes = frames if self.lowest is None or self.highest is None else [*frames, self.lowest, self.highest]
        return replace(
            self,
            bins={place: each for place, each in bins.items() if place < BINS or place >= latest - BINS},
            lowest=np.min(extremes, axis=0),
            highest=np.max(extremes, axis=0),
        )

    def _over_orbit(self, first_bin: int, parameter: Parameter) -> tuple[float, float]:
        """The mean and the root mean square."""
        sums = [self.bins[place] for place in range(first_bin, first_bin + BINS) if place in self.bins]
        count = sum(each.frames for each in sums)
        if count < max(1, math.floor(FULL_SHARE * self.orbit_s / self.record_s)):
            return math.nan, math.nan
        total = sum(float(each.values[parameter.index]) for each in sums)
        return total / count, math.sqrt(sum(float(each.squares[parameter.index]) for each in sums) / count)

    def __call__(self, trend: str, parameter: Parameter) -> float:
        """NaN until enough has come down."""
        if self.lowest is None or self.highest is None:
            return math.nan
        if trend in ("lowest", "highest"):
            return float((self.lowest if trend == "lowest" else self.highest)[parameter.index])
        mean, size = self._over_orbit(max(self.bins) - BINS, parameter)  # the latest bin is still filling
        if trend in ("mean", "spread"):
            return mean if trend == "mean" else math.sqrt(abs(size**2 - mean**2))
        first_mean, first_size = self._over_orbit(0, parameter)
        if trend == "change":
            return mean - first_mean
        return size / first_size if first_size else math.inf * size if size else 1.0
