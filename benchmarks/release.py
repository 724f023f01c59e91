"""This checkout against the last release: the same flights to the bit, and the kernel's speed."""

import csv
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
from benchmarks.measuring import ROOT, Result

RELEASE, ROUNDS = "68a1319", 41
NOISE = 0.03  # allowed for the host's jitter
# It runs in either tree, so it uses only what the release offered. A line in is a call, and a line out its answer.
WORKER = """
import contextlib, io, json, sys, time
from main import main
from scenes import Simulator, load_scene

def command_line(*words):
    with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.redirect_stderr(io.StringIO()):
        assert main(words) == 0, words
    return printed.getvalue()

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


def _results(worker: Worker, folder: Path, words: tuple[str, ...]) -> dict[str, object]:
    """Each column as its text, which round-trips, and each key of the summary."""
    worker("command_line", "run", *words, "--out", folder, "--force")
    with (folder / "telemetry.csv").open(newline="") as file:
        columns = {each[0]: each[1:] for each in zip(*csv.reader(file), strict=True)}
    return {**columns, **json.loads((folder / "summary.json").read_text())}


def _same_flights(old: Worker, new: Worker, folder: Path) -> Iterator[Result]:
    scenes = json.loads(old("command_line", "scenes", "--json"))
    flights: list[tuple[str, ...]] = [(each["name"],) for each in scenes]
    flights += [(each["name"], "--solution") for each in scenes if each["kind"] == "drill"]
    differing = 0
    for words in flights:
        before, now = _results(old, folder, words), _results(new, folder, words)
        if changed := [name for name, values in before.items() if now.get(name) != values]:
            differing += 1
            yield Result(f"  {' '.join(words)}: changed, from {changed[0]} on", len(changed))
    yield Result(
        f"Flights that match the release to the bit, of {len(flights)}", len(flights) - differing, len(flights)
    )


def release(_: Namespace, folder: Path) -> Iterator[Result]:
    subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, tree := folder / "release"], check=True)
    subprocess.run(["git", "checkout", "--quiet", RELEASE], cwd=tree, check=True)
    cache = str(folder / "cache")
    with _worker(tree, ASHWATCH_CACHE=cache) as old, _worker(ROOT) as new:
        for each in (old, new):  # the process that compiles the kernel rounds differently from those that load it
            each("flying_s")
    with _worker(tree, ASHWATCH_CACHE=cache) as old, _worker(ROOT) as new:
        yield from _same_flights(old, new, folder / "results")
        for estimator in ("ideal", "mekf"):
            case = ("flying_s", *LOOP, f"flight.estimator={estimator}")
            ratio = statistics.median(new(*case) / old(*case) for _ in range(ROUNDS))
            yield Result(f"A tick's time over the release's, on {estimator}", ratio, most=1 + NOISE)
