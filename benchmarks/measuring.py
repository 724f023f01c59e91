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


def peer(python: str, script: str, *words: str) -> Any:
    return json.loads(subprocess.check_output([python, PEERS / script, *words], text=True).splitlines()[-1])


def memory_mb(*words: object, environment: dict[str, str] | None = None, tree: Path = ROOT) -> list[float]:
    """Of one Ashwatch command with its child processes, ten times a second."""
    command = [sys.executable, "main.py", *map(str, words)]
    process = psutil.Popen(command, cwd=tree, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    used_mb = []
    while process.poll() is None:
        try:
            used_mb.append(sum(each.memory_info().rss for each in (process, *process.children())) / 1e6)
        except psutil.Error:
            continue
        time.sleep(0.1)
    if process.returncode:
        raise RuntimeError(f"ashwatch {words} failed")
    return used_mb


def peak_memory_mb(*words: object, environment: dict[str, str] | None = None, tree: Path = ROOT) -> float:
    return max(memory_mb(*words, environment=environment, tree=tree))
