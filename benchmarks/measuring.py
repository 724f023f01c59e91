"""What the benchmarks share."""

import json
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import psutil

ROOT = Path(__file__).parents[1]
PEERS = ROOT / "benchmarks" / "peers"
ASHWATCH = (sys.executable, str(ROOT / "main.py"))


class Result(NamedTuple):
    name: str
    value: float
    least: float | None = None
    most: float | None = None

    @property
    def is_missed(self) -> bool:
        return (self.least is not None and self.value < self.least) or (
            self.most is not None and self.value > self.most
        )


def best_s(work: Callable[[], object], repeats: int = 5) -> float:
    def once() -> float:
        started_s = time.perf_counter()
        work()
        return time.perf_counter() - started_s

    return min(once() for _ in range(repeats))


def peer(python: str, script: str) -> Any:
    return json.loads(subprocess.check_output([python, PEERS / script], text=True).splitlines()[-1])


def peak_memory_mb(*words: object, environment: dict[str, str] | None = None) -> float:
    """Of one Ashwatch command, with its child processes."""
    process = psutil.Popen(
        [*ASHWATCH, *map(str, words)], env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    peak = 0
    while process.poll() is None:
        try:
            peak = max(peak, sum(each.memory_info().rss for each in (process, *process.children())))
        except psutil.Error:
            continue
        time.sleep(0.1)
    if process.returncode:
        raise RuntimeError(f"ashwatch {words} failed")
    return peak / 1e6
