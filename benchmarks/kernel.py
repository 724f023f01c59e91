"""The closed nadir loop against Basilisk, and where a tick's time goes."""

from argparse import Namespace
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from statistics import median

from benchmarks.measuring import Result, best_s, peer
from scenes import Simulator, load_scene
from scenes.schema.scene import Scene

ROUNDS, FLIGHTS = 11, 3
LEAST_TIMES = {"ideal": 35, "mekf": 18}
LOOP = (
    "orbit={altitude_km=470, inclination_deg=51.6}",
    "time={step_s=0.1, duration_s=5640, telemetry_s=60}",
    "initial.mode=nadir",
    "flight={autonomy=false, estimator='ideal'}",
    "stations=[]",
)
# Each line takes one more stage out of the tick.
STAGES = {
    "the mekf and the on-board orbit": "flight.estimator=ideal",
    "guidance, control and allocation": "flight.period_s=60",
    "sensors, and the checks on each unit": "flight.sample_s=60",
    "drag, sunlight and the natural torques": "environment={torques=[], forces=['sun', 'moon']}",
    "harmonics, Sun and Moon": "environment={forces=[], gravity_degree=0, field_degree=1}",
}


def steps_us(*cases: Sequence[str]) -> list[float]:
    """The cases take turns, so that a drift in the machine's speed falls on all alike."""
    scenes = [load_scene("etna-pass", *LOOP, *settings) for settings in cases]
    rounds = [[_step_us(scene) for scene in scenes] for _ in range(ROUNDS)]
    return [min(each) for each in zip(*rounds, strict=True)]


def _step_us(scene: Scene) -> float:
    simulator = Simulator(scene)
    return 1e6 * best_s(lambda: simulator.advance(scene.time.duration_s), repeats=1) / scene.time.last_tick


def loop(options: Namespace, _: Path) -> Iterator[Result]:
    """Each round times one flight of Basilisk's, between flights of ours."""
    scenes = [load_scene("etna-pass", *LOOP, f"flight.estimator={each}") for each in LEAST_TIMES]
    rounds_us = []
    for _round in range(ROUNDS):
        before_us = [[_step_us(scene) for scene in scenes] for _ in range(FLIGHTS)]
        basilisk_us = peer(options.basilisk_python, "basilisk_loop.py", "--repeats", "1")["us_per_step"]
        after_us = [[_step_us(scene) for scene in scenes] for _ in range(FLIGHTS)]
        rounds_us.append([basilisk_us, *map(median, zip(*before_us, *after_us, strict=True))])
    yield Result("Basilisk, µs a step", median(each[0] for each in rounds_us))
    for place, (estimator, least) in enumerate(LEAST_TIMES.items(), 1):
        ratios = [each[0] / each[place] for each in rounds_us]
        yield Result(f"Times as fast as Basilisk, on {estimator}: the median", median(ratios), least=least)
        yield Result("  the worst round", min(ratios))


def stages(_options: Namespace, _: Path) -> Iterator[Result]:
    settings = ["flight.estimator=mekf", *STAGES.values()]
    left_us = steps_us(*(settings[:count] for count in range(1, len(settings) + 1)))
    yield Result("A tick on mekf, µs", whole_us := left_us[0])
    for stage, (before_us, after_us) in zip(STAGES, pairwise(left_us), strict=True):
        yield Result(f"  % in {stage}", 100 * (before_us - after_us) / whole_us)
    yield Result("  % in the rigid body, wheels, interpolation and Python", 100 * left_us[-1] / whole_us)
