"""The closed nadir loop against Basilisk, and where a tick's time goes."""

from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import Result, best_s, peer
from scenes import load_scene
from scenes.flight import Flight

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


def step_us(*settings: str) -> float:
    scene = load_scene("etna-pass", *LOOP, *settings)
    flights = [Flight(scene) for _ in range(7)]
    return 1e6 * best_s(lambda: flights.pop().advance_ticks(scene.time.last_tick), len(flights)) / scene.time.last_tick


def loop(options: Namespace, _: Path) -> Iterator[Result]:
    basilisk_us = peer(options.basilisk_python, "basilisk_loop.py")["us_per_step"]
    yield Result("Basilisk, µs a step", basilisk_us)
    yield Result("Times as fast as Basilisk, on ideal", basilisk_us / step_us(), least=20)
    yield Result("Times as fast as Basilisk, on mekf", basilisk_us / step_us("flight.estimator=mekf"), least=8)


def stages(_options: Namespace, _: Path) -> Iterator[Result]:
    settings = ["flight.estimator=mekf", "initial.mode=nadir"]
    whole_us = left_us = step_us(*settings)
    yield Result("A tick on mekf, µs", whole_us)
    for stage, setting in STAGES.items():
        settings.append(setting)
        before_us, left_us = left_us, step_us(*settings)
        yield Result(f"  % in {stage}", 100 * (before_us - left_us) / whole_us)
    yield Result("  % in the rigid body, interpolation and Python", 100 * left_us / whole_us)
