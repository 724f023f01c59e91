"""The kernel's speed, the launch and the memory in this checkout, against the last release's."""

import json
import os
import statistics
import subprocess
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Protocol

from benchmarks.kernel import LOOP
from benchmarks.measuring import ROOT, Result, peak_memory_mb

RELEASE, ROUNDS = "68a1319", 41
MOST_TICK_RATIO, MOST_LAUNCH_RATIO = 0.8, 1.2
FIRST_LAUNCHES, LATER_LAUNCHES = 3, 7
# It runs in either tree, so it uses only what the release offered. A line in is a call, and a line out its answer.
WORKER = """
import json, sys, time
from scenes import Simulator, load_scene

def flying_s(*settings):
    simulator = Simulator(load_scene("etna-pass", *settings))
    started_s = time.perf_counter()
    simulator.advance(simulator.scene.time.duration_s)
    return time.perf_counter() - started_s

for line in sys.stdin:
    name, *arguments = json.loads(line)
    print(json.dumps(globals()[name](*arguments)), flush=True)
"""


class Worker(Protocol):
    def __call__(self, name: str, *arguments: object) -> Any: ...


@contextmanager
def _worker(tree: Path, **environment: str) -> Iterator[Worker]:
    options: Any = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "env": os.environ | environment}
    with subprocess.Popen([sys.executable, "-c", WORKER], cwd=tree, text=True, **options) as process:

        def call(name: str, *arguments: object) -> Any:
            assert process.stdin and process.stdout
            print(json.dumps([name, *map(str, arguments)]), file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        yield call


def _released_tree(folder: Path) -> Path:
    subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, tree := folder / "release"], check=True)
    subprocess.run(["git", "checkout", "--quiet", RELEASE], cwd=tree, check=True)
    return tree


def release(_: Namespace, folder: Path) -> Iterator[Result]:
    tree, cache = _released_tree(folder), str(folder / "cache")
    with _worker(tree, ASHWATCH_CACHE=cache) as old, _worker(ROOT) as new:
        for each in (old, new):  # to compile or load the kernel
            each("flying_s")
        for estimator in ("ideal", "mekf"):
            case = ("flying_s", *LOOP, f"flight.estimator={estimator}")
            ratio = statistics.median(new(*case) / old(*case) for _ in range(ROUNDS))
            yield Result(f"A tick's time over the release's, on {estimator}", ratio, most=MOST_TICK_RATIO)


def _launch(tree: Path, home: Path) -> tuple[float, float]:
    """The seconds to the first frame, and the peak memory in MB."""
    environment = os.environ | {"ASHWATCH_CACHE": str(home / "cache"), "ASHWATCH_DATA": str(home / "data")}
    words = ("fly", "etna-pass", "--quality", "low", "--size", "1280x720", "--quit-after", 3)
    peak_mb = peak_memory_mb(*words, "--stats", stats := home / "stats.json", environment=environment, tree=tree)
    return json.loads(stats.read_text())["first_frame_s"], peak_mb


def launches(_: Namespace, folder: Path) -> Iterator[Result]:
    trees = {"new": ROOT, "old": _released_tree(folder)}
    subprocess.run([sys.executable, "-m", "compileall", "-q", trees["old"]], check=True)
    for when, homes in (("A first launch", range(FIRST_LAUNCHES)), ("A later launch", [0] * LATER_LAUNCHES)):
        pairs = [[_launch(tree, folder / f"{name}-{home}") for name, tree in trees.items()] for home in homes]
        for place, what in enumerate(("time", "peak memory")):
            ratio = statistics.median(new[place] / old[place] for new, old in pairs)
            yield Result(f"{when}: its {what} over the release's", ratio, most=MOST_LAUNCH_RATIO)
