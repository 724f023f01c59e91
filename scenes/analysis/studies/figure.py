"""One row of `ashwatch verify`, and what the studies share."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from physics.kernel import Floats
from scenes.analysis.studies.verdicts import Claim, Guard, Reproduction
from scenes.flying.running import fly_through
from scenes.loading.loader import load_scene

SEEDS = range(101, 110)  # none of them was used in tuning
EQUINOX_UTC, SEASON = datetime(2026, 3, 20, 15, tzinfo=UTC), timedelta(days=365.25 / 8)
NODE_STEP_DEG = 135  # visits every eighth of the circle; a step of 45° would follow the Sun, and repeat one lighting
GEOMETRIES = tuple(
    (
        f"time.start_utc={EQUINOX_UTC + step * SEASON:%Y-%m-%dT%H:%M:%SZ}",
        f"orbit.raan_deg={step * NODE_STEP_DEG % 360}",
        f"seed={SEEDS[step]}",
    )
    for step in range(8)
)
Rows = NDArray[Any]


class Figure(NamedTuple):
    name: str
    ours: float
    paper: Claim | None = None
    guard: Guard | None = None

    @property
    def reproduction(self) -> Reproduction | None:
        return None if self.paper is None else self.paper.verdict(self.ours)

    @property
    def is_broken(self) -> bool:
        return self.guard is not None and not self.guard.holds(self.ours)


Study = Callable[[], Iterator[Figure]]


def median_and_worst(
    name: str,
    values: Iterable[float],
    paper: Claim | None = None,
    guards: Sequence[Guard | None] = (None, None),
    higher_is_better: bool = False,
) -> Iterator[Figure]:
    """Two rows, each with its own guard, so that a good median cannot hide a bad case."""
    every = np.array(list(values))
    yield Figure(f"{name}, median", float(np.median(every)), paper, guards[0])
    yield Figure(f"{name}, worst", float(every.min() if higher_is_better else every.max()), paper, guards[1])


def flown(name: str, *settings: str) -> Rows:
    return fly_through(load_scene(name, *settings))[1]


def flown_on_each(name: str, cases: Iterable[Sequence[str]], *settings: str) -> list[Rows]:
    with ThreadPoolExecutor() as pool:  # the kernel releases the GIL
        return list(pool.map(lambda case: flown(name, *case, *settings), cases))


def flown_on_seeds(name: str, *settings: str) -> list[Rows]:
    return flown_on_each(name, ([f"seed={seed}"] for seed in SEEDS), *settings)


def flown_over_geometries(name: str, *settings: str) -> list[Rows]:
    """For a scene whose orbit is given by its elements."""
    return flown_on_each(name, GEOMETRIES, *settings)


def settling_s(t_s: Floats, error: Floats, band: float) -> float:
    """From when the error stays inside the band."""
    outside = np.flatnonzero(~(error <= band))
    if not outside.size:
        return 0.0
    return math.inf if outside[-1] == len(t_s) - 1 else float(t_s[outside[-1] + 1])


def worst_axis(vectors: Floats) -> Floats:
    return np.asarray(np.abs(vectors).max(axis=1))


def lengths(vectors: Floats) -> Floats:
    return np.asarray(np.linalg.norm(vectors, axis=1))
