"""Fly the fleet, and each kind with few wheels, on fresh seeds. It prints the figures of `docs/validation.md`."""

import argparse
import math
import secrets
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np

from physics.constants import DAY_S
from scenes import load_scene
from scenes.flying.running import fly_through
from scenes.loading.listing import fleet

NO_WHEELS, SUN = "spacecraft.wheels.axes=[]", "flight.cruise=sun"
THREE_U = ("spacecraft.star_tracker.fitted=false", "spacecraft.sun_sensor.albedo=0.3", "flight.cruise=nadir")
SLOW_DEG_S, ORBIT_MINUTES = 3.0, 96


class Case(NamedTuple):
    scene: str
    settings: tuple[str, ...]
    most_deg: float


CASES = {
    "3U, coils, nadir": Case("etna-pass", (*THREE_U, NO_WHEELS), 12),
    "1U, coils, nadir": Case("estcube-1", (), 20),
    "3U, coils, Sun": Case("etna-pass", (*THREE_U, NO_WHEELS, SUN), 12),
    "1U, coils, Sun": Case("estcube-1", (SUN,), 12),
    "3U, pitch wheel, nadir": Case("etna-pass", (*THREE_U, "spacecraft.wheels.axes=[[0,1,0]]"), 4),
}


def _orbit(seed: int) -> str:
    return f"orbit={{altitude_km=550, eccentricity=0, inclination_deg={(97.6, 51.6)[seed % 2]}}}"


def _release(seed: int, rate_deg_s: float) -> tuple[str, ...]:
    """In any attitude, on any date and node."""
    draw = np.random.default_rng(seed)
    axis = draw.normal(size=3)
    return (
        f"seed={seed}",
        f"time.start_utc=2026-{draw.integers(1, 13):02}-{draw.integers(1, 29):02}T{draw.integers(24):02}:00:00Z",
        f"orbit.raan_deg={draw.uniform(0, 360)}",
        f"initial={{mode='dormant', quaternion_wxyz={draw.normal(size=4).tolist()}}}",
        f"initial.rate_deg_s={(rate_deg_s * axis / np.linalg.norm(axis)).tolist()}",
        "flight.wake_after_s=60",
    )


def pointing_deg(case: Case, seed: int) -> float:
    """The 90th percentile over the second half of a day at 550 km; of the Sun, only by day."""
    day = "time={duration_s=86400, step_s=0.1, telemetry_s=20}"
    _, rows = fly_through(load_scene(case.scene, *case.settings, _orbit(seed), day, *_release(seed, 5)))
    counts = (rows["t_s"] > DAY_S / 2) & ((rows["sunlit"] > 0) | (SUN not in case.settings))
    return float(np.percentile(rows["pointing_error_deg"][counts], 90))


def slowing_days(seed: int) -> float:
    """Of the passive 3U, from 10°/s until its mean rate over an orbit is slow. Its swing makes the rate uneven."""
    weeks = f"time={{duration_s={20 * DAY_S}, telemetry_s=60}}"
    _, rows = fly_through(load_scene("csswe", _orbit(seed), weeks, *_release(seed, 10)))
    means_deg_s = np.convolve(
        np.linalg.norm(rows["rate_deg_s"], axis=1), np.full(ORBIT_MINUTES, 1 / ORBIT_MINUTES), "valid"
    )
    return float(min(rows["t_s"][ORBIT_MINUTES - 1 :][means_deg_s < SLOW_DEG_S], default=math.inf) / DAY_S)


def member_deg(name: str, seed: int) -> list[float]:
    """Pointing and knowledge over the second half of its own scene: the median and the 90th percentile of each."""
    rate_deg_s = math.hypot(*load_scene(name).initial.rate_deg_s)
    _, rows = fly_through(load_scene(name, *_release(seed, rate_deg_s)))
    errors_deg = [rows[key][len(rows) // 2 :] for key in ("pointing_error_deg", "knowledge_error_size_deg")]
    return [float(each) for each in np.percentile(errors_deg, [50, 90], axis=1).T.ravel()]


def _show(name: str, figures: Iterable[float | list[float]]) -> None:
    table = np.array(list(figures))
    spreads = (np.sort(each)[[0, len(each) // 2, -1]] for each in table.reshape(len(table), -1).T)
    print(f"{name:28}", " | ".join(", ".join(f"{value:.3g}" for value in each) for each in spreads), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=secrets.randbelow(10**6), help="the first")
    parser.add_argument("--flights", type=int, default=12)
    options = parser.parse_args()
    seeds = range(options.seed, options.seed + options.flights)
    print(f"Seeds {seeds[0]} to {seeds[-1]}. Each figure is the best, the median and the worst flight.")
    with ProcessPoolExecutor() as pool:
        for name, case in CASES.items():
            _show(f"{name} (°)", pool.map(partial(pointing_deg, case), seeds))
        _show(f"Days to slow to {SLOW_DEG_S:g}°/s", pool.map(slowing_days, seeds))
        for name in fleet():
            _show(f"{name} (°)", pool.map(partial(member_deg, name), seeds))


if __name__ == "__main__":
    main()
