"""One row of `ashwatch verify`, and what the studies share."""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from physics.kernel import Floats
from scenes.flying.running import fly_through
from scenes.loading.loader import load_scene

SEEDS = range(101, 110)  # none of them was used in tuning
Rows = NDArray[Any]


class Figure(NamedTuple):
    name: str
    paper: str
    ours: float
    tolerance: str
    met: bool | None  # None is only reported


Study = Callable[[], Iterator[Figure]]


def at_most(name: str, paper: object, ours: float, most: float) -> Figure:
    return Figure(name, str(paper), float(ours), f"at most {most:g}", bool(ours <= most))


def at_least(name: str, paper: object, ours: float, least: float) -> Figure:
    return Figure(name, str(paper), float(ours), f"at least {least:g}", bool(ours >= least))


def near(name: str, paper: float, ours: float, percent: float) -> Figure:
    return Figure(name, f"{paper:g}", float(ours), f"{percent:g} %", bool(abs(ours / paper - 1) <= percent / 100))


def within(name: str, paper: object, ours: float, centre: float, span: float) -> Figure:
    return Figure(name, str(paper), float(ours), f"{centre:g} ± {span:g}", bool(abs(ours - centre) <= span))


def reported(name: str, paper: object, ours: float) -> Figure:
    return Figure(name, str(paper), float(ours), "", None)


def flown(name: str, *settings: str) -> Rows:
    return fly_through(load_scene(name, *settings))[1]


def flown_on_seeds(name: str, *settings: str) -> list[Rows]:
    with ThreadPoolExecutor() as pool:  # the kernel releases the GIL
        return list(pool.map(lambda seed: flown(name, *settings, f"seed={seed}"), SEEDS))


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
