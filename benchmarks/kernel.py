"""The closed nadir loop against Basilisk, and where a tick's time goes."""

from argparse import Namespace
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path

from benchmarks.measuring import Result, best_s, peer
from scenes import load_scene
from scenes.flying.flights import new_flight
from scenes.schema.scene import Scene

ROUNDS = 7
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
    "four wheels": "spacecraft.wheels.axes=[]",
    "drag, sunlight and the natural torques": "environment={torques=[], forces=['sun', 'moon']}",
    "harmonics, Sun and Moon": "environment={forces=[], gravity_degree=0, field_degree=1}",
}


def steps_us(*cases: Sequence[str]) -> list[float]:
    """The cases take turns, so that a drift in the machine's speed falls on all alike."""
    scenes = [load_scene("etna-pass", *LOOP, *settings) for settings in cases]
    rounds = [[_step_us(scene) for scene in scenes] for _ in range(ROUNDS)]
    return [min(each) for each in zip(*rounds, strict=True)]


def _step_us(scene: Scene) -> float:
    flight, ticks = new_flight(scene), scene.time.last_tick
    return 1e6 * best_s(lambda: flight.advance_ticks(ticks), repeats=1) / ticks


def loop(options: Namespace, _: Path) -> Iterator[Result]:
    basilisk_us = peer(options.basilisk_python, "basilisk_loop.py")["us_per_step"]
    ideal_us, mekf_us = steps_us([], ["flight.estimator=mekf"])
    yield Result("Basilisk, µs a step", basilisk_us)
    yield Result("Times as fast as Basilisk, on ideal", basilisk_us / ideal_us, least=20)
    yield Result("Times as fast as Basilisk, on mekf", basilisk_us / mekf_us, least=8)


def stages(_options: Namespace, _: Path) -> Iterator[Result]:
    settings = ["flight.estimator=mekf", *STAGES.values()]
    left_us = steps_us(*(settings[:count] for count in range(1, len(settings) + 1)))
    yield Result("A tick on mekf, µs", whole_us := left_us[0])
    for stage, (before_us, after_us) in zip(STAGES, pairwise(left_us), strict=True):
        yield Result(f"  % in {stage}", 100 * (before_us - after_us) / whole_us)
    yield Result("  % in the rigid body, interpolation and Python", 100 * left_us[-1] / whole_us)
