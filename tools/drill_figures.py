"""Sits every drill on fresh seeds, in each way that should pass or fail, for the table in `docs/validation.md`."""

import argparse
import secrets
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from multiprocessing import get_context

from physics.simulation import load_kernel
from scenes.analysis.drill_trials import Sitting, sit, ways_of
from scenes.common.errors import BadInput
from scenes.loading.course import course
from scenes.loading.listing import fleet
from scenes.loading.loader import Options, load

WAYS = ("model", "nothing", "same", "isolate")
FLEET_SEEDS = 6


def _sit(name: str, seed: int, way: str, cause: int, *settings: str) -> Sitting:
    return sit(load(name, Options(seed=seed, settings=settings)).scene, way, cause)


def _fleet_line(pool: ProcessPoolExecutor, craft: str, names: list[str], seeds: range) -> str:
    setting, passes = f"spacecraft.extends={craft}", {}
    for name in names:
        with suppress(BadInput):  # its hardware does not allow it
            load(name, Options(settings=[setting]))
            sittings = [pool.submit(_sit, name, seed, "model", 0, setting) for seed in seeds]
            passes[name] = sum(each.result().result.passed for each in sittings)
    failing = ", ".join(f"`{name}` {count}" for name, count in passes.items() if count < len(seeds))
    return f"| `{craft}` | {len(passes)} | {sum(passes.values())} of {len(passes) * len(seeds)} | {failing} |"


def _line(pool: ProcessPoolExecutor, name: str, seeds: range) -> str:
    """The same answer is the best that there is for these seeds: that of the cause which they draw most often."""
    drill = load(name, Options()).scene.drill
    assert drill
    passes, commonest = dict.fromkeys(WAYS, ""), 0
    for way in ways_of(drill):
        sittings = list(pool.map(_sit, *zip(*((name, seed, way, commonest) for seed in seeds), strict=True)))
        passes[way] = str(sum(each.result.passed for each in sittings))
        if way == "model" and drill.causes:
            commonest = [each.name for each in drill.causes].index(
                Counter(each.cause for each in sittings).most_common(1)[0][0]
            )
        for seed, each in zip(seeds, sittings, strict=True):
            if way == "model" and not (each.result.passed and (each.alarms or not each.cause)):
                print(f"{name}, seed {seed}: {each}")
    return f"| `{name}` | {len(drill.causes) or ''} | {' | '.join(passes.values())} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=40)
    parser.add_argument("--first", type=int, default=secrets.randbelow(10**9))
    arguments = parser.parse_args()
    seeds = range(arguments.first, arguments.first + arguments.seeds)
    load_kernel()
    print(f"Passes of {len(seeds)} seeds from {seeds[0]}: causes, then {', '.join(WAYS)}.")
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        for name in (name for stage in course() for name in stage.drills):
            print(_line(pool, name, seeds), flush=True)
        at_the_console = [
            name for stage in course() for name in stage.drills if load(name, Options()).scene.link.contact_limited
        ]
        print(f"The model answers at the console, on the fleet, for the first {FLEET_SEEDS} seeds.")
        for craft in fleet():
            print(_fleet_line(pool, craft, at_the_console, seeds[:FLEET_SEEDS]), flush=True)


if __name__ == "__main__":
    main()
