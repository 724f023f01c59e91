"""Ash that fills given outlines, and flows from one set of them to the next with its mass unchanged."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from physics.environment.plume.grains import SHARES
from physics.environment.plume.puffs import Puffs
from physics.geometry.vectors import Vec3
from physics.imaging.maps import LocalMap
from physics.kernel import Floats

PUFFS, STRIP, TRIES = 1000, 20, 30
OVERLAP = 1.3  # a puff's width over their spacing: enough that there are lumps, and no holes
DEEPEST_M, NARROWEST_M = 2000.0, 1500.0  # an advisory's layer runs from the surface, and the ash is near its top
OLD_S = 3600.0


class Slab(NamedTuple):
    outline: Floats  # verticals
    area_m2: float
    base_m: float
    top_m: float


def _inside(points: Floats, outline: Floats) -> Floats:
    """Those of the points that an odd number of edges lie east of."""
    crossings = np.zeros(len(points), bool)
    for start, end in zip(outline, np.roll(outline, -1, axis=0), strict=True):
        spans = (start[1] > points[:, 1]) != (end[1] > points[:, 1])
        east = (end[0] - start[0]) * (points[:, 1] - start[1]) - (points[:, 0] - start[0]) * (end[1] - start[1])
        crossings ^= spans & (east * (end[1] - start[1]) > 0)
    return np.asarray(points[crossings])


def _area_m2(slab: Slab) -> float:
    return max(slab.area_m2, (2 * NARROWEST_M) ** 2)


class Layers:
    def __init__(
        self,
        origin: Vec3,
        stages: Sequence[tuple[float, Sequence[Slab]]],
        load_kg_m2: float,
        offset_m: Floats,
        generator: np.random.Generator,
    ) -> None:
        """Each stage is a time and the slabs then. The first has the load, and all are moved east and north."""
        self._map, self._offset_m = LocalMap(origin), offset_m
        self._times_s = [t_s for t_s, _ in stages]
        self._stages = [self._filled(stages[0][1], generator)]
        for _, slabs in stages[1:]:
            self._stages.append(self._matched(self._stages[-1], self._filled(slabs, generator)))
        self._grain, self._marks = generator.permutation(np.arange(PUFFS) % len(SHARES)), generator.random(PUFFS)
        self._mass_kg = load_kg_m2 * sum(map(_area_m2, stages[0][1])) * SHARES[self._grain] * len(SHARES) / PUFFS

    def _filled(self, slabs: Sequence[Slab], generator: np.random.Generator) -> Floats:
        """Rows of east, north, height and width."""
        ends = np.cumsum([0, *map(_area_m2, slabs)])
        parts = []
        for slab, count in zip(slabs, np.diff(np.round(PUFFS * ends / ends[-1])).astype(int), strict=True):
            outline_m = self._map.points_m(slab.outline)
            tries_m = generator.uniform(outline_m.min(axis=0), outline_m.max(axis=0), (TRIES * count, 2))
            points_m = np.resize(np.vstack([_inside(tries_m, outline_m), outline_m]), (count, 2))
            height_m = slab.top_m - min(DEEPEST_M, (slab.top_m - slab.base_m) / 3) * generator.random(count)
            width_m = max(NARROWEST_M, OVERLAP * math.sqrt(ends[-1] / PUFFS))
            parts.append(np.column_stack([points_m, height_m, np.full(count, width_m)]))
        return np.vstack(parts)

    @staticmethod
    def _matched(before: Floats, after: Floats) -> Floats:
        """In an order that makes the puffs flow and not cross: by strips along the cloud, and then across each."""
        axes = np.linalg.eigh(
            np.cov(np.vstack([each[:, :2] - each[:, :2].mean(axis=0) for each in (before, after)]).T)
        )[1]

        def order(rows: Floats) -> NDArray[np.intp]:
            across_m, along_m = (rows[:, :2] @ axes).T
            return np.lexsort((across_m, along_m.argsort().argsort() // STRIP))

        return np.asarray(after[order(after)[order(before).argsort()]])

    def puffs(self, t_s: float, as_of_s: float | None = None) -> Puffs:
        place = float(np.interp(t_s, self._times_s, range(len(self._stages))))
        rows = (1 - place % 1) * self._stages[int(place)] + place % 1 * self._stages[math.ceil(place)]
        return Puffs(
            verticals=self._map.verticals(rows[:, :2] + self._offset_m),
            height_m=rows[:, 2],
            mass_kg=self._mass_kg,
            fallen_kg=np.zeros(PUFFS),
            width_m=rows[:, 3],
            depth_m=np.full(PUFFS, DEEPEST_M / 5),
            age_s=np.full(PUFFS, OLD_S),
            grain=self._grain,
            mark=self._marks,
        )
