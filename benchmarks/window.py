"""The whole window against a bare textured Earth."""

import json
import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.measuring import Result, peak_memory_mb, peer


def _flown(folder: Path, seconds: int, *words: str, **environment: str) -> Any:
    command = (
        "fly",
        "--quality",
        "low",
        "--size",
        "1280x720",
        "--quit-after",
        seconds,
        "--stats",
        folder / "stats.json",
    )
    memory_mb = peak_memory_mb(*command, *words, environment=os.environ | {"ASHWATCH_DATA": str(folder)} | environment)
    return json.loads((folder / "stats.json").read_text()) | {"memory_mb": memory_mb}


def window(_: Namespace, folder: Path) -> Iterator[Result]:
    cache = str(folder / "cache")
    first = _flown(folder, 1, ASHWATCH_CACHE=cache)
    yield Result("First frame with an empty cache, s", first["first_frame_s"], most=90)
    yield Result("Bare Earth, ms a frame", bare_ms := peer(sys.executable, "bare_earth.py")["frame_ms_median"])
    usual = _flown(folder, 20, "--warp", "25", ASHWATCH_CACHE=cache)  # through the pass
    yield Result("First frame later, s", usual["first_frame_s"], most=6)
    yield Result("The window's frame over bare Earth's", usual["frame_ms_median"] / bare_ms, most=1.5)
    yield Result("95th-percentile frame over the median", usual["frame_ms_p95"] / usual["frame_ms_median"], most=1.5)
    yield Result("Tick lateness at the 99th percentile, ms", usual["tick_late_ms_p99"], most=10)
    fast = _flown(folder, 20, "--warp", "5000", ASHWATCH_CACHE=cache)
    yield Result("Warp reached, of 5000", fast["sim_s"] / fast["wall_s"], least=4900)
    yield Result("Frame at warp 5000 over the usual one", fast["frame_ms_median"] / usual["frame_ms_median"], most=2)
    yield Result(
        "Peak memory, with child processes, MB", max(each["memory_mb"] for each in (first, usual, fast)), most=900
    )
