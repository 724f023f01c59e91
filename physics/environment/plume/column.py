"""The ash of an eruption column: it rises, drifts, spreads and settles.

What has been released is cut into parcels by the time of release, and a parcel into one puff for each row of `GRAINS`.
A parcel's scatter has exactly zero mean and unit variance, so the cloud's centre and spread do not depend on the seed.
"""

import math

import numpy as np

from physics.environment.plume.grains import DIAMETERS_M, SHARES, settling_m_s
from physics.environment.plume.puffs import NO_PUFFS, Puffs, joined
from physics.environment.plume.winds import Winds
from physics.geometry.vectors import Vec3
from physics.imaging.maps import LocalMap
from physics.kernel import Floats

ROCK_KG_M3, FAR_SHARE = 2500.0, 0.05  # the rest falls out near the vent
ACROSS_M2_S, UPWARD_M2_S = 1e4, 10.0  # the diffusivities of Puff (Searcy et al. 1998)
RELEASE, RELEASE_SPREAD, UMBRELLA = 0.85, 0.07, 0.12  # of the column's height: the mean, its deviation, the width
RISE_S, VENT_M = 70.0, 250.0
PROBIT = 0.85  # a tanh with this slope is the normal distribution's integral, to 0.01
OWN_SHARE = 0.35  # of the cloud's variance is each puff's own; the rest is their scatter, which makes it lumpy
LONGEST_S = 3 * 86400.0  # older ash is taken to have been rained out
FEWEST_PARCELS, SHORTEST_PARCEL_S = 80, 0.25
FADE = 0.25  # of each doubling of the eruption's length, in which its parcels give way to ones twice as long
PATTERNS, PATTERN_STRIDE = 1021, 389  # primes, so that neither neighbours nor lengths share a pattern


def eruption_rate_kg_s(column_m: float) -> float:
    """H = 2.00 V^0.241, in km above the vent and m³/s of dense rock (Mastin et al. 2009)."""
    return float(ROCK_KG_M3 * (max(0.0, column_m) / 2e3) ** (1 / 0.241))


def _centred(values: Floats) -> Floats:
    return np.asarray(values - values @ SHARES[:, None])


def _standardised(values: Floats) -> Floats:
    centred = _centred(values)
    return np.asarray(centred / np.sqrt(centred**2 @ SHARES[:, None]))


class Column:
    def __init__(
        self,
        vent: Vec3,
        summit_m: float,
        top_m: float,
        start_s: float,
        duration_s: float,
        winds: Winds,
        generator: np.random.Generator,
    ) -> None:
        self._map, self._summit_m, self._column_m, self._winds = LocalMap(vent), summit_m, top_m - summit_m, winds
        self._start_s, self._duration_s = start_s, duration_s
        self._rate_kg_s = FAR_SHARE * eruption_rate_kg_s(self._column_m)
        shape = PATTERNS, len(SHARES)
        self._scatter = np.moveaxis(_standardised(generator.normal(size=(2, *shape))), 0, -1).copy()
        self._marks = generator.random(shape)
        self._delays = _centred(self._marks - 0.5) / 2  # of a parcel's length, from its middle
        spread = RELEASE_SPREAD * _standardised(generator.random(shape))
        self._release_m = summit_m + self._column_m * (RELEASE + spread)
        self._fall_m_s = settling_m_s(DIAMETERS_M, summit_m + RELEASE * self._column_m)
        self._release_m2_s = winds.integral_m2_s(self._release_m)

    def puffs(self, t_s: float, as_of_s: float | None = None) -> Puffs:
        since_s, cut_s = t_s - self._start_s, (t_s if as_of_s is None else as_of_s) - self._start_s
        first_s, last_s = max(0.0, cut_s - LONGEST_S), min(cut_s, self._duration_s)
        if last_s <= first_s or not self._rate_kg_s:
            return NO_PUFFS
        doublings, part = divmod(max(0.0, math.log2((last_s - first_s) / FEWEST_PARCELS / SHORTEST_PARCEL_S)), 1)
        longer = max(0.0, 1 - (1 - part) / FADE) if last_s - first_s < LONGEST_S else 0.0
        shares = ((int(doublings), 1 - longer), (int(doublings) + 1, longer))
        return joined([self._parcels(since_s, first_s, last_s, *each) for each in shares if each[1] > 0])

    def _parcels(self, since_s: float, first_s: float, last_s: float, doublings: int, share: float) -> Puffs:
        parcel_s = SHORTEST_PARCEL_S * 2**doublings
        numbers = np.arange(first_s // parcel_s, math.ceil(last_s / parcel_s) + 1)
        edges_s = np.clip(numbers * parcel_s, first_s, last_s)[:, None]
        pattern = (numbers[:-1].astype(int) + PATTERN_STRIDE * doublings) % PATTERNS
        lengths_s = np.diff(edges_s, axis=0)
        age_s = since_s - (edges_s[:-1] + lengths_s * (0.5 + self._delays[pattern]))

        release_m, risen = self._release_m[pattern], 1 - np.exp(-age_s / RISE_S)
        sunk_m = self._fall_m_s * age_s
        height_m = self._summit_m + risen * (release_m - self._summit_m) - sunk_m
        drift_m2_s = self._release_m2_s[pattern] - self._winds.integral_m2_s(release_m - sunk_m)
        spread_m = np.sqrt(VENT_M**2 + (UMBRELLA * self._column_m * risen) ** 2 + 2 * ACROSS_M2_S * age_s)
        scatter_m = math.sqrt(1 - OWN_SHARE) * spread_m[..., None] * self._scatter[pattern]
        depth_m = np.sqrt(VENT_M**2 + 2 * UPWARD_M2_S * age_s)
        mass_kg, aloft = (
            share * self._rate_kg_s * lengths_s * SHARES,
            (1 + np.tanh(PROBIT * (release_m - sunk_m) / depth_m)) / 2,
        )
        return Puffs(
            verticals=self._map.verticals((drift_m2_s / self._fall_m_s[:, None] + scatter_m).reshape(-1, 2)),
            height_m=np.maximum(height_m, 0.0).ravel(),
            mass_kg=(mass_kg * aloft).ravel(),
            fallen_kg=(mass_kg * (1 - aloft)).ravel(),
            width_m=math.sqrt(OWN_SHARE) * spread_m.ravel(),
            depth_m=depth_m.ravel(),
            age_s=age_s.ravel(),
            grain=np.tile(np.arange(len(SHARES)), len(pattern)),
            mark=self._marks[pattern].ravel(),
        )
