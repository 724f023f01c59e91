"""Fly the seeker over fresh eruptions. It prints the table of `docs/validation.md`, and fails if a goal is missed."""

import argparse
import os
import secrets
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np

from scenes.analysis.ash_trials import KINDS, Trial, trial

ON_THE_CLOUD_KM, LEAST_ON, MOST_HEIGHT_KM, MOST_FALSE = 15.0, 0.9, 0.5, 0.05
MEASURED = {
    "centre, km on each axis": ("east_km", "north_km"),
    "height, km": ("height_km",),
    "drift, m/s on each axis": ("east_m_s", "north_m_s"),
    "mass, as a factor": ("log_mass",),
}


def _errors(trials: list[Trial], *keys: str) -> np.ndarray:
    """A row of errors, and a row of their sigmas."""
    return np.array([each.errors[key] for each in trials if each.errors for key in keys]).T


def _column(trials: list[Trial]) -> dict[str, str]:
    misses_km = np.array([each.miss_km for each in trials])
    column = {
        "ash was found": str(sum(bool(each.errors) for each in trials)),
        "boresight within 15 km": str((misses_km < ON_THE_CLOUD_KM).sum()),
        "its miss, km: median; worst": f"{np.nanmedian(misses_km):.1f}; {np.nanmax(misses_km):.0f}",
    }
    for name, keys in MEASURED.items():
        errors, sigmas = _errors(trials, *keys)
        sizes = np.array([np.sqrt(np.mean(errors**2)), np.abs(errors).max()])
        rms, worst = np.exp(sizes) if "mass" in name else sizes
        column[name] = f"{rms:.2f}; {worst:.1f}; {100 * np.mean(np.abs(errors) < 2 * sigmas):.0f} %"
    return column


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=secrets.randbelow(10**6), help="the first")
    parser.add_argument("--passes", type=int, default=200)
    options = parser.parse_args()
    seeds = range(options.seed, options.seed + options.passes)
    with ProcessPoolExecutor() as pool:
        flown = {kind: list(pool.map(partial(trial, kind=kind), seeds)) for kind in KINDS}
    weather, clear = flown.pop("weather only"), flown["clear"]
    print(f"Seeds {seeds[0]} to {seeds[-1]}; {sum(not each.is_by_day for each in clear)} passes were by night.")
    columns = [_column(each) for each in flown.values()]
    print("| |", " | ".join(flown), "|")
    for name in columns[0]:
        print(f"| {name} |", " | ".join(each[name] for each in columns), "|")
    verdicts = [each.verdict for each in weather]
    print("With only weather:", {each: verdicts.count(each) for each in sorted(set(verdicts))})
    is_on = np.mean([each.miss_km < ON_THE_CLOUD_KM for each in clear]) >= LEAST_ON
    is_high = np.sqrt(np.mean(_errors(clear, "height_km")[0] ** 2)) <= MOST_HEIGHT_KM
    return int(not (is_on and is_high and verdicts.count("found") <= MOST_FALSE * len(verdicts)))


if __name__ == "__main__":
    sys.exit(main())
